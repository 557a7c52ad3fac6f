"""The operating point, and where the head goes."""

from ..analysis import operating
from ..analysis.pairs import carried
from ..analysis.record import Curve
from ..analysis.system import System
from ..analysis.uncertainty import stated
from ..charts.chart import Chart, Style, arrangement_style, curve_style, style
from ..display import Units, amount, heading, significant, unit_label
from ..findings import Finding, Refusal
from ..physics import pipes
from ..physics.formula import nominal
from ..rig.system import PumpSpec
from .fits import add_fit_table
from .scenario import Scenario, pump_from
from .view import Headline, View
from .what_if import weak_pumps

SYSTEM = Style("#8F7BD8", "square")


def pump_style(scenario: Scenario) -> Style:
    source = scenario.members[0][0]
    if len(scenario.members) > 1:
        return arrangement_style(scenario.arrangement)
    if isinstance(source, Curve):
        return curve_style(source)
    return style(scenario.spec.pumps.index(source) if source in scenario.spec.pumps else 0)


def pump_chart(scenario: Scenario, title: str, units: Units, band: bool = True) -> Chart:
    chart, pump = Chart(title, "flow", "head", units), scenario.pump
    chart.pump(pump, pump_style(scenario), scenario.pump_name, band=band)
    static = float(scenario.demand(0.0))
    chart.limit_y(1.2 * max(pump.heads[0], static), min(static, 0.0))
    return chart


def no_flow_reason(scenario: Scenario, units: Units) -> Finding:
    pump, static = scenario.pump, float(scenario.demand(0.0))
    top = pump.heads[0]
    if pump.head(pump.end) > scenario.demand(pump.end):
        what = (
            "The curves do not cross: the system needs less head than the pump gives, right to the"
            " end of its curve."
        )
        return Finding("warning", "", what, "Add the system's losses, or close the valve a little.")
    what = (
        "The curves do not cross, so there is no flow: the system needs"
        f" {amount('head', static, units)} before any water moves, and the pump's highest head is"
        f" {amount('head', top, units)}."
    )
    if top > static:
        what = (
            "The curves do not cross, so there is no flow: the system needs more head than the pump"
            " gives at every flow."
        )
    return Finding("warning", "", what, "Lower the lift, raise the speed, or add a pump in series.")


def operating_view(scenario: Scenario, units: Units) -> View:
    pump, demand, point = scenario.pump, scenario.demand, scenario.running
    view, chart = View(), pump_chart(scenario, "Pump and system curves", units)
    view.charts.append(chart)
    chart.function(
        "System",
        demand.at,
        (0, pump.end),
        SYSTEM,
        "solid" if scenario.fit_measured else "dash",
        band=True,
    )
    source, ratio = scenario.members[0]
    if isinstance(source, Curve) and len(scenario.members) == 1 and ratio == 1:
        chart.points(source, "Pump readings", hollow=source not in scenario.reduction.curves)
    _other_settings(view, chart, scenario)
    _measured(view, chart, scenario)
    for crossing in scenario.crossings:
        name = "Operating point" if crossing.stable else "Unstable crossing"
        chart.markers(
            name,
            [(crossing.flow, crossing.head)],
            Style("#D55E00", "star"),
            hollow=not crossing.stable,
            size=17,
        )
        if not crossing.stable and point:
            view.warn(
                "The curves cross twice. The crossing at"
                f" {amount('flow', nominal(crossing.flow), units)} is unstable, and from rest the"
                " pump cannot start the flow: its shut-off head is below the system's."
            )
    if not point:
        view.findings.append(no_flow_reason(scenario, units))
        return view
    flow = nominal(point.flow)
    view.headlines += [
        Headline("Flow", stated("flow", point.flow, units)),
        Headline("Head", stated("head", point.head, units)),
    ]
    if point.power is None:
        view.headlines.append(
            Headline("Water power", stated("hydraulic_power", point.water_power, units))
        )
    else:
        note = (
            f"{'overall ' if pump.electric else ''}efficiency"
            f" {stated('efficiency', point.efficiency, units)}"
        )
        view.headlines.append(
            Headline(
                "Electric power" if pump.electric else "Shaft power",
                stated("shaft_power", point.power, units),
                note,
            )
        )
    if not pump.is_measured(flow):
        view.warn("The crossing lies beyond the pump's measured range, so it is an extrapolation.")
    view.findings += weak_pumps(scenario.pumps, flow, units)
    if len(scenario.members) > 1:
        shares = enumerate(scenario.pumps.shares(flow), 1)
        rows = [
            [str(n), amount("flow", q, units, 4), amount("head", h, units, 4)]
            for n, (q, h) in shares
        ]
        view.table("Each pump's part", ["Pump", "Flow", "Head"], rows)
    doubts = (
        []
        if scenario.fit_measured
        else [f"the losses are taken as good to ±{scenario.spec.loss_uncertainty}"]
    )
    if any(isinstance(source, PumpSpec) for source, _ in scenario.members):
        doubts.append("a typed curve is taken as exact")
    if doubts:
        view.remarks.append(f"For the 95 % limits, {' and '.join(doubts)}.")
    return view


