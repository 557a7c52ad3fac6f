"""A measured pair of pumps against what one pump's curve predicts."""

from collections.abc import Callable
from dataclasses import dataclass

from ..physics.formula import Number, nominal
from ..physics.similarity import affinity
from .characteristic import Pump, PumpSet, slope
from .performance import Performance
from .record import Curve, Point
from .uncertainty import limit


@dataclass(frozen=True)
class Comparison:
    point: Point
    flow: Number  # predicted; at equal flow it is the measured one
    head: Number  # predicted
    extrapolated: bool = False

    @property
    def difference(self) -> Number:
        return self.point["head"] - self.head

    @property
    def verdict(self) -> str:
        gap = nominal(self.difference)
        said = "Higher than predicted" if gap > 0 else "Lower than predicted"
        said = "Agrees" if abs(gap) <= limit(self.difference) else said
        return f"{said} (extrapolated)" if self.extrapolated else said


def carried(function: Callable[[float], Number], x: Number, scale: float) -> Number:
    """A function of a plain number, at an uncertain one."""
    centre = nominal(x)
    return function(centre) + slope(lambda at: nominal(function(at)), centre, scale) * (x - centre)


def velocity_head_factor(curve: Curve) -> float:
    """k in the velocity head kQ² that was added to a curve's heads."""
    points = [
        point for point in curve.having("velocity_head", "flow") if nominal(point["flow"]) > 0
    ]
    if not points:
        return 0.0
    fastest = max(points, key=lambda point: nominal(point["flow"]))
    return float(nominal(fastest["velocity_head"]) / nominal(fastest["flow"]) ** 2)


def speed_ratio(single: Curve, pair: Curve) -> float:
    return pair.speed / single.speed if pair.speed and single.speed else 1.0


def predict(
    single: Performance, pair: Curve, overall: bool, second: Performance | None = None
) -> Pump:
    """Two pumps at the pair's speed, with velocity head taken as the measurement took it."""

    def member(fits: Performance) -> Pump:
        pump = fits.pump().scaled(speed_ratio(fits.curve, pair))
        return pump.plus(-velocity_head_factor(fits.curve)) if overall else pump

    first = member(single)
    members = [first, member(second) if second and second.curve is not single.curve else first]
    both = PumpSet(members, "series" if pair.configuration == "series" else "parallel").pump
    return both.plus(velocity_head_factor(pair)) if overall else both


def at_equal_flow(pair: Curve, predicted: Pump) -> list[Comparison]:
    return [
        Comparison(
            point,
            point["flow"],
            carried(predicted.head_at, point["flow"], predicted.end),
            not predicted.is_measured(nominal(point["flow"])),
        )
        for point in pair.having("flow", "head")
    ]


def at_equal_valve(single: Curve, pair: Curve, overall: bool) -> list[Comparison]:
    """Double the single pump's reading with the same label, as if the pipes made no difference."""
    alone = {
        p.label.casefold(): p
        for p in single.having("flow", "head")
        if not p.label.startswith("Row ")
    }
    flows, heads = affinity(speed_ratio(single, pair))
    own, theirs = (velocity_head_factor(curve) if overall else 0.0 for curve in (single, pair))
    found = []
    for point in pair.having("flow", "head"):
        if match := alone.get(point.label.casefold()):
            flow = match["flow"] * flows
            head = match["head"] * heads - own * flow**2
            flow, head = (flow, 2 * head) if pair.configuration == "series" else (2 * flow, head)
            found.append(Comparison(point, flow, head + theirs * flow**2))
    return found
