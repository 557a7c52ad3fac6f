"""A result's linear interval, checked by random draws."""

import numpy as np

from ...charts.chart import Chart
from ...charts.looks import NEUTRAL, style
from ...display import Units, amount, shown_unit
from ...quantities import quantity
from ...reduction.budget import DRAWS, MonteCarlo, monte_carlo
from ...reduction.record import Point
from ...reduction.uncertainty import limit
from .view import View

_BINS = 60


def monte_carlo_view(point: Point, name: str, units: Units) -> View:
    if not limit(point[name]):
        return View()
    run = monte_carlo(point, name)
    drawn, linear = (
        " to ".join(amount(name, end, units, 5) for end in ends)
        for ends in ((run.low, run.high), run.linear)
    )
    detail = f"From {DRAWS:,} seeded draws: {drawn}. Linear: {linear}."
    return View(charts=[_histogram(run, name, units)], remarks=[_verdict(run), detail])


def _verdict(run: MonteCarlo) -> str:
    if run.holds:
        return (
            "The linear interval holds: each end is within a tenth of its half-width of the draws'."
        )
    if run.linear[0] <= run.low and run.high <= run.linear[1]:
        return "The linear interval is wider than it need be, which errs on the safe side."
    return "The linear interval does not hold: quote the Monte Carlo interval instead."


def _histogram(run: MonteCarlo, name: str, units: Units) -> Chart:
    tail = 0.6 * (run.high - run.low)
    counts, edges = np.histogram(run.samples, bins=_BINS, range=(run.low - tail, run.high + tail))
    chart = Chart(
        f"Monte Carlo draws of the {quantity(name).words}", name, "loss_coefficient", units
    )
    middles = shown_unit(name, units).from_si((edges[1:] + edges[:-1]) / 2).tolist()
    bars = {"type": "bar", "x": middles, "y": counts.tolist(), "hoverinfo": "skip"}
    chart.traces.append(
        bars | {"showlegend": False, "marker": {"color": NEUTRAL.colour}, "opacity": 0.6}
    )
    top = float(counts.max())
    intervals = (
        ("Monte Carlo, 95 %", (run.low, run.high), "solid"),
        ("Linear, 95 %", run.linear, "dash"),
    )
    for index, (label, (low, high), dash) in enumerate(intervals):
        chart.line(label, [low, low, None, high, high], [0, top, None, 0, top], style(index), dash)
    chart.layout["xaxis"]["rangemode"] = "normal"
    chart.name_axis("yaxis", "Draws")
    return chart
