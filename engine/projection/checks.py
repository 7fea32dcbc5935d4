"""Refuses a scenario that does not fit its baseline, before any work is done."""

from engine.arrays import ELDERLY, STEP
from engine.baseline.baseline import Baseline
from engine.errors import InputError
from engine.language import tr
from engine.numbers import COUNT
from engine.projection.scenario import Event, Rule, Scenario, Target, TargetKind
from engine.projection.scope import Scope
from engine.projection.vocabulary import EVENT_TERMS, LEVER_TERMS, TARGET_TERMS, Quantity

NATIONAL_TOTALS: tuple[TargetKind, ...] = ("national_population", "national_net_migration")
AREA_MIGRATION = ("net_migration", "migration_share")
_MUNICIPAL = ("other_migration", "fertility", "population_share", *AREA_MIGRATION)


def check_scenario(scenario: Scenario, scope: Scope) -> None:
    for rule in scenario.rules:
        _check_rule(rule, scope)
    for event in scenario.events:
        _check_event(event, scope)
    seen = set()
    for target in scenario.targets:
        _check_target(target, scope)
        if (key := (target.kind, target.area, target.year)) in seen:
            name = tr(TARGET_TERMS[target.kind].name)
            raise InputError(tr("{name}: there are two targets for {year}. Remove one.", name=name, year=key[2]))
        seen.add(key)
    _check_one_total(scenario, scope)
    if {target.kind for target in scenario.targets} >= set(NATIONAL_TOTALS):
        raise InputError(tr("National population and national net migration cannot both be fixed. Remove one."))


def _check_rule(rule: Rule, scope: Scope) -> None:
    term = LEVER_TERMS[rule.lever]
    _check_range(term, rule.value)
    _check_span(term, rule.first_year, rule.last_year)
    if rule.last_year is not None:
        _check_future(term, rule.last_year, scope)
    _check_area(term, rule.lever, rule, scope)
    scope.industries(rule.industry)
    if rule.lever == "other_migration" and rule.industry is not None:
        raise InputError(tr("{name} does not apply to an industry.", name=tr(term.name)))


def _check_target(target: Target, scope: Scope) -> None:
    term = TARGET_TERMS[target.kind]
    _check_range(term, target.value)
    _check_future(term, target.year, scope)
    _check_area(term, target.kind, target, scope)
    if target.kind in AREA_MIGRATION and target.area not in {
        **scope.baseline.region_index,
        **scope.baseline.municipality_index,
    }:
        raise InputError(tr("{name} applies to one region or municipality. Choose one.", name=tr(term.name)))
    if target.kind in NATIONAL_TOTALS and target.area is not None:
        raise InputError(tr("{name} applies to the whole country only.", name=tr(term.name)))


def _check_area(term: Quantity, kind: str, assumption: Rule | Target, scope: Scope) -> None:
    scope.regions(assumption.area)
    municipal = assumption.area in scope.baseline.municipality_index
    if municipal and kind not in _MUNICIPAL:
        raise InputError(tr("{name} applies to regions, not to a municipality.", name=tr(term.name)))
    if assumption.source == "neighbours" and (not municipal or kind == "fertility"):
        raise InputError(tr("{name}: only a municipality's migrants can come from its neighbours.", name=tr(term.name)))


def _check_one_total(scenario: Scenario, scope: Scope) -> None:
    """Two targets that each settle an area's migration would contradict each other."""
    kinds: dict[str, set[str]] = {}
    for target in scenario.targets:
        municipal = target.area in scope.baseline.municipality_index
        if target.area and (target.kind in AREA_MIGRATION or (target.kind == "population_share" and municipal)):
            kinds.setdefault(target.area, set()).add(target.kind)
    for area in (area for area, used in kinds.items() if len(used) > 1):
        raise InputError(
            tr(
                "{area} has two kinds of target for its migration or population. Keep one.",
                area=scope.baseline.name_of(area),
            )
        )


def _check_event(event: Event, scope: Scope) -> None:
    term = EVENT_TERMS[event.kind]
    _check_range(term, event.amount)
    _check_future(term, event.year, scope)
    _check_span(term, event.year, event.last_year)
    base = scope.baseline.base_year
    if not event.active_in(step_end := event.year + (base - event.year) % STEP):
        raise InputError(
            tr(
                "An event that ends in {last} would have no effect, as the next year projected is {year}. "
                "Make it last until then.",
                last=event.last_year,
                year=step_end,
            )
        )
    index = scope.baseline.municipality_holding(event.area)
    local = index is not None
    if not local and event.area not in scope.baseline.region_index:
        raise InputError(
            tr("An event happens in one region, municipality or parish; “{area}” is none of these.", area=event.area)
        )
    if event.kind == "dwellings":
        if not local:
            raise InputError(tr("New dwellings draw people from nearby, so they belong to a municipality or a parish."))
        _check_parish_can_lose(event, scope.baseline)
    elif event.industry not in {industry.code for industry in scope.baseline.economy.industries}:
        raise InputError(tr("An event of jobs or demand needs one of the project's industries."))
    elif (
        event.kind == "jobs"
        and index is not None
        and -event.amount > (residents := scope.baseline.nest.base[index].sum())
    ):
        raise InputError(
            tr(
                "{area} cannot lose {jobs} jobs: it has {people} residents.",
                area=scope.baseline.municipal.places[index].name,
                jobs=COUNT.text(-event.amount),
                people=COUNT.text(residents),
            )
        )


def _check_parish_can_lose(event: Event, baseline: Baseline) -> None:
    if (parish := baseline.parishes.index.get(event.area)) is not None:
        place = baseline.parishes.places[parish]
        town = baseline.nest.base[baseline.parish_municipalities[parish]]
        residents = (baseline.parishes.shares[parish] * town)[:, : ELDERLY.start].sum()
        if -event.amount * event.newcomers_each > residents:
            raise InputError(
                tr(
                    "{area} cannot lose {dwellings} dwellings: it has about {people} residents under 65.",
                    area=place.name,
                    dwellings=COUNT.text(-event.amount),
                    people=COUNT.text(residents),
                )
            )


def _check_range(term: Quantity, value: float) -> None:
    if not term.lowest <= value <= term.highest:
        raise InputError(
            tr(
                "{name}: {value} is outside the range from {lowest} to {highest}.",
                name=tr(term.name),
                value=term.format.text(value),
                lowest=term.format.text(term.lowest),
                highest=term.format.text(term.highest),
            )
        )


def _check_span(term: Quantity, first: int | None, last: int | None) -> None:
    if first is not None and last is not None and last < first:
        raise InputError(
            tr(
                "{name}: it ends in {last}, before it starts in {first}.",
                name=tr(term.name),
                first=first,
                last=last,
            )
        )


def _check_future(term: Quantity, year: int, scope: Scope) -> None:
    if year <= (base := scope.baseline.base_year):
        raise InputError(
            tr("{name}: {year} is not after the base year, {base}.", name=tr(term.name), year=year, base=base)
        )
