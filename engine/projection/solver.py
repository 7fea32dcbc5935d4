"""A fixed-point solver for many nearly independent unknowns."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.arrays import Array, ratio

TOLERANCE = 1e-11
MOST_ITERATIONS = 300
# Secant steps ignore the pull between regions, so they give way to plain ones if that matters.
_SECANT_ITERATIONS = 30
_RUNAWAY = 1e18


@dataclass(frozen=True, eq=False)
class Convergence:
    """`residuals` are |f(x) - x| / max(|x|, 1) at the last x tried."""

    iterations: int
    residuals: Array

    @property
    def converged(self) -> bool:
        return bool(self.residuals.max() <= TOLERANCE)


def fixed_point(function: Callable[[Array], Array], start: Array) -> Convergence:
    """Solve x = f(x) by Wegstein's method: a secant step for each element on its own.

    Stops when every residual is within TOLERANCE, when x runs away, or after MOST_ITERATIONS.
    The last call of `function` is at the solution.
    """
    guess, previous = start, None
    iteration = 0
    while True:
        iteration += 1
        value = function(guess)
        convergence = Convergence(iteration, np.abs(value - guess) / np.maximum(np.abs(guess), 1))
        if convergence.converged or iteration == MOST_ITERATIONS or np.abs(value).max() > _RUNAWAY:
            return convergence
        slope = np.zeros_like(guess)
        if previous is not None and iteration <= _SECANT_ITERATIONS:
            slope = np.clip(ratio(value - previous[1], guess - previous[0]), 0, 0.95)
        previous = guess, value
        guess = guess + (value - guess) / (1 - slope)
