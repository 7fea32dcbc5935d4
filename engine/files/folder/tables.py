"""The tables of a data folder, their columns, and the checks on each."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from engine.arrays import AGES, SEXES
from engine.calibration.geography import NUTS_VERSIONS
from engine.calibration.observed import Observed, Tidy
from engine.errors import InputError
from engine.files.boundaries import read_boundaries
from engine.files.folder.csv_file import CsvFile, read_csv
from engine.files.folder.oecd_table import read_national_tables
from engine.files.folder.official_table import read_official_projections
from engine.files.folder.product_table import read_product_tables
from engine.language import tr
from engine.progress import Progress, unwatched

_BY_AGE = ("year", "area", "sex", "age_from")
# Observed's field: the file's name, its keys, its value, and whether a folder must have it.
_TABLES = {
    "population": ("population", _BY_AGE, "population", True),
    "earlier_population": ("population_earlier_vintage", _BY_AGE, "population", False),
    "deaths": ("deaths", _BY_AGE, "deaths", True),
    "births": ("births", ("year", "area"), "births", True),
    "national_fertility": ("fertility_national", ("year", "age_from"), "rate", True),
    "jobs": ("employment_by_industry", ("year", "area", "industry"), "employed", True),
    "job_totals": ("employment_totals_nuts2", ("year", "area"), "employed", False),
    "employment_by_age": ("employment_by_age", _BY_AGE, "employed", True),
    "gdp": ("gdp", ("year", "area"), "gdp_million_eur", True),
    "later_jobs": ("detail/employment_by_industry_*", ("year", "area", "industry"), "employed", False),
}
# It is a later vintage of the whole series, so it is read in place of `gdp`.
_LATER_GDP = "detail/gdp_*"
_COUNTS = {"population", "deaths", "births", "employed"}


def read_folder(folder: Path, progress: Progress = unwatched) -> Observed:
    if not folder.is_dir():
        raise InputError(tr("{folder} is not a folder. Give the folder that holds population.csv.", folder=folder))
    municipalities = _municipalities(_required(folder, "municipalities"))
    tables = {}
    for index, (field, (name, keys, value, required)) in enumerate(_TABLES.items()):
        progress(index / len(_TABLES))
        later = _find(folder, _LATER_GDP) if field == "gdp" else None
        if path := later or (_required(folder, name) if required else _find(folder, name)):
            tables[field] = _tidy(read_csv(path, (*keys, value)), keys, value)
        else:
            tables[field] = Tidy(name, pd.DataFrame(columns=[*keys, "value"]).astype({"value": float}))
    areas = dict(zip(municipalities.rows["area"], municipalities.rows["municipality"], strict=True))
    files = sorted(folder.glob("*.geojson"))
    return Observed(
        municipalities=municipalities,
        national_tables=read_national_tables(folder / "io"),
        product_tables=read_product_tables(folder / "detail" / "io"),
        official=read_official_projections(official) if (official := _find(folder, "detail/projections")) else (),
        boundaries={code: rings for path in files for code, rings in read_boundaries(path, areas).items()},
        **tables,
    )


def _find(folder: Path, name: str) -> Path | None:
    found = sorted([*folder.glob(f"{name}.csv"), *folder.glob(f"{name}.csv.gz")])
    if len(found) > 1:
        raise InputError(tr("Both {first} and {second} exist. Keep the one to use.", first=found[0], second=found[1]))
    return next(iter(found), None)


def _required(folder: Path, name: str) -> Path:
    if path := _find(folder, name):
        return path
    raise InputError(tr("The table {name}.csv is missing from {folder}. Add it there.", name=name, folder=folder))


def _tidy(file: CsvFile, keys: Sequence[str], value: str) -> Tidy:
    rows = pd.DataFrame({key: _key(file, key) for key in keys})
    rows["value"] = file.numbers(value, counts=value in _COUNTS)
    if value == "rate":
        file.refuse(rows["value"] > 1, value, tr("is over 1. Give births per woman, not per thousand."))
    if value == "employed" and "age_from" in keys:
        rows["population"] = np.nan
        if "population" in file.cells:
            rows["population"] = file.numbers("population", counts=True, optional=True)
        file.refuse(rows["value"] > rows["population"], value, tr("is more than the population."))
    file.refuse(rows.duplicated(list(keys)), value, tr("repeats an earlier line's figure. Keep one of the two."))
    return Tidy(file.name, rows)


def _key(file: CsvFile, column: str) -> "pd.Series[int] | pd.Series[str]":
    if column in ("year", "age_from"):
        numbers = pd.Series(file.numbers(column), file.cells.index)
        if column == "year":
            file.refuse(~numbers.isin(range(1800, 2300)), column, tr("is not a year."))
        else:
            file.refuse(~numbers.isin(AGES), column, tr("does not start a five-year group from 0 to 85."))
        return numbers.astype(int)
    if column != "sex":
        return file.areas(column)
    sexes = file.text(column).str.lower()
    file.refuse(~sexes.isin(SEXES), column, tr("is neither female nor male."))
    return sexes


def _municipalities(path: Path) -> Tidy:
    file = read_csv(path, ("area", "municipality", "longitude", "latitude", "area_km2"))
    rows = pd.DataFrame({"area": _key(file, "area"), "municipality": file.text("municipality")})
    if rows.empty:
        raise InputError(tr("{file} lists no municipality.", file=path))
    file.refuse(rows["area"].duplicated(), "area", tr("is listed twice."))
    for version in NUTS_VERSIONS:
        if version in file.cells:
            rows[version] = _key(file, version)
            name = f"{version}_name"
            rows[name] = file.text(name if name in file.cells else version)
    for column, limit in (("longitude", 180), ("latitude", 90)):
        rows[column] = file.numbers(column, signed=True)
        file.refuse(rows[column].abs() > limit, column, tr("is not in degrees."))
    rows["area_km2"] = file.numbers("area_km2")
    file.refuse(rows["area_km2"] == 0, "area_km2", tr("must be more than zero."))
    return Tidy(file.name, rows)
