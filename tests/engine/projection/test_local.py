"""A municipality's own assumptions and events, on the whole country."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from engine.analysis.goals import Goal, seek_goal
from engine.analysis.yearly import yearly_ages, yearly_figures
from engine.arrays import people
from engine.errors import InputError, ModelError
from engine.measures.areas import find_area, parishes_in
from engine.measures.figures import projected_figures
from engine.measures.indicators import INDICATORS
from engine.projection.scenario import Event, Rule, Target
from tests.identities import assert_consistent

SINES, SANTIAGO, ODEMIRA, CORVO, LISBON, MAFRA = "1513", "1509", "0211", "4901", "1106", "1109"


@pytest.fixture(scope="module")
def usual(full_project):
    return run(full_project)


def run(project, scenario="reference", **changes):
    return project.run(project.scenario(scenario).model_copy(update=changes))


def plant(area, year=2028, amount=1500, **fields):
    return Event(kind="jobs", amount=amount, area=area, year=year, industry="D29", **fields)


def gain(result, usual):
    return people(result.municipal.population - usual.municipal.population)


def yearly(project, result, code):
    return yearly_ages(project, result, [find_area(project, code)])[:, 0]


def test_a_plant_draws_most_at_home_and_then_to_those_who_commute_to_it(full_project, usual):
    index = full_project.baseline.municipality_index
    gained = gain(run(full_project, events=(plant(SINES),)), usual)[3]
    assert gained[index[SINES]] > gained[index[SANTIAGO]] > 3 * gained[index[ODEMIRA]] > 0
    assert gained[index[CORVO]] == 0


def test_the_largest_gain_for_its_size_is_at_home_wherever_the_plant_is(full_project, usual):
    codes, sizes = usual.municipal.areas, people(usual.municipal.population[0])
    for home in np.random.default_rng(0).choice(len(codes), 12, replace=False):
        gained = gain(run(full_project, events=(plant(codes[home], amount=200),)), usual)
        assert (gained[2] / sizes).argmax() == home


def test_commuters_cross_regional_borders(full_project, usual):
    result = run(full_project, events=(plant(LISBON),))
    assert (people(result.population - usual.population)[2] > 10).sum() > 1


@pytest.mark.parametrize("year", [2028, 2030, 2033])
@pytest.mark.parametrize(
    ("field", "made"),
    [
        ("events", lambda year: plant(SINES, year)),
        ("events", lambda year: Event(kind="dwellings", amount=300, area=SINES, year=year)),
        ("rules", lambda year: Rule(lever="other_migration", value=0.01, first_year=year, area=SINES)),
        ("rules", lambda year: Rule(lever="other_migration", value=0.01, first_year=year)),
        ("targets", lambda year: Target(kind="net_migration", value=500, year=year, area=SINES)),
    ],
)
def test_nothing_acts_before_its_year(full_project, field, made, year):
    before, after = (
        yearly(full_project, run(full_project, "constant", **changes), SINES)
        for changes in ({}, {field: (made(year),)})
    )
    assert_allclose(after[: year - 2025], before[: year - 2025], atol=1e-6)
    assert after[year - 2025].sum() > before[year - 2025].sum() + 10


def test_a_plant_that_opens_sooner_has_drawn_more_people(full_project, usual):
    sooner, later = (gain(run(full_project, events=(plant(SINES, year),)), usual)[1].sum() for year in (2026, 2028))
    assert later == pytest.approx(sooner * 3 / 5)


def test_an_event_of_size_zero_changes_nothing(full_project, usual):
    result = run(full_project, events=(plant(SINES, amount=0),))
    assert np.array_equal(yearly(full_project, result, SINES), yearly(full_project, usual, SINES))
    assert np.array_equal(result.jobs, usual.jobs)


def test_a_plants_own_jobs_are_counted_where_it_is(full_project, usual):
    result, home = run(full_project, events=(plant(SINES),)), full_project.baseline.municipality_index[SINES]
    assert 1300 < (result.municipal.jobs - usual.municipal.jobs)[3, home] < 1900
    assert_allclose(result.municipal.jobs.sum(axis=1), result.jobs.sum(axis=(1, 2)))


def test_dwellings_take_their_people_from_the_catchment(full_project, usual):
    event = Event(kind="dwellings", amount=500, area=MAFRA, year=2027)
    gained, index = gain(run(full_project, events=(event,)), usual)[1], full_project.baseline.municipality_index
    assert gained[index[MAFRA]] == pytest.approx(1000)
    assert gained.sum() == pytest.approx(0, abs=1e-6)
    assert gained.argmin() == index[LISBON]


def test_a_parishs_dwellings_fill_that_parish(full_project, usual):
    parishes = parishes_in(full_project.baseline, find_area(full_project, MAFRA))
    result = run(full_project, events=(Event(kind="dwellings", amount=500, area=parishes[2].code, year=2027),))
    before, after = (people(yearly_ages(full_project, own, parishes)[5]) for own in (usual, result))
    assert_allclose(after - before, 1000 * (np.arange(len(parishes)) == 2), atol=1)


@pytest.mark.parametrize("scenario", ["reference", "constant", "recent-trend"])
@pytest.mark.parametrize(("code", "migrants"), [(ODEMIRA, 100), (LISBON, -3000), (CORVO, 5)])
def test_a_migration_target_is_met_and_the_neighbours_do_not_pay(full_project, scenario, code, migrants):
    before = run(full_project, scenario)
    after = run(full_project, scenario, targets=(Target(kind="net_migration", year=2026, value=migrants, area=code),))
    home, gained = full_project.baseline.municipality_index[code], gain(after, before)
    assert_allclose(people(after.municipal.net_migration[1:, home]), 5 * migrants)
    assert_allclose(np.delete(gained, home, axis=1), 0, atol=1e-6)
    assert_allclose((after.population - before.population).sum(axis=(1, 2, 3)), gained[:, home], atol=1e-5)


def test_a_share_of_the_recent_mean_halves_it(full_project):
    result = run(full_project, targets=(Target(kind="migration_share", year=2026, value=0.5, area=ODEMIRA),))
    home = full_project.baseline.municipality_index[ODEMIRA]
    assert_allclose(
        people(result.municipal.net_migration[1:, home]), 2.5 * full_project.baseline.recent.municipal[home]
    )


def test_a_target_that_starts_within_a_step_is_met_from_its_year(full_project):
    result = run(full_project, targets=(Target(kind="net_migration", year=2028, value=400, area=ODEMIRA),))
    figures = yearly_figures(full_project, result, [find_area(full_project, ODEMIRA)])
    assert_allclose(INDICATORS["net_migration"].measure(figures)[3:, 0], 400, rtol=1e-3)


def test_people_said_to_come_from_the_neighbours_do_not_add_to_the_country(full_project, usual):
    target = Target(kind="net_migration", year=2026, value=300, area=SINES, source="neighbours")
    gained = gain(run(full_project, targets=(target,)), usual)[1]
    assert gained.sum() == pytest.approx(0, abs=1e-6)
    assert gained.argmin() == full_project.baseline.municipality_index[SANTIAGO]


def test_a_national_total_still_holds_beside_a_municipal_target(full_project):
    national = Target(kind="national_net_migration", year=2026, value=20_000)
    result = run(full_project, targets=(national, Target(kind="net_migration", year=2026, value=9000, area=LISBON)))
    assert_allclose(result.net_migration[1:].sum(axis=(1, 2, 3)), 100_000)
    assert_allclose(
        people(result.municipal.net_migration[1:, full_project.baseline.municipality_index[LISBON]]), 45_000
    )


def test_fertility_and_population_targets_are_met(full_project, usual):
    targets = (
        Target(kind="fertility", year=2035, value=2.1, area=MAFRA),
        Target(kind="population_share", year=2040, value=1.1, area=SINES),
    )
    areas = [find_area(full_project, code) for code in (MAFRA, SINES, LISBON)]
    before, after = (
        projected_figures(full_project.baseline, own, areas) for own in (usual, run(full_project, targets=targets))
    )
    assert_allclose(INDICATORS["total_fertility"].measure(after)[2:, 0], 2.1)
    assert after.births[3, 0] > 1.2 * before.births[3, 0]
    assert_allclose(people(after.population[3:, 1]), 1.1 * after.base_population[1])
    assert_allclose(after.fertility_rates[:, 2], before.fertility_rates[:, 2])
    assert_allclose(
        np.diff(people(after.population), axis=0), (after.births - after.deaths + after.net_migration)[1:], atol=1e-6
    )


def test_goal_seeking_moves_the_municipality_alone(full_project, usual):
    answer = seek_goal(
        full_project, full_project.scenario("reference"), Goal(SINES, "population", 20_000, 2040, "migrants")
    )
    assert answer.met
    assert np.count_nonzero(np.abs(gain(full_project.run(answer.scenario), usual)[3]) > 1e-6) == 1


def test_every_level_adds_up_in_every_year_sex_and_age_and_nothing_is_negative(full_project):
    baseline = full_project.baseline
    targets = (Target(kind="net_migration", year=2027, value=-3, area=CORVO),)
    result = run(full_project, targets=targets, events=(plant("151301"), plant(ODEMIRA, 2029, -400, last_year=2037)))
    for code in (SINES, CORVO):
        region = baseline.regions[baseline.region_holding(code)].code
        towns = [find_area(full_project, own.code) for own in baseline.municipal.places if own.region == region]
        by_town = yearly_ages(full_project, result, towns)
        assert_allclose(by_town.sum(axis=1), yearly(full_project, result, region), atol=1e-6)
        for town, residents in zip(towns, by_town.swapaxes(0, 1), strict=True):
            by_parish = yearly_ages(full_project, result, parishes_in(baseline, town))
            assert_allclose(by_parish.sum(axis=1), residents, atol=1e-6)
            assert by_parish.min() >= 0
        steps = result.population[:, baseline.region_holding(code)]
        assert_allclose(people(by_town.sum(axis=1))[::5], people(steps))


@pytest.mark.parametrize(
    ("changes", "error", "words"),
    [
        ({"targets": (Target(kind="net_migration", year=2026, value=-500, area=CORVO),)}, ModelError, "Corvo in 2030"),
        ({"targets": (Target(kind="net_migration", year=2026, value=5),)}, InputError, "one region or municipality"),
        ({"rules": (Rule(lever="investment", value=0.01, area=SINES),)}, InputError, "not to a municipality"),
    ],
)
def test_what_cannot_be_is_refused_with_its_place_and_cause(full_project, changes, error, words):
    with pytest.raises(error, match=words):
        run(full_project, **changes)


@pytest.mark.parametrize(
    "changes", [{"mode": "economy_driven"}, {"beyond_limits": "migration"}, {"beyond_limits": "unfilled"}]
)
def test_events_follow_commuters_and_parishes_where_jobs_do_not_give_way(full_project, changes):
    index, usual = full_project.baseline.municipality_index, run(full_project, **changes)
    result = run(
        full_project, events=(plant(SINES), Event(kind="dwellings", amount=300, area="110906", year=2028)), **changes
    )
    gained = gain(result, usual)[1:]
    assert (gained[:, index[SINES]] > 2 * gained[:, index[SANTIAGO]]).all()
    assert (gained[:, index[SANTIAGO]] > 3 * gained[:, index[ODEMIRA]]).all()
    assert (yearly(full_project, result, "110906") - yearly(full_project, usual, "110906"))[5].sum() == pytest.approx(
        600, rel=0.02
    )
    assert_consistent(full_project, result)


def test_the_people_of_an_event_that_ends_leave_with_their_children(full_project, usual):
    event = Event(kind="dwellings", amount=300, area="110906", year=2028, last_year=2032)
    gained = people(
        yearly(full_project, run(full_project, events=(event,)), "110906") - yearly(full_project, usual, "110906")
    )
    assert gained[5] == pytest.approx(600)
    assert np.abs(gained[10:]).max() < 0.06 * 600


def test_a_parish_cannot_lose_more_people_than_it_has(full_project):
    with pytest.raises(InputError, match="Mosteiro cannot lose 100 dwellings"):
        run(full_project, events=(Event(kind="dwellings", amount=-100, area="480107", year=2028),))
