"""Cleans municipal deaths and births. Arrays are (year, municipality, ...), NaN in a year without data."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import FEMALE, MOTHERS, Array, people, ratio
from engine.baseline.provenance import Note, span
from engine.calibration import known_faults as known
from engine.calibration.geography import Geography
from engine.language import phrase
from engine.numbers import SHARE

_REFERENCE_YEARS = 3


def cleaned_deaths(
    years: Sequence[int],
    deaths: Array,
    national: Array,
    exposure: Array,
    geography: Geography,
    notes: list[Note],
) -> Array:
    """Return deaths that add up to the `national` row (year, sex, age) wherever there is one."""
    total = np.where(np.isnan(national), deaths.sum(axis=1), national)
    expected = exposure * ratio(total, exposure.sum(axis=1))[:, np.newaxis]
    shortfall = 1 - ratio(people(deaths).sum(axis=1), people(total), 1.0)
    deaths = _unpooled(years, deaths, expected, geography)
    if known.MISRECORDED_DEATHS_YEAR in years[_REFERENCE_YEARS:]:
        index = years.index(known.MISRECORDED_DEATHS_YEAR)
        # Parts that exceed their total show that the faulty figures are still there.
        if shortfall[index] < 0:
            deaths[index] = _without_misrecorded(deaths[: index + 1], exposure[: index + 1], geography, notes)
    if np.nanmax(shortfall) > 0:
        notes.append(
            Note(
                "deaths",
                "deaths_shortfall",
                phrase(
                    "Municipal deaths fall short of the national total, by up to {share} (in {year}), and "
                    "suppressed cells look like zeros. The missing deaths of each sex and age were put in the "
                    "zero cells, up to what national rates would give, and the rest shared in proportion.",
                    share=lambda: SHARE.text(float(np.nanmax(shortfall))),
                    year=years[int(np.nanargmax(shortfall))],
                ),
            )
        )
    room = expected * (deaths == 0)
    filled = np.clip(ratio(total - deaths.sum(axis=1), room.sum(axis=1)), 0, 1)
    deaths = deaths + room * filled[:, np.newaxis]
    return np.asarray(deaths * ratio(total, deaths.sum(axis=1))[:, np.newaxis])


def cleaned_births(
    years: Sequence[int], births: Array, exposure: Array, geography: Geography, notes: list[Note]
) -> Array:
    recovered = np.array(
        [any(year in known.BIRTHS_BY_SUBTRACTION.get(code, ()) for year in years) for code in geography.codes]
    )
    if recovered.any():
        text = phrase(
            "In the public copy of the series, some years' births of {areas} were recovered by subtraction "
            "from regional totals. They are used as they stand.",
            areas=geography.listed(recovered),
        )
        notes.append(Note("births", "births_by_subtraction", text))
    if pairs := _recorded_together(years, geography):
        text = phrase(
            "Until {year}, births and deaths of {new} were recorded in {old}. They were shared out by population.",
            year=known.LAST_YEAR_RECORDED_TOGETHER,
            new=", ".join(geography.names[new] for new, _ in pairs),
            old=", ".join(geography.names[old] for _, old in pairs),
        )
        notes.append(Note("births", "new_municipalities", text))
    return _unpooled(years, births, exposure[..., FEMALE, MOTHERS].sum(axis=-1), geography)


def _recorded_together(years: Sequence[int], geography: Geography) -> list[list[int]]:
    codes = geography.codes
    if years[0] > known.LAST_YEAR_RECORDED_TOGETHER:
        return []
    pairs = [pair for pair in known.SPLIT_FROM.items() if set(pair) <= set(codes)]
    return [[codes.index(code) for code in pair] for pair in pairs]


def _unpooled(years: Sequence[int], events: Array, weights: Array, geography: Geography) -> Array:
    events = np.array(events)
    early = slice(0, known.LAST_YEAR_RECORDED_TOGETHER - years[0] + 1)
    for pair in _recorded_together(years, geography):
        share = ratio(weights[early, pair], weights[early, pair].sum(axis=1, keepdims=True), 0.5)
        events[early, pair] = events[early, pair].sum(axis=1, keepdims=True) * share
    return events


def _without_misrecorded(deaths: Array, exposure: Array, geography: Geography, notes: list[Note]) -> Array:
    """Return the last year's deaths, with the district's at the rates of the years before."""
    before = slice(-1 - _REFERENCE_YEARS, -1)
    doubted = np.array([code.startswith(known.MISRECORDED_DEATHS_DISTRICT) for code in geography.codes])
    estimate = exposure[-1] * ratio(deaths[before].sum(axis=0), exposure[before].sum(axis=0))
    if not doubted.any() or np.isnan(estimate).any():
        return np.asarray(deaths[-1])
    year = known.MISRECORDED_DEATHS_YEAR
    text = phrase(
        "Deaths in {year} are wrong in five municipalities of Alto Alentejo. That year's deaths in the whole "
        "region were estimated from its death rates of {years}.",
        year=year,
        years=span(year - _REFERENCE_YEARS, year - 1),
    )
    notes.append(Note("deaths", "misrecorded_deaths", text))
    return np.asarray(np.where(doubted[:, np.newaxis, np.newaxis], estimate, deaths[-1]))
