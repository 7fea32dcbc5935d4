from collections import Counter

import pytest

from engine import gazetteer
from engine.gazetteer import Level


@pytest.mark.parametrize(("version", "second", "third"), [(2002, 7, 30), (2013, 7, 25), (2024, 9, 26)])
def test_each_level_of_each_version_divides_the_308_municipalities(version, second, third):
    areas = gazetteer.areas(version).values()
    assert list(Counter(sorted(area.level for area in areas)).values()) == [1, 3, second, third, 308]
    for level in Level:
        covered = [code for area in areas if area.level == level for code in area.municipalities]
        assert len(covered) == len(set(covered)) == 308


@pytest.mark.parametrize(
    ("code", "official"),
    [("1A01106", "1106"), ("16J0903", "0903"), ("11e0401", "0401"), ("16D", "PT16D"), ("pt1a0", "PT1A0")],
)
def test_a_code_is_known_in_any_of_its_forms(code, official):
    assert {area.code for area in gazetteer.with_code(code)} == {official}


@pytest.mark.parametrize(
    ("name", "codes"),
    [
        ("AGUEDA", {"0101"}),
        ("Munícipio de Albergaria a Velha", {"0102"}),
        ("Lagoa", {"0806", "4201"}),
        ("Calheta [R.A.M.]", {"3101"}),
        ("Lisboa", {"1106", "PT17"}),
        ("Centro (PT)", {"PT16", "PT19"}),
        ("Centro (ES)", set()),
        ("Set\ufffdbal", {"1512"}),
    ],
)
def test_a_name_gives_every_area_it_may_mean(name, codes):
    assert {area.code for area in gazetteer.named(name)} == codes


def test_a_municipality_has_a_region_in_each_version():
    regions = [gazetteer.regions_of_municipalities(version)["0101"] for version in gazetteer.NUTS_VERSIONS]
    assert regions == ["PT161", "PT16D", "PT191"]
