"""Boundaries as GeoJSON."""

import json
from collections import Counter
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from engine.arrays import Array
from engine.baseline.areas import Boundaries
from engine.errors import InputError
from engine.files.text import read_text
from engine.language import folded, tr

# About ten metres, which is finer than any map the window draws.
_DECIMALS = 4
# Official boundaries follow every bend; points closer than this, in degrees, add only weight.
_LEAST_SPACING = 0.001
_FEWEST_POINTS = 4


def read_boundaries(path: Path, areas: Mapping[str, str]) -> Boundaries:
    """Return the outlines of `areas` (names by code) that a GeoJSON file holds."""
    try:
        outlines = parse_boundaries(read_text(path), areas)
    except ValueError as error:
        raise InputError(tr("{file} cannot be used as boundaries: {cause}.", file=path, cause=error)) from error
    return {code: tuple(_thinned(ring) for ring in rings) for code, rings in outlines.items()}


def parse_boundaries(text: str, areas: Mapping[str, str]) -> Boundaries:
    """Features are matched by the property that holds most areas' codes or, failing that, their names."""
    try:
        features = [
            ({"id": feature.get("id")} | (feature.get("properties") or {}), _rings(feature.get("geometry")))
            for feature in json.loads(text)["features"]
        ]
    except (ValueError, KeyError, TypeError, AttributeError, IndexError, RecursionError, OverflowError):
        raise ValueError(tr("it is not a whole GeoJSON collection of polygons")) from None
    if not all((np.abs(ring) <= (180, 90)).all() for _, rings in features for ring in rings):
        raise ValueError(tr("its coordinates are not longitude and latitude. Export it as EPSG:4326"))
    for identify in (_by_code(areas), _by_name(areas)):
        matches = Counter(key for properties, _ in features for key, value in properties.items() if identify(value))
        if matches:
            # Among equals, the property that tells most areas apart: a municipality's code, not its region's.
            key = max(matches, key=lambda key: len({identify(properties.get(key)) for properties, _ in features}))
            outlines: dict[str, tuple[Array, ...]] = {}
            for properties, rings in features:
                if rings and (code := identify(properties.get(key))):
                    outlines[code] = outlines.get(code, ()) + rings
            if outlines:
                return dict(sorted(outlines.items()))
    raise ValueError(tr("no polygon has the code or the name of one of the project's areas"))


def boundaries_text(boundaries: Boundaries) -> str:
    features = [
        {
            "type": "Feature",
            "properties": {"area": code},
            "geometry": {"type": "MultiPolygon", "coordinates": [[ring.tolist()] for ring in rings]},
        }
        for code, rings in sorted(boundaries.items())
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}, separators=(",", ":"))


def _rings(geometry: Any) -> tuple[Array, ...]:
    kind = geometry["type"] if geometry else None
    if kind == "GeometryCollection":
        return tuple(ring for part in geometry["geometries"] for ring in _rings(part))
    if kind not in ("Polygon", "MultiPolygon"):
        return ()
    polygons = [geometry["coordinates"]] if kind == "Polygon" else geometry["coordinates"]
    rings = (np.array(ring, float) for polygon in polygons for ring in polygon if len(ring) >= _FEWEST_POINTS)
    return tuple(ring[:, [0, 1]].reshape(len(ring), 2) for ring in rings)


def _thinned(ring: Array) -> Array:
    """Keep one point for each cell of a grid, so that neighbours thin their shared border alike."""
    cells = np.floor(ring / _LEAST_SPACING)
    kept = np.concatenate([[True], (cells[1:-1] != cells[:-2]).any(axis=1), [True]])
    return np.asarray((ring[kept] if kept.sum() >= _FEWEST_POINTS else ring).round(_DECIMALS))


def _by_code(areas: Mapping[str, str]) -> Callable[[object], str | None]:
    def identify(value: object) -> str | None:
        text = str(value).strip().upper()
        # A number has lost its leading zero; INE's long codes end in the municipality's.
        candidates = (text, text.zfill(4), f"PT{text}", text[3:] if len(text) == 7 else "")
        return next((code for code in candidates if code in areas), None)

    return identify


def _by_name(areas: Mapping[str, str]) -> Callable[[object], str | None]:
    uses = Counter(folded(name) for name in areas.values())
    codes = {folded(name): code for code, name in areas.items() if uses[folded(name)] == 1}
    return lambda value: codes.get(folded(str(value)))
