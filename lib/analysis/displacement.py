"""A displacement pump's straight line: zero-head flow, leakage, and the efficiencies from them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..findings import Finding, Refusal, capped
from ..intake.columns import Array
from ..physics import pumps
from ..physics.formula import Number, nominal
from .fitting import Fit, fit_curve
from .record import Curve, Point, Reading, Reduction, Rule
from .uncertainty import own_size

_RULES = (
    Rule("leakage_flow", pumps.difference, ("zero_head_flow", "line_flow")),
    Rule("volumetric_efficiency", pumps.ratio, ("line_flow", "zero_head_flow")),
    Rule(
        "mechanical_efficiency",
        pumps.mechanical_efficiency,
        ("density", "gravity", "zero_head_flow", "head", "shaft_power"),
    ),
)
_LEAST_NOISE = 0.002  # of the flow: no bench reading is steadier, whatever its digits say


@dataclass(frozen=True)
class SlipLine:
    """Q = Q₀ + A·H over the straight part of one curve."""

    fit: Fit
    points: list[Point]  # the readings on it, by rising head
    found: int  # how many the search for the knee put on it
    speed: Number | None

    @property
    def zero_head_flow(self) -> Number:
        return self.fit.parameters[0]

    @property
    def slope(self) -> Number:
        return self.fit.coefficients()[1]

    @property
    def displacement(self) -> Number | None:
        return pumps.displacement(self.zero_head_flow, self.speed) if self.speed else None


def by_head(curve: Curve) -> list[Point]:
    return sorted(curve.used("flow", "head"), key=lambda point: nominal(point["head"]))


def straight_count(heads: Array, flows: Array, noise: float = 0.0) -> int:
    """How many readings, by rising head, lie before the knee. `noise` is a standard deviation.

    A knee is a reading after which all the others fall clearly below the line so far. The
    sharpest is cut off, and the search repeated, so that a rounded knee is found at its start.
    """
    count = len(heads)
    while count > 2:
        cuts = np.unique(np.linspace(2, count - 1, 100).astype(int)).tolist()
        sharpness = [_sharpness(heads[:count], flows[:count], cut, noise) for cut in cuts]
        if max(sharpness) <= 0:
            break
        count = cuts[int(np.argmax(sharpness))]
    return count


def _sharpness(heads: Array, flows: Array, cut: int, noise: float) -> float:
    """How many standard errors the next reading lies under the line; 0 if this is no knee."""
    x, y = heads[:cut] - heads[:cut].mean(), flows[:cut]
    if np.ptp(x) < 0.05 * np.ptp(heads) or not np.ptp(x):
        return 0.0
    slope = x @ y / (x @ x)
    misses = y - y.mean() - slope * x
    scatter = float(np.sqrt(misses @ misses / (cut - 2))) if cut > 2 else 0.0
    # A few readings can be in line by luck, so they must show a larger drop.
    least = _LEAST_NOISE * float(np.abs(flows).max()) * (1 + 2.5 / (cut - 1) ** 2)
    noise = max(scatter, noise, least, 1e-300)
    later = heads[cut:] - heads[:cut].mean()
    below = y.mean() + slope * later - flows[cut:]
    drops = below / (noise * np.sqrt(1 + 1 / cut + later**2 / (x @ x)))
    steeper = below[-1] > abs(slope) * (heads[-1] - heads[cut - 1])
    return float(drops[0]) if drops.min() > 2 and drops.max() > 4.5 and steeper else 0.0


def fit_line(curve: Curve, gum: bool, count: int | None = None) -> SlipLine:
    points = by_head(curve)
    heads, flows = (np.array([nominal(p[name]) for p in points]) for name in ("head", "flow"))
    if len(np.unique(heads)) < 2:
        what = "a line needs readings at two heads or more, so there is no Q₀ and no leakage."
        raise Refusal(f"curve {curve.label}", what, "Take more readings at this speed.")
    noise = float(np.median([own_size(point["flow"]) for point in points])) / (1 if gum else 2)
    found = straight_count(heads, flows, noise)
    points = points[: max(count or found, 2)]
    fit = fit_curve([p["head"] for p in points], [p["flow"] for p in points], "line", gum)
    speeds: list[Number] = [
        p.values.get("nominal_speed", p["speed"]) for p in points if p.has("speed")
    ]
    speed = sum(speeds) / max(len(speeds), 1)
    return SlipLine(fit, points, found, speed if nominal(speed) > 0 else None)


def add_leakage(reduction: Reduction, straight: Mapping[str, int]) -> None:
    notes = []
    for curve in reduction.curves:
        try:
            line = fit_line(curve, reduction.gum, straight.get(curve.label))
        except Refusal as refusal:
            reason = refusal.findings[0]
            notes.append(Finding("note", f"curve {curve.label}", reason.what, reason.remedy))
            continue
        reduction.lines[curve] = line
        on_line = {point: index for index, point in enumerate(line.points)}
        for point in curve.points:
            point.take("zero_head_flow", Reading(line.zero_head_flow, "fit"))
            if point.has("flow"):
                flow = point["flow"]
                flow = line.fit.tied(on_line[point], flow, "flow") if point in on_line else flow
                point.take("line_flow", Reading(flow, "fit"))
            for rule in _RULES:
                point.apply(rule)
        if beyond := len(by_head(curve)) - len(line.points):
            what = f"the {beyond} highest-head readings lie past the knee and stay out of the line."
            what = (
                what
                if beyond > 1
                else "the last reading lies past the knee and stays out of the line."
            )
            notes.append(Finding("note", f"curve {curve.label}", what))
    reduction.findings += capped(notes)
