"""Jobs and GDP, moved onto the project's regions through their municipalities."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Array, ratio
from engine.baseline.provenance import Note, span
from engine.calibration.geography import Geography
from engine.calibration.observed import Observed, Tidy
from engine.errors import InputError
from engine.language import phrase, tr
from engine.numbers import MILLION


def regional_jobs(
    observed: Observed,
    years: Sequence[int],
    groups: Sequence[str],
    workers: Array,
    geography: Geography,
    notes: list[Note],
) -> Array:
    """Return (year, region, group), sharing each published area by `workers` (year, municipality)."""
    table = observed.jobs.local
    if unknown := sorted(set(table.labels("industry")) - set(groups)):
        raise InputError(
            tr(
                "{file}: industry “{industry}” is not one of {groups}.",
                file=table.name,
                industry=unknown[0],
                groups=", ".join(groups),
            )
        )
    areas = table.labels("area")
    membership = geography.membership(table, areas)
    jobs = table.cube(year=years, area=areas, industry=groups)
    last = years.index(table.years[-1])
    totals = observed.job_totals.local
    if table.years[-1] in totals.years[:-1]:
        jobs[last:] = jobs[last] * _growth(totals, years[last:], membership, geography)[..., np.newaxis]
        text = phrase(
            "Employment by industry ends in {last}. It was rolled forward over {years} with the growth of total "
            "employment in wider regions, assuming the same mix of industries. The last years of those totals "
            "are their publisher's forecasts.",
            last=years[last],
            years=span(years[last] + 1, totals.years[-1]),
        )
        notes.append(Note("jobs", "jobs_rolled_forward", text))
    if geography.splits(membership):
        text = phrase(
            "Jobs and GDP are published for another NUTS version. They were shared among municipalities by "
            "employed residents, assuming one mix of industries in each published region, and added up again."
        )
        notes.append(Note("jobs", "reapportioned", text))
    return np.asarray(geography.apportioning(membership, workers) @ jobs)


def regional_gdp(table: Tidy, years: Sequence[int], workers: Array, geography: Geography) -> Array:
    """Return euros by (year, region)."""
    areas = table.local.labels("area")
    apportioning = geography.apportioning(geography.membership(table, areas), workers)
    return np.asarray(MILLION * (apportioning @ table.cube(year=years, area=areas)[..., np.newaxis])[..., 0])


def _growth(totals: Tidy, years: Sequence[int], membership: Array, geography: Geography) -> Array:
    """Return each area's index (year, area) since the first year, from the wider region that holds it."""
    wider = totals.labels("area")
    holder = (geography.membership(totals, wider) @ membership.T).argmax(axis=0)
    employed = totals.cube(year=years, area=wider)[:, holder]
    return ratio(employed, employed[0], 1.0)
