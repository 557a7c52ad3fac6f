"""A pump's headline numbers, each from the curve where it is highest."""

from ...analysis.performance import Performance
from ...display import Units, amount
from ...physics.formula import nominal
from ...quantities import quantity
from ...reduction.record import Curve
from ...reduction.uncertainty import stated
from ..shared.view import Headline


def headlines(fits: list[Performance], units: Units) -> list[Headline]:
    def at(curve: Curve, more: str = "") -> str:
        return ", ".join(filter(None, [curve.label if len(fits) > 1 else "", more]))

    found = []
    if heads := [(shut_off, fit.curve) for fit in fits if (shut_off := fit.shut_off())]:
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
