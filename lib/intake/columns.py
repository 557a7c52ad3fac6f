"""The cells of one quantity's columns to numbers in SI."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ..findings import Finding, Refusal, capped, quoted
from ..numerals import Marks, is_blank, marks_in, parse_cell
from ..quantities import DISPLAY, LABELS, base_name, dimensions_of, quantity
from ..rig.amounts import Calibration, parse_amount, parse_calibration, unit_choices
from ..rig.file import Input, Rig
from ..units import SIGNALS, Unit, find_unit, unit
from .headers import Header
from .table import Table

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Scale:
    """From a number as it was typed to the quantity in SI."""

    unit: Unit
    calibration: Calibration | None = None
    zero: float = 0.0  # in SI of `unit`

    @property
    def gain(self) -> float:
        return self.unit.scale * (self.calibration.slope if self.calibration else 1.0)

    @property
    def gives(self) -> Unit:
        return self.calibration.gives if self.calibration else self.unit

    def to_si(self, typed: Array) -> Array:
        slope = self.calibration.slope if self.calibration else 1.0
        return np.asarray((self.unit.to_si(typed) - self.zero) * slope)

    def typed(self, value: float) -> float:
        slope = self.calibration.slope if self.calibration else 1.0
        return float(self.unit.from_si(value / slope + self.zero))


@dataclass(frozen=True)
class Column:
    """One column of the table, read."""

    index: int
    scale: Scale
    values: Array  # SI; NaN where there is no reading
    digits: Array  # each cell's last typed digit, in SI
    faulty: NDArray[np.bool_]  # something was typed, and it is not a number

    @property
    def finest_digit(self) -> float:
        known = self.digits[self.digits > 0]
        return float(known.min()) if known.size else 0.0


def make_scale(name: str, found: Unit, entry: Input, where: str) -> Scale | Finding:
    """The scale of a reading in a unit, or the question that has to be answered first."""
    dimensions = dimensions_of(name)
    calibration = None
    if entry.calibration:
        calibration = parse_calibration(entry.calibration, f"the rig, inputs.{name}", dimensions)
        if calibration.signal.dimension != found.dimension:
            calibration = None
    if not calibration and found.dimension not in dimensions:
        words = quantity(name).words
        if found.dimension not in SIGNALS:
            what = f"{found.label} is not a unit of {words}."
            return Finding("warning", where, what, f"Use {unit_choices(dimensions[0])}.", True)
        example = DISPLAY[quantity(name).shown][1]
        return Finding(
            "warning",
            where,
            f"the {words} is in {found.label}, and there is no calibration to convert it.",
            f'Give one in the rig, such as {name} = {{ calibration = "5'
            f' {example}/{found.label}" }}.',
            True,
        )
    zero = parse_amount(entry.zero, f"the rig, inputs.{name}.zero") if entry.zero else None
    fits = zero and zero.unit.dimension == found.dimension
    return Scale(found, calibration, zero.number * zero.unit.scale if zero and fits else 0.0)


def key_for(name: str, gives: Unit) -> str:
    """The name under which the reduction meets a reading, which depends on its unit."""
    base = base_name(name)
    if base == "inlet_vacuum" and gives.absolute:
        return name.replace("vacuum", "pressure") + ":absolute"
    if base in ("inlet_pressure", "outlet_pressure") and gives.absolute:
        return f"{name}:absolute"
    if gives.dimension == quantity(name).dimension or name == "displacement":
        return name
    return f"{name}:as_head" if gives.dimension == "length" else f"{name}:as_pressure"


def thousands_marks(
    table: Table, headers: list[Header], rig: Rig, findings: list[Finding]
) -> tuple[list[str], str]:
    """Which marks group thousands in a cell like 1,234: for each column, and for the constants."""
    if rig.layout.decimal:
        other = "," if rig.layout.decimal == "." else ("" if table.native_decimals else ".")
        return [other] * len(headers), other
    marks = [
        marks_in(cells if header.name and header.name not in LABELS else ())
        for header, cells in zip(headers, table.columns, strict=True)
    ]
    marks.append(marks_in(fact.text for fact in table.facts))
    # A column with both marks has been retyped in places, and says nothing of the others.
    everywhere = frozenset().union(*(found.decimal for found in marks if len(found.decimal) == 1))
    everywhere |= {"."} if table.native_decimals else set()
    groups = [
        "".join(
            mark
            for mark in found.open
            if _groups_thousands(mark, found, everywhere, table, index, findings)
        )
        for index, found in enumerate(marks)
    ]
    return groups[:-1], groups[-1]


def _groups_thousands(
    mark: str,
    own: Marks,
    everywhere: frozenset[str],
    table: Table,
    index: int,
    found: list[Finding],
) -> bool:
    if mark in own.decimal or (mark == "." and table.native_decimals):
        return False
    if not own.decimal and len(everywhere) == 1:
        return mark not in everywhere
    text, in_table = own.open[mark], index < len(table.columns)
    where = table.place(table.columns[index].index(text), index) if in_table else "the constants"
    if own.decimal:
        # 1,885 among 1.96 and 1.71 is a slip of the finger; among 950.5 it is a thousand.
        others = [parse_cell(cell) for cell in table.columns[index][:200]] if in_table else []
        if any(cell and abs(cell.number) >= 100 for cell in others) or not in_table:
            return True
    elif not everywhere and mark == "." and table.separator != ";":
        return False
    elif not everywhere and mark == "," and table.separator in (",", ";"):
        groups = table.separator == ","
        what = (
            f"the comma in {quoted(text)} was read as a {'thousands' if groups else 'decimal'}"
            " mark."
        )
        found.append(Finding("warning", where, what, "Set the decimal mark to confirm it.", True))
        return groups
    raise Refusal(
        where,
        f"does {quoted(text)} mean {text.replace(mark, '')} or {text.replace(mark, '.')}?",
        'Set the decimal mark in the column mapping (in a rig file: decimal = "," under [layout]).',
    )


def read_column(
    table: Table, index: int, header: Header, entry: Input, thousands: str, findings: list[Finding]
) -> Column | None:
    """A column's numbers, or None with a finding where its unit is in doubt."""
    name, texts = header.name or "", table.columns[index]
    parsed = {text: parse_cell(text, thousands) for text in dict.fromkeys(texts)}
    typed_units = [cell.unit for cell in parsed.values() if cell and cell.unit]
    faults = {text for text, cell in parsed.items() if not cell and not is_blank(text)}
    if not faults and not any(parsed.values()):
        if name != "time":
            return None
        header = replace(header, unit=unit("s"), odd_unit="")  # a lone shut-off row has no times
    where = f"column {quoted(table.headers[index])}"
    found = _unit_of(header, entry, typed_units, [c.number for c in parsed.values() if c])
    if found and found.label == "min:s" and not typed_units and any(parsed.values()):
        what = "its header says minutes and seconds, but no time in it has a colon."
        findings.append(
            Finding("warning", where, what, "Type 1:30, or give s or min as unit.", True)
        )
        return None
    if not found:
        words, choices = quantity(name).words, unit_choices(quantity(name).dimension)
        what = f"the {words} has no unit."
        if header.odd_unit:
            what = f"{quoted(header.odd_unit)} is not a known unit of {words}."
        remedy = f"Put the unit in the header, in brackets ({choices}), or map the column."
        findings.append(Finding("warning", where, what, remedy, True))
        return None
    if entry.unit and header.unit and header.unit != found and header.rank >= 0:
        what = f"the header says {header.unit.label}; the rig's {found.label} was used."
        findings.append(Finding("warning", where, what, "Make the two agree."))
    read = [cell.number for cell in parsed.values() if cell]
    if (
        not table.separator
        and table.native_decimals
        and found.label == "%"
        and max(read, default=2) <= 1
    ):
        found = unit("-")  # a workbook keeps a cell that shows 48 % as 0.48
    if name == "time" and not table.separator and typed_units and not any(n % 60 for n in read):
        what = "every time is a whole number of minutes: did the spreadsheet take 1:30 for hours?"
        findings.append(Finding("warning", where, what, "Type 0:01:30, or the time in seconds."))
    scale = make_scale(name, found, entry, where)
    if isinstance(scale, Finding):
        findings.append(scale)
        return None
    numbers: dict[str, tuple[float, float]] = {}
    for text, cell in parsed.items():
        if cell and cell.unit and cell.unit != found:
            if cell.unit.dimension != found.dimension or cell.unit.absolute != found.absolute:
                faults.add(text)
                continue
            converted = found.from_si(cell.unit.to_si(cell.number))
            numbers[text] = (converted, cell.digit * cell.unit.scale / found.scale)
        elif cell:
            numbers[text] = cell[:2]
    pairs = np.array([numbers.get(text, (np.nan, np.nan)) for text in texts]).reshape(-1, 2)
    faulty = np.array([text in faults for text in texts] if faults else [False] * len(texts))
    findings += capped(
        Finding(
            "warning",
            table.place(row, index),
            (
                f"{quoted(texts[row])} is not a number in {found.label}, so it was not used."
                if found.label != "-"
                else f"{quoted(texts[row])} is not a number, so it was not used."
            ),
            "Correct the cell.",
        )
        for row in np.flatnonzero(faulty)[:1000].tolist()
    )
    return Column(index, scale, scale.to_si(pairs[:, 0]), pairs[:, 1] * abs(scale.gain), faulty)


def _unit_of(header: Header, entry: Input, typed: list[Unit], numbers: list[float]) -> Unit | None:
    name = header.name or ""
    stated = find_unit(entry.unit) if entry.unit else header.unit
    if stated or header.odd_unit:
        return stated
    if (typed and len({found.label for found in typed}) == 1) or len(typed) == len(numbers) > 0:
        return typed[0]
    if quantity(name).dimension == "ratio":
        # No efficiency is above 1.5 as a fraction.
        return unit(
            "%" if quantity(name).shown == "percent" and max(numbers, default=0) > 1.5 else "-"
        )
    if entry.calibration:
        return parse_calibration(entry.calibration, name, dimensions_of(name)).signal
    return None
