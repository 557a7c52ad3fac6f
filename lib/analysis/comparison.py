"""A measured curve against a predicted one, at equal flow."""

from dataclasses import dataclass

from ..physics.formula import Number, nominal
from ..reduction.record import Curve, Point
from ..reduction.uncertainty import limit, pooled, widened
from .characteristic import Pump, carried
from .performance import Performance
from .speeds import drift, steadied
from .verdict import Verdict, verdict_on

_LONE_POINT = 2.0  # limits: by one alone, some point of a true theory's dozen would often be out


@dataclass(frozen=True)
class Comparison:
    point: Point
    head: Number  # predicted
    difference: Number  # measured less predicted, with the scatter of the measured curve
    extrapolated: bool
    size: float  # the prediction's highest head

    @property
    def verdict(self) -> Verdict:
        return verdict_on(self.difference, self.size)


def at_equal_flow(curve: Curve, predicted: Pump, gum: bool) -> list[Comparison]:
    """The prediction is for the curve's nominal speed, and is moved to each point's own."""
    measured, found = Performance(steadied(curve), gum), []
    for point in curve.having("flow", "head"):
        ratio = drift(point, curve.speed)
        flow = point["flow"] / ratio
        head = carried(predicted.head_at, flow, predicted.end, predicted.head) * ratio**2
        difference = point["head"] + measured.scatter("head", flow) - head
        outside = not predicted.is_measured(nominal(flow))
        found.append(Comparison(point, head, difference, outside, predicted.heads[0]))
    return found


@dataclass(frozen=True)
class Outcome:
    """One verdict for a whole curve."""

    verdict: Verdict
    gap: Number  # the mean difference, as a share of the mean prediction
    count: int  # of the points in that mean
    stray: Comparison | None = None  # one that differs by itself, though the mean does not


def outcome_of(compared: list[Comparison]) -> Outcome | None:
    """The mean is over the points where the prediction has readings behind it, if it has two."""
    used = [found for found in compared if not found.point.left_out]
    inside = [found for found in used if not found.extrapolated]
    averaged = inside if len(inside) > 1 else used
    size = sum(abs(nominal(found.head)) for found in averaged)
    if not size:
        return None
    gap = pooled(sum(found.difference for found in averaged) / size)
    verdict = verdict_on(gap, 1.0)
    strays = [
        f for f in used if verdict_on(widened(f.difference, _LONE_POINT), f.size) is Verdict.DIFFERS
    ]
    if strays and verdict is not Verdict.DIFFERS:
        worst = max(
            strays, key=lambda found: abs(nominal(found.difference)) - limit(found.difference)
        )
        return Outcome(Verdict.DIFFERS, gap, len(averaged), worst)
    return Outcome(verdict, gap, len(averaged))
