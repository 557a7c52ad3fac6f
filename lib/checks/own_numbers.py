"""Compare a student's own results with ours, and name the slip that explains a difference."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations

from ..codes import Code
from ..display import significant
from ..findings import Finding, quoted
from ..intake.columns import Scale
from ..physics import water
from ..physics.formula import Formula, nominal
from ..quantities import base_name, quantity
from ..reduction.record import Point, Reduction
from ..units import units_of

# Room for g = 9.81, a density of 1000, and steps rounded on the way; a viscosity read from a
# table at a nearby temperature is looser.
_LOOSE = {"reynolds": 0.012, "friction_factor_theory": 0.03}
_TOLERANCE = 0.006
_RPM = 60 / math.tau


@dataclass(frozen=True)
class Slip:
    what: str
    remedy: str
    changes: Callable[[Point], Mapping[str, Formula]]


def _scaled(factor: float, *names: str) -> Callable[[Point], Mapping[str, Formula]]:
    return lambda point: {
        key: lambda value: value * factor for key in point.values if base_name(key) in names
    }


def _swapped(name: str, other: str) -> Callable[[Point], Mapping[str, Formula]]:
    return lambda point: {name: lambda _: nominal(point[other])} if point.has(other) else {}


_BORES = ("inlet_diameter", "outlet_diameter", "pipe_diameter", "impeller_diameter")
SLIPS = (
    Slip(
        "the minus sign of the suction pressure was dropped",
        "Subtracting a negative inlet pressure adds to the rise.",
        lambda point: {key: abs for key in point.values if base_name(key) == "inlet_pressure"},
    ),
    Slip("the velocity head was left out", "Add (v₂² − v₁²)/2g.", _scaled(0, "velocity_head")),
    Slip("the gauge height was left out", "Add Δz.", _scaled(0, "gauge_height")),
    Slip("rpm was used as rad/s", "Multiply rpm by 2π/60.", _scaled(_RPM, "speed")),
    Slip("rpm was used as rev/s", "Divide 2πN by 60.", _scaled(60, "speed")),
    Slip("rev/s was used as rad/s", "Multiply by 2π.", _scaled(1 / math.tau, "speed")),
    Slip("a diameter was used as a radius", "The radius is D/2.", _scaled(2, *_BORES)),
    Slip("a diameter was used as a radius", "The area is πD²/4.", _scaled(1 / 4, "velocity")),
    Slip("a diameter was used as a radius", "The tip speed is ΩD/2.", _scaled(2, "tip_speed")),
    Slip(
        "it is Fanning's factor, a quarter of Darcy's",
        "Multiply it by 4 before using a Moody chart.",
        _scaled(1 / 4, "friction_factor", "friction_factor_theory"),
    ),
    Slip(
        "water's density was used for another liquid",
        "Use the density of the liquid that was pumped.",
        lambda point: {"density": lambda _: water.density(water.ROOM_TEMPERATURE)},
    ),
    Slip(
        "electrical power was used for shaft power",
        "That gives the overall efficiency, with the motor's losses in it.",
        _swapped("shaft_power", "electric_power"),
    ),
)


def check_own_numbers(reduction: Reduction) -> None:
    for key in reduction.readings.channels:
        name = "head" if key == "head:as_pressure" else key
        if key == "efficiency" and not reduction.has("efficiency"):
            name = "overall_efficiency"
        points = [point for point in reduction.points if key in point.own and point.has(name)]
        if points:
            reduction.findings.append(_verdict(reduction, key, name, points))


def _own_value(point: Point, key: str) -> tuple[float, float]:
    """The student's number in our terms, and half its last digit."""
    value, digit, _, _ = point.own[key]
    weight = nominal(point["density"] * point["gravity"]) if key == "head:as_pressure" else 1.0
    return value / weight, (0.0 if math.isnan(digit) else digit) / weight / 2


def _agrees(point: Point, key: str, name: str, ours: float) -> bool:
    value, rounding = _own_value(point, key)
    if name == "reynolds" and value >= 100 and value % 10 == 0:  # 12000 was rounded to thousands
        digits = f"{value:.0f}"
        rounding = 10.0 ** min(len(digits) - len(digits.rstrip("0")), len(digits) - 2) / 2
    return abs(value - ours) <= rounding * 1.001 + _LOOSE.get(name, _TOLERANCE) * abs(ours)


