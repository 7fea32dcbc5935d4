"""Municipalities, and the regions of each NUTS version that they add up to."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from engine.arrays import Array, ratio, shares
from engine.baseline.areas import Municipality, Region
from engine.calibration.observed import Tidy
from engine.errors import InputError
from engine.language import tr

# In the order tried for a table's codes, some of which mean the same in several versions.
NUTS_VERSIONS = ("nuts3_2013", "nuts3_2024", "nuts3_2002")


class Geography:
    def __init__(self, municipalities: Tidy, version: str) -> None:
        self._rows = municipalities.rows.sort_values("area")
        if not {version, f"{version}_name"} <= set(self._rows):
            raise InputError(
                tr(
                    "{file} has no regions called “{version}”. Choose one of: {versions}.",
                    file=municipalities.name,
                    version=version,
                    versions=", ".join(sorted(set(NUTS_VERSIONS) & set(self._rows) - {version})),
                )
            )
        self.version, self._file = version, municipalities.name
        self.codes: list[str] = self._rows["area"].tolist()
        self.names: list[str] = self._rows["municipality"].tolist()
        self.region_of: list[str] = self._rows[version].tolist()
        self.region_codes = sorted(set(self.region_of))

    @cached_property
    def nesting(self) -> Array:
        """(region, municipality) of ones and zeros."""
        return np.array([[own == code for own in self.region_of] for code in self.region_codes], float)

    @property
    def places(self) -> Array:
        """(municipality, longitude latitude and square kilometres)."""
        return self._rows[["longitude", "latitude", "area_km2"]].to_numpy(float)

    def by_region(self, values: Array) -> Array:
        """Sum (year, municipality, ...) to (year, region, ...)."""
        return np.stack([values[:, members > 0].sum(axis=1) for members in self.nesting], axis=1)

    def regions(self, residents: Array) -> tuple[Region, ...]:
        names = dict(zip(self.region_of, self._rows[f"{self.version}_name"], strict=True))
        centres = shares(self.nesting * np.maximum(residents, 1), axis=1) @ self.places[:, :2]
        return tuple(
            Region(code, names[code], round(float(east), 4), round(float(north), 4), float(area))
            for code, (east, north), area in zip(
                self.region_codes, centres, self.nesting @ self.places[:, 2], strict=True
            )
        )

    def municipalities(self) -> tuple[Municipality, ...]:
        columns = zip(self.codes, self.names, self.region_of, self.places.tolist(), strict=True)
        return tuple(Municipality(code, name, region, *place[:2]) for code, name, region, place in columns)

    def listed(self, chosen: Array) -> str:
        """Name the municipalities picked by a mask, for a note."""
        return ", ".join(f"{self.names[index]} ({self.codes[index]})" for index in np.flatnonzero(chosen))

    def check_known(self, table: Tidy) -> None:
        if unknown := sorted(set(table.local.labels("area")) - set(self.codes)):
            raise InputError(
                tr(
                    "{file}: area “{area}” is not in the list of municipalities.",
                    file=table.name,
                    area=unknown[0],
                )
            )

    def membership(self, table: Tidy, areas: Sequence[str]) -> Array:
        """Return (area, municipality) for areas of any level and version that cover the country once."""
        fewest_faults = None
        for column in (*NUTS_VERSIONS, "area"):
            if column in self._rows:
                inside = np.array([self._rows[column].str.startswith(area) for area in areas], float)
                faults = [area for area, members in zip(areas, inside, strict=True) if not members.any()]
                faults += self._rows[column][inside.sum(axis=0) != 1].unique().tolist()
                if not faults:
                    return inside
                fewest_faults = min(fewest_faults or faults, faults, key=len)
        raise InputError(
            tr(
                "{file}: its areas must cover every municipality once, in one NUTS version. "
                "“{area}” is missing, unknown or counted twice, there or in {list}.",
                file=table.name,
                list=self._file,
                area=fewest_faults[0] if fewest_faults else "",
            )
        )

    def apportioning(self, membership: Array, weights: Array) -> Array:
        """Return (year, region, area): each area's share in each region, by `weights` (year, municipality)."""
        weighted = membership * np.maximum(weights, 1e-9)[:, np.newaxis]
        return np.asarray(self.nesting @ ratio(weighted, weighted.sum(axis=-1, keepdims=True)).swapaxes(1, 2))

    def splits(self, membership: Array) -> bool:
        """Tell whether any of the areas lies in more than one region."""
        return bool((((membership @ self.nesting.T) > 0).sum(axis=1) > 1).any())
