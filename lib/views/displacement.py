"""A displacement pump's flow, leakage and efficiencies."""

from functools import partial

from ..analysis.displacement import SlipLine, by_head
from ..analysis.record import Curve, Point, Reduction
from ..analysis.uncertainty import limit, stated
from ..charts.chart import NEUTRAL, Chart, Style, curve_style
from ..display import Units, amount, plus_minus, shown_unit, unit_label
from ..findings import Finding, Refusal
from ..physics.formula import Number, nominal
from ..quantities import quantity
from .view import Headline, View


def load_factor(point: Point, load: str) -> Number:
    """From head to the quantity on the axis: itself, or the pressure ρgH."""
    return 1.0 if load == "head" else point["density"] * point["gravity"]


def curves_chart(view: View, reduction: Reduction, x: str, y: str, units: Units) -> Chart:
    """`pressure_rise` on an axis stands for the head, shown as a pressure."""
    chart = Chart(f"{quantity(y).label} against {quantity(x).words}", x, y, units)
    keys = ["head" if name == "pressure_rise" else name for name in (x, y)]
    for curve in view.drawable(reduction.curves):
        at = {
            point: tuple(
                point[key] * (load_factor(point, name) if key == "head" else 1)
                for key, name in zip(keys, (x, y), strict=True)
            )
            for point in curve.having(*keys)
        }
        chart.points(curve, at=at)
    return chart


def _flow_at(line: SlipLine, factor: float, load: float) -> Number:
    return line.fit.at(load / factor)


def _no_lines(reduction: Reduction) -> list[Finding]:
    return [finding for finding in reduction.findings if "no Q₀" in finding.what]


def line_view(reduction: Reduction, load: str, units: Units) -> View:
    """Flow against "head" or "pressure_rise", with the straight part carried to Q₀."""
    view, rows = View(findings=_no_lines(reduction)), []
    chart = curves_chart(view, reduction, load, "flow", units)
    past: list[tuple[Number, Number]] = []
    for curve, line in list(reduction.lines.items())[:12]:
        factor, look, fit = (
            nominal(load_factor(line.points[0], load)),
            curve_style(curve),
            line.fit,
        )
        for span, dash in ((fit.span, "solid"), ((0.0, fit.span[0]), "dot")):
            ends = (span[0] * factor, span[1] * factor)
            chart.function(
                curve.label,
                partial(_flow_at, line, factor),
                ends,
                look,
                dash,
                False,
                band=True,
                count=11 if dash == "solid" else 3,
            )
        chart.markers(
            curve.label, [(0.0, line.zero_head_flow)], look, [f"Q₀ ({curve.label})"], True, False
        )
        beyond = by_head(curve)[len(line.points) :]
        past += [(nominal(point["head"]) * factor, nominal(point["flow"])) for point in beyond]
        rows.append(_line_row(curve, line, load, factor, units))
    if past:
        chart.markers("Past the knee", past, Style(NEUTRAL.colour), hollow=True, size=19)[
            "hoverinfo"
        ] = "skip"
    slope = f"Slip slope A ({unit_label('flow', units)} per {unit_label(load, units)})"
    header = [
        "Curve",
        "Readings on the line",
        f"Q₀ ({unit_label('flow', units)})",
        slope,
        f"Displacement ({unit_label('displacement', units)})",
        "Against the nameplate",
    ]
    view.table("The straight part, Q = Q₀ + A·H", header, rows)
    view.charts.append(chart)
    firsts = {curve.group: (curve, line) for curve, line in reversed(reduction.lines.items())}
    for curve, line in list(firsts.values())[::-1][:3]:
        note = (
            f"displacement {stated('displacement', line.displacement, units)}" if line.speed else ""
        )
        view.headlines.append(
            Headline(f"Q₀, {curve.label}", stated("flow", line.zero_head_flow, units), note)
        )
    if not reduction.lines:
        first = reduction.points[0]
        names = [
            name
            for name in ("head", "hydraulic_power", reduction.efficiency_name)
            if name and first.has(name)
        ]
        view.headlines = [
            Headline(quantity(name).label, stated(name, first[name], units)) for name in names
        ]
    return view


def _line_row(curve: Curve, line: SlipLine, load: str, factor: float, units: Units) -> list[str]:
    slope = line.slope / factor * shown_unit(load, units).scale / shown_unit("flow", units).scale
    count = f"{len(line.points)} of {len(curve.used('flow', 'head'))}" + (
        ", chosen by hand" if len(line.points) != line.found else ""
    )
    nameplate, compared = line.points[0].values.get("displacement"), ""
    if nameplate and line.displacement is not None:
        gap = line.displacement / nameplate - 1
        compared = (
            f"{stated('efficiency', gap, units)}:"
            f" {'agrees' if abs(nominal(gap)) <= limit(gap) else 'differs'}"
        )
    flow = stated("flow", line.zero_head_flow, units, False)
    return [
        curve.label,
        count,
        flow,
        plus_minus(nominal(slope), limit(slope)),
        stated("displacement", line.displacement, units, False),
        compared,
    ]


def leakage_view(reduction: Reduction, load: str, units: Units) -> View:
    view = View(findings=_no_lines(reduction))
    charts = [
        curves_chart(view, reduction, "flow", load, units),
        curves_chart(view, reduction, load, "leakage_flow", units),
    ]
    view.charts = [chart for chart in charts if chart.traces]
    if any(
        nominal(point["leakage_flow"]) < 0
        for point in reduction.points
        if point.has("leakage_flow")
    ):
        view.remarks.append(
            "A slightly negative leakage is scatter about the line. It is shown as measured."
        )
    view.remarks.append(
        "Leakage is Q₀ − Q: what slips back through the clearances, or past the knee through a"
        " relief valve."
    )
    return view


def efficiency_view(reduction: Reduction, units: Units) -> View:
    view, name, rows = View(findings=_no_lines(reduction)), reduction.efficiency_name, []
    names = [
        n
        for n in ("volumetric_efficiency", name, "mechanical_efficiency")
        if n and reduction.has(n)
    ]
    view.charts = [curves_chart(view, reduction, "flow", n, units) for n in names]
    if name == "overall_efficiency":
        view.remarks.append(
            "There is no shaft power, so this efficiency is on electric power and includes the"
            " motor."
        )
    elif not name:
        view.remarks.append(
            "There is no power reading, so there is only the volumetric efficiency."
        )
    best: dict[str, Point] = {}
    for curve in view.drawable(reduction.curves) if name else []:
        if points := curve.used(name or "", "flow", "head"):
            top = max(points, key=lambda point: nominal(point[name or ""]))
            edge = top is max(points, key=lambda point: nominal(point["head"])) and len(points) > 1
            values = [stated(key, top.values.get(key), units) for key in ("head", "flow", *names)]
            rows.append(
                [curve.label, *values, "Still rising at the highest head tested" if edge else ""]
            )
            best[curve.group] = max(
                best.get(curve.group, top), top, key=lambda point: nominal(point[name or ""])
            )
    for point in list(best.values())[:3]:
        label = f"Best: {reduction.curve_of(point).label}"
        view.headlines.append(
            Headline(
                label,
                stated("efficiency", point[name or ""], units),
                f"at {amount('head', nominal(point['head']), units)}",
            )
        )
    view.table(
        "Where each pump works best",
        ["Curve", "Head", "Flow", *(quantity(n).label for n in names), "Remark"],
        rows,
    )
    return view


def require_line(reduction: Reduction) -> None:
    if not reduction.lines:
        raise Refusal(
            "",
            "This needs a pump's straight line, from readings at two heads or more at one speed.",
            "Take more readings.",
        )
