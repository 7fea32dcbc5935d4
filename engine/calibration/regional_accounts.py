"""Jobs and GDP, moved onto the project's regions through their municipalities."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Array, complete_years, ratio, shares
from engine.baseline.provenance import Note, span
from engine.calibration.geography import Geography
from engine.calibration.known_faults import MOVED_IN_2024
from engine.calibration.observed import Observed, Tidy
from engine.errors import InputError
from engine.language import phrase, tr
from engine.numbers import GROWTH, MILLION


def regional_jobs(
    observed: Observed,
    years: Sequence[int],
    groups: Sequence[str],
    workers: Array,
    geography: Geography,
    notes: list[Note],
) -> Array:
    """Return (year, region, group), sharing each published area by `workers` (year, municipality)."""
    table, later = observed.jobs.local, observed.later_jobs.local
    membership, jobs = _published(table, years, groups, geography)
    if not later.years:
        jobs = _rolled_forward(jobs, observed.job_totals.local, years, membership, geography, notes)
    regional = geography.apportioning(membership, workers) @ jobs
    if later.years:
        regional = _spliced(regional, observed, years, groups, workers, geography, notes)
    if geography.splits(membership):
        text = phrase(
            "Jobs and GDP are published for another NUTS version. They were shared among municipalities by "
            "employed residents, assuming one mix of industries in each published region, and added up again."
        )
        notes.append(Note("jobs", "reapportioned", text))
    return np.asarray(regional)


def regional_gdp(table: Tidy, years: Sequence[int], workers: Array, geography: Geography) -> Array:
    """Return euros by (year, region)."""
    areas = table.local.labels("area")
    apportioning = geography.apportioning(geography.membership(table, areas), workers)
    return np.asarray(MILLION * (apportioning @ table.cube(year=years, area=areas)[..., np.newaxis])[..., 0])


def _published(table: Tidy, years: Sequence[int], groups: Sequence[str], geography: Geography) -> tuple[Array, Array]:
    """Return the (area, municipality) membership of a table's areas, and their jobs (year, area, group)."""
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
    return geography.membership(table, areas), table.cube(year=years, area=areas, industry=groups)


def _spliced(
    earlier: Array,
    observed: Observed,
    years: Sequence[int],
    groups: Sequence[str],
    workers: Array,
    geography: Geography,
    notes: list[Note],
) -> Array:
    """Return the later vintage, continued backward by the `earlier` one's changes in each region and group."""
    table = observed.later_jobs.local
    membership, jobs = _published(table, years, groups, geography)
    shared = np.flatnonzero(complete_years(earlier) & complete_years(jobs))
    if not len(shared):
        raise InputError(
            tr(
                "{later} has no year in common with {earlier}, so the two cannot be joined. Add one.",
                later=table.name,
                earlier=observed.jobs.name,
            )
        )
    joint = shared[0]
    earlier_membership, earlier_jobs = _published(observed.jobs.local, [years[joint]], groups, geography)
    by_municipality = earlier_jobs[0].sum(axis=-1) @ shares(earlier_membership * workers[joint], axis=1)
    membership = _with_moved_municipalities(membership, table, by_municipality, jobs[joint], geography, notes)
    jobs = _rolled_forward(jobs, observed.job_totals.local, years, membership, geography, notes)
    later = geography.apportioning(membership, workers) @ jobs
    text = phrase(
        "Employment from {year} on is of a later vintage, whose total for that year differs by {size}. Earlier "
        "years were scaled to it, in each region and group of industries.",
        year=years[joint],
        size=lambda: GROWTH.text(float(ratio(later[joint].sum(), earlier[joint].sum(), 1)) - 1),
    )
    notes.append(Note("jobs", "jobs_spliced", text))
    return np.where(np.isnan(later), earlier * ratio(later[joint], earlier[joint], 1.0), later)


def _with_moved_municipalities(
    membership: Array, table: Tidy, by_municipality: Array, jobs: Array, geography: Geography, notes: list[Note]
) -> Array:
    """Move the municipalities that changed region in 2024, if the table's `jobs` (area, group) then fit better."""
    areas, moved = table.labels("area"), membership.copy()
    for code, region in MOVED_IN_2024.items():
        if code in geography.codes and region in areas:
            moved[:, geography.codes.index(code)] = np.equal(areas, region)
    as_coded, as_moved = (np.abs(limits @ by_municipality - jobs.sum(axis=-1)).sum() for limits in (membership, moved))
    if as_coded <= as_moved:
        return membership
    text = phrase(
        "The later employment figures count {areas} in the region that they joined in 2024, though under the "
        "codes of 2013. They were read that way.",
        areas=geography.listed((moved != membership).any(axis=0)),
    )
    notes.append(Note("jobs", "moved_municipalities", text))
    return moved


def _rolled_forward(
    jobs: Array, totals: Tidy, years: Sequence[int], membership: Array, geography: Geography, notes: list[Note]
) -> Array:
    """Continue jobs (year, area, group) past their last year, with the growth of wider regions' `totals`."""
    last = int(np.flatnonzero(complete_years(jobs))[-1])
    if years[last] not in totals.years[:-1]:
        return jobs
    text = phrase(
        "Employment by industry ends in {last}. It was rolled forward over {years} with the growth of total "
        "employment in wider regions, assuming the same mix of industries. The last years of those totals "
        "are their publisher's forecasts.",
        last=years[last],
        years=span(years[last] + 1, totals.years[-1]),
    )
    notes.append(Note("jobs", "jobs_rolled_forward", text))
    growth = _growth(totals, years[last:], membership, geography)
    return np.concatenate([jobs[:last], jobs[last] * growth[..., np.newaxis]])


def _growth(totals: Tidy, years: Sequence[int], membership: Array, geography: Geography) -> Array:
    """Return each area's index (year, area) since the first year, from the wider region that holds it."""
    wider = totals.labels("area")
    holder = (geography.membership(totals, wider) @ membership.T).argmax(axis=0)
    employed = totals.cube(year=years, area=wider)[:, holder]
    return ratio(employed, employed[0], 1.0)
