"""`demospin backtest`."""

import argparse
import math

from engine.analysis.backtest import METHODS
from engine.analysis.backtest_folder import backtest_folder
from engine.cli.build import add_folder_arguments
from engine.files.folder import read_folder
from engine.language import tr


def configure(parser: argparse.ArgumentParser) -> None:
    add_folder_arguments(parser)
    parser.add_argument("--origin", required=True, type=int, metavar="YEAR", help=tr("the year to project from"))
    parser.add_argument("--horizon", required=True, type=int, metavar="YEARS", help=tr("a multiple of five"))


def execute(arguments: argparse.Namespace) -> None:
    backtest = backtest_folder(read_folder(arguments.folder), arguments.regions, arguments.origin, arguments.horizon)
    print("level,method,mape,cell_error")
    for level, trial in backtest.levels.items():
        for method in METHODS:
            print(level, method, _percent(trial.mape(method)), _percent(trial.cell_error(method)), sep=",")


def _percent(share: float) -> str:
    return "" if math.isnan(share) else f"{100 * share:.4f}"
