"""The input-output equations, after Miller and Blair (2009), chapters 2, 5 and 6."""

import numpy as np

from engine.arrays import Array, ratio


def coefficients(flows: Array, output: Array) -> Array:
    """B = U diag(g)^-1: flows (..., industry) per unit of output; zero for an empty industry."""
    return ratio(flows, output)


def market_shares(make: Array) -> Array:
    """D = V diag(q)^-1: each industry's share of each product, from make (industry, product)."""
    return ratio(make, make.sum(axis=0))


def leontief_inverse(requirements: Array) -> Array:
    """L = (I - A)^-1, for one square matrix or a stack of them."""
    return np.asarray(np.linalg.inv(np.eye(requirements.shape[-1]) - requirements))


def multipliers(per_unit: Array, inverse: Array) -> Array:
    """m = e L: the total effect of one more unit of demand, given direct effects (..., industry)."""
    return np.asarray((per_unit[..., np.newaxis, :] @ inverse)[..., 0, :])


def with_households(open_output: Array, output_per_income: Array, wages: Array) -> Array:
    """Add the output induced by households' spending: x = x0 + H (I - W H)^-1 W x0.

    `open_output` x0 is (..., industry, case), `output_per_income` H is (..., industry, household)
    and `wages` W is (..., household, industry). This equals the inverse of the table closed to
    households, without a new inverse each time wages change.
    """
    income = leontief_inverse(wages @ output_per_income) @ (wages @ open_output)
    return np.asarray(open_output + output_per_income @ income)


def is_productive(requirements: Array) -> bool:
    """Tell whether every A in a stack has a usable non-negative inverse (Hawkins and Simon)."""
    try:
        return is_usable(leontief_inverse(requirements))
    except np.linalg.LinAlgError:
        return False


def is_usable(inverse: Array) -> bool:
    output_multipliers = inverse.sum(axis=-2)
    return bool(np.all((output_multipliers > 0.5) & (output_multipliers < 1e6)))
