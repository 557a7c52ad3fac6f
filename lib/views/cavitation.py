"""NPSH available against required, with the valve on either side of the pump."""

from dataclasses import replace

from ..analysis import operating
from ..analysis.pairs import carried
from ..analysis.system import build_system, fluid_of, required_npsh
from ..analysis.uncertainty import stated
from ..charts.chart import NEUTRAL, Chart, Style, style
from ..display import Units, amount
from ..findings import Finding, Refusal
from ..physics.formula import nominal
from .scenario import Scenario
from .view import Headline, View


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
        f"Where the pump runs with the valve at K = {valve_k:g}",
        ["Valve on the", "Flow", "NPSH available", "Margin", "Margin runs out at"],
        rows,
    )
    if valve_k != built.valve.k:
        view.remarks.append(
            f"To show its effect, the valve is at K = {valve_k:g} here; the system has it at"
            f" {built.valve.k:g}."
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
