"""Choose the blocks of a document that hold the readings, and join them into one table."""

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise

from ..findings import Finding, Refusal, listed, quoted, suggest
from ..numerals import is_blank, is_number
from ..rig.file import Layout, Rig
from . import limits
from .blocks import (
    Block,
    Line,
    Reader,
    block_at,
    data_test,
    find_blocks,
    find_transposed,
    is_complete,
    score,
    split_side_by_side,
)
from .files import Document, Sheet, column_letter, open_document
from .mapping import header_reader
from .table import Origin, Table
from .titles import Fact, Title, read_title

_NAMES_A_CURVE = re.compile(r"(?i)pump|bomba|pompe|pipe|tub[eo]|rohr|setting|impeller")


@dataclass
class _Section:
    """Rows that share their facts: a block, or the part of one under a title row."""

    block: Block
    facts: dict[str, Fact]
    name: str
    rows: list[Line] = field(default_factory=list)


def read_table(data: bytes, rig: Rig) -> Table:
    """Find the readings in a file, however they were laid out."""
    document = open_document(data)
    read = header_reader(rig)
    findings: list[Finding] = []
    blocks = [
        block
        for sheet in _sheets(document, rig.layout)
        for block in _blocks_of(sheet, rig.layout, read)
    ]
    blocks = _choose(blocks, read, findings)
    sections = _sections(blocks, read, findings)
    if not sections:
        raise Refusal(
            "the file",
            "no rows of numbers were found in it.",
            'It needs a header such as "Flow (L/min), Head (m)" with the readings under it.',
        )
    if document.separator == ",":
        _check_row_lengths(sections)
    return replace(_join(sections, document), findings=findings)


def _sheets(document: Document, layout: Layout) -> list[Sheet]:
    if not layout.sheet or document.separator:
        return document.sheets
    chosen = [s for s in document.sheets if s.name.casefold() == layout.sheet.casefold()]
    if not chosen:
        remedy = suggest(layout.sheet, [sheet.name for sheet in document.sheets])
        raise Refusal("the workbook", f"it has no sheet {quoted(layout.sheet)}.", remedy)
    return chosen


def _blocks_of(sheet: Sheet, layout: Layout, read: Reader) -> list[Block]:
    def best(blocks: list[Block]) -> float:
        return max((score(block.headers, read) for block in blocks if block.lines), default=0)

    blocks = []
    if layout.orientation != "rows":
        blocks = find_blocks(sheet.rows, read) if layout.header_row is None else []
        if not best(blocks):
            blocks = [block_at(sheet.rows, layout.header_row, read)]
    may_turn = layout.orientation is None and layout.header_row is None
    if layout.orientation == "rows" or (may_turn and len(sheet.rows) <= 2 * limits.COLUMNS):
        turned = find_transposed(sheet.rows, read, layout.header_row)
        if layout.orientation == "rows" or best(turned) > max(best(blocks), 1.5):
            blocks = turned
    return [
        replace(part, sheet=sheet.name)
        for block in blocks
        for part in split_side_by_side(block, read)
        if part.lines
    ]


def _place(block: Block, index: int) -> str:
    return f"sheet {quoted(block.sheet)}, row {index + 1}" if block.sheet else f"row {index + 1}"


def _title(block: Block, lines: list[Line]) -> Title:
    return read_title([(_place(block, index), cells) for index, cells in lines[-60:]])


def _choose(blocks: list[Block], read: Reader, findings: list[Finding]) -> list[Block]:
    """Keep the best block and its like; a table of results or of constants is not more readings."""
    if not blocks:
        return []

    def merit(block: Block) -> tuple[bool, float, bool]:
        names = block.names(read)
        raw = len(names - {"head", "flow", "efficiency", "hydraulic_power", "shaft_power"})
        return is_complete(names), score(block.headers, read) + 4 * raw, len(block.lines) > 1

    def curve_of(block: Block) -> list[str]:
        facts = _title(block, [(0, [block.sheet]), *block.titles]).facts
        return [facts[name].text for name in ("configuration", "speed") if name in facts]

    best = max(blocks, key=merit)
    names, curve = best.names(read), curve_of(best)
    kept: list[Block] = []
    constants: list[Line] = []
    for block in blocks:
        own = block.names(read)
        another_curve = is_complete(own) and curve_of(block) not in ([], curve)
        if block is best or (own and own == names) or another_curve:
            kept.append(replace(block, titles=[*constants, *block.titles]))
        elif len(block.lines) == 1 and not is_complete(own) and block.sheet == best.sheet:
            index, cells = block.lines[0]
            pairs = [[text, *cells[c : c + 1]] for c, text in block.headers.items()]
            constants += [*block.titles, *((index, pair) for pair in pairs)]
        elif own:
            findings.append(
                Finding(
                    "warning" if is_complete(own) and block.sheet == best.sheet else "note",
                    _place(block, block.header_row or 0),
                    "this table has other columns than the readings, and was not read.",
                    "To read it instead, choose its sheet and header row.",
                )
            )
    return kept


