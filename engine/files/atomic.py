"""Writing a file so that the old one stays whole until the new one is."""

import errno
import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from engine.errors import InputError
from engine.language import tr


def write_atomically(path: Path, content: bytes) -> None:
    """Write to a temporary file beside `path`, flush it to the disk, then rename it."""
    target = Path(os.path.realpath(path))
    temporary = target.parent / f".demospin-{secrets.token_hex(6)}.tmp"
    try:
        if target.is_dir():
            raise IsADirectoryError(errno.EISDIR, "")
        # A rename would replace a read-only file without complaint.
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "")
        with temporary.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except OSError as error:
        raise InputError(tr("Cannot write {file}: {cause}", file=path, cause=describe(error))) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def describe(error: OSError) -> str:
    """Return the cause of a failed read or write, and what to do about it."""
    if error.errno in (errno.ENOENT, errno.ENOTDIR):
        return tr("the file or its folder does not exist. Check the name.")
    if error.errno == errno.EISDIR:
        return tr("it is a folder. Give the name of a file.")
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return tr("the disk is full. Free some space or choose another disk.")
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY):
        return tr("it is protected, or open in another program. Close it there or choose another place.")
    return f"{error.strerror or error}."
