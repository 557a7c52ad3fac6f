"""Demonstrations for a lecture. Every step is computed here, so the slider needs no server."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..analysis import operating
from ..analysis.characteristic import Arrangement, Pump, PumpSet, root
from ..analysis.performance import Fitting, Performance
from ..analysis.record import Curve, Reduction
from ..analysis.system import System
from ..charts.chart import NEUTRAL, Chart, Style, arrangement_style, as_text, curve_style
from ..display import Units, amount, significant
from ..findings import Refusal
from ..physics import similarity
from ..physics.formula import nominal
from .displacement import require_line
from .scenario import Scenario
from .system import SYSTEM, no_flow_reason, pump_chart, pump_style
from .view import View

_STAR = Style("#D55E00", "star")
Draw = Callable[
    [Chart, float], tuple[str, str]
]  # adds the moving traces; gives the step's label and reading


def _with_slider(
    chart: Chart, values: Sequence[float], draw: Draw, right: float, start: int = 0
) -> Chart:
    """The axes are fixed, so that only the curves move."""
    steps, first = [], len(chart.traces)
    for index, value in enumerate(values):
        frame = Chart("", chart.x, chart.y, chart.units)
        label, reading = draw(frame, value)
        moved = {axis: [trace[axis] for trace in frame.traces] for axis in ("x", "y")}
        traces = list(range(first, first + len(frame.traces)))
        steps.append(
            {"label": as_text(f"{label}: {reading}"), "method": "restyle", "args": [moved, traces]}
        )
        if index == start:
            chart.traces += [
                trace | {"hoverinfo": "x+y", "hovertext": None} for trace in frame.traces
            ]
            chart.summary = (
                f"A slider steps through {len(values)} settings. It starts at {label}: {reading}."
            )
    slider = {
        "steps": steps,
        "active": start,
        "pad": {"t": 55, "b": 0},
        "ticklen": 0,
        "minorticklen": 0,
    }
    # The reading stands above the slider; the same words at every tick would only be clutter.
    slider |= {"font": {"size": 1, "color": "rgba(0,0,0,0)"}, "currentvalue": {"xanchor": "left"}}
    chart.layout["sliders"] = [
        slider
        | {
            "bgcolor": "#b9bec8",
            "activebgcolor": _STAR.colour,
            "bordercolor": NEUTRAL.colour,
        }
    ]
    chart.layout["xaxis"]["range"] = chart.coordinates([-0.01 * right, right], [])["x"]
    return chart


def _mark_crossing(frame: Chart, pump: Pump, system: Callable[[float], float]) -> str:
    flows = operating.crossings(lambda flow: pump.head(flow) - system(flow), pump.end * (1 + 1e-9))
    flow = flows[-1] if flows else 0.0
    return _mark(frame, flow, pump.head(flow))


def _mark(frame: Chart, flow: float, head: float) -> str:
    frame.markers("Operating point", [(flow, head)], _STAR, size=18)
    if not flow:
        return "no flow"
    return f"{amount('flow', flow, frame.units)} at {amount('head', head, frame.units)}"


def close_the_valve(scenario: Scenario, units: Units) -> View:
    pump, opened = scenario.pump, scenario.controllable.with_valve(0)
    point = operating.running_point(pump, opened, scenario.fluid)
    if not point:
        reason = no_flow_reason(scenario, units)
        raise Refusal("", reason.what, reason.remedy)

    def draw(frame: Chart, share: float) -> tuple[str, str]:
        k = (
            max(nominal(operating.valve_for(pump, opened, share * nominal(point.flow))), 0.0)
            if share < 1
            else 0.0
        )
        system = opened.with_valve(k)
        frame.function("System", system, (0, min(pump.end, 3 * share * pump.end)), SYSTEM, "dash")
        return f"Valve K = {significant(float(f'{k:.2g}'))}", _mark_crossing(frame, pump, system)

    chart = pump_chart(scenario, "Close the valve", units, band=False)
    question = "As the valve closes, does the pump's head rise or fall?"
    answer = (
        "It rises. The valve steepens the system curve, and the operating point climbs back up the"
        " pump's curve, which has not moved."
    )
    return View(
        charts=[_with_slider(chart, np.linspace(1, 0.08, 24).tolist(), draw, pump.end)],
        question=(question, answer),
    )


def change_the_speed(scenario: Scenario, units: Units) -> View:
    pump, view = scenario.pump, View()
    system: System = scenario.controllable
    top = pump.heads[0]
    if not 0.1 * top < system.static_head < top:
        system = replace(system, static_head=0.4 * top)
        view.remarks.append(
            f"The system is given a lift of {amount('head', system.static_head, units)} for this"
            " demonstration."
        )

    def draw(frame: Chart, ratio: float) -> tuple[str, str]:
        slower = pump.scaled(ratio)
        frame.function("Pump", slower.head, (0, slower.end), pump_style(scenario))
        return f"Speed {100 * ratio:.0f} %", _mark_crossing(frame, slower, system)

    chart = Chart("Change the speed against a lift", "flow", "head", units)
    chart.function("System", system, (0, 1.1 * pump.end), SYSTEM, "dash")
    chart.limit_y(1.3 * top)
    view.charts.append(
        _with_slider(chart, [n / 100 for n in range(50, 112, 2)], draw, 1.1 * pump.end, start=25)
    )
    stops = 100 * (system.static_head / top) ** 0.5
    view.question = (
        "At four fifths of the speed, do you get four fifths of the flow?",
        (
            "No, less. The head falls with the square of the speed and the lift does not fall at"
            f" all. Below {stops:.0f} % there is no flow."
        ),
    )
    return view


def add_a_pump(curve: Curve, arrangement: Arrangement, fitting: Fitting, units: Units) -> View:
    """A second pump is run up beside the first, on a system through the first one's curve."""
    pump = Performance(curve, fitting=fitting).pump()
    flow = 0.6 * pump.end
    k = pump.head(flow) / flow**2

    def system(at: float) -> float:
        return k * at * at

    if k <= 0 or pump.heads[1] >= system(pump.end):
        what = "it does not fall far enough for this demonstration."
        raise Refusal(f"curve {curve.label}", what, "Choose one of the examples.")
    both = PumpSet([pump, pump], arrangement).pump

    def draw(frame: Chart, ratio: float) -> tuple[str, str]:
        label = f"Second pump at {100 * ratio:.0f} %" if ratio else "One pump"
        pumps = PumpSet([pump, pump.scaled(ratio)] if ratio else [pump], arrangement)
        name, look = f"With a second in {arrangement}", arrangement_style(arrangement)
        if arrangement == "series" or pumps.alike:
            frame.function(name, pumps.pump.head, (0, pumps.pump.end if ratio else 0), look)
            return label, _mark_crossing(frame, pumps.pump, system)
        # Unlike pumps in parallel are cheap to follow by head, and dear to follow by flow.
        top, bottom = pump.heads
        heads = {*(top - (top - bottom) * np.linspace(0, 1, 31) ** 2), pumps.members[1].heads[0]}
        heads_down = sorted((head for head in heads if head >= bottom), reverse=True)
        frame.line(name, map(pumps.flow_for, heads_down), heads_down, look)
        head = root(lambda at: at - system(pumps.flow_for(at)), min(bottom, 0.0), top)
        return label, _mark(frame, pumps.flow_for(head), head)

    chart = Chart(f"Add a second pump in {arrangement}", "flow", "head", units)
    chart.function("One pump", pump.head, (0, pump.end), NEUTRAL)
    chart.function("System (an example)", system, (0, both.end), SYSTEM, "dash")
    chart.limit_y(1.15 * both.heads[0])
    gained = both.plus(-k).flow_for(0.0) / flow
    question = (
        f"Does a second pump in {arrangement} double the"
        f" {'flow' if arrangement == 'parallel' else 'head'}?"
    )
    answer = (
        f"No. Here the flow rises by {100 * (gained - 1):.0f} % and the head by"
        f" {100 * (gained**2 - 1):.0f} %: more flow through the same pipes costs more head, so the"
        " operating point climbs the system curve."
    )
    ratios = [0.0, *(n / 100 for n in range(60, 102, 2))]
    return View(charts=[_with_slider(chart, ratios, draw, both.end)], question=(question, answer))


