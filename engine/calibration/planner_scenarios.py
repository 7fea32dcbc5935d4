"""Scenarios that a planner would ask for. Their rates are assumptions to be edited, not forecasts."""

from dataclasses import replace

import numpy as np

from engine import gazetteer
from engine.arrays import FEMALE, MOTHERS, STEP, complete_years, people, ratio
from engine.baseline.areas import Group
from engine.baseline.baseline import Baseline
from engine.baseline.provenance import span
from engine.calibration.reference import recent_trend_scenario, reference_scenario
from engine.demography.fertility import total_fertility
from engine.language import phrase
from engine.numbers import COUNT, ONE_DECIMAL
from engine.project import Project
from engine.projection.scenario import DEMAND_LEVERS, Lever, Rule, Scenario, Target

# In the regions of 2024. The interior is the mainland with no coast, less the two regions along the Tagus near
# Lisbon and the two next to Porto.
_INTERIOR = ("PT11B", "PT11D", "PT11E", "PT194", "PT195", "PT196", "PT1C2", "PT1C3", "PT1C4")
_ISLANDS = ("PT200", "PT300")
_METROPOLITAN = ("PT11A", "PT1A0", "PT1B0")
_HIGHER_FERTILITY, _LEAST_RISE = 1.7, 0.2


def with_planner_scenarios(project: Project) -> Project:
    """Put the reference, the recent trend and the planner's scenarios before a new project's own."""
    baseline, until = project.baseline, project.scenarios[0].until
    groups = _groups(baseline)
    scenarios = (
        reference_scenario(baseline, until),
        recent_trend_scenario(baseline, until),
        _moderate(until),
        *_immigration(baseline, until),
        _downturn(baseline.base_year, until),
        _more_births(baseline, until),
        *([_interior(baseline.base_year, until)] if any(group.id == "interior" for group in groups) else []),
        *project.scenarios,
    )
    coloured = tuple(scenario.model_copy(update={"colour": index}) for index, scenario in enumerate(scenarios))
    return replace(project, groups=groups, scenarios=coloured)


def _groups(baseline: Baseline) -> tuple[Group, ...]:
    """A region of any NUTS version belongs where most of its people do."""
    in_2024 = gazetteer.regions_of_municipalities(2024)
    places, residents = baseline.municipal.places, people(baseline.municipal.population)

    def mostly_in(regions: tuple[str, ...]) -> tuple[str, ...]:
        inside = [1 if in_2024.get(place.code) in regions else -1 for place in places]
        margin = np.bincount(baseline.municipal_regions, residents * inside, len(baseline.regions))
        return tuple(code for code, index in baseline.region_index.items() if margin[index] > 0)

    interior, islands = mostly_in(_INTERIOR), mostly_in(_ISLANDS)
    coast = tuple(code for code in mostly_in(tuple(in_2024.values())) if code not in (*interior, *islands))
    groups = (
        Group("interior", phrase("Interior"), interior, assumed=True),
        Group("coast", phrase("Coast"), coast, assumed=True),
        Group("metropolitan", phrase("Lisbon and Porto metropolitan areas"), mostly_in(_METROPOLITAN)),
        Group("islands", phrase("Azores and Madeira"), islands),
    )
    return tuple(group for group in groups if group.members)


def _growth(exports: float = 0.015, domestic: float = 0.008) -> tuple[Rule, ...]:
    return (
        *(
            Rule(lever=lever, value=exports if lever == "international_exports" else domestic)
            for lever in DEMAND_LEVERS
        ),
        Rule(lever="productivity", value=0.02),
        Rule(lever="productivity", value=0.01, industry="tertiary"),
    )


def _moderate(until: int) -> Scenario:
    return Scenario(
        id="moderate",
        name=phrase("Moderate growth"),
        description=phrase(
            "Assumes that international exports grow 1.5% a year and domestic demand 0.8%, while "
            "productivity grows 2% in farming and industry and 1% in services, so jobs slowly fall. "
            "Retired people keep arriving as in the past. Fertility and mortality follow their trends."
        ),
        until=until,
        rules=_growth(),
    )


def _immigration(baseline: Baseline, until: int) -> list[Scenario]:
    """The best ten years of the history go on, or come back. A history of losses has no such scenario."""
    years = baseline.recent.years
    counted = complete_years(baseline.history.births)[1:].argmax()
    yearly = baseline.recent.yearly.sum(axis=1)[min(int(counted), len(baseline.recent.yearly) - years) :]
    means = np.convolve(yearly, np.ones(years) / years, "valid")
    migrants, last = float(f"{means.max():.2g}"), baseline.base_year - int(means[::-1].argmax())
    if migrants < 1:
        return []
    scenario = Scenario(
        id="immigration",
        name=phrase("Continued immigration") if last == baseline.base_year else phrase("Immigration returns"),
        description=phrase(
            "Assumes that national net migration is {people} people a year, its mean in {years} without revisions "
            "of the population, and that demand grows faster: exports 2% a year and domestic demand 1.4%. Jobs "
            "and each region's appeal decide where they settle. Productivity is as in moderate growth.",
            people=lambda: COUNT.text(migrants),
            years=span(last - years + 1, last),
        ),
        until=until,
        rules=_growth(exports=0.02, domestic=0.014),
        targets=(Target(kind="national_net_migration", year=until, value=migrants),),
    )
    return [scenario]


def _downturn(base_year: int, until: int) -> Scenario:
    last = base_year + STEP
    recession: dict[Lever, float] = {**dict.fromkeys(DEMAND_LEVERS, -0.01), "investment": -0.04}
    return Scenario(
        id="downturn",
        name=phrase("Downturn and emigration"),
        description=phrase(
            "Assumes five bad years, {years}: investment falls 4% a year, all other demand 1%, and 0.3% "
            "of residents leave each year besides those who follow jobs. Moderate growth then resumes, "
            "without making up the loss.",
            years=span(base_year + 1, last),
        ),
        until=until,
        rules=(
            *_growth(),
            *(Rule(lever=lever, value=value, last_year=last) for lever, value in recession.items()),
            Rule(lever="other_migration", value=-0.003, last_year=last),
        ),
    )


def _more_births(baseline: Baseline, until: int) -> Scenario:
    women = baseline.population[:, FEMALE, MOTHERS]
    today = float(total_fertility(ratio((baseline.fertility.level * women).sum(axis=0), women.sum(axis=0))))
    children, year = max(_HIGHER_FERTILITY, round(today + _LEAST_RISE, 1)), baseline.base_year + 20
    return Scenario(
        id="more-births",
        name=phrase("More births"),
        description=phrase(
            "As moderate growth, but assumes that national fertility rises steadily to {children} children per "
            "woman by {year}, keeping today's differences between regions. Schools feel it within five "
            "years; the labour market only after twenty.",
            children=lambda: ONE_DECIMAL.text(children),
            year=year,
        ),
        until=until,
        rules=_growth(),
        targets=(Target(kind="fertility", year=year, value=children),),
    )


def _interior(base_year: int, until: int) -> Scenario:
    last = base_year + 15
    boosted: tuple[Lever, ...] = ("international_exports", "interregional_exports", "investment")
    return Scenario(
        id="interior",
        name=phrase("Investment in the interior"),
        description=phrase(
            "As moderate growth, but assumes that until {year} the interior's exports, abroad and to other "
            "regions, and its investment grow 3% a year. Other regions are assumed to lose no demand by it.",
            year=last,
        ),
        until=until,
        rules=(*_growth(), *(Rule(lever=lever, value=0.03, last_year=last, area="interior") for lever in boosted)),
    )
