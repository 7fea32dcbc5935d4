"""Random futures. Each pair of draws has its own generator, so a draw does not depend on which others are made."""

from collections.abc import Collection, Sequence
from typing import Literal

import numpy as np

from engine.analysis.uncertainty.base_errors import YEARS_BETWEEN_CENSUSES
from engine.analysis.uncertainty.spreads import (
    ASSUMED_BAND_CORRELATION,
    MIGRANT_AGES,
    SOURCES,
    Source,
    SourceSpread,
    Spread,
    Spreads,
    correlation_at,
)
from engine.analysis.uncertainty.surprises import AGE_BANDS, in_bands
from engine.arrays import AGES, STEP, Array, people, per_cell, ratio, shares
from engine.baseline.baseline import Baseline
from engine.projection.shocks import Shocks

# However long surprises pile up, a level stays within this factor of the scenario's.
LEVEL_BOUNDS: dict[Source, float] = {"fertility": 2.0, "mortality": 2.0, "demand": 3.0}
MUNICIPAL_BOUND, BASE_BOUND = 5.0, 1.5
Base = Literal["base"]
# The base year is shown as published. Its error comes to light by degrees, up to the next census.
_STEPS_TO_A_CENSUS = YEARS_BETWEEN_CENSUSES // STEP
_STREAMS = 4
_REGIONAL_STREAM, _MUNICIPAL_STREAM, _BASE_STREAM, _MUNICIPAL_BASE_STREAM = range(_STREAMS)
BAND_OF_AGE = np.searchsorted([band.start for band in AGE_BANDS], np.arange(len(AGES)), side="right") - 1


