"""The `demospin` command. Each sub-command is a module with `configure` and `execute`."""

import argparse
import io
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path

from engine.errors import DemospinError
from engine.language import deferred, set_language, system_language, tr

BAD_INPUT = 2
# By name: the module, and what the command does.
COMMANDS = {
    "run": ("run", deferred("project scenarios, print a summary, write .xlsx or .csv")),
    "backtest": ("backtest", deferred("project from a past year, and print the errors as CSV")),
    "build": ("build", deferred("calibrate a project from a data folder")),
    "read": ("read", deferred("print a statistical download as tidy CSV")),
    "import": ("import_files", deferred("add downloads to a project, and recalibrate")),
    "papers": ("papers", deferred("print the papers' published figures beside ours, as CSV")),
}
# Takes the project's path or sample name, and a file for a screenshot; returns the exit status.
OpenWindow = Callable[[str | None, Path | None], int]


def main(arguments: Sequence[str], open_window: OpenWindow) -> int:
    set_language(system_language())
    _use_utf8_streams()
    try:
        if arguments and arguments[0] in COMMANDS:
            _execute(arguments[0], arguments[1:])
            return 0
        options = _window_parser().parse_args(arguments)
        return open_window(options.project, options.screenshot)
    except DemospinError as error:
        print(f"demospin: {error}", file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python would complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130


def _execute(name: str, arguments: Sequence[str]) -> None:
    module, purpose = COMMANDS[name]
    command = import_module(f"engine.cli.{module}")
    parser = argparse.ArgumentParser(prog=f"demospin {name}", description=tr(purpose))
    command.configure(parser)
    command.execute(parser.parse_args(arguments))
    sys.stdout.flush()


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
    return parser


def _use_utf8_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            # A windowed program on Windows has no console.
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace", newline="\n")
