"""Measured points against the maker's curve."""

import math
from dataclasses import dataclass

from ..physics.formula import Number, nominal
from ..physics.similarity import affinity
from ..reduction.record import Curve, Point, Reduction
from .characteristic import SAME_DIAMETER, SAME_SPEED
from .comparison import Comparison, at_equal_flow
from .performance import Performance
from .speeds import drift, steadied


def nearest_in_size_and_speed(curve: Curve, others: list[Curve]) -> Curve:
    def distance(other: Curve) -> tuple[float, ...]:
        pairs = ((curve.diameter, other.diameter), (curve.speed, other.speed))
        return tuple(abs(math.log(_ratio(*pair, same=0.0))) for pair in pairs)

    return min(others, key=distance)


def _ratio(ours: float | None, theirs: float | None, same: float) -> float:
    ratio = ours / theirs if ours and theirs and ours / theirs > 0 else 1.0
    return 1.0 if math.isclose(ratio, 1, rel_tol=same) else ratio


@dataclass(frozen=True)
class Match:
    """One of our curves, and the maker's to set against it. Ratios are ours over theirs."""

    ours: Performance
    maker: Performance
    speed_ratio: float
    size_ratio: float  # another diameter of the same pump is a trim

    @property
    def factors(self) -> tuple[float, float]:
        """On the maker's flow and head."""
        return affinity(self.speed_ratio, self.size_ratio, "trimmed")


def matches(ours: list[Performance], maker: Reduction | None) -> list[Match]:
    """A pair of pumps has no maker's curve."""
    found, makers = [], maker.singles if maker else []
    for one in ours:
        if makers and not one.curve.is_pair:
            theirs = nearest_in_size_and_speed(one.curve, makers)
            speed = _ratio(one.curve.speed, theirs.speed, SAME_SPEED)
            size = _ratio(one.curve.diameter, theirs.diameter, SAME_DIAMETER)
            found.append(Match(one, Performance(steadied(theirs), one.gum), speed, size))
    return found


def against_the_maker(match: Match) -> list[Comparison]:
    promised = match.maker.pump().scaled(match.speed_ratio, match.size_ratio, "trimmed")
    return at_equal_flow(match.ours.curve, promised, match.ours.gum)


def efficiency_shortfall(match: Match, point: Point) -> Number | None:
    ours, name = match.ours, match.ours.efficiency_name
    # Overall efficiency holds the motor's losses, so it cannot be set against a pump's own.
    promised = match.maker.optional("efficiency") if match.maker.efficiency_name == name else None
    if not promised or not point.has(name) or nominal(point["flow"]) <= 0:
        return None
    flow = point["flow"] / drift(point, ours.curve.speed) / match.factors[0]
    if not 0 < promised(nominal(flow)) <= 1:
        return None
    return promised.at(flow) - point[name] - ours.scatter("efficiency", point["flow"])
