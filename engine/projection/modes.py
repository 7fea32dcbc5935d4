"""The levers, targets and events that only some modes use."""

from engine.projection.scenario import EventKind, Lever, Mode, Scenario, TargetKind

_MOVING_PEOPLE: tuple[TargetKind | EventKind, ...] = ("dwellings", "net_migration", "migration_share")
_USED_BY: dict[Lever | TargetKind | EventKind, tuple[Mode, ...]] = {
    # The demography-driven mode uses it in the regions that have no target.
    "other_migration": ("integrated", "demography_driven", "recent_trend"),
    "population_share": ("demography_driven",),
    "national_population": ("integrated", "economy_driven"),
    "national_net_migration": ("integrated", "economy_driven"),
    **dict.fromkeys(_MOVING_PEOPLE, ("integrated", "economy_driven", "demography_driven", "recent_trend")),
}


def uses(mode: Mode, kind: Lever | TargetKind | EventKind, municipal: bool = False) -> bool:
    """A `municipal` assumption comes on top of any mode in which people move."""
    if municipal:
        return mode != "closed" or kind == "fertility"
    return kind not in _USED_BY or mode in _USED_BY[kind]


def jobs_answer(scenario: Scenario) -> bool:
    """Tell whether a shortage of workers costs jobs. It never does in a region with a population target."""
    return scenario.beyond_limits == "jobs" and scenario.mode not in ("closed", "economy_driven")
