"""Principal components and clusters of areas, after section 2.1 of the journal article."""

from dataclasses import dataclass

import numpy as np

from engine.analysis.growth import areas_at_level
from engine.analysis.traits import TRAITS, measured_traits
from engine.arrays import Array, Indices, ratio
from engine.errors import InputError
from engine.language import tr
from engine.measures.areas import Area, AreaKind
from engine.project import Project

COMPONENTS = 3
CLUSTERS, MOST_CLUSTERS = 5, 10
FEWEST_AREAS = 4


@dataclass(frozen=True, eq=False)
class Typology:
    """`traits` and `missing` are keys of TRAITS. Components and clusters run from the largest down."""

    level: AreaKind
    year: int
    areas: tuple[Area, ...]
    residents: Array  # (area)
    traits: tuple[str, ...]
    missing: tuple[str, ...]
    assumed_surfaces: int  # how many areas have a density without a boundary
    values: Array  # (area, trait)
    standardised: Array  # (area, trait)
    loadings: Array  # (trait, component): correlations
    scores: Array  # (area, component), in standard deviations
    cluster: Indices  # (area), from zero

    @property
    def explained(self) -> Array:
        """(component): the share of all the traits' variance."""
        return np.asarray((self.loadings**2).mean(axis=0))

    @property
    def members(self) -> list[Indices]:
        return [np.flatnonzero(self.cluster == index) for index in range(self.cluster.max() + 1)]


def typology_of(project: Project, level: AreaKind = "region", clusters: int = CLUSTERS) -> Typology:
    """Rotate the first three components (varimax), and cluster their scores (Ward). Nothing is random."""
    if level not in ("region", "municipality"):
        raise InputError(tr("Clusters are made of regions or of municipalities. Choose one of the two."))
    if not 2 <= clusters <= MOST_CLUSTERS:
        raise InputError(tr("Choose from 2 to {most} clusters.", most=MOST_CLUSTERS))
    areas = areas_at_level(project, level)
    residents, measured = measured_traits(project, areas)
    inhabited = residents > 0
    known = {key: measured[key][inhabited] for key in TRAITS if key in measured}
    known = {key: own for key, own in known.items() if len(own) and np.isfinite(own).all() and np.ptp(own) > 1e-9}
    if inhabited.sum() < FEWEST_AREAS or len(known) < 2:
        raise InputError(tr("Clusters need at least {count} inhabited areas that differ.", count=FEWEST_AREAS))
    analysed = np.array([np.log(own) if TRAITS[key].skewed else own for key, own in known.items()]).T
    standardised = (analysed - analysed.mean(axis=0)) / analysed.std(axis=0)
    loadings, scores = rotated_components(standardised)
    unbounded = sum(area.code not in project.boundaries for area in areas)
    return Typology(
        level=level,
        year=project.baseline.base_year,
        areas=tuple(area for area, keep in zip(areas, inhabited, strict=True) if keep),
        residents=residents[inhabited],
        traits=tuple(known),
        missing=tuple(key for key in TRAITS if key not in known),
        assumed_surfaces=unbounded if level == "municipality" and "density" in known else 0,
        values=np.array(list(known.values())).T,
        standardised=standardised,
        loadings=loadings,
        scores=scores,
        cluster=_clusters(scores, clusters, residents[inhabited]),
    )


def rotated_components(standardised: Array) -> tuple[Array, Array]:
    """Return loadings (trait, component) and scores (area, component), each strongest loading positive."""
    left, strength, right = np.linalg.svd(standardised / np.sqrt(len(standardised)), full_matrices=False)
    count = min(COMPONENTS, int((strength > 1e-6).sum()))
    loadings = right[:count].T * strength[:count]
    rotation = _varimax(ratio(loadings, np.linalg.norm(loadings, axis=1, keepdims=True)))
    loadings, scores = loadings @ rotation, np.sqrt(len(standardised)) * left[:, :count] @ rotation
    sign = np.sign(loadings[np.abs(loadings).argmax(axis=0), np.arange(count)])
    order = np.argsort(-(loadings**2).sum(axis=0), kind="stable")
    return (loadings * sign)[:, order], (scores * sign)[:, order]


def _varimax(loadings: Array) -> Array:
    """Return the rotation that most concentrates each trait on one component (Kaiser, 1958)."""
    rotation = np.eye(loadings.shape[1])
    for _ in range(1000):
        turned = loadings @ rotation
        left, _, right = np.linalg.svd(loadings.T @ (turned**3 - turned * (turned**2).mean(axis=0)))
        rotation, before = left @ right, rotation
        if np.abs(rotation - before).max() < 1e-10:
            break
    return rotation


def _clusters(scores: Array, count: int, residents: Array) -> Indices:
    from scipy.cluster.hierarchy import fcluster, linkage

    _, found = np.unique(fcluster(linkage(scores, "ward"), min(count, len(scores)), "maxclust"), return_inverse=True)
    return np.argsort(np.argsort(-np.bincount(found, residents), kind="stable"))[found]
