"""A displacement pump's three efficiencies, and where it works best."""

from typing import NamedTuple

from ...analysis.displacement.line import SlipLine, slip_lines
from ...analysis.displacement.statements import best_efficiency
from ...display import Units, amount
from ...physics.formula import Number, nominal
from ...quantities import quantity
from ...reduction.record import Curve, Point, Reduction
from ...reduction.uncertainty import stated
from ..shared.view import MOST_HEADLINES, Headline, View
from .choices import curves_chart, without_lines


def efficiencies_view(reduction: Reduction, units: Units) -> View:
    view, name = View(findings=without_lines(reduction)), reduction.efficiency_name
    names = [
        n
        for n in ("volumetric_efficiency", name, "mechanical_efficiency")
        if n and reduction.has(n)
    ]
    view.charts = [curves_chart(view, reduction, "flow", n, units) for n in names]
    if reduction.has("slip") and reduction.has("volumetric_efficiency"):
        view.remarks.append(
            "The volumetric efficiency is Q/Q₀, where Q₀ is the fitted flow at no pressure. The"
            " Slip tab sets the flow against the pump's stated displacement."
        )
    if not name:
        view.remarks.append(
            "There is no power reading, so there is only the volumetric efficiency."
        )
        return view
    if name == "overall_efficiency":
        view.remarks.append(
            "There is no shaft power, so this efficiency is on electric power and includes the"
            " motor."
        )
    lines = slip_lines(reduction)
    best = {
        curve: _best(curve, lines.get(curve), name, reduction.gum)
        for curve in view.drawable(reduction.curves)
        if curve.used(name, "flow", "head")
    }
    view.headlines = _headlines(best, name, units)
    others = [key for key in names if key != name]
    header = ["Curve", quantity(name).label, "Head", "Flow"]
    header += [f"{quantity(key).label} read there" for key in others]
    rows = [_row(curve, found, name, others, units) for curve, found in best.items()]
    view.table("Where each pump works best", [*header, "Remark"], rows)
    return view


class _Best(NamedTuple):
    point: Point
    efficiency: Number
    how: str


def _best(curve: Curve, line: SlipLine | None, name: str, gum: bool) -> _Best:
    """The highest of several readings flatters a pump, so the fits speak where there are any."""
    if found := line and best_efficiency(line, name, gum):
        return _Best(*found, "by the fits of flow and power against head")
    point = max(curve.used(name, "flow", "head"), key=lambda point: nominal(point[name]))
    return _Best(point, point[name], "highest reading")


def _headlines(best: dict[Curve, _Best], name: str, units: Units) -> list[Headline]:
    """Each pump's best, at whichever speed."""
    found = []
    for group in list(dict.fromkeys(curve.group for curve in best))[:MOST_HEADLINES]:
        own = [curve for curve in best if curve.group == group]
        curve = max(own, key=lambda curve: nominal(best[curve].efficiency))
        point, efficiency, how = best[curve]
        note = f"at {amount('head', nominal(point['head']), units)}, {how}"
        found.append(Headline(f"Best: {curve.label}", stated(name, efficiency, units), note))
    return found


def _row(curve: Curve, best: _Best, name: str, others: list[str], units: Units) -> list[str]:
    points = curve.used(name, "flow", "head")
    last = len(points) > 1 and best.point is max(points, key=lambda point: nominal(point["head"]))
    return [
        curve.label,
        stated(name, best.efficiency, units),
        *(stated(key, best.point.values.get(key), units) for key in ("head", "flow", *others)),
        "Still rising at the highest head tested" if last else "",
    ]
