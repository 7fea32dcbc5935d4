"""The official list of areas: Portugal's municipalities and their NUTS, as published by INE."""

import csv
import re
from dataclasses import dataclass
from enum import IntEnum
from functools import cache

import resources
from engine.language import unaccented

NUTS_VERSIONS = (2002, 2013, 2024)
COUNTRY = "PT"
LOST_LETTER = "\N{REPLACEMENT CHARACTER}"


class Level(IntEnum):
    COUNTRY = 0
    NUTS1 = 1
    NUTS2 = 2
    NUTS3 = 3
    MUNICIPALITY = 4


@dataclass(frozen=True)
class Area:
    """An area in one version of the NUTS. `municipalities` are the codes of those that it covers."""

    code: str
    name: str
    level: Level
    version: int
    municipalities: frozenset[str]


@cache
def areas(version: int) -> dict[str, Area]:
    """Return every area of a NUTS version by its code: `PT`, `PT1`, `PT11`, `PT111`, `0101`..."""
    lines = (resources.FOLDER / "areas.csv").read_text(encoding="utf-8").splitlines()
    rows = list(csv.DictReader(line for line in lines if not line.startswith("#")))
    column = str(version)
    region_of = {row["code"]: row[column] for row in rows if row["name"]}
    found = {}
    for row in rows:
        code = row["code"]
        if row["name"]:
            found[code] = Area(code, row["name"], Level.MUNICIPALITY, version, frozenset({code}))
        elif row[column]:
            covered = frozenset(part for part, region in region_of.items() if region.startswith(code))
            found[code] = Area(code, row[column], Level(len(code) - len(COUNTRY)), version, covered)
    return found


@cache
def regions_of_municipalities(version: int) -> dict[str, str]:
    """Return the NUTS III code of each municipality."""
    regions = (area for area in areas(version).values() if area.level == Level.NUTS3)
    return dict(sorted((part, region.code) for region in regions for part in region.municipalities))


@cache
def municipality_names() -> dict[str, str]:
    return {code: area.name for code, area in areas(NUTS_VERSIONS[-1]).items() if area.level == Level.MUNICIPALITY}


def version_of(regions: str) -> int | None:
    """Return the NUTS version of a project's regions, such as `nuts3_2024`."""
    return next((version for version in NUTS_VERSIONS if regions == f"nuts3_{version}"), None)


def count_of_municipalities(regions: str, code: str) -> int | None:
    """Return how many municipalities one of a project's regions has, if it is an official one."""
    area = areas(version).get(code) if (version := version_of(regions)) else None
    return len(area.municipalities) if area else None


def with_code(code: str) -> list[Area]:
    """Return the area that a code names, once for each version that has it.

    Takes Eurostat's codes (`PT16D`), INE's (`16D`), and a municipality's with or without its
    NUTS III in front (`16D0101`, `0101`).
    """
    code = code.strip().upper()
    if re.fullmatch(r"(PT)?[123][0-9A-J]{2}\d{4}|PT\d{4}", code):
        code = code[-4:]
    elif len(code) < 4 and code and not code.startswith(COUNTRY):
        code = COUNTRY + code
    return [areas(version)[code] for version in NUTS_VERSIONS if code in areas(version)]


def named(name: str) -> list[Area]:
    """Return every area that a name may mean, in every version, ignoring case and accents."""
    key = _name_key(name)
    if LOST_LETTER in key and len(key) > 2 * key.count(LOST_LETTER):
        spelling = re.compile(key.replace(LOST_LETTER, "."))
        return [area for known, found in _names().items() if spelling.fullmatch(known) for area in found]
    return _names().get(key) or _names().get(_name_key(_abbreviated(name)), [])


# Other spellings in use by INE, PORDATA and Eurostat, by the official name.
_ALSO_CALLED = {
    "Portugal": ("País", "Total do país"),
    "Continente": ("Continent", "Mainland", "Portugal Continental", "Mainland Portugal"),
    "Norte": ("Região Norte",),
    "Centro": ("Região Centro",),
    "Região Autónoma dos Açores": ("Açores", "Azores", "R. A. Açores", "Autonomous Region of the Azores"),
    "Região Autónoma da Madeira": ("Madeira", "R. A. Madeira", "Autonomous Region of Madeira"),
    "Área Metropolitana de Lisboa": ("A. M. Lisboa", "AML", "Lisbon Metropolitan Area"),
    "Área Metropolitana do Porto": ("A. M. Porto", "AMP", "Porto Metropolitan Area"),
    "Lisboa": ("Lisbon",),
    "Lagoa": ("Lagoa (Algarve)", "Lagoa (Faro)"),
    "Lagoa (R.A.A.)": ("Lagoa", "Lagoa (Açores)", "Lagoa (São Miguel)"),
    "Calheta (R.A.A.)": ("Calheta", "Calheta (Açores)", "Calheta (São Jorge)"),
    "Calheta (R.A.M.)": ("Calheta", "Calheta (Madeira)"),
    "Vila da Praia da Vitória": ("Praia da Vitória",),
}


@cache
def _names() -> dict[str, list[Area]]:
    index: dict[str, list[Area]] = {}
    for version in NUTS_VERSIONS:
        for area in areas(version).values():
            spellings = (area.name, _abbreviated(area.name), *_ALSO_CALLED.get(area.name, ()))
            for key in set(map(_name_key, spellings)):
                index.setdefault(key, []).append(area)
    return index


def _abbreviated(name: str) -> str:
    """Return a name with only the initial of the words that people shorten: `V. N. de Gaia`, `Sta. Cruz`."""
    return re.sub(r"\b(vila|nova|sao|sant[oa]|st[oa]?)\b", lambda word: word[0][0], unaccented(name))


def _name_key(name: str) -> str:
    """Return a name without what varies between writers: punctuation, `de`, `(PT)`, a footnote mark."""
    text = re.sub(r"\((pt|nuts[^)]{0,12}|\d{1,2}|[a-z])\)", " ", unaccented(name))
    text = re.sub(r"^\s*(municipio|concelho|municipality) (d[aeo]s?|of) ", "", text)
    return re.sub(rf"\b(d[aeo]s?|of|the)\b|[^a-z0-9{LOST_LETTER}]", "", text)
