"""A centrifugal pump's fitted curves, and its best-efficiency point."""

import math
import statistics
from collections.abc import Callable
from dataclasses import dataclass

from ..findings import Refusal, require_one_of
from ..memory import remembered
from ..physics import pumps, similarity
from ..physics.formula import Number, nominal
from ..reduction.record import Curve, Point
from ..reduction.uncertainty import Source, error, scatter_size
from .characteristic import Pump, from_fit
from .fitting import HEAD_MODELS, Fit, HeadModel, fit_curve, fit_head, is_better


@dataclass(frozen=True)
class Fitting:
    """How head curves are fitted."""

    model: HeadModel = "automatic"
    weighted: bool = False

    def __post_init__(self) -> None:
        require_one_of(self.model, HEAD_MODELS, "a model of the head")


@dataclass(frozen=True)
class Best:
    flow: Number
    efficiency: Number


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
    def head(self) -> Fit:
        return _head_fit(self.curve, self.gum, self.fitting)

    @property
    def power(self) -> Fit:
        return _power_fit(self.curve, self.power_name, self.gum, self.fitting.weighted)

    @property
    def efficiency(self) -> Fit:
        return _efficiency_fit(self.curve, self.efficiency_name, self.gum, self.fitting.weighted)

    @property
    def best_reading(self) -> Point | None:
        name = self.efficiency_name
        return max(_delivering(self.curve, name), key=lambda p: nominal(p[name]), default=None)

    @property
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


@remembered
def _head_fit(curve: Curve, gum: bool, fitting: Fitting) -> Fit:
    flows, heads = curve.columns("flow", "head")
    return fit_head(flows, heads, fitting.model, gum, fitting.weighted)


@remembered
def _power_fit(curve: Curve, name: str, gum: bool, weighted: bool) -> Fit:
    flows, powers = curve.columns("flow", name)
    line = fit_curve(flows, powers, "line", gum, weighted)
    bent = _unless_refused(lambda: fit_curve(flows, powers, "quadratic", gum, weighted))
    return bent if bent and is_better(bent, line) else line


@remembered
def _efficiency_fit(curve: Curve, name: str, gum: bool, weighted: bool) -> Fit:
    """Through the origin. Shut-off lies on any such curve, so it adds no freedom."""
    points = _delivering(curve, name)
    flows, values = ([point[key] for point in points] for key in ("flow", name))
    arch = fit_curve(flows, values, "arch", gum, weighted)
    skewed = _unless_refused(lambda: fit_curve(flows, values, "cubic_arch", gum, weighted))
    return skewed if skewed and skewed.freedom > 1 and is_better(skewed, arch) else arch


def _delivering(curve: Curve, name: str) -> list[Point]:
    return [point for point in curve.used("flow", name) if nominal(point["flow"]) > 0]


def _unless_refused(make: Callable[[], Fit]) -> Fit | None:
    try:
        return make()
    except Refusal:
        return None
