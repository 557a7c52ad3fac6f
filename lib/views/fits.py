"""A fit in words: its equation in the units on screen, and its coefficients with their limits."""

from collections.abc import Iterable

from ..analysis.fitting import TERMS, Fit
from ..analysis.uncertainty import limit
from ..display import Units, amount, plus_minus, shown_unit, significant, unit_label
from ..physics.formula import Number, nominal
from ..quantities import quantity
from .view import View

_POWERS = {0: "", 1: "{x}", 2: "{x}²", 3: "{x}³"}


def coefficients(fit: Fit, x: str, y: str, units: Units) -> list[Number]:
    return fit.coefficients(shown_unit(x, units).scale, shown_unit(y, units).scale)


def equation(fit: Fit, x: str, y: str, units: Units) -> str:
    """Five figures, so that the printed equation gives the drawn line."""
    values = [nominal(value) for value in coefficients(fit, x, y, units)]
    text, letter = "", quantity(x).symbol
    for (sign, power), value in zip(TERMS[fit.model], values, strict=False):
        term = (
            _POWERS[int(power)].format(x=letter)
            if power in _POWERS
            else f"{letter}^{significant(values[2], 5)}"
        )
        text += f" {'−' if sign * value < 0 else '+'} {significant(abs(value), 5)} {term}".rstrip()
    return f"{quantity(y).symbol} = {text.removeprefix(' + ').strip()}"


def add_fit_table(
    view: View, fits: Iterable[tuple[str, Fit]], x: str, y: str, units: Units
) -> None:
    rows = []
    for label, fit in fits:
        stated = [plus_minus(nominal(c), limit(c)) for c in coefficients(fit, x, y, units)]
        spread = amount(y, fit.deviation, units, 2) if fit.deviation else "exact fit"
        rows.append(
            [label, equation(fit, x, y, units), *[*stated, ""][:3], str(fit.freedom), spread]
        )
    named = " and ".join(f"{quantity(n).symbol} in {unit_label(n, units)}" for n in (y, x))
    header = ["Curve", "Equation", "a", "b", "c", "Degrees of freedom", "Residual scatter"]
    view.table(f"Fits, with {named}", header, rows)
