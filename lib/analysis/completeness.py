"""Say what a sheet lacks and what was assumed in its place."""

from collections.abc import Iterator
from dataclasses import replace

from ..display import amount, significant
from ..findings import Finding, Refusal, capped, listed, quoted
from ..intake.columns import ASSUMED_FIGURES
from ..intake.readings import Readings
from ..physics import pumps
from ..physics.formula import nominal
from ..quantities import (
    FLOW_READINGS,
    HEAD_READINGS,
    LABELS,
    METERED_FLOWS,
    PARTS,
    base_name,
    quantity,
)
from .record import Curve, Reduction
from .routes import Route

_ENDS = ("flow", "head", "pressure_drop", "speed", "shaft_power", "electric_power")
_PIPE_SIZES = ("pipe_diameter", "pipe_length")
_NO_FLOW = "nothing gives the flow."
_UNCHECKED = Finding(
    "warning",
    "the sheet",
    "the size of the pipe is not known, so your own Re and f are shown unchecked.",
    "Give the pipe diameter and length in the rig, to work them out from the readings.",
)
NO_READINGS = Finding("error", "the table", "it has no readings yet.", "Fill in its rows.")


def _refuse(readings: Readings, reasons: list[Finding], findings: list[Finding]) -> Refusal:
    """An open question about a column is the likeliest cause, so those come first."""
    questions = [replace(f, level="error") for f in findings if f.needs_mapping]
    unused = [finding for finding in readings.findings if finding.what.startswith("Columns not")]
    return Refusal.of([*questions, *reasons, *unused])


def require_rows(readings: Readings) -> None:
    if readings.rows:
        return
    if any(finding.needs_mapping for finding in readings.findings):
        reasons = []
    elif any(m.used and m.quantity not in LABELS for m in readings.table.meanings):
        reasons = [NO_READINGS]
    else:
        what = "no column was recognised as a flow, a head or a pressure."
        remedy = 'Name them with their units, as in "Flow (L/min)", or map the columns.'
        reasons = [Finding("error", "the header", what, remedy)]
    raise _refuse(readings, reasons, readings.findings)


def require_flow_and_head(
    readings: Readings, routes: dict[Curve, Route], findings: list[Finding]
) -> None:
    lacking = {curve: _lacks(route, readings, curve) for curve, route in routes.items()}
    idle = list(_idle_instruments(readings, routes))
    findings += idle
    if all(lacking.values()):
        reasons = next(iter(lacking.values()))
        # An idle flow meter has just said what it needs, and no other is wanted.
        metered = idle and set(readings.channels) & set(METERED_FLOWS)
        raise _refuse(readings, [r for r in reasons if not metered or r.what != _NO_FLOW], findings)
    raw = [route for route in routes.values() if route.has("flow", "pressure_drop", "reynolds")]
    if any(route.has("friction_factor") and not route.has(*_PIPE_SIZES) for route in raw):
        findings.append(_UNCHECKED)
    findings += capped(
        replace(reason, level="warning", where=f"curve {curve.label}")
        for curve, reasons in lacking.items()
        for reason in reasons
    )


def _idle_instruments(readings: Readings, routes: dict[Curve, Route]) -> Iterator[Finding]:
    """Columns that were read and lead nowhere, because their instrument lacks a constant."""
    useful = set()
    for route in routes.values():
        wanted = set(_ENDS)
        for rule in reversed(route.rules):
            wanted |= set(rule.inputs) if rule.output in wanted else set()
        useful |= wanted | route.derived
    said = set()
    for key, channel in readings.channels.items():
        part = PARTS.get(quantity(key).part)
        if part and part.needs and key not in useful and part.label not in said:
            said.add(part.label)
            where = f"column {quoted(readings.table.headers[channel.columns[0].index])}"
            what = f"it was read as the {quantity(key).words}, and nothing follows from it yet."
            remedy = f"{part.label}: give {part.needs}, on the sheet or in the rig."
            yield Finding("warning", where, what, remedy, needs_mapping=True)


