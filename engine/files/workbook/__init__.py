"""Excel workbooks, drawn from the tables and charts that the screen shows."""

from collections.abc import Sequence
from pathlib import Path

from engine.errors import InputError
from engine.files.atomic import describe, write_atomically
from engine.language import tr
from engine.presentation.sheet import Sheet
from engine.progress import Progress, unwatched

__all__ = ["write_workbook"]


def write_workbook(path: Path, title: str, sheets: Sequence[Sheet], progress: Progress = unwatched) -> None:
    """Write a sheet of contents and then `sheets`. A failed or cancelled write leaves `path` as it was."""
    # openpyxl is slow to import, so it waits for the first export.
    from engine.files.workbook.book import workbook_bytes

    try:
        content = workbook_bytes(title, sheets, progress)
    except OSError as error:
        # openpyxl streams each sheet through the system's temporary folder.
        message = tr("Cannot write {file}, for want of the temporary folder: {cause}", file=path, cause=describe(error))
        raise InputError(message) from error
    write_atomically(path, content)
