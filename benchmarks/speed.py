"""Prints the ratios of docs/speed.md, each measured within this one run."""

import argparse
import os
import tempfile
from pathlib import Path

import engine
from benchmarks import engine_speed, window_speed


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    parser.add_argument("folder", type=Path, help="a data folder, as `demospin build` reads")
    folder = parser.parse_args().folder
    print("| Work | Ours | Reference | Ratio | Target |\n|---|---|---|---|---|")
    engine_speed.measure(folder)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["DEMOSPIN_HOME"] = scratch
        engine.save_project(engine.build(folder, "nuts3_2024", 2025), Path(scratch, "full.demospin"))
        window_speed.launch("portugal-2025", "the sample")
        window_speed.launch(Path(scratch, "full.demospin"), "308 municipalities and 3,092 parishes", 400)
        window_speed.edit_to_chart()
        window_speed.edit_with_parishes(engine.open_project(Path(scratch, "full.demospin")))


if __name__ == "__main__":
    main()
