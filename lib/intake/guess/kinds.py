"""Which kind of test a file holds, and which quantities belong to that kind."""

import re

from ...quantities import LABELS, base_name, quantity
from ...rig.arrangement import without_accents
from ...rig.file import Kind, Rig
from .draft import FOR_THE_GUESS, Block, Item, Line, Statement
from .headings import adopt
from .senses import UNSETTLED

_OF_A_DRIVE = {
    "speed",
    "motor_speed",
    "torque",
    "motor_torque",
    "configuration",
    "current",
    "electric_power",
    "shaft_power",
    "inlet_vacuum",
    "efficiency",
    "any_power",
    "energy_meter_time",
}
_OF_A_PIPE = {
    "pressure_drop",
    "head_loss",
    "pipe_length",
    "reynolds",
    "friction_factor",
    "fanning_factor",
}
_DISPLACEMENT_PUMP = re.compile(
    r"(gear|screw|piston|plunger|vane|lobe|reciprocating|peristaltic|diaphragm|displacement)[ -]pump|"
    r"bomba (de |a )?(engrana|engrena|pist|embolo|tornillo|paleta|parafuso|desplaz|desloc|alternativa)|"
    r"(zahnrad|kolben|schrauben|verdranger)pumpe|pompe (a (engrenage|piston|vis|palette)|volumetrique)|"
    r"齿轮泵|往复泵|柱塞泵|螺杆泵"
)
_PIPE_PARTS = {"flow", "tank", "restriction", "notch", "meter", "manometer", "liquid", "pipe"}
_PIPE_NAMES = {
    *_OF_A_PIPE,
    "velocity",
    "inlet_pressure",
    "outlet_pressure",
    "atmospheric_pressure",
    "any_pressure",
    "any_diameter",
    "any_level",
    "pressure_head",
    "pressure_rise",
    "head",
    "calibration",
}
_NOT_OF_A_PUMP = {
    "reynolds",
    "friction_factor",
    "fanning_factor",
    "velocity",
    "roughness",
    "relative_roughness",
}


def find_kind(
    blocks: list[Block],
    statements: list[Statement],
    lines: list[Line],
    rig: Rig,
    expected: Kind | None,
) -> Kind:
    if rig.kind:
        return rig.kind
    read = [
        column
        for block in blocks
        if block.role == "readings"
        for column in block.columns
        if column.used and column.filled
    ]
    stated = {s.name for s in statements if s.used and s.unit} | {
        n for n, e in rig.inputs.items() if e.value or e.column
    }
    columns = {base_name(column.name) for column in read}
    names = columns | stated
    pump_words = any(
        c.says("pump", "suction", "total") and c.name in ("head", "inlet_pressure", "pressure_rise")
        for c in read
    )
    if names & _OF_A_PIPE and not names & _OF_A_DRIVE and not pump_words:
        return "pipe"
    if columns & {"reynolds", "friction_factor"} and not columns & _OF_A_DRIVE:
        return "pipe"
    words = without_accents(" ".join(line.text for line in lines[:20])).casefold()
    named = _DISPLACEMENT_PUMP.search(words) and not re.search("centrif|kreisel|离心", words)
    return (
        "displacement" if named or names & {"displacement", "stroke"} else expected or "centrifugal"
    )


def belongs(name: str, kind: Kind) -> bool:
    if not name or name in (*LABELS, *FOR_THE_GUESS):
        return name != "configuration" or kind != "pipe"
    if kind == "pipe":
        known = name not in UNSETTLED
        return name in _PIPE_NAMES or (known and quantity(name).part in _PIPE_PARTS)
    return name not in _NOT_OF_A_PUMP


def fit_to_kind(item: Item, kind: Kind) -> None:
    """Take the best sense that this kind of test has a use for."""
    if item.claimed or not item.used or belongs(item.name, kind):
        return
    close = (
        s
        for s in item.senses
        if s.name and s.name not in LABELS and s.named and belongs(s.name, kind)
    )
    if other := next(
        (
            sense
            for sense in close
            if sense.unit_fits or not item.sense.unit_fits and sense.score >= item.sense.score - 0.5
        ),
        None,
    ):
        adopt(item, other)
    else:
        item.set_aside(f"a {kind} test has no use for it")
