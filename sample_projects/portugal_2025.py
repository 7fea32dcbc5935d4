"""Scenarios that a planner would ask for today. Their rates are assumptions to be edited, not forecasts."""

from dataclasses import replace

import numpy as np

from engine.baseline.areas import Group
from engine.calibration.past_steps import completed_deaths
from engine.language import phrase
from engine.numbers import COUNT
from engine.project import Project
from engine.projection.scenario import Lever, Rule, Scenario, Target

UNTIL = 2055
# The mainland regions with no coast, less the two along the Tagus near Lisbon and the two next to Porto.
INTERIOR = ("PT11B", "PT11D", "PT11E", "PT194", "PT195", "PT196", "PT1C2", "PT1C3", "PT1C4")
ISLANDS = ("PT200", "PT300")
METROPOLITAN = ("PT11A", "PT1A0", "PT1B0")
DOMESTIC: tuple[Lever, ...] = ("interregional_exports", "investment", "public_demand", "elderly_consumption")


def portugal_2025(built: Project) -> Project:
    scenarios = (*_scenarios(_recent_net_migration(built)), *built.scenarios)
    coast = tuple(code for code in built.baseline.region_index if code not in (*INTERIOR, *ISLANDS))
    return replace(
        built,
        name=phrase("Portugal, from 2025"),
        groups=(
            Group("interior", phrase("Interior"), INTERIOR, assumed=True),
            Group("coast", phrase("Coast"), coast, assumed=True),
            Group("metropolitan", phrase("Lisbon and Porto metropolitan areas"), METROPOLITAN),
            Group("islands", phrase("Azores and Madeira"), ISLANDS),
        ),
        scenarios=tuple(own.model_copy(update={"colour": index}) for index, own in enumerate(scenarios)),
    )


def _recent_net_migration(project: Project) -> float:
    """Return the yearly mean of the last ten years, on the spliced series, to the nearest thousand."""
    history = project.baseline.history
    growth = history.comparable[-1].sum() - history.comparable[-11].sum()
    natural = history.births[-10:].sum() - completed_deaths(history, project.baseline.mortality)[-10:].sum()
    return float(np.round((growth - natural) / 10, -3))


def _growth(exports: float, domestic: float) -> tuple[Rule, ...]:
    return (
        Rule(lever="international_exports", value=exports),
        *(Rule(lever=lever, value=domestic) for lever in DOMESTIC),
        Rule(lever="productivity", value=0.02),
        Rule(lever="productivity", value=0.01, industry="tertiary"),
    )


def _scenarios(recent_migration: float) -> list[Scenario]:
    moderate = _growth(exports=0.015, domestic=0.008)
    recession: dict[Lever, float] = {
        "international_exports": -0.01,
        "interregional_exports": -0.01,
        "investment": -0.04,
        "public_demand": -0.01,
        "elderly_consumption": -0.01,
    }
    return [
        Scenario(
            id="moderate",
            name=phrase("Moderate growth"),
            description=phrase(
                "Assumes that international exports grow 1.5% a year and domestic demand 0.8%, while "
                "productivity grows 2% in farming and industry and 1% in services. Jobs slowly fall, but the "
                "workforce falls faster: employment rates rise, and workers come only as jobs need them. "
                "Retired people keep arriving as in the past. Fertility and mortality follow their trends."
            ),
            until=UNTIL,
            rules=moderate,
        ),
        Scenario(
            id="immigration",
            name=phrase("Continued immigration"),
            description=phrase(
                "Assumes that national net migration stays at {people} people a year, its mean in 2016–2025 once the "
                "revision of the population is left out, and that demand grows enough to employ them: exports "
                "2% a year and domestic demand 1.4%. Jobs and each region's appeal decide where they settle. "
                "Productivity is as in moderate growth.",
                people=lambda: COUNT.text(recent_migration),
            ),
            until=UNTIL,
            rules=_growth(exports=0.02, domestic=0.014),
            targets=(Target(kind="national_net_migration", year=UNTIL, value=recent_migration),),
        ),
        Scenario(
            id="downturn",
            name=phrase("Downturn and emigration"),
            description=phrase(
                "Assumes five bad years, 2026–2030: investment falls 4% a year, all other demand 1%, and 0.3% "
                "of residents leave each year besides those who follow jobs. Moderate growth then resumes, "
                "without making up the loss."
            ),
            until=UNTIL,
            rules=(
                *moderate,
                *(Rule(lever=lever, value=value, last_year=2030) for lever, value in recession.items()),
                Rule(lever="other_migration", value=-0.003, last_year=2030),
            ),
        ),
        Scenario(
            id="more-births",
            name=phrase("More births"),
            description=phrase(
                "As moderate growth, but assumes that national fertility rises steadily to 1.7 children per "
                "woman by 2045, keeping today's differences between regions. Schools feel it within five "
                "years; the labour market only after twenty."
            ),
            until=UNTIL,
            rules=moderate,
            targets=(Target(kind="fertility", year=2045, value=1.7),),
        ),
        Scenario(
            id="interior",
            name=phrase("Investment in the interior"),
            description=phrase(
                "As moderate growth, but assumes that until 2040 the interior's exports, abroad and to other "
                "regions, and its investment grow 3% a year. Other regions are assumed to lose no demand by it."
            ),
            until=UNTIL,
            rules=(
                *moderate,
                *(
                    Rule(lever=lever, value=0.03, last_year=2040, area="interior")
                    for lever in ("international_exports", "interregional_exports", "investment")
                ),
            ),
        ),
    ]
