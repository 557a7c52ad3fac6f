"""Head, power and efficiency against flow, and the gap to the maker's curves."""

from ..analysis.fitting import Fit
from ..analysis.performance import Fitting, Performance, match_maker, shortfalls
from ..analysis.record import Curve, Reduction
from ..analysis.uncertainty import stated
from ..charts.chart import Chart, Style, curve_style
from ..display import Units, amount, heading, significant, unit_label
from ..findings import Finding, Refusal
from ..physics.formula import nominal
from ..physics.similarity import affinity
from ..quantities import quantity
from .fits import add_fit_table
from .view import Headline, View


def _performances(view: View, reduction: Reduction, fitting: Fitting) -> list[Performance]:
    curves = [curve for curve in reduction.curves if curve.having("flow", "head")]
    if not curves:
        raise Refusal(
            "the readings", "no row has both a flow and a head.", "Fill in the Readings tab."
        )
    return [Performance(curve, reduction.gum, fitting) for curve in view.drawable(curves)]


def _headlines(fits: list[Performance], units: Units) -> list[Headline]:
    def at(curve: Curve, more: str = "") -> str:
        return ", ".join(filter(None, [curve.label if len(fits) > 1 else "", more]))

    found = []
    if heads := [(found_head, fit.curve) for fit in fits if (found_head := fit.shut_off())]:
        (head, measured), curve = max(heads, key=lambda pair: nominal(pair[0][0]))
        note = at(curve, "" if measured else "extrapolated from the fit")
        found.append(Headline("Shut-off head", stated("head", head, units), note))
    if flows := [(point["flow"], fit.curve) for fit in fits for point in fit.curve.used("flow")]:
        flow, curve = max(flows, key=lambda pair: nominal(pair[0]))
        found.append(Headline("Highest flow", stated("flow", flow, units), at(curve)))
    if tops := [(point, fit) for fit in fits if (point := fit.best_reading)]:
        point, fit = max(tops, key=lambda pair: nominal(pair[0][pair[1].efficiency_name]))
        name = fit.efficiency_name
        note = at(fit.curve, f"highest reading, at {amount('flow', nominal(point['flow']), units)}")
        found.append(
            Headline(f"Best {quantity(name).words}", stated(name, point[name], units), note)
        )
    return found


def _makers(
    ours: list[Performance], maker: Reduction | None
) -> list[tuple[Performance, Performance, float]]:
    """Each single-pump curve with the maker's curve to set against it, and their speed ratio."""
    if not maker or not maker.singles:
        return []
    matches = [
        (fit, *match_maker(fit.curve, maker.singles)) for fit in ours if not fit.curve.is_pair
    ]
    return [(fit, Performance(curve, fit.gum), ratio) for fit, curve, ratio in matches]


def _draw_maker(chart: Chart, ours: Performance, maker: Performance, ratio: float) -> None:
    flows, heads = affinity(ratio)
    factor = heads if chart.y == "head" else 1.0
    name, look = (
        f"Maker, {ours.curve.label}" if ours.curve.label != "Readings" else "Maker",
        curve_style(ours.curve),
    )
    points = maker.curve.having("flow", chart.y)
    at = {
        point: (nominal(point["flow"]) * flows, nominal(point[chart.y]) * factor)
        for point in points
    }
    chart.points(maker.curve, name, look, at, hollow=True)
    fit = maker.optional("head" if chart.y == "head" else "efficiency")
    if fit and points:
        span = (fit.span[0] * flows, fit.span[1] * flows)
        chart.function(
            name, lambda flow: fit(flow / flows) * factor, span, look, "dash", legend=False
        )


def curves_view(
    reduction: Reduction,
    shown: str,
    fitting: Fitting,
    maker: Reduction | None,
    residuals: bool,
    units: Units,
) -> View:
    """`shown` is "head", "power" or "efficiency"."""
    view = View()
    performances = _performances(view, reduction, fitting)
    view.headlines = _headlines(performances, units)
    power = "shaft_power" if reduction.has("shaft_power") else "electric_power"
    name = {
        "head": "head",
        "power": power,
        "efficiency": reduction.efficiency_name or "efficiency",
    }[shown]
    if not reduction.has(name):
        what = f"There is no {shown} to draw, as the readings do not give the power going in."
        view.findings.append(
            Finding("note", "", what, "Add torque and speed, or voltage, current and power factor.")
        )
        return view
    chart = Chart(f"{quantity(name).label} against flow", "flow", name, units)
    fits: list[tuple[Curve, Fit]] = []
    for performance in performances:
        curve = performance.curve
        chart.points(curve)
        if curve.having(name):
            with view.attempt(f"curve {curve.label}"):
                fit = getattr(performance, shown)
                chart.fit(
                    curve.label, fit, curve_style(curve), start=None if shown == "power" else 0.0
                )
                fits.append((curve, fit))
    makers = _makers(performances, maker) if shown != "power" else []
    for match in makers:
        _draw_maker(chart, *match)
    if shown != "power":
        _mark_best(view, chart, performances)
    view.charts += [chart, _residual_chart(fits, name, units)] if residuals and fits else [chart]
    top = max(nominal(point[name]) for point in reduction.points if point.has(name))
    if shown == "efficiency":
        chart.limit_y(max(1.1 * top, min(1.5 * top, 1), 0.85 if makers else 0))
    add_fit_table(view, [(curve.label, fit) for curve, fit in fits], "flow", name, units)
    if shown == "head":
        view.remarks += [
            f"{curve.label}: the fitted head rises with flow. Check the readings, or try the full"
            " quadratic."
            for curve, fit in fits
            if fit.model == "parabola" and fit.centre[1] < 0
        ]
    view.remarks.append(
        "Bars and bands are 95 % limits. A star marks the fit's best-efficiency point."
        if any(p.best for p in performances) and shown != "power"
        else "Bars and bands are 95 % limits."
    )
    return view


