"""Round numbers for axes and colour classes."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from engine.numbers import NumberFormat


def round_steps(least: float) -> Iterator[float]:
    """Yield 1, 2 and 5 times the powers of ten, upwards from the first that is at least `least`."""
    power = math.floor(math.log10(least))
    while True:
        for digit in (1, 2, 5):
            step = float(f"{digit}e{power}")
            if step >= least * (1 - 1e-9):
                yield step
        power += 1


def multiples(step: float, first: int, last: int) -> list[float]:
    return [float(f"{index * step:.14g}") for index in range(first, last + 1)]


def ticks_around(low: float, high: float, most: int) -> list[float]:
    """Return round ticks that enclose a range in at most `most` steps, which is two or more."""
    steps = round_steps((high - low) / most)
    while True:
        step = next(steps)
        first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
        if last - first <= most:
            return multiples(step, first, last)


def ticks_within(low: float, high: float, step: float) -> list[float]:
    return multiples(step, math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9))


def widened(low: float, high: float, style: NumberFormat) -> tuple[float, float]:
    """Give room to a range that is flat, or differs only by rounding error."""
    size = max(abs(low), abs(high))
    if size < 1e-12:
        return 0, 0.01 if style.percent else 1
    if high - low > size * 1e-7:
        return low, high
    return low - size * 0.05, high + size * 0.05


def exact_format(values: Iterable[float], style: NumberFormat) -> NumberFormat:
    """Return the format with just the decimals that write these round numbers in full."""
    shown = [value * (100 if style.percent else 1) for value in values]
    decimals = 0
    while decimals < 14 and any(abs(round(value, decimals) - value) > abs(value) * 1e-12 for value in shown):
        decimals += 1
    return replace(style, decimals=decimals)
