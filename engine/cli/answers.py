"""The `--answer` option of the commands that read files."""

import argparse

from engine.errors import InputError
from engine.language import tr


def add_answer_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--answer",
        action="append",
        default=[],
        metavar="ID=VALUE",
        help=tr("settles something that the file leaves open, such as year=2021; may be repeated"),
    )


def parse_answers(pairs: list[str]) -> dict[str, str]:
    """Return the answers given as `ID=VALUE`."""
    for pair in pairs:
        if "=" not in pair:
            raise InputError(tr("Write the answer “{answer}” as ID=VALUE, as in year=2021.", answer=pair))
    return dict(pair.split("=", 1) for pair in pairs)
