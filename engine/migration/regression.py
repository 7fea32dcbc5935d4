"""One regression of the net migration rate for each sex and age group from 15 up."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import ADULTS, AGES, ELDERLY, SEXES, Array, Mask, ratio

TERMS = ("constant", "primary_jobs", "other_jobs", "gdp", "potential")
JOB_TERMS = slice(1, 3)
# Half of what the regression leaves unexplained in a region is taken to last.
APPEAL_KEPT = 0.5
# With fewer regions, a term that differs mainly between regions would only name them.
REGIONS_FOR_CONTROLS = 8


@dataclass(frozen=True, eq=False)
class MigrationModel:
    """Net migrants in five years per person of the closed population, by age at the step's end.

    GDP per head and potential enter as their ratio to the country's, less one.
    """

    coefficients: Array  # (sex, age, term)
    standard_errors: Array  # (sex, age, term); NaN for a term that was not estimated
    adjusted_r2: Array  # (sex, age)
    appeal: Array  # (region, sex, age)

    def rates(self, regressors: Array) -> Array:
        """Return the regression's rates (..., region, sex, age) for (..., region, term), without appeal."""
        flat = regressors @ self.coefficients.reshape(-1, len(TERMS)).T
        return np.asarray(flat.reshape(*regressors.shape[:-1], *self.adjusted_r2.shape))


def regressors(gaps: Array, gdp: Array, potential: Array) -> Array:
    """Stack gaps (..., region, 2) and the two relative levels (..., region) in the order of TERMS."""
    columns = np.broadcast_arrays(1.0, gaps[..., 0], gaps[..., 1], gdp - 1, potential - 1)
    return np.stack(columns, axis=-1)


def fit_migration(rates: Array, terms: Array) -> MigrationModel:
    """Fit `rates` (window, region, sex, age) on `terms` (window, region, term), pooled.

    Least squares with both job coefficients from zero to one, and none from 65 up: jobs neither
    drive people away nor draw more workers than they employ. Windows overlap, so standard errors
    are clustered by region.
    """
    windows, regions = terms.shape[:2]
    coefficients = np.zeros((len(SEXES), len(AGES), len(TERMS)))
    errors = np.full_like(coefficients, np.nan)
    adjusted_r2 = np.full(coefficients.shape[:2], np.nan)
    appeal = np.zeros(rates.shape[1:])
    is_job = np.zeros(len(TERMS), bool)
    is_job[JOB_TERMS] = True
    usable = (np.ptp(terms, axis=(0, 1)) > 1e-12) & (is_job | (regions >= REGIONS_FOR_CONTROLS))
    usable &= windows * regions > usable.sum() + 2
    usable[0] = True
    for sex in range(len(SEXES)):
        for age in range(len(AGES))[ADULTS]:
            used = usable & ~is_job if age >= ELDERLY.start else usable
            observed = rates[..., sex, age]
            coefficients[sex, age, used] = _bounded_least_squares(terms[..., used], observed, is_job[used])
            residuals = observed - terms @ coefficients[sex, age]
            free = used & ~(is_job & np.isin(coefficients[sex, age], (0, 1)))
            errors[sex, age, free] = _clustered_errors(terms[..., free], residuals)
            unexplained = ratio(residuals.var(), observed.var(), np.nan)
            adjusted_r2[sex, age] = 1 - unexplained * ratio(observed.size - 1, observed.size - used.sum(), np.nan)
            appeal[:, sex, age] = APPEAL_KEPT * residuals.mean(axis=0)
    return MigrationModel(coefficients, errors, adjusted_r2, appeal)


def _bounded_least_squares(terms: Array, observed: Array, is_job: Mask) -> Array:
    from scipy.optimize import lsq_linear

    bounds = np.where(is_job, 0, -np.inf), np.where(is_job, 1, np.inf)
    design = terms.reshape(-1, terms.shape[-1])
    return np.asarray(np.clip(lsq_linear(design, observed.ravel(), bounds, method="bvls").x, *bounds))


def _clustered_errors(terms: Array, residuals: Array) -> Array:
    """The sandwich estimator, with each region as one cluster."""
    regions = terms.shape[1]
    bread = np.linalg.pinv(np.einsum("wri,wrj->ij", terms, terms))
    influence = np.einsum("wri,wr->ri", terms, residuals) @ bread
    return np.asarray(np.sqrt((influence**2).sum(axis=0) * ratio(regions, regions - 1, np.nan)))
