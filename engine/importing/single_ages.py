"""Keeps the population by single year of age that files give for the project's areas."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine import gazetteer
from engine.arrays import SEXES
from engine.baseline.baseline import Baseline
from engine.baseline.provenance import Source, listed, spans
from engine.baseline.single_ages import SINGLE_AGES, SingleAges
from engine.importing.log import Log
from engine.importing.placing import Figures, cube
from engine.language import tr
from engine.project import Project


def with_single_ages(project: Project, files: Sequence[Figures], log: Log) -> Project:
    """Each area keeps its latest year. Of two files with the same, the later in `files` wins."""
    baseline = project.calibrated
    before = {ages.area: ages for ages in baseline.single_ages}
    kept, credits = dict(before), {}
    for figures in files:
        for ages in _latest(figures, baseline):
            if ages.area not in kept or ages.year >= kept[ages.area].year:
                kept[ages.area], credits[ages.area] = ages, figures.tidy.source
    if not (new := [ages for area, ages in kept.items() if ages != before.get(area)]):
        return project
    names = {region.code: region.name for region in baseline.regions}
    names |= {place.code: place.name for place in baseline.municipal.places}
    log.changes.append(
        tr(
            "Population by single year of age, {years}: {areas}.",
            years=spans([ages.year for ages in new]),
            areas=listed(names[ages.area] for ages in new),
        )
    )
    for ages in new:
        if all(source.credit != credits[ages.area] for source in log.sources):
            log.sources.append(Source("population", credits[ages.area], str(ages.year)))
    every = tuple(kept[area] for area in sorted(kept))
    return replace(
        project, calibrated=replace(baseline, single_ages=every), baseline=replace(project.baseline, single_ages=every)
    )


def _latest(figures: Figures, baseline: Baseline) -> Iterator[SingleAges]:
    if (table := figures.tidy.single_ages) is None:
        return
    table = table[table["year"] <= baseline.base_year]
    years, codes = sorted(table["year"].unique().tolist()), table["area"].unique().tolist()
    values = cube(table, "population", {"area": codes, "year": years, "sex": SEXES, "age_from": range(SINGLE_AGES)})
    ours = _areas_by_ground(baseline)
    for code, by_year in zip(codes, values, strict=True):
        # A sum with a missing part is NaN.
        whole = np.flatnonzero((by_year.sum(axis=2) > 0).all(axis=1))
        theirs = figures.areas[code]
        area = ours.get((theirs.level == gazetteer.Level.MUNICIPALITY, theirs.municipalities))
        if area and whole.size:
            women, men = by_year[whole[-1]].tolist()
            yield SingleAges(area, years[whole[-1]], tuple(women), tuple(men))


def _areas_by_ground(baseline: Baseline) -> dict[tuple[bool, frozenset[str]], str]:
    """Return the project's codes by whether each is a municipality, and the municipalities that it covers."""
    version = gazetteer.version_of(baseline.nuts_version)
    areas = gazetteer.areas(version) if version else {}
    regions = {(False, areas[code].municipalities): code for code in baseline.region_index if code in areas}
    return regions | {(True, frozenset({code})): code for code in baseline.municipality_index}
