"""Mistakes in the readings. Each is named where it stands; nothing is changed."""

from collections.abc import Iterator

import numpy as np

from ..display import amount, significant
from ..findings import Finding, Refusal, capped, listed, quoted
from ..intake.columns import Scale
from ..intake.readings import Readings
from ..physics import pumps, water
from ..physics.formula import nominal
from ..quantities import COLLECTED, base_name, quantity
from ..units import Unit, units_of
from .record import Curve, Point, Reduction
from .uncertainty import limit

_NEVER_NEGATIVE = {"time", "collected_mass", "collected_volume", "roughness", "blade_thickness"}
_SLIGHT_DIP = 0.1  # of a column's range: noise, and no change of direction
_LEAST_SLIP = -0.15  # inertia adds a few per cent to a piston pump's flow, and never this much
_FITS_INSIDE = (
    ("throat_diameter", "approach_diameter"),
    ("throat_area", "approach_area"),
    ("rod_diameter", "piston_diameter"),
)


def _typed(scale: Scale, value: float) -> str:
    return f"{significant(scale.typed(value), 6)} {scale.unit.label}".removesuffix(" -")


def check_readings(readings: Readings, findings: list[Finding]) -> None:
    """Values that no bench gives. An impossible constant is refused, as every row rests on it."""
    for key, constant in readings.constants.items():
        where = f"{constant.origin}, {quantity(key).words}"
        fault = _fault(key, np.array([constant.value]), constant.scale, readings)
        if fault and fault[1]:
            raise Refusal(where, fault[2], fault[3])
        if fault:
            findings.append(Finding("warning", where, fault[2], fault[3]))
    _check_sizes(readings)
    for key, channel in readings.channels.items():
        if key == "time" and not {*COLLECTED} & {*readings.channels, *readings.constants}:
            continue  # a logger's clock
        for column in channel.columns:
            if fault := _fault(key, column.values, column.scale, readings):
                rows, _, what, remedy = fault
                more = f" So {'are' if len(rows) > 2 else 'is'} {len(rows) - 1} more in the column."
                where = readings.table.place(rows[0], column.index)
                findings.append(Finding("warning", where, what + more * (len(rows) > 1), remedy))


def _check_sizes(readings: Readings) -> None:
    for inner, outer in _FITS_INSIDE:
        small, large = readings.constants.get(inner), readings.constants.get(outer)
        if small and large and small.value >= large.value:
            what = f"it is not smaller than the {quantity(outer).words}."
            where = f"{small.origin}, {quantity(inner).words}"
            raise Refusal(where, what, "Check both, and that they are not swapped.")


def _fault(
    key: str, values: np.ndarray, scale: Scale, readings: Readings
) -> tuple[list[int], bool, str, str] | None:
    """The rows at fault, whether the value is impossible, what is wrong and the remedy."""
    found, name = quantity(key), base_name(key)

    def report(
        rows: np.ndarray, impossible: bool, what: str, remedy: str
    ) -> tuple[list[int], bool, str, str]:
        return rows.tolist(), impossible, f"{_typed(scale, values[rows[0]])} {what}", remedy

    stopped = (values == 0) & (len(values) > 1) & (name in ("speed", "power_factor"))
    below = (values <= 0) & ~stopped if found.positive else (values < 0) & (name in _NEVER_NEGATIVE)
    if (rows := np.flatnonzero(below)).size:
        return report(
            rows, True, f"is not possible for the {found.words}.", "Give a value above zero."
        )
    stated = {*readings.channels, *readings.constants}
    needs_water = not {"density", "specific_gravity", "specific_weight"} & stated or (
        readings.kind == "pipe" and not {"viscosity", "kinematic_viscosity"} & stated
    )
    if name == "temperature" and needs_water:
        rows = np.flatnonzero(np.isfinite(values) & ~water.is_liquid(values))
        if rows.size:
            remedy = "Check its unit, or give the liquid's density and viscosity."
            return report(rows, True, "is outside the range of liquid water, 0 to 100 °C.", remedy)
    if (
        name in ("inlet_pressure", "outlet_pressure", "inlet_vacuum")
        and found.dimension == "pressure"
    ):
        air = readings.constants.get("atmospheric_pressure")
        floor = 0 if scale.gives.absolute else -(air.value if air else water.STANDARD_ATMOSPHERE)
        rows = np.flatnonzero((-np.abs(values) if name == "inlet_vacuum" else values) < floor)
        if rows.size:
            what = "is below absolute zero pressure, a perfect vacuum."
            return report(rows, False, what, "Check the number and the unit.")
    if not found.range:
        return None
    low, high = found.range
    sizes = np.abs(values)
    rows = np.flatnonzero((sizes > high) | ((sizes < low) & ~stopped))
    if not rows.size:
        return None
    typed = np.abs([scale.typed(value) for value in values[np.isfinite(values)][:200]])
    fitting = [
        other.label
        for other in _other_units(scale.unit)
        if np.all((other.to_si(typed) >= low) & (other.to_si(typed) <= high))
    ]
    whole_column = len(rows) > 0.5 * np.isfinite(values).sum()
    remedy = "Check the number."
    if fitting and whole_column and not scale.calibration:
        remedy = f"Check the unit: {listed(fitting[:2], joiner='or')} would fit."
    return report(rows, found.dimension == "ratio", f"is not a plausible {found.words}.", remedy)