def _mark_best(view: View, chart: Chart, performances: list[Performance]) -> None:
    rows, units, first = [], chart.units, True
    for performance in performances:
        best, name, curve = performance.best, performance.efficiency_name, performance.curve
        head = performance.optional("head")
        if best and head:
            y = head.at(best.flow) if chart.y == "head" else best.efficiency
            # On the head chart the star only says where; its limits are in the efficiency table.
            pair = (nominal(best.flow), nominal(y)) if chart.y == "head" else (best.flow, y)
            look = Style(curve_style(curve).colour, "star")
            chart.markers(
                "Fitted best efficiency",
                [pair],
                look,
                [f"Best efficiency ({curve.label})"],
                legend=first,
                size=14,
            )
            first = False
            values = (("flow", best.flow), ("head", head.at(best.flow)), (name, best.efficiency))
            rows.append([curve.label, *(stated(n, v, units) for n, v in values), ""])
        elif performance.best_reading:
            rows.append(
                [curve.label, "", "", "", "None is claimed: the readings do not bracket a peak."]
            )
    if chart.y != "head":
        header = ["Curve", "Flow", "Head", quantity(chart.y).label, "Remark"]
        view.table("Best-efficiency points, from the fits", header, rows)


def _residual_chart(fits: list[tuple[Curve, Fit]], name: str, units: Units) -> Chart:
    chart = Chart(f"Residuals of the {quantity(name).words} fits", "flow", name, units)
    for curve, fit in fits:
        points = curve.having("flow", name)
        chart.points(curve, at={p: (p["flow"], p[name] - fit(nominal(p["flow"]))) for p in points})
    title = f"{quantity(name).symbol} measured − fitted ({unit_label(name, units)})"
    chart.layout["yaxis"] |= {
        "title": {"text": title},
        "zeroline": True,
        "zerolinecolor": "#808590",
    }
    return chart


def maker_view(reduction: Reduction, maker: Reduction | None, units: Units) -> View:
    view = View()
    matches = _makers(_performances(view, reduction, Fitting()), maker)
    if not matches:
        what = "There is no maker's curve for these readings."
        return View(
            findings=[
                Finding(
                    "note",
                    "",
                    what,
                    "Drop a file with its flow and head, and its speed and efficiency if given.",
                )
            ]
        )
    chart = Chart("Head shortfall against the maker's curve", "flow", "head", units)
    chart.layout["yaxis"]["title"] = {
        "text": f"Maker's head − measured ({unit_label('head', units)})"
    }
    rows = []
    for ours, theirs, ratio in matches:
        with view.attempt(f"the maker's curve {theirs.curve.label}"):
            gaps = shortfalls(ours, theirs, ratio)
            chart.points(ours.curve, at={gap.point: (gap.point["flow"], gap.head) for gap in gaps})
            rows += [
                [
                    reduction.name_of(gap.point),
                    stated("flow", gap.point["flow"], units, False),
                    *(
                        stated("head", v, units, False)
                        for v in (gap.point["head"], gap.maker_head, gap.head)
                    ),
                    stated("efficiency", gap.efficiency, units, False),
                    "Beyond the maker's readings" if gap.extrapolated else "",
                ]
                for gap in gaps
            ]
        if ratio != 1:
            view.remarks.append(
                f"{ours.curve.label}: the maker's curve at"
                f" {amount('speed', theirs.curve.speed or 0, units, 4)} was scaled by the affinity"
                f" laws, to {significant(ratio, 3)} times its speed."
            )
        if ours.efficiency_name != theirs.efficiency_name and theirs.best_reading:
            view.remarks.append(
                "Overall efficiency includes the motor, so it is not set against the pump's own."
            )
    view.charts.append(chart)
    length = unit_label("head", units)
    header = ["Point", heading("flow", units), f"Measured ({length})", f"Maker's ({length})"]
    header += [f"Head shortfall ({length})", "Efficiency shortfall (points)", "Remark"]
    view.table("Shortfall at equal flow", header, rows)
    return view
