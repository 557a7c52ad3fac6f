"""What a curve's readings say of the pump itself, and how surely.

A fit's own limits hold only if its model is right and its readings scatter evenly. A trend keeps
the fit's line, and takes its limits over all the models, and ways to scatter, that the readings
allow. `python -m benchmarks coverage` measures how often they hold.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..intake.columns import Array
from ..physics.formula import Number, nominal
from ..reduction.uncertainty import Source, error, own_limit, parts, student_t, widened, with_parts
from .fitting import Fit

_ALLOWED = 0.02  # of the best model's likelihood: the readings rule out one with less
_WHOLLY_BEYOND = 0.1  # of the span: the limit widens over this distance, and not in a step
_LEAST_SCATTER = 0.1  # of the largest: where a value nears zero, its scatter does not
_DEVIATIONS = 2.0  # in a 95 % limit
_LEAST_DEVIATION = 1e-9  # of the values: any less is the arithmetic's own
_MOST_STEPS, _SETTLED = 8, 0.01


def _ways_to_scatter(fit: Fit, x: Array) -> Array:
    """Evenly; in proportion to y; and in proportion to both x and y. Their scale is arbitrary."""
    least = _LEAST_SCATTER * float(np.abs(fit(np.array(fit.span))).max()) or 1.0
    y = np.maximum(np.abs(fit(x)), least)
    return np.array([np.ones(len(x)), y, np.hypot(y, x * fit.slope(x))])


@dataclass(frozen=True, eq=False)
class _Rival:
    """One model. Sizes are 95 % limits."""

    fit: Fit
    evidence: float  # a log-likelihood
    levels: Array  # of each way to scatter, squared, beyond what the own errors explain
    scatter: Array  # a root of the parameters' covariance, from that scatter
    own: Array  # and from the points' own errors

    def reach(self, x: float) -> float:
        gradient = self.fit.gradient(x)
        return math.hypot(*(gradient @ self.scatter), *(gradient @ self.own))


def _root(gain: Array, variances: Array) -> Array:
    values, vectors = np.linalg.eigh((gain * variances) @ gain.T)
    return np.asarray(vectors * np.sqrt(np.maximum(values, 0)))


def _rival(fit: Fit, ways: Array, own: Array, simplest: _Rival | None) -> _Rival:
    """A model with no freedom left takes the scatter that the simplest one shows."""
    if not fit.freedom:
        evidence, levels = (
            (simplest.evidence, simplest.levels) if simplest else (0.0, 0 * ways[:, 0])
        )
    else:
        evidence, levels = _weigh(fit, ways, own)
    return _Rival(fit, evidence, levels, _root(fit.gain, levels @ ways**2), _root(fit.gain, own**2))


def _weigh(fit: Fit, ways: Array, own: Array) -> tuple[float, Array]:
    """The model's likelihood, and the ways to scatter, weighed by their restricted likelihoods."""
    design, known = np.array([fit.gradient(x) for x in fit.x.tolist()]), (own / _DEVIATIONS) ** 2
    excesses, likelihoods, volumes = np.array(
        [_excess(fit, design, way**2, known) for way in ways]
    ).T
    shares = _shares(likelihoods - volumes)
    return float(shares @ likelihoods), shares * excesses * student_t(fit.freedom) ** 2


def _excess(fit: Fit, design: Array, way: Array, known: Array) -> tuple[float, float, float]:
    """The variance to add to the points' own, so that χ² equals its freedom (Paule and Mandel).

    With it come the log-likelihood, and the log of the volume that the parameters take up.
    """
    least = (_LEAST_DEVIATION * float(np.abs(design @ fit.centre).max() or 1)) ** 2 / way.max()
    excess = max(float(fit.residuals**2 @ (1 / way)) / fit.freedom, least)
    for _ in range(_MOST_STEPS):
        deviations = np.sqrt(known + excess * way)
        basis, triangle = np.linalg.qr(design / deviations[:, None])
        misses = fit.residuals / deviations - basis @ (basis.T @ (fit.residuals / deviations))
        square, fall = float(misses @ misses), float(misses**2 @ (way / deviations**2))
        # Newton's step on 1/χ², which is nearly straight.
        step = (square / fit.freedom - 1) * square / fall if fall else -excess
        last, excess = excess, max(excess + step, least)
        if math.isclose(excess, last, rel_tol=_SETTLED):
            break
    volume = float(np.log(np.abs(np.diag(triangle)) + 1e-300).sum())
    likelihood = -float(np.log(deviations).sum()) - (square - fit.freedom) / 2
    return excess if excess > least else 0.0, likelihood, volume


