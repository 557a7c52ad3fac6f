"""Write the finished guess down as a plan, and account for every number that it does not use."""

from collections.abc import Iterator
from dataclasses import replace

from ...findings import listed, quoted, suggest
from ...numerals import is_number
from ...quantities import LABELS, NAMES
from ..cells import Document, column_letter
from ..explain import meaning_in_words
from ..plan import (
    Aside,
    ColumnPlan,
    ConstantPlan,
    Meaning,
    Option,
    Plan,
    Question,
    Remark,
    Span,
    TablePlan,
    spans_of,
    without_rows,
)
from .draft import Bench, Block, Column, Doubt, Item, Section, Statement
from .dropouts import find_dropouts
from .grid import VALUES, Grid
from .words import ideas_of

_PLANNED = frozenset(NAMES)
_MOST_ASIDES = 500  # ranges on one sheet; past this, one range stands for the rest


def meaning_of(item: Item) -> Meaning:
    name = item.name if item.role != "aside" and item.name in _PLANNED else ""
    meaning = Meaning(name, item.unit.label if item.unit else "", item.role, item.thousands)
    if isinstance(item, Column):
        return replace(
            meaning, calibration=item.calibration, zero=item.zero, fill_down=item.fill_down
        )
    return replace(meaning, role="constant") if meaning.used else meaning


def _options(doubt: Doubt, item: Item) -> tuple[Option, ...]:
    stated = isinstance(item, Statement)
    meanings = [replace(m, role="constant") if stated else m for m in doubt.options]
    one_quantity = len({m.quantity for m in meanings}) == 1 < len({m.unit for m in meanings})
    offered = [
        Option(m.unit if one_quantity else meaning_in_words(m) + _marks(m, meanings), m)
        for m in meanings
    ]
    if item.used and not offered:
        offered = [Option("keep it as it was read", meaning_of(item))]
    return (*offered, Option("set it aside", Meaning()))


def _marks(meaning: Meaning, among: list[Meaning]) -> str:
    if len({other.thousands for other in among}) == 1:
        return ""
    return " with a thousands mark" if meaning.thousands else " with a decimal mark"


