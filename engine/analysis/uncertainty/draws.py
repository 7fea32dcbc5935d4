"""Random futures. Each pair of draws has its own generator, so a draw does not depend on which others are made."""

from collections.abc import Collection

import numpy as np

from engine.analysis.uncertainty.spreads import MIGRANT_AGES, SOURCES, Source, SourceSpread, Spreads, correlation_at
from engine.arrays import Array, people, per_cell, ratio
from engine.baseline.baseline import Baseline
from engine.projection.shocks import Shocks

# However long surprises pile up, a level stays within this factor of the scenario's.
LEVEL_BOUNDS: dict[Source, float] = {"fertility": 2.0, "mortality": 2.0, "demand": 3.0}
MUNICIPAL_BOUND = 5.0
# Most futures are calmer than a normal law would make them, and a few much wilder, as past migration was.
DEGREES_OF_FREEDOM = 5
_REGIONAL_STREAM, _MUNICIPAL_STREAM = range(2)


class Futures:
    def __init__(self, baseline: Baseline, spreads: Spreads, steps: int, seed: int) -> None:
        self._baseline, self._spreads, self._steps, self._seed = baseline, spreads, steps, seed
        self._mixing = {source: _regional_mixing(baseline, own) for source, own in spreads.sources.items()}

    def shocks(self, draws: range, sources: Collection[Source] = SOURCES, strength: float = 1.0) -> Shocks:
        """Return the regions' shocks, with no surprise outside `sources`."""
        noise = self._noise(draws, _REGIONAL_STREAM, (len(SOURCES), 1 + len(self._baseline.regions)))
        noise[..., :1] = _root(self._spreads.national_correlation) @ noise[..., :1]
        noise[..., 1:] = _root(self._spreads.regional_correlation) @ noise[..., 1:]
        paths: dict[Source, Array] = {}
        for index, source in enumerate(SOURCES):
            spread, own = self._spreads.sources[source], noise[:, :, index]
            national = _persistent(own[..., :1], spread.national.persistence) * np.sqrt(spread.national.steady)
            regional = _persistent(own[..., 1:], spread.regional.persistence) @ self._mixing[source].T
            paths[source] = (national + regional) * (strength if source in sources else 0.0)
        migration = np.zeros((*paths["demand"].shape, *self._baseline.population.shape[1:]))
        for source, ages in MIGRANT_AGES.items():
            migration[..., ages] = per_cell(paths[source])
        levels = {source: _level(paths[source], bound) for source, bound in LEVEL_BOUNDS.items()}
        return Shocks(levels["fertility"], levels["mortality"], levels["demand"], migration)

    def municipal_factors(self, draws: range, sizes: Array, moving: bool) -> Array:
        """Return (step, draw, part, band), for parts whose `sizes` are (step, part).

        Where nobody moves, only the chance of births and deaths is left.
        """
        spreads = self._spreads.municipal
        noise = self._noise(draws, _MUNICIPAL_STREAM, (sizes.shape[1], len(spreads)))
        noise = noise @ _root(self._spreads.band_correlation).T
        deviations = np.stack([own.deviation(sizes) for own in spreads], axis=-1)
        if not moving:
            deviations = np.sqrt(np.maximum(deviations**2 - [own.steady for own in spreads], 0))
        surprises = _persistent(noise, np.array([own.persistence for own in spreads])) * deviations[:, np.newaxis]
        return _level(surprises, MUNICIPAL_BOUND)

    def _noise(self, draws: range, stream: int, shape: tuple[int, ...]) -> Array:
        """Return (step, draw, ...). Steps are drawn in order, so a longer horizon keeps the earlier years."""
        pairs = {}
        for pair in {draw // 2 for draw in draws}:
            generator = np.random.default_rng([self._seed, stream, pair])
            pairs[pair] = _turbulence(generator) * generator.standard_normal((self._steps, *shape))
        # Each odd draw mirrors the one before, so that a band is lopsided only where the model makes it so.
        return np.stack([(-1) ** draw * pairs[draw // 2] for draw in draws], axis=1)


def _turbulence(generator: np.random.Generator) -> float:
    """Return the factor that turns a draw's normal noise into Student's t of the same variance."""
    return float(np.sqrt((DEGREES_OF_FREEDOM - 2) / generator.chisquare(DEGREES_OF_FREEDOM)))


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


def _persistent(noise: Array, persistence: Array | float) -> Array:
    """Return a first-order autoregression of variance one along the first axis."""
    path = noise.copy()
    for step in range(1, len(path)):
        path[step] = persistence * path[step - 1] + np.sqrt(1 - persistence**2) * noise[step]
    return path


def _level(surprises: Array, bound: float) -> Array:
    """Pile up changes in a logarithm into a factor that levels off at `bound` and its inverse."""
    limit = np.log(bound)
    return np.asarray(np.exp(limit * np.tanh(np.cumsum(surprises, axis=0) / limit)))
