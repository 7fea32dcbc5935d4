"""An array as CSV: a line for each combination of its leading axes, a column for each of the last.

Municipal tables hold a million figures and are read at every launch, so NumPy does the numbers.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from engine.arrays import Array
from engine.baseline.tables import BaselineTable
from engine.language import tr

Labels = Sequence[Sequence[str]]


def table_text(table: BaselineTable, labels: Labels, values: Array) -> str:
    def written(value: float) -> str:
        if table.choices:
            return table.choices[int(value)]
        # repr is the shortest text that reads back as the same number.
        return "" if math.isnan(value) else repr(value + 0.0).removesuffix(".0")

    distinct, positions = np.unique(values, return_inverse=True)
    cells = np.array([written(value) for value in distinct.tolist()], object)[positions.reshape(-1, values.shape[-1])]
    lines = (f"{keys}{','.join(row)}\n" for keys, row in zip(_keys(labels), cells.tolist(), strict=True))
    return _header(table, labels) + "".join(lines)


def parse_table(table: BaselineTable, labels: Labels, text: str) -> Array:
    """Read what `table_text` wrote. A ValueError says which line is wrong, and why."""
    rows = list(_rows(table, labels, text))
    try:
        values = _numbers(table, rows)
    except ValueError:
        line = next(index for index, row in enumerate(rows, 2) if not _is_readable(table, row))
        raise ValueError(tr("line {line} holds something that is not a number", line=line)) from None
    allowed = (table.lowest <= values) & (values <= table.highest) | (table.record & np.isnan(values))
    for index, column in np.argwhere(~allowed)[:1]:
        raise ValueError(
            tr(
                "line {line}, column {column}: “{value}” is negative, missing or out of range",
                line=index + 2,
                column=labels[-1][column],
                value=rows[index].split(",")[column],
            )
        )
    return values.reshape([len(own) for own in labels])


def _quoted(label: str) -> str:
    return '"' + label.replace('"', '""') + '"' if any(mark in label for mark in ',"\r\n') else label


def _header(table: BaselineTable, labels: Labels) -> str:
    return ",".join(map(_quoted, (*table.axes[:-1], *labels[-1]))) + "\n"


def _keys(labels: Labels) -> Iterator[str]:
    """Yield what each line starts with."""
    return map("".join, product(*([f"{_quoted(label)}," for label in own] for own in labels[:-1])))


def _rows(table: BaselineTable, labels: Labels, text: str) -> Iterator[str]:
    """Yield each line's figures, having checked that it is where it should be."""
    mismatch = ValueError(tr("its headings or its number of lines do not match the project"))
    header, commas = _header(table, labels), len(labels[-1]) - 1
    if not text.startswith(header):
        raise mismatch
    start = len(header)
    for line, keys in enumerate(_keys(labels), 2):
        end = text.find("\n", start + len(keys))
        row = text[start + len(keys) : end]
        if end < 0 or not text.startswith(keys, start) or row.count(",") != commas:
            raise ValueError(tr("line {line} is out of place or incomplete", line=line))
        yield row
        start = end + 1
    if start != len(text):
        raise mismatch


def _numbers(table: BaselineTable, rows: Sequence[str]) -> Array:
    if table.choices:
        return np.array([[table.choices.index(cell) for cell in row.split(",")] for row in rows], float)
    # Many lines are all zeros or all unknown, so each distinct one is read once.
    distinct: dict[str, int] = {}
    positions = [distinct.setdefault(row, len(distinct)) for row in rows]
    # Each line gets a leading zero, because NumPy would pass over a blank one.
    filled = [f"0,{row},".replace(",,", ",nan,").replace(",,", ",nan,")[:-1] for row in distinct]
    return np.loadtxt(filled, delimiter=",", comments=None, ndmin=2)[positions, 1:]


def _is_readable(table: BaselineTable, row: str) -> bool:
    try:
        return _numbers(table, [row]).size > 0
    except ValueError:
        return False
