"""A displacement pump's three efficiencies, and where it works best."""

from ...display import Units, amount
from ...physics.formula import nominal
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
    best = {
        curve: max(points, key=lambda point: nominal(point[name]))
        for curve in view.drawable(reduction.curves)
        if (points := curve.used(name, "flow", "head"))
    }
    view.headlines = _headlines(best, name, units)
    header = ["Curve", "Head", "Flow", *(quantity(n).label for n in names), "Remark"]
    rows = [_row(curve, point, name, names, units) for curve, point in best.items()]
    view.table("Where each pump works best", header, rows)
    return view


def _headlines(best: dict[Curve, Point], name: str, units: Units) -> list[Headline]:
    """Each pump's best, at whichever speed."""
    found = []
    for group in list(dict.fromkeys(curve.group for curve in best))[:MOST_HEADLINES]:
        curve = max((c for c in best if c.group == group), key=lambda c: nominal(best[c][name]))
        note = f"at {amount('head', nominal(best[curve]['head']), units)}"
        found.append(Headline(f"Best: {curve.label}", stated(name, best[curve][name], units), note))
    return found


def _row(curve: Curve, best: Point, name: str, names: list[str], units: Units) -> list[str]:
    points = curve.used(name, "flow", "head")
    rising = len(points) > 1 and best is max(points, key=lambda point: nominal(point["head"]))
    values = [stated(key, best.values.get(key), units) for key in ("head", "flow", *names)]
    return [curve.label, *values, "Still rising at the highest head tested" if rising else ""]