def _other_units(typed: Unit) -> list[Unit]:
    return [other for other in units_of(typed.dimension)[:8] if other.label != typed.label]


def check_results(reduction: Reduction) -> None:
    findings = reduction.findings
    findings += capped(
        found for point in reduction.points for found in _stray_trials(reduction, point)
    )
    for name in ("flow", "head", "pressure_drop", "shaft_power", "electric_power"):
        findings += capped(
            Finding(
                "warning",
                reduction.place(point, name),
                f"the {quantity(name).words} is negative,"
                f" {amount(name, nominal(point[name]), 'lab')}.",
                "Check the signs, and that inlet and outlet are not swapped.",
            )
            for point in reduction.points
            if point.has(name) and nominal(point[name]) < -limit(point[name])
        )
    findings += _efficiency(reduction)
    for check in (
        _lost_sign,
        _unsigned_vacuum,
        _lost_point,
        _doubtful_shut_off,
        _friction,
        _blocked_rim,
        _more_than_swept,
    ):
        findings += capped(found for curve in reduction.curves for found in check(reduction, curve))


def _stray_trials(reduction: Reduction, point: Point) -> Iterator[Finding]:
    """A trial more than a tenth from the middle of its fellows."""
    for key, reading in point.readings.items():
        if len(reading.trials) < 2 or key in COLLECTED or not reading.scale:
            continue
        channel, trials = reduction.readings.channels[key], np.array(reading.trials)
        amounts = [r.trials for k, r in point.readings.items() if k in COLLECTED]
        paced = trials
        if key == "time" and amounts and len(amounts[0]) == len(trials) and min(amounts[0]) > 0:
            paced = trials / np.array(amounts[0]) * np.mean(amounts[0])
        worst = int(np.argmax(np.abs(paced - np.median(paced))))
        middle = float(np.median(np.delete(paced, worst)))
        # Near zero a tenth is less than the instrument can tell, or than a logger's noise.
        noise = max(2 * channel.columns[0].finest_digit, 0.1 * abs(middle))
        if key != "time":
            noise = max(noise, 0.02 * channel.largest)
        if len(trials) > 10:
            noise = max(noise, 8 * float(np.median(np.abs(paced - middle))))
        if abs(paced[worst] - middle) > noise * (1 + 1e-9):
            row, column = np.argwhere(channel.values[point.rows] == trials[worst])[0]
            yield Finding(
                "warning",
                reduction.readings.table.place(point.rows[row], channel.columns[column].index),
                f"the trial {_typed(reading.scale, trials[worst])} is more than a tenth away from "
                f"its fellows, near {_typed(reading.scale, float(f'{middle:.4g}'))}. It was kept.",
                "Correct it, or clear the cell.",
            )