class Assembly:
    def __init__(self, document: Document, bench: Bench) -> None:
        self.document, self.bench = document, bench
        self.tables: list[TablePlan] = []
        self.sections: list[Section] = []
        self.asides: list[Aside] = []
        self.questions: list[Question] = []
        self.remarks: list[Remark] = []

    def plan(self, sections: list[Section], grids: list[Grid], lists: list[Block]) -> Plan:
        for block in dict.fromkeys(section.block for section in sections):
            if not block.joined_to:
                self._add_block(block, [section for section in sections if section.block is block])
            if block.header_rows:
                self._set_headers_aside(block)
        constants = tuple(self._constants())
        stated = {(constant.sheet, constant.row, constant.column) for constant in constants}
        for block in lists:
            self._set_headers_aside(block)
            cells = (
                (c.index, r) if block.turned else (r, c.index)
                for c in block.columns
                for r in block.rows
            )
            for row, at in cells:
                if (block.sheet, row, at) not in stated and is_number(
                    self.document.sheets[block.sheet].cell(row, at)
                ):
                    self.asides.append(
                        Aside(block.sheet, Span(row, row), Span(at, at), "it labels a constant")
                    )
        for grid in grids:
            self._loose_numbers(grid, stated)
        self._hidden({grid.index for grid in grids})
        self._formulas(grids)
        self._lacking_columns()
        self._oil()
        return Plan(
            self.bench.kind,
            tuple(self.tables),
            constants,
            tuple(self.asides),
            tuple(dict.fromkeys(self.questions)),
            tuple(dict.fromkeys(self.remarks)),
        )

    def _place(self, block: Block, row: int) -> str:
        if block.turned:
            return self.document.place(block.sheet, block.columns[0].index, row)
        return self.document.place(block.sheet, row)

    def _add_block(self, block: Block, sections: list[Section]) -> None:
        columns = tuple(
            ColumnPlan(
                c.index, c.header, meaning_of(c), c.reason, c.sheet if c.joined else None, c.shift
            )
            for c in block.columns
        )
        empty = self._rows_without_readings(block)
        numbers = tuple(range(len(self.tables), len(self.tables) + len(sections)))
        for section in sections:
            header = block.header_rows[0] if block.header_rows else None
            table = TablePlan(
                block.sheet,
                spans_of(section.rows),
                columns,
                header,
                block.turned,
                block.role,
                section.name,
                block.reason,
            )
            if empty:
                table, removed = without_rows(table, empty, "the row holds no reading")
                self.asides += removed
            self.tables.append(table)
            self.sections.append(section)
            if section.question and block.role == "readings":
                remedy = "State it in the table's title, or in a column."
                self.questions.append(
                    Question(
                        self._place(block, section.bounds[2 * block.turned]),
                        section.question,
                        remedy,
                        (Option("leave it without"),),
                        (len(self.tables) - 1,),
                    )
                )
        where = self._place(block, (block.header_rows or block.rows)[0])
        if block.doubt:
            options = (
                Option("set it aside", role="aside"),
                Option("read it", role="readings"),
                Option("a maker's curve", role="maker"),
            )
            self.questions.append(
                Question(where, block.doubt.what, block.doubt.remedy, options, numbers)
            )
        elif block.role != "readings":
            verb = "was read as the maker's curve" if block.role == "maker" else "was set aside"
            self.remarks.append(Remark(where, f"this table {verb}: {block.reason}."))
        if block.role == "readings":
            self._ask_of_columns(block, numbers)
            self._dropouts(block, numbers)

    def _rows_without_readings(self, block: Block) -> set[int]:
        read = [
            c.cells
            for c in block.columns
            if c.name not in LABELS and c.numeric and c.role not in ("aside", "uncertainty")
        ]
        if not read or all(read[0]) and all(text[-1].isdigit() for text in read[0]):
            return set()
        return {
            row
            for row, *cells in zip(block.rows, *read, strict=True)
            if not any(any(map(str.isdigit, text)) for text in cells)
        }

    def _ask_of_columns(self, block: Block, numbers: tuple[int, ...]) -> None:
        for place, column in enumerate(block.columns):
            if not column.doubt:
                continue
            where, doubt = f"column {quoted(column.header)}", column.doubt
            question = Question(
                where, doubt.what, doubt.remedy, _options(doubt, column), numbers, place
            )
            twin = next((q for q in self.questions if replace(q, tables=numbers) == question), None)
            if twin:  # stacked tables ask once
                self.questions[self.questions.index(twin)] = replace(
                    twin, tables=twin.tables + numbers
                )
            else:
                self.questions.append(question)
        self.remarks += [Remark(f"column {quoted(c.header)}", what) for c, what in block.remarks]

    def _dropouts(self, block: Block, numbers: tuple[int, ...]) -> None:
        rows, wish = find_dropouts(block), self.bench.rig.layout.dropouts
        if not rows:
            return
        where = listed([self._place(block, row) for row in rows[:7]] + [""] * (len(rows) - 7), 6)
        what = "a sensor dropped out here, to zero or to an error code."
        if wish == "leave_out":
            for number in numbers:
                self.tables[number], removed = without_rows(
                    self.tables[number], set(rows), "a logger's dropout"
                )
                self.asides += removed
        if wish:
            self.remarks.append(
                Remark(where, f"{what} The rows were {'kept' if wish == 'keep' else 'left out'}.")
            )
            return
        options = (Option("leave them out", without=tuple(rows)), Option("keep them"))
        remedy = 'Choose under Dropouts in the column mapping (in a rig: dropouts = "leave_out" under [layout]).'
        self.questions.append(
            Question(where, f"{what} The rows were kept.", remedy, options, numbers)
        )

    def _constants(self) -> Iterator[ConstantPlan]:
        readings = tuple(n for n, table in enumerate(self.tables) if table.role == "readings")
        for number, found in enumerate(self.bench.statements):
            held = tuple(
                n
                for n, section in enumerate(self.sections)
                if section.constants.get(found.name) is found
            )
            meaning, reason = meaning_of(found), found.reason
            if meaning.used and not held:
                served = found.name not in _PLANNED
                meaning, reason = (
                    Meaning(),
                    "it settles how a column is read"
                    if served
                    else "a plainer or nearer statement gives it",
                )
            if found.doubt:
                where = f"{self.document.place(found.sheet, found.row)} ({quoted(found.label)})"
                self.questions.append(
                    Question(
                        where,
                        found.doubt.what,
                        found.doubt.remedy,
                        _options(found.doubt, found),
                        held or readings,
                        constant=number,
                    )
                )
            yield ConstantPlan(
                found.sheet,
                found.row,
                found.column,
                found.label[:200],
                found.text,
                meaning,
                held,
                reason,
            )

    def _set_headers_aside(self, block: Block) -> None:
        sheet = self.document.sheets[block.sheet]
        for column in block.columns:
            for line in block.header_rows if not column.joined else ():
                row, at = (column.index, line) if block.turned else (line, column.index)
                if is_number(sheet.cell(row, at)):
                    self.asides.append(
                        Aside(block.sheet, Span(row, row), Span(at, at), "it is part of a header")
                    )

    def _loose_numbers(self, grid: Grid, stated: set[tuple[int, int, int]]) -> None:
        found: list[Aside] = []
        passed_over = []
        reason = "it is in no table, and no label names it"
        for row in grid.loose_rows():
            loose = [at for at in grid.columns(row, *VALUES) if (grid.index, row, at) not in stated]
            for across in spans_of(loose):
                last = found[-1] if found else Aside(reason="")
                if last.reason and (last.columns, last.rows.last) == (across, row - 1):
                    found[-1] = replace(last, rows=Span(last.rows.first, row))
                else:
                    found.append(Aside(grid.index, Span(row, row), across, reason))
            passed_over += [row] if len(loose) > 1 else []
        if len(found) > _MOST_ASIDES:
            rest = found[_MOST_ASIDES:]
            across = Span(min(a.columns.first for a in rest), max(a.columns.last for a in rest))
            found[_MOST_ASIDES:] = [
                Aside(grid.index, Span(rest[0].rows.first, rest[-1].rows.last), across, reason)
            ]
        self.asides += found
        if passed_over:
            places = [self.document.place(grid.index, row) for row in passed_over[:7]]
            self.remarks.append(
                Remark(
                    listed(places + [""] * (len(passed_over) - 7), 6),
                    "not a row of readings, so passed over.",
                )
            )

    def _hidden(self, read: set[int]) -> None:
        for index, sheet in enumerate(self.document.sheets):
            rows = sorted(sheet.rows.keys() & sheet.hidden_rows if index in read else sheet.rows)
            if not rows:
                continue
            across = Span(0, max(len(sheet.rows[row]) for row in rows) - 1)
            self.asides += [Aside(index, span, across, "it is hidden") for span in spans_of(rows)]
            where = f"sheet {quoted(sheet.name)}"
            if index in read:
                where += f", row{'s' * (len(rows) > 1)} {listed(str(row + 1) for row in rows)}"
            self.remarks.append(Remark(where, "hidden in the workbook, so set aside."))

    def _formulas(self, grids: list[Grid]) -> None:
        for grid in grids:
            cells = [f"{column_letter(at)}{row + 1}" for row, at in grid.sheet.uncalculated]
            if cells:
                what = "these formulas were saved without their values."
                remedy = "Open the workbook in a spreadsheet program, and save it again."
                where = f"sheet {quoted(grid.sheet.name)}, {listed(cells, 4)}"
                self.questions.append(
                    Question(where, what, remedy, (Option("go on without them"),))
                )

    def _lacking_columns(self) -> None:
        columns = [
            column for table in self.tables if table.role == "readings" for column in table.columns
        ]
        headers = list(dict.fromkeys(column.header for column in columns))
        for name, entry in self.bench.rig.inputs.items():
            if (
                entry.column
                and not entry.value
                and headers
                and all(c.meaning.quantity != name for c in columns)
            ):
                what = (
                    f"the rig looks for {quoted(entry.column[0])}, and the file has no such column."
                )
                self.questions.append(
                    Question(
                        f"the rig, inputs.{name}",
                        what,
                        suggest(entry.column[0], headers),
                        (Option("go on without it"),),
                    )
                )

    def _oil(self) -> None:
        weights = ("density", "specific_gravity", "specific_weight")
        columns = [column for section in self.sections for column in section.block.columns]
        if self.bench.knows(*weights) or any(column.name in weights for column in columns):
            return
        oily = [(self.document.place(line.sheet, line.row), line.text) for line in self.bench.lines]
        oily += [
            (f"column {quoted(column.header)}", column.header) for column in columns if column.used
        ]
        for where, text in oily:
            if "oil" in ideas_of(text):
                what = "the sheet speaks of oil, but no density is given, so water's was used."
                remedy = "Give the density in the rig, or above the table."
                self.questions.append(Question(where, what, remedy, (Option("it is water"),)))
                return
