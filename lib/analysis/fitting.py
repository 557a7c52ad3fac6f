"""Least-squares fits whose coefficients carry both the residuals and the shared errors."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..codes import Code
from ..findings import Refusal
from ..intake.columns import Array
from ..physics.formula import Number, nominal
from ..reduction.uncertainty import (
    Source,
    error,
    limit,
    own_size,
    parts,
    scatter_size,
    shared_part,
    with_parts,
)

Model = Literal[
    "parabola", "power", "quadratic", "line", "arch", "cubic_arch", "quartic_arch", "loss"
]
HeadModel = Literal["automatic", "parabola", "power", "quadratic"]
HEAD_MODELS: dict[HeadModel, str] = {
    "automatic": "Automatic",
    "parabola": "H = a − bQ²",
    "power": "H = a − bQᶜ",
    "quadratic": "H = a + bQ + cQ²",
}
# Each coefficient's sign and power of x. The power law's last power is fitted too.
TERMS: dict[Model, tuple[tuple[int, float], ...]] = {
    "parabola": ((1, 0), (-1, 2)),
    "power": ((1, 0), (-1, math.nan)),
    "quadratic": ((1, 0), (1, 1), (1, 2)),
    "line": ((1, 0), (1, 1)),
    "arch": ((1, 1), (1, 2)),
    "cubic_arch": ((1, 1), (1, 2), (1, 3)),
    "quartic_arch": ((1, 1), (1, 2), (1, 3), (1, 4)),
    "loss": ((1, 0), (1, 2)),
}
EXPONENTS = (0.3, 8.0)  # beyond these a power law is a step, and no pump's curve
_REWEIGHTINGS = 4  # the weights follow the fit's slope, and have settled by then
_LEAST_BAR = 1e-3  # of the largest, so that an exact point does not take all the weight


def _evaluate(model: Model, parameters: Sequence[Number], x: Number) -> Number:
    if model != "power":
        total = 0.0
        for (sign, power), parameter in zip(TERMS[model], parameters, strict=True):
            total = total + parameter * (sign * x**power)
        return total
    a, b, c = parameters
    if isinstance(x, np.ndarray):
        return a - b * np.maximum(x, 0) ** c
    return a - b * x**c if nominal(x) > 0 else a


@dataclass(frozen=True, eq=False)
class Fit:
    """y against x, in SI. `fit(x)` is a plain number; `fit.at(x)` carries its uncertainty."""

    model: Model
    scale: float  # the parameters are for x / scale, since SI flows are tiny
    parameters: tuple[Number, ...]
    centre: tuple[float, ...]
    x: Array
    residuals: Array
    freedom: int
    weighted: bool
    deviation: float  # of the residuals
    gain: Array  # how each point's y moves each parameter
    _variables: tuple[Number, ...]  # the elementary errors
    _moves: Array  # how each of them moves each parameter
    _directions: Array  # how each point's residual moves each of `_scatter`
    _scatter: tuple[Number, ...]

    def __call__(self, x: Number) -> Number:
        return _evaluate(self.model, self.centre, x / self.scale)

    def at(self, x: Number) -> Number:
        centre = nominal(x)
        sizes = (self.gradient(centre) @ self._moves).tolist()
        found = with_parts(float(self(centre)), zip(self._variables, sizes, strict=True))
        return found + self.slope(centre) * (x - centre) if parts(x) else found

    def gradient(self, x: float) -> Array:
        """How each parameter moves the curve at x."""
        share = x / self.scale
        if self.model != "power":
            return np.array([sign * share**power for sign, power in TERMS[self.model]])
        _, b, c = self.centre
        fall = share**c if share > 0 else 0.0
        return np.array([1.0, -fall, -b * fall * math.log(share) if fall else 0.0])

    def slope(self, x: Number) -> Number:
        return _slopes(lambda at: self(at * self.scale), x / self.scale) / self.scale

    @property
    def shared(self) -> dict[Number, Array]:
        """How each error that all rows share moves the parameters."""
        pairs = zip(self._variables, self._moves.T, strict=True)
        return {variable: move for variable, move in pairs if variable.tag.shared}

    @property
    def span(self) -> tuple[float, float]:
        return float(self.x.min()), float(self.x.max())

    @property
    def powers(self) -> list[Number]:
        return (
            [0, self.parameters[2]] if self.model == "power" else [p for _, p in TERMS[self.model]]
        )

    def coefficients(self, x_unit: float = 1.0, y_unit: float = 1.0) -> list[Number]:
        """a, b, c as the model's equation has them, for units of these sizes in SI."""
        found = [
            parameter / y_unit * (x_unit / self.scale) ** power
            for parameter, power in zip(self.parameters, self.powers, strict=False)
        ]
        return [*found, self.parameters[2]] if self.model == "power" else found

    def tied(self, index: int, y: Number, instrument: str) -> Number:
        """A fitted point's y, its own error correlated with the fit to which it contributed."""
        size = own_size(y)
        if not self._scatter or not size:
            return y
        direction = self._directions[index]
        source = self._scatter[0].tag
        rest = error(Source(instrument, "own error", source.gum, freedom=source.freedom))
        unit_error = sum(d * z for d, z in zip(direction, self._scatter, strict=True))
        unit_error = unit_error + math.sqrt(max(1 - direction @ direction, 0)) * rest
        return nominal(y) + shared_part(y) + size * unit_error


