"""Merging imported parishes into a project."""

from engine.importing.parishes.merging import with_imported_parishes
from engine.importing.parishes.municipalities import municipal_figures

__all__ = ["municipal_figures", "with_imported_parishes"]
