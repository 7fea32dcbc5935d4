"""Fertility and mortality in each projected year, as the scenario wants them."""

import numpy as np

from engine.arrays import AGE, FEMALE, MOTHERS, Array, ratio, shares
from engine.baseline.baseline import Baseline
from engine.demography.fertility import fertility_rates, total_fertility
from engine.demography.life_table import life_expectancy
from engine.demography.mortality import death_rates, scale_for_life_expectancy
from engine.errors import ModelError
from engine.language import tr
from engine.projection.scenario import Scenario, TargetKind
from engine.projection.targets import Targets
from engine.projection.vocabulary import TARGET_TERMS

_LIFE_EXPECTANCY_BY_SEX: tuple[TargetKind, ...] = ("female_life_expectancy", "male_life_expectancy")


class VitalRates:
    """A national target scales every region alike, weighted by the people at the step's opening.

    A region with a target of its own then follows that instead.
    """

    def __init__(self, baseline: Baseline, scenario: Scenario, targets: Targets) -> None:
        elapsed = np.array(targets.years, float) - baseline.base_year
        self._targets = targets
        self._fertility = fertility_rates(baseline.fertility, elapsed * (scenario.fertility == "trend"))
        self._mortality = death_rates(baseline.mortality, elapsed * (scenario.mortality == "trend"))
        self._paths: dict[TargetKind, tuple[Array, Array]] = {}
        self._add_paths("fertility", self._fertility[0], baseline.population[:, FEMALE, MOTHERS])
        for sex, kind in enumerate(_LIFE_EXPECTANCY_BY_SEX):
            self._add_paths(kind, self._mortality[0, :, sex], baseline.population[:, sex])

    def fertility(self, step: int, opening: Array) -> Array:
        """Return (..., region, mother's age) in the year that ends a step."""
        return self._on_target("fertility", step, self._fertility[step], opening[..., FEMALE, MOTHERS])

    def mortality(self, step: int, opening: Array) -> Array:
        """Return (..., region, sex, age) in the year that ends a step."""
        by_sex = [
            self._on_target(kind, step, self._mortality[step, :, sex], opening[..., sex, :])
            for sex, kind in enumerate(_LIFE_EXPECTANCY_BY_SEX)
        ]
        return np.stack(np.broadcast_arrays(*by_sex), axis=-2)

    def _add_paths(self, kind: TargetKind, rates: Array, exposed: Array) -> None:
        if self._targets.has(kind):
            self._paths[kind] = (
                self._targets.national(kind, float(_measure(kind, _pooled(rates, exposed))[0])),
                self._targets.regional(kind, _measure(kind, rates)),
            )

    def _on_target(self, kind: TargetKind, step: int, rates: Array, exposed: Array) -> Array:
        if kind not in self._paths:
            return rates
        national, regional = (path[step] for path in self._paths[kind])
        if np.isfinite(national):
            rates = rates * self._factor(kind, step, _pooled(rates, exposed), national)
        if np.isfinite(regional).any():
            wanted = np.where(np.isfinite(regional), regional, _measure(kind, rates))
            rates = rates * self._factor(kind, step, rates, wanted)
        return rates

    def _factor(self, kind: TargetKind, step: int, rates: Array, wanted: Array) -> Array:
        if kind == "fertility":
            factor = ratio(wanted, total_fertility(rates))[..., np.newaxis]
        else:
            factor = scale_for_life_expectancy(rates, wanted)[..., np.newaxis]
        if not np.allclose(_measure(kind, rates * factor), wanted):
            raise ModelError(
                tr(
                    "{name}: the target cannot be reached in {year} by scaling the base year's rates. "
                    "Check that those rates are not zero.",
                    name=tr(TARGET_TERMS[kind].name),
                    year=self._targets.years[step],
                )
            )
        return factor


def _measure(kind: TargetKind, rates: Array) -> Array:
    return total_fertility(rates) if kind == "fertility" else life_expectancy(rates)


def _pooled(rates: Array, exposed: Array) -> Array:
    """Return the country's rates (..., 1, age) from the regions' (..., region, age)."""
    return np.asarray((rates * shares(exposed, axis=AGE - 1)).sum(axis=AGE - 1, keepdims=True))
