"""The test of geometric similarity: are these impellers a family, or trims of one?"""

from ...analysis.similarity.collapse import (
    WIDEST_COLLAPSE,
    Collapse,
    Kinship,
    coefficient_names,
    family,
)
from ...charts.chart import Chart
from ...charts.looks import NEUTRAL
from ...display import Units, amount, significant
from ...quantities import quantity
from ...reduction.record import Curve, Reduction
from ..shared.view import Headline, View

_VERDICTS = {
    Kinship.SIMILAR: (
        "A similar family",
        "The curves collapse better with the blades scaled by the diameter.",
    ),
    Kinship.TRIMS: (
        "Trims, not a similar family",
        "The curves collapse better with the blades fixed, as when one impeller is cut down.",
    ),
    Kinship.UNDECIDED: ("Inconclusive", "The two residuals are within a tenth of each other."),
    Kinship.UNRELATED: (
        "Neither collapses",
        f"Either way the curves spread by more than {100 * WIDEST_COLLAPSE:g} %, so these are"
        " neither a similar family nor trims of one impeller.",
    ),
}


def family_view(reduction: Reduction, units: Units) -> View:
    view, found = View(), family(reduction)
    x, y = coefficient_names(reduction)
    curves, note = view.drawable(reduction.singles), f"RMS residual in {quantity(y).symbol}"
    for name, pooled in (("Blades scaled", found.scaled), ("Blades fixed", found.fixed)):
        view.charts.append(_draw(Chart(name, x, y, units), curves, pooled))
        view.headlines.append(
            Headline(
                name,
                significant(pooled.residual, 3),
                f"{note}, {100 * pooled.share:.1f} % of its mean",
            )
        )
    verdict, why = _VERDICTS[found.kinship]
    view.headlines.append(Headline("Verdict", verdict))
    largest = amount("impeller_diameter", max(c.diameter or 0 for c in reduction.singles), units)
    view.remarks.append(
        f"{why} Residuals are about one quadratic through all points, and blade sizes are taken"
        f" to be those of the {largest} impeller."
    )
    return view


def _draw(chart: Chart, curves: list[Curve], pooled: Collapse) -> Chart:
    for curve in curves:
        chart.points(curve, at=pooled.coordinates)
    chart.function("Pooled quadratic", pooled.fit, pooled.fit.span, NEUTRAL, legend=False)
    chart.layout["xaxis"]["title"]["text"] += f", {chart.title.lower()}"
    return chart
