"""Read the cells outside the tables: labelled values, sentences, and plain lines of text."""

import re
from collections.abc import Iterator

from ...numerals import parse_cell
from ...units import Unit, find_unit
from .draft import Block, Line, Statement
from .facts import worded_facts
from .grid import AMOUNT, EMPTY, NO_READING, NUMBER, TAKEN, TEXT, VALUES, Grid
from .header_rows import is_unit
from .headings import adopt
from .mentions import mentions
from .senses import senses
from .sentences import Place, context_of, read_sentence, weighed
from .signals import read_signal
from .words import SYMBOL, words_of

_MOST_LINES = 400  # loose lines that are read at each end of a sheet
_HEADING_REACH = 8  # rows under a heading that may lean on it


def read_loose(grid: Grid) -> tuple[list[Statement], list[Line]]:
    statements, lines = read_sentence(grid.sheet.name.replace("_", " "), Place(grid.index, -1, 0))
    rows = grid.loose_rows()
    headings: dict[int, tuple[int, str]] = {}
    for row in rows if len(rows) < 2 * _MOST_LINES else rows[:_MOST_LINES] + rows[-_MOST_LINES:]:
        for label, value in _labelled_values(grid, row):
            start = label[0] if label else value or 0
            near = [headings.get(at, (-99, "")) for at in (start, start - 1)]
            heading = next((text for at, text in near if 0 <= row - at <= _HEADING_REACH), "")
            place = Place(grid.index, row, start if value is None else value, heading)
            if value is None:
                text = ": ".join(grid.text(row, at).rstrip(" :=") for at in label)
                text = grid.text(row, start) if len(label) == 1 else text
                found, line = read_sentence(text, place)
                if not found and len(label) == 1:
                    headings[start] = row, text
                elif start in headings and row - 1 not in grid.kinds:
                    del headings[start]
                statements, lines = statements + found, lines + line
            else:
                found, line = _labelled_value(grid, label, place)
                statements, lines = statements + found, lines + line
    return statements, lines


def _labelled_values(grid: Grid, row: int) -> Iterator[tuple[list[int], int | None]]:
    """A row's labels, as the columns that they fill, each with its value's column if it has one."""
    label: list[int] = []
    filled, skip = grid.filled(row)[:60], -1
    for at in filled:
        if at <= skip:
            continue
        text, kind = grid.text(row, at), grid.kind(row, at)
        if kind in VALUES and not re.fullmatch(r"\d+:\d\d(:\d\d)?", text):
            yield label, at
            label, skip = [], _end_of_value(grid, row, at)
            continue
        broken = label and (
            at > label[-1] + 1
            and text != "="
            and not is_unit(text)
            or TAKEN in grid.kinds[row][label[-1] : at]
        )
        if broken or (label and _is_whole(grid, row, label, at)):
            yield label, None
            label = []
        label += [at] if kind != NO_READING or label else []
    if label:
        yield label, None


def _is_whole(grid: Grid, row: int, label: list[int], following: int) -> bool:
    """Whether some cells say all that they have to, and the next cell starts afresh."""
    last = grid.text(row, label[-1])
    stated = re.search(r"[=:]\s*\S", last) and grid.kind(row, following) == TEXT
    answered = len(label) > 1 and (
        grid.text(row, label[-2]).endswith(":") or any(m.unit for m in mentions(last))
    )
    return bool(stated or answered) and not is_unit(grid.text(row, following))


def _end_of_value(grid: Grid, row: int, value: int) -> int:
    end = value
    if grid.text(row, end + 1) in ("±", "+/-") and grid.kind(row, end + 2) in VALUES:
        end += 2
    elif grid.kind(row, end + 1) == NUMBER and is_unit(grid.text(row, end + 2)):
        end += 1
    return (
        end + 1
        if _unit_in(grid.text(row, end + 1))
        or "/" in grid.text(row, end + 1)[:12]
        and grid.kind(row, end + 2) not in VALUES
        else end
    )


def _unit_in(text: str) -> Unit | None:
    """A cell that is a unit, perhaps with a remark after it."""
    if not text or text[0].isdigit() and not text.startswith(("1/", "10")):
        return None
    return find_unit(text) or find_unit(re.split(r"\s[(\[]|[,;]|\s(?:at|a|bei|à)\s", text)[0])


