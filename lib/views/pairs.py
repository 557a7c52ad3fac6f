"""Series and parallel: measured against predicted."""

from dataclasses import replace

from ..analysis import pairs
from ..analysis.performance import Fitting, Performance
from ..analysis.record import Curve, Reduction
from ..analysis.uncertainty import stated
from ..charts.chart import Chart, curve_style
from ..charts.schematic import schematic
from ..display import Units, heading, shown_unit, significant, unit_label
from ..findings import Finding, Refusal
from ..physics.formula import nominal
from ..quantities import quantity
from .fits import add_fit_table
from .view import Headline, Picture, View


def _measured_pairs(view: View, reduction: Reduction) -> list[Curve]:
    return view.drawable([c for c in reduction.curves if c.is_pair and c.having("flow", "head")])


def _require_pairs(view: View, reduction: Reduction) -> list[Curve]:
    if found := _measured_pairs(view, reduction):
        return found
    what = "These readings have no series or parallel rows."
    raise Refusal("", what, 'Add a "Configuration" column that says single, series or parallel.')


def _require_single(single: Curve | None) -> Curve:
    if single is None:
        what = "A prediction needs one pump's curve, and there is none."
        raise Refusal(
            "",
            what,
            "Add rows marked Single, or drop a single-pump test here or on the Single Pump page.",
        )
    return single


def comparison_view(
    reduction: Reduction, single: Curve | None, second: Curve | None, fitting: Fitting, units: Units
) -> View:
    view = View()
    comparisons: list[pairs.Comparison] = []
    chart = Chart("Head against flow: measured and predicted", "flow", "head", units)
    view.charts.append(chart)
    measured = _measured_pairs(view, reduction)
    for curve in measured:
        chart.points(curve)
    with view.attempt():
        one = Performance(_require_single(single), reduction.gum, fitting)
        own = one.curve in reduction.curves
        name = (
            one.curve.label
            if one.curve.label.startswith("Single")
            else f"Single, {one.curve.label}"
        )
        chart.points(one.curve, name, hollow=not own)
        chart.fit(name, one.head, curve_style(one.curve), start=0.0)
        fits, other = [(name, one.head)], None
        if second and second is not single:
            other = Performance(second, reduction.gum, fitting)
            chart.points(second, hollow=second not in reduction.curves)
            chart.fit(second.label, other.head, curve_style(second), start=0.0)
            fits.append((second.label, other.head))
        add_fit_table(view, fits, "flow", "head", units)
        blank = [
            replace(one.curve, label=a.capitalize(), configuration=a, points=[], order=0)
            for a in ("series", "parallel")
        ]
        for curve in measured or blank:
            predicted = pairs.predict(
                one, curve, reduction.rig.velocity_head == "overall" and bool(measured), other
            )
            reach = max(
                [
                    (predicted.measured or (0, 0))[1],
                    *(nominal(p["flow"]) for p in curve.having("flow")),
                ]
            )
            chart.pump(
                predicted, curve_style(curve), f"{curve.label}, predicted", "dash", end=reach * 1.03
            )
            compared = pairs.at_equal_flow(curve, predicted)
            comparisons += compared
            _judge(view, curve, compared, pairs.speed_ratio(one.curve, curve), units)
    highest = max((y for trace in chart.traces for y in trace["y"]), default=0.0)
    if any(y < 0 for trace in chart.traces if trace["mode"] == "lines" for y in trace["y"]):
        lowest = min((nominal(p["head"]) for c in measured for p in c.having("head")), default=0.0)
        chart.limit_y(1.03 * shown_unit("head", units).to_si(highest), min(lowest, 0.0))
    if not measured:
        what = "These readings are of one pump, so the pairs are predictions only."
        view.findings.append(
            Finding("note", "", what, "Drop a sheet with series or parallel rows to compare.")
        )
    title = "Measured against predicted head, at equal flow"
    add_comparison_table(view, title, reduction, comparisons, units)
    view.tables.reverse()
    view.remarks.append(
        "Dashed lines are predicted from the single pump's fit, with 95 % bands. They are dotted"
        " beyond its readings."
    )
    return view


def add_comparison_table(
    view: View, title: str, reduction: Reduction, compared: list[pairs.Comparison], units: Units
) -> None:
    length = unit_label("head", units)
    header = [
        "Point",
        heading("flow", units),
        f"Measured ({length})",
        f"Predicted ({length})",
        f"Difference ({length})",
        "Verdict",
    ]
    view.table(title, header, [_comparison_row(reduction, found, units) for found in compared])


def _comparison_row(reduction: Reduction, found: pairs.Comparison, units: Units) -> list[str]:
    heads = (found.point["head"], found.head, found.difference)
    flow = stated("flow", found.flow, units, False)
    return [
        reduction.name_of(found.point),
        flow,
        *(stated("head", h, units, False) for h in heads),
        found.verdict,
    ]


