"""An array as CSV: a line for each combination of its leading axes, a column for each of the last."""

import csv
import io
import math
from collections.abc import Sequence
from itertools import product

import numpy as np

from engine.arrays import Array
from engine.baseline.tables import BaselineTable
from engine.language import tr


def table_text(table: BaselineTable, labels: Sequence[Sequence[str]], values: Array) -> str:
    def written(value: float) -> str:
        if table.choices:
            return table.choices[int(value)]
        # repr is the shortest text that reads back as the same number.
        return "" if math.isnan(value) else repr(value + 0.0).removesuffix(".0")

    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*table.axes[:-1], *labels[-1]])
    for keys, row in zip(product(*labels[:-1]), values.reshape(-1, values.shape[-1]).tolist(), strict=True):
        writer.writerow([*keys, *map(written, row)])
    return text.getvalue()


def parse_table(table: BaselineTable, labels: Sequence[Sequence[str]], text: str) -> Array:
    """Read what `table_text` wrote. A ValueError says which line is wrong, and why."""
    header, *lines = list(csv.reader(io.StringIO(text, newline=""))) or [[]]
    depth = len(table.axes) - 1
    if header != [*table.axes[:-1], *labels[-1]] or len(lines) != math.prod(map(len, labels[:-1])):
        raise ValueError(tr("its headings or its number of lines do not match the project"))
    read = table.choices.index if table.choices else float
    values = np.empty((len(lines), len(labels[-1])))
    for index, (keys, line) in enumerate(zip(product(*labels[:-1]), lines, strict=True)):
        if tuple(line[:depth]) != keys or len(line) != len(header):
            raise ValueError(tr("line {line} is out of place or incomplete", line=index + 2))
        try:
            values[index] = [read(cell) if cell else math.nan for cell in line[depth:]]
        except ValueError:
            raise ValueError(tr("line {line} holds something that is not a number", line=index + 2)) from None
    allowed = (table.lowest <= values) & (values <= table.highest) | (table.record & np.isnan(values))
    for index, column in np.argwhere(~allowed)[:1]:
        raise ValueError(
            tr(
                "line {line}, column {column}: “{value}” is negative, missing or out of range",
                line=index + 2,
                column=labels[-1][column],
                value=lines[index][depth + column],
            )
        )
    return values.reshape([len(own) for own in labels])
