"""Measured pipe friction on a Moody chart."""

import math

import numpy as np

from ..analysis.record import Reduction
from ..analysis.uncertainty import stated
from ..charts.chart import NEUTRAL, Chart, curve_style
from ..display import Units, significant
from ..findings import Refusal
from ..physics import pipes
from ..physics.formula import nominal
from .view import Headline, View

_NAMES = ("reynolds", "friction_factor", "friction_factor_theory")


def _regime(reynolds: float) -> str:
    if reynolds <= pipes.LAMINAR_BELOW:
        return "Laminar"
    return "Transition: theory is uncertain" if reynolds < pipes.TURBULENT_ABOVE else "Turbulent"


def moody_view(reduction: Reduction, units: Units) -> View:
    view = View()
    points = [p for p in reduction.points if p.has(*_NAMES) and nominal(p["friction_factor"]) > 0]
    if not points:
        raise Refusal(
            "the readings",
            "no row has both a flow and a pressure drop above zero.",
            "Check the Readings tab.",
        )
    numbers = [nominal(point["reynolds"]) for point in points]
    low, high = min(600, 0.7 * min(numbers)), max(1e5, 1.5 * max(numbers))
    chart = Chart("Moody chart", "reynolds", "friction_factor", units)
    turbulent = np.geomspace(pipes.TURBULENT_ABOVE, high, 12)
    for rough in (0.001, 0.01, 0.05):
        factors = pipes.friction_factor(turbulent, rough)
        chart.line("", turbulent, factors, NEUTRAL, "dash", legend=False)["opacity"] = 0.35
        corner = math.log10(high), math.log10(factors[-1])
        chart.note(f"ε/D = {rough}", *corner, xanchor="right", yanchor="bottom", font={"size": 11})
    drawn: set[float] = set()
    for curve in view.drawable(reduction.curves):
        chart.points(curve)
        for point in curve.having(*_NAMES)[:1]:
            relative = nominal(point["relative_roughness"])
            if relative not in drawn:
                look = curve_style(curve) if drawn else NEUTRAL
                name = (
                    f"Theory, ε/D = {significant(relative, 2)}"
                    if relative
                    else "Theory, smooth pipe"
                )
                ends = (low, pipes.LAMINAR_BELOW, pipes.TURBULENT_ABOVE, high)
                for index, dash in enumerate(("dash", "dot", "dash")):
                    xs = np.geomspace(ends[index], ends[index + 1], 30)
                    chart.line(
                        name, xs, pipes.friction_factor(xs, relative), look, dash, legend=index == 0
                    )
                drawn.add(relative)
    for axis in ("xaxis", "yaxis"):
        ticks = [step * 10.0**power for power in range(-4, 9) for step in (1, 2, 5)]
        chart.layout[axis] |= {"type": "log", "rangemode": "normal", "tickvals": ticks}
        chart.layout[axis]["ticktext"] = [significant(tick) for tick in ticks]
    gap = {
        "x0": pipes.LAMINAR_BELOW,
        "x1": pipes.TURBULENT_ABOVE,
        "y0": 0,
        "y1": 1,
        "yref": "paper",
    }
    chart.layout["shapes"] = [
        gap
        | {
            "type": "rect",
            "fillcolor": "rgba(128,133,144,0.15)",
            "line": {"width": 0},
            "layer": "below",
        }
    ]
    middle = math.log10(pipes.LAMINAR_BELOW * pipes.TURBULENT_ABOVE) / 2
    chart.note("Transition", middle, 1.0, yref="paper", yanchor="top")
    ratios = [point["friction_factor"] / point["friction_factor_theory"] for point in points]
    view.charts.append(chart)
    view.headlines = [
        Headline("Reynolds number", f"{min(numbers):,.0f} to {max(numbers):,.0f}"),
        Headline(
            "Measured over theory",
            " to ".join(significant(f(map(nominal, ratios)), 3) for f in (min, max)),
        ),
    ]
    rows = [
        [
            reduction.name_of(point),
            *(stated(name, point[name], units) for name in _NAMES),
            stated("reynolds", ratio, units),
            _regime(nominal(point["reynolds"])),
        ]
        for point, ratio in zip(points, ratios, strict=True)
    ]
    view.table(
        "Darcy friction factor", ["Point", "Re", "Measured", "Theory", "Ratio", "Flow"], rows
    )
    view.remarks.append(
        "Theory is 64/Re below 2000 and Colebrook's equation above 4000. The dotted bridge between"
        " them is uncertain."
    )
    return view