def _judge(
    view: View, curve: Curve, compared: list[pairs.Comparison], ratio: float, units: Units
) -> None:
    used = [found for found in compared if not found.point.left_out]
    if used:
        agree = sum(found.verdict.startswith("Agrees") for found in used)
        worst = max(used, key=lambda found: abs(nominal(found.difference)))
        note = f"largest gap {stated('head', worst.difference, units)}"
        view.headlines.append(Headline(curve.label, f"{agree} of {len(used)} points agree", note))
    if abs(ratio - 1) > 0.002:
        what = (
            f"the single pump's curve was scaled to {significant(ratio, 3)} times its speed, to"
            " match."
        )
        view.findings.append(Finding("note", f"curve {curve.label}", what))


def equal_valve_view(reduction: Reduction, single: Curve | None, units: Units) -> View:
    view, rows = View(), []
    chart = Chart("Measured and predicted at equal valve position", "flow", "head", units)
    for curve in _require_pairs(view, reduction):
        compared = pairs.at_equal_valve(
            _require_single(single), curve, reduction.rig.velocity_head == "overall"
        )
        look = curve_style(curve)
        chart.points(curve)
        labels = [f"{found.point.label}, doubled" for found in compared]
        chart.markers(
            f"{curve.label}, doubled",
            [(c.flow, c.head) for c in compared],
            look,
            labels,
            hollow=True,
        )
        for found in compared:
            point = found.point
            chart.line(
                curve.label,
                [point["flow"], found.flow],
                [point["head"], found.head],
                look,
                "dot",
                False,
            )
            row = [reduction.name_of(point)]
            for name, predicted in (("flow", found.flow), ("head", found.head)):
                gap = (
                    100 * (nominal(point[name]) / nominal(predicted) - 1)
                    if nominal(predicted)
                    else None
                )
                row += [stated(name, value, units, False) for value in (point[name], predicted)]
                row.append("" if gap is None else f"{gap:+.1f} %".replace("-", "−"))
            rows.append(row)
    if not rows:
        what = "No valve position of the pairs has the same label as one of the single pump's."
        raise Refusal("", what, 'Give both a "Valve" column with the same labels.')
    header = [
        "Point",
        heading("flow", units),
        "Predicted flow",
        "Flow gap",
        heading("head", units),
        "Predicted head",
        "Head gap",
    ]
    view.table("Measured against predicted, at equal valve position", header, rows)
    view.charts.append(chart)
    view.remarks.append(
        "This comparison misleads: a second pump never doubles the flow or the head through the "
        "same pipes, because the operating point climbs the system curve. Compare at equal flow."
    )
    return view


def shares_view(reduction: Reduction, units: Units) -> View:
    """What each pump did, and how efficient the set was."""
    view = View()
    measured, name = _require_pairs(view, reduction), reduction.efficiency_name
    each = Chart("Each pump's pressure head against the set's flow", "flow", "pressure_head", units)
    rows = []
    for curve in measured:
        for pump in ("1", "2"):
            key = f"pressure_head_{pump}"
            at = {point: (point["flow"], point[key]) for point in curve.having("flow", key)}
            each.points(curve, f"{curve.label}, pump {pump}", at=at, hollow=pump == "2")
        for point in curve.having("flow", "head"):
            heads = [point.values.get(f"pressure_head_{pump}") for pump in "12"]
            share = None
            if (
                curve.configuration == "series"
                and point.has("pressure_head_1")
                and nominal(point["pressure_head"])
            ):
                share = point["pressure_head_1"] / point["pressure_head"]
            rows.append(
                [
                    reduction.name_of(point),
                    stated("flow", point["flow"], units, False),
                    *(stated("head", head, units, False) for head in heads),
                    stated("efficiency", share, units, False),
                    stated("efficiency", point.values.get(name or ""), units, False),
                ]
            )
    if each.traces:
        view.charts.append(each)
        view.remarks.append(
            "In series the pumps' rises add. In parallel they should be equal, and their mean is"
            " used."
        )
    else:
        view.remarks.append(
            "One pair of gauges spans the set, so each pump's share was not measured."
        )
    if name:
        view.charts.append(Chart(f"{quantity(name).label} against flow", "flow", name, units))
        for curve in view.drawable(reduction.curves):
            view.charts[-1].points(curve)
    else:
        view.remarks.append("The power going in was not read, so there is no efficiency.")
    length = unit_label("head", units)
    header = [
        "Point",
        heading("flow", units),
        f"Pump 1 ({length})",
        f"Pump 2 ({length})",
        "Pump 1's share (%)",
        heading(name or "efficiency", units),
    ]
    if view.charts:
        view.table("Each pump, and the set", header, rows)
    view.pictures += [
        Picture(schematic(2, a), f"Two pumps in {a}")
        for a in ("series", "parallel")
        if any(c.configuration == a for c in measured)
    ]
    return view
