"""The tidy table that every layout is brought to. Cells stay as typed, so they can be edited."""

from dataclasses import dataclass, field, replace

from ..findings import Finding, quoted
from .files import column_letter
from .titles import Fact


@dataclass(frozen=True)
class Origin:
    """Where a block of the table stood in the file."""

    sheet: str
    positions: dict[int, int]  # the table's column to the sheet's column (or row, if transposed)
    transposed: bool = False


@dataclass(frozen=True)
class Table:
    headers: list[str]
    columns: list[list[str]]
    facts: list[Fact] = field(default_factory=list)
    how: str = "typed into the grid"
    separator: str = ""
    native_decimals: bool = False
    places: list[tuple[Origin, int]] = field(default_factory=list)  # one for each row, or none
    findings: list[Finding] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def place(self, row: int, column: int | None = None) -> str:
        """A cell or a row, in the terms of the user's own file."""
        header = "" if column is None else f" ({quoted(self.headers[column])})"
        if not self.places:
            return f"row {row + 1} of the grid{header}"
        origin, line = self.places[row]
        sheet = f"sheet {quoted(origin.sheet)}, " if origin.sheet else ""
        if column not in origin.positions:
            spot = f"column {column_letter(line)}" if origin.transposed else f"row {line + 1}"
            return f"{sheet}{spot}{header}"
        down, along = line, origin.positions[column]
        if origin.transposed:
            down, along = along, down
        return f"{sheet}row {down + 1}, column {column_letter(along)}{header}"

    def with_columns(self, columns: list[list[str]]) -> "Table":
        """The table after an edit. Once rows come or go, the file's row numbers no longer hold."""
        same_rows = len(columns[0]) == len(self)
        return replace(self, columns=columns, places=self.places if same_rows else [])
