"""Places, and groups of them."""

from collections.abc import Mapping
from dataclasses import dataclass

from engine.arrays import Array
from engine.language import Wording

# By area code: the rings of its polygons, each (point, longitude and latitude).
Boundaries = Mapping[str, tuple[Array, ...]]


@dataclass(frozen=True)
class Region:
    """The centre is weighted by population, in degrees."""

    code: str
    name: str
    longitude: float
    latitude: float
    area_km2: float


@dataclass(frozen=True)
class Municipality:
    """`region` is the code of the region that holds it. Its centre is not always known."""

    code: str
    name: str
    region: str
    longitude: float | None = None
    latitude: float | None = None


@dataclass(frozen=True)
class Group:
    """`members` are area codes. An `assumed` group is the product's guess at an unpublished list."""

    id: str
    name: Wording
    members: tuple[str, ...]
    assumed: bool = False
