"""Local public services, and the people who use them."""

import re
from collections.abc import Sequence

import numpy as np

from engine.arrays import AGES, ELDERLY, Array, people
from engine.economy.national import Industry

# Assumed: a person aged 65 or more uses this many times as much health and social care as a younger one.
ELDERLY_CARE = 3.0
PUPIL_AGES = slice(0, AGES.index(20))
# By CAE division or section.
_EDUCATION, _CARE = r"\D*85.*|(CPA_)?P", r"\D*8[678].*|(CPA_)?Q"


def users(population: Array) -> tuple[Array, Array]:
    """Return the pupils and the users of care (..., region)."""
    return people(population[..., PUPIL_AGES]), people(population) + (ELDERLY_CARE - 1) * people(
        population[..., ELDERLY]
    )


def services_among(industries: Sequence[Industry]) -> Array:
    """Return (education and care, industry) of ones and zeros."""
    return np.array(
        [
            [industry.group == "O-Q" and bool(re.fullmatch(service, industry.code)) for industry in industries]
            for service in (_EDUCATION, _CARE)
        ],
        float,
    )
