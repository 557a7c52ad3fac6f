"""What an impeller's size and speed say of it: its kind, exit velocities and ideal head."""

import math
from bisect import bisect
from dataclasses import dataclass

from ...codes import Code
from ...findings import Refusal
from ...physics import similarity
from ...physics.formula import Number, nominal
from ...quantities import PARTS
from ...reduction.record import Curve, Point
from ...reduction.uncertainty import limit
from ..fitting import Model
from ..performance import Performance

# The usual bands of dimensionless specific speed, by their tops: US 500, 4,000 and 9,000.
_KINDS = (
    (0.18, "very narrow radial"),
    (1.5, "radial"),
    (3.3, "mixed-flow"),
    (math.inf, "axial"),
)


def impeller_kinds(specific_speed: Number) -> list[str]:
    """Each that lies within its limit."""
    tops = [top for top, _ in _KINDS]
    low, high = (bisect(tops, nominal(specific_speed) + s * limit(specific_speed)) for s in (-1, 1))
    return [kind for _, kind in _KINDS[low : high + 1]]


@dataclass(frozen=True)
class Triangle:
    """Velocities at the impeller's exit."""

    tip: Number
    radial: Number
    ideal_whirl: Number
    measured_whirl: Number  # the whirl that would give the measured head


def triangle(point: Point, of: Performance) -> Triangle:
    if not point.has("tip_speed", "radial_velocity", "blade_angle", "head_coefficient"):
        what = "The triangle needs the impeller's diameter and its blades' sizes and angle."
        lacking = [name for name in ("speed", *PARTS["impeller"].first) if not point.has(name)]
        remedy = "" if lacking else "Choose a point of one pump that has a flow and a head."
        raise Refusal(Code.MISSING_CONSTANT, "", what, remedy, lacking)
    tip, radial = point["tip_speed"], point["radial_velocity"]
    whirl = similarity.ideal_whirl(tip, radial, nominal(point["blade_angle"]))
    scatter = (of.head_of(point) - point["head"]) * nominal(point["gravity"] / tip)
    return Triangle(tip, radial, whirl, point["head_coefficient"] * tip + scatter)


@dataclass(frozen=True)
class ShutOff:
    curve: Curve
    ideal: Number
    measured: Number
    model: Model | None  # by which it was extrapolated, if it was not read

    @property
    def rule_of_thumb(self) -> Number:
        return self.ideal / 2


def shut_off_heads(curve: Curve, gum: bool) -> ShutOff | None:
    """The ideal is from the reading nearest to shut-off, as the speed may drift along a curve."""
    performance = Performance(curve, gum)
    points, found = curve.having("flow", "tip_speed"), performance.shut_off()
    nearest = min(points, key=lambda point: nominal(point["flow"]), default=None)
    if not nearest or not found or not nominal(nearest["tip_speed"]):
        return None
    ideal = similarity.ideal_shut_off_head(nearest["tip_speed"], nearest["gravity"])
    return ShutOff(curve, ideal, found[0], None if found[1] else performance.head.model)