def _shares(logarithms: Array) -> Array:
    weights = np.exp(logarithms - logarithms.max())
    return np.asarray(weights / weights.sum())


class Trend:
    """`trend(x)` is the fit's plain number. `trend.at(x)` has the limit of a statement."""

    def __init__(
        self, fit: Fit, fits: Sequence[Fit], xs: Sequence[Number], ys: Sequence[Number], gum: bool
    ) -> None:
        """`fit` is the one that is shown. `fits` are all those tried, the simplest first."""
        self.fit = fit
        self._shape = min(fits, key=lambda other: other.deviation if other.freedom else math.inf)
        ways = _ways_to_scatter(self._shape, fit.x)
        own_x, own_y = (np.array([own_limit(value) for value in values]) for values in (xs, ys))
        own = np.hypot(own_y, self._shape.slope(fit.x) * own_x)
        simplest = _rival(fits[0], ways, own, None)
        rivals = [simplest, *(_rival(other, ways, own, simplest) for other in fits[1:])]
        least = max(rival.evidence for rival in rivals) + math.log(_ALLOWED)
        self._rivals = [rival for rival in rivals if rival.evidence >= least]
        self._weights = _shares(np.array([rival.evidence for rival in self._rivals]))
        freedom = fit.freedom or fits[0].freedom or math.inf
        self._scatter = Source("fit", "residuals", gum, freedom=freedom)
        of_points, of_model = (Source(name, name, gum) for name in ("points", "model"))
        # Under the GUM a size is a standard uncertainty, which `limit` expands again.
        self._per_scatter, self._per_limit = (
            1 / student_t(count) if gum else 1.0 for count in (freedom, math.inf)
        )
        shared = fit.shared
        self._shared = np.array(list(shared.values())).reshape(-1, len(fit.centre)).T
        self._variables = list(shared)
        for rival in self._rivals:
            self._variables += [error(self._scatter) for _ in rival.fit.centre]
            self._variables += [error(of_points) for _ in rival.fit.centre]
            self._variables.append(error(of_model))
        self._variables.append(error(of_model))

    def __call__(self, x: Number) -> Number:
        return self.fit(x)

    def at(self, x: Number) -> Number:
        centre = nominal(x)
        value = float(self.fit(centre))
        sizes, variance = (self.fit.gradient(centre) @ self._shared).tolist(), 0.0
        for rival, weight in zip(self._rivals, self._weights.tolist(), strict=True):
            gradient = rival.fit.gradient(centre) * math.sqrt(weight)
            scatter, own = (gradient @ rival.scatter).tolist(), (gradient @ rival.own).tolist()
            gap = _DEVIATIONS * math.sqrt(weight) * (float(rival.fit(centre)) - value)
            sizes += [size * self._per_scatter for size in scatter]
            sizes += [size * self._per_limit for size in (*own, gap)]
            variance += math.hypot(*scatter, *own, gap) ** 2
        sizes.append(self._per_limit * self._widening(centre, value, variance))
        found = with_parts(value, zip(self._variables, sizes, strict=True))
        return found + self.fit.slope(centre) * (x - centre) if parts(x) else found

    def _widening(self, x: float, value: float, variance: float) -> float:
        """Beyond the readings, the limit spans the limits of every model that they allow."""
        low, high = self.fit.span
        beyond = max(low - x, x - high) / (_WHOLLY_BEYOND * (high - low))
        if beyond <= 0:
            return 0.0
        spanned = max(abs(float(rival.fit(x)) - value) + rival.reach(x) for rival in self._rivals)
        return min(beyond, 1.0) * math.sqrt(max(spanned**2 - variance, 0.0))

    def scatter(self, x: float) -> Number:
        """What one reading at x scatters by, beyond its own errors; centred on zero."""
        levels = self._weights @ np.array([rival.levels for rival in self._rivals])
        size = math.sqrt(levels @ _ways_to_scatter(self._shape, np.array([x]))[:, 0] ** 2)
        return with_parts(0.0, [(error(self._scatter), size * self._per_scatter)] if size else [])

    def own_scatter(self, x: float) -> Number:
        """The same, for one of the fitted readings alone.

        Its residual went into the estimate, so that part of its error needs no Student's t.
        """
        freedom, gain = self._scatter.freedom, self._shape.gradient(x) @ self._shape.gain
        fitted = min(float(gain @ gain), 1.0)
        normal = student_t(math.inf) / student_t(freedom)
        return widened(self.scatter(x), math.sqrt(fitted + (1 - fitted) * normal**2))

    def slope_at(self, x: float) -> Number:
        step = 1e-4 * self.fit.scale
        return (self.at(x + step) - self.at(x - step)) / (2 * step)
