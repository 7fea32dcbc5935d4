"""`demospin build`."""

import argparse
from pathlib import Path

from engine.api import build, check_project_name, save_project
from engine.language import say, tr
from engine.numbers import COUNT


def add_folder_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help=tr("the data folder"))
    parser.add_argument("--regions", required=True, metavar="COLUMN", help="nuts3_2002, nuts3_2013, nuts3_2024")


def configure(parser: argparse.ArgumentParser) -> None:
    add_folder_arguments(parser)
    parser.add_argument("--base-year", required=True, type=int, metavar="YEAR", help=tr("later data is not used"))
    parser.add_argument("--out", required=True, type=Path, metavar="FILE", help=tr("the .demospin file to write"))


def execute(arguments: argparse.Namespace) -> None:
    check_project_name(arguments.out)
    project = build(arguments.folder, arguments.regions, arguments.base_year)
    save_project(project, arguments.out)
    baseline = project.baseline
    print(
        tr(
            "Wrote {file}: {regions} regions, {municipalities} municipalities and {people} people in {year}.",
            file=arguments.out,
            regions=len(baseline.regions),
            municipalities=len(baseline.municipal.places),
            people=COUNT.text(baseline.population.sum()),
            year=baseline.base_year,
        )
    )
    for note in project.notes:
        print(f"- {say(note.text)}")
