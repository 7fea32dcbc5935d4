"""Why a file could not be read or written, in words."""

import errno
from contextlib import suppress
from pathlib import Path

from engine.errors import InputError
from engine.language import tr

# Windows' codes that Python gives no fitting errno: the disk or a quota is full; a name is not valid or too long.
_WINDOWS_ERRORS = {39: errno.ENOSPC, 1295: errno.EDQUOT, 123: errno.ENAMETOOLONG, 206: errno.ENAMETOOLONG}


def unreadable(path: Path, error: OSError) -> InputError:
    return InputError(tr("Cannot read {file}: {cause}", file=path, cause=describe(error)))


def describe(error: OSError) -> str:
    """Return the cause of a failed read or write, and what to do about it."""
    code = _WINDOWS_ERRORS.get(getattr(error, "winerror", 0), error.errno)
    if code in (errno.ENOENT, errno.ENOTDIR):
        return tr("the file or its folder does not exist. Check the name.")
    # Windows says that access is denied when a folder is opened as a file.
    if code == errno.EISDIR or (code == errno.EACCES and _is_folder(error.filename)):
        return tr("it is a folder. Give the name of a file.")
    if code == errno.ENAMETOOLONG:
        return tr("the name is too long, or has a character that this system does not allow. Choose another.")
    if code in (errno.ENOSPC, errno.EDQUOT):
        return tr("the disk is full. Free some space or choose another disk.")
    if code in (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY):
        return tr("it is protected, or open in another program. Close it there or choose another place.")
    return f"{error.strerror or error}."


def _is_folder(name: object) -> bool:
    with suppress(OSError):
        return isinstance(name, str) and Path(name).is_dir()
    return False
