"""What a simulation says of one area: bands, chances, and the assumptions that matter most."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from engine.analysis.uncertainty.simulation import ASSUMPTIONS, Assumption, Simulation
from engine.arrays import Array, ratio
from engine.measures.areas import Area

Cause = Assumption | Literal["municipal"]
_CHILDREN, _WORKING, _ELDERLY = range(3)

# By indicator id: its value for people (..., band of ages).
MEASURES: dict[str, Callable[[Array], Array]] = {
    "population": lambda p: p.sum(axis=-1),
    "children": lambda p: p[..., _CHILDREN],
    "working_age": lambda p: p[..., _WORKING],
    "elderly": lambda p: p[..., _ELDERLY],
    "ageing_index": lambda p: 100 * ratio(p[..., _ELDERLY], p[..., _CHILDREN], np.nan),
    "old_age_dependency": lambda p: 100 * ratio(p[..., _ELDERLY], p[..., _WORKING], np.nan),
}
JOBS = "jobs"
# The shares of the draws that the two bands hold.
LIKELY, WIDE = 0.8, 0.95


def limits(draws: Array, share: float) -> Array:
    """Return (low and high, ...): the range that holds the middle `share` of (draw, ...)."""
    return np.asarray(np.quantile(draws, [(1 - share) / 2, (1 + share) / 2], axis=0))


@dataclass(frozen=True, eq=False)
class Outcomes:
    """One of MEASURES in the sum of some regions, municipalities and parishes, or JOBS in the regions."""

    simulation: Simulation
    measure: str
    regions: Sequence[int]
    municipalities: Sequence[int] = ()
    parishes: Sequence[int] = ()

    @classmethod
    def of(cls, simulation: Simulation, measure: str, area: Area) -> "Outcomes":
        return cls(simulation, measure, area.regions, area.municipalities, area.parishes)

    @property
    def central(self) -> Array:
        """(year): the scenario's own figures."""
        if self.measure == JOBS:
            return np.asarray(self.simulation.result.jobs[:, list(self.regions)].sum(axis=(1, 2)))
        return self._measured(self.simulation.central).reshape(-1)

    @property
    def draws(self) -> Array:
        """(draw, year)"""
        if self.measure == JOBS:
            return np.asarray(self.simulation.sample.jobs[..., list(self.regions)].sum(axis=-1))
        return self._measured(self.simulation.people, surprising=True)

    def chance_below(self, size: float, year: int) -> float:
        """Return the share of draws that are below `size` at any time up to `year`, on straight lines between steps."""
        draws = self.draws
        passed = draws[:, np.array(self.simulation.years) <= year].min(axis=1)
        return float((np.minimum(passed, self._in(year, draws)) < size).mean())

    def swings(self, year: int, share: float) -> dict[Cause, Array]:
        """Return each cause's band in a year, were it the only one, less the scenario's figure. The widest is first."""
        causes: list[Cause] = [*ASSUMPTIONS, "municipal"] if self.municipalities or self.parishes else [*ASSUMPTIONS]
        central = self.central
        swings = {cause: limits(self._in(year, self._given(cause) - central), share) for cause in causes}
        return dict(sorted(swings.items(), key=lambda swing: -np.nan_to_num(np.ptp(swing[1]))))

    def _given(self, cause: Cause) -> Array:
        if cause == "municipal":
            return self._measured(self.simulation.people_given_local, surprising=True)
        if self.measure == JOBS:
            return np.asarray(self.simulation.alone[cause].jobs[..., list(self.regions)].sum(axis=-1))
        return self._measured(partial(self.simulation.people_given, cause))

    def _measured(self, people: Callable[[Sequence[int], Sequence[int]], Array], surprising: bool = False) -> Array:
        """`people` sums regions and municipalities. Parishes have their shares of the municipalities."""
        total = people(self.regions, self.municipalities)
        for town, own in self.simulation.by_municipality(self.parishes).items():
            share = self.simulation.parish_shares(town, surprising)[:, :, own].sum(axis=2)
            total = total + share * people((), (town,))
        return MEASURES[self.measure](total)

    def _in(self, year: int, draws: Array) -> Array:
        years = self.simulation.years
        weights = np.array([np.interp(year, years, unit) for unit in np.eye(len(years))])
        return np.asarray(draws[:, weights > 0] @ weights[weights > 0])