def collapse_the_speeds(reduction: Reduction, units: Units) -> View:
    curves = [curve for curve in reduction.singles if curve.speed][:12]
    fastest = max((curve.speed or 0.0 for curve in curves), default=0.0)
    if len({curve.speed for curve in curves}) < 2:
        raise Refusal(
            "",
            "This demonstration needs curves at two speeds or more.",
            "Choose the example with three speeds.",
        )

    def draw(frame: Chart, share: float) -> tuple[str, str]:
        for curve in curves:
            flows, heads = similarity.affinity((fastest / (curve.speed or fastest)) ** share)
            pairs = sorted(
                (nominal(p["flow"]) * flows, nominal(p["head"]) * heads)
                for p in curve.having("flow", "head")
            )
            trace = frame.markers(curve.label, pairs, curve_style(curve), size=11)
            trace |= {
                "mode": "lines+markers",
                "line": {"width": 1.2, "color": curve_style(curve).colour},
            }
        goal = amount("speed", fastest, units, 4)
        return f"Scaled toward {goal}", f"{100 * share:.0f} % of the way"

    chart = Chart("Collapse the speeds onto one curve", "flow", "head", units)
    scaled = [
        (similarity.affinity(fastest / (c.speed or fastest)), p)
        for c in curves
        for p in c.having("flow", "head")
    ]
    chart.limit_y(1.1 * max(nominal(point["head"]) * factors[1] for factors, point in scaled))
    right = 1.08 * max(nominal(point["flow"]) * factors[0] for factors, point in scaled)
    question = "Double the speed: what happens to the flow, the head and the power?"
    answer = (
        "At matching points, twice the flow, four times the head and eight times the power. That is"
        " why Q/N against H/N² is one curve."
    )
    return View(
        charts=[_with_slider(chart, np.linspace(0, 1, 21).tolist(), draw, right)],
        question=(question, answer),
    )


