"""The affinity laws, and the test of geometric similarity."""

import math

from ..analysis import collapse
from ..analysis.pairs import at_equal_flow
from ..analysis.performance import Fitting, Performance
from ..analysis.record import Curve, Reduction
from ..analysis.uncertainty import stated
from ..charts.chart import NEUTRAL, Chart, curve_style, style
from ..display import Units, amount, significant
from ..findings import Refusal
from ..physics import similarity
from ..physics.formula import nominal
from ..quantities import quantity
from .pairs import add_comparison_table
from .view import Headline, View


def affinity_view(
    reduction: Reduction,
    base: Curve,
    speed: float,
    size: float,
    rule: similarity.Rule,
    fitting: Fitting,
    units: Units,
) -> View:
    """`speed` and `size` are ratios to the base curve's."""
    if not (0.05 <= speed <= 20 and 0.05 <= size <= 20):
        raise Refusal(
            "the new speed or diameter",
            "it is out of reach of the affinity laws.",
            "Stay within 20 times the tested one.",
        )
    view, performance = View(), Performance(base, reduction.gum, fitting)
    flows, heads = similarity.affinity(speed, size, rule)
    head = Chart("Head predicted by the affinity laws", "flow", "head", units)
    efficiency = Chart(
        "Efficiency moves with its point", "flow", performance.efficiency_name, units
    )
    there = [
        curve
        for curve in reduction.singles
        if curve is not base
        and curve.group == base.group
        and math.isclose(curve.speed or speed, (base.speed or 1) * speed, rel_tol=0.02)
        and math.isclose(curve.diameter or size, (base.diameter or 1) * size, rel_tol=0.005)
    ]
    look = style(6)
    for chart, factor in ((head, heads), (efficiency, 1.0)):
        for curve in (base, *there):
            chart.points(curve)
        moved = {p: (p["flow"] * flows, p[chart.y] * factor) for p in base.used("flow", chart.y)}
        chart.points(base, "Points moved", look, moved, hollow=True)
    view.charts += [chart for chart in (head, efficiency) if chart.traces]
    with view.attempt(f"curve {base.label}"):
        predicted = performance.pump().scaled(speed, size, rule)
        reach = max(
            [
                performance.head.span[1] * flows,
                *(nominal(p["flow"]) for c in there for p in c.having("flow")),
            ]
        )
        head.fit(base.label, performance.head, curve_style(base))
        head.pump(predicted, look, "Predicted", "dash", end=reach)
        view.headlines.append(
            Headline("Predicted shut-off head", stated("head", predicted.head_at(0.0), units))
        )
        compared = [found for curve in there for found in at_equal_flow(curve, predicted)]
        title = "Measured there against predicted, at equal flow"
        add_comparison_table(view, title, reduction, compared, units)
    factors = ", ".join(
        f"{name} × {significant(f, 3)}"
        for name, f in (("flow", flows), ("head", heads), ("power", flows * heads))
    )
    law = (
        "Similar pump: Q ∝ ΩD³ and H ∝ Ω²D²"
        if rule == "similar"
        else "Trimmed impeller: Q ∝ ΩD and H ∝ Ω²D²"
    )
    view.remarks.append(f"{law}, so {factors}.")
    if rule == "trimmed" and not 0.8 <= size <= 1:
        view.warn("The trimming rule is for cuts of up to about a fifth of the diameter.")
    return view


def family_view(reduction: Reduction, units: Units) -> View:
    view, family = View(), collapse.family(reduction)
    x, y = collapse.coefficient_names(reduction)
    for name, pooled in (("Blades scaled", family.scaled), ("Blades fixed", family.fixed)):
        chart = Chart(name, x, y, units)
        for curve in view.drawable(reduction.singles):
            chart.points(curve, at=pooled.coordinates)
        chart.function("Pooled quadratic", pooled.fit, pooled.fit.span, NEUTRAL, legend=False)
        chart.layout["xaxis"]["title"]["text"] += f", {name.lower()}"
        view.charts.append(chart)
        view.headlines.append(
            Headline(name, significant(pooled.residual, 3), f"RMS residual in {quantity(y).symbol}")
        )
    verdict, why = {
        True: (
            "A similar family",
            "The curves collapse better with the blades scaled by the diameter.",
        ),
        False: (
            "Trims, not a similar family",
            "The curves collapse better with the blades fixed, as when one impeller is cut down.",
        ),
        None: ("Undecided", "The two residuals are within a tenth of each other."),
    }[family.is_similar]
    view.headlines.append(Headline("Verdict", verdict))
    largest = max(curve.diameter or 0 for curve in reduction.singles)
    view.remarks.append(
        f"{why} Blade sizes are taken to be those of the"
        f" {amount('impeller_diameter', largest, units)} impeller."
    )
    return view