def _design(model: Model, x: Array, exponent: float) -> Array:
    if model == "power":
        return np.column_stack([np.ones(len(x)), -(np.maximum(x, 0) ** exponent)])
    return np.column_stack([sign * x**power for sign, power in TERMS[model]])


def _solve(model: Model, x: Array, y: Array, weights: Array) -> tuple[list[float], Array]:
    """The best parameters, and the model's derivatives with respect to them."""

    def linear(exponent: float) -> tuple[Array, Array, float]:
        design = _design(model, x, exponent)
        best = np.linalg.lstsq(design * weights[:, None], y * weights, rcond=None)[0]
        return best.astype(float), design, float(np.sum(((y - design @ best) * weights) ** 2))

    if model != "power":
        best, design, _ = linear(0)
        return best.tolist(), design
    from scipy.optimize import minimize_scalar

    exponent = minimize_scalar(
        lambda c: linear(c)[2], bounds=EXPONENTS, method="bounded", options={"xatol": 1e-9}
    ).x
    best, design, _ = linear(exponent)
    falls = best[1] > 1e-9 * np.abs(y).max()
    if not falls or not EXPONENTS[0] + 1e-3 < exponent < EXPONENTS[1] - 1e-3:
        raise Refusal(
            Code.WRONG_SHAPE,
            "",
            "These readings do not fall as H = a − bQᶜ does.",
            "Use the full quadratic.",
        )
    slope = best[1] * design[:, 1] * np.log(np.where(x > 0, x, 1))
    return [*best.tolist(), float(exponent)], np.column_stack([design, slope])