def _sections(blocks: list[Block], read: Reader, findings: list[Finding]) -> list[_Section]:
    sections: list[_Section] = []
    unread: list[str] = []
    skipped: list[str] = []
    several_sheets = len({block.sheet for block in blocks}) > 1
    facts: dict[str, Fact] = {}
    for number, block in enumerate(blocks):
        if not number or block.sheet != blocks[number - 1].sheet:
            facts = {}
        from_sheet = read_title([(f"sheet {quoted(block.sheet)}", [block.sheet.replace("_", " ")])])
        title = _title(block, block.titles)
        # A constant holds down the sheet until it is restated.
        facts = facts | from_sheet.facts | title.facts
        name = title.name if not several_sheets or block.beside else from_sheet.name
        section = _Section(block, facts, name if len(blocks) > 1 else "")
        unread += title.unread
        first, is_data = len(sections), data_test(block, read)
        between: list[Line] = []
        has_title_rows = False
        for line in block.lines:
            if not is_data(line[1]):
                between.append(line)
                continue
            if between:
                inner = _title(block, between) if not block.across else Title()
                alone = sum(map(bool, between[-1][1])) <= 2 and not is_blank(inner.name)
                has_title_rows = has_title_rows or (len(sections) == first and alone)
                names_curve = alone and (has_title_rows or _NAMES_A_CURVE.search(inner.name))
                if inner.facts or names_curve:
                    if names_curve and len(sections) > first and not sections[first].name:
                        sections[first].name = title.name
                    name = inner.name if names_curve else section.name
                    section = _Section(block, section.facts | inner.facts, name)
                elif not block.beside:
                    skipped += [_place(block, i) for i, cells in between if _says_something(cells)]
                between = []
            if not section.rows:
                sections.append(section)
            section.rows.append(line)
        if between and not block.across:
            footer = _title(block, between).facts
            footer = {name: fact for name, fact in footer.items() if name != "configuration"}
            for earlier in sections[first:]:
                earlier.facts = footer | earlier.facts
            skipped += [
                _place(block, index)
                for index, cells in between
                if sum(map(is_number, cells)) > 1 and not block.beside and not footer
            ]
    if skipped:
        findings.append(Finding("note", listed(skipped), "not a row of readings, so passed over."))
    findings += [
        Finding("warning", text, "this constant has no unit, so it was not used.", "Add its unit.")
        for text in dict.fromkeys(unread)
    ]
    return sections


def _says_something(cells: list[str]) -> bool:
    return any(not is_blank(cell.strip(":=")) and not is_number(cell) for cell in cells)


def _check_row_lengths(sections: list[_Section]) -> None:
    """A decimal comma in a comma-separated file shifts every later cell: never read past it."""
    for section in sections:
        width = section.block.width
        long = [(i, cells) for i, cells in section.rows if width and len(cells) > width]
        for index, cells in long:
            split_number = any(
                re.fullmatch(r"-?\d+", left) and right.isdigit() for left, right in pairwise(cells)
            )
            if is_number(cells[width]) and split_number:
                raise Refusal(
                    f"row {index + 1}",
                    f"it has {len(cells)} cells under a header of {width}.",
                    "If a number holds a comma, write it with a point or save the file with "
                    "semicolons. If the last column is real, give it a header.",
                )


def _group_names(sections: list[_Section]) -> list[str] | None:
    """What tells the sections apart, where their speed and arrangement do not."""
    names = [section.name for section in sections]
    curves = [tuple(sorted((n, fact.text) for n, fact in s.facts.items())) for s in sections]
    distinct = len(set(curves)) == len(curves)
    if all(names) and (len(set(names)) > 1 or len(sections) == 1):
        return names
    if distinct or not (any(names[1:]) or sections[0].block.beside):
        return None
    return [name or f"Block {number}" for number, name in enumerate(names, 1)]


def _join(sections: list[_Section], document: Document) -> Table:
    stated = {name: fact for section in sections for name, fact in section.facts.items()}
    constant = {
        name: fact
        for name, fact in stated.items()
        if all(name in s.facts and s.facts[name].text == fact.text for s in sections)
    }
    groups = _group_names(sections)
    positions: dict[str, int] = {}
    columns: list[list[str]] = []
    places: list[tuple[Origin, int]] = []

    def fill(header: str, cells: list[str]) -> int:
        if header not in positions:
            positions[header] = len(columns)
            columns.append([])
            limits.check_shape(0, len(columns))
        column = columns[positions[header]]
        column += [""] * (len(places) - len(column)) + cells
        return positions[header]

    several_sheets = len(document.sheets) > 1
    for number, section in enumerate(sections):
        block = section.block
        rows = [cells for _, cells in section.rows]
        own = {f.header: f.text for name, f in section.facts.items() if name not in constant}
        for header, text in [*([("Curve", groups[number])] if groups else []), *own.items()]:
            if header not in block.headers.values():
                fill(header, [text] * len(rows))
        origin = Origin(block.sheet if several_sheets else "", {}, block.across is not None)
        seen: list[str] = []
        for at, header in block.headers.items():
            unique = f"{header} #{seen.count(header) + 1}" if header in seen else header
            seen.append(header)
            column = fill(unique, [cells[at] if at < len(cells) else "" for cells in rows])
            origin.positions[column] = block.across[at] if block.across else at
        places += [(origin, index) for index, _ in section.rows]
    for cells in columns:
        cells += [""] * (len(places) - len(cells))
    how = _describe(document, [section.block for section in sections])
    facts = list(constant.values())
    return Table(
        list(positions), columns, facts, how, document.separator, document.native_decimals, places
    )


def _describe(document: Document, blocks: list[Block]) -> str:
    first = blocks[0]
    parts = [document.form]
    if sheets := list(dict.fromkeys(quoted(block.sheet) for block in blocks if block.sheet)):
        parts.append(f"sheet{'s' * (len(sheets) > 1)} {listed(sheets, 4)}")
    if first.header_row is None:
        parts.append("no header")
    elif first.across:
        parts.append(f"quantities down column {column_letter(first.header_row)}")
    else:
        parts.append(f"header on row {first.header_row + 1}")
    if len(blocks) > 1:
        parts.append(f"{len(blocks)} blocks")
    return ", ".join(parts)
