"""Starts DEMOSPIN: the window, or one of its commands."""

import sys
from pathlib import Path

from engine import cli


def open_window(project: str | None, screenshot: Path | None) -> int:
    from demospin_gui.application import run_application

    return run_application(project, screenshot)


def main() -> int:
    return cli.main(sys.argv[1:], open_window)


if __name__ == "__main__":
    sys.exit(main())
