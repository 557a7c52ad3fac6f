"""Settle manometers. Two limbs, or a named liquid, make a U-tube; one column in mmHg is a pressure."""

from ...units import column_of_liquid, unit
from .draft import Bench, Block, Column, Statement
from .facts import MERCURY
from .gauges import liquid_in_unit, side_of
from .numbers import equal, proportion, share_rows
from .words import ideas_of

_LIQUIDS = ("manometer_density", "manometer_specific_gravity")
_MAYBE_A_TUBE = (
    "manometer_deflection",
    "any_pressure",
    "any_level",
    "head",
    "pressure_rise",
    "pressure_drop",
    "head_loss",
    "pressure_head",
)
_LONGEST_TUBE = 2.5  # m


def settle_tubes(block: Block, bench: Bench) -> None:
    meter = block.open_to_change("restriction_drop")
    if meter:
        _settle(meter, block, bench, "restriction")
    ends = block.open_to_change("inlet_pressure", "outlet_pressure")
    limbs = [c for c in ends if bench.kind == "pipe" or c.says("limb", "utube")]
    _settle(block.open_to_change(*_MAYBE_A_TUBE) + limbs, block, bench, "manometer")


def _is_a_height(column: Column) -> bool:
    return column.dimension == "length" or liquid_in_unit(column) == "Hg"


def _named_liquid(bench: Bench, tube: str, block: Block) -> bool:
    """A liquid that the sheet names for a flow meter's manometer is not in the other gauges."""
    if any(bench.rig.input(name).value for name in _LIQUIDS):
        return True
    has_meter = bool(block.named("restriction_drop", "restriction_deflection", "restriction_left"))
    return any(
        tube == "restriction" or not (has_meter and "restriction" in ideas_of(found.subject))
        for found in bench.stated(*_LIQUIDS)
    )


def _has_heavy_liquid(column: Column, named: bool, limb: bool) -> bool:
    if (
        not _is_a_height(column)
        or column.says("piezometer")
        or column.says("water")
        and not column.says("mercury")
    ):
        return False
    if liquid_in_unit(column) == "Hg":
        return limb or named
    return column.says("mercury") or named


def _side(column: Column) -> int:
    if column.says("throat", "outlet") != column.says("inlet"):
        return 1 if column.says("inlet") else 2
    return side_of(column)


def _settle(columns: list[Column], block: Block, bench: Bench, tube: str) -> None:
    named = _named_liquid(bench, tube, block)
    heavy = [c for c in columns if _side(c) and _has_heavy_liquid(c, named, True)]
    pairs = [
        (left, right)
        for left, right in zip(heavy, heavy[1:], strict=False)
        if {_side(left), _side(right)} == {1, 2}
        and left.unit == right.unit
        and (bench.kind == "pipe" or tube == "restriction" or _is_tube_like(left, True))
    ]
    singles = [
        c
        for c in columns
        if not _side(c)
        and _has_heavy_liquid(c, named, False)
        and (tube == "restriction" or _is_tube_like(c, bench.kind == "pipe"))
    ]
    tubes = [
        *(pairs[0] if pairs else ()),
        *(
            c
            for c in singles
            if not singles.index(c) or c.unit == singles[0].unit or equal(c, singles[0])
        ),
    ]
    if pairs:
        tubes = [*pairs[0], *(c for c in singles if _is_their_difference(c, *pairs[0]))]
    for column in tubes:
        if not bench.knows(*_LIQUIDS):
            _state_mercury(column, bench)
        place = pairs[0].index(column) if pairs and column in pairs[0] else 2
        column.read_as(
            f"{tube}_{('left', 'right', 'deflection')[place]}",
            "it is a U-tube with a liquid of its own",
        )
        column.unit = (column_of_liquid(column.unit) or (column.unit,))[0] if column.unit else None
    rest = [column for column in columns if column not in tubes]
    if tube == "restriction":
        _meter_gauges(rest, bool(tubes))
    elif tubes:
        for column in rest:
            is_step = column.name in ("manometer_deflection", "any_pressure") and not side_of(
                column
            )
            if is_step and not share_rows(column, tubes[0]):
                column.name = "pressure_rise"
    elif bench.kind != "pipe":
        limbs = [c for c in rest if c.says("left", "right") and c.dimension == "length"]
        for column in limbs if len(limbs) == 2 else ():
            column.read_as(
                "manometer_left" if column.says("left") else "manometer_right",
                "it is a limb of a U-tube",
            )


def _is_tube_like(column: Column, loosely: bool) -> bool:
    """`loosely` asks only that it is no taller than a tube, and not the head that follows from one."""
    worded = column.says("manometer", "utube", "limb", "left", "right", "mercury")
    small = column.unit is not None and column.unit.label not in ("m", "ft")
    tall = column.dimension == "length" and abs(column.middle) > _LONGEST_TUBE
    is_difference = column.name in ("pressure_rise", "head") and any(
        "difference" in w.ideas for w in column.phrase.words
    )
    return not tall and (
        worded or small and (loosely or is_difference) and not column.says("total")
    )


def _is_their_difference(column: Column, left: Column, right: Column) -> bool:
    factor = (
        proportion(
            abs(left.typed - right.typed),
            column.typed,
            2 * left.digits / left.unit.scale,
            column.digits / column.unit.scale,
        )
        if left.unit and column.unit
        else None
    )
    heights = [(column_of_liquid(c.unit) or (c.unit,))[0].scale for c in (left, column) if c.unit]
    return bool(factor and abs(factor * heights[1] / heights[0] - 1) < 0.05)


def _meter_gauges(columns: list[Column], has_tube: bool) -> None:
    sided = [column for column in columns if _side(column)]
    if len(sided) == 2 and {_side(column) for column in sided} == {1, 2}:
        high, low = sorted(sided, key=lambda column: -column.middle)
        high.read_as("approach_pressure", "of the meter's two tappings, this one reads higher")
        low.read_as("throat_pressure", "of the meter's two tappings, this one reads lower")


def _state_mercury(column: Column, bench: Bench) -> None:
    statement = Statement(
        sheet=column.sheet,
        row=-1,
        column=column.index,
        label=column.header,
        text=MERCURY,
        unit=unit("-"),
    )
    statement.read_as("manometer_specific_gravity", "a header names mercury")
    bench.statements.append(statement)
