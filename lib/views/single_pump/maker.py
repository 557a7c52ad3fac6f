"""How far the readings fall short of the maker's curves."""

from collections.abc import Iterator

from ...analysis.maker import Match, Shortfall, matches, shortfalls
from ...analysis.performance import Fitting
from ...charts.chart import Chart
from ...codes import Code
from ...display import Units, amount, heading, significant, unit_label
from ...reduction.record import Curve, Reduction
from ...reduction.uncertainty import stated
from ..shared.controls import Controls
from ..shared.lab import Subject
from ..shared.settings import NoSettings
from ..shared.view import View
from .curves import performances_of


def maker_tab(subject: Subject, settings: NoSettings, side: Controls) -> View:
    side.form("makers_file")
    return maker_view(subject.reduction, subject.attached("maker"), subject.units)


def maker_view(reduction: Reduction, maker: Reduction | None, units: Units) -> View:
    view = View()
    matched = matches(performances_of(view, reduction, Fitting()), maker)
    if not matched:
        remedy = "Drop a file with its flow and head, and its speed and efficiency if given."
        view.note(Code.MISSING_CURVE, "There is no maker's curve for these readings.", remedy)
        return view
    gaps: dict[Curve, list[Shortfall]] = {}
    for match in matched:
        with view.attempt(f"the maker's curve {match.maker.curve.label}"):
            gaps[match.ours.curve] = shortfalls(match)
        view.remarks += _remarks(match, units)
    view.charts.append(_chart(gaps, units))
    length = unit_label("head", units)
    header = ["Point", heading("flow", units), f"Measured ({length})", f"Maker's ({length})"]
    header += [f"Head shortfall ({length})", "Efficiency shortfall (points)", "Remark"]
    rows = [_row(reduction, gap, units) for found in gaps.values() for gap in found]
    view.table("Shortfall at equal flow", header, rows)
    return view


def _chart(gaps: dict[Curve, list[Shortfall]], units: Units) -> Chart:
    chart = Chart("Head shortfall against the maker's curve", "flow", "head", units)
    chart.name_axis("yaxis", f"Maker's head − measured ({unit_label('head', units)})")
    for curve, found in gaps.items():
        chart.points(curve, at={gap.point: (gap.point["flow"], gap.head) for gap in found})
    return chart


def _row(reduction: Reduction, gap: Shortfall, units: Units) -> list[str]:
    heads = (gap.point["head"], gap.maker_head, gap.head)
    return [
        reduction.name_of(gap.point),
        stated("flow", gap.point["flow"], units, False),
        *(stated("head", head, units, False) for head in heads),
        stated("efficiency", gap.efficiency, units, False),
        "Beyond the maker's readings" if gap.extrapolated else "",
    ]


def _remarks(match: Match, units: Units) -> Iterator[str]:
    if match.speed_ratio != 1:
        yield (
            f"{match.ours.curve.label}: the maker's curve at"
            f" {amount('speed', match.maker.curve.speed or 0, units, 4)} was scaled by the affinity"
            f" laws, to {significant(match.speed_ratio, 3)} times its speed."
        )
    if match.ours.efficiency_name != match.maker.efficiency_name and match.maker.best_reading:
        yield "Overall efficiency includes the motor, so it is not set against the pump's own."
