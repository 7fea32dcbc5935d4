"""Excel workbooks, drawn from the tables and charts that the screen shows."""

from collections.abc import Sequence
from pathlib import Path

from engine.files.atomic import write_atomically
from engine.presentation.sheet import Sheet
from engine.progress import Progress, unwatched

__all__ = ["write_workbook"]


def write_workbook(path: Path, title: str, sheets: Sequence[Sheet], progress: Progress = unwatched) -> None:
    """Write a sheet of contents and then `sheets`. A failed or cancelled write leaves `path` as it was."""
    # openpyxl is slow to import, so it waits for the first export.
    from engine.files.workbook.book import workbook_bytes

    write_atomically(path, workbook_bytes(title, sheets, progress))
