"""Each mode, lever, target and event does what it says."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from engine import Event, Rule, Scenario, Target
from engine.baseline.tables import with_values
from engine.errors import Cancelled, InputError, ModelError
from engine.measures.indicators import INDICATORS
from engine.presentation.outlook import Outlook
from engine.projection.levers import Levers
from engine.projection.scope import Scope
from tests.identities import DEMAND, assert_consistent, assert_jobs_are_filled, total

ALGARVE = "PT150"


def run(project, **settings):
    return project.run(Scenario(**{"id": "s", "name": "Trial", "until": 2055} | settings))


def indicator(project, name, area="PT", **settings):
    scenario = Scenario(**{"id": "s", "name": "Trial", "until": 2055} | settings)
    outlook = Outlook(project.with_scenario(scenario), {"s": project.run(scenario)}, area)
    return INDICATORS[name].measure(outlook.figures(scenario))[:, 0]


def test_closed_mode_has_no_migration(portugal):
    result = run(portugal, mode="closed")
    assert not result.net_migration[1:].any()
    assert_allclose(result.unfilled_jobs, result.jobs.sum(axis=-1) - result.demographic_employment, atol=1e-6)


def test_economy_driven_mode_keeps_employment_rates(portugal):
    result = run(portugal, mode="economy_driven", elderly_migration="none")
    assert (result.employment_rates == portugal.baseline.employment.rates).all()
    assert not result.net_migration[1:, ..., 13:].any()
    assert result.net_migration[1:, ..., :3].sum() > 0


def test_integrated_mode_shares_the_gap_between_rates_and_migration(portugal):
    integrated, driven = (
        run(portugal, mode=mode, elderly_migration="none") for mode in ("integrated", "economy_driven")
    )
    assert 0 < integrated.net_migration[1].sum() < 0.7 * driven.net_migration[1].sum()
    assert (integrated.employment_rates[1, :, :, 3:13] > integrated.employment_rates[0, :, :, 3:13]).mean() > 0.9


def test_without_job_gaps_migration_under_65_sums_to_zero(portugal):
    coefficients = portugal.baseline.migration.coefficients * [1, 0, 0, 1, 1]
    baseline = with_values(portugal.baseline, {"migration.coefficients": coefficients})
    project = replace(portugal, baseline=baseline)
    migrants = run(project, beyond_limits="unfilled").net_migration[1:, ..., 3:13]
    assert np.abs(migrants).sum() > 1e5
    assert_allclose(migrants.sum(axis=1), 0, atol=1e-6)


def test_jobs_beyond_the_limits_stay_unfilled_by_choice(portugal):
    boom = tuple(Rule(lever=lever, value=0.03) for lever in DEMAND)
    unfilled = run(portugal, rules=boom, beyond_limits="unfilled")
    assert_allclose(unfilled.employment_rates[-1], portugal.baseline.employment.ceiling)
    assert (unfilled.unfilled_jobs[-1] > 100).all()
    assert_jobs_are_filled(run(portugal, rules=boom))


def test_all_demand_growing_alike_scales_the_economy(portugal):
    flat, grown = (
        run(portugal, mode="closed", rules=tuple(Rule(lever=own, value=r) for own in DEMAND)) for r in (0, 0.01)
    )
    assert_allclose(grown.jobs[-1], flat.jobs[-1] * 1.01**30)


def test_productivity_lowers_jobs_and_gains_to_employers_lower_income(portugal):
    productivity = Rule(lever="productivity", value=0.02)
    flat = run(portugal, mode="closed")
    to_workers = run(portugal, mode="closed", rules=(productivity,))
    to_employers = run(portugal, mode="closed", rules=(productivity, Rule(lever="employers_share", value=1)))
    assert_allclose(to_workers.output, flat.output)
    assert_allclose(to_workers.jobs[-1], flat.jobs[-1] / 1.02**30)
    wages = portugal.baseline.economy.wages[:, 0]
    assert_allclose(to_employers.labour_income[-1], to_employers.output[-1] @ wages / 1.02**30)
    assert (to_employers.jobs[-1].sum(axis=-1) < to_workers.jobs[-1].sum(axis=-1)).all()


def test_the_narrower_rule_wins_and_the_wider_resumes_after_it(portugal):
    rules = (
        Rule(lever="investment", value=0.05, area=ALGARVE, first_year=2027, last_year=2028),
        Rule(lever="investment", value=0.03, area="coast", industry="secondary"),
        Rule(lever="investment", value=0.01),
    )
    index = Levers(rules, Scope(portugal.baseline, portugal.groups), (2025, 2030)).index("investment")[1]
    algarve, douro = (portugal.baseline.region_index[code] for code in (ALGARVE, "PT11D"))
    assert_allclose(index[algarve, [0, 5]], [1.05**2 * 1.01**3, 1.05**2 * 1.03**3])
    assert_allclose(index[douro], 1.01**5)


def test_public_demand_per_resident_follows_the_population(portugal):
    fixed, following = (run(portugal, public_demand=own) for own in ("total", "per_resident"))
    douro = portugal.baseline.region_index["PT11D"]
    assert following.population[1, douro].sum() < fixed.population[1, douro].sum() < fixed.population[0, douro].sum()
    assert 1 < max(following.iterations) < 20


def test_other_migration_adds_its_share_of_residents(portugal):
    rule = Rule(lever="other_migration", value=0.002, area=ALGARVE, last_year=2028)
    extra = total(run(portugal, rules=(rule,)).population[1] - run(portugal).population[1])
    algarve = portugal.baseline.region_index[ALGARVE]
    assert extra[algarve] == pytest.approx(3 * 0.002 * portugal.baseline.population[algarve].sum(), rel=1e-3)
    assert not np.delete(extra, algarve).any()


def test_rates_can_be_held(portugal):
    result = run(portugal, fertility="constant", mortality="constant")
    assert (result.fertility_rates == result.fertility_rates[0]).all()
    assert (result.death_rates == result.death_rates[0]).all()


@pytest.mark.parametrize("area", [None, ALGARVE])
@pytest.mark.parametrize(
    ("kind", "name", "value"),
    [
        ("fertility", "total_fertility", 2.1),
        ("female_life_expectancy", "female_life_expectancy", 93),
        ("male_life_expectancy", "male_life_expectancy", 78),
    ],
)
def test_rates_go_straight_to_their_target_and_stay(portugal, kind, name, value, area):
    path = indicator(portugal, name, area or "PT", targets=(Target(kind=kind, year=2045, value=value, area=area),))
    assert_allclose(path, np.interp(range(2025, 2056, 5), (2025, 2045), (path[0], value)))


def test_a_national_fertility_target_keeps_regional_and_age_differences(portugal):
    scale = run(portugal, targets=(Target(kind="fertility", year=2040, value=1.8),)).fertility_rates[-1]
    assert np.ptp(scale / run(portugal).fertility_rates[-1]) < 1e-12


@pytest.mark.parametrize("public_demand", ["total", "per_resident"])
@pytest.mark.parametrize("mode", ["integrated", "economy_driven"])
def test_national_totals_are_met(portugal, mode, public_demand):
    settings = {"mode": mode, "public_demand": public_demand}
    migration = run(portugal, targets=(Target(kind="national_net_migration", year=2030, value=-2e4),), **settings)
    assert_allclose(migration.net_migration[1:].sum(axis=(1, 2, 3)), -1e5)
    population = run(portugal, targets=(Target(kind="national_population", year=2045, value=12e6),), **settings)
    assert_allclose(population.population[4:].sum(axis=(1, 2, 3)), 12e6)
    assert_consistent(portugal, population)


def test_a_population_target_gives_the_migrants_jobs_and_demand_it_needs(papers):
    result = papers.run(papers.scenario("journal-a"))
    share = total(result.population) / total(result.population[0])
    assert_allclose(share[-1], 0.8)
    assert_allclose(share[9], 0.9)
    assert np.abs(np.diff(share, axis=0))[-1].max() < 0.002
    assert_jobs_are_filled(result)
    assert (result.extra_demand[-1] < 0).all()


def test_regions_without_a_target_stay_integrated(portugal):
    target = Target(kind="population_share", year=2055, value=1.2, area=ALGARVE)
    driven, integrated = run(portugal, mode="demography_driven", targets=(target,)), run(portugal)
    algarve = portugal.baseline.region_index[ALGARVE]
    assert driven.population[-1, algarve].sum() == pytest.approx(1.2 * driven.population[0, algarve].sum())
    assert_allclose(np.delete(driven.population[1], algarve, 0), np.delete(integrated.population[1], algarve, 0))


def test_an_event_adds_its_jobs_and_more_only_while_it_lasts(portugal):
    plant = Event(kind="jobs", amount=300, area=ALGARVE, industry="D29", year=2033, last_year=2044)
    extra = run(portugal, mode="closed", events=(plant,)).jobs - run(portugal, mode="closed").jobs
    algarve = portugal.baseline.region_index[ALGARVE]
    assert 300 <= extra[2, algarve, 17] < 301
    assert 330 < extra[2].sum() == pytest.approx(extra[3, algarve].sum())
    assert not extra[[0, 1, 4]].any()


def test_an_event_in_euros_equals_the_same_in_jobs(portugal):
    euros = 300 * portugal.baseline.economy.output_per_job[17]
    jobs, demand = (
        run(portugal, events=(Event(kind=kind, amount=amount, area=ALGARVE, industry="D29", year=2030),))
        for kind, amount in (("jobs", 300), ("demand", euros))
    )
    assert_allclose(jobs.population, demand.population)


def share(value):
    return Target(kind="population_share", year=2030, value=value, area=ALGARVE)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"mode": "demography_driven", "targets": (share(0.05),)}, "cannot be reached in Algarve in 2030"),
        ({"mode": "demography_driven", "targets": (share(50),)}, "cannot be reached in Algarve in 2030"),
        ({"targets": (Target(kind="national_population", year=2030, value=1e6),)}, "reached in the country in 2030"),
        ({"targets": (Target(kind="national_net_migration", year=2030, value=-1e7),)}, "reached in the country"),
        (
            {
                "beyond_limits": "migration",
                "public_demand": "per_resident",
                "rules": (Rule(lever="public_demand", value=0.3, area=ALGARVE),),
            },
            r"do not settle in Algarve in 20\d\d",
        ),
        (
            {"events": (Event(kind="jobs", amount=-1e5, area=ALGARVE, industry="D29", year=2035),)},
            "take away more than .* in Algarve in 2035",
        ),
        ({"until": 2300, "rules": (Rule(lever="investment", value=0.5),)}, "more jobs than can be counted"),
    ],
)
def test_what_has_no_solution_names_the_place_and_year(portugal, settings, message):
    with pytest.raises(ModelError, match=f"Scenario “Trial”: .*{message}"):
        run(portugal, **settings)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"until": 2027}, "choose a year from 2030"),
        ({"mode": "demography_driven"}, "needs a population target"),
        ({"rules": (Rule(lever="investment", value=2),)}, r"\+200.00% is outside the range"),
        ({"rules": (Rule(lever="investment", value=0, area="XX"),)}, "“XX” is none of these"),
        ({"rules": (Rule(lever="investment", value=0, industry="XX"),)}, "“XX” is not an industry"),
        ({"rules": (Rule(lever="investment", value=0, first_year=2040, last_year=2030),)}, "before it starts"),
        ({"targets": (Target(kind="fertility", year=2020, value=2),)}, "not after the base year"),
        ({"targets": (share(1), share(2))}, "two targets for 2030"),
        ({"events": (Event(kind="dwellings", amount=1, area=ALGARVE, year=2030),)}, "belong to a municipality"),
    ],
)
def test_a_scenario_that_does_not_fit_is_refused(portugal, settings, message):
    with pytest.raises(InputError, match=message):
        run(portugal, **settings)


def test_progress_is_reported_and_can_cancel(portugal):
    seen = []

    def watch(fraction):
        seen.append(fraction)
        if fraction >= 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        portugal.run(portugal.scenarios[0], watch)
    assert_allclose(seen, [1 / 6, 2 / 6, 3 / 6])


def test_nobody_over_85_arrives_from_nowhere(portugal):
    oldest = run(portugal).net_migration[1:, ..., -1]
    assert np.abs(oldest).sum() > 1000
    assert_allclose(oldest.sum(axis=1), 0, atol=1e-6)


def test_dwellings_bring_their_newcomers_from_other_municipalities(full_project):
    homes = Event(kind="dwellings", amount=500, area="1106", year=2028)
    plain, built = run(full_project), run(full_project, events=(homes,))
    lisboa = full_project.baseline.municipality_index["1106"]
    assert (built.municipal.population - plain.municipal.population)[1, lisboa].sum() == pytest.approx(1000, rel=0.03)
    assert_allclose(built.population[1].sum(axis=0), plain.population[1].sum(axis=0))


def test_the_far_future_stays_plausible(papers, portugal):
    for project in (papers, portugal):
        assert 90 < indicator(project, "female_life_expectancy", until=2100)[-1] < 96
    adults = run(portugal).population[..., 4:13].sum(axis=(1, 3))
    assert adults[-1, 1] / adults[-1, 0] < 1.1


def test_an_event_between_two_steps_is_not_silently_lost(portugal):
    brief = Event(kind="jobs", amount=5000, area=ALGARVE, industry="D29", year=2026, last_year=2029)
    with pytest.raises(InputError, match="no effect, as the next year projected is 2030"):
        run(portugal, events=(brief,))


def test_a_rule_that_ends_before_the_projection_is_refused(portugal):
    past = Scenario(id="s", name="s", until=2040, rules=(Rule(lever="investment", value=0.02, last_year=2020),))
    with pytest.raises(InputError, match="Investment: 2020 is not after the base year, 2025"):
        portugal.run(past)