def _labelled_value(
    grid: Grid, label: list[int], place: Place
) -> tuple[list[Statement], list[Line]]:
    row, value = place.row, place.column
    texts = [grid.text(row, at) for at in label if grid.text(row, at) not in ("=", ":")]
    end = _end_of_value(grid, row, value)
    after = grid.text(row, end) if end > value else ""
    if not texts and grid.kind(row - 1, value) == TEXT and grid.kind(row + 1, value) not in VALUES:
        texts = [grid.text(row - 1, value)]  # a value under its label
    remark = (
        grid.text(row, end + 1)
        if grid.kind(row, end + 2) in (EMPTY, TEXT)
        and grid.kind(row, end + 1) == TEXT
        and grid.kind(row, end + 3) not in VALUES
        else ""
    )
    text = grid.text(row, value)
    cell = parse_cell(text)
    unit = (cell.unit if cell else None) or _unit_in(after)
    if len(texts) > 1 and not unit and (own := find_unit(texts[-1])):
        is_symbol = len(texts[-1]) == 1 and senses(texts[0], own)[0].named <= SYMBOL
        unit, texts = (None, texts) if is_symbol or senses(texts[0])[-1].unit else (own, texts[:-1])
    name = " ".join(part.rstrip(" :=") for part in texts)
    spelt = after or next(iter(re.findall(r"[(\[]([^()\[\]]*/[^()\[\]]*)[)\]]", name)), "")
    if signal := read_signal(f"{name}: {text} {spelt}", place):
        return signal, []
    if not name and grid.kind(row, value) == AMOUNT or not name and unit:
        return read_sentence(f"{text} {after} {remark}".strip(), place)
    if not name:
        return [], []
    context = context_of(place.heading)
    choices = [name, f"{name} {remark}"] if remark else [name]
    options = max(
        (weighed(senses(c, unit, context), text) for c in choices), key=lambda s: s[0].score
    )
    number = (
        text
        if not cell or not cell.unit
        else (mentions(text) or [None])[0] and mentions(text)[0].number or text
    )
    statement = Statement(
        senses=options,
        sheet=place.sheet,
        row=row,
        column=value,
        label=name,
        text=number,
        subject=f"{place.heading} {name} {remark}",
    )
    adopt(statement, options[0])
    if unit and not statement.unit:
        statement.unit = unit
    in_label = [found for found in read_sentence(name, place)[0] if found.unit]
    for found in in_label:
        found.in_passing = True
    is_title = not statement.unit and not statement.name or statement.name in ("group", "point")
    whole = f"{name} {text} {after} {remark}".strip()
    return [statement, *in_label], [
        Line(place.sheet, row, label[0] if label else value, whole, whole if is_title else "")
    ]


def stated_in_headers(block: Block) -> list[Statement]:
    """Amounts inside a block's headers, as in "Time for 10 L", and in the heading over it."""
    found: list[Statement] = []
    for column in block.columns:
        row, at = (block.header_rows or block.rows)[0], column.index
        place = Place(column.sheet, *((at, row) if block.turned else (row, at)))
        for amount in column.phrase.amounts if column.used else ():
            dimension = amount.unit.dimension if amount.unit else ""
            timed = _TIMED.get(dimension) if column.name in ("time", "energy_meter_time") else None
            name = timed or _ON_ANY_COLUMN.get(dimension) or _DURING.get((column.name, dimension))
            if name:
                statement = Statement(
                    sheet=place.sheet,
                    row=place.row,
                    column=place.column,
                    label=column.header,
                    text=amount.number,
                    unit=amount.unit,
                )
                statement.read_as(name, "it stands in a header")
                found.append(statement)
        for part in column.parts[:-1]:
            found += [
                s for s in read_sentence(part, place)[0] if s.used and re.search("[=:]", part)
            ]
    if block.band:
        stated, lines = read_sentence(block.band, Place(block.sheet, *_corner(block)))
        found += stated + [fact for line in lines for fact in worded_facts(line)]
        block.band_rest = lines[0].rest if lines else ""
    else:
        headers = Line(
            block.sheet, *_corner(block), "; ".join(c.header for c in block.readings), ""
        )
        found += [
            fact for fact in worded_facts(headers) if fact.name in ("phases", "configuration")
        ]
    for statement in found:
        statement.block = block
    return found


def _corner(block: Block) -> tuple[int, int]:
    row, column = (block.header_rows or block.rows)[0], block.columns[-1].index
    return (column, row) if block.turned else (row, column)


_TIMED = {
    "volume": "collected_volume",
    "mass": "collected_mass",
    "length": "level_rise",
    "ratio": "energy_meter_turns",
}
_ON_ANY_COLUMN = {"speed": "speed"}
_DURING = {(name, "time"): "time" for name in ("collected_volume", "collected_mass", "level_rise")}
_DURING |= {("energy_meter_turns", "time"): "energy_meter_time"}
_DURING |= {(name, "length"): "pipe_length" for name in ("pressure_drop", "head_loss")}


def stated_in_rows(block: Block) -> list[Statement]:
    """A small table of constants: one row, or a row for each pipe or pump."""
    labels = [
        column
        for column in block.columns
        if not column.numeric or column.name in ("group", "point")
    ]
    found = []
    for column in block.columns:
        for at, row in enumerate(block.rows) if column.numeric and column not in labels else ():
            if cell := parse_cell(column.cells[at]):
                position = (column.index, row) if block.turned else (row, column.index)
                subject = " ".join(f"{label.header} {label.cells[at]}" for label in labels)
                context = context_of(subject)
                options = weighed(senses(column.header, cell.unit, context), column.cells[at])
                statement = Statement(
                    senses=options,
                    sheet=block.sheet,
                    row=position[0],
                    column=position[1],
                    label=column.header,
                    text=column.cells[at],
                    subject=subject,
                )
                adopt(statement, options[0])
                found.append(statement)
    return found


def is_symbol(text: str) -> bool:
    return all(word.weight <= SYMBOL for word in words_of(text))