def raise_the_pressure(reduction: Reduction, curve: Curve, units: Units) -> View:
    require_line(reduction)
    line = reduction.lines[curve]
    fit, weight = line.fit, nominal(line.points[0]["density"] * line.points[0]["gravity"])
    ideal, top = fit(0.0), fit.span[1] * weight
    if ideal <= 0 or top <= 0:
        raise Refusal(
            f"curve {curve.label}",
            "its line does not look like a displacement pump's.",
            "Check the readings.",
        )

    def draw(frame: Chart, pressure: float) -> tuple[str, str]:
        flow = fit(pressure / weight)
        frame.line("Leakage", [pressure, pressure], [flow, ideal], _STAR)["line"]["width"] = 7
        frame.markers("Delivered", [(pressure, flow)], curve_style(curve), legend=False, size=15)
        return (
            amount("pressure_rise", pressure, units),
            f"{amount('flow', ideal - flow, units, 2)} leaks ({100 * (1 - flow / ideal):.1f} %)",
        )

    chart = Chart("Raise the pressure and watch it leak", "pressure_rise", "flow", units)
    chart.line("Swept, Q₀", [0, top], [ideal, ideal], NEUTRAL, "dash")
    chart.line(f"Delivered: {curve.label}", [0, top], [ideal, fit(fit.span[1])], curve_style(curve))
    chart.limit_y(1.12 * ideal)
    question = "The pump sweeps the same volume every turn. Where does the missing flow go?"
    answer = (
        "Back through the clearances, from outlet to inlet, in proportion to the pressure. It"
        " hardly depends on speed, so a slow pump loses the larger share."
    )
    return View(
        charts=[_with_slider(chart, np.linspace(0, top, 21).tolist(), draw, 1.04 * top, start=4)],
        question=(question, answer),
    )
