"""Matches official projections to a project's areas."""

from collections.abc import Sequence
from dataclasses import replace

from engine import gazetteer
from engine.baseline.baseline import Baseline
from engine.baseline.official import OfficialProjection
from engine.baseline.provenance import Source, listed, spans
from engine.language import phrase


def for_areas(projections: Sequence[OfficialProjection], baseline: Baseline) -> tuple[OfficialProjection, ...]:
    """Keep those whose area has the same municipalities as the project's whole, or one of its regions or its
    municipalities, and give them its code. An edition's codes are read in the NUTS version that has most of them.
    """
    version = gazetteer.version_of(baseline.nuts_version)
    ours = gazetteer.areas(version) if version else {}
    codes = {ours[code].municipalities: code for code in baseline.region_index if code in ours}
    codes[frozenset().union(*codes)] = gazetteer.COUNTRY
    codes |= {frozenset({code}): code for code in gazetteer.municipality_names()}
    matched = []
    for name in dict.fromkeys(projection.name for projection in projections):
        edition = [projection for projection in projections if projection.name == name]
        theirs = _areas_named(edition)
        for projection in edition:
            if projection.area in theirs and (code := codes.get(theirs[projection.area].municipalities)):
                matched.append(replace(projection, area=code))
    return tuple({(projection.name, projection.area): projection for projection in matched}.values())


def official_source(projections: Sequence[OfficialProjection]) -> Source:
    names = listed((projection.name for projection in projections), most=len(projections))
    editions = spans([projection.edition for projection in projections])
    return Source("projections", phrase("As published: {names}", names=names), editions)


def _areas_named(edition: Sequence[OfficialProjection]) -> dict[str, gazetteer.Area]:
    """Where versions tie, the one that was in use when the edition came out."""

    def fit(version: int) -> tuple[int, bool, int]:
        known = sum(projection.area in gazetteer.areas(version) for projection in edition)
        return known, version <= edition[0].edition, version

    return gazetteer.areas(max(gazetteer.NUTS_VERSIONS, key=fit))
