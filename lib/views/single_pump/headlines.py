"""One pump's headline numbers, from the curve with the highest head."""

from ...analysis.performance import Performance
from ...display import Units, amount
from ...physics.formula import nominal
from ...quantities import quantity
from ...reduction.uncertainty import limit, stated
from ..shared.fits import by_fit
from ..shared.view import Headline, notes

_MOSTLY_SCATTER = 3  # times the reading's own limit, which the table gives


def headlines(performances: list[Performance], units: Units) -> list[Headline]:
    """Pairs are spoken of only in a sheet that has nothing else."""
    chosen = [one for one in performances if not one.curve.is_pair] or performances
    chosen = sorted(chosen, key=_highest_head, reverse=True)
    found = []
    for make in (_shut_off, _highest_flow, _best_efficiency):
        for one in chosen:
            if headline := make(one, units):
                named = one.curve.label if len(performances) > 1 or one.curve.is_pair else ""
                found.append(headline._replace(note=notes(named, headline.note)))
                break
    return found


def _highest_head(performance: Performance) -> float:
    return max((nominal(point["head"]) for point in performance.curve.used("head")), default=0.0)


def _shut_off(performance: Performance, units: Units) -> Headline | None:
    if not (found := performance.shut_off()):
        return None
    head, measured = found
    note = "" if measured else f"extrapolated {by_fit(performance.head.model)}"
    read = [p["head"] for p in performance.curve.used("flow", "head") if not nominal(p["flow"])]
    if measured and limit(head) > _MOSTLY_SCATTER * limit(read[0]):
        count = len(performance.curve.used("flow", "head"))
        note = f"its limit is mostly the scatter of {count} readings about their curve"
    return Headline("Shut-off head", stated("head", head, units), note)


def _highest_flow(performance: Performance, units: Units) -> Headline | None:
    if not performance.curve.used("flow", "head"):
        return None
    flow, point = performance.highest_flow()
    note = f"at {amount('head', nominal(point['head']), units)}"
    return Headline("Highest flow", stated("flow", flow, units), note)


def _best_efficiency(performance: Performance, units: Units) -> Headline | None:
    """The star on the chart, if there is one."""
    name, best, point = performance.efficiency_name, performance.best, performance.best_reading
    if best:
        note = f"at {stated('flow', best.flow, units)}, {by_fit(performance.efficiency.model)}"
        return Headline(f"Best {quantity(name).words}", stated(name, best.efficiency, units), note)
    if not point:
        return None
    read = point[name] + performance.scatter("efficiency", point["flow"])
    note = f"at {amount('flow', nominal(point['flow']), units)}; no peak is claimed"
    return Headline(f"Highest {quantity(name).words} read", stated(name, read, units), note)
