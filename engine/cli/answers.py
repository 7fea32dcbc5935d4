"""The `--answer` option of the commands that read files."""

import argparse
import re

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
    """Return the answers given as `ID=VALUE`. A backslash goes before an equals sign that is part of the id."""
    answers = {}
    for pair in pairs:
        id, *value = re.split(r"(?<!\\)=", pair, maxsplit=1)
        if not value:
            raise InputError(tr("Write the answer “{answer}” as ID=VALUE, as in year=2021.", answer=pair))
        answers[id.replace("\\=", "=")] = value[0]
    return answers
