"""Writes a report as an editable Word file."""

from engine.files.word.document import word_bytes

__all__ = ["word_bytes"]
