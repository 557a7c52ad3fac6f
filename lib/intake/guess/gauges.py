"""Settle the columns that give the head or a pipe's loss: which side, which pump, what liquid."""

from ...quantities import HEAD_READINGS, base_name
from ...units import column_of_liquid
from .draft import Bench, Block, Column
from .numbers import as_pressure, equal, mostly_above, scatter_alike
from .words import SYMBOL

_ON_A_PIPE = {"pressure_rise": "pressure_drop", "head": "head_loss", "pressure_head": "head_loss"}
_SIDES = ("inlet_pressure", "inlet_vacuum", "outlet_pressure")
_WHICH_PRESSURE = ("pressure_rise", "outlet_pressure", "inlet_pressure")
# Above this a displacement pump's suction is a few per cent of its rise at the most.
_SUCTION_IS_SLIGHT = 1e6  # Pa


def settle_gauges(block: Block, bench: Bench) -> None:
    for column in block.open_to_change("manometer_deflection"):
        if column.dimension != "length" or not bench.knows(
            "manometer_density", "manometer_specific_gravity"
        ):
            differential = column.says("difference", "utube", "across", "loss") and not side_of(
                column
            )
            column.name = "pressure_rise" if differential else "any_pressure"
    for column in block.open_to_change("any_level"):
        column.name = "any_pressure"
    _two_ends(block, bench)
    _worked_heads(block, bench)
    for column in block.open_to_change("any_pressure"):
        _unnamed_gauge(column, block, bench)
    if bench.kind == "pipe":
        for column in block.open_to_change(*_ON_A_PIPE):
            column.name = _ON_A_PIPE[column.name]
    else:
        _loss_on_a_pump(block)
        _open_inlet(block, bench)


def side_of(column: Column) -> int:
    """1 or 2 for one of two limbs or tappings, and otherwise 0."""
    if column.says("left") != column.says("right"):
        return 1 if column.says("left") else 2
    numbered = column.phrase.number in (1, 2) and not column.says("difference", "loss", "friction")
    return (column.phrase.number or 0) if numbered and not column.phrase.pump else 0


def _is_weak(column: Column) -> bool:
    return not column.says("inlet", "suction", "outlet", "delivery", "vacuum")


def _two_ends(block: Block, bench: Bench) -> None:
    """The outlet reads above the inlet, and a pipe's upstream end above its downstream one."""
    unnamed = [
        c
        for c in block.open_to_change("any_pressure", "head", "pressure_head")
        if not c.phrase.trial and not c.phrase.pump
    ]
    numbers = {column.phrase.number for column in unnamed}
    sided = [column for column in unnamed if side_of(column) and not column.says("total")]
    ends = sided[:2] if {side_of(c) for c in sided[:2]} == {1, 2} and 3 not in numbers else []
    if not ends and not block.named("inlet_vacuum"):
        gauges = [
            c
            for c in block.open_to_change("any_pressure", *_SIDES)
            if not c.phrase.pump and not c.phrase.trial
        ]
        lettered = [
            c
            for c in block.open_to_change("head", "head_loss")
            if len(c.phrase.words) == 2
            and c.phrase.words[0].weight <= SYMBOL
            and c.phrase.words[1].text in ("a", "b")
        ]
        gauges += lettered if len(gauges) < 2 else []
        ends = (
            gauges
            if len(gauges) == 2
            and any(map(_is_weak, gauges))
            and not equal(*gauges)
            or len(gauges) == 2
            and all(map(_is_weak, gauges))
            and gauges[0].unit == gauges[1].unit
            else []
        )
    if not ends:
        return
    low, high = sorted(
        ends, key=lambda column: float(as_pressure(column)[column.typed == column.typed].sum())
    )
    if bench.kind != "pipe":
        same_size = low.dimension == high.dimension and low.middle > 0.6 * high.middle > 0
        if (
            scatter_alike(ends)
            and low.dimension == high.dimension
            or (bench.paired and same_size and sided)
        ):
            return  # trials, or the two pumps
        if not mostly_above(high, low) or (same_size and low.name == "head"):
            return
    reason = "of the two gauges, this one reads {}"
    inlet, outlet = (high, low) if bench.kind == "pipe" else (low, high)
    for column, name in ((inlet, "inlet_pressure"), (outlet, "outlet_pressure")):
        if _is_weak(column):
            column.read_as(name, reason.format("higher" if column is high else "lower"))


