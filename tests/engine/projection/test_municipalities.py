from dataclasses import replace
from typing import get_args

import numpy as np
import pytest
from numpy.testing import assert_allclose

from engine import DemospinError, Event, Target, import_files
from engine.arrays import people
from engine.baseline.tables import with_values
from engine.measures.areas import find_area
from engine.projection.scenario import Mode
from tests.downloads import source, typed
from tests.generated import generated_project
from tests.identities import assert_consistent

AGUEDA, CORVO = "0101", "4901"
MODES = get_args(Mode)
PLANT = Event(kind="jobs", amount=300, area=AGUEDA, year=2028, industry="D29")
HOMES = Event(kind="dwellings", amount=500, area=AGUEDA, year=2028)


def run(project, mode="integrated", events=()):
    targets = (Target(kind="population_share", year=2045, value=0.95),) if mode == "demography_driven" else ()
    changes = {"mode": mode, "events": events, "targets": targets}
    return project.run(project.scenario("constant").model_copy(update=changes))


def summed(project, result):
    inside = np.equal.outer(result.areas, [place.region for place in project.baseline.municipal.places])
    return np.einsum("rm,ymsa->yrsa", inside, result.municipal.population)


def sample_with(portugal, data_folder, folder, query):
    return import_files(portugal, [typed(folder / "towns.csv", source(data_folder, "population", query))]).project


@pytest.fixture(scope="module")
def one_town(portugal, data_folder, tmp_path_factory):
    return sample_with(portugal, data_folder, tmp_path_factory.mktemp("town"), f"area == '{AGUEDA}' and year == 2025")


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("events", [(), (PLANT, HOMES)])
def test_all_municipalities_add_up_to_their_regions(full_project, mode, events):
    result = run(full_project, mode, events)
    assert_allclose(summed(full_project, result), result.population, rtol=1e-6)


@pytest.mark.parametrize("mode", MODES)
def test_one_municipality_and_the_rest_make_up_the_region(one_town, portugal, mode):
    result, nest = run(one_town, mode), one_town.baseline.nest
    assert_allclose(nest.totals(nest.base), result.population[0], rtol=1e-6)
    assert (summed(one_town, result) < result.population).all()
    assert_allclose(result.population, run(portugal, mode).population, rtol=1e-6)


def test_a_region_imported_from_mixed_years_still_adds_up(portugal, data_folder, tmp_path):
    madeira = "'3100' < area < '3300' and (year == 2025 and area < '3105' or year == 2018)"
    project = sample_with(portugal, data_folder, tmp_path, madeira)
    result, region = run(project), project.baseline.region_index["PT300"]
    assert_allclose(summed(project, result)[:, region], result.population[:, region], rtol=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_generated_municipalities_stay_within_their_regions(seed):
    project = generated_project(seed, municipalities=9, tiny=seed % 2)
    result = run(project)
    assert (summed(project, result) <= result.population * (1 + 1e-6)).all()
    assert_consistent(project, result)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("seed", range(2))
def test_generated_municipalities_that_fill_their_regions_add_up(seed, mode):
    project = generated_project(seed, municipalities=9, tiny=seed % 2)
    baseline, nest = project.baseline, project.baseline.nest
    filled = nest.base[: nest.count].copy()
    # The first municipalities are one of each region.
    filled[: len(baseline.regions)] += nest.base[nest.count :]
    project = replace(project, baseline=with_values(baseline, {"municipal.population": filled}))
    result = run(project, mode)
    assert_allclose(summed(project, result), result.population, rtol=1e-6, atol=1e-9)


@pytest.mark.parametrize("alone", [False, True])
def test_corvo_projects_sensibly(portugal, full_project, data_folder, tmp_path, alone):
    project = sample_with(portugal, data_folder, tmp_path, f"area == '{CORVO}'") if alone else full_project
    result = run(project)
    corvo = result.municipal.population[:, result.municipal.areas.index(CORVO)]
    assert (np.abs(np.diff(np.log(people(corvo)))) < 0.1).all()
    assert 250 < people(corvo)[-1] < 650
    assert (corvo[1:] > 0).all()
    assert (corvo.sum(axis=1).max(axis=1) < 0.15 * people(corvo)).all()
    assert (np.abs(corvo[:, 0].sum(axis=1) / people(corvo) - 0.5) < 0.1).all()


@pytest.mark.parametrize("project", ["full_project", "one_town"])
def test_local_events_move_their_municipality(request, project):
    project = request.getfixturevalue(project)
    town, region = project.baseline.municipality_index[AGUEDA], project.baseline.region_holding(AGUEDA)
    without, plant, homes = (run(project, events=events) for events in ((), (PLANT,), (HOMES,)))

    def gain(result, step):
        local = people(result.municipal.population - without.municipal.population)[step, town]
        return local, people(result.population - without.population)[step, region]

    local, regional = gain(plant, 2)
    assert 50 < local <= regional + 1e-6
    assert local > 0.4 * regional
    assert gain(homes, 1)[0] == pytest.approx(500 * HOMES.newcomers_each)
    assert homes.population[1].sum() == pytest.approx(without.population[1].sum())


def test_a_municipality_cannot_lose_more_jobs_than_it_has_people(full_project):
    with pytest.raises(DemospinError, match="Corvo cannot lose 2,000 jobs: it has 434 residents"):
        run(full_project, events=(Event(kind="jobs", amount=-2000, area=CORVO, year=2028, industry="D01T03"),))


def test_a_code_is_found_in_lower_case_or_without_its_zero(full_project):
    assert [find_area(full_project, code).name for code in ("101", "pt150")] == ["Águeda", "Algarve"]


def test_a_municipality_s_deaths_follow_its_own_record(full_project):
    baseline, result = full_project.baseline, run(full_project)
    level = replace(full_project, baseline=with_values(baseline, {"municipal.mortality_ratios": np.ones(308)}))
    observed = people(baseline.municipal.deaths[-4:-1]).mean(axis=0)
    own, regional = (np.abs(one.municipal.deaths[1] / 5 / observed - 1).mean() for one in (result, run(level)))
    assert own < 0.85 * regional
    assert_allclose(result.municipal.population, run(level).municipal.population)


@pytest.mark.parametrize("ratio", [0, 1.2, 1000])
@pytest.mark.parametrize("mode", ["integrated", "closed"])
def test_municipal_deaths_add_up_whatever_the_mortality(full_project, mode, ratio):
    ratios = np.where(np.arange(308) % 3, 1.0, ratio)
    project = replace(full_project, baseline=with_values(full_project.baseline, {"municipal.mortality_ratios": ratios}))
    result = run(project, mode)
    assert result.municipal.deaths[1:].min() >= 0
    assert_allclose(result.municipal.deaths[1:].sum(axis=1), result.deaths[1:].sum(axis=1))
    assert_consistent(project, result)
