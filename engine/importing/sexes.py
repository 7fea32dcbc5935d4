"""Puts together the files that each hold one sex, as PORDATA's tables do."""

from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from engine.importing.placing import Figures
from engine.language import phrase, tr


def with_both_sexes(files: Iterable[Figures]) -> list[Figures]:
    """Return the files with each pair of women and men as one. Refuse a file that lacks its other half."""
    whole: list[Figures] = []
    waiting: list[Figures] = []
    for figures in files:
        if "sex" not in figures.tidy.table or figures.tidy.table["sex"].nunique() > 1:
            whole.append(figures)
        elif other := next((own for own in waiting if _are_halves(own, figures)), None):
            waiting.remove(other)
            whole.append(_joined(other, figures))
        else:
            waiting.append(figures)
    if waiting:
        raise waiting[0].refusal(tr("It has one sex only. Import it together with the same table for the other sex."))
    return whole


def _are_halves(one: Figures, other: Figures) -> bool:
    first, second = one.tidy, other.tidy
    if (first.kind, first.nuts_version, first.dating) != (second.kind, second.nuts_version, second.dating):
        return False
    shared = first.table[["year", "area"]].drop_duplicates().merge(second.table)
    return first.table["sex"].iloc[0] != second.table["sex"].iloc[0] and not shared.empty


def _joined(one: Figures, other: Figures) -> Figures:
    first, second = one.tidy, other.tidy
    by_age = [first.single_ages, second.single_ages]
    tidy = replace(
        first,
        table=pd.concat([first.table, second.table], ignore_index=True),
        totals=pd.concat([first.totals, second.totals], ignore_index=True),
        source=phrase("{first} and {second}", first=first.source, second=second.source),
        warnings=(*first.warnings, *second.warnings),
        single_ages=None if any(table is None for table in by_age) else pd.concat(by_age, ignore_index=True),
    )
    return Figures(f"{one.file} + {other.file}", tidy)
