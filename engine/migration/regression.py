"""The regressions that explain adults' net migration rates, by sex and age."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import ADULTS, AGES, ELDERLY, SEX, SEXES, Array, ratio
from engine.migration.lags import LAGS, STEPS_REMEMBERED

TERMS = ("constant", "primary_jobs", "other_jobs", "gdp", "potential")
JOB_TERMS = slice(1, 3)
# This much of what the regression leaves unexplained in a region is taken to last.
APPEAL_KEPT = 0.75
# With fewer regions, a term that differs mainly between regions would only name them.
REGIONS_FOR_CONTROLS = 8
# The fit is on the mean of two steps, so half of the answer to a gap is to the step before's.
DELAYED = 0.5
# Where regions are too few to tell, jobs follow this much of a difference in the workforce's growth.
ASSUMED_FOLLOWING = 0.25


@dataclass(frozen=True, eq=False)
class MigrationModel:
    """Net migrants in five years per person of the closed population, by age at the step's end.

    GDP per head and potential enter as their ratio to the country's, less one. The job gaps
    are the mean of the step's own and of what migration left open of the one before.
    """

    coefficients: Array  # (sex, age, term)
    standard_errors: Array  # (sex, age, term); NaN for a term that was not estimated
    adjusted_r2: Array  # (sex, age)
    appeal: Array  # (region, sex, age)
    lag_coefficients: Array  # (sex, age, lag), on the same cohort's earlier rate less the country's
    lag_errors: Array  # (sex, age, lag)
    recent_gaps: Array  # (region, primary and other), left open by the step that ends in the base year
    recent_rates: Array  # (step, region, sex, age), less the country's, the latest step first
    jobs_following: Array  # (region): how much of its closed workforce's growth, over the country's, jobs follow

    def rates(self, regressors: Array) -> Array:
        """Return the regression's rates (..., region, sex, age) for (..., region, term), without appeal."""
        flat = regressors @ self.coefficients.reshape(-1, len(TERMS)).T
        return np.asarray(flat.reshape(*regressors.shape[:-1], *self.adjusted_r2.shape))

    def rates_for_gaps(self, gaps: Array, lasting: bool) -> Array:
        """Return the rates (..., sex, age) that job gaps (..., primary and other) alone bring.

        Men answer a swing in jobs first, but a `lasting` gap brings their partners too: both get the mean.
        """
        rates = np.tensordot(gaps, self.coefficients[..., JOB_TERMS], axes=(-1, -1))
        return np.broadcast_to(rates.mean(axis=SEX, keepdims=True), rates.shape) if lasting else rates

    def returning(self, lagged: Array) -> Array:
        """Return the rates that cohorts' earlier migration (..., region, sex, age, lag) adds."""
        return np.asarray((lagged * self.lag_coefficients).sum(axis=-1))


def regressors(gaps: Array, gdp: Array, potential: Array) -> Array:
    """Stack gaps (..., region, 2) and the two relative levels (..., region) in the order of TERMS."""
    columns = np.broadcast_arrays(1.0, gaps[..., 0], gaps[..., 1], gdp - 1, potential - 1)
    return np.stack(columns, axis=-1)


def fit_migration(rates: Array, terms: Array, lagged: Array | None = None) -> MigrationModel:
    """Fit `rates` (window, region, sex, age) on `terms` (window, region, term), pooled.

    Least squares with both job coefficients from zero to one, and none from 65 up: jobs neither
    drive people away nor draw more workers than they employ. `lagged` (window, region, sex, age, lag)
    is zero where it is unknown or not wanted, and its coefficients lie from -1 to 1. Windows overlap,
    so standard errors are clustered by region. The model comes back with no recent gaps or rates,
    and with jobs following as assumed.
    """
    windows, regions = terms.shape[:2]
    lagged = np.zeros((*rates.shape, len(LAGS))) if lagged is None else lagged
    coefficients = np.zeros((len(SEXES), len(AGES), len(TERMS) + len(LAGS)))
    errors = np.full_like(coefficients, np.nan)
    adjusted_r2 = np.full(coefficients.shape[:2], np.nan)
    appeal = np.zeros(rates.shape[1:])
    is_job = np.zeros(coefficients.shape[-1], bool)
    is_job[JOB_TERMS] = True
    highest = np.where(is_job | (np.arange(len(is_job)) >= len(TERMS)), 1, np.inf)
    lowest = np.where(is_job, 0, -highest)
    for sex in range(len(SEXES)):
        for age in range(len(AGES))[ADULTS]:
            observed, design = rates[..., sex, age], np.concatenate([terms, lagged[..., sex, age, :]], axis=-1)
            used = np.ptp(design, axis=(0, 1)) > 1e-12
            used &= np.where(is_job, age < ELDERLY.start, regions >= REGIONS_FOR_CONTROLS)
            used &= windows * regions > used.sum() + 2
            used[0] = True
            fitted = coefficients[sex, age]
            fitted[used] = _bounded_least_squares(design[..., used], observed, lowest[used], highest[used])
            residuals = observed - design @ fitted
            free = used & (lowest < fitted) & (fitted < highest)
            errors[sex, age, free] = _clustered_errors(design[..., free], residuals)
            unexplained = ratio(residuals.var(), observed.var(), np.nan)
            adjusted_r2[sex, age] = 1 - unexplained * ratio(observed.size - 1, observed.size - used.sum(), np.nan)
            appeal[:, sex, age] = APPEAL_KEPT * residuals.mean(axis=0)
    return MigrationModel(
        coefficients=coefficients[..., : len(TERMS)].copy(),
        standard_errors=errors[..., : len(TERMS)].copy(),
        adjusted_r2=adjusted_r2,
        appeal=appeal,
        lag_coefficients=coefficients[..., len(TERMS) :].copy(),
        lag_errors=errors[..., len(TERMS) :].copy(),
        recent_gaps=np.zeros((regions, 2)),
        recent_rates=np.zeros((STEPS_REMEMBERED, *appeal.shape)),
        jobs_following=np.full(regions, ASSUMED_FOLLOWING),
    )


def _bounded_least_squares(terms: Array, observed: Array, lowest: Array, highest: Array) -> Array:
    from scipy.optimize import lsq_linear

    design = terms.reshape(-1, terms.shape[-1])
    fitted = lsq_linear(design, observed.ravel(), (lowest, highest), method="bvls").x
    return np.asarray(np.clip(fitted, lowest, highest))


def _clustered_errors(terms: Array, residuals: Array) -> Array:
    """The sandwich estimator, with each region as one cluster."""
    regions = terms.shape[1]
    bread = np.linalg.pinv(np.einsum("wri,wrj->ij", terms, terms))
    influence = np.einsum("wri,wr->ri", terms, residuals) @ bread
    return np.asarray(np.sqrt((influence**2).sum(axis=0) * ratio(regions, regions - 1, np.nan)))
