"""Shut-off head: ideal, by rule of thumb and measured."""

from ...analysis.similarity.collapse import coefficient_names
from ...analysis.similarity.impeller import ShutOff, shut_off_heads
from ...charts.chart import Chart
from ...charts.looks import style
from ...display import Units, unit_label
from ...physics.formula import Number
from ...reduction.record import Reduction
from ...reduction.uncertainty import stated
from ..shared.fits import by_fit
from ..shared.view import View

_BARS = (("Ideal, U²/g", 5, "/"), ("Rule of thumb, U²/2g", 6, "."), ("Measured", 0, ""))


def shut_off_view(reduction: Reduction, units: Units) -> View:
    coefficient_names(reduction)  # refuses readings without a speed or a diameter
    view = View()
    curves = view.drawable(reduction.singles)
    found = [heads for curve in curves if (heads := shut_off_heads(curve, reduction.gum))]
    view.charts.append(_chart(found, units))
    header = ["Curve", *(f"{name} ({unit_label('head', units)})" for name, _, _ in _BARS)]
    header += ["Against ideal", "Against the rule", "Remark"]
    view.table("Shut-off head", header, [_row(heads, units) for heads in found])
    return view


def _three(heads: ShutOff) -> tuple[Number, Number, Number]:
    return heads.ideal, heads.rule_of_thumb, heads.measured


def _chart(found: list[ShutOff], units: Units) -> Chart:
    chart = Chart("Shut-off head: ideal, by rule of thumb and measured", "flow", "head", units)
    for index, (name, look, pattern) in enumerate(_BARS):
        trace = chart.markers(name, [(0.0, _three(heads)[index]) for heads in found], style(look))
        marker = {"color": trace["marker"]["color"], "pattern": {"shape": pattern}}
        trace |= {"type": "bar", "x": list(range(len(found))), "marker": marker, "hoverinfo": "y"}
        del trace["mode"], trace["hovertext"]
    chart.name_ticks([heads.curve.label for heads in found])
    return chart


def _row(heads: ShutOff, units: Units) -> list[str]:
    return [
        heads.curve.label,
        *(stated("head", head, units, False) for head in _three(heads)),
        *(stated("efficiency", heads.measured / head - 1, units) for head in _three(heads)[:2]),
        f"Extrapolated {by_fit(heads.model)}" if heads.model else "",
    ]
