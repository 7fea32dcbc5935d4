"""Keeps INE's revision of the population from being taken for a trend.

A municipality's `revision` is zero for figures from before the revision, and NaN for revised figures whose
earlier ones are unknown. Calibration leaves the latter out of the municipality's trend.
"""

import numpy as np

from engine.arrays import STEP, Array, Mask
from engine.calibration.known_faults import POPULATION_REVISED_FROM
from engine.demography.cohorts import moved_up
from engine.importing.ledger import Ledger, complete
from engine.importing.log import Log
from engine.importing.placing import Figures
from engine.language import tr

VINTAGE, EARLIER = "vintage:", "earlier"
# The estimates for this year were the first to come out after the revision.
_ONLY_REVISED_FROM = 2025


def revised_years(ledger: Ledger) -> Mask:
    """Return (year, region): where the project holds revised figures and knows the earlier ones."""
    revised = np.nan_to_num(ledger.regional.revision).any(axis=(2, 3))
    return np.asarray(revised & (ledger.years >= POPULATION_REVISED_FROM)[:, np.newaxis])


def is_unrevised(ledger: Ledger, figures: Figures, local: Array, regional: Array, log: Log) -> bool:
    """Tell whether a file is from before the revision: the user's answer, or else what its figures suggest."""
    revised = revised_years(ledger)
    if not ((complete(local) & revised[:, ledger.region_of]).any() or (complete(regional) & revised).any()):
        return False
    found, certain = _guess(ledger, figures, local, regional, revised)
    options = {"revised": tr("Revised"), EARLIER: tr("From before the revision")}
    question = tr(
        "INE revised the population from {year} on. Which figures does {file} hold?",
        year=POPULATION_REVISED_FROM,
        file=figures.file,
    )
    id, interview = VINTAGE + figures.file, log.interview
    answer = interview.require(id, question, options, EARLIER if found else "revised")
    if not certain and id not in interview.answers:
        log.warnings.append(
            tr(
                "{file} does not say whether it is from before or after INE's revision of the population. "
                "Assumed: “{answer}”.",
                file=figures.file,
                answer=options[answer],
            )
        )
    return answer == EARLIER


def _guess(ledger: Ledger, figures: Figures, local: Array, regional: Array, revised: Mask) -> tuple[bool, bool]:
    """Return whether the figures are the earlier ones, and whether that is known or only assumed."""
    if figures.tidy.table["year"].max() >= _ONLY_REVISED_FROM:
        return False, True
    history, own, in_region = ledger.regional, ledger.local, ledger.region_of
    whole = np.where(np.isnan(regional), ledger.by_region(local), regional)
    both_known = revised[:, in_region] & complete(own.revision) & own.revision.any(axis=(2, 3))
    for values, published, earlier, usable in (
        (whole, history.population, history.comparable, revised & complete(whole)),
        (local, own.past_population, own.comparable, both_known & complete(local)),
    ):
        if usable.any():
            return _is_nearer(values[usable], earlier[usable], published[usable]), True
    # Figures taken for revised ones stay out of the trend, so this is the safer mistake.
    return False, False


def _is_nearer(values: Array, one: Array, other: Array) -> bool:
    return bool(np.abs(values - one).sum() < np.abs(values - other).sum())


def carry_revision(ledger: Ledger, revision: Array) -> None:
    """Fill in the revision of the years after the old base year, moving it along with its cohorts."""
    last = ledger.at(ledger.baseline.base_year)
    for index in range(last + 1, len(revision)):
        part = (index - last - 1) % STEP + 1
        opening = revision[index - part]
        revision[index] = (opening + part / STEP * (moved_up(opening) - opening)).round(3)
