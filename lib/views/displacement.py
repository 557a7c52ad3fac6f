"""A displacement pump's curves, duty and instruments."""

import math
from functools import partial

from ..analysis import rotary
from ..analysis.characteristic import from_coefficients
from ..analysis.displacement import SlipLine, by_head
from ..analysis.record import Curve, Point, Reduction
from ..analysis.uncertainty import limit, stated
from ..charts.chart import NEUTRAL, Chart, Style, curve_style, style
from ..display import Units, amount, plus_minus, shown_unit, significant, unit_label
from ..findings import Finding, Refusal, listed
from ..physics.formula import Number, nominal
from ..quantities import quantity
from .view import Headline, View


def _load_factor(point: Point, load: str) -> Number:
    """From head to the quantity on the axis: itself, or the pressure ρgH."""
    return 1.0 if load == "head" else point["density"] * point["gravity"]


def _chart(view: View, reduction: Reduction, x: str, y: str, units: Units) -> Chart:
    """`pressure_rise` on an axis stands for the head, shown as a pressure."""
    chart = Chart(f"{quantity(y).label} against {quantity(x).words}", x, y, units)
    keys = ["head" if name == "pressure_rise" else name for name in (x, y)]
    for curve in view.drawable(reduction.curves):
        at = {
            point: tuple(
                point[key] * (_load_factor(point, name) if key == "head" else 1)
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
    chart = _chart(view, reduction, load, "flow", units)
    past: list[tuple[Number, Number]] = []
    for curve, line in list(reduction.lines.items())[:12]:
        factor, look, fit = (
            nominal(_load_factor(line.points[0], load)),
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
        _chart(view, reduction, "flow", load, units),
        _chart(view, reduction, load, "leakage_flow", units),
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
    view.charts = [_chart(view, reduction, "flow", n, units) for n in names]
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


def duty_view(reduction: Reduction, flow: float, head: float, units: Units) -> View:
    if flow <= 0 or head < 0:
        raise Refusal(
            "the duty", "its flow must be above zero and its head not negative.", "Correct it."
        )
    require_line(reduction)
    answers = rotary.meet_duty(reduction, flow, head)
    if not answers:
        raise Refusal(
            "",
            "The speed for a duty needs the speed of the test.",
            "Add a speed column, or give it in the Rig tab.",
        )
    view, rows = View(), []
    chart = _chart(view, reduction, "head", "flow", units)
    for answer in answers[:12]:
        line, speed = reduction.lines[answer.curve], stated("speed", answer.speed, units)
        outside = [
            name
            for name, tested in (("speed", answer.speed_tested), ("head", answer.head_tested))
            if not tested
        ]
        remark = (
            f"The {listed(outside)} {'are' if len(outside) > 1 else 'is'} outside what was tested"
            if outside
            else "Within what was tested"
        )
        if answer.past_knee:
            remark = (
                f"Its flow falls away above {amount('head', line.fit.span[1], units)}, so its line"
                " does not hold there"
            )
            verdict, speed = "No test shows that it can", ""
            if answer.shown_by:
                verdict = "Yes, but past its knee"
                speed = f"{amount('speed', answer.shown_by.speed or 0.0, units, 4)} or less"
            rows.append([answer.pump, verdict, speed, remark])
            view.headlines.append(Headline(answer.pump, speed or "Past its knee", verdict.lower()))
            continue
        slip = nominal(line.slope)
        name = f"{answer.pump} at {amount('speed', nominal(answer.speed), units)}"
        chart.line(
            name,
            [0, head],
            [flow - slip * head, flow],
            curve_style(answer.curve),
            "dot" if outside else "dash",
        )
        rows.append([answer.pump, "Yes, by extrapolation" if outside else "Yes", speed, remark])
        view.headlines.append(Headline(answer.pump, speed, remark.lower()))
    chart.markers("Duty", [(head, flow)], Style("#808590", "star"), size=18)
    view.charts.append(chart)
    view.table(
        f"The duty: {amount('flow', flow, units)} at {amount('head', head, units)}",
        ["Pump", "Meets it", "Speed", "Remark"],
        rows,
    )
    return view


def adequacy_view(reduction: Reduction, threshold: float, units: Units) -> View:
    view, rows, failing = View(), [], []
    chart = Chart(
        "Design-stage uncertainty of each instrument", "loss_coefficient", "efficiency", units
    )
    for index, (key, shares) in enumerate(rotary.design_stage(reduction).items()):
        label, finite = (
            quantity(key).label,
            [(p, share) for p, share in shares if math.isfinite(share)],
        )
        trace = chart.markers(label, [(p.number, share) for p, share in finite], style(index))
        trace["hovertext"] = [
            f"{label}, point {p.number}: {100 * share:.3g} %" for p, share in finite
        ]
        over = [point for point, share in shares if share > threshold]
        worst, span = max(share for _, share in shares), ""
        if over and (scale := over[0].readings[key].scale):
            read = [scale.typed(nominal(point.readings[key].value)) for point in over]
            span = (
                f"{' to '.join(dict.fromkeys(significant(f(read)) for f in (min, max)))}"
                f" {scale.unit.label}"
            )
            failing.append(quantity(key).words)
        verdict = f"Fails at {len(over)} of {len(shares)} runs" if over else "Adequate"
        rows.append(
            [
                label,
                f"{significant(100 * worst, 2)} %" if math.isfinite(worst) else "Reads zero",
                verdict,
                span,
            ]
        )
    chart.line("Threshold", [0.5, len(reduction.points) + 0.5], [threshold] * 2, NEUTRAL, "dash")
    chart.layout["xaxis"] |= {
        "title": {"text": "Point"},
        "rangemode": "normal",
        "tickformat": "d",
        "dtick": max(1, len(reduction.points) // 10),
    }
    chart.layout["yaxis"]["title"] = {"text": "Limit over reading (%)"}
    view.charts.append(chart)
    view.headlines.append(
        Headline(f"Over {100 * threshold:g} %", listed(failing).capitalize() or "None")
    )
    view.table(
        "Instrument adequacy", ["Instrument", "Worst", "Verdict", "Readings that fail"], rows
    )
    view.remarks.append(
        "The design-stage limit is the root sum of squares of half the resolution and each listed"
        " error."
    )
    if any(
        term.assumed for reading in reduction.points[0].readings.values() for term in reading.terms
    ):
        view.remarks.append(
            "Where the rig gives no accuracy, only the last typed digit is counted, which flatters"
            " the instrument."
        )
    return view


def contrast_view(reduction: Reduction, curve: Curve, units: Units) -> View:
    """The pump beside a typical centrifugal one for the same duty, as a valve closes on both."""
    require_line(reduction)
    fit = reduction.lines[curve].fit
    head = 0.3 * fit.span[1]
    flow, reach = fit(head), 1.6 * fit.span[1]
    if head <= 0 or fit(reach) <= 0:
        raise Refusal(
            f"curve {curve.label}",
            "its line does not look like a displacement pump's.",
            "Check the readings.",
        )
    typical = from_coefficients(
        "A typical centrifugal pump (not measured)", 4 * head / 3, head / 3 / flow**2, 2
    )
    chart = Chart("A displacement pump beside a centrifugal pump", "flow", "head", units)
    chart.points(curve)
    look = curve_style(curve)
    for heads, dash in (((0.0, fit.span[1]), "solid"), ((fit.span[1], reach), "dot")):
        chart.line(curve.label, map(fit, heads), heads, look, dash, legend=False)
    chart.pump(typical, style(4), dash="dash")
    rows = []
    for name, factor, dash in (("Valve open", 1, "dash"), ("Four times the loss", 4, "dashdot")):
        k = factor * head / flow**2
        chart.function(name, lambda q, k=k: k * q * q, (0, typical.end), NEUTRAL, dash)  # type: ignore[misc]
        flows = rotary.flow_against(fit, k), typical.plus(-k).flow_for(0.0)
        chart.markers(name, [(q, k * q * q) for q in flows], NEUTRAL, legend=False, size=14)
        rows.append(
            [
                name,
                *(
                    f"{amount('flow', q, units)} at {amount('head', k * q * q, units)}"
                    for q in flows
                ),
            ]
        )
    chart.limit_y(reach)
    view = View(charts=[chart])
    view.table("The same valve on both", ["System", curve.label, "Centrifugal pump"], rows)
    view.remarks.append(
        "Closing the valve cuts a centrifugal pump's flow, and its head stops at shut-off. The"
        " displacement pump keeps nearly all its flow, so its pressure climbs until something"
        " gives. It needs a relief valve, and its flow is set by speed or a bypass."
    )
    return view
