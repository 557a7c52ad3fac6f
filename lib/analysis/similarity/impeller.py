"""What an impeller's size and speed say of it: its kind, exit velocities and ideal head."""

from dataclasses import dataclass

from ...codes import Code
from ...findings import Refusal
from ...physics import similarity
from ...physics.formula import Number, nominal
from ...quantities import PARTS
from ...reduction.record import Curve, Point
from ..performance import Performance

# The usual bands of dimensionless specific speed, by their tops: US 500, 4,000 and 9,000.
_KINDS = (
    (0.18, "very narrow radial, or a displacement pump"),
    (1.5, "radial"),
    (3.3, "mixed-flow"),
)


def impeller_kind(specific_speed: float) -> str:
    return next((kind for top, kind in _KINDS if specific_speed < top), "axial")


@dataclass(frozen=True)
class Triangle:
    """Velocities at the impeller's exit."""

    tip: Number
    radial: Number
    ideal_whirl: Number
    measured_whirl: Number  # the whirl that would give the measured head


def triangle(point: Point) -> Triangle:
    if not point.has("tip_speed", "radial_velocity", "blade_angle", "head_coefficient"):
        what = "The triangle needs the impeller's diameter and its blades' sizes and angle."
        lacking = [name for name in ("speed", *PARTS["impeller"].first) if not point.has(name)]
        remedy = "" if lacking else "Choose a point of one pump that has a flow and a head."
        raise Refusal(Code.MISSING_CONSTANT, "", what, remedy, lacking)
    tip, radial = point["tip_speed"], point["radial_velocity"]
    whirl = similarity.ideal_whirl(tip, radial, nominal(point["blade_angle"]))
    return Triangle(tip, radial, whirl, point["head_coefficient"] * tip)


@dataclass(frozen=True)
class ShutOff:
    curve: Curve
    ideal: Number
    measured: Number
    extrapolated: bool

    @property
    def rule_of_thumb(self) -> Number:
        return self.ideal / 2


def shut_off_heads(curve: Curve, gum: bool) -> ShutOff | None:
    """The ideal is from the reading nearest to shut-off, as the speed may drift along a curve."""
    points, found = curve.having("flow", "tip_speed"), Performance(curve, gum).shut_off()
    nearest = min(points, key=lambda point: nominal(point["flow"]), default=None)
    if not nearest or not found or not nominal(nearest["tip_speed"]):
        return None
    ideal = similarity.ideal_shut_off_head(nearest["tip_speed"], nearest["gravity"])
    return ShutOff(curve, ideal, found[0], not found[1])
