"""Prints the tables of docs/accuracy.md: `python -m benchmarks.accuracy DATA_FOLDER`."""

import argparse
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from engine.analysis.backtest import METHODS, Backtest, Trial
from engine.analysis.backtest_folder import backtest_baseline
from engine.arrays import ADULTS, AGES, CHILDREN, ELDERLY, SEXES, STEP, WORKING_AGES, Array, age_label
from engine.baseline.methods import DEFAULT_METHODS, METHOD_SETTINGS, Methods
from engine.calibration.build import build_project
from engine.calibration.recalibrate import with_methods
from engine.files.folder import read_folder
from engine.project import Project

PAPERS, TODAY = "nuts3_2002", "nuts3_2024"
LEVELS = {
    "Regions of 2002": (PAPERS, "region"),
    "Regions of 2024": (TODAY, "region"),
    "Municipalities, in the regions of 2002": (PAPERS, "municipality"),
    "Municipalities, in the regions of 2024": (TODAY, "municipality"),
}
# The first and last origin, and the horizon.
MAIN, LATER = (2005, 2010, 10), (2011, 2015, 10)
OTHERS = ((2005, 2010, 5), (2005, 2010, 15), LATER, (2011, 2020, 5))
LONGEST_HORIZON = 15
BY_AGE = {"0–14": CHILDREN, "15–64": WORKING_AGES, "65+": ELDERLY}
HEADINGS = ("Observed jobs", "Constant levers", "Closed", "Hamilton-Perry")


class Accuracy:
    def __init__(self, folder: Path) -> None:
        self._observed = read_folder(folder)
        self.project, self._backtest = cache(self._build), cache(self._run)

    def errors(
        self, version: str, level: str, trials: tuple[int, int, int], methods: Methods = DEFAULT_METHODS
    ) -> Array:
        """Return (measure, method) in percent, as the mean of the origins: MAPE, cell error, then MAPE by age."""
        first, last, horizon = trials
        kept = slice(0, horizon // STEP + 1)
        by_origin = []
        for origin in range(first, last + 1):
            whole = self._backtest(version, origin, methods).levels[level]
            trial = _part(whole, kept, slice(None))
            measures = (trial.mape, trial.cell_error, *(_part(whole, kept, ages).mape for ages in BY_AGE.values()))
            by_origin.append([[measure(method) for method in METHODS] for measure in measures])
        return np.asarray(100 * np.mean(by_origin, axis=0))

    def _build(self, version: str, year: int) -> Project:
        return build_project(self._observed, version, year)

    def _run(self, version: str, origin: int, methods: Methods) -> Backtest:
        project = self.project(version, origin)
        project = project if methods == DEFAULT_METHODS else with_methods(project, methods)
        horizon = min((self._observed.population.years[-1] - origin) // STEP * STEP, LONGEST_HORIZON)
        return backtest_baseline(self._observed, project.baseline, horizon)


def _part(trial: Trial, steps: slice, ages: slice) -> Trial:
    kept = (steps, ..., ages)
    return Trial(trial.outcome[kept], {method: own[kept] for method, own in trial.forecasts.items()})


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"{title}\n")
    for row in (headings, ["---"] * len(headings), *rows):
        print(f"| {' | '.join(row)} |")
    print()


def figures(values: Iterable[float]) -> list[str]:
    return [f"{value:.2f}" for value in values]


def against_the_simple_method(mape: Array) -> list[str]:
    return [f"{value:.2f} ({value / mape[-1]:.2f})" for value in mape[:2]] + figures(mape[2:])


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.accuracy", description=__doc__)
    parser.add_argument("folder", type=Path, help="a data folder, as `demospin build` reads")
    accuracy = Accuracy(parser.parse_args().folder)

    errors = {name: accuracy.errors(*level, MAIN) for name, level in LEVELS.items()}
    print_table("MAPE", ("Areas", *HEADINGS), ([n, *against_the_simple_method(own[0])] for n, own in errors.items()))
    print_table("Cell error", ("Areas", *HEADINGS), ([name, *figures(own[1])] for name, own in errors.items()))
    print_table(
        "MAPE by age",
        ("Areas", "Ages", *HEADINGS),
        (
            [name, ages, *against_the_simple_method(mape)]
            for name in list(LEVELS)[1::2]
            for ages, mape in zip(BY_AGE, errors[name][2:], strict=True)
        ),
    )
    print_table(
        "MAPE from other origins and at other horizons",
        ("Origins", "Years ahead", "Areas", *HEADINGS),
        (
            [f"{own[0]}–{own[1]}", str(own[2]), name, *against_the_simple_method(accuracy.errors(*level, own)[0])]
            for own in OTHERS
            for name, level in list(LEVELS.items())[:3]
        ),
    )

    variants = {"Defaults": DEFAULT_METHODS}
    for field in accuracy.project(PAPERS, MAIN[0]).baseline.choosable_methods:
        setting = METHOD_SETTINGS[field]
        for option, name in setting.options.items():
            if option != getattr(DEFAULT_METHODS, field):
                variants[f"{setting.name}: {name}"] = replace(DEFAULT_METHODS, **{field: option})  # type: ignore[arg-type]
    print_table(
        "Methods: constant levers, regions of 2002, ten years ahead",
        ("Method", *(f"{measure}, {own[0]}–{own[1]}" for own in (MAIN, LATER) for measure in ("MAPE", "Cell error"))),
        (
            [
                name,
                *figures(np.ravel([accuracy.errors(PAPERS, "region", own, methods)[:2, 1] for own in (MAIN, LATER)])),
            ]
            for name, methods in variants.items()
        ),
    )

    fits = {year: accuracy.project(own, year).baseline.migration for own, year in ((PAPERS, 2010), (TODAY, 2025))}
    print_table(
        "Adjusted R²",
        ("Age", *(f"{year}, {sex}" for year in fits for sex in SEXES)),
        (
            [age_label(age), *figures(np.ravel([fit.adjusted_r2[:, AGES.index(age)] for fit in fits.values()]))]
            for age in AGES[ADULTS]
        ),
    )


if __name__ == "__main__":
    main()
