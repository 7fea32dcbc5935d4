from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from engine.analysis.growth import ageing_ranking, areas_at_level, growth_between, jobs_and_migration
from engine.analysis.stationary import stationary_transitions
from engine.analysis.traits import measured_traits
from engine.analysis.typology import rotated_components, typology_of
from engine.arrays import people
from engine.baseline.tables import with_values
from engine.errors import InputError
from engine.measures.areas import find_area
from tests.generated import generated_project

PROJECT = generated_project(regions=6, municipalities=6)
REGIONS = areas_at_level(PROJECT, "region")


def test_growth_is_births_less_deaths_plus_migration_and_a_revision_is_apart():
    history, before = PROJECT.baseline.history, growth_between(PROJECT, REGIONS, 2010, 2020)
    assert_allclose(before.natural, history.births[-10:].sum(axis=(0, 2)) - people(history.deaths[-10:]).sum(axis=0))
    revision = np.zeros_like(history.revision)
    revision[-3:] = 10
    tables = {"history.revision": revision, "history.population": history.population + revision}
    after = growth_between(replace(PROJECT, baseline=with_values(PROJECT.baseline, tables)), REGIONS, 2010, 2020)
    assert_allclose(after.revision, 360)
    assert_allclose(after.migration, before.migration)


@pytest.mark.parametrize("years", [(2020, 2010), (1990, 2010), (2015, 2015)])
def test_years_outside_the_history_are_refused(years):
    with pytest.raises(InputError, match="from 2005 to 2020"):
        growth_between(PROJECT, REGIONS, *years)


def test_the_oldest_region_is_the_journal_s(papers):
    ageing = ageing_ranking(papers, areas_at_level(papers, "region"), 2010)
    assert ageing.areas[0].code == "PT166"
    assert ageing.elderly[0] == pytest.approx(0.337, abs=0.015)


def test_migration_goes_with_job_creation(papers):
    assert jobs_and_migration(papers, 2000, 2010).correlation > 0.2
    with pytest.raises(InputError, match="not all known"):
        jobs_and_migration(papers, 1991, 2000)


def test_rotation_recovers_three_hidden_factors():
    random = np.random.default_rng(1)
    values = random.normal(size=(400, 3)).repeat(2, axis=1) + 0.1 * random.normal(size=(400, 6))
    values = (values - values.mean(axis=0)) / values.std(axis=0)
    loadings, scores = rotated_components(values)
    assert (loadings.max(axis=1) > 0.98).all()
    assert_allclose(values.T @ scores / 400, loadings, atol=1e-9)
    assert_allclose(scores.T @ scores / 400, np.eye(3), atol=1e-9)


def test_clusters_are_repeatable_and_name_what_is_missing(full_project):
    regions, local = typology_of(full_project), typology_of(full_project, "municipality", 7)
    assert (regions.missing, local.missing) == (("innovation",), ("gdp", "innovation"))
    assert (len(regions.members), len(local.members), len(local.areas)) == (5, 7, 308)
    assert (typology_of(full_project).cluster == regions.cluster).all()


def test_surfaces_from_boundaries_add_up_to_the_country_s(full_project):
    residents, traits = measured_traits(full_project, areas_at_level(full_project, "municipality"))
    assert (residents / traits["density"]).sum() == pytest.approx(92_225, rel=0.02)


def test_too_few_areas_or_none():
    with pytest.raises(InputError, match="at least 4"):
        typology_of(generated_project(regions=2))
    with pytest.raises(InputError, match="no areas of that kind"):
        typology_of(generated_project(), "municipality")


def test_both_paths_end_at_the_target_and_more_births_need_fewer_migrants(papers):
    found = stationary_transitions(papers, find_area(papers, "PT166"))
    for own in (found.trend, found.replacement):
        assert people(own.path.population[-1]) == pytest.approx(0.8 * own.path.base_population)
        assert_allclose(own.closed.net_migration[1:], 0)
    assert found.replacement.path.net_migration[1:].sum() < found.trend.path.net_migration[1:].sum()