def _with_slips(point: Point, name: str, slips: tuple[Slip, ...]) -> float:
    inputs = {key: nominal(reading.value) for key, reading in point.readings.items()}
    changes = {key: change for slip in slips for key, change in slip.changes(point).items()}
    try:
        return float(point.replay(inputs, changes)[name])
    except (ArithmeticError, ValueError):
        return math.nan


def _verdict(reduction: Reduction, key: str, name: str, points: list[Point]) -> Finding:
    column = reduction.readings.channels[key].columns[0]
    where = f"your column {quoted(reduction.readings.table.headers[column.index])}"
    wrong = [point for point in points if not _agrees(point, key, name, nominal(point[name]))]
    if not wrong:
        return Finding(
            Code.OWN_RESULT_AGREES,
            "note",
            where,
            "it agrees with the raw readings, within your rounding.",
        )
    differs = (
        f"it differs from the raw readings, which were used, at {len(wrong)} of {len(points)}"
        " points"
    )
    sample = [*wrong[:20], *points[:20]]
    for slips in [*combinations(SLIPS, 1), *combinations(SLIPS, 2)]:
        if all(_agrees(point, key, name, _with_slips(point, name, slips)) for point in sample):
            what = f"{differs}. Your numbers come out if {' and '.join(s.what for s in slips)}."
            return Finding(
                Code.OWN_RESULT_SLIP,
                "warning",
                where,
                what,
                " ".join(slip.remedy for slip in slips),
            )
    for factor, what in _unit_factors(column.scale, points[0], name):
        if all(_agrees(point, key, name, nominal(point[name]) * factor) for point in sample):
            remedy = "Check the unit factor in your formula."
            return Finding(Code.OWN_RESULT_SLIP, "warning", where, f"{differs}. {what}", remedy)
    return _first_parting(
        reduction, key, name, wrong[0], f"{differs}, and no usual slip explains it"
    )


def _unit_factors(scale: Scale, point: Point, name: str) -> Iterator[tuple[float, str]]:
    for other in units_of(scale.unit.dimension):
        if other.label != scale.unit.label:
            yield scale.unit.scale / other.scale, f"Your numbers are in {other.label}: a unit slip."
    for key, reading in point.readings.items():
        if reading.scale and reading.scale.gain != 1 and not reading.scale.unit.offset:
            change = _scaled(1 / reading.scale.gain, base_name(key))
            slipped = _with_slips(point, name, (Slip("", "", change),))
            if nominal(point[name]):
                what = f"the {quantity(key).words} was used in {reading.scale.unit.label}"
                yield (
                    slipped / nominal(point[name]),
                    f"Your numbers come out if {what}, unconverted.",
                )
    for factor in (10, 60, 100, 1000, 3600, 60_000, 1e5, 1e6, water.STANDARD_GRAVITY):
        yield factor, f"Your numbers are {factor:g} times too large: a unit factor."
        yield 1 / factor, f"Your numbers are {factor:g} times too small: a unit factor."


def _first_parting(reduction: Reduction, key: str, name: str, point: Point, what: str) -> Finding:
    """The earliest of the student's own results, on the way to this one, that is not ours."""
    earlier = [step.rule.output for step in point.steps_to(name) if step.rule.output in point.own]
    first = next((n for n in earlier if not _agrees(point, n, n, nominal(point[n]))), key)
    ours = nominal(point[name if first == key else first])
    value, _, row, index = point.own[first]
    scale = reduction.readings.channels[first].columns[0].scale
    ours *= value / _own_value(point, first)[0] if value else 1.0
    theirs, ours_text = (significant(scale.typed(number)) for number in (value, ours))
    column = reduction.readings.channels[key].columns[0].index
    return Finding(
        Code.OWN_RESULT_DIFFERS,
        "warning",
        f"your column {quoted(reduction.readings.table.headers[column])}",
        f"{what}. They first part at the {quantity(first).words}, "
        f"{reduction.readings.table.place(row, index)}: yours is {theirs}, ours {ours_text}.",
        f"Follow the working for point {point.number}.",
    )
