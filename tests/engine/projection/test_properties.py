"""The model's identities and its monotonicity, on the real baselines and on generated ones."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from engine import Rule, Scenario, Target
from engine.projection.scenario import LEVERS
from tests.generated import generated_project
from tests.identities import DEMAND, assert_consistent, assert_jobs_are_filled, total, with_growth

MODES = ("closed", "economy_driven", "demography_driven", "integrated", "recent_trend")


def scenario_in(mode, until=2055, **settings):
    targets = (Target(kind="population_share", year=2100, value=0.9),)
    return Scenario(id="s", name="s", until=until, mode=mode, targets=targets, **settings)


@pytest.fixture(params=["papers", "portugal"])
def sample(request):
    return request.getfixturevalue(request.param)


def test_every_sample_scenario_is_consistent(sample):
    for scenario in sample.scenarios:
        assert_consistent(sample, sample.run(scenario))


@pytest.mark.parametrize("public_demand", ["total", "per_resident", "per_user"])
@pytest.mark.parametrize("rate", [-0.02, 0, 0.005])
@pytest.mark.parametrize("mode", MODES)
def test_every_mode_is_consistent_to_2100(sample, mode, rate, public_demand):
    result = sample.run(with_growth(scenario_in(mode, 2100, public_demand=public_demand), rate))
    assert_consistent(sample, result)
    # Demand per resident that grows for ever can outgrow the residents, unless migrants fill every job.
    if mode not in ("closed", "recent_trend") and rate >= 0 and (mode == "economy_driven" or public_demand == "total"):
        assert_jobs_are_filled(result)


@pytest.mark.parametrize("levers", [DEMAND, *((lever,) for lever in DEMAND)])
@pytest.mark.parametrize("mode", MODES)
def test_more_demand_never_means_fewer_people(sample, mode, levers):
    people = [total(sample.run(with_growth(scenario_in(mode), r, levers)).population) for r in (-0.01, 0, 0.001, 0.02)]
    assert (np.diff(people, axis=0) >= -1e-9 * people[0]).all()
    if mode in ("integrated", "economy_driven"):
        assert (np.diff(people, axis=0)[:, 1:] > 0).all()


projects = st.builds(
    generated_project,
    seed=st.integers(0, 10_000),
    regions=st.sampled_from([1, 2, 5, 9]),
    industries=st.integers(1, 5),
    products=st.sampled_from([None, 7]),
    households=st.integers(1, 2),
    municipalities=st.sampled_from([0, 3]),
    tiny=st.booleans(),
    empty=st.booleans(),
)
scenarios = st.builds(
    scenario_in,
    st.sampled_from(["closed", "economy_driven", "integrated", "recent_trend"]),
    beyond_limits=st.sampled_from(["jobs", "migration", "unfilled"]),
    elderly_migration=st.sampled_from(["regression", "none"]),
    public_demand=st.sampled_from(["total", "per_resident", "per_user"]),
)
rules = st.builds(
    Rule,
    lever=st.sampled_from([lever for lever in LEVERS if lever != "employers_share"]),
    value=st.floats(-0.05, 0.01),
    first_year=st.none() | st.integers(2015, 2035),
    last_year=st.none() | st.integers(2035, 2060),
    area=st.sampled_from([None, "R0"]),
)


@settings(max_examples=80)
@given(projects, scenarios, st.lists(rules, max_size=4))
def test_generated_projections_are_consistent(project, scenario, rules):
    assert_consistent(project, project.run(scenario.model_copy(update={"rules": tuple(rules)})))


@settings(max_examples=30)
@given(projects)
def test_generated_regions_reach_their_targets(project):
    target = Target(kind="population_share", year=2060, value=1.1)
    result = project.run(scenario_in("demography_driven", 2060).model_copy(update={"targets": (target,)}))
    assert_consistent(project, result)
    assert_allclose(total(result.population[-1]), 1.1 * total(result.population[0]))


@settings(max_examples=60)
@given(projects, scenarios, st.floats(-0.02, 0.005), st.floats(0.001, 0.01))
def test_more_generated_demand_never_means_fewer_people(project, scenario, rate, more):
    fewer, greater = (total(project.run(with_growth(scenario, own)).population) for own in (rate, rate + more))
    assert (greater >= fewer * (1 - 1e-9)).all()
