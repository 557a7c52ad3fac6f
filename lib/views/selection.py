"""Choosing pumps and a pipe for a duty, and keeping clear of cavitation."""

from dataclasses import replace

from ..analysis import operating
from ..analysis.characteristic import PumpSet
from ..analysis.pairs import carried
from ..analysis.record import Curve
from ..analysis.system import build_system, fluid_of, required_npsh
from ..analysis.uncertainty import limit, stated
from ..charts.chart import NEUTRAL, Chart, Style, arrangement_style, style
from ..display import Units, amount
from ..findings import Finding, Refusal, listed
from ..intake.amounts import parse_amount
from ..physics.formula import Number, nominal
from .scenario import Scenario
from .system import pump_style
from .view import Headline, View


def _meets(available: Number | None, needed: Number) -> str:
    if available is None:
        return "Not measured"
    spare = available - needed
    if abs(nominal(spare)) < limit(spare):
        return f"Too close to call ({'just over' if nominal(spare) >= 0 else 'just under'})"
    return "Yes" if nominal(spare) >= 0 else "No"


def duty_view(scenario: Scenario, flow: float, head: float, bores: str, units: Units) -> View:
    """`bores` lists pipe sizes, such as "1 in; 3/4 in"."""
    if flow <= 0 or head < 0:
        raise Refusal(
            "the duty", "its flow must be above zero and its head not negative.", "Correct it."
        )
    one, (source, ratio) = scenario.pumps.members[0], scenario.members[0]
    sets = {"single": one} | {a: PumpSet([one, one], a).pump for a in ("series", "parallel")}
    tested: dict[str, Curve] = {}
    if isinstance(source, Curve) and ratio == 1:
        curves = scenario.reduction.curves if source in scenario.reduction.curves else []
        tested = {c.configuration: c for c in curves if c.is_pair and c.speed == source.speed} | {
            "single": source
        }
    view, chart = View(), Chart("One pump and two against the duty", "flow", "head", units)
    rows, heads = [], {}
    for name, pump in sets.items():
        look = (
            pump_style(replace(scenario, members=scenario.members[:1]))
            if name == "single"
            else arrangement_style(name)
        )
        chart.pump(pump, look, f"{name.capitalize()}, predicted", "dash", band=False)
        if name in tested:
            chart.points(tested[name], f"{name.capitalize()}, measured", look)
        predicted = pump.head_at(flow) if flow <= pump.end else None
        measured = tested[name].read_off("flow", flow, "head") if name in tested else None
        heads[name] = predicted, measured
        by_readings = "Beyond the readings" if measured is None else _meets(measured, head)
        rows.append(
            [
                name.capitalize(),
                stated("head", predicted, units)
                + (
                    " (extrapolated)"
                    if predicted is not None and not pump.is_measured(flow)
                    else ""
                ),
                "No: beyond its highest flow" if predicted is None else _meets(predicted, head),
                stated("head", measured, units),
                by_readings if name in tested else "",
            ]
        )
    chart.markers("Duty", [(flow, head)], Style("#D55E00", "star"), size=17)
    view.charts.append(chart)
    header = [
        "Arrangement",
        "Predicted head",
        "Meets it, predicted",
        "Measured head",
        "Meets it, measured",
    ]
    view.table(
        f"The duty: {amount('flow', flow, units, 4)} at {amount('head', head, units, 4)}",
        header,
        rows,
    )
    for label, column in (("By the predicted curves", 2), ("By the measured points", 4)):
        if any(row[column] for row in rows):
            able = [row[0].lower() for row in rows if row[column] == "Yes"]
            close = [row[0].lower() for row in rows if row[column].startswith("Too")]
            note = f"too close to call: {listed(close)}" if close else ""
            view.headlines.append(Headline(label, listed(able).capitalize() or "None", note))
    with view.attempt():
        _pipe_sizes(view, scenario, flow, head, bores, heads, units)
    return view


