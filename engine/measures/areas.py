"""Whatever a user can pick to look at: the country, a group, a region or a municipality."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

from engine.baseline.baseline import Baseline
from engine.errors import InputError
from engine.gazetteer import COUNTRY
from engine.language import deferred, say, tr
from engine.project import Project

# In the NUTS version that has fewest. A project with fewer regions is of only part of the country.
_REGIONS_OF_PORTUGAL = 25
AreaKind = Literal["country", "group", "region", "municipality"]
KIND_NAMES: dict[AreaKind, str] = {
    "country": deferred("Country"),
    "group": deferred("Group"),
    "region": deferred("Region"),
    "municipality": deferred("Municipality"),
}


@dataclass(frozen=True)
class Area:
    """The sum of some regions and of some municipalities outside them, by index. Names are unique."""

    code: str
    name: str
    kind: AreaKind
    regions: tuple[int, ...] = ()
    municipalities: tuple[int, ...] = ()


def areas_of(project: Project) -> dict[str, Area]:
    """Return every area by code, from the widest kind to the narrowest. A group counts once it has members."""
    baseline = project.baseline
    whole = tr("Portugal") if len(baseline.regions) >= _REGIONS_OF_PORTUGAL else tr("Whole territory")
    areas = [Area(COUNTRY, whole, "country", tuple(range(len(baseline.regions))))]
    for group in project.groups:
        regions = tuple(index for code, index in baseline.region_index.items() if code in group.members)
        outside = tuple(
            index
            for code, index in baseline.municipality_index.items()
            if code in group.members and baseline.region_holding(code) not in regions
        )
        name = tr("{name} (assumed)", name=group.name) if group.assumed else say(group.name)
        if regions or outside:
            areas.append(Area(group.id, name, "group", regions, outside))
    areas += [Area(own.code, own.name, "region", (index,)) for index, own in enumerate(baseline.regions)]
    areas += [Area(own.code, own.name, "municipality", (), (i,)) for i, own in enumerate(baseline.municipal.places)]
    uses = Counter(area.name for area in areas)
    return {
        area.code: area
        if uses[area.name] == 1
        else Area(area.code, f"{area.name} ({area.code})", area.kind, area.regions, area.municipalities)
        for area in areas
    }


def regions_holding(baseline: Baseline, area: Area) -> list[int]:
    """Return the indices of an area's regions, and of those that hold its municipalities."""
    holding = (baseline.municipal_regions[index] for index in area.municipalities)
    return sorted({*area.regions, *holding})


def regional_code(project: Project, area: Area) -> str | None:
    """Return the area for which levers and targets would be set: a municipality's are its region's."""
    baseline = project.baseline
    if area.kind == "municipality":
        return baseline.municipal.places[area.municipalities[0]].region
    members = next((group.members for group in project.groups if group.id == area.code), (area.code,))
    return area.code if baseline.region_index.keys() >= set(members) else None


def find_area(project: Project, code: str) -> Area:
    """A code may be in lower case, or have lost its leading zero in a spreadsheet."""
    areas = areas_of(project)
    for spelling in (code, code.upper(), code.zfill(4)):
        if spelling in areas:
            return areas[spelling]
    raise InputError(
        tr(
            "The project has no area “{code}”. Give a code such as {example}; a municipality must be imported.",
            code=code,
            example=project.baseline.regions[0].code,
        )
    )