def _efficiency(reduction: Reduction) -> Iterator[Finding]:
    name = reduction.efficiency_name
    points = [p for p in reduction.points if name and p.has(name) and nominal(p[name]) > 0]
    if not name or not points:
        return
    over = [point for point in points if nominal(point[name]) > 1]
    best = max(points, key=lambda point: nominal(point[name]))
    peak = nominal(best[name])
    if not over and (peak > 0.005 or len(points) < 3):
        return
    what = f"the {quantity(name).words} is {significant(100 * peak, 3)} %"
    if over and len(over) <= len(points) / 2:
        yield from capped(
            Finding(
                "warning",
                reduction.place(point),
                f"the {quantity(name).words} is {significant(100 * nominal(point[name]), 3)} %, "
                "and no pump exceeds 100 %.",
                "Check this row's readings and their units.",
            )
            for point in over
        )
        return
    cures = list(_unit_cures(reduction, best, name))[:3]
    yield Finding(
        "warning",
        reduction.place(best),
        f"{what}, {'and no pump exceeds 100 %' if over else 'at best, which is implausibly low'}.",
        f"A unit is probably wrong: {listed(cures, joiner='or')}." if cures else "Check the units.",
    )


def _unit_cures(reduction: Reduction, point: Point, name: str) -> Iterator[str]:
    """Other units for one column that would bring the efficiency into a pump's usual range."""
    inputs = {key: nominal(reading.value) for key, reading in point.readings.items()}
    for key in sorted(point.readings, key=lambda key: "flow" not in key):
        scale, cures = point.readings[key].scale, []
        if not scale or scale.calibration or key not in reduction.readings.channels:
            continue
        for other in _other_units(scale.unit):
            try:
                efficiency = point.replay(inputs | {key: other.to_si(scale.typed(inputs[key]))})[
                    name
                ]
            except (ArithmeticError, ValueError):
                continue
            if 0.1 < efficiency < 0.92:
                cures.append(f"{other.label} ({100 * efficiency:.0f} %)")
        if cures:
            column = reduction.readings.channels[key].columns[0].index
            yield f"{quoted(reduction.readings.table.headers[column])} would fit in {cures[0]}"


def _lost_sign(reduction: Reduction, curve: Curve) -> Iterator[Finding]:
    """A suction reading that follows its neighbours' trend only once its sign is turned."""
    for key in reduction.readings.channels:
        if base_name(key) != "inlet_pressure" or key.endswith("absolute"):
            continue
        points = [point for point in curve.having("flow") if key in point.readings]
        values = np.array([nominal(point.readings[key].value) for point in points])
        squares = np.array([nominal(point["flow"]) for point in points]) ** 2
        negative = values < 0
        if negative.sum() < max(2, 0.6 * len(values)) or not squares.any():
            continue
        design = np.column_stack([np.ones(len(values)), squares / squares.max()])
        trend = design @ np.linalg.lstsq(design[negative], values[negative], rcond=None)[0]
        noise = 3 * np.std((values - trend)[negative])
        noise += 2 * reduction.readings.channels[key].columns[0].finest_digit
        for point, value, expected in zip(points, values, trend, strict=True):
            scale = point.readings[key].scale
            miss = abs(value - expected)
            if scale and value > 0 and miss > noise and abs(value + expected) < 0.3 * miss:
                yield Finding(
                    "warning",
                    reduction.place(point, key),
                    f"the inlet pressure {_typed(scale, value)} is positive among suction readings "
                    "that are negative, and would fit them with a minus sign. It was used as"
                    " typed.",
                    "Check its sign.",
                )


def _unsigned_vacuum(reduction: Reduction, curve: Curve) -> Iterator[Finding]:
    """Suction pressure falls as flow rises. One that climbs from zero is a vacuum gauge's."""
    points = [p for p in curve.having("flow") if "inlet_pressure" in p.readings]
    points.sort(key=lambda point: nominal(point["flow"]))
    read = np.array([nominal(point["inlet_pressure"]) for point in points])
    if reduction.kind == "pipe" or len(read) < 3 or read.min() < 0 or read.max() > 1e5:
        return
    steadily = np.all(np.diff(read) >= -_SLIGHT_DIP * np.ptp(read))
    if steadily and len(set(read)) > 2 and read[-1] > 2 * read[0]:
        what = "the inlet pressure is positive and rises with the flow. Is it a vacuum?"
        remedy = 'If so, name the column "Inlet vacuum", or give the readings their minus signs.'
        yield Finding("warning", reduction.place(points[-1], "inlet_pressure"), what, remedy)


