"""The `demospin` command. Each sub-command is a module with `configure` and `execute`."""

import argparse
import errno
import glob
import io
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path

from engine.errors import DemospinError
from engine.files.causes import describe
from engine.language import deferred, set_language, system_language, tr
from engine.version import VERSION

BAD_INPUT = 2
# The reader, such as `head`, has seen enough. Windows calls that an invalid argument.
_READER_GONE = (errno.EPIPE, errno.EINVAL) if sys.platform == "win32" else (errno.EPIPE,)
# By name: the module, and what the command does.
COMMANDS = {
    "run": ("run", deferred("project scenarios, print a summary, write .xlsx or .csv")),
    "needs": ("needs", deferred("print an area's population and school ages for every year, as CSV")),
    "backtest": ("backtest", deferred("project from a past year, and print the errors as CSV")),
    "build": ("build", deferred("calibrate a project from a data folder")),
    "read": ("read", deferred("print a statistical download as tidy CSV")),
    "import": ("import_files", deferred("add downloads to a project, and recalibrate")),
    "update": ("update", deferred("show or accept the update of an earlier version's project")),
    "report": ("report", deferred("write a report on an area, or on each, as .pdf or .docx")),
    "papers": ("papers", deferred("print the papers' published figures beside ours, as CSV")),
}
# Takes the project's path or sample name, and a file for a screenshot; returns the exit status.
OpenWindow = Callable[[str | None, Path | None], int]


def main(
    arguments: Sequence[str],
    open_window: OpenWindow,
    self_test: Callable[[], int] | None = None,
    render_report: Callable[..., bytes] | None = None,
) -> int:
    set_language(system_language())
    _use_utf8_streams()
    try:
        if arguments and arguments[0] in COMMANDS:
            _execute(arguments[0], arguments[1:], argparse.Namespace(render_report=render_report))
            return 0
        options = _window_parser().parse_args(arguments)
        if options.self_test and self_test:
            return self_test()
        return open_window(options.project, options.screenshot)
    except DemospinError as error:
        print(f"demospin: {error}", file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        if error.filename:
            print(f"demospin: {error.filename}: {describe(error)}", file=sys.stderr)
            return BAD_INPUT
        if error.errno not in (*_READER_GONE, errno.ENOSPC, errno.EDQUOT):
            raise
        return _give_up_output(error)
    except KeyboardInterrupt:
        return 130


def _execute(name: str, arguments: Sequence[str], given: argparse.Namespace) -> None:
    module, purpose = COMMANDS[name]
    command = import_module(f"engine.cli.{module}")
    parser = argparse.ArgumentParser(prog=f"demospin {name}", description=tr(purpose))
    command.configure(parser)
    command.execute(parser.parse_args(_with_wildcards_expanded(arguments), given))
    sys.stdout.flush()


def _with_wildcards_expanded(arguments: Sequence[str]) -> list[str]:
    """Windows leaves `*.xls` to the program."""

    def matches(argument: str) -> list[str]:
        pattern = glob.escape(argument).replace("[*]", "*")
        return sorted(glob.glob(pattern)) if sys.platform == "win32" and "*" in argument else []  # noqa: PTH207

    return [word for argument in arguments for word in matches(argument) or [argument]]


def _give_up_output(error: OSError) -> int:
    # Python would try the standard output again as it exits.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if error.errno in _READER_GONE:
        return 0
    print("demospin: " + tr("Cannot write the output: {cause}", cause=describe(error)), file=sys.stderr)
    return BAD_INPUT


def _window_parser() -> argparse.ArgumentParser:
    commands = "\n".join(f"  demospin {name:<10}{tr(purpose)}" for name, (_, purpose) in COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="demospin",
        description=tr("Projects population and jobs together. With no command, opens the window."),
        epilog=tr("Commands, each with its own --help:") + "\n" + commands,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("project", nargs="?", metavar="PROJECT", help=tr("a .demospin file, or a sample's name"))
    parser.add_argument(
        "--screenshot",
        type=Path,
        metavar="FILE.png",
        help=tr("save the window once results are drawn, and exit"),
    )
    parser.add_argument("--version", action="version", version=f"DEMOSPIN {VERSION}")
    parser.add_argument("--self-test", action="store_true", help=tr("check that this copy works, and exit"))
    return parser


def _use_utf8_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            # A windowed program on Windows has no console.
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace", newline="\n")
