"""A working copy of a project's past, wide enough for every year and municipality that files may bring."""

from dataclasses import fields, replace

import numpy as np

from engine import gazetteer
from engine.arrays import Array, Mask
from engine.baseline.areas import Municipality
from engine.baseline.baseline import Baseline
from engine.baseline.history import History
from engine.baseline.municipal import Municipal
from engine.baseline.provenance import listed, spans
from engine.errors import InputError
from engine.language import tr

_LOCAL_SERIES = ("past_population", "revision", "deaths", "births")


class Ledger:
    """The arrays of `regional` and `local` are changed in place. `base_year` moves with the population."""

    def __init__(self, baseline: Baseline, first_year: int, last_year: int) -> None:
        self.baseline, self.base_year = baseline, baseline.base_year
        self.first_year = baseline.history_years[0]
        self.years = np.arange(min(first_year, self.first_year), max(last_year, self.base_year) + 1)
        self.places = _all_places(baseline)
        self.region_of = np.array([baseline.region_index[place.region] for place in self.places], int)
        self.members = [
            frozenset(place.code for place in self.places if place.region == region.code) for region in baseline.regions
        ]
        self.regional = History(*(self._wide(getattr(baseline.history, own.name)) for own in fields(History)))
        position = {place.code: index for index, place in enumerate(self.places)}
        known = [position[place.code] for place in baseline.municipal.places]
        series = {}
        for name in _LOCAL_SERIES:
            own = self._wide(getattr(baseline.municipal, name))
            series[name] = np.full((len(own), len(self.places), *own.shape[2:]), np.nan)
            series[name][:, known] = own
        self.local = replace(baseline.municipal, places=self.places, **series)

    def at(self, year: int) -> int:
        return year - int(self.years[0])

    @property
    def kept(self) -> slice:
        """The years that the project will hold."""
        return slice(self.at(self.first_year), self.at(self.base_year) + 1)

    @property
    def is_kept(self) -> Mask:
        return (self.years >= self.first_year) & (self.years <= self.base_year)

    @property
    def peopled(self) -> Mask:
        """The municipalities that the project will hold: those with a population."""
        return np.asarray(complete(self.local.past_population[self.kept]).any(axis=0))

    def by_region(self, local: Array) -> Array:
        """Sum (year, municipality, ...) to regions. A sum with a missing part is missing."""
        sums = [
            local[:, self.region_of == index].sum(axis=1) if members else np.full_like(local[:, 0], np.nan)
            for index, members in enumerate(self.members)
        ]
        return np.stack(sums, axis=1)

    def in_regions(self, chosen: Mask) -> Mask:
        """Turn (year, municipality) into (year, region): whether any of a region's is chosen."""
        return self.by_region(chosen.astype(float)) > 0

    def describe(self, chosen: Mask, regions: bool = False) -> dict[str, str]:
        """Return the `areas` and the `years` that a mask (year, area) picks, for a message."""
        areas = self.baseline.regions if regions else self.places
        return {
            "areas": listed(areas[int(index)].name for index in np.flatnonzero(chosen.any(axis=0))),
            "years": spans(self.years[chosen.any(axis=1)].tolist()),
        }

    def history(self) -> History:
        return History(*(getattr(self.regional, own.name)[self.kept].copy() for own in fields(History)))

    def municipal(self) -> Municipal:
        peopled = self.peopled
        if not peopled.any():
            return Municipal.none(self.base_year - self.first_year + 1)
        places = tuple(place for place, kept in zip(self.places, peopled, strict=True) if kept)
        series = {name: getattr(self.local, name)[self.kept][:, peopled] for name in _LOCAL_SERIES}
        return replace(self.local, places=places, **series)

    def _wide(self, past: Array) -> Array:
        wide = np.full((len(self.years), *past.shape[1:]), np.nan)
        wide[self.kept] = past
        return wide


def complete(values: Array) -> Mask:
    """Return (year, area): where (year, area, ...) lacks no figure."""
    return np.asarray(np.isfinite(values).all(axis=tuple(range(2, values.ndim))))


def has_figures(values: Array) -> Mask:
    return np.asarray(np.isfinite(values).any(axis=tuple(range(2, values.ndim))))


def totals(values: Array) -> Array:
    return np.asarray(values.sum(axis=tuple(range(2, values.ndim))))


def differs(new: Array, old: Array) -> Mask:
    """Return (year, area): where `new` has a figure that `old` has not."""
    changed = np.isfinite(new) & ~np.isclose(new, old, rtol=1e-11, atol=1e-9)
    return np.asarray(changed.any(axis=tuple(range(2, new.ndim))))


def nearest(values: Array) -> Array:
    """Give each area of (year, area, ...) its nearest complete year in every year, if it has one."""
    steps = np.arange(len(values))
    distance = np.abs(np.subtract.outer(steps, steps))[..., np.newaxis] + len(values) * ~complete(values)
    return np.asarray(values[distance.argmin(axis=1), np.arange(values.shape[1])])


def _all_places(baseline: Baseline) -> tuple[Municipality, ...]:
    version = gazetteer.version_of(baseline.nuts_version)
    places = {
        code: Municipality(code, gazetteer.municipality_names()[code], region)
        for code, region in (gazetteer.regions_of_municipalities(version).items() if version else ())
        if region in baseline.region_index
    }
    places |= {place.code: place for place in baseline.municipal.places}
    if not places:
        raise InputError(tr("The project's regions are not Portugal's NUTS III, so nothing can be matched to them."))
    return tuple(places[code] for code in sorted(places))
