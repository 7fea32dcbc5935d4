"""Prints the table of docs/planning.md: `python -m benchmarks.interpolation DATA_FOLDER`."""

import argparse
from pathlib import Path

import numpy as np
from scipy.interpolate import PchipInterpolator, make_interp_spline

import engine
from benchmarks.accuracy import TODAY, print_table
from engine.analysis.yearly import grouped, yearly_ages
from engine.arrays import STEP

METHODS = {
    "Straight line for each age group": lambda known, at: make_interp_spline(range(len(known)), known, k=1)(at),
    "Monotone cubic for each age group": lambda known, at: PchipInterpolator(range(len(known)), known)(at),
    "Following cohorts (used)": lambda known, at: grouped(yearly_ages(known)),
}


def error(method, population):
    """Return the absolute error in the years between every fifth one, as a share of their people."""
    errors = []
    for first in range(STEP):
        known = population[first::STEP]
        elapsed = np.arange(STEP * (len(known) - 1) + 1)
        filled, actual = method(known, elapsed / STEP), population[first + elapsed]
        between = elapsed % STEP > 0
        errors.append(np.abs(filled - actual)[between].sum() / actual[between].sum())
    return np.mean(errors)


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.interpolation", description=__doc__)
    parser.add_argument("folder", type=Path, help="a data folder, as `demospin build` reads")
    baseline = engine.build(parser.parse_args().folder, TODAY, 2025).baseline
    levels = {"26 regions": baseline.history.comparable, "308 municipalities": baseline.municipal.comparable}
    rows = ([name, *(f"{error(method, own):.2%}" for own in levels.values())] for name, method in METHODS.items())
    print_table("Interpolation", ("Method", *levels), rows)


if __name__ == "__main__":
    main()
