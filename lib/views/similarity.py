"""Coefficients, shut-off head, the velocity triangle, affinity and geometric similarity."""

import math
from dataclasses import replace

from ..analysis import collapse
from ..analysis.pairs import at_equal_flow
from ..analysis.performance import Fitting, Performance, match_maker
from ..analysis.record import Curve, Point, Reduction
from ..analysis.uncertainty import limit, stated
from ..charts.chart import NEUTRAL, Chart, curve_style, style
from ..display import Units, amount, heading, plus_minus, significant, unit_label
from ..findings import Refusal
from ..intake.rig import Input
from ..physics import similarity
from ..physics.formula import Number, nominal
from ..quantities import quantity
from ..work import Work
from .view import Headline, View

_US_SPECIFIC_SPEED = 2733.0  # rpm, gpm and ft


def maker_on_our_impeller(work: Work) -> Reduction | None:
    """The maker's sheet seldom has the impeller's sizes, so the rig lends its own."""
    maker = work.attached.get("maker")
    if not maker:
        return None
    sizes = ("impeller_diameter", "blade_height", "blade_thickness", "blade_count", "blade_angle")
    lent = {name: Input(work.rig.input(name).value) for name in sizes if work.rig.input(name).value}
    return maker.changed(rig=replace(maker.rig, inputs=lent | maker.rig.inputs)).reduction


def _scatter(
    view: View, reduction: Reduction, maker: Reduction | None, x: str, y: str, units: Units
) -> Chart:
    chart = Chart(f"{quantity(y).label} against {quantity(x).words}", x, y, units)
    ours = view.drawable(reduction.singles)
    for curve in ours:
        chart.points(curve)
    for curve in view.drawable(maker.singles) if maker and ours else []:
        chart.points(
            curve, f"Maker, {curve.label}", curve_style(match_maker(curve, ours)[0]), hollow=True
        )
    return chart


def collapse_view(reduction: Reduction, maker: Reduction | None, units: Units) -> View:
    view = View()
    view.charts.append(_scatter(view, reduction, maker, "flow", "head", units))
    with view.attempt():
        x, y = collapse.coefficient_names(reduction)
        chart = _scatter(view, reduction, maker, x, y, units)
        view.charts.append(chart)
        first = next(point for point in reduction.points if point.has(x, y))
        if x == "flow_coefficient" and first.has("blade_angle"):
            angle, end = (
                nominal(first["blade_angle"]),
                max(max(t["x"]) for t in chart.traces) * 1.05,
            )
            name = f"Euler, β₂ = {math.degrees(angle):.3g}°"
            chart.function(
                name,
                lambda phi: similarity.euler_head_coefficient(phi, angle),
                (0, end),
                NEUTRAL,
                "dash",
            )
            view.remarks.append(
                f"Euler's line, Ψ = 1 − {significant(1 / math.tan(angle), 4, True)} Φ, is for"
                " endless thin blades and no loss. Slip and friction keep a real pump well"
                " under it."
            )
        pooled, before = (
            collapse.collapse_of(reduction.singles, *names) for names in ((x, y), ("flow", "head"))
        )
        chart.function("Pooled quadratic", pooled.fit, pooled.fit.span, NEUTRAL)
        note = f"RMS {significant(pooled.residual, 3)} in {quantity(y).symbol}"
        if len(reduction.singles) > 1:
            view.headlines.append(
                Headline("Spread as measured", f"{100 * before.share:.1f} %", "RMS about one curve")
            )
            view.headlines.append(
                Headline("Spread once collapsed", f"{100 * pooled.share:.1f} %", note)
            )
        else:
            view.headlines.append(
                Headline("Scatter about the curve", f"{100 * pooled.share:.1f} %", note)
            )
            view.remarks.append(
                "There is one curve here. A test at a second speed would show the collapse."
            )
    return view


def efficiency_view(reduction: Reduction, maker: Reduction | None, units: Units) -> View:
    """Efficiency and power against the flow coefficient, and the specific speed."""
    view, name = View(), reduction.efficiency_name
    x, _ = collapse.coefficient_names(reduction)
    if not name:
        raise Refusal(
            "",
            "These readings give no efficiency, so there is no specific speed.",
            "Add torque, or electrical readings.",
        )
    view.charts += [
        _scatter(view, reduction, maker, x, y, units)
        for y in (name, "power_number")
        if reduction.has(y)
    ]
    rows = []
    for prefix, source in (("", reduction), ("Maker, ", maker)):
        for curve in view.drawable(source.singles) if source else []:
            performance = Performance(curve, reduction.gum)
            speed = performance.specific_speed() if performance.optional("head") else None
            if speed is None or not performance.best:
                rows.append(
                    [
                        prefix + curve.label,
                        "",
                        "",
                        "",
                        "The readings do not bracket a best-efficiency point",
                    ]
                )
                continue
            both = [
                plus_minus(nominal(speed) * f, limit(speed) * f) for f in (1, _US_SPECIFIC_SPEED)
            ]
            kind = collapse.impeller_kind(nominal(speed))
            rows.append(
                [
                    prefix + curve.label,
                    stated("flow", performance.best.flow, units),
                    *both,
                    kind.capitalize(),
                ]
            )
            if not view.headlines:
                view.headlines.append(
                    Headline("Specific speed", both[0], f"{prefix}{curve.label}: {kind}")
                )
    header = [
        "Curve",
        "Best flow",
        "ΩQ^½/(gH)^¾",
        "In rpm, gpm and ft",
        "Impeller that it suggests",
    ]
    view.table("Specific speed at best efficiency", header, rows)
    return view


