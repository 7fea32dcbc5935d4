"""How long work reports on itself."""

from collections.abc import Callable

# Called with the fraction done, from 0 to 1. It may raise `Cancelled` to stop the work.
Progress = Callable[[float], None]


def unwatched(fraction: float) -> None:
    """Ignore progress."""


def part_of(progress: Progress, index: int, count: int) -> Progress:
    """Return a callback for part `index` of `count` equal parts of a job."""
    return lambda fraction: progress((index + fraction) / count)
