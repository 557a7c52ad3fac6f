"""Settle the columns that give the flow: clocks and stopwatches, tanks, notches, restrictions."""

import numpy as np

from ...quantities import COLLECTED, FLOW_READINGS, base_name
from .draft import Bench, Block, Column, gives_head
from .gauges import side_of

_HEIGHTS = (
    "any_level",
    "head",
    "any_pressure",
    "manometer_deflection",
    "pressure_head",
    "gauge_height",
)
_DIFFERENCES = (
    "manometer_deflection",
    "pressure_drop",
    "head_loss",
    "pressure_rise",
    "any_pressure",
    "head",
    "any_level",
)
_AMOUNTS = (*COLLECTED, "final_volume", "final_mass", "final_level")
_HIGHEST_ON_A_NOTCH = 1.0  # m


def settle_flows(block: Block, bench: Bench) -> None:
    _times(block, bench)
    _weighed(block, bench)
    _tank(block, bench)
    others = [name for name in FLOW_READINGS if name not in ("flow", "mass_flow")]
    if not block.named(*others):
        _notch(block, bench)
        _restriction(block, bench)
    for column in block.open_to_change("notch_head", "notch_level"):
        if (
            bench.knows("crest_level")
            and not column.says("above", "head")
            and not block.named("notch_level")
        ):
            column.read_as("notch_level", "the sheet gives the crest's level on the same scale")
        elif not bench.knows("crest_level") and (
            column.says("above", "head", "crest") or not column.says("hook")
        ):
            column.name = "notch_head"
    _clocks(block, bench)


def _times(block: Block, bench: Bench) -> None:
    times = block.open_to_change("time")
    has_meter = bench.knows("energy_meter_constant") and not block.named("energy_meter_time")
    unnamed = [
        c
        for c in times
        if not c.says("collected", "tank", "rise", "level", "volume", "average")
        and not c.phrase.amounts
        and not (c.phrase.number or c.phrase.trial)
    ]
    if has_meter and unnamed and (len(times) > 1 or block.named("flow", "restriction_drop")):
        unnamed[-1].read_as(
            "energy_meter_time", "the sheet's energy meter needs a time, and the flow has its own"
        )
    units = {column.unit.label: column for column in block.open_to_change("time") if column.unit}
    if len(block.named("time")) == 2 and units.keys() == {"min", "s"}:
        minutes, seconds = (np.nan_to_num(units[label].typed) for label in ("min", "s"))
        if not np.any(minutes % 1) and np.all(seconds < 60):
            for column in units.values():
                column.read_as("time", "whole minutes stand beside the seconds left over", "part")


def _weighed(block: Block, bench: Bench) -> None:
    has_arm = bench.knows("dyno_arm") or block.named("dyno_arm")
    has_load = bench.knows("dyno_mass") or block.named("dyno_mass", "dyno_force")
    timed = block.named("time") or bench.knows("time")
    masses = block.open_to_change("collected_mass")
    otherwise = bench.knows(*_AMOUNTS) or len(block.named(*_AMOUNTS)) > 1 or not timed
    if has_arm and not has_load and masses and otherwise:
        loads = [column for column in masses if not column.says("water", "collected", "tank")]
        for column in loads[-1:]:
            column.read_as("dyno_mass", "the dynamometer's arm needs a load")
    if not has_arm and timed and not block.named(*_AMOUNTS) and not bench.knows(*_AMOUNTS):
        for column in block.open_to_change("dyno_mass"):
            column.read_as(
                "collected_mass", "the times need an amount, and no dynamometer is named"
            )
    for column in block.open_to_change("dyno_force"):
        if not has_arm and timed and column.says("mass", "water"):
            column.ask(
                "is this the weight that was collected? It was not used.", "Give it in kg or lb."
            )
    has_tare = bench.knows("initial_mass") or block.named("initial_mass")
    if has_tare and not block.named("final_mass"):
        for column in block.open_to_change("collected_mass"):
            if not column.says("net") and (
                column.says("tank", "total")
                or not column.says("water", "collected", "liquid", "oil")
            ):
                column.read_as("final_mass", "the container's own mass is given, to be taken off")
    for column in block.open_to_change("initial_volume", "initial_mass", "initial_level"):
        if not block.named(column.name.replace("initial", "final")):
            column.ask(
                "no reading at the end goes with this one. It was not used.",
                "Name the other column, or map it.",
            )
    for column in block.open_to_change("final_volume", "final_mass", "final_level"):
        start = column.name.replace("final", "initial")
        if not block.named(start) and not bench.knows(start):
            column.name = {"final_level": "level_rise"}.get(column.name) or column.name.replace(
                "final", "collected"
            )


def _spare(block: Block, names: tuple[str, ...]) -> list[list[Column]]:
    """Pairs of numbered columns, and then single ones, without which there is still a head."""
    columns = sorted(block.open_to_change(*names), key=lambda column: names.index(column.name))
    columns = [column for column in columns if not column.says("pump", "total", "friction", "pipe")]
    sided = [column for column in columns if side_of(column)]
    groups = (
        [sided[:2]]
        if {side_of(column) for column in sided[:2]} == {1, 2} and sided[0].name == sided[1].name
        else []
    )
    groups += [[column] for column in columns if column not in sided]
    return [
        group for group in groups if gives_head(c.name for c in block.readings if c not in group)
    ]


def _tank(block: Block, bench: Bench) -> None:
    has_tank = bench.knows("tank_area", "tank_width", "tank_diameter") or block.named("tank_area")
    if not has_tank or block.named("level_rise", "final_level") or bench.knows("level_rise"):
        return
    for group in _spare(block, _HEIGHTS):
        if all(column.dimension == "length" for column in group):
            names = ("level_rise",) if len(group) == 1 else ("initial_level", "final_level")
            for column, name in zip(group, names, strict=True):
                column.read_as(name, "the sheet's tank needs its levels")
            return


def _notch(block: Block, bench: Bench) -> None:
    for column, *more in _spare(block, _HEIGHTS) if bench.knows("notch_angle") else ():
        if not more and column.dimension == "length" and column.middle < _HIGHEST_ON_A_NOTCH:
            column.read_as("notch_head", "the sheet's notch needs a level")
            return


def _restriction(block: Block, bench: Bench) -> None:
    """The meter's reading is the difference that the head does not need, and that rises with flow."""
    if not bench.knows("throat_diameter", "throat_area"):
        return
    for group in _spare(block, _DIFFERENCES):
        left = {base_name(c.name) for c in block.readings if c not in group}
        is_the_head = (
            group[0].name in ("head", "pressure_rise")
            and group[0].unit
            and group[0].unit.label in ("m", "ft")
        )
        if not is_the_head and (left - {"inlet_pressure", "inlet_vacuum"}) & {
            *_DIFFERENCES,
            "outlet_pressure",
        }:
            for column in group:
                column.read_as("restriction_drop", "the sheet's venturi or orifice needs a reading")
            return


def _clocks(block: Block, bench: Bench) -> None:
    """Beside a flow meter, with nothing collected, a time is only the logger's clock."""
    metered = block.named(*(name for name in FLOW_READINGS if name != "time"), "velocity")
    if metered and not block.named(*_AMOUNTS) and not bench.knows(*_AMOUNTS):
        for column in block.open_to_change("time"):
            column.set_aside("nothing was collected, so it only tells when the row was read")
