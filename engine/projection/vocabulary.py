"""The name, meaning and allowed range of each thing that a scenario can set."""

from dataclasses import dataclass

from engine.economy.national import Sector
from engine.language import deferred
from engine.numbers import COUNT, ONE_DECIMAL, SHARE, TWO_DECIMALS, NumberFormat
from engine.projection.scenario import EventKind, Lever, Source, TargetKind
from engine.setting import Setting

RATE = NumberFormat(2, percent=True, signed=True)


@dataclass(frozen=True)
class Quantity:
    """Texts are English; translate them where they are shown."""

    name: str
    meaning: str
    unit: str = deferred("% a year")
    format: NumberFormat = RATE
    lowest: float = -0.5
    highest: float = 0.5


LEVER_TERMS: dict[Lever, Quantity] = {
    "international_exports": Quantity(
        deferred("International exports"),
        deferred("Growth of sales abroad, foreign visitors' spending included."),
    ),
    "interregional_exports": Quantity(
        deferred("Interregional exports"), deferred("Growth of sales to the rest of the country.")
    ),
    "investment": Quantity(deferred("Investment"), deferred("Growth of spending on buildings and equipment.")),
    "public_demand": Quantity(
        deferred("Public demand"), deferred("Growth of what government spends on services such as schools.")
    ),
    "elderly_consumption": Quantity(
        deferred("Consumption per elderly person"),
        deferred("Growth of what each person aged 65 or more spends."),
    ),
    "productivity": Quantity(
        deferred("Productivity"), deferred("Growth of output per job. The same demand then needs fewer jobs.")
    ),
    "employers_share": Quantity(
        deferred("Employers' share of gains"),
        deferred("The part of productivity gains that does not raise wages, and so is not spent locally."),
        deferred("% of gains"),
        SHARE,
        0,
        1,
    ),
    "other_migration": Quantity(
        deferred("Migration not due to jobs"),
        deferred(
            "Net arrivals each year, beyond those that jobs explain. Used by the integrated and recent-trend modes."
        ),
        deferred("% of residents a year"),
        lowest=-0.1,
        highest=0.1,
    ),
}

_LIFE_EXPECTANCY = deferred("Life expectancy at birth, reached in a straight line from the base year.")
TARGET_TERMS: dict[TargetKind, Quantity] = {
    "fertility": Quantity(
        deferred("Total fertility rate"),
        deferred("Children per woman, reached in a straight line from the base year."),
        deferred("children per woman"),
        TWO_DECIMALS,
        0,
        8,
    ),
    "female_life_expectancy": Quantity(
        deferred("Life expectancy, women"), _LIFE_EXPECTANCY, deferred("years"), ONE_DECIMAL, 40, 110
    ),
    "male_life_expectancy": Quantity(
        deferred("Life expectancy, men"), _LIFE_EXPECTANCY, deferred("years"), ONE_DECIMAL, 40, 110
    ),
    "population_share": Quantity(
        deferred("Population, share of the base year's"),
        deferred("Reached on a smooth path, then stationary. A region's needs the demography-driven mode."),
        deferred("% of the base year"),
        SHARE,
        0,
        100,
    ),
    "national_population": Quantity(
        deferred("National population"),
        deferred("Migration is scaled to it. Used by the integrated and economy-driven modes."),
        deferred("people"),
        COUNT,
        0,
        1e10,
    ),
    "national_net_migration": Quantity(
        deferred("National net migration"),
        deferred(
            "Holds from the base year to the first target, and changes in a straight line between targets. "
            "Workers and their children make up the total: if it is zero, as many of them leave as elderly people "
            "arrive. Used by the integrated and economy-driven modes."
        ),
        deferred("people a year"),
        COUNT,
        -1e8,
        1e8,
    ),
    "net_migration": Quantity(
        deferred("Net migration"),
        deferred("One region's or municipality's, from that year on. It changes in a straight line between targets."),
        deferred("people a year"),
        COUNT,
        -1e8,
        1e8,
    ),
    "migration_share": Quantity(
        deferred("Net migration, share of the recent mean"),
        deferred("One region's or municipality's, from that year on: 50 is half its mean of the last ten years."),
        deferred("% of the recent mean"),
        SHARE,
        -100,
        100,
    ),
}

EVENT_TERMS: dict[EventKind, Quantity] = {
    "jobs": Quantity(
        deferred("Jobs"),
        deferred("Jobs that open, or close if negative. Suppliers and shops follow."),
        deferred("jobs"),
        COUNT,
        -1e7,
        1e7,
    ),
    "demand": Quantity(
        deferred("Demand"),
        deferred("Yearly sales that are won, or lost if negative."),
        deferred("euros a year"),
        COUNT,
        -1e13,
        1e13,
    ),
    "dwellings": Quantity(
        deferred("Dwellings"),
        deferred("New homes in a municipality or a parish. They draw people from the places that it commutes with."),
        deferred("dwellings"),
        COUNT,
        -1e6,
        1e6,
    ),
}

_RATES = {"trend": deferred("Follows its trend"), "constant": deferred("Stays as in the base year")}
# Keyed by the scenario's field.
SETTINGS = {
    "mode": Setting(
        deferred("Mode"),
        deferred(
            "Integrated: migration, employment rates and jobs adjust to each other. "
            "Recent trend: each area's net migration stays as in the last ten years. "
            "Economy-driven: migrants fill every job. "
            "Demography-driven: you set the population, and see the migrants and jobs it needs. "
            "Closed: nobody moves."
        ),
        {
            "integrated": deferred("Integrated"),
            "recent_trend": deferred("Recent trend"),
            "economy_driven": deferred("Economy-driven"),
            "demography_driven": deferred("Demography-driven"),
            "closed": deferred("Closed"),
        },
    ),
    "fertility": Setting(deferred("Fertility"), deferred("To set its level, add a target under Targets."), _RATES),
    "mortality": Setting(deferred("Mortality"), deferred("To set its level, add a target under Targets."), _RATES),
    "elderly_migration": Setting(
        deferred("Migration from age 65"),
        deferred("Jobs do not move people of this age, but many return to where they grew up."),
        {"regression": deferred("As in the past"), "none": deferred("None")},
    ),
    "beyond_limits": Setting(
        deferred("When workers run short"),
        deferred(
            "Jobs that find no worker go elsewhere or are not created. Or else migrants fill them all, or nobody does."
        ),
        {
            "jobs": deferred("Jobs give way"),
            "migration": deferred("More people move"),
            "unfilled": deferred("Jobs stay unfilled"),
        },
    ),
    "public_demand": Setting(
        deferred("Public demand is set"),
        deferred(
            "Per resident, it follows the population. Per user, schools follow the young and care the old, who are "
            "assumed to use three times as much."
        ),
        {
            "total": deferred("As a total"),
            "per_resident": deferred("Per resident"),
            "per_user": deferred("Per user of schools and care"),
        },
    ),
}

SOURCE_NAMES: dict[Source, str] = {"outside": deferred("Outside"), "neighbours": deferred("Neighbours")}

SECTOR_NAMES: dict[Sector, str] = {
    "primary": deferred("Primary sector"),
    "secondary": deferred("Secondary sector"),
    "tertiary": deferred("Tertiary sector"),
}
