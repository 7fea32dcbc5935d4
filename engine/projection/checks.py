"""Refuses a scenario that does not fit its baseline, before any work is done."""

from engine.arrays import STEP
from engine.errors import InputError
from engine.language import tr
from engine.numbers import COUNT
from engine.projection.scenario import Event, Rule, Scenario, Target
from engine.projection.scope import Scope
from engine.projection.vocabulary import EVENT_TERMS, LEVER_TERMS, TARGET_TERMS, Quantity

NATIONAL_TOTALS = ("national_population", "national_net_migration")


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
    if {target.kind for target in scenario.targets} >= set(NATIONAL_TOTALS):
        raise InputError(tr("National population and national net migration cannot both be fixed. Remove one."))


def _check_rule(rule: Rule, scope: Scope) -> None:
    term = LEVER_TERMS[rule.lever]
    _check_range(term, rule.value)
    _check_span(term, rule.first_year, rule.last_year)
    if rule.last_year is not None:
        _check_future(term, rule.last_year, scope)
    scope.regions(rule.area)
    scope.industries(rule.industry)
    if rule.lever == "other_migration" and rule.industry is not None:
        raise InputError(tr("{name} does not apply to an industry.", name=tr(term.name)))


def _check_target(target: Target, scope: Scope) -> None:
    term = TARGET_TERMS[target.kind]
    _check_range(term, target.value)
    _check_future(term, target.year, scope)
    scope.regions(target.area)
    if target.kind in NATIONAL_TOTALS and target.area is not None:
        raise InputError(tr("{name} applies to the whole country only.", name=tr(term.name)))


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
    local = event.area in scope.baseline.municipality_index
    if not local and event.area not in scope.baseline.region_index:
        raise InputError(tr("An event happens in one region or municipality; “{area}” is neither.", area=event.area))
    if event.kind == "dwellings":
        if not local:
            raise InputError(tr("New dwellings move people within a region, so they belong to a municipality."))
    elif event.industry not in {industry.code for industry in scope.baseline.economy.industries}:
        raise InputError(tr("An event of jobs or demand needs one of the project's industries."))
    elif event.kind == "jobs" and local:
        index = scope.baseline.municipality_index[event.area]
        if -event.amount > (residents := scope.baseline.nest.base[index].sum()):
            raise InputError(
                tr(
                    "{area} cannot lose {jobs} jobs: it has {people} residents.",
                    area=scope.baseline.municipal.places[index].name,
                    jobs=COUNT.text(-event.amount),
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
