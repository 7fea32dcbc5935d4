"""A folder in a .tar.gz, which runs wherever it is unpacked."""

import shutil
import tarfile
from pathlib import Path

from installer.layout import CONTENTS, NAME, PROGRAM, Work, file_name
from installer.tools import find, run


def check_tools() -> None:
    for tool in ("objdump", "strip"):
        find(tool, "Install binutils.")


def finish(work: Work) -> list[Path]:
    shutil.copy(work.licences, work.bundle)
    # Python's own libraries only: stripping breaks those of wheels, which were patched after linking.
    for pattern in ("libpython*", "python*/lib-dynload/*.so"):
        if libraries := list((work.bundle / CONTENTS).glob(pattern)):
            run("strip", "--strip-unneeded", *libraries)
    return [work.bundle / PROGRAM]


def package(work: Work) -> Path:
    archive = work.folder / file_name("linux", ".tar.gz")
    with tarfile.open(archive, "w:gz", compresslevel=6) as tar:
        tar.add(work.bundle, NAME, filter=_without_owner)
    return archive


def _without_owner(entry: tarfile.TarInfo) -> tarfile.TarInfo:
    entry.uid = entry.gid = 0
    entry.uname = entry.gname = ""
    entry.mode = 0o755 if entry.mode & 0o100 else 0o644
    return entry
