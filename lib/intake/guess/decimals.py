"""Whether the mark in a cell like 1,234 groups thousands, by what the other cells show."""

from ...findings import quoted
from ...numerals import Marks, marks_in, parse_cell
from ...quantities import LABELS
from ...rig.file import Layout
from ..cells import Document
from ..plan import Meaning
from .draft import Block, Column, Doubt, Statement

_AMONG_HUNDREDS = 100  # 1,885 among 1.96 and 1.71 is a slip of the finger; among 950.5, a thousand
_REMEDY = 'Set the decimal mark in the column mapping (in a rig: decimal = "," under [layout]).'


def settle_decimals(
    document: Document, layout: Layout, blocks: list[Block], statements: list[Statement]
) -> list[tuple[Column, str, bool]]:
    """Set each item's `thousands`. Returns the columns in doubt: the cell, and whether it was read."""
    columns = [c for block in blocks for c in block.columns if c.name not in LABELS and c.numeric]
    if layout.decimal:
        other = "," if layout.decimal == "." else ("" if document.native_decimals else ".")
        for item in (*columns, *statements):
            item.thousands = other
        _forget_numbers(columns)
        return []
    marks = {column: marks_in(column.cells) for column in columns}
    stated = marks_in(statement.text for statement in statements if statement.used)
    # A column with both marks has been retyped in places, and says nothing of the others.
    shown = [found.decimal for found in marks.values() if len(found.decimal) == 1]
    everywhere = frozenset().union(*shown) or stated.decimal
    everywhere |= {"."} if document.native_decimals else set()
    doubtful = []
    for column, own in marks.items():
        for mark, text in own.open.items():
            groups = _groups_thousands(mark, own, everywhere, document, column.sample)
            by_custom = (
                groups is None
                and not everywhere
                and mark == ","
                and document.separator in (",", ";")
            )
            if groups or (by_custom and document.separator == ","):
                column.thousands += mark
            if groups is None:
                doubtful.append((column, text, by_custom))
    _forget_numbers([column for column in columns if column.thousands])
    for statement in statements:
        for mark in marks_in([statement.text]).open:
            is_large = (
                statement.name
                in ("speed", "motor_speed", "energy_meter_constant", "specific_weight")
                and statement.unit
                and statement.unit.label != "kN/m³"
            )
            is_large = is_large or statement.unit and statement.unit.label in ("kg/m³", "Pa")
            by_others = (
                len(everywhere) == 1
                and mark not in everywhere
                and mark not in stated.decimal
                and not document.native_decimals
            )
            statement.thousands = mark if is_large or by_others else ""
    return doubtful


def _forget_numbers(columns: list[Column]) -> None:
    for column in columns:
        column.forget_numbers()


def _groups_thousands(
    mark: str, own: Marks, everywhere: frozenset[str], document: Document, cells: list[str]
) -> bool | None:
    if mark in own.decimal or (mark == "." and document.native_decimals):
        return False
    if not own.decimal and len(everywhere) == 1:
        return mark not in everywhere
    if own.decimal:
        others = filter(None, map(parse_cell, cells))
        return any(abs(cell.number) >= _AMONG_HUNDREDS for cell in others) or None
    return False if not everywhere and mark == "." and document.separator != ";" else None


def ask_about_mark(column: Column, text: str, was_read: bool) -> None:
    if not column.used:
        return
    mark = next(character for character in text if character in ".,")
    label = column.unit.label if column.unit else ""
    marks = [column.thousands, "" if column.thousands else mark]
    what = f"does {quoted(text)} mean {text.replace(mark, '')} or {text.replace(mark, '.')}?"
    if was_read:
        what += f" The comma was read as a {'thousands' if column.thousands else 'decimal'} mark."
    options = [Meaning(column.name, label, column.role, choice) for choice in marks]
    column.ask(what, _REMEDY, keep=was_read)
    column.doubt = Doubt(what, _REMEDY, options)
