"""Statistical downloads and typed tables: reading them, and making model inputs of them."""

from engine.files.downloads.dialects import Family
from engine.files.downloads.download import PRINTED_COLUMNS, Dating, Dimension, Download
from engine.files.downloads.grid import Cell, Sheet, load_sheets
from engine.files.downloads.meaning import Kind, Tidy, interpret
from engine.files.downloads.questions import Answers, Option, Question, Unanswered
from engine.files.downloads.reading import read_download
from engine.files.downloads.vocabulary import Role

__all__ = [
    "PRINTED_COLUMNS",
    "Answers",
    "Cell",
    "Dating",
    "Dimension",
    "Download",
    "Family",
    "Kind",
    "Option",
    "Question",
    "Role",
    "Sheet",
    "Tidy",
    "Unanswered",
    "interpret",
    "load_sheets",
    "read_download",
]