def _other_settings(view: View, chart: Chart, scenario: Scenario) -> None:
    """A pump known by several typed curves: show where each of its settings would run."""
    if (
        len(scenario.members) > 1
        or scenario.members[0][0] not in scenario.spec.pumps
        or len(scenario.spec.pumps) < 2
    ):
        return
    rows, top = [], 0.0
    for index, spec in enumerate(scenario.spec.pumps[:8]):
        with view.attempt():
            pump = pump_from(spec, False, scenario.fitting).scaled(scenario.members[0][1])
            top = max(top, pump.head(0.0))
            if spec != scenario.members[0][0]:
                chart.function(spec.name, pump.head, (0, pump.end), style(index))["opacity"] = 0.55
            point = operating.running_point(pump, scenario.demand, scenario.fluid)
            found = (
                [
                    stated("flow", point.flow, units := chart.units),
                    stated("head", point.head, units),
                ]
                if point
                else ["No flow", ""]
            )
            rows.append([spec.name, *found])
    chart.limit_y(1.2 * max(top, scenario.demand(0.0)), min(scenario.demand(0.0), 0.0))
    view.table("Operating point on each curve", ["Curve", "Flow", "Head"], rows)


def _measured(view: View, chart: Chart, scenario: Scenario) -> None:
    points, units, rows = scenario.measured_points, chart.units, []
    chart.markers(
        "System, measured",
        [(p["flow"], p["head"]) for p in points],
        SYSTEM,
        [p.label for p in points],
    )
    for point in points:
        curve = carried(scenario.demand.at, point["flow"], scenario.pump.end)
        heads = (point["head"], curve, point["head"] - curve)
        rows.append(
            [
                point.label,
                stated("flow", point["flow"], units, False),
                *(stated("head", h, units, False) for h in heads),
            ]
        )
    length = unit_label("head", units)
    header = [
        "Point",
        heading("flow", units),
        f"Measured ({length})",
        f"System curve ({length})",
        f"Difference ({length})",
    ]
    view.table("Measured system points", header, rows)
    if not isinstance(scenario.demand, System):
        add_fit_table(view, [("System", scenario.demand)], "flow", "head", units)


def running_or_refusal(scenario: Scenario, units: Units) -> operating.OperatingPoint:
    if scenario.running is None:
        reason = no_flow_reason(scenario, units)
        raise Refusal("", reason.what, reason.remedy)
    return scenario.running


def losses_view(scenario: Scenario, flow: float | None, units: Units) -> View:
    """The loss in each element at a flow, or at the operating point."""
    flow = nominal(running_or_refusal(scenario, units).flow) if flow is None else flow
    if flow < 0:
        raise Refusal("the flow", "it is negative.", "Give zero or more.")
    system = scenario.controllable
    losses = system.losses(flow)
    total = sum(loss.head for loss in losses)
    chart = Chart(
        f"Head lost in each element at {amount('flow', flow, units, 4)}",
        "head_loss",
        "loss_coefficient",
        units,
    )
    bars = chart.coordinates([loss.head for loss in losses], range(len(losses)))
    chart.traces.append(
        bars
        | {
            "type": "bar",
            "orientation": "h",
            "marker": {"color": SYSTEM.colour},
            "hoverinfo": "x",
        }
    )
    chart.name_ticks([loss.element.name for loss in losses], "yaxis")
    chart.layout["yaxis"]["autorange"] = "reversed"
    view = View(charts=[chart])
    view.headlines = [
        Headline("Lift and tank pressures", amount("head", system.static_head, units)),
        Headline(
            "Losses",
            stated("head", total * system.loss_factor, units),
            f"at {amount('flow', flow, units, 4)}",
        ),
    ]
    rows = [
        [
            loss.element.name,
            amount("velocity", loss.velocity, units),
            significant(loss.reynolds, 3) if loss.friction_factor else "",
            significant(loss.friction_factor, 3) if loss.friction_factor else "",
            significant(loss.coefficient, 3),
            amount("head", loss.head, units),
            f"{100 * loss.head / total:.0f} %" if total else "",
        ]
        for loss in losses
    ]
    view.table(
        "Loss by element",
        ["Element", "Velocity", "Re", "Darcy f", "K or fL/D", "Loss", "Share"],
        rows,
    )
    between = [
        loss
        for loss in losses
        if loss.friction_factor and pipes.LAMINAR_BELOW < loss.reynolds < pipes.TURBULENT_ABOVE
    ]
    if between and not system.darcy:
        view.warn(
            f"The flow in {between[0].element.name} is between laminar and turbulent, where"
            " friction is uncertain."
        )
    if scenario.spec.friction == "fanning" and system.darcy:
        view.remarks.append(
            f"Fanning's factor {system.darcy / 4:g} is a Darcy factor of {system.darcy:g}."
        )
    return view
