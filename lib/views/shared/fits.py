"""A fit on a page: the choice of its model, its equation, and its coefficients' limits."""

from collections.abc import Iterable
from dataclasses import dataclass

from ...analysis.fitting import HEAD_MODELS, TERMS, Fit, HeadModel, Model
from ...analysis.performance import Fitting
from ...display import Units, amount, plain, shown_unit, significant, unit_label
from ...findings import listed
from ...physics.formula import Number, nominal
from ...quantities import quantity
from ...reduction.uncertainty import limit
from .controls import Controls
from .view import View

_POWERS = {0: "", 1: "{x}", 2: "{x}²", 3: "{x}³", 4: "{x}⁴"}
_MODEL_WORDS: dict[Model, str] = {
    "parabola": "a − bQ²",
    "power": "a − bQᶜ",
    "quadratic": "a + bQ + cQ²",
    "line": "a + bQ",
    "arch": "aQ + bQ²",
    "cubic_arch": "aQ + bQ² + cQ³",
    "quartic_arch": "aQ + bQ² + cQ³ + dQ⁴",
    "loss": "lift + kQ²",
}


def by_fit(*models: Model) -> str:
    """Which fits a result rests on; nothing, for a curve that was typed."""
    named = [_MODEL_WORDS[model].replace(" ", "\N{NO-BREAK SPACE}") for model in models]
    return f"by the fit{'s' if len(named) > 1 else ''} {listed(named)}" if named else ""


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
        stated = [plain(nominal(c), limit(c)) for c in coefficients(fit, x, y, units)]
        spread = amount(y, fit.deviation, units, 2) if fit.deviation else "exact fit"
        rows.append(
            [
                label,
                equation(fit, x, y, units),
                *[*stated, "", ""][:4],
                plain(fit.freedom, figures=6),
                spread,
            ]
        )
    named = " and ".join(f"{quantity(n).symbol} in {unit_label(n, units)}" for n in (y, x))
    header = ["Curve", "Equation", "a", "b", "c", "d", "Degrees of freedom", "Residual scatter"]
    view.table(f"Fits, with {named}", header, rows)


@dataclass(frozen=True)
class FitSettings:
    model: HeadModel = "automatic"
    weighted: bool = False

    @property
    def fitting(self) -> Fitting:
        return Fitting(self.model, self.weighted)


def fit_controls(settings: FitSettings, controls: Controls) -> None:
    controls.choice("model", "Head model", settings.model, HEAD_MODELS)
    controls.toggle("weighted", "Weight by the error bars", settings.weighted)
    controls.form("leave_out")
