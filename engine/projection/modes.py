"""The levers, targets and events that only some modes use."""

from engine.projection.scenario import EventKind, Lever, Mode, Scenario, TargetKind

_USED_BY: dict[Lever | TargetKind | EventKind, tuple[Mode, ...]] = {
    # The demography-driven mode uses it in the regions that have no target.
    "other_migration": ("integrated", "demography_driven", "recent_trend"),
    "population_share": ("demography_driven",),
    "national_population": ("integrated", "economy_driven"),
    "national_net_migration": ("integrated", "economy_driven"),
    "dwellings": ("integrated", "economy_driven", "demography_driven", "recent_trend"),
}


def uses(mode: Mode, kind: Lever | TargetKind | EventKind) -> bool:
    return kind not in _USED_BY or mode in _USED_BY[kind]


def jobs_answer(scenario: Scenario) -> bool:
    """Tell whether a shortage of workers costs jobs. It never does in a region with a population target."""
    return scenario.beyond_limits == "jobs" and scenario.mode not in ("closed", "economy_driven")
