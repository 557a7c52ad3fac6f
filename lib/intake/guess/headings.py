"""Give each column its first meaning: from the rig if that names it, and else from its header."""

import re
from collections import Counter
from dataclasses import replace

from ...findings import quoted
from ...quantities import LABELS, base_name
from ...rig.amounts import parse_calibration
from ...rig.file import Rig
from ...units import Unit, find_unit
from ..cells import column_letter
from .draft import Block, Column, Item, Line
from .senses import ROLES, Sense, dimensions, senses
from .turned import joined
from .words import SYMBOL, ideas_of, tokens, words_of

_CLEARLY_BETTER = 0.45  # by this much a header must read better without a cell of its own
_SHORT_HEADING = 5  # words; a longer text over a header is a title
_KEY = re.compile(r"\s*(\S{1,6})\s*(?:[=:–]|\s-)\s*(\D{4}.*)")


def _squeezed(text: str) -> str:
    return "".join(text.casefold().split())


def _without_unit(text: str) -> str:
    return re.sub(r"\s*[(\[][^()\[\]]*[)\]]\s*$", "", text)


def adopt(item: Item, sense: Sense) -> None:
    item.sense, item.name, item.unit = sense, sense.name, sense.unit
    if sense.role:
        item.role = "uncertainty" if sense.role == "uncertainty" else "aside"
        item.reason = ROLES[sense.role]
    elif not sense.name:
        item.set_aside("")
    else:
        by = ["its words"] * bool(sense.named) + ["its unit"] * sense.unit_fits
        item.read_as(sense.name, f"by {' and '.join(by)}")


def read_key(lines: list[Line]) -> dict[str, str]:
    """Symbols that the sheet explains, as in "p1 = suction pressure"."""
    clauses = (clause for line in lines for clause in re.split(r"[;,]\s", line.text))
    entries = (_KEY.fullmatch(re.sub(r"^\w{3,}: (?=\S{1,6} ?=)", "", clause)) for clause in clauses)
    return {
        "".join(tokens(entry[1])): entry[2]
        for entry in entries
        if entry and all(word.weight <= SYMBOL or not word.ideas for word in words_of(entry[1]))
    }


def name_columns(block: Block, rig: Rig, key: dict[str, str], twins: bool = True) -> None:
    """`twins` tells equal headers apart, as "Time" and "Time #2"."""
    seen: Counter[str] = Counter()
    for column in block.columns:
        column.claimed, column.doubt = False, None
        texts = _variants(column)
        _read_header(column, texts, key, rig)
        seen[column.header] += 1
        if twins and seen[column.header] > 1:
            texts = [f"{column.header} #{seen[column.header]}"]
        _obey_rig(
            column, [column.header, *texts] if len(texts) > 1 else texts or [column.header], rig
        )
    claimed = {column.name for column in block.columns if column.claimed and column.used}
    for column in block.columns:
        if column.name in claimed and not column.claimed:
            column.set_aside("the rig names another column for this")


def _variants(column: Column) -> list[str]:
    """The whole header, and then the header without its upper cells."""
    tails = (joined(column.parts[start:]) for start, part in enumerate(column.parts) if part)
    return list(dict.fromkeys(tails))


def _typed_unit(column: Column) -> Unit | None:
    units = [cell.unit for cell in column.parsed if cell and cell.unit]
    plain = sum(1 for cell in column.parsed if cell and cell.number and not cell.unit)
    alike = len({unit.label for unit in units}) == 1
    return units[0] if units and (alike or not plain) else None


