"""Curves at several speeds are drawn together by the affinity laws."""

import numpy as np

from ...charts.chart import Chart
from ...charts.looks import curve_style
from ...codes import Code
from ...display import Units, amount
from ...findings import Refusal
from ...physics.formula import nominal
from ...physics.similarity import affinity
from ...reduction.record import Curve, Reduction
from ..shared.demonstration import with_slider
from ..shared.view import MOST_CURVES, View

_QUESTION = (
    "Double the speed: what happens to the flow, the head and the power?",
    "At matching points, twice the flow, four times the head and eight times the power. That is"
    " why Q/N against H/N² is one curve.",
)


def collapse_the_speeds(reduction: Reduction, units: Units) -> View:
    curves = [curve for curve in reduction.singles if curve.speed][:MOST_CURVES]
    if len({curve.speed for curve in curves}) < 2:
        what = "This demonstration needs curves at two speeds or more."
        raise Refusal(Code.MISSING_CURVE, "", what, "Choose the example with three speeds.")
    fastest = max(curve.speed or 0.0 for curve in curves)

    def draw(frame: Chart, share: float) -> tuple[str, str]:
        for curve in curves:
            look = curve_style(curve)
            trace = frame.markers(curve.label, _scaled(curve, fastest, share), look, size=11)
            trace |= {"mode": "lines+markers", "line": {"width": 1.2, "color": look.colour}}
        goal = amount("speed", fastest, units, 4)
        return f"Scaled toward {goal}", f"{100 * share:.0f} % of the way"

    chart = Chart("Collapse the speeds onto one curve", "flow", "head", units)
    ends = [pair for curve in curves for pair in _scaled(curve, fastest, 1.0)]
    chart.limit_y(1.1 * max(head for _, head in ends))
    with_slider(chart, np.linspace(0, 1, 21).tolist(), draw, 1.08 * max(flow for flow, _ in ends))
    return View(charts=[chart], question=_QUESTION)


def _scaled(curve: Curve, speed: float, share: float) -> list[tuple[float, float]]:
    """A curve's points, moved a share of the way to a speed."""
    flows, heads = affinity((speed / (curve.speed or speed)) ** share)
    points = curve.having("flow", "head")
    return sorted((nominal(p["flow"]) * flows, nominal(p["head"]) * heads) for p in points)
