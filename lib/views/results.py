"""The table of results, and the views of one point's working and uncertainty budget."""

import numpy as np

from ..analysis.budget import DRAWS, advice, budget, instrument_label, monte_carlo, what_if
from ..analysis.record import Point, Reduction
from ..analysis.uncertainty import limit, stated
from ..analysis.working import working
from ..charts.chart import NEUTRAL, Chart, style
from ..display import Units, amount, heading, shown_unit
from ..physics.formula import Number
from ..quantities import quantity
from .view import Headline, TextTable, View

_POWERS = (
    "torque",
    "hydraulic_power",
    "shaft_power",
    "electric_power",
    "efficiency",
    "overall_efficiency",
)
_SHOWN = {
    "centrifugal": (
        "flow",
        "head",
        *_POWERS,
        "flow_coefficient",
        "head_coefficient",
        "flow_number",
        "head_number",
        "power_number",
    ),
    "displacement": (
        "inlet_pressure",
        "outlet_pressure",
        "pressure_rise",
        "flow",
        "theoretical_flow",
        "slip",
        "head",
        *_POWERS,
        "leakage_flow",
        "volumetric_efficiency",
        "mechanical_efficiency",
    ),
    "pipe": (
        "flow",
        "pressure_drop",
        "velocity",
        "reynolds",
        "friction_factor",
        "friction_factor_theory",
    ),
}


def result_names(reduction: Reduction) -> list[str]:
    return [name for name in _SHOWN[reduction.kind] if reduction.has(name)]


def point_names(reduction: Reduction) -> dict[Point, str]:
    return {point: reduction.name_of(point) for point in reduction.points}


def results_view(reduction: Reduction, units: Units) -> View:
    names = result_names(reduction)
    rows = [
        [
            f"{point.number}. {point.label}{' (left out)' if point.left_out else ''}",
            reduction.curve_of(point).label,
            *(stated(name, point.values.get(name), units, with_unit=False) for name in names),
        ]
        for point in reduction.points
    ]
    header = [
        "Point",
        "Curve",
        *(heading(name, units, symbol=quantity(name).shown == "ratio") for name in names),
    ]
    return View(tables=[TextTable("Results, each ± its 95 % limit", header, rows)])


def working_view(reduction: Reduction, point: Point, result: str | None, units: Units) -> View:
    name = reduction.name_of(point).removeprefix("Point ")
    return View(
        remarks=[f"Point {name}. The equations are worked in SI."],
        working=working(point, units, reduction.gum, result),
    )


def budget_view(name: str, result: Number, units: Units) -> View:
    """Each instrument's share of a result's variance."""
    view = View([Headline(quantity(name).label, stated(name, result, units))])
    shares = budget(result)
    if not shares:
        view.remarks.append("This result is exact: nothing that it rests on has an error.")
        return view
    chart = Chart(f"Uncertainty budget of the {quantity(name).words}", "", "", units)
    chart.traces.append(
        {
            "type": "bar",
            "orientation": "h",
            "y": [share.label for share in shares],
            "x": [100 * share.share for share in shares],
            "text": [f"{100 * share.share:.1f} %" for share in shares],
            "textposition": "outside",
            "cliponaxis": False,
            "hoverinfo": "skip",
            "marker": {"color": style(0).colour},
        }
    )
    chart.layout["xaxis"] |= {"title": {"text": "Share of the variance (%)"}, "range": [0, 115]}
    chart.layout["yaxis"] |= {"autorange": "reversed", "showgrid": False}
    chart.height = 130 + 45 * len(shares)
    chart.summary = "; ".join(f"{share.label} {100 * share.share:.0f} %" for share in shares)
    view.charts.append(chart)
    view.remarks.append(advice(shares[0]))
    return view


def point_budget_view(
    point: Point, name: str, trials: int | None, instrument: str, factor: float, units: Units
) -> View:
    """A point's budget, and what more trials or a better instrument would buy."""
    result = point[name]
    view = budget_view(name, result, units)
    view.headlines[0] = view.headlines[0]._replace(note=f"point {point.number}, {point.label}")
    changes = [f"{trials} trials"] if trials else []
    if instrument and factor != 1:
        changes.append(f"{instrument_label(instrument).lower()} errors × {factor:g}")
    if changes:
        improved = stated(name, what_if(result, trials, instrument, factor), units)
        view.headlines.append(Headline("What if", improved, " and ".join(changes)))
    return view


def monte_carlo_view(point: Point, name: str, units: Units) -> View:
    if not limit(point[name]):
        return View()
    run, shown = monte_carlo(point, name), shown_unit(name, units)
    reach = 0.6 * (run.high - run.low)
    counts, edges = np.histogram(run.samples, bins=60, range=(run.low - reach, run.high + reach))
    chart = Chart(
        f"Monte Carlo draws of the {quantity(name).words}", name, "loss_coefficient", units
    )
    middles = shown.from_si((edges[1:] + edges[:-1]) / 2).tolist()
    bars = {
        "type": "bar",
        "x": middles,
        "y": counts.tolist(),
        "hoverinfo": "skip",
        "showlegend": False,
    }
    chart.traces.append(bars | {"marker": {"color": NEUTRAL.colour}, "opacity": 0.6})
    top = float(counts.max())
    intervals = (
        ("Monte Carlo, 95 %", (run.low, run.high), "solid"),
        ("Linear, 95 %", run.linear, "dash"),
    )
    for index, (label, (low, high), dash) in enumerate(intervals):
        chart.line(label, [low, low, None, high, high], [0, top, None, 0, top], style(index), dash)
    chart.layout["xaxis"]["rangemode"] = "normal"
    chart.layout["yaxis"]["title"] = {"text": "Draws"}
    if run.holds:
        verdict = (
            "The linear interval holds: each end is within a tenth of its half-width of the draws'."
        )
    elif run.linear[0] <= run.low and run.high <= run.linear[1]:
        verdict = "The linear interval is wider than it need be, which errs on the safe side."
    else:
        verdict = "The linear interval does not hold: quote the Monte Carlo interval instead."
    ends = [" to ".join(amount(name, end, units, 5) for end in pair) for _, pair, _ in intervals]
    detail = f"From {DRAWS:,} seeded draws: {ends[0]}. Linear: {ends[1]}."
    return View(charts=[chart], remarks=[verdict, detail])
