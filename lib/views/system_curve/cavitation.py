"""NPSH available against required, with the valve on either side of the pump."""

from dataclasses import dataclass, replace

from ...analysis.cavitation import Suction, suction_of
from ...analysis.operating import valve_for
from ...analysis.scenario import Scenario
from ...analysis.system import System, build_system, fluid_of, required_npsh
from ...charts.chart import NEUTRAL, Chart, Style, style
from ...codes import Code
from ...display import Units, amount, unit_label
from ...findings import Refusal
from ...physics.formula import nominal
from ...reduction.uncertainty import stated
from ..shared.controls import Controls
from ..shared.lab import Subject
from ..shared.view import Headline, View
from .choices import ScenarioSettings, choose_scenario, usual_flow

_THROTTLED_FLOW = 0.75  # of the operating flow, where the system's valve is wide open
_LESSONS = (
    "The valve gives the same flow on either side, but before the pump its loss comes out of the"
    " NPSH: throttle on the delivery side.",
    "A centrifugal pump full of air makes almost no suction, so one that stands above its source"
    " must be primed, with a foot valve to keep it full.",
)


@dataclass(frozen=True)
class CavitationSettings(ScenarioSettings):
    temperature: float | None = None
    air: float | None = None
    valve: float | None = None


def cavitation_tab(subject: Subject, settings: CavitationSettings, side: Controls) -> View:
    scenario = choose_scenario(subject, settings, side)
    warmth, air = scenario.fluid.temperature, scenario.fluid.atmospheric_pressure
    warmth = side.number(
        "temperature", "Water temperature", settings.temperature, "temperature", warmth
    )
    air = side.number("air", "Atmosphere", settings.air, "atmospheric_pressure", air)
    side.form("surface_height")
    k = side.number("valve", "Valve K", settings.valve, "loss_coefficient", _usual_valve(scenario))
    return cavitation_view(scenario, warmth, air, k, subject.units)


def npsh_form(subject: Subject, settings: CavitationSettings, below: Controls) -> None:
    below.form("npsh_required")


def _usual_valve(scenario: Scenario) -> float:
    system, flow = scenario.controllable, usual_flow(scenario, _THROTTLED_FLOW)
    k = system.valve.k or nominal(valve_for(scenario.pump, system, flow))
    return max(float(f"{k:.3g}"), 0.0)


def cavitation_view(
    scenario: Scenario, temperature: float, atmosphere: float, valve_k: float, units: Units
) -> View:
    if atmosphere <= 0 or valve_k < 0:
        what = "The atmospheric pressure must be above zero, and the valve's K not negative."
        raise Refusal(Code.BAD_SETTING, "", what, "Correct it.")
    fluid = replace(fluid_of(scenario.reduction, temperature), atmospheric_pressure=atmosphere)
    built = build_system(scenario.spec, fluid, scenario.reduction.gum)
    required = required_npsh(scenario.spec)
    sides = {
        side: suction_of(scenario.pump, built.with_valve(valve_k, side == "suction"), required)
        for side in ("delivery", "suction")
    }
    view = View(charts=[_chart(sides, required, scenario.pump.end, units)])
    view.headlines += [_headline(side, s, units) for side, s in sides.items() if s.flow is not None]
    _add_remarks(view, built, sides, required)
    view.table(
        f"Where the pump runs with the valve at K = {valve_k:g}",
        ["Valve on the", "Flow", "NPSH available", "Margin", "Margin runs out at"],
        [_row(side, suction, units) for side, suction in sides.items()],
    )
    if valve_k != built.valve.k:
        view.remarks.append(
            f"To show its effect, the valve is at K = {valve_k:g} here; the system has it at"
            f" {built.valve.k:g}."
        )
    view.remarks += _LESSONS
    return view


def _chart(
    sides: dict[str, Suction], required: list[tuple[float, float]], end: float, units: Units
) -> Chart:
    chart = Chart("NPSH available and required against flow", "flow", "head", units)
    chart.name_axis("yaxis", f"NPSH ({unit_label('head', units)})")
    flows, heads = [flow for flow, _ in required], [head for _, head in required]
    if required:
        chart.line("Required", flows, heads, NEUTRAL).update(mode="lines+markers")
    for index, (side, suction) in enumerate(sides.items()):
        name, look, dash = (
            f"Available, valve on the {side} side",
            style(index),
            ("dash", "dashdot")[index],
        )
        chart.function(name, suction.system.npsh_available, (0, end), look, dash, band=True)
        if suction.flow is not None:
            pair = (suction.flow, suction.available)
            chart.markers(name, [pair], Style(look.colour, "star"), legend=False, size=15)
    at_rest = nominal(sides["delivery"].system.npsh_available(0.0))
    chart.limit_y(1.15 * max([at_rest, *heads, 1.0]))
    return chart


def _headline(side: str, suction: Suction, units: Units) -> Headline:
    onset = suction.onset
    note = "never runs out" if onset is None else f"runs out at {amount('flow', onset, units)}"
    return Headline(f"Margin, valve on {side} side", stated("head", suction.margin, units), note)


def _row(side: str, suction: Suction, units: Units) -> list[str]:
    onset = suction.onset
    return [
        side.capitalize(),
        stated("flow", suction.flow, units) or "No flow",
        stated("head", suction.available, units),
        stated("head", suction.margin, units),
        "Not within the pump's range" if onset is None else amount("flow", onset, units),
    ]


def _add_remarks(
    view: View, built: System, sides: dict[str, Suction], required: list[tuple[float, float]]
) -> None:
    if not required:
        view.note(
            Code.MISSING_CURVE,
            "No NPSH required is given, so the margin is to zero, where the liquid boils at the"
            " inlet.",
            "Type or drop the maker's figures below.",
        )
    if not any(element.suction for element in built.elements):
        view.remarks.append(
            "No row of the system is on the suction side, so the suction pipe is taken to lose"
            " nothing."
        )
    flow = nominal(sides["delivery"].flow)
    if flow is not None and len(required) > 1 and not required[0][0] <= flow <= required[-1][0]:
        view.remarks.append(
            "The operating point is beyond the NPSH figures given; the nearest one is used."
        )
    for side in (side for side, suction in sides.items() if suction.cavitates):
        if (side == "suction") == built.valve.suction:
            view.warn(
                Code.CAVITATES,
                "The pump cavitates: less NPSH is available than it requires.",
                "Lower the pump, cool the water, or shorten and widen the suction pipe.",
            )
        else:
            view.remarks.append(f"With the valve on the {side} side, the pump would cavitate.")