class Futures:
    def __init__(self, baseline: Baseline, spreads: Spreads, steps: int, seed: int) -> None:
        self._baseline, self._spreads, self._steps, self._seed = baseline, spreads, steps, seed
        self._mixing = {source: _regional_mixing(baseline, own) for source, own in spreads.sources.items()}

    def shocks(self, draws: range, sources: Collection[Source | Base], strength: float = 1.0) -> Shocks:
        """Return the regions' shocks, with no surprise outside `sources`."""
        noise = self._noise(draws, _REGIONAL_STREAM, (len(SOURCES), 1 + len(self._baseline.regions)), self._steps)
        noise[..., :1] = _root(self._spreads.national_correlation) @ noise[..., :1]
        noise[..., 1:] = _root(self._spreads.regional_correlation) @ noise[..., 1:]
        paths: dict[Source, Array] = {}
        for index, source in enumerate(SOURCES):
            spread, own = self._spreads.sources[source], noise[:, :, index]
            national = _surprises(own[..., :1], [spread.national]) * np.sqrt(spread.national.steady)
            regional = _surprises(own[..., 1:], [spread.regional]) @ self._mixing[source].T
            paths[source] = (national + regional) * (strength if source in sources else 0.0)
        migration = np.zeros((*paths["demand"].shape, *self._baseline.population.shape[1:]))
        for source, ages in MIGRANT_AGES.items():
            migration[..., ages] = per_cell(paths[source])
        levels = {source: _level(paths[source], bound) for source, bound in LEVEL_BOUNDS.items()}
        base = self._base_factors(draws, strength * ("base" in sources)) ** (1 / _STEPS_TO_A_CENSUS)
        return Shocks(
            levels["fertility"], levels["mortality"], levels["demand"], migration, np.array([base] * _STEPS_TO_A_CENSUS)
        )

    def _base_factors(self, draws: range, strength: float) -> Array:
        """Return (draw, region, sex, age): the true base population over the published one."""
        errors = self._spreads.base
        noise = self._base_noise(draws, _BASE_STREAM, 1 + len(self._baseline.regions))
        regional = noise[:, 1:] * errors.regional
        regional -= (shares(in_bands(self._baseline.population), axis=0) * regional).sum(axis=1, keepdims=True)
        by_band = _level(strength * (noise[:, :1] * errors.national + regional)[np.newaxis], BASE_BOUND)[0]
        return np.asarray(by_band[:, :, np.newaxis, BAND_OF_AGE])

    def municipal_factors(self, draws: range, sizes: Array, moving: bool, within: int | None = None) -> Array:
        """Return (step, draw, part, band) for `sizes` (step, part): of the nest, or of parishes `within` a town.

        Where nobody moves, only the chance of births and deaths is left.
        """
        spreads = self._spreads.municipal
        streams = 0 if within is None else _STREAMS * (1 + within)
        noise = self._noise(draws, streams + _MUNICIPAL_STREAM, (sizes.shape[1], len(spreads)), self._steps)
        noise = noise @ _root(self._spreads.band_correlation).T
        deviations = np.stack([own.deviation(sizes) for own in spreads], axis=-1)
        if not moving:
            deviations = np.sqrt(np.maximum(deviations**2 - [own.steady for own in spreads], 0))
        surprises = _surprises(noise, spreads) * deviations[:, np.newaxis]
        base = self._base_noise(draws, streams + _MUNICIPAL_BASE_STREAM, sizes.shape[1]) * self._spreads.base.municipal
        surprises[:_STEPS_TO_A_CENSUS] += base / _STEPS_TO_A_CENSUS
        return _level(surprises, MUNICIPAL_BOUND)

    def _base_noise(self, draws: range, stream: int, areas: int) -> Array:
        """Return (draw, area, band)."""
        correlation = np.where(np.eye(len(AGE_BANDS)), 1.0, ASSUMED_BAND_CORRELATION)
        return np.asarray(self._noise(draws, stream, (areas, len(AGE_BANDS)), 0)[0] @ _root(correlation))

    def _noise(self, draws: range, stream: int, shape: tuple[int, ...], steps: int) -> Array:
        """Return (what lasts and then each step, draw, ...), in order, so a longer horizon keeps the earlier years."""
        pairs = {}
        for pair in {draw // 2 for draw in draws}:
            pairs[pair] = np.random.default_rng([self._seed, stream, pair]).standard_normal((1 + steps, *shape))
        # Each odd draw mirrors the one before, so that a band is lopsided only where the model makes it so.
        return np.stack([(-1) ** draw * pairs[draw // 2] for draw in draws], axis=1)


def _regional_mixing(baseline: Baseline, spread: SourceSpread) -> Array:
    """Return the matrix that turns independent noise into regions' own surprises, which cancel over the country."""
    residents = people(baseline.population)
    centring = np.eye(len(residents)) - ratio(residents, residents.sum())
    mixing = centring @ _root(correlation_at(baseline.kilometres, spread.reach_km))
    # Taking off the mean shrinks each region's spread, which was measured with the mean already off.
    mixing *= ratio(spread.regional.deviation(residents), np.linalg.norm(mixing, axis=1))[:, np.newaxis]
    return np.asarray(centring @ mixing)


def _root(correlation: Array) -> Array:
    """The symmetric square root: unlike eigenvectors, it is the same in every linear algebra library."""
    values, vectors = np.linalg.eigh(correlation)
    return np.asarray((vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T)


def _surprises(noise: Array, spreads: Sequence[Spread]) -> Array:
    """Return (step, ..., spread): a first-order autoregression of variance one, plus the coefficients' error."""
    persistence, periods = np.array([(spread.persistence, spread.periods) for spread in spreads]).T
    path = noise[1:].copy()
    for step in range(1, len(path)):
        path[step] = persistence * path[step - 1] + np.sqrt(1 - persistence**2) * path[step]
    return np.asarray(path + noise[0] / np.sqrt(periods))


def _level(surprises: Array, bound: float) -> Array:
    """Pile up changes in a logarithm into a factor that levels off at `bound` and its inverse."""
    limit = np.log(bound)
    return np.asarray(np.exp(limit * np.tanh(np.cumsum(surprises, axis=0) / limit)))
