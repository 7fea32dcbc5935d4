"""How large surprises are, how long they last and how far they reach, from the history that a baseline holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from engine.analysis.uncertainty import surprises as past
from engine.analysis.uncertainty.base_errors import BaseErrors, estimate_base_errors
from engine.analysis.uncertainty.surprises import Surprises
from engine.arrays import AGES, CHILDREN, STEP, WORKING_AGES, Array, Mask, people, ratio
from engine.baseline.baseline import Baseline
from engine.calibration.past_steps import steps_of

Source = Literal[
    "fertility", "mortality", "demand", "child_migration", "young_migration", "older_migration", "elderly_migration"
]
SOURCES: tuple[Source, ...] = get_args(Source)
# The young and the older have often moved in opposite directions, which one surprise for both would hide.
# From 55, surprises go with those of the retired.
_FIRST_OLDER, _FIRST_RETIRING = AGES.index(35), AGES.index(55)
MIGRANT_AGES: dict[Source, slice] = {
    "child_migration": CHILDREN,
    "young_migration": slice(WORKING_AGES.start, _FIRST_OLDER),
    "older_migration": slice(_FIRST_OLDER, _FIRST_RETIRING),
    "elderly_migration": slice(_FIRST_RETIRING, None),
}

# Assumed standard deviations in five years: the country's, then an area's own if it is very large, and the part
# that is added by chance in an area of REFERENCE_SIZE people.
_ASSUMED: dict[Source, tuple[float, float, float]] = {
    "fertility": (0.08, 0.04, 0.08),
    "mortality": (0.03, 0.02, 0.06),
    "demand": (0.05, 0.04, 0.02),
    "child_migration": (0.02, 0.02, 0.02),
    "young_migration": (0.02, 0.02, 0.02),
    "older_migration": (0.015, 0.01, 0.01),
    "elderly_migration": (0.01, 0.01, 0.01),
}
_ASSUMED_MUNICIPAL = ((0.04, 0.04), (0.02, 0.015), (0.015, 0.01))
REFERENCE_SIZE = 10_000.0
ASSUMED_PERSISTENCE = 0.3
ASSUMED_REACH_KM = 50.0
ASSUMED_BAND_CORRELATION = 0.4
# An assumed variance weighs as much as this many observed five-year periods of one area. An assumed
# correlation weighs more, because one pair of periods always shows a correlation of 1 or -1.
ASSUMED_WEIGHT = 1.0
CORRELATION_WEIGHT = 5.0
# Fewer periods than this only show that two series leant to one side, not that they move together.
PERIODS_FOR_CORRELATION = 3
MOST_PERSISTENCE = 0.8
# Chance grows without limit as an area empties, so smaller ones count as this large.
_SMALLEST_SIZE = 100.0
_REACHES_KM = (0.0, 10.0, 20.0, 30.0, 50.0, 75.0, 100.0, 150.0, 200.0, 300.0)
_REGIONS_FOR_REACH = 8
_CHANCE_OVER_STEADY = np.array([0, *np.geomspace(0.03, 300, 25)])


@dataclass(frozen=True)
class Spread:
    """Surprises in five years, of variance `steady` + `chance` x REFERENCE_SIZE / an area's people.

    `persistence` is the correlation of one step's with the next's. `years` are the first and the last
    that were observed, and `assumed_share` is the weight of the assumed variance. The model's trends and
    coefficients rest on `periods` five-year periods, so their error, which lasts, has 1 / periods of the variance.
    """

    steady: float
    chance: float
    persistence: float
    years: tuple[int, int] | None
    assumed_share: float
    periods: float

    def deviation(self, sizes: Array | float) -> Array:
        return np.sqrt(self.steady + self.chance * _smallness(sizes))


@dataclass(frozen=True)
class SourceSpread:
    """A region's surprise is the country's plus its own. Own ones correlate as exp(-distance / `reach_km`)."""

    national: Spread
    regional: Spread
    reach_km: float
    reach_assumed: bool


@dataclass(frozen=True, eq=False)
class Spreads:
    sources: dict[Source, SourceSpread]
    national_correlation: Array  # (source, source), of the country's surprises
    regional_correlation: Array  # (source, source), of a region's own
    municipal: tuple[Spread, ...]  # for each band of ages
    band_correlation: Array  # (band, band), of a municipality's surprises
    base: BaseErrors


def estimate_spreads(baseline: Baseline) -> Spreads:
    steps = steps_of(baseline)
    residuals = past.migration_residuals(baseline, steps)
    surprises: dict[Source, Surprises] = {
        "fertility": past.fertility_surprises(baseline),
        "mortality": past.mortality_surprises(baseline),
        "demand": past.demand_surprises(baseline),
    }
    for source, ages in MIGRANT_AGES.items():
        surprises[source] = past.migration_surprises(baseline, residuals, steps.closed, ages)
    sources = {source: _source_spread(baseline, surprises[source], _ASSUMED[source]) for source in SOURCES}
    local = past.municipal_surprises(baseline)
    municipal = [_spread(baseline, own, *assumed) for own, assumed in zip(local, _ASSUMED_MUNICIPAL, strict=True)]
    return Spreads(
        sources,
        _correlation_between([surprises[s].national for s in SOURCES], [sources[s].national for s in SOURCES], 0),
        _correlation_between([surprises[s].own for s in SOURCES], [sources[s].regional for s in SOURCES], 0),
        tuple(municipal),
        _correlation_between(local, municipal, ASSUMED_BAND_CORRELATION),
        estimate_base_errors(baseline),
    )


def correlation_at(kilometres: Array, reach_km: float) -> Array:
    """Return (region, region) correlations for distances whose diagonal is not zero."""
    alone = np.eye(len(kilometres))
    if not reach_km:
        return alone
    return np.where(alone, 1.0, np.exp(-np.maximum(kilometres, kilometres.T) / reach_km))


def _source_spread(baseline: Baseline, surprises: Surprises, assumed: tuple[float, float, float]) -> SourceSpread:
    country, own = _spread(baseline, surprises.national, assumed[0], 0.0), surprises.own
    regional = _spread(baseline, own, *assumed[1:])
    if regional.years is None or len(baseline.regions) < _REGIONS_FOR_REACH:
        return SourceSpread(country, regional, ASSUMED_REACH_KM, True)
    return SourceSpread(country, regional, _reach(own.values / regional.deviation(own.sizes), baseline), False)


def _spread(baseline: Baseline, surprises: Surprises, steady: float, chance: float) -> Spread:
    """Blend the assumed standard deviations with the mean square of the surprises. A lasting bias is one too."""
    known = np.isfinite(surprises.values)
    if not known.any():
        return Spread(steady**2, chance**2, ASSUMED_PERSISTENCE, None, 1.0, ASSUMED_WEIGHT)
    assumed_share = ASSUMED_WEIGHT / (ASSUMED_WEIGHT + _periods(known))
    fitted = _variances(surprises.values[known] ** 2, _smallness(surprises.sizes[known]))
    variances = assumed_share * np.array([steady, chance]) ** 2 + (1 - assumed_share) * fitted

    paired = np.isfinite(surprises.pairs[0] + surprises.pairs[1])
    scale = np.sqrt(variances[0] + variances[1] * _smallness(surprises.sizes[paired]))
    now, then = (own[paired] / scale for own in surprises.pairs)
    observed = float(ratio(now @ then, np.sqrt((now @ now) * (then @ then))))
    persistence = np.average([ASSUMED_PERSISTENCE, observed], weights=[CORRELATION_WEIGHT, _periods(paired)])

    ends = np.array(baseline.history_years)[STEP:][known.any(axis=1)]
    return Spread(
        float(variances[0]),
        float(variances[1]),
        float(np.clip(persistence, 0, MOST_PERSISTENCE)),
        (int(ends[0]) - STEP, int(ends[-1])),
        assumed_share,
        ASSUMED_WEIGHT + _periods(known.sum(axis=1, keepdims=True) > 0),
    )


def _periods(known: Mask) -> float:
    """Count the five-year periods that overlapping steps (step, area) cover, over all areas."""
    steps = known.sum(axis=0)
    return float(((steps + STEP - 1) / STEP)[steps > 0].sum())


def _smallness(sizes: Array | float) -> Array:
    return np.asarray(REFERENCE_SIZE / np.maximum(sizes, _SMALLEST_SIZE))


def _variances(squares: Array, smallness: Array) -> Array:
    """Fit the variance steady + chance x smallness by maximum likelihood, over a grid of chance / steady."""
    # Areas of much the same size cannot tell the two parts apart.
    if smallness.max() <= 2 * smallness.min() or not squares.any():
        return np.array([squares.mean(), 0])
    shapes = 1 + _CHANCE_OVER_STEADY[:, np.newaxis] * smallness
    steady = (squares / shapes).mean(axis=1)
    best = (np.log(steady) + np.log(shapes).mean(axis=1)).argmin()
    return np.asarray(steady[best] * np.array([1, _CHANCE_OVER_STEADY[best]]))


def _reach(standardised: Array, baseline: Baseline) -> float:
    """Return the distance whose correlations, less the country's mean, are nearest to the observed ones."""
    values = np.nan_to_num(standardised)
    pairs = ~np.eye(values.shape[1], dtype=bool)
    observed = _correlations(values.T @ values)[pairs]
    residents = people(baseline.population)
    centring = np.eye(len(residents)) - ratio(residents, residents.sum())

    def misfit(reach: float) -> float:
        expected = _correlations(centring @ correlation_at(baseline.kilometres, reach) @ centring.T)
        return float(((expected[pairs] - observed) ** 2).sum())

    return min(_REACHES_KM, key=misfit)


def _correlations(products: Array) -> Array:
    scale = np.sqrt(np.maximum(np.diag(products), 0))
    return ratio(products, np.outer(scale, scale))


def _correlation_between(surprises: Sequence[Surprises], spreads: Sequence[Spread], assumed: float) -> Array:
    """Return how several kinds of surprise go together in the same area and step."""
    scaled = (own.values / spread.deviation(own.sizes) for own, spread in zip(surprises, spreads, strict=True))
    values = np.stack(list(scaled), axis=-1)
    known = np.isfinite(values.sum(axis=-1))
    prior = np.where(np.eye(len(surprises)), 1.0, assumed)
    if _periods(known) < PERIODS_FOR_CORRELATION:
        return prior
    observed = _correlations(values[known].T @ values[known])
    return _correlations(np.average([prior, observed], axis=0, weights=[CORRELATION_WEIGHT, _periods(known)]))
