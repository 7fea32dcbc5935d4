"""Splices a population series across its breaks, so that a revision is not taken for migration."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import STEP, Array, complete_years, people, ratio
from engine.baseline.provenance import Note, span
from engine.calibration.geography import Geography
from engine.demography.cohorts import moved_up
from engine.language import phrase
from engine.numbers import GROWTH

# A year is a break when municipalities' growth swerves this many times more than it usually does.
BREAK_THRESHOLD = 5.0
LONGEST_DRIFT = 10
# Below these, a swerve cannot be told from chance.
_FEWEST_AREAS, _FEWEST_YEARS, _LEAST_SWERVE = 100, 8, 0.005


def spliced(years: Sequence[int], published: Array, earlier: Array, geography: Geography, notes: list[Note]) -> Array:
    """Return the comparable series. Both vintages are (year, municipality, sex, age), `earlier` mostly NaN."""
    comparable = published.copy()
    overlap = np.flatnonzero(complete_years(earlier))
    if len(overlap):
        comparable[overlap] = _unrevised(published[overlap], earlier[overlap], geography, notes)
        last = overlap[-1]
        revision = published[last] - comparable[last]
        for index in range(last + 1, len(years)):
            comparable[index] = np.maximum(published[index] - _older(revision, index - last), 0)
        notes.append(
            Note(
                "population",
                "revision",
                phrase(
                    "The population has a series break at {before}/{first}: by {last}, the revised figures differ "
                    "from the earlier ones by {size}. A revision is not migration, so past migration is measured "
                    "on the earlier figures for {years}, and on the revised figures' changes after that. "
                    "The projection starts from the revised population.",
                    before=years[overlap[0]] - 1,
                    first=years[overlap[0]],
                    last=years[last],
                    years=span(years[overlap[0]], years[last]),
                    size=lambda: GROWTH.text(float(ratio(published[last].sum(), comparable[last].sum(), 1)) - 1),
                ),
            )
        )
    for index in _jumps(comparable):
        comparable, drift = _spread_back(comparable, index)
        notes.append(
            Note(
                "population",
                "jump",
                phrase(
                    "The population has a series break at {before}/{year}, where many municipalities jump at "
                    "once. With no earlier figures to splice, the jump is assumed to correct a drift, and is "
                    "spread over {years} when past migration is measured.",
                    before=years[index] - 1,
                    year=years[index],
                    years=span(years[index] - drift + 1, years[index]),
                ),
            )
        )
    return comparable


def _unrevised(published: Array, earlier: Array, geography: Geography, notes: list[Note]) -> Array:
    """Estimate the earlier figures of the few areas where that table already holds revised ones."""
    same = (published == earlier).all(axis=(0, 2, 3))
    if not same.any() or same.mean() > 0.5:
        return earlier
    others = (~same)[:, np.newaxis, np.newaxis]
    scale = ratio(geography.by_region(earlier * others), geography.by_region(published * others), 1.0)
    notes.append(
        Note(
            "population",
            "already_revised",
            phrase(
                "The earlier population table already holds revised figures for {areas}. Their revision is "
                "assumed to be like that of the rest of their region.",
                areas=geography.listed(same),
            ),
        )
    )
    return np.where(others, earlier, published * scale[:, geography.nesting.argmax(axis=0)])


def _older(revision: Array, years: int) -> Array:
    """Move a revision by age along with its cohorts, keeping its size. Those born since were never revised."""
    steps, part = divmod(years, STEP)
    for _ in range(steps):
        revision = moved_up(revision)
    return revision + part / STEP * (moved_up(revision) - revision)


def _swerves(population: Array) -> Array:
    """Return the typical change in municipalities' growth rates, for each year from the third."""
    return np.asarray(np.median(np.abs(np.diff(np.log1p(people(population)), n=2, axis=0)), axis=1))


def _jumps(population: Array) -> list[int]:
    if len(population) < _FEWEST_YEARS or population.shape[1] < _FEWEST_AREAS:
        return []
    swerves = _swerves(population)
    sharp = swerves > max(BREAK_THRESHOLD * np.median(swerves), _LEAST_SWERVE)
    # The year after a jump swerves back; it is not a second break.
    return [int(index) + 2 for index in np.flatnonzero(sharp) if index == 0 or not sharp[index - 1]]


def _spread_back(population: Array, index: int) -> tuple[Array, int]:
    """Spread a year's jump evenly over the number of years that leaves the smoothest series."""
    changes = np.diff(population, axis=0)
    neighbours = [changes[near] for near in (index - 2, index) if near < len(changes)]
    jump = changes[index - 1] - np.mean(neighbours, axis=0)
    candidates = {}
    for drift in range(1, min(LONGEST_DRIFT, index) + 1):
        weights = np.zeros(len(population))
        weights[index - drift : index] = np.arange(drift) / drift
        candidates[drift] = np.maximum(population + np.multiply.outer(weights, jump), 0)
    best = min(candidates, key=lambda drift: float((_swerves(candidates[drift]) ** 2).sum()))
    return candidates[best], best
