"""Builds the installer for this system: `python -m installer [--data FOLDER] [--out FOLDER]`."""

import argparse
import shutil
import sys
from pathlib import Path

from engine.errors import DemospinError
from installer import bundle, linux, macos, windows
from installer.layout import ROOT, Work
from installer.tools import BuildError

# Each has `check_tools`; `finish`, which completes the bundle and returns its programs; and `package`.
SYSTEMS = {"win32": windows, "darwin": macos, "linux": linux}


def build(data: Path | None, out: Path) -> Path:
    if not (system := SYSTEMS.get(sys.platform)):
        raise BuildError(f"There is no installer for {sys.platform}.")
    system.check_tools()
    work = Work(out.resolve() / "demospin-work")
    if work.folder.exists():
        shutil.rmtree(work.folder)
    print("Preparing the samples and the icons", flush=True)
    bundle.prepare(work, data)
    print("Freezing", flush=True)
    bundle.freeze(work)
    for program in system.finish(work):
        print(f"Testing {program}", flush=True)
        bundle.self_test(program)
    print(f"Packing {bundle.megabytes(work.bundle)} MB", flush=True)
    made: Path = system.package(work)
    return made.replace(out / made.name)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m installer", description="Build the installer for this system.")
    parser.add_argument("--data", type=Path, metavar="FOLDER", help="a data folder, for the municipalities and the map")
    parser.add_argument("--out", type=Path, metavar="FOLDER", default=ROOT / "dist", help="where to build; dist/")
    arguments = parser.parse_args()
    try:
        installer = build(arguments.data, arguments.out)
    except (DemospinError, OSError) as error:
        parser.exit(2, f"{error}\n")
    print(f"Wrote {installer} ({bundle.megabytes(installer)} MB)")


if __name__ == "__main__":
    main()