def _lost_point(reduction: Reduction, curve: Curve) -> Iterator[Finding]:
    """A centrifugal pump's curves are gentle: no reading is four times all the others."""
    names = ("head", "pressure_rise", "outlet_pressure", "torque", "current")
    for key in [key for key in reduction.readings.channels if base_name(key) in names]:
        points = [point for point in curve.points if key in point.readings]
        if reduction.kind != "centrifugal" or len(points) < 4:
            continue
        *_, second, top = sorted(points, key=lambda point: nominal(point.readings[key].value))
        value, scale = nominal(top.readings[key].value), top.readings[key].scale
        if scale and value > 4 * nominal(second.readings[key].value) > 0:
            what = f"{_typed(scale, value)} is far above every other reading of its curve."
            yield Finding("warning", reduction.place(top, key), what, "Check its decimal point.")


def _doubtful_shut_off(reduction: Reduction, curve: Curve) -> Iterator[Finding]:
    heads = curve.having("head")
    highest = max((nominal(point["head"]) for point in heads), default=0.0)
    for point in heads:
        untimed = any(step.rule.formula is pumps.shut_off for step in point.steps)
        if untimed and nominal(point["head"]) < 0.88 * highest:
            yield Finding(
                "warning",
                reduction.place(point),
                "it has no time, so it was taken as shut-off, but its head is well below the"
                " highest.",
                "If the valve was open, type the time or leave the point out.",
            )


def _blocked_rim(reduction: Reduction, curve: Curve) -> Iterator[Finding]:
    if any(
        nominal(p["radial_velocity"]) * nominal(p["flow"]) < 0
        for p in curve.having("radial_velocity")
    ):
        what = "the blades together are thicker than the impeller's rim is long."
        yield Finding("warning", "the rig", what, "Check their thickness and count.")


def _more_than_swept(reduction: Reduction, curve: Curve) -> Iterator[Finding]:
    if over := [point for point in curve.having("slip") if nominal(point["slip"]) < _LEAST_SLIP]:
        times = significant(1 - nominal(over[0]["slip"]), 2)
        remedy = "Check the displacement and the speed."
        if over[0].has("stroke"):
            remedy = "Is the pump double acting, or has it more cylinders? Say so in the rig."
        what = f"the flow is {times} times what the pump sweeps."
        yield Finding("warning", reduction.place(over[0]), what, remedy)


def _friction(reduction: Reduction, curve: Curve) -> Iterator[Finding]:
    points = curve.having("friction_factor", "friction_factor_theory")
    where = f"curve {curve.label}" if len(reduction.curves) > 1 else "the readings"
    read = curve.having("friction_factor", "flow", "pressure_drop")
    flows, drops = (
        np.array([nominal(p[name]) for p in read]) for name in ("flow", "pressure_drop")
    )
    if len(read) > 1 and np.ptp(flows) > 0 and np.cov(flows, drops)[0, 1] < 0:
        what = "the pressure drop falls as the flow rises, which friction never does."
        remedy = "This looks like the pump's pressure: read the drop between the pipe's two taps."
        yield Finding("warning", where, what, remedy)
    ratios = [nominal(p["friction_factor"]) / nominal(p["friction_factor_theory"]) for p in points]
    odd = [(p, ratio) for p, ratio in zip(points, ratios, strict=True) if not 0.45 < ratio < 4]
    if odd:
        worst, ratio = max(odd, key=lambda pair: abs(np.log(abs(pair[1]) + 1e-30)))
        yield Finding(
            "warning",
            reduction.place(worst),
            f"the friction factor is {significant(ratio, 2)} times the theory's, far from any real "
            f"pipe's ({len(odd)} of {len(points)} points are).",
            _friction_remedy(worst, float(np.median(ratios))),
        )


def _friction_remedy(point: Point, ratio: float) -> str:
    if not point.has("pressure_drop"):
        return (
            "Fanning's factor is a quarter of Darcy's: head a column of it \"Fanning f\"."
            if ratio < 1
            else "Check the numbers against their source."
        )
    remedy = "Check the bore, the length and the units."
    in_lengths = any(key.endswith(":as_head") or key == "head_loss" for key in point.readings)
    if ratio < 1 and in_lengths:
        remedy += " If a U-tube held mercury, give its liquid's specific gravity in the rig."
    return remedy
