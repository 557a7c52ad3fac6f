"""A displacement pump's flow against the volume that it sweeps."""

from ...analysis.displacement.line import by_head
from ...charts.chart import curve_style
from ...codes import Code
from ...display import Units, amount
from ...findings import Refusal
from ...physics.formula import nominal
from ...reduction.record import Reduction
from ...reduction.uncertainty import stated
from ..shared.controls import Controls
from ..shared.lab import Subject
from ..shared.view import MOST_CURVES, MOST_HEADLINES, Headline, View
from .choices import LineSettings, choose_load, curves_chart, load_factor


def slip_tab(subject: Subject, settings: LineSettings, side: Controls) -> View:
    return slip_view(subject.reduction, choose_load(settings, side), subject.units)


def slip_view(reduction: Reduction, load: str, units: Units) -> View:
    if not reduction.has("slip"):
        raise Refusal(
            Code.MISSING_CONSTANT,
            "",
            "Slip needs the speed, and the volume that the pump sweeps in a revolution.",
            "For a piston pump, its bore and stroke on the Rig tab will do.",
            [name for name in ("speed", "displacement") if not reduction.has(name)],
        )
    view = View()
    flows = curves_chart(view, reduction, load, "flow", units)
    view.charts = [flows, curves_chart(view, reduction, load, "slip", units)]
    for curve in reduction.curves[:MOST_CURVES]:
        points = [point for point in by_head(curve) if point.has("slip")]
        if not points:
            continue
        loads = [nominal(point["head"] * load_factor(point, load)) for point in points]
        swept = [nominal(point["theoretical_flow"]) for point in points]
        flows.line(f"{curve.label}, theoretical", loads, swept, curve_style(curve), "dash")
        top, theory = points[-1], stated("flow", points[-1]["theoretical_flow"], units)
        note = f"at {amount(load, loads[-1], units)}, of a theoretical {theory}"
        view.headlines.append(
            Headline(f"Slip, {curve.label}", stated("slip", top["slip"], units), note)
        )
    view.headlines = view.headlines[:MOST_HEADLINES]
    view.remarks.append(
        "Slip is 1 − Q/Qₜₕ, where Qₜₕ is the swept or nameplate volume times the speed. The"
        " volumetric efficiency is taken against the fitted line instead."
    )
    if any(nominal(point["slip"]) < 0 for point in reduction.points if point.has("slip")):
        view.remarks.append(
            "A slip a few per cent below zero can be real: at a low head, a moving column of"
            " liquid may push a piston pump's valves open early."
        )
    return view
