"""Scratch copies of the real data folder, changed for one test."""

import shutil

import pandas as pd


def copy_of(source, target):
    for path in source.rglob("*"):
        if path.is_file():
            (target / path.relative_to(source)).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, target / path.relative_to(source))
    return target


def rewrite(path, change, **how):
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    compression = {"method": "gzip", "compresslevel": 1} if path.suffix == ".gz" else None
    change(table).to_csv(path, index=False, compression=compression, **how)
