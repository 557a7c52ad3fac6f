"""Each instrument's limit against its readings."""

import math
from dataclasses import dataclass

from ...analysis.displacement.adequacy import USUAL_THRESHOLD, design_stage
from ...charts.chart import NEUTRAL, Chart, style
from ...display import Units, significant
from ...findings import listed
from ...physics.formula import nominal
from ...quantities import quantity
from ...reduction.record import Point, Reduction
from ..shared.controls import Controls
from ..shared.lab import Subject
from ..shared.view import Headline, View

Shares = list[tuple[Point, float]]


@dataclass(frozen=True)
class AdequacySettings:
    threshold: float = USUAL_THRESHOLD


def adequacy_tab(subject: Subject, settings: AdequacySettings, side: Controls) -> View:
    threshold = side.number("threshold", "Threshold", settings.threshold, "efficiency")
    return adequacy_view(subject.reduction, threshold, subject.units)


def adequacy_view(reduction: Reduction, threshold: float, units: Units) -> View:
    found = design_stage(reduction)
    failing = [quantity(key).words for key in found if _failing(found[key], threshold)]
    view = View(
        [Headline(f"Over {100 * threshold:g} %", listed(failing).capitalize() or "None")],
        charts=[_chart(found, threshold, len(reduction.points), units)],
    )
    rows = [_row(key, shares, threshold) for key, shares in found.items()]
    view.table(
        "Instrument adequacy", ["Instrument", "Worst", "Verdict", "Readings that fail"], rows
    )
    view.remarks.append(
        "The design-stage limit is the root sum of squares of half the resolution and each listed"
        " error."
    )
    readings = reduction.points[0].readings.values()
    if any(term.assumed for reading in readings for term in reading.terms):
        view.remarks.append(
            "Where the rig gives no accuracy, only the last typed digit is counted, which flatters"
            " the instrument."
        )
    return view


def _failing(shares: Shares, threshold: float) -> list[Point]:
    return [point for point, share in shares if share > threshold]


def _chart(found: dict[str, Shares], threshold: float, count: int, units: Units) -> Chart:
    chart = Chart(
        "Design-stage uncertainty of each instrument", "loss_coefficient", "efficiency", units
    )
    for index, (key, shares) in enumerate(found.items()):
        label = quantity(key).label
        finite = [(point.number, share) for point, share in shares if math.isfinite(share)]
        trace = chart.markers(label, finite, style(index))
        trace["hovertext"] = [f"{label}, point {n}: {100 * share:.3g} %" for n, share in finite]
    chart.line("Threshold", [0.5, count + 0.5], [threshold] * 2, NEUTRAL, "dash")
    chart.layout["xaxis"] |= {
        "rangemode": "normal",
        "tickformat": "d",
        "dtick": max(1, count // 10),
    }
    chart.name_axis("xaxis", "Point")
    chart.name_axis("yaxis", "Limit over reading (%)")
    return chart


def _row(key: str, shares: Shares, threshold: float) -> list[str]:
    over, worst, span = _failing(shares, threshold), max(share for _, share in shares), ""
    if over and (scale := over[0].readings[key].scale):
        read = [scale.typed(nominal(point.readings[key].value)) for point in over]
        ends = dict.fromkeys(map(significant, (min(read), max(read))))
        span = f"{' to '.join(ends)} {scale.unit.label}"
    return [
        quantity(key).label,
        f"{significant(100 * worst, 2)} %" if math.isfinite(worst) else "Reads zero",
        f"Fails at {len(over)} of {len(shares)} runs" if over else "Adequate",
        span,
    ]
