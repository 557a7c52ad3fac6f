"""The table of results, and the choice of a point and a result from it."""

from dataclasses import dataclass

from ...codes import Code
from ...display import Units, heading
from ...findings import Refusal
from ...memory import remembered
from ...quantities import quantity
from ...reduction.record import Point, Reduction
from ...reduction.uncertainty import stated
from .controls import Controls
from .lab import plain_tab
from .view import TextTable, View

_POWERS = (
    "torque",
    "hydraulic_power",
    "shaft_power",
    "electric_power",
    "efficiency",
    "overall_efficiency",
)
_SHOWN = {
    "centrifugal": (
        "flow",
        "head",
        *_POWERS,
        "flow_coefficient",
        "head_coefficient",
        "flow_number",
        "head_number",
        "power_number",
    ),
    "displacement": (
        "inlet_pressure",
        "outlet_pressure",
        "pressure_rise",
        "flow",
        "theoretical_flow",
        "slip",
        "head",
        *_POWERS,
        "leakage_flow",
        "volumetric_efficiency",
        "mechanical_efficiency",
    ),
    "pipe": (
        "flow",
        "pressure_drop",
        "velocity",
        "reynolds",
        "friction_factor",
        "friction_factor_theory",
    ),
}


def result_names(reduction: Reduction) -> list[str]:
    return [name for name in _SHOWN[reduction.kind] if reduction.has(name)]


@remembered
def _point_names(reduction: Reduction) -> dict[Point, str]:
    return {point: reduction.name_of(point) for point in reduction.points}


def results_view(reduction: Reduction, units: Units) -> View:
    names = result_names(reduction)
    rows = [
        [
            f"{point.number}. {point.label}{' (left out)' if point.left_out else ''}",
            reduction.curve_of(point).label,
            *(stated(name, point.values.get(name), units, with_unit=False) for name in names),
        ]
        for point in reduction.points
    ]
    header = [
        "Point",
        "Curve",
        *(heading(name, units, symbol=quantity(name).shown == "ratio") for name in names),
    ]
    return View(tables=[TextTable("Results, each ± its 95 % limit", header, rows, of_points=True)])


@dataclass(frozen=True)
class PointSettings:
    point: int = 1


def pick_point(reduction: Reduction, settings: PointSettings, side: Controls) -> Point:
    return side.pick("point", "Point", settings.point, _point_names(reduction))


def results_of(reduction: Reduction, point: Point) -> dict[str, str]:
    names = {name: quantity(name).label for name in result_names(reduction) if point.has(name)}
    if not names:
        what = "nothing could be worked out for this point."
        raise Refusal(Code.LEFT_EMPTY, reduction.place(point), what, "Check its readings.")
    return names


RESULTS_TAB = plain_tab("Results", results_view)
