"""`demospin papers`."""

import argparse
import csv
import sys

from engine.analysis.papers import MEASURES, SAMPLE, compare_with_papers
from engine.api import open_project
from engine.samples import sample_path


def configure(parser: argparse.ArgumentParser) -> None:
    """The command takes no options."""


def execute(arguments: argparse.Namespace) -> None:
    comparisons = compare_with_papers(open_project(sample_path(SAMPLE)))
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(("paper", "table", "row", "column", "published", "computed"))
    for own in comparisons:
        decimals = 2 if MEASURES[own.measure].percent else 0
        computed = "" if own.computed is None else f"{own.computed:z.{decimals}f}"
        writer.writerow((own.paper, own.table, own.area.code, own.column, f"{own.published:.15g}", computed))
