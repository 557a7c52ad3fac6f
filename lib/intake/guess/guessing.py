"""The steps of a guess, in order."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from ...findings import Refusal
from ...numerals import is_number
from ...quantities import base_name
from ...rig.arrangement import find_configuration
from ...rig.file import Input, Kind, Layout, Rig
from ..apply import unused_columns
from ..cells import Document, Sheet
from ..plan import Plan
from ..table import Fact, Table
from . import sections as scope
from .assemble import Assembly
from .constants import settle_constants
from .decimals import ask_about_mark, settle_decimals
from .doubts import settle_doubts, units_from_notes
from .draft import Bench, Block, Column, Line, Section, Statement
from .drive import number_the_pumps, settle_drive, settle_shafts
from .facts import worded_facts
from .flows import settle_flows
from .gauges import settle_gauges
from .grid import Grid
from .headings import name_columns, read_key
from .kinds import find_kind, fit_to_kind
from .labels import find_arrangement, settle_labels, settle_targets
from .layout import find_blocks
from .repeats import settle_repeats
from .roles import is_list_of_constants, settle_roles
from .side_by_side import split_side_by_side
from .signals import settle_signals
from .statements import read_loose, stated_in_headers, stated_in_rows
from .tubes import settle_tubes

_TWIN = re.compile(r" #\d+$")


def guess_plan(document: Document, rig: Rig, expected: Kind | None = None) -> Plan:
    """`expected` is the kind of test that the caller has in mind, if neither rig nor sheet says."""
    blocks, grids = find_blocks(document, rig.layout)
    if document.separator == ",":
        _check_row_lengths(document, blocks)
    return _guess(document, rig, expected, blocks, grids)


def interpret(table: Table, rig: Rig, expected: Kind | None) -> Table:
    """Give meanings to a table that was typed or edited in the grid, where no layout is in doubt.

    A meaning that it has already is kept, unless the rig now says otherwise.
    """
    rows = dict(enumerate([table.headers, *map(list, zip(*table.columns, strict=True))]))
    unread = [fact for fact in table.facts if not fact.meaning.used]
    rows |= {len(table) + 2 + at: [fact.header, fact.text] for at, fact in enumerate(unread)}
    document = Document([Sheet("", rows)], "", table.separator, table.native_decimals)
    columns = [
        Column(
            sheet=0, index=at, parts=[_TWIN.sub("", header)], spread=[False], cells=cells or [""]
        )
        for at, (header, cells) in enumerate(zip(table.headers, table.columns, strict=True))
    ]
    block = Block(
        0, [0], list(range(1, max(len(table), 1) + 1)), columns, chosen=True, in_grid=True
    )
    known = [fact for fact in table.facts if fact.meaning.used]
    stated = {fact.meaning.quantity: Input(fact.text) for fact in known}
    layout = Layout(decimal=rig.layout.decimal, ignore=rig.layout.ignore, dropouts="keep")
    bench = replace(rig, inputs=stated | rig.inputs, layout=layout)
    grid = Grid(0, document.sheets[0], [row for row in rows if row > len(table)])
    plan = _guess(document, bench, expected, [block], [grid])
    meanings = [column.meaning for column in plan.tables[0].columns]
    mapped = {column.name for column in columns if column.claimed}
    settled = set()
    for at, old in enumerate(table.meanings):
        if old.used and not columns[at].claimed and old.quantity not in mapped:
            meanings[at] = replace(old, thousands=meanings[at].thousands) if layout.decimal else old
            settled.add(at)
    facts = [Fact(c.label, c.text, "the sheet", c.meaning) for c in plan.constants if c.tables]
    findings = [question.finding for question in plan.questions if question.column not in settled]
    findings += unused_columns(table.headers, meanings, table.columns)
    return replace(table, meanings=meanings, facts=known + facts, kind=plan.kind, findings=findings)


def _guess(
    document: Document, rig: Rig, expected: Kind | None, blocks: list[Block], grids: list[Grid]
) -> Plan:
    statements, lines = list[Statement](), list[Line]()
    for grid in grids:
        stated, loose = read_loose(grid)
        statements, lines = statements + stated, lines + loose
    statements += [fact for line in lines for fact in worded_facts(line)]
    blocks, lists = _named_blocks(blocks, rig, statements, lines)
    kind = find_kind(blocks, statements, lines, rig, expected)
    bench = Bench(kind, rig, statements, lines, _is_paired(blocks, statements, rig))
    doubtful = settle_decimals(document, rig.layout, blocks, statements)
    for block in blocks:
        for column in block.columns:
            fit_to_kind(column, kind)
        units_from_notes(block, bench)
    settle_constants(bench, {base_name(c.name) for block in blocks for c in block.readings})

    filled = [set(sheet.rows) for sheet in document.sheets]
    sections = [section for block in blocks for section in scope.cut_at_subtitles(block, bench)]
    scope.give_titles(sections, lines, filled)
    names = [sheet.name for sheet in document.sheets]
    settle_roles(blocks, sections, names, _curve_marks(sections, bench, filled))
    blocks = [block for block in blocks if not block.joined_to]
    settle_shafts(blocks, bench)
    for block in blocks:
        _settle_columns(block, bench, from_workbook=not document.separator)
    for column, text, was_read in doubtful:
        ask_about_mark(column, text, was_read)

    sections = scope.cut_at_labels(sections, bench)
    for role in ("readings", "maker"):
        scope.name_sections([s for s in sections if s.block.role == role], lines)
    scope.give_constants(sections, bench, filled)
    for role in ("readings", "maker"):
        scope.keep_telling_names([s for s in sections if s.block.role == role])
    return Assembly(document, bench).plan(sections, grids, lists)


def _named_blocks(
    found: list[Block], rig: Rig, statements: list[Statement], lines: list[Line]
) -> tuple[list[Block], list[Block]]:
    """The tables, one for each curve that stands beside another; and the lists of constants."""
    key, blocks, lists = read_key(lines), list[Block](), list[Block]()
    for wide in found:
        name_columns(wide, rig, key, twins=False)
        find_arrangement(wide)
        paired = _is_paired([wide], statements, rig)
        for block in [wide] if wide.in_grid else split_side_by_side(wide, paired):
            name_columns(block, rig, key)
            find_arrangement(block)
            if is_list_of_constants(block) and len(found) > 1:
                lists.append(block)
                statements += stated_in_rows(block)
                continue
            blocks.append(block)
            statements += stated_in_headers(block)
    return blocks, lists


def _is_paired(blocks: list[Block], statements: list[Statement], rig: Rig) -> bool:
    named = [rig.input("configuration").value]
    named += [found.text for found in statements if found.name == "configuration" and found.used]
    for column in (column for block in blocks for column in block.named("configuration")):
        named += list(dict.fromkeys(column.cells))[:50]
    return any(find_configuration(text) in ("series", "parallel") for text in named)


def _curve_marks(
    sections: list[Section], bench: Bench, filled: list[set[int]]
) -> dict[Section, set[str]]:
    marks: dict[Section, set[str]] = defaultdict(set)
    for found in bench.stated("speed", "configuration"):
        near = scope.owner(sections, found.sheet, found.row, found.column, filled[found.sheet])
        for section in [s for s in sections if s.block is found.block] or filter(None, [near]):
            marks[section].add(found.text)
    return marks


def _settle_columns(block: Block, bench: Bench, from_workbook: bool) -> None:
    if bench.kind == "pipe":
        for column in block.open_to_change("any_diameter"):
            column.name = "pipe_diameter"
    settle_targets(block)
    settle_signals(block, bench)
    settle_flows(block, bench)
    settle_tubes(block, bench)
    settle_gauges(block, bench)
    settle_drive(block, bench)
    number_the_pumps(block, bench)
    settle_repeats(block)
    settle_labels(block)
    settle_doubts(block, bench, from_workbook)


def _check_row_lengths(document: Document, blocks: list[Block]) -> None:
    """A decimal comma in a comma-separated file shifts every later cell: never read past it."""
    rows = document.sheets[0].rows
    for block in (block for block in blocks if block.header_rows and not block.turned):
        width = max(len(rows[row]) for row in block.header_rows)
        for row in block.rows if block.columns[-1].index >= width - 1 else ():
            cells = rows[row]
            if (
                len(cells) > width
                and is_number(cells[width])
                and any(
                    re.fullmatch(r"-?\d+", left) and right.isdigit()
                    for left, right in pairwise(cells)
                )
            ):
                raise Refusal(
                    f"row {row + 1}",
                    f"it has {len(cells)} cells under a header of {width}.",
                    "If a number holds a comma, write it with a point or save the file with "
                    "semicolons. If the last column is real, give it a header.",
                )
