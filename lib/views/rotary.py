"""The rotary lab's questions: a duty, its instruments, and why not to throttle."""

import math

from ..analysis import rotary
from ..analysis.characteristic import from_coefficients
from ..analysis.record import Curve, Reduction
from ..analysis.uncertainty import stated
from ..charts.chart import NEUTRAL, Chart, Style, curve_style, style
from ..display import Units, amount, significant
from ..findings import Refusal, listed
from ..physics.formula import nominal
from ..quantities import quantity
from .displacement import curves_chart, require_line
from .view import Headline, View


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
    chart = curves_chart(view, reduction, "head", "flow", units)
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
