"""Settle the columns of the drive: whose speed and torque, which power, and what kind of supply."""

import numpy as np

from ...quantities import PER_PUMP, base_name
from .constants import value_of
from .draft import Bench, Block, Column
from .numbers import proportion, runs_of
from .words import ideas_of

_OTHER_SHAFT = 1.08  # speeds further apart than this are not of one shaft
_THREE_PHASE_VOLTS = 340.0  # no single phase supply is so high
_SHAFT = ("torque", "motor_torque", "dyno_mass", "dyno_force", "dyno_arm")
_ELECTRIC = (
    "current",
    "direct_current",
    "energy_meter_time",
    "first_wattmeter",
    "wattmeter_reading",
)


def settle_shafts(blocks: list[Block], bench: Bench) -> None:
    """Without a belt or a gearbox, the motor's speed and torque are the pump's."""
    columns = [column for block in blocks for column in block.named("speed", "motor_speed")]
    speeds = [(c.name, c, c.middle) for c in columns if c.dimension == "speed"]
    speeds += [(s.name, s, value_of(s)) for s in bench.stated("speed", "motor_speed")]
    motors = [value for name, _, value in speeds if name == "motor_speed"]
    pumps = [
        value
        for name, item, value in speeds
        if name == "speed" and item.says("pump", "crank", "stroke")
    ]
    geared = (
        bench.knows("drive_ratio", "motor_speed")
        and not bench.stated("motor_speed")
        or bench.knows("drive_ratio")
        or (bench.knows("motor_pulley") and bench.knows("pump_pulley"))
    )
    mentioned = any("drive" in ideas_of(line.text) for line in bench.lines)
    motor_read = any(column.name == "motor_speed" for column in columns)
    apart = (
        motors
        and pumps
        and not 1 / _OTHER_SHAFT < np.median(motors) / (np.median(pumps) or 1) < _OTHER_SHAFT
    )
    plate = all("rated" in ideas_of(s.subject) or s.in_passing for s in bench.stated("motor_speed"))
    if geared or (apart and (motor_read or mentioned or not plate)):
        on_motor = any({"torque", "motor"} <= ideas_of(line.text) for line in bench.lines)
        for column in (c for block in blocks for c in block.open_to_change("torque")):
            if on_motor and not column.says("pump", "crank"):
                column.read_as("motor_torque", "the sheet says that it is read on the motor")
            elif not column.says("pump", "crank") and motors:
                column.ask(
                    "on which shaft was it read? It was taken as the pump's.",
                    'Name it "Motor torque" or "Pump torque".',
                    ("torque", "motor_torque"),
                    keep=True,
                )
        return
    has_own = bool(bench.stated("speed"))
    for statement in bench.stated("motor_speed"):
        statement.name = "speed"
        if has_own and (statement.in_passing or pumps):
            statement.set_aside("the pump's own speed is stated")
    for column in (c for block in blocks for c in block.columns if not c.claimed):
        column.name = (
            column.name.removeprefix("motor_")
            if column.name in ("motor_speed", "motor_torque")
            else column.name
        )


def settle_drive(block: Block, bench: Bench) -> None:
    _settings(block, bench)
    _wattmeters(block, bench)
    for column in block.open_to_change("any_power"):
        _unnamed_power(column, block, bench)
    _supply(block, bench)
    if not block.named(*_ELECTRIC, "electric_power") and block.named(*_SHAFT, "shaft_power"):
        for column in block.open_to_change("overall_efficiency"):
            column.read_as("efficiency", "the only power is the shaft's")


def _settings(block: Block, bench: Bench) -> None:
    """A speed in Hz or per cent is a drive's setting."""
    for column in block.open_to_change("speed"):
        label = column.unit.label if column.unit else ""
        if label not in ("Hz", "%") or column.calibration or bench.rig.input("speed").calibration:
            continue
        runs = runs_of(column.cells)
        steps = np.diff(np.unique(column.typed[np.isfinite(column.typed)]))
        if len(runs) == len({text for _, text in runs}) and np.all(steps >= 1):
            column.read_as(
                "group", "it is a setting and not a shaft speed, so it tells curves apart"
            )
            block.remarks.append((column, f"{column.reason}."))
        else:
            column.set_aside("it is a frequency that wanders, and no shaft speed")