def _lacks(route: Route, readings: Readings, curve: Curve) -> list[Finding]:
    if readings.kind == "pipe" and route.has("reynolds", "friction_factor"):
        return []
    reasons = []
    if not route.has("flow"):
        remedy = "Give a flow, a mass flow, or a time with the mass or volume collected."
        if route.has("time"):
            remedy = "With the times, give the collected mass or volume in the rig or a column."
        reasons.append((_NO_FLOW, remedy))
    if readings.kind == "pipe":
        if not route.has("pressure_drop"):
            remedy = "Give a pressure drop, a head loss, or the pressure at each end."
            reasons.append(("nothing gives the pressure drop.", remedy))
        if sizes := [name for name in _PIPE_SIZES if not route.has(name)]:
            remedy = (
                f"Give the {listed(quantity(n).words for n in sizes)} in the rig, in a column, or"
                " above the table."
            )
            reasons.append(("the size of the pipe is not known.", remedy))
    elif not route.has("head") and not route.has("npsh_required"):
        remedy = "Give a head, a pressure rise, or both the inlet and the outlet pressure."
        if route.has("outlet_pressure"):
            remedy += ' If the inlet is open to the air, put inlet_pressure = "0 kPa" in the rig.'
        elif route.has("pressure_drop") or route.has("head_loss"):
            remedy += ' For a pipe\'s loss, set kind = "pipe" in the rig.'
        elif curve.is_pair:
            remedy += " With a gauge on each pump, both must be read."
        reasons.append(("nothing gives the head.", remedy))
    both = route.has("pressure_rise_1", "pressure_rise_2") or route.has("flow_1", "flow_2")
    if both and not curve.configuration:
        remedy = "Add a Configuration column, or put configuration in the rig."
        reasons.append(("two pumps were read: are they in series or in parallel?", remedy))
    return [Finding("error", "the sheet", what, remedy) for what, remedy in reasons]


def describe(reduction: Reduction, routes: dict[Curve, Route]) -> None:
    """Add the assumptions in force, and notes on what more could be had."""
    used = {name for route in routes.values() for rule in route.rules for name in rule.inputs}
    formulas = {rule.formula for route in routes.values() for rule in route.rules}
    given = {name for route in routes.values() for name in route.given}
    reduction.assumptions += _defaults(reduction, used)
    add, notes = reduction.assumptions.append, reduction.findings
    if "pressure_head" in used:
        if "gauge_height" not in used:
            add("The two gauges are at the same height.")
        if "velocity_head" not in used:
            add("The inlet and outlet bores are equal, so there is no velocity head.")
            if given & {"inlet_diameter", "outlet_diameter", "inlet_velocity", "outlet_velocity"}:
                what = "only one side's bore or velocity is given, so velocity head is left out."
                notes.append(
                    Finding("warning", "the rig", what, "Give the inlet's and the outlet's.")
                )
        elif any(curve.is_pair for curve in routes):
            per_pump = reduction.rig.velocity_head == "per_pump"
            add(
                "A pair's velocity head is taken"
                f" {'for each pump' if per_pump else 'once, overall'}."
            )
            if per_pump and not reduction.has("pressure_rise_1"):
                what = "one pair of gauges spans the set, and velocity head is taken for each pump."
                remedy = (
                    'If the bores are those of the common pipes, set velocity_head = "overall".'
                )
                notes.append(Finding("note", "the rig", what, remedy))
    elif reduction.kind != "pipe":
        add("The head column is the total head; nothing is added to it.")
    if pumps.one_phase_power in formulas and "phases" not in given:
        add("The motor has one phase.")
    for curve, route in routes.items():
        one_reading = route.has("shaft_power") or route.has("electric_power")
        each = route.has("shaft_power_1") or route.has("electric_power_1")
        if curve.is_pair and one_reading and not each:
            add("A pair's power reading is for both pumps together.")
    if reduction.rig.correct_speed:
        add("Each point is corrected to its curve's nominal speed.")
    add(
        "Limits are 95 % by the GUM method."
        if reduction.gum
        else "Limits are 95 % by the lab method: the root sum of squares of 95 % terms."
    )
    reduction.assumptions += _assumed_digits(reduction, used)
    reduction.assumptions[:] = dict.fromkeys(reduction.assumptions)
    notes += _left_empty(reduction, used)
    notes += _could_have(reduction, given)


def _defaults(reduction: Reduction, used: set[str]) -> list[str]:
    point = reduction.points[0]
    defaults = {name for name, reading in point.readings.items() if reading.origin == "default"}
    said = []
    from_water = [step.rule.output for step in point.steps if step.rule.inputs == ("temperature",)]
    if from_water:
        at = "20 °C" if "temperature" in defaults else "the temperature given"
        said.append(f"The {listed(from_water)}: water at {at}, by IAPWS.")
    for name in ("gravity", "atmospheric_pressure"):
        if name in defaults & used:
            said.append(
                f"{quantity(name).label} is {amount(name, nominal(point[name]), 'lab', 6)}."
            )
    if {"roughness", "relative_roughness"} & defaults & used:
        said.append("The pipe is smooth.")
    piston = {
        "acting_sides": "is single acting",
        "cylinders": "has one cylinder",
        "rod_diameter": "loses no room to a rod",
    }
    if assumed := [words for name, words in piston.items() if name in defaults & used]:
        said.append(f"The piston pump {listed(assumed)}.")
    return said