def _worked_heads(block: Block, bench: Bench) -> None:
    """A static or pressure head is a step on the way, unless nothing rawer is there."""
    others = [c for c in block.named(*HEAD_READINGS, "any_pressure")]
    for column in block.open_to_change("pressure_head"):
        if others:
            column.set_aside("it is a step towards the head, which other columns give")
        else:
            column.name = "pressure_rise"
    if bench.kind != "pipe" and not block.named(
        *_SIDES, "pressure_rise", "any_pressure", "manometer_left", "manometer_deflection"
    ):
        for column in block.open_to_change("velocity_head", "gauge_height"):
            column.set_aside("it is a part of the total head, which is given")


def _unnamed_gauge(column: Column, block: Block, bench: Bench) -> None:
    if column.name != "any_pressure":
        return
    others = [other for other in block.named(*HEAD_READINGS) if other is not column]
    names = {base_name(other.name) for other in others}
    twin = next((other for other in others if equal(column, other)), None)
    inlets = names & {"inlet_pressure", "inlet_vacuum"} or bench.knows("inlet_pressure")
    numbered = [
        c for c in block.named("any_pressure") if c.phrase.number or c.phrase.pump or c.phrase.trial
    ]
    rise = "pressure_drop" if bench.kind == "pipe" else "pressure_rise"
    if twin and twin.name == "outlet_pressure":
        column.read_as(twin.name, "it is the gauge that another column converts")
    elif inlets and "outlet_pressure" not in names and not (twin and twin.name in _SIDES):
        column.read_as("outlet_pressure", "the other gauge is at the inlet")
    elif twin:
        column.set_aside(f'it repeats "{twin.header}"')
    elif "outlet_pressure" in names and not inlets:
        column.read_as("inlet_pressure", "the other gauge is at the outlet")
    elif (
        column in numbered
        and len(numbered) > 1
        and not names - {"head", "head_loss"}
        and (bench.paired or scatter_alike(numbered))
    ):
        for each in numbered:
            each.read_as(rise, "these are the only pressures")
    elif (
        not names - {"head", "head_loss", rise} and _is_lone(column, block) and (rise not in names)
    ):
        column.read_as(rise, "it is the only pressure")
        plain = bench.kind == "displacement" or column.says("manometer", "transducer", "pump")
        if not plain and not (bench.kind == "pipe" and column.dimension == "length"):
            what = (
                f"it is the sheet's only pressure, so it was read as the {rise.replace('_', ' ')}."
            )
            column.ask(
                what,
                "Name it more fully, or map the column.",
                (rise, *_WHICH_PRESSURE[1:]),
                keep=True,
            )
    else:
        column.ask(
            "which pressure is this? It was not used.",
            "Name it more fully, or map the column.",
            _WHICH_PRESSURE,
        )


def _is_lone(column: Column, block: Block) -> bool:
    absolute = column.unit and column.unit.absolute
    return not absolute and all(
        other is column or equal(column, other) for other in block.named("any_pressure")
    )


def _loss_on_a_pump(block: Block) -> None:
    for column in block.open_to_change("pressure_drop", "head_loss"):
        if (
            column.says("pump")
            or not block.named("head", "pressure_rise", *_SIDES)
            and column.says("across")
        ):
            column.read_as("pressure_rise", "it is read across the pump")
        elif block.named("head", "pressure_rise", *_SIDES):
            column.ask(
                "is this loss a part of the pump's head? It was not used.",
                "Name it more fully, or map the column.",
                ("restriction_drop", "pressure_rise"),
            )


def _open_inlet(block: Block, bench: Bench) -> None:
    outlets = block.open_to_change("outlet_pressure")
    has_more = block.named("inlet_pressure", "inlet_vacuum", "pressure_rise") or bench.knows(
        "inlet_pressure"
    )
    if bench.kind == "displacement" and outlets and not has_more and outlets[0].unit:
        highest = max(as_pressure(outlets[0])[outlets[0].typed == outlets[0].typed], default=0)
        for column in (
            outlets if highest >= _SUCTION_IS_SLIGHT and not outlets[0].unit.absolute else ()
        ):
            column.read_as(
                "pressure_rise", "no suction is read, and beside this pressure it is slight"
            )
            block.remarks.append(
                (column, "no inlet pressure is given, so the inlet was taken as open to the air.")
            )


def liquid_in_unit(column: Column) -> str:
    found = column_of_liquid(column.unit) if column.unit else None
    return found[1] if found else ""
