"""Throttling against slowing down."""

from ..analysis import operating
from ..analysis.characteristic import Pump
from ..analysis.record import Curve
from ..analysis.uncertainty import limit, stated
from ..charts.chart import NEUTRAL, Style, style
from ..display import Units, amount, plus_minus
from ..physics.formula import nominal
from .scenario import Scenario
from .system import SYSTEM, pump_chart
from .view import Headline, View


def control_view(scenario: Scenario, flow: float, units: Units) -> View:
    system, pump = scenario.controllable, scenario.pump
    ways = operating.control(pump, system, flow)
    ratio, view = nominal(ways.speed_ratio), View()
    chart = pump_chart(scenario, "Throttling against changing the speed", units, band=False)
    slower: Pump = pump.scaled(ratio)
    chart.pump(slower, style(2), f"Pump at {100 * ratio:.0f} %", band=False)
    chart.function("System, valve open", system.with_valve(0), (0, pump.end), SYSTEM, "dash")
    speed = stated("efficiency", ways.speed_ratio, units)
    source, own = scenario.members[0]
    if isinstance(source, Curve) and source.speed:
        speed_note = stated("speed", ways.speed_ratio * own * source.speed, units)
    else:
        speed_note = "of the present speed"
    results = [("Change the speed", f"speed {speed}", ways.slowed, style(2))]
    if ways.throttled and ways.valve_k is not None:
        k = plus_minus(nominal(ways.valve_k), limit(ways.valve_k))
        chart.function(
            "System, throttled",
            system.with_valve(nominal(ways.valve_k)),
            (0, pump.end),
            NEUTRAL,
            "dash",
        )
        view.headlines.append(
            Headline("Valve K", k, f"on a {amount('pipe_diameter', system.valve.bore, units)} bore")
        )
        results.insert(0, ("Throttle", f"K = {k}", ways.throttled, NEUTRAL))
    else:
        view.warn(
            "A valve cannot reach this flow: it is more than the pump gives with the valve open.",
            "Only a higher speed will.",
        )
        chart.limit_y(1.15 * slower.heads[0])
    view.headlines.append(Headline("Speed", speed, speed_note))
    rows = []
    for name, setting, point, look in results:
        chart.markers(
            name, [(point.flow, point.head)], Style(look.colour, "star"), legend=False, size=16
        )
        values = (
            ("head", point.head),
            ("hydraulic_power", point.water_power),
            ("shaft_power", point.power),
            ("efficiency", point.efficiency),
        )
        rows.append([name, setting, *(stated(key, value, units) for key, value in values)])
    if ways.throttled:
        known = ways.throttled.power is not None and ways.slowed.power is not None
        before, after = (p.power if known else p.water_power for p in (ways.throttled, ways.slowed))
        if before is not None and after is not None and nominal(before) > 0:
            view.headlines.append(
                Headline(
                    "Saved by slowing",
                    stated("efficiency", 1 - after / before, units),
                    f"of the {'input' if known else 'water'} power",
                )
            )
    if not slower.is_measured(flow):
        view.remarks.append("At the new speed this flow is beyond the pump's measured range.")
    header = [
        "Way",
        "Setting",
        "Pump head",
        "Water power",
        "Electric power" if pump.electric else "Shaft power",
        "Overall efficiency" if pump.electric else "Efficiency",
    ]
    view.table(f"Two ways to {amount('flow', flow, units, 4)}", header, rows)
    view.charts.append(chart)
    return view