def _assumed_digits(reduction: Reduction, used: set[str]) -> list[str]:
    halves = dict.fromkeys(
        f"{quantity(channel.name).words}"
        f" ±{significant(column.finest_digit / abs(column.scale.gain) / 2)}"
        f" {column.scale.unit.label}".removesuffix(" -")
        for key, channel in reduction.readings.channels.items()
        for column in channel.columns
        if (key in used or key in ("flow", "head", "reynolds", "friction_factor"))
        and column.finest_digit
        and not reduction.readings.entry(channel.name).states_accuracy
        and any(key in point.readings for point in reduction.points)
    )
    if not halves:
        return []
    said = [
        "Assumed from half the last typed digit, as the rig gives no accuracy:"
        f" {listed(halves, 20)}. Real instruments are usually worse."
    ]
    computed = [
        quoted(reduction.readings.table.headers[column.index])
        for key, channel in reduction.readings.channels.items()
        for column in channel.columns
        if column.computed and any(key in point.readings for point in reduction.points)
    ]
    if computed:
        said.append(
            f"The long digits of {listed(computed)} come from a formula, so"
            f" {ASSUMED_FIGURES} figures are taken as read."
        )
    return said


def _left_empty(reduction: Reduction, used: set[str]) -> Iterator[Finding]:
    """Points with no flow or no head. A gap in, say, the temperature is easy to miss."""
    gauges = {*FLOW_READINGS, *HEAD_READINGS}
    conditions = [
        key for key in reduction.readings.channels if key in used and base_name(key) not in gauges
    ]
    for name in ("flow", "pressure_drop" if reduction.kind == "pipe" else "head"):
        lacking = [point for point in reduction.points if not point.has(name)]
        reduced_already = reduction.has("reynolds") and not reduction.has(name)
        if not lacking or reduced_already:
            continue
        places, words = (
            listed([reduction.place(point) for point in lacking], 4),
            quantity(name).words,
        )
        whole = next((point for point in reduction.points if point.has(name)), None)
        needed = (
            {key for step in whole.steps_to(name) for key in step.rule.inputs} if whole else set()
        )
        if blank := [key for key in conditions if key in needed and not lacking[0].has(key)]:
            what = f"the {quantity(blank[0]).words} is blank, so the {words} is left empty."
            yield Finding(
                "warning",
                places,
                what,
                "Fill it in, or give it once in the rig in place of the column.",
            )
        else:
            yield Finding("note", places, f"the {words} was not read, so it is left empty.")


def _could_have(reduction: Reduction, given: set[str]) -> list[Finding]:
    notes = []
    shut = [p for p in reduction.points if any(s.rule.formula is pumps.shut_off for s in p.steps)]
    if shut:
        places = listed([reduction.place(point) for point in shut], 4)
        notes.append(Finding("note", places, "no time was taken, so this is shut-off: zero flow."))
    if reduction.kind == "pipe" or reduction.has("efficiency"):
        return notes
    names = {name.removesuffix("_1") for name in given}
    if reduction.has("overall_efficiency"):
        what = "Efficiency is on electric power, so it includes the motor's losses."
        remedy = "Give the motor's efficiency in the rig, or torque and speed, for the pump's own."
    elif "current" in names:
        lacking = [name for name in ("voltage", "power_factor") if name not in names]
        what = (
            f"There is a current but no {listed(lacking).replace('_', ' ') or 'power'}, so there is"
            " no efficiency."
        )
        remedy = 'Give it in the rig or in a column. For a DC motor, name the column "DC current".'
        if "voltage" in names and not reduction.has("shaft_power"):
            return [*notes, Finding("warning", "", what, remedy)]
    elif names & {"torque", "dyno_arm", "dyno_mass", "dyno_force"}:
        what = "The shaft power cannot be had, so there is no efficiency."
        remedy = "It needs the speed, and a torque or a dynamometer's load and arm."
    else:
        what = "There is no power reading, so there is no efficiency."
        remedy = "Add torque and speed, or voltage, current and power factor."
    return [*notes, Finding("note", "", what, remedy)]
