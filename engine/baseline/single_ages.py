"""An area's population by single year of age, where one was imported."""

from dataclasses import dataclass

from engine.arrays import AGES

# Ages 0 to 84, and 85 or more.
SINGLE_AGES = AGES[-1] + 1


@dataclass(frozen=True)
class SingleAges:
    """On 31 December of `year`, for a region or a municipality. It only shares out the five-year groups."""

    area: str
    year: int
    women: tuple[float, ...]
    men: tuple[float, ...]
