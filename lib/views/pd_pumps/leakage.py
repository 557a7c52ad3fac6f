"""Head against flow, and leakage against head."""

from ...display import Units
from ...physics.formula import nominal
from ...reduction.record import Reduction
from ..shared.controls import Controls
from ..shared.lab import Subject
from ..shared.view import View
from .choices import LineSettings, choose_load, curves_chart, without_lines


def leakage_tab(subject: Subject, settings: LineSettings, side: Controls) -> View:
    return leakage_view(subject.reduction, choose_load(settings, side), subject.units)


def leakage_view(reduction: Reduction, load: str, units: Units) -> View:
    view = View(findings=without_lines(reduction))
    charts = [
        curves_chart(view, reduction, x, y, units)
        for x, y in (("flow", load), (load, "leakage_flow"))
    ]
    view.charts = [chart for chart in charts if chart.traces]
    if any(nominal(point.values.get("leakage_flow", 0.0)) < 0 for point in reduction.points):
        view.remarks.append(
            "A slightly negative leakage is scatter about the line. It is shown as measured."
        )
    view.remarks.append(
        "Leakage is Q₀ − Q: what slips back through the clearances, or past the knee through a"
        " relief valve."
    )
    return view
