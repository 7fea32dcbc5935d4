from dataclasses import replace

import numpy as np
import pytest

from engine import Event, Scenario
from engine.arrays import AGES
from engine.baseline.tables import with_values
from engine.calibration.cohort_ratios import cohort_ratios, periods_known
from tests.generated import generated_project
from tests.identities import assert_consistent, total


def extra_people(project, other, **settings):
    scenario = Scenario(id="s", name="s", until=2060)
    changed = other.run(scenario.model_copy(update=settings))
    assert_consistent(other, changed)
    return total(changed.municipal.population - project.run(scenario).municipal.population)[:, 0]


def test_a_municipality_s_lead_over_its_region_fades():
    project = generated_project(municipalities=8)
    ratios = project.baseline.municipal.cohort_ratios.copy()
    ratios[0, :, 1:] *= 1.1
    leading = replace(project, baseline=with_values(project.baseline, {"municipal.cohort_ratios": ratios}))
    gains = np.diff(extra_people(project, leading))
    assert gains[0] > gains[1] > gains[2] > 0
    assert gains[-1] < gains[0] / 10


def test_a_plant_s_migrants_arrive_over_two_steps_and_new_homes_fill_in_one(full_project):
    town = full_project.baseline.municipal.places[0].code
    plant = Event(kind="jobs", amount=1000, area=town, industry="D29", year=2026)
    gains = np.diff(extra_people(full_project, full_project, events=(plant,)))
    assert min(gains[:2]) > 3 * abs(gains[2])
    homes = Event(kind="dwellings", amount=100, area=town, year=2030)
    gains = np.diff(extra_people(full_project, full_project, events=(homes,)))
    assert gains[0] == pytest.approx(200, rel=0.02)
    assert abs(gains[1]) < 20


def test_with_no_trend_elderly_cohorts_keep_their_share_of_the_region():
    project = generated_project(municipalities=8)
    level = np.ones_like(project.baseline.municipal.cohort_ratios)
    no_trend = {"municipal.cohort_ratios": level, "municipal.lasting_ratios": level}
    project = replace(project, baseline=with_values(project.baseline, no_trend))
    result, nest = project.run(project.scenario("constant")), project.baseline.nest
    share = result.municipal.population / result.population[:, nest.region[: nest.count]]
    retiring, retired = AGES.index(60), AGES.index(80)
    assert share[1, ..., retiring + 1 : retired + 1] == pytest.approx(share[0, ..., retiring:retired])
    assert share[1, ..., retiring] != pytest.approx(share[0, ..., retiring - 1])


def test_a_quarter_of_a_long_lead_lasts_and_half_of_the_rest_comes_again():
    region = np.full((16, 2, len(AGES)), 1e9)
    region[..., -1] = 0
    area = region * 1e-3 * 1.1 ** (np.arange(16)[:, None, None] / 5)
    first, lasting = cohort_ratios(area, region, list(range(16)), np.ones(7))
    assert lasting[:, 1:-1] == pytest.approx(1.1**0.25, rel=1e-4)
    assert first[:, 1:-1] == pytest.approx(1.1 ** (0.25 + 0.75 / 2), rel=1e-4)


@pytest.mark.parametrize(
    ("years", "periods"),
    [(range(13), [(7, 12), (2, 7)]), ([0, 10, 20], [(10, 20), (0, 10)]), ([0, 10, 15], [(10, 15)]), ([3, 4], [])],
)
def test_periods_do_not_overlap(years, periods):
    assert periods_known(list(years)) == periods
