"""The last look at each column: has it a unit that suits it, and is nothing of use left over?"""

import re

import numpy as np

from ...findings import quoted
from ...quantities import DISPLAY, LABELS, quantity
from ...rig.amounts import unit_choices
from ...units import SIGNALS, Unit, find_unit, unit, units_of
from ..plan import Meaning
from .draft import Bench, Block, Column
from .headings import take_rig_unit
from .numbers import proportion
from .senses import UNSETTLED, dimensions
from .words import ideas_of

_LARGEST_FRACTION = 1.5  # no efficiency is above this as a fraction
_LIKELY = {
    "pressure": ("pressure_rise", "outlet_pressure", "inlet_pressure"),
    "length": ("head", "gauge_height", "level_rise"),
    "area": (),
    "angle": (),
    "frequency": (),
    "ratio": (),
}


def likely_units(name: str, numbers: list[float]) -> list[Meaning]:
    """The units in which these numbers are plausible, the laboratory's usual one first."""
    found = quantity(name)
    units = dict.fromkeys([unit(DISPLAY[found.shown][1]), *units_of(found.dimension)])
    low, high = found.range or (0.0, np.inf)
    largest = max((abs(number) for number in numbers if number == number), default=0.0)
    plausible = [choice for choice in units if low <= choice.to_si(largest) <= high]
    return [Meaning(name, choice.label, "reading") for choice in (plausible or list(units))[:5]]


def units_from_notes(block: Block, bench: Bench) -> None:
    """ "All pressures in kPa" gives its unit to the columns that have none."""
    for column in block.columns:
        if (
            not column.used
            or column.unit
            or column.name in LABELS
            or dimensions(column.name) == ("ratio",)
        ):
            continue
        own = {idea for word in column.phrase.words for idea in word.ideas}
        own |= {"pressure"} if "pressure" in column.name else set()
        clauses = (c for line in bench.lines for c in re.split(r"[;,]\s|\. ", line.text))
        found: list[tuple[int, Unit]] = []
        for clause in clauses:
            spelt = re.fullmatch(
                r"(.+?)(?:\s(?:in|en|em)\s|[=:(\[])\s*([^=:()\[\]]+?)[)\].]*", clause
            )
            stated = find_unit(spelt[2]) if spelt else None
            if spelt and stated and stated.dimension in dimensions(column.name):
                words = set(re.findall(r"\w+", spelt[1].casefold())) & set(
                    re.findall(r"\w+", column.header.casefold())
                )
                if shared := len(ideas_of(spelt[1]) & own) + len(words):
                    found.append((shared, stated))
        if found:
            column.unit = max(found, key=lambda pair: pair[0])[1]
            column.reason = "by its words, and a note that gives its unit"


def settle_doubts(block: Block, bench: Bench, from_workbook: bool) -> None:
    for column in block.columns:
        if column.used and column.name in UNSETTLED:
            column.set_aside("it is empty") if not column.filled else _unknown(column, block)
        elif column.used and column.name not in LABELS:
            take_rig_unit(column, bench.rig)
            _check_unit(column, block, bench, from_workbook)
        elif not column.reason:
            _unknown(column, block)


def _check_unit(column: Column, block: Block, bench: Bench, from_workbook: bool) -> None:
    name, found = column.name, column.unit
    wanted, words = dimensions(name), quantity(name).words
    largest = float(np.nanmax(np.abs(column.typed), initial=0))
    typed_units = any(cell and cell.unit for cell in column.parsed)
    if name == "meter_reading":
        column.unit = found or unit("-")
    elif not column.filled and not (found and found.dimension in wanted):
        column.unit = (
            unit("s") if name == "time" else found or (unit("-") if wanted == ("ratio",) else None)
        )
        if not column.unit:
            column.set_aside("it is empty")
    elif not found and wanted == ("ratio",):
        column.unit = unit(
            "%" if quantity(name).shown == "percent" and largest > _LARGEST_FRACTION else "-"
        )
    elif not found or found.dimension not in wanted:
        _without_its_unit(column, block, bench)
    elif (
        found.label == "%" and from_workbook and largest <= 1 and not typed_units and name != "slip"
    ):
        column.unit = unit("-")  # a workbook keeps a cell that shows 48 % as 0.48
    elif found.label == "min:s" and not typed_units:
        column.ask(
            "its header says minutes and seconds, but no time in it has a colon.",
            "Type 1:30, or give s or min as unit.",
        )
        column.doubt.options = [Meaning(name, label, "reading") for label in ("s", "min")]  # type: ignore[union-attr]
    elif (
        name == "time"
        and from_workbook
        and typed_units
        and not np.any(np.nan_to_num(column.typed) % 60)
    ):
        what = (
            f"every {words} is a whole number of minutes: did the spreadsheet take 1:30 for hours?"
        )
        column.ask(what, "Type 0:01:30, or the time in seconds.", keep=True)


def _without_its_unit(column: Column, block: Block, bench: Bench) -> None:
    name, found = column.name, column.unit
    words, choices = quantity(name).words, unit_choices(quantity(name).dimension)
    if found and found.dimension in SIGNALS:
        entry = bench.rig.inputs.get(name) or bench.rig.input(name.rstrip("12").rstrip("_"))
        if not (column.calibration or entry.calibration):
            example = (
                f'{name} = {{ calibration = "5 {DISPLAY[quantity(name).shown][1]}/{found.label}" }}'
            )
            column.ask(
                f"the {words} is in {found.label}, and there is no calibration to convert it.",
                f"Give one in the rig, such as {example}.",
            )
        return
    if (
        column.role == "own"
        or not column.numeric
        or (column.sense.named < 1 and not column.claimed and block.is_whole_without(column))
    ):
        column.set_aside("it has no unit that suits it, and the results do not need it")
        return
    what = f"the {words} has no unit."
    if found or column.phrase.odd_unit:
        what = f"{quoted(found.label if found else column.phrase.odd_unit)} is not a known unit of {words}."
    column.unit = None
    column.ask(what, f"Put the unit in the header, in brackets ({choices}), or map the column.")
    column.doubt.options = likely_units(name, column.typed.tolist())  # type: ignore[union-attr]


def _unknown(column: Column, block: Block) -> None:
    """A column with a known unit could change a result, so it is asked about unless it is explained."""
    if not column.filled or not column.numeric:
        column.set_aside("it holds no numbers")
    elif not column.unit or not _LIKELY.get(column.dimension, True):
        column.set_aside("neither its words nor its unit name a reading")
    elif source := _worked_from(column, block):
        column.set_aside(f"it is worked out from {quoted(source.header)}")
    else:
        names = _LIKELY.get(column.dimension, ())
        column.ask(
            f"what is this {column.dimension}? It was not used.",
            "Name it more fully, or map the column.",
            names,
        )


def _worked_from(column: Column, block: Block) -> Column | None:
    for other in block.readings:
        varies = (
            np.ptp(other.values[np.isfinite(other.values)]) > 0
            if np.isfinite(other.values).any()
            else False
        )
        for power in (1, 2) if varies and other is not column else ():
            size = np.abs(other.values)
            if proportion(
                size**power,
                np.abs(column.values),
                power * size ** (power - 1) * other.digits,
                column.digits,
            ):
                return other
    return None
