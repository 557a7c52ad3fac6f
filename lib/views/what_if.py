"""One to four pumps in series or parallel, and how their curve is built."""

from ..analysis.characteristic import Arrangement, PumpSet
from ..analysis.performance import Fitting
from ..analysis.uncertainty import stated
from ..charts.chart import NEUTRAL, Chart, arrangement_style, style
from ..charts.schematic import schematic
from ..display import Units, amount
from ..findings import Finding
from .scenario import Members, pump_set
from .view import Headline, Picture, View


def weak_pumps(pumps: PumpSet, flow: float, units: Units) -> list[Finding]:
    """Pumps of an unlike set that add nothing, or worse, at this flow."""
    found = []
    for number, (member, (own, head)) in enumerate(
        zip(pumps.members, pumps.shares(flow), strict=True), 1
    ):
        if pumps.arrangement == "parallel" and own <= 0 < flow:
            top = amount("head", member.heads[0], units)
            what = (
                f"it delivers nothing: its highest head, {top}, is below the common head,"
                f" {amount('head', head, units)}."
            )
            found.append(
                Finding(
                    "warning",
                    f"pump {number}",
                    what,
                    "Without a check valve, water would run back through it.",
                )
            )
        elif pumps.arrangement == "series" and head < -1e-9:
            what = (
                f"beyond {amount('flow', member.end, units)} it is driven past zero head, and only"
                " adds loss."
            )
            found.append(Finding("warning", f"pump {number}", what, "Bypass it at this flow."))
    return found


def what_if_view(
    members: Members,
    arrangement: Arrangement,
    share: float,
    gum: bool,
    fitting: Fitting,
    units: Units,
) -> View:
    """A set of pumps, and its construction at a share of its highest flow."""
    pumps = pump_set(members, arrangement, gum, fitting)
    scaled = dict(zip(members, pumps.members, strict=True))
    whole, flow = pumps.pump, share * pumps.pump.end
    shares, head = pumps.shares(flow), whole.head(flow)
    chart = Chart(
        f"{len(members)} in {arrangement}, and how the curve is built", "flow", "head", units
    )
    looks = {member: style((0, 1, 2, 5)[index]) for index, member in enumerate(scaled)}
    for member, pump in scaled.items():
        numbers = ", ".join(str(n) for n, other in enumerate(members, 1) if other == member)
        chart.pump(pump, looks[member], f"Pump{'s' * (len(numbers) > 1)} {numbers}", band=False)
    if len(members) > 1:
        chart.pump(whole, arrangement_style(arrangement), whole.label, "dash")
    done, rows, tick = 0.0, [], "line-ew" if arrangement == "series" else "line-ns"
    for number, (member, (own_flow, own_head)) in enumerate(zip(members, shares, strict=True), 1):
        step = own_head if arrangement == "series" else own_flow
        along, across = (
            [done, done + step],
            [flow, flow] if arrangement == "series" else [head, head],
        )
        xs, ys = (across, along) if arrangement == "series" else (along, across)
        trace = chart.line(f"Pump {number}'s part", xs, ys, looks[member], legend=False)
        trace |= {
            "mode": "lines+markers",
            "marker": {
                "size": 16,
                "symbol": tick,
                "line": {"width": 2, "color": looks[member].colour},
            },
            "line": trace["line"] | {"width": 5},
        }
        if abs(step) > 0:
            shift = {"xshift": 14} if arrangement == "series" else {"yshift": -14}
            chart.note(str(number), sum(xs) / 2, sum(ys) / 2, **shift)
        done += step
        rows.append(
            [
                f"{number}. {scaled[member].label}",
                f"{100 * member[1]:.0f} %",
                amount("flow", own_flow, units),
                amount("head", own_head, units),
            ]
        )
    chart.markers("The set", [(flow, whole.head_at(flow))], NEUTRAL, legend=False, size=14)
    chart.limit_y(1.15 * whole.heads[0])
    view = View(charts=[chart], findings=weak_pumps(pumps, flow, units))
    view.headlines.append(
        Headline(
            f"Head at {amount('flow', flow, units)}",
            stated("head", whole.head_at(flow), units),
            "" if whole.is_measured(flow) else "extrapolated",
        )
    )
    view.pictures.append(
        Picture(schematic(len(members), arrangement), f"{len(members)} pumps in {arrangement}")
    )
    view.remarks.append(
        "In series, heads add at equal flow."
        if arrangement == "series"
        else "In parallel, flows add at equal head."
    )
    tops = [pump.heads[0] for pump in pumps.members]
    if not view.findings and not pumps.alike:
        weakest = min(
            range(len(tops)),
            key=lambda i: tops[i] if arrangement == "parallel" else pumps.members[i].end,
        )
        if arrangement == "parallel" and tops[weakest] < 0.999 * max(tops):
            view.remarks.append(
                f"Pump {weakest + 1} delivers nothing above {amount('head', tops[weakest], units)}."
            )
        elif arrangement == "series" and pumps.members[weakest].end < 0.999 * whole.end:
            view.remarks.append(
                f"Pump {weakest + 1} is driven past zero head beyond"
                f" {amount('flow', pumps.members[weakest].end, units)}."
            )
    view.table("Each pump's part", ["Pump", "Speed", "Flow", "Head"], rows)
    return view
