"""Checks that an official projection counts people."""

from collections.abc import Sequence

from engine import gazetteer
from engine.arrays import people
from engine.baseline.baseline import Baseline
from engine.baseline.official import OfficialProjection
from engine.errors import InputError
from engine.language import tr
from engine.numbers import COUNT

_FACTOR = 2
# Corvo, the smallest municipality, has about twice as many residents.
_FEWEST = 200


def check_sizes(file: str, projections: Sequence[OfficialProjection], baseline: Baseline) -> None:
    """Refuse a projection that starts at under half or over twice its area's population."""
    names = {region.code: region.name for region in baseline.regions} | gazetteer.municipality_names()
    sizes = dict(zip(baseline.region_index, people(baseline.population), strict=True))
    sizes |= dict(zip(baseline.municipality_index, people(baseline.municipal.population), strict=True))
    sizes[gazetteer.COUNTRY] = baseline.population.sum()
    for projection in projections:
        first, size = projection.population[0], sizes.get(projection.area)
        if size is None and first < _FEWEST:
            against = tr("fewer than any municipality has")
        elif size is not None and not size / _FACTOR <= first <= size * _FACTOR:
            against = tr("where the project has {total}", total=COUNT.text(size))
        else:
            continue
        raise InputError(
            tr(
                "{file}: {name} starts at {count} people for {area}, {against}. Give the figures in people, not in "
                "thousands, and check the area.",
                file=file,
                name=projection.name,
                count=COUNT.text(first),
                area=names.get(projection.area, projection.area),
                against=against,
            )
        )
