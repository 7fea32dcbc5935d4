"""What an import tells its user, and what it leaves in the project's notes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from engine.baseline.provenance import Note, Source, span
from engine.files.downloads.questions import Interview

_NAMED = 4


@dataclass
class Log:
    """`outdated` are the topics of notes that no longer hold."""

    interview: Interview
    changes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    sources: list[Source] = field(default_factory=list)
    outdated: set[str] = field(default_factory=set)


def listed(names: Iterable[str]) -> str:
    unique = list(dict.fromkeys(names))
    return ", ".join(unique[:_NAMED]) + (f" (+{len(unique) - _NAMED})" if len(unique) > _NAMED else "")


def spans(years: Sequence[int]) -> str:
    """Return years such as `2011, 2021–2023`."""
    unique = np.unique(years)
    runs = np.split(unique, np.flatnonzero(np.diff(unique) > 1) + 1)
    return ", ".join(span(run[0], run[-1]) for run in runs if len(run))