def _wattmeters(block: Block, bench: Bench) -> None:
    powers = [
        c
        for c in block.open_to_change("electric_power", "any_power", "hydraulic_power")
        if not c.phrase.pump and not c.phrase.trial
    ]
    numbered = [
        column
        for column in powers
        if column.phrase.number
        or len(column.phrase.words) == 2
        and column.phrase.words[1].text in "ab"
        and column.says("wattmeter")
    ]
    three_phase = (
        any(s.text == "3" for s in bench.stated("phases")) or bench.rig.input("phases").value == "3"
    )
    lettered = all(any(word.text == "w" for word in column.phrase.words) for column in numbered)
    worded = all(column.says("wattmeter") for column in numbered) or any(
        "wattmeter" in ideas_of(line.text) for line in bench.lines
    )
    if len(numbered) == 2 and (
        three_phase
        and (worded or lettered or not bench.paired)
        or (worded or lettered)
        and not bench.paired
    ):
        for column, name in zip(numbered, ("first_wattmeter", "second_wattmeter"), strict=True):
            column.read_as(name, "two wattmeters on three phases add up")
    elif bench.knows("wattmeter_factor") and powers:
        powers[0].read_as("wattmeter_reading", "the sheet gives the wattmeter's multiplier")


def _shaft_power(block: Block, bench: Bench) -> np.ndarray | None:
    torques, speeds = block.named("torque"), block.named("speed")
    stated = [value_of(found) for found in bench.stated("speed")]
    if not torques or not (speeds or stated):
        return None
    return torques[0].values * (speeds[0].values if speeds else stated[0])


def _unnamed_power(column: Column, block: Block, bench: Bench) -> None:
    shaft = _shaft_power(block, bench)
    factor = (
        proportion(shaft, column.values, 0.03 * np.abs(shaft), column.digits)
        if shaft is not None
        else None
    )
    electric = block.named(*_ELECTRIC, "electric_power")
    if factor and abs(factor - 1) < 0.04:
        column.read_as("shaft_power", "it is the torque times the speed")
    elif (
        shaft is not None
        and not electric
        and column.says("motor", "input")
        and np.nansum(column.values) > 1.08 * np.nansum(shaft)
    ):
        column.read_as(
            "electric_power", "it is more than the shaft's power, so the motor takes it in"
        )
    elif block.named(*_ELECTRIC, *_SHAFT) or electric and not column.says("motor") and False:
        column.set_aside("it is a power worked out from the other readings, which were used")
    elif (
        not electric
        and not block.named("shaft_power")
        and (
            bench.knows("motor_efficiency")
            or block.named("voltage", "power_factor")
            or column.says("meter")
        )
    ):
        column.read_as("electric_power", "the sheet's other figures are of the motor")
    else:
        names = (
            ("shaft_power", "hydraulic_power")
            if electric
            else ("electric_power", "shaft_power", "hydraulic_power")
        )
        column.ask(
            "which power is this? It was not used.", "Name it more fully, or map the column.", names
        )


def _supply(block: Block, bench: Bench) -> None:
    electrical = block.named("current", "voltage")
    in_headers = any(
        c.says("direct") or "dc" in c.header.casefold() or "cc" in c.header.casefold().split()
        for c in electrical
    )
    has_factor = bench.knows("power_factor") or block.named("power_factor")
    if in_headers or (bench.stated("direct_supply") and not has_factor):
        for column in block.open_to_change("current"):
            column.read_as("direct_current", "the supply is direct current")
        return
    volts = [c.middle for c in block.named("voltage")] + [
        value_of(s) for s in bench.stated("voltage")
    ]
    if (
        max(volts, default=0) > _THREE_PHASE_VOLTS
        and has_factor
        and not bench.knows("phases")
        and not block.named("phases")
    ):
        for column in block.open_to_change("current")[:1]:
            what = f"at {max(volts):.0f} V, is the motor on three phases? It was taken as on one."
            column.ask(
                what, 'Write "three phase" on the sheet, or give the phases in the rig.', keep=True
            )


def number_the_pumps(block: Block, bench: Bench) -> None:
    """A bare 1 or 2 is a pump's number on a two-pump sheet, and a trial's anywhere else."""
    for name in dict.fromkeys(column.name for column in block.columns if column.used):
        columns = [c for c in block.columns if c.name == name and c.used and not c.claimed]
        if f"{name}_1" not in PER_PUMP:
            continue
        bare = {column.phrase.number for column in columns if not column.phrase.pump} - {None}
        both_sides = name.endswith("let_pressure") and len(bare) == 2
        for column in columns:
            pump = column.phrase.pump
            if (
                not pump
                and bench.paired
                and column.phrase.number
                and (bare == {1, 2} or both_sides)
            ):
                pump = sorted(bare).index(column.phrase.number) + 1  # type: ignore[type-var]
            if pump in (1, 2):
                column.name = f"{name}_{pump}"
    for column in block.named("speed"):
        lone = len([c for c in block.columns if base_name(c.name) == "speed" and c.used]) == 1
        column.name = "speed" if lone and not column.claimed else column.name
