"""A centrifugal pump's fitted curves, its best-efficiency point, and its gap to the maker's."""

import math
import statistics
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import TypeVar

import numpy as np

from ..findings import Refusal
from ..physics import pumps, similarity
from ..physics.formula import Number, nominal
from .characteristic import Pump, from_fit
from .fitting import Fit, HeadModel, fit_curve, fit_head, is_better
from .record import Curve, Point
from .uncertainty import Source, error, scatter_size

T = TypeVar("T")


@dataclass(frozen=True)
class Fitting:
    """How head curves are fitted."""

    model: HeadModel = "automatic"
    weighted: bool = False


@dataclass(frozen=True)
class Best:
    flow: Number
    efficiency: Number


def _kept(make: Callable[["Performance"], T]) -> Callable[["Performance"], T]:
    """Make a fit once for its curve, whichever view asks for it."""

    @wraps(make)
    def once(self: "Performance") -> T:
        key = make.__name__, self.gum, self.fitting
        if key not in self.curve.fits:
            self.curve.fits.setdefault(key, make(self))
        kept: T = self.curve.fits[key]
        return kept

    return once


@dataclass(frozen=True, eq=False)
class Performance:
    """The fits of one curve. Each raises a `Refusal` where the readings are too few for it."""

    curve: Curve
    gum: bool = False
    fitting: Fitting = Fitting()

    def _first(self, *names: str) -> str:
        return next((name for name in names if self.curve.having(name)), names[0])

    def optional(self, name: str) -> Fit | None:
        """The "head", "power" or "efficiency" fit, or None where it cannot be had."""
        return _unless_refused(lambda: getattr(self, name))

    @property
    def power_name(self) -> str:
        return self._first("shaft_power", "electric_power")

    @property
    def efficiency_name(self) -> str:
        return self._first("efficiency", "overall_efficiency")

    @property
    @_kept
    def head(self) -> Fit:
        flows, heads = self.curve.columns("flow", "head")
        return fit_head(flows, heads, self.fitting.model, self.gum, self.fitting.weighted)

    @property
    @_kept
    def power(self) -> Fit:
        flows, powers = self.curve.columns("flow", self.power_name)
        line = fit_curve(flows, powers, "line", self.gum, self.fitting.weighted)
        bent = _unless_refused(
            lambda: fit_curve(flows, powers, "quadratic", self.gum, line.weighted)
        )
        return bent if bent and is_better(bent, line) else line

    @property
    @_kept
    def efficiency(self) -> Fit:
        """Through the origin. Shut-off lies on any such curve, so it adds no freedom."""
        points = self._delivering()
        flows, values = (
            [point[name] for point in points] for name in ("flow", self.efficiency_name)
        )
        arch = fit_curve(flows, values, "arch", self.gum, self.fitting.weighted)
        skewed = _unless_refused(
            lambda: fit_curve(flows, values, "cubic_arch", self.gum, arch.weighted)
        )
        return skewed if skewed and skewed.freedom > 1 and is_better(skewed, arch) else arch

    def _delivering(self) -> list[Point]:
        return [p for p in self.curve.used("flow", self.efficiency_name) if nominal(p["flow"]) > 0]

    @property
    def best_reading(self) -> Point | None:
        return max(self._delivering(), key=lambda p: nominal(p[self.efficiency_name]), default=None)

    @property
    @_kept
    def best(self) -> Best | None:
        """The fit's peak, claimed only among the readings, and once they have begun to fall."""
        fit, top = self.optional("efficiency"), self.best_reading
        if not fit or not top or nominal(top["flow"]) >= fit.span[1]:
            return None
        a, b, c = [*fit.parameters, 0.0][:3]
        discriminant = b * b - 3 * a * c
        if nominal(discriminant) <= 0 or nominal(discriminant**0.5 - b) <= 0:
            return None
        flow = fit.scale * a / (discriminant**0.5 - b)  # where a + 2bx + 3cx² falls through zero
        return Best(flow, fit.at(flow)) if fit.span[0] < nominal(flow) < fit.span[1] else None

    def shut_off(self) -> tuple[Number, bool] | None:
        """The head at zero flow, and whether it was measured rather than extrapolated."""
        read = [p["head"] for p in self.curve.used("flow", "head") if nominal(p["flow"]) == 0]
        if read:
            mean, freedom = sum(read) / len(read), len(read) - 1
            if freedom:
                spread = statistics.stdev(map(nominal, read)) / math.sqrt(len(read))
                scatter = error(Source("head", "scatter", self.gum, freedom=freedom))
                mean = mean + scatter_size(spread, freedom, self.gum) * scatter
            return mean, True
        fit = self.optional("head")
        return (fit.at(0.0), False) if fit else None

    def specific_speed(self) -> Number | None:
        """At the best-efficiency point, if there is one."""
        if not self.best or not self.curve.speed:
            return None
        head, gravity = self.head.at(self.best.flow), self.curve.points[0].values.get("gravity")
        if nominal(head) <= 0 or not gravity:
            return None
        return similarity.specific_speed(self.curve.speed, self.best.flow, head, gravity)

    def pump(self, label: str = "") -> Pump:
        """The curve as a pump that can be sped up, combined and put to work on a system."""
        power = self.optional("power")
        efficiency = None if power else self.optional("efficiency")
        point = self.curve.having("flow", "head")[0] if self.head else None

        def from_efficiency(flow: float) -> Number | None:
            if not efficiency or not point or not point.has("density") or efficiency(flow) <= 0:
                return None
            water = pumps.hydraulic_power(
                point["density"], point["gravity"], flow, self.head.at(flow)
            )
            return water / efficiency.at(flow)

        electric = self.efficiency_name == "overall_efficiency"
        return from_fit(
            label or self.curve.label, self.head, power.at if power else from_efficiency, electric
        )


def _unless_refused(make: Callable[[], Fit]) -> Fit | None:
    try:
        return make()
    except Refusal:
        return None


@dataclass(frozen=True)
class Shortfall:
    """How far a measured point is under the maker's curve at the same flow."""

    point: Point
    maker_head: Number
    head: Number
    efficiency: Number | None
    extrapolated: bool


def match_maker(curve: Curve, makers: list[Curve]) -> tuple[Curve, float]:
    """The maker's curve nearest in size and speed, and the speed ratio that brings it to ours."""

    def distance(maker: Curve) -> tuple[float, ...]:
        pairs = ((curve.diameter, maker.diameter), (curve.speed, maker.speed))
        return tuple(abs(math.log(a / b)) if a and b and a / b > 0 else 0.0 for a, b in pairs)

    maker = min(makers, key=distance)
    ratio = curve.speed / maker.speed if curve.speed and maker.speed else 1.0
    return maker, 1.0 if np.isclose(ratio, 1, rtol=0.002) else ratio


def shortfalls(ours: Performance, maker: Performance, speed_ratio: float) -> list[Shortfall]:
    flow_factor, head_factor = similarity.affinity(speed_ratio)
    name = ours.efficiency_name
    # Overall efficiency holds the motor's losses, so it cannot be set against a pump's own.
    efficiency = maker.optional("efficiency") if maker.efficiency_name == name else None
    found = []
    for point in ours.curve.having("flow", "head"):
        flow = point["flow"] / flow_factor
        head = maker.head.at(flow) * head_factor
        comparable = efficiency and point.has(name) and nominal(flow) > 0
        gap = efficiency.at(flow) - point[name] if efficiency and comparable else None
        outside = not maker.head.span[0] <= nominal(flow) <= maker.head.span[1]
        found.append(Shortfall(point, head, head - point["head"], gap, outside))
    return found
