from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from engine.economy.labour import rates_for, workers
from engine.economy.national import PRODUCT_TYPES
from engine.errors import ModelError
from tests.generated import generated_project


def test_local_shares_follow_the_product_type_unless_output_caps_them(papers):
    economy, regions = papers.baseline.economy, papers.baseline.economies
    national_share = regions.supply / regions.supply.sum(axis=0)
    exporting = regions.international + regions.interregional > 1
    by_type = {"A": np.ones_like(national_share), "B": national_share, "C": (1 + national_share) / 2}
    for name, expected in by_type.items():
        chosen = np.broadcast_to(economy.product_type == PRODUCT_TYPES.index(name), expected.shape)
        assert (chosen & exporting).any()
        assert_allclose(regions.local_share[chosen & exporting], expected[chosen & exporting])
        assert (regions.local_share[chosen] <= expected[chosen] + 1e-12).all()
    assert regions.interregional.min() >= 0


def test_money_is_scaled_to_gdp_in_euros(papers):
    economy = papers.baseline.economy
    # Value added is GDP less taxes on products, which were about an eighth of it.
    assert (economy.output @ economy.value_added).sum() / 179.4e9 == pytest.approx(0.875, abs=0.02)


def test_an_empty_industry_has_exactly_nothing():
    project = generated_project(empty=True)
    empty = project.baseline.economy.jobs == 0
    assert empty.any()
    assert not project.run(project.scenarios[0]).output[:, empty].any()


def test_an_economy_that_uses_more_than_it_makes_names_the_industry():
    baseline = generated_project().baseline
    inputs = baseline.economy.inputs.copy()
    inputs[2, 2] = 1.5
    with pytest.raises(ModelError, match=r"cannot be solved.*Industry 2"):
        _ = replace(baseline, economy=replace(baseline.economy, inputs=inputs)).economies


def test_an_economy_that_only_feeds_itself_names_the_region():
    baseline = generated_project(regions=1).baseline
    economy = baseline.economy
    circular = replace(economy, household_demand=10 * economy.household_demand, final_demand=0 * economy.final_demand)
    with pytest.raises(ModelError, match="economy of Region 0 cannot be solved"):
        _ = replace(baseline, economy=circular).economies


@given(st.floats(0.5, 1.5))
def test_employment_rates_slide_together_along_their_logistic_curves(change):
    baseline = generated_project().baseline
    population, employment = baseline.population, baseline.employment
    wanted = change * workers(population, employment.rates)
    rates = rates_for(wanted, population, employment)
    lowest, highest = (workers(population, limit) for limit in (employment.floor, employment.ceiling))
    assert_allclose(workers(population, rates), np.clip(wanted, lowest, highest))

    def logit(values, cells=np.s_[0, :, 3:7]):
        return np.log((values - employment.floor)[cells] / (employment.ceiling - values)[cells])

    if lowest[0] * 1.001 < wanted[0] < highest[0] / 1.001:
        assert np.ptp(logit(rates) - logit(employment.rates)) < 1e-6
