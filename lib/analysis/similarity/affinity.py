"""A tested curve moved to another speed or diameter, and the tests that were made there."""

import math
from dataclasses import dataclass

from ...codes import Code
from ...findings import Refusal
from ...physics.similarity import Rule, affinity
from ...reduction.record import Curve
from ..characteristic import SAME_DIAMETER

_FARTHEST = 20  # times the tested speed or diameter, either way
_NEAR_SPEED = 0.02  # as close as a nominal speed is held
DEEPEST_TRIM = 0.8  # of the diameter: beyond it the blades' exit angle is no longer the same


@dataclass(frozen=True)
class Move:
    """`speed` and `size` are ratios to the base curve's."""

    base: Curve
    speed: float
    size: float
    rule: Rule

    def __post_init__(self) -> None:
        if not all(1 / _FARTHEST <= ratio <= _FARTHEST for ratio in (self.speed, self.size)):
            what = "it is out of reach of the affinity laws."
            remedy = f"Stay within {_FARTHEST} times the tested one."
            raise Refusal(Code.BAD_SETTING, "the new speed or diameter", what, remedy)

    @property
    def factors(self) -> tuple[float, float]:
        """On flow and on head."""
        return affinity(self.speed, self.size, self.rule)

    def onto(self, curve: Curve) -> "Move":
        """To just where a test was made, which is near the speed and size that were asked for."""
        base = self.base
        speed = curve.speed / base.speed if curve.speed and base.speed else self.speed
        size = curve.diameter / base.diameter if curve.diameter and base.diameter else self.size
        return Move(base, speed, size, self.rule)

    def tested_there(self, curves: list[Curve]) -> list[Curve]:
        base, speed, size = self.base, self.speed, self.size
        return [
            curve
            for curve in curves
            if curve is not base
            and curve.group == base.group
            and math.isclose(curve.speed or speed, (base.speed or 1) * speed, rel_tol=_NEAR_SPEED)
            and math.isclose(
                curve.diameter or size, (base.diameter or 1) * size, rel_tol=SAME_DIAMETER
            )
        ]