def _pipe_sizes(
    view: View,
    scenario: Scenario,
    flow: float,
    head: float,
    bores: str,
    heads: dict[str, tuple[Number, Number]],
    units: Units,
) -> None:
    rows = []
    for text in [text.strip() for text in bores.replace(", ", ";").split(";") if text.strip()][:12]:
        bore = parse_amount(text, "the pipe sizes", ("length",)).si
        if bore < 1e-3:
            raise Refusal("the pipe sizes", f"{text} is too small a bore.", "Give 1 mm or more.")
        system = scenario.system.with_bore(bore)
        needed = head + system.at(flow) - system.static_head
        able = [
            (
                listed(
                    [name for name, pair in heads.items() if _meets(pair[way], needed) == "Yes"]
                ).capitalize()
                or "None"
                if any(pair[way] is not None for pair in heads.values()) or way == 0
                else ""
            )
            for way in (0, 1)
        ]
        velocity = (
            amount("velocity", system.losses(flow)[0].velocity, units) if system.elements else ""
        )
        rows.append(
            [
                text,
                velocity,
                stated("head", needed - head, units),
                stated("head", needed, units),
                *able,
            ]
        )
    header = [
        "Bore",
        "Velocity",
        "Pipe loss",
        "Head needed",
        "Meets it, predicted",
        "Meets it, measured",
    ]
    view.table(
        "With the system's pipes and fittings in each size, their loss added to the duty's head",
        header,
        rows,
    )


def cavitation_view(
    scenario: Scenario, temperature: float, atmosphere: float, valve_k: float, units: Units
) -> View:
    if atmosphere <= 0 or valve_k < 0:
        raise Refusal(
            "",
            "The atmospheric pressure must be above zero, and the valve's K not negative.",
            "Correct it.",
        )
    fluid = replace(fluid_of(scenario.reduction, temperature), atmospheric_pressure=atmosphere)
    built, pump = build_system(scenario.spec, fluid, scenario.reduction.gum), scenario.pump
    required, view, rows = required_npsh(scenario.spec), View(), []
    chart = Chart("NPSH available and required against flow", "flow", "head", units)
    chart.layout["yaxis"]["title"]["text"] = chart.layout["yaxis"]["title"]["text"].replace(
        "Head H", "NPSH"
    )
    if required:
        flows, heads = zip(*required, strict=True)
        chart.line("Required", flows, heads, NEUTRAL).update(mode="lines+markers")
    else:
        what = (
            "No NPSH required is given, so the margin is to zero, where the liquid boils at the"
            " inlet."
        )
        view.findings.append(Finding("note", "", what, "Type or drop the maker's figures below."))
    if not any(element.suction for element in built.elements):
        view.remarks.append(
            "No row of the system is on the suction side, so the suction pipe is taken to lose"
            " nothing."
        )
    for index, side in enumerate(("delivery", "suction")):
        system = built.with_valve(valve_k, side == "suction")
        name = f"Available, valve on the {side} side"
        chart.function(
            name,
            system.npsh_available,
            (0, pump.end),
            style(index),
            ("dash", "dashdot")[index],
            band=True,
        )
        point = operating.running_point(pump, system, fluid)
        onset = operating.cavitation_flow(system, required, pump.end)
        lasts = "Not within the pump's range" if onset is None else amount("flow", onset, units)
        if not point:
            rows.append([side.capitalize(), "No flow", "", "", lasts])
            continue
        available = carried(system.npsh_available, point.flow, pump.end)
        margin = carried(operating.npsh_margin(system, required), point.flow, pump.end)
        chart.markers(
            name,
            [(point.flow, available)],
            Style(style(index).colour, "star"),
            legend=False,
            size=15,
        )
        rows.append(
            [
                side.capitalize(),
                stated("flow", point.flow, units),
                stated("head", available, units),
                stated("head", margin, units),
                lasts,
            ]
        )
        note = "never runs out" if onset is None else f"runs out at {lasts}"
        view.headlines.append(
            Headline(f"Margin, valve on {side} side", stated("head", margin, units), note)
        )
        if nominal(margin) <= 0 and side == ("suction" if built.valve.suction else "delivery"):
            view.warn(
                "The pump cavitates: less NPSH is available than it requires.",
                "Lower the pump, cool the water, or shorten and widen the suction pipe.",
            )
        elif nominal(margin) <= 0:
            view.remarks.append(f"With the valve on the {side} side, the pump would cavitate.")
        if (
            index == 0
            and len(required) > 1
            and not required[0][0] <= nominal(point.flow) <= required[-1][0]
        ):
            view.remarks.append(
                "The operating point is beyond the NPSH figures given; the nearest one is used."
            )
    chart.limit_y(
        1.15 * max([nominal(built.npsh_available(0.0)), *(head for _, head in required), 1.0])
    )
    view.charts.append(chart)
    view.table(
        "At the operating point",
        ["Valve on the", "Flow", "NPSH available", "Margin", "Margin runs out at"],
        rows,
    )
    view.remarks += [
        (
            "The valve gives the same flow on either side, but before the pump its loss comes out"
            " of the NPSH: throttle on the delivery side."
        ),
        (
            "A centrifugal pump full of air makes almost no suction, so one that stands above its"
            " source must be primed, with a foot valve to keep it full."
        ),
    ]
    return view
