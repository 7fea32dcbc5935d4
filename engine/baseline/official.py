"""Other bodies' projections of the total population, kept to be shown beside ours."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class OfficialProjection:
    """The central variant of one edition, for the country or one of the project's areas.

    `name` is the publisher's, such as WPP2024. `dates` are in order, and the first is the base.
    """

    name: str
    edition: int
    area: str
    dates: tuple[date, ...]
    population: tuple[float, ...]

    @property
    def years(self) -> tuple[float, ...]:
        """The dates on the model's scale, where 2025 is 31 December 2025, to the nearest month."""
        return tuple(day.year - 1 + round(day.month - 1 + day.day / 31) / 12 for day in self.dates)
