"""Steadier fertility rates for small regions, after Castro, Silva, Gomes and Borges (2013).

`births` and `women` are (year, region, mother's age), and so are the rates that come back.
`kilometres` is (region, region), with each region's distance to itself on the diagonal.
"""

import numpy as np

from engine.arrays import AGE, Array, ratio, shares
from engine.demography.trends import poisson_deviance

# Assumed, as the paper gives none: the weights of an age group and of those one and two away...
AGE_WEIGHTS = (1, 1 / 4, 1 / 16)
# ...and the power of distance by which another region's weight falls.
DISTANCE_DECAY = 3
# Another year's weight falls by this factor for each year away.
YEAR_DECAY = 0.7
# Keeps a ratio of very few births away from zero.
_PRIOR_BIRTHS = 2.0
_STRENGTHS = np.geomspace(1, 1e6, 25)
_REGION = -2


def smoothed_rates(births: Array, women: Array, kilometres: Array) -> Array:
    """Equations 1-4: F + Wr Wx (f - F), for regional rates f and national ones F."""
    national = _national_rates(births, women)
    difference = np.where(women > 0, ratio(births, women) - national, 0)
    ages = np.arange(births.shape[AGE])
    apart = np.abs(np.subtract.outer(ages, ages))
    over_ages = shares(np.select([apart == groups for groups in range(len(AGE_WEIGHTS))], AGE_WEIGHTS), axis=1)
    over_regions = shares(_nearness(kilometres), axis=1)
    return _with_national_births(np.maximum(national + over_regions @ difference @ over_ages.T, 0), births, women)


def shrunk_rates(years: Array, births: Array, women: Array, kilometres: Array) -> Array:
    """Equation 5: Poisson births, shrunk toward what nearby years, ages and regions predict.

    The prediction is the national rate times three ratios to it, each raised to a weight. A region's
    births in a year then correct it, at all ages together and at each age, as far as they are credible.
    """
    national = _national_rates(births, women)
    evidence = _evidence(years, births, national * women, kilometres)
    rates = national * np.exp(evidence @ cross_validated_weights(births, national * women, evidence))
    rates = rates * _credible_ratio(*(own.sum(axis=AGE, keepdims=True) for own in (births, rates * women)))
    return _with_national_births(rates * _credible_ratio(births, rates * women), births, women)


def cross_validated_weights(births: Array, expected: Array, evidence: Array) -> Array:
    """Return the weights, from zero to one, with the least Poisson deviance.

    No cell's `evidence` (..., source) holds its own region's births of that year, so this is
    cross-validation that leaves out one region and year at a time.
    """
    from scipy.optimize import minimize

    def deviance(weights: Array) -> tuple[float, Array]:
        predicted = expected * np.exp(evidence @ weights)
        gradient = 2 * np.tensordot(predicted - births * (expected > 0), evidence, axes=births.ndim)
        return float(poisson_deviance(births, predicted).sum()), gradient

    count = evidence.shape[-1]
    return np.asarray(minimize(deviance, np.zeros(count), jac=True, bounds=[(0, 1)] * count, method="L-BFGS-B").x)


def _evidence(years: Array, births: Array, expected: Array, kilometres: Array) -> Array:
    """Return log(births / expected) as (..., source): in other years, there at all ages, and next door.

    The last is the conditional autoregressive (CAR) term: the other regions, weighted by nearness.
    """
    other_years = YEAR_DECAY ** np.abs(np.subtract.outer(years, years)) - np.eye(len(years))
    other_regions = _nearness(kilometres) - np.eye(len(kilometres))

    def pooled(counts: Array) -> Array:
        same_age = np.tensordot(other_years, counts, axes=1)
        all_ages = np.broadcast_to(same_age.sum(axis=AGE, keepdims=True), counts.shape)
        return np.asarray(np.stack([same_age, all_ages, other_regions @ counts], axis=-1) + _PRIOR_BIRTHS)

    return np.asarray(np.log(pooled(births) / pooled(expected)))


def _credible_ratio(births: Array, predicted: Array) -> Array:
    """Return (births + k) / (predicted + k), with the k under which the births are most likely.

    That is the mean of a gamma-distributed ratio, given Poisson births; births are then negative binomial.
    """
    from scipy.special import gammaln

    def likelihood(k: float) -> float:
        return float((gammaln(births + k) - gammaln(k) + k * np.log(k) - (births + k) * np.log(predicted + k)).sum())

    strength = max(_STRENGTHS, key=likelihood)
    return np.asarray((births + strength) / (predicted + strength))


def _nearness(kilometres: Array) -> Array:
    return np.asarray((kilometres.diagonal()[:, np.newaxis] / kilometres) ** DISTANCE_DECAY)


def _national_rates(births: Array, women: Array) -> Array:
    return ratio(births.sum(axis=_REGION, keepdims=True), women.sum(axis=_REGION, keepdims=True))


def _with_national_births(rates: Array, births: Array, women: Array) -> Array:
    """Smoothing moves births between regions; the country keeps its own, in each year and age."""
    return rates * ratio(*(own.sum(axis=_REGION, keepdims=True) for own in (births, rates * women)))
