"""Which regions, industries and products a rule, target or event refers to."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Mask
from engine.baseline.areas import Group
from engine.baseline.baseline import Baseline
from engine.economy.national import SECTORS
from engine.errors import InputError
from engine.language import tr


@dataclass(frozen=True)
class Scope:
    baseline: Baseline
    groups: Sequence[Group]

    def regions(self, area: str | None) -> Mask:
        """A municipality has its region's."""
        index = self.baseline.region_index
        if area in self.baseline.municipality_index:
            return np.asarray(np.arange(len(index)) == self.baseline.region_holding(area))
        if area is None:
            return np.ones(len(index), bool)
        members = {group.id: group.members for group in self.groups}.get(area, (area,))
        if not members or not index.keys() >= set(members):
            raise InputError(
                tr(
                    "Levers and targets apply to a region, a group of regions or a municipality, and “{area}” is "
                    "none of these.",
                    area=area,
                )
            )
        return np.array([code in members for code in index])

    def industries(self, industry: str | None) -> Mask:
        chosen = np.array([industry in (None, own.code, own.sector) for own in self.baseline.economy.industries])
        if not chosen.any() and industry not in SECTORS:
            raise InputError(tr("“{industry}” is not an industry of this project.", industry=industry))
        return chosen

    def products(self, industry: str | None) -> Mask:
        economy = self.baseline.economy
        chosen = dict(zip((own.code for own in economy.industries), self.industries(industry), strict=True))
        return np.array([chosen[product.industry] for product in economy.products])

    def narrowness(self, area: str | None, industry: str | None = None) -> tuple[int, int]:
        """Order overlapping assumptions: the greater wins."""
        regional, municipal = (
            area in index for index in (self.baseline.region_index, self.baseline.municipality_index)
        )
        return (
            0 if area is None else 3 if municipal else 2 if regional else 1,
            0 if industry is None else 1 if industry in SECTORS else 2,
        )
