"""The names of what is built, and where it goes."""

import platform
from dataclasses import dataclass
from pathlib import Path

from engine.version import VERSION

HERE = Path(__file__).parent
ROOT = HERE.parent
NAME = "DEMOSPIN"
PROGRAM = "demospin"
# On Windows a program has a console or has none, and names that differ only in case are one name.
WINDOWED_PROGRAM = "demospin-window"
# Upgrading and uninstalling remove this folder whole, so its name is one that no other program uses.
CONTENTS = "demospin-files"
LICENCES = "THIRD-PARTY-LICENCES.txt"


@dataclass(frozen=True)
class Work:
    """The folder of everything made on the way to the installer."""

    folder: Path

    @property
    def samples(self) -> Path:
        return self.folder / "samples"

    @property
    def licences(self) -> Path:
        return self.folder / LICENCES

    @property
    def bundle(self) -> Path:
        return self.folder / NAME

    @property
    def app(self) -> Path:
        return self.folder / f"{NAME}.app"

    def icon(self, suffix: str) -> Path:
        return self.folder / f"{PROGRAM}{suffix}"


def file_name(system: str, ending: str) -> str:
    return f"{NAME}-{VERSION}-{system}-{platform.machine().lower()}{ending}"
