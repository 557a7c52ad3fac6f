"""What every formula shares: it takes floats, arrays or uncertain numbers, and has its LaTeX."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeAlias, TypeVar

import numpy as np
from uncertainties import UFloat

Number: TypeAlias = Any  # a float, a NumPy array, or a number from `uncertainties`
Formula: TypeAlias = Callable[..., Number]
F = TypeVar("F", bound=Formula)

LATEX: dict[Formula, str] = {}


def formula(latex: str) -> Callable[[F], F]:
    """Keep a formula's LaTeX beside it. `#1`, `#2` ... stand for its arguments in order."""

    def register(function: F) -> F:
        LATEX[function] = latex
        return function

    return register


def nominal(number: Number) -> Number:
    return number.nominal_value if isinstance(number, UFloat) else number


def from_scalar(function: Callable[..., float]) -> Formula:
    """Let a smooth library function of floats take arrays and uncertain numbers too."""

    @wraps(function)
    def general(*arguments: Number) -> Number:
        if any(isinstance(argument, np.ndarray) for argument in arguments):
            return np.vectorize(function, otypes=[float])(*arguments)
        centre = [nominal(argument) for argument in arguments]
        result = function(*centre)
        for index, argument in enumerate(arguments):
            if isinstance(argument, UFloat) and centre[index]:
                step = 1e-6 * centre[index]
                above, below = (
                    function(*centre[:index], centre[index] + shift, *centre[index + 1 :])
                    for shift in (step, -step)
                )
                result = result + (argument - centre[index]) * ((above - below) / (2 * step))
        return result

    return general
