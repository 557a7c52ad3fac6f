"""Coefficients, shut-off head and the velocity triangle."""

import math
from dataclasses import replace

from ..analysis import collapse
from ..analysis.performance import Performance, match_maker
from ..analysis.record import Point, Reduction
from ..analysis.uncertainty import limit, stated
from ..charts.chart import NEUTRAL, Chart, curve_style, style
from ..display import Units, plus_minus, significant, unit_label
from ..findings import Refusal
from ..physics import similarity
from ..physics.formula import Number, nominal
from ..quantities import quantity
from ..rig.file import Input
from ..work import Work
from .view import Headline, View

_US_SPECIFIC_SPEED = 2733.0  # rpm, gpm and ft


def maker_on_our_impeller(work: Work) -> Reduction | None:
    """The maker's sheet seldom has the impeller's sizes, so the rig lends its own."""
    maker = work.maker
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
    angle = f"β₂ = {math.degrees(nominal(point['blade_angle'])):.3g}°"
    chart.note(angle, tip, 0.0, xanchor="right", yanchor="top", xshift=-8, yshift=-4)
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