def fit_curve(
    xs: Sequence[Number],
    ys: Sequence[Number],
    model: Model,
    gum: bool = False,
    weighted: bool = False,
) -> Fit:
    """Fit a model to uncertain points, or raise a `Refusal` if they are too few."""
    count = len(TERMS[model]) + (model == "power")
    raw, y = (np.array([nominal(v) for v in values], dtype=float) for values in (xs, ys))
    distinct = len(np.unique(np.round(raw / (np.abs(raw).max() or 1), 6))) if len(raw) else 0
    if distinct < count:
        raise Refusal(
            Code.TOO_FEW_READINGS,
            "",
            f"This fit needs {count} different readings, and there"
            f" {'is' if distinct == 1 else 'are'} {distinct}.",
            "Take more readings"
            + (", or choose a model with fewer coefficients." if count > 2 else "."),
        )
    scale = float(np.abs(raw).max())
    x, weights = raw / scale, np.ones(len(raw))
    for _ in range(_REWEIGHTINGS if weighted else 1):
        used = weights
        centre, jacobian = _solve(model, x, y, used)
        slopes = _slopes(lambda at, c=centre: _evaluate(model, c, at), x) / scale  # type: ignore[misc]
        if weighted:
            bars = np.hypot([limit(v) for v in ys], slopes * [limit(v) for v in xs])
            weights = 1 / np.maximum(bars, _LEAST_BAR * bars.max()) if bars.any() else weights
    orthonormal, triangle = np.linalg.qr(jacobian * used[:, None])
    inverse = np.linalg.pinv(triangle)
    gain = inverse @ orthonormal.T * used
    residuals, freedom = y - _evaluate(model, centre, x), len(x) - count
    deviation = math.sqrt(np.sum((residuals * used) ** 2) / freedom) if freedom else 0.0
    # Rounded readings can fall exactly on the curve; their residuals then say nothing either.
    has_scatter = freedom > 0 and bool(np.abs(residuals).max() > 1e-9 * np.abs(y).max())
    moves: dict[Number, Array] = {}
    for index, (x_value, y_value) in enumerate(zip(xs, ys, strict=True)):
        for value, factor in ((y_value, 1.0), (x_value, -slopes[index])):
            for variable, size in parts(value).items():
                # With no freedom left, the points' own errors stand in for the residuals.
                if variable.tag.shared or not has_scatter:
                    moves[variable] = moves.get(variable, 0) + gain[:, index] * (factor * size)
    scatter: tuple[Number, ...] = ()
    if has_scatter:
        source = Source("fit", "residuals", gum, freedom=freedom)
        scatter = tuple(error(source) for _ in range(count))
        size = scatter_size(deviation, freedom, gum)
        moves |= {variable: inverse[:, k] * size for k, variable in enumerate(scatter)}
    parameters = tuple(
        with_parts(centre[k], ((variable, float(move[k])) for variable, move in moves.items()))
        for k in range(count)
    )
    spread = math.sqrt(np.sum(residuals**2) / freedom) if has_scatter else 0.0
    return Fit(
        model,
        scale,
        parameters,
        tuple(centre),
        raw,
        residuals,
        freedom,
        weighted,
        spread,
        gain,
        tuple(moves),
        np.array(list(moves.values())).reshape(-1, count).T,
        orthonormal,
        scatter,
    )


def _slopes(function: Callable[[Number], Number], x: Number) -> Number:
    return (function(x + 1e-6) - function(x - 1e-6)) / 2e-6


def _is_better(richer: Fit, simpler: Fit) -> bool:
    """Whether one more coefficient earns its place, by an F test at 95 %."""
    if not richer.freedom:
        return False
    gained = float(simpler.residuals @ simpler.residuals - richer.residuals @ richer.residuals)
    noise = max(richer.deviation, 1e-9 * abs(richer.centre[0]))
    return gained > scatter_size(noise, richer.freedom, gum=False) ** 2


def fit_each(
    xs: Sequence[Number], ys: Sequence[Number], models: Sequence[Model], gum: bool, weighted: bool
) -> list[Fit]:
    """The first model, which must fit, and whichever of the others the readings suffice for."""
    fits = [fit_curve(xs, ys, models[0], gum, weighted)]
    for model in models[1:]:
        with suppress(Refusal):
            fits.append(fit_curve(xs, ys, model, gum, weighted))
    return fits


def simplest_that_serves(fits: Sequence[Fit], least_freedom: int = 1) -> Fit:
    """The first of them, unless the readings clearly ask for more coefficients."""
    chosen = fits[0]
    for count in sorted({len(fit.centre) for fit in fits[1:]}):
        richer = [f for f in fits if len(f.centre) == count and f.freedom >= least_freedom]
        better = [fit for fit in richer if _is_better(fit, chosen)]
        chosen = min(better, key=lambda fit: fit.deviation, default=chosen)
    return chosen
