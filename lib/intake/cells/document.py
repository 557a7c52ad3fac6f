"""A file as sheets of text cells. Empty rows are not kept, so a stray far cell costs nothing."""

from dataclasses import dataclass, field

from ...findings import quoted


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: dict[int, list[str]] = field(default_factory=dict)  # by row, counted from 0
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    uncalculated: list[tuple[int, int]] = field(default_factory=list)  # formulas with no value

    def cell(self, row: int, column: int) -> str:
        cells = self.rows.get(row, ())
        return cells[column] if 0 <= column < len(cells) else ""


@dataclass(frozen=True)
class Document:
    sheets: list[Sheet]
    form: str  # in words, for the line that says how the file was read
    separator: str = ""
    native_decimals: bool = False  # a workbook's own numbers are spelt here with a point

    def place(self, sheet: int, row: int, column: int | None = None) -> str:
        """A row or a cell, in the terms of the user's own file."""
        name = f"sheet {quoted(self.sheets[sheet].name)}" if len(self.sheets) > 1 else ""
        along = "" if column is None else f"column {column_letter(column)}"
        if row < 0:
            return name or "the sheet's name"
        return ", ".join(filter(None, [name, f"row {row + 1}", along]))


def column_letter(index: int) -> str:
    """
    >>> column_letter(0), column_letter(27)
    ('A', 'AB')
    """
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)