def _read_header(column: Column, texts: list[str], key: dict[str, str], rig: Rig) -> None:
    typed = _typed_unit(column)

    def read(text: str) -> tuple[Sense, ...]:
        explained = key.get("".join(tokens(_without_unit(text))), "")
        found = senses(f"{explained} {text}".strip())
        return (
            senses(f"{explained} {text}".strip(), typed) if typed and not found[0].unit else found
        )

    if not texts:
        column.header = f"Column {column_letter(column.index)}"
        column.senses = senses("", typed)
        adopt(column, column.senses[0])
        return
    column.header, column.senses = texts[0], read(texts[0])
    levels = [level for level, part in enumerate(column.parts) if part]
    for level, text in zip(levels[1:], texts[1:], strict=False):
        margin = 0.0 if column.spread[levels[levels.index(level) - 1]] else _CLEARLY_BETTER
        found = read(text)
        keeps_unit = found[0].unit or not column.senses[0].unit_fits
        if found[0].score > column.senses[0].score + margin and keeps_unit:
            column.senses = found
    column.senses = tuple(_with_headings(sense, column) for sense in column.senses)
    calibrated = (sense for sense in column.senses if _is_calibrated(sense, rig))
    adopt(column, next(calibrated, column.senses[0]))
    counts = column.cells[:3] == ["1", "2", "3"] or column.cells == ["1", "2"]
    if (
        counts
        and not column.unit
        and column.name not in LABELS
        and column.cells[-1] == str(len(column.cells))
    ):
        if not column.says("flow", "head", "pressure") or column.sense.named < 1:
            column.read_as("point", "it counts the rows")
    if column.name not in LABELS and column.filled and not column.numeric:
        label = next((sense for sense in column.senses if sense.name in LABELS), None)
        is_words = not any(char.isdigit() for text in column.sample for char in text[:1])
        if label and is_words:
            adopt(column, label)


def _with_headings(sense: Sense, column: Column) -> Sense:
    """A heading that was no help in naming a column still says whose it is, or what for."""
    for part in column.parts[:-1]:
        if part and len(part.split()) <= _SHORT_HEADING:
            above, own = senses(part)[-1].phrase, sense.phrase
            numbered = replace(
                own,
                pump=own.pump or above.pump,
                trial=own.trial or above.trial,
                amounts=own.amounts or above.amounts,
            )
            roles = ideas_of(part) & {"uncertainty", "theory"} - own.ideas
            sense = replace(sense, phrase=numbered, role=sense.role or min(roles, default=""))
    return sense


def _is_calibrated(sense: Sense, rig: Rig) -> bool:
    name = sense.name
    text = rig.input(name).calibration or rig.input(f"{name}_1").calibration
    if not text or not sense.unit or name in LABELS:
        return False
    return parse_calibration(text, name, dimensions(name)).signal.dimension == sense.unit.dimension


def _obey_rig(column: Column, texts: list[str], rig: Rig) -> None:
    spellings = {_squeezed(form) for text in texts for form in (text, _without_unit(text))}
    for name, entry in rig.inputs.items():
        if spellings.isdisjoint(map(_squeezed, entry.column)):
            continue
        bracketed = find_unit(texts[0][len(_without_unit(texts[0])) :].strip(" ()[]") or "?")
        fitting = (s.unit for s in column.senses if s.unit and s.unit.dimension in dimensions(name))
        column.unit = next(fitting, bracketed or column.senses[-1].unit or _typed_unit(column))
        column.unit = None if name in LABELS and name != "group" else column.unit
        column.sense = replace(column.sense, phrase=replace(column.phrase, odd_unit=""), role="")
        column.read_as(name, "the rig says so", "trial" if len(entry.column) > 1 else "reading")
        column.claimed = True
        return
    if not {_squeezed(text) for text in texts}.isdisjoint(map(_squeezed, rig.layout.ignore)):
        column.name, column.claimed = "", True
        column.set_aside("the rig says to ignore it")


def take_rig_unit(column: Column, rig: Rig) -> None:
    entry = rig.inputs.get(column.name) or rig.input(base_name(column.name))
    stated = find_unit(entry.unit) if entry.unit else None
    if stated and column.unit and not column.unit.equals(stated):
        meant = column.claimed and _squeezed(column.header) in map(_squeezed, entry.column)
        if not meant:
            what = f"the header says {column.unit.label}; the rig's {stated.label} was used."
            column.ask(
                what, f"Make the two agree, in the header {quoted(column.header)}.", keep=True
            )
    if stated:
        column.unit = stated
    elif entry.calibration and not column.unit:
        column.unit = parse_calibration(
            entry.calibration, column.name, dimensions(column.name)
        ).signal
