"""The tidy table that every layout is brought to. Cells stay as typed, so they can be edited."""

from dataclasses import dataclass, field, replace

from ..findings import Finding, quoted
from ..rig.file import Kind
from .cells import column_letter
from .plan import Meaning


@dataclass(frozen=True)
class Origin:
    """Where some rows of the table stood in the file."""

    sheet: str
    # The table's column to its sheet, its column (or row, if turned), and how many rows further.
    positions: dict[int, tuple[str, int, int]]
    turned: bool = False


@dataclass(frozen=True)
class Fact:
    """A value stated once for all the rows."""

    header: str  # a header that a column of it could have
    text: str
    where: str
    meaning: Meaning = field(default_factory=Meaning)


@dataclass(frozen=True)
class Table:
    headers: list[str]
    columns: list[list[str]]
    meanings: list[Meaning] = field(default_factory=list)  # none for a table not yet interpreted
    facts: list[Fact] = field(default_factory=list)
    kind: Kind = "centrifugal"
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
        name, along, shift = origin.positions.get(-1 if column is None else column, (None, 0, 0))
        sheet = f"sheet {quoted(name or origin.sheet)}, " if origin.sheet else ""
        if name is None:
            spot = f"column {column_letter(line)}" if origin.turned else f"row {line + 1}"
            return f"{sheet}{spot}{header}"
        down, along = (along, line + shift) if origin.turned else (line + shift, along)
        return f"{sheet}row {down + 1}, column {column_letter(along)}{header}"

    def addresses(self) -> list[tuple[str, int, int]]:
        """For each row, what tells it from every other row of the file under any plan."""
        firsts = {
            id(origin): min((index for _, index, _ in origin.positions.values()), default=0)
            for origin in {id(origin): origin for origin, _ in self.places}.values()
        }
        return [(origin.sheet, line, firsts[id(origin)]) for origin, line in self.places]

    def with_columns(self, columns: list[list[str]]) -> "Table":
        """The table after an edit. Once rows come or go, the file's row numbers no longer hold."""
        same_rows = len(columns[0]) == len(self)
        return replace(self, columns=columns, places=self.places if same_rows else [])
