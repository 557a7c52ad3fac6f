"""Measured points against the maker's curve."""

import math
from dataclasses import dataclass

import numpy as np

from ..physics.formula import Number, nominal
from ..physics.similarity import affinity
from ..reduction.record import Curve, Point, Reduction
from .characteristic import SAME_SPEED
from .performance import Performance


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
    return maker, 1.0 if np.isclose(ratio, 1, rtol=SAME_SPEED) else ratio


@dataclass(frozen=True)
class Match:
    """One of our curves, the maker's to set against it, and the ratio of their speeds."""

    ours: Performance
    maker: Performance
    speed_ratio: float


def matches(ours: list[Performance], maker: Reduction | None) -> list[Match]:
    """A pair of pumps has no maker's curve."""
    if not maker or not maker.singles:
        return []
    found = [(one, *match_maker(one.curve, maker.singles)) for one in ours if not one.curve.is_pair]
    return [Match(one, Performance(curve, one.gum), ratio) for one, curve, ratio in found]


def shortfalls(match: Match) -> list[Shortfall]:
    ours, maker = match.ours, match.maker
    flow_factor, head_factor = affinity(match.speed_ratio)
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