def shut_off_view(reduction: Reduction, units: Units) -> View:
    view, rows = View(), []
    collapse.coefficient_names(reduction)
    chart = Chart("Shut-off head: ideal, by rule of thumb and measured", "flow", "head", units)
    columns: dict[str, list[Number]] = {
        "Ideal, U²/g": [],
        "Rule of thumb, U²/2g": [],
        "Measured": [],
    }
    for curve in view.drawable(reduction.singles):
        ideal, found = collapse.ideal_shut_off(curve), Performance(curve, reduction.gum).shut_off()
        if ideal is None or not found or not nominal(ideal):
            continue
        heads = (ideal, ideal / 2, found[0])
        for column, head in zip(columns.values(), heads, strict=True):
            column.append(head)
        gaps = [stated("efficiency", found[0] / head - 1, units) for head in heads[:2]]
        rows.append(
            [
                curve.label,
                *(stated("head", h, units, False) for h in heads),
                *gaps,
                "" if found[1] else "Extrapolated from the fit",
            ]
        )
    for index, (name, heads_of) in enumerate(columns.items()):
        trace = chart.markers(
            name, [(0.0, head) for head in heads_of], style(index + 5 if index < 2 else 0)
        )
        marker = {"color": trace["marker"]["color"], "pattern": {"shape": ("/", ".", "")[index]}}
        trace |= {"type": "bar", "x": list(range(len(rows))), "marker": marker, "hoverinfo": "y"}
        del trace["mode"], trace["hovertext"]
    chart.name_ticks([row[0] for row in rows])
    view.charts.append(chart)
    length = unit_label("head", units)
    header = [
        "Curve",
        *(f"{name} ({length})" for name in columns),
        "Against ideal",
        "Against the rule",
        "Remark",
    ]
    view.table("Shut-off head", header, rows)
    return view


def triangle_view(reduction: Reduction, point: Point, units: Units) -> View:
    sides = collapse.triangle(point)
    tip, radial, whirl, real = map(
        nominal, (sides.tip, sides.radial, sides.ideal_whirl, sides.measured_whirl)
    )
    chart = Chart(
        f"Exit velocity triangle of point {reduction.name_of(point)}",
        "velocity",
        "radial_velocity",
        units,
    )
    arrows = (
        ("Blade tip, U", (0, tip), (0, 0), style(0), "solid"),
        ("Relative to the blade, W", (tip, whirl), (0, radial), style(1), "solid"),
        ("Absolute, ideal", (0, whirl), (0, radial), style(2), "dash"),
        ("Absolute, from the measured head", (0, real), (0, radial), style(3), "solid"),
    )
    for name, xs, ys, look, dash in arrows:
        head = {
            "symbol": "arrow",
            "angleref": "previous",
            "size": 13,
            "color": look.colour,
            "opacity": [0, 1],
        }
        chart.line(name, xs, ys, look, dash).update(mode="lines+markers", marker=head)
    chart.layout["xaxis"]["title"] = {
        "text": f"Tangential velocity ({unit_label('velocity', units)})"
    }
    chart.layout["yaxis"] |= {"scaleanchor": "x", "rangemode": "normal"}
    named = (
        ("Tip speed U", sides.tip),
        ("Radial velocity v₂ᵣ", sides.radial),
        ("Ideal whirl", sides.ideal_whirl),
        ("Whirl from the head, gH/U", sides.measured_whirl),
    )
    return View(
        [Headline(label, stated("velocity", value, units)) for label, value in named],
        charts=[chart],
        remarks=[
            "Drawn to scale. The measured head needs less whirl than the blades would ideally give:"
            " the rest is slip and loss."
        ],
    )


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
        rows = [
            [
                reduction.name_of(c.point),
                stated("flow", c.flow, units, False),
                *(stated("head", h, units, False) for h in (c.point["head"], c.head, c.difference)),
                c.verdict,
            ]
            for curve in there
            for c in at_equal_flow(curve, predicted)
        ]
        header = [
            "Point",
            heading("flow", units),
            heading("head", units),
            "Predicted",
            "Difference",
            "Verdict",
        ]
        view.table("Measured there against predicted, at equal flow", header, rows)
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
