"""`demospin import`: add downloads to a project, and recalibrate."""

import argparse
import sys
from pathlib import Path

from engine.api import check_project_name, import_files, open_project, save_project
from engine.cli.answers import add_answer_argument, parse_answers
from engine.language import tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", metavar="PROJECT", help=tr("a .demospin file, or a sample's name"))
    parser.add_argument(
        "files", nargs="+", type=Path, metavar="FILE", help=tr("downloads, typed tables or boundaries, in any order")
    )
    parser.add_argument("--out", required=True, type=Path, metavar="FILE", help=tr("the .demospin file to write"))
    parser.add_argument(
        "--keep-base-year", action="store_true", help=tr("do not move the base year to a newer population")
    )
    add_answer_argument(parser)


def execute(arguments: argparse.Namespace) -> None:
    check_project_name(arguments.out)
    answers = parse_answers(arguments.answer) | ({"base-year": "keep"} if arguments.keep_base_year else {})
    plan = import_files(open_project(arguments.project), arguments.files, answers)
    save_project(plan.project, arguments.out)
    for warning in plan.warnings:
        print(warning, file=sys.stderr)
    for change in plan.changes or [tr("The files bring nothing that the project does not have.")]:
        print(f"- {change}")
    print(tr("Wrote {file}", file=arguments.out))
