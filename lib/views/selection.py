"""Choosing pumps and a pipe for a duty."""

from dataclasses import replace

from ..analysis.characteristic import PumpSet
from ..analysis.record import Curve
from ..analysis.uncertainty import limit, stated
from ..charts.chart import Chart, Style, arrangement_style
from ..display import Units, amount
from ..findings import Refusal, listed
from ..physics.formula import Number, nominal
from ..rig.amounts import parse_amount
from .scenario import Scenario
from .system import pump_style
from .view import Headline, View


def _meets(available: Number | None, needed: Number) -> str:
    if available is None:
        return "Not measured"
    spare = available - needed
    if abs(nominal(spare)) < limit(spare):
        return f"Too close to call ({'just over' if nominal(spare) >= 0 else 'just under'})"
    return "Yes" if nominal(spare) >= 0 else "No"


def duty_view(scenario: Scenario, flow: float, head: float, bores: str, units: Units) -> View:
    """`bores` lists pipe sizes, such as "1 in; 3/4 in"."""
    if flow <= 0 or head < 0:
        raise Refusal(
            "the duty", "its flow must be above zero and its head not negative.", "Correct it."
        )
    one, (source, ratio) = scenario.pumps.members[0], scenario.members[0]
    sets = {"single": one} | {a: PumpSet([one, one], a).pump for a in ("series", "parallel")}
    tested: dict[str, Curve] = {}
    if isinstance(source, Curve) and ratio == 1:
        curves = scenario.reduction.curves if source in scenario.reduction.curves else []
        tested = {c.configuration: c for c in curves if c.is_pair and c.speed == source.speed} | {
            "single": source
        }
    view, chart = View(), Chart("One pump and two against the duty", "flow", "head", units)
    rows, heads = [], {}
    for name, pump in sets.items():
        look = (
            pump_style(replace(scenario, members=scenario.members[:1]))
            if name == "single"
            else arrangement_style(name)
        )
        chart.pump(pump, look, f"{name.capitalize()}, predicted", "dash", band=False)
        if name in tested:
            chart.points(tested[name], f"{name.capitalize()}, measured", look)
        predicted = pump.head_at(flow) if flow <= pump.end else None
        measured = tested[name].read_off("flow", flow, "head") if name in tested else None
        heads[name] = predicted, measured
        by_readings = _meets(measured, head) if name in tested else ""
        if name in tested and measured is None:
            last = max(tested[name].used("flow", "head"), key=lambda point: nominal(point["flow"]))
            spent = nominal(last["flow"]) < flow and nominal(last["head"]) < head
            by_readings = "No: too low already at less flow" if spent else "Beyond the readings"
        rows.append(
            [
                name.capitalize(),
                stated("head", predicted, units)
                + (
                    " (extrapolated)"
                    if predicted is not None and not pump.is_measured(flow)
                    else ""
                ),
                "No: beyond its highest flow" if predicted is None else _meets(predicted, head),
                stated("head", measured, units),
                by_readings,
            ]
        )
    chart.markers("Duty", [(flow, head)], Style("#D55E00", "star"), size=17)
    view.charts.append(chart)
    header = [
        "Arrangement",
        "Predicted head",
        "Meets it, predicted",
        "Measured head",
        "Meets it, measured",
    ]
    view.table(
        f"The duty: {amount('flow', flow, units, 4)} at {amount('head', head, units, 4)}",
        header,
        rows,
    )
    for label, column in (("By the predicted curves", 2), ("By the measured points", 4)):
        if any(row[column] for row in rows):
            able = [row[0].lower() for row in rows if row[column] == "Yes"]
            close = [row[0].lower() for row in rows if row[column].startswith("Too")]
            note = f"too close to call: {listed(close)}" if close else ""
            view.headlines.append(Headline(label, listed(able).capitalize() or "None", note))
    with view.attempt():
        _pipe_sizes(view, scenario, flow, head, bores, heads, units)
    return view


def _pipe_sizes(
    view: View,
    scenario: Scenario,
    flow: float,
    head: float,
    bores: str,
    heads: dict[str, tuple[Number, Number]],
    units: Units,
) -> None:
    rows = []
    for text in [text.strip() for text in bores.replace(", ", ";").split(";") if text.strip()][:12]:
        bore = parse_amount(text, "the pipe sizes", ("length",)).si
        if bore < 1e-3:
            raise Refusal("the pipe sizes", f"{text} is too small a bore.", "Give 1 mm or more.")
        system = scenario.system.with_bore(bore)
        needed = head + system.at(flow) - system.static_head
        able = [
            (
                listed(
                    [name for name, pair in heads.items() if _meets(pair[way], needed) == "Yes"]
                ).capitalize()
                or "None"
                if any(pair[way] is not None for pair in heads.values()) or way == 0
                else ""
            )
            for way in (0, 1)
        ]
        velocity = (
            amount("velocity", system.losses(flow)[0].velocity, units) if system.elements else ""
        )
        rows.append(
            [
                text,
                velocity,
                stated("head", needed - head, units),
                stated("head", needed, units),
                *able,
            ]
        )
    header = [
        "Bore",
        "Velocity",
        "Pipe loss",
        "Head needed",
        "Meets it, predicted",
        "Meets it, measured",
    ]
    view.table(
        "With the system's pipes and fittings in each size, their loss added to the duty's head",
        header,
        rows,
    )
