"""The guess at work: blocks of cells and loose statements, which gain their meanings step by step."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...numerals import Cell, is_blank, parse_cell
from ...quantities import FLOW_READINGS, HEAD_READINGS, LABELS, base_name
from ...rig.file import Kind, Rig
from ...units import Unit
from ..columns import Array
from ..plan import Meaning, Role, TableRole
from .phrase import Phrase
from .senses import Sense

# Statements that settle how a column is read, and enter no formula.
FOR_THE_GUESS = ("calibration", "any_zero", "direct_supply")
_SAMPLE = 400  # rows that are enough to weigh a column by its numbers


@dataclass
class Doubt:
    """A question in the making, with the meanings that would answer it."""

    what: str
    remedy: str
    options: list[Meaning] = field(default_factory=list)


@dataclass(eq=False)
class Item:
    """A column or a statement: something that may hold a quantity."""

    senses: tuple[Sense, ...] = ()
    sense: Sense = field(default_factory=lambda: Sense("", 0.0, Phrase(())))
    name: str = ""
    unit: Unit | None = None
    role: Role = "aside"
    reason: str = ""
    thousands: str = ""
    doubt: Doubt | None = None
    claimed: bool = False  # the rig says what it is

    @property
    def phrase(self) -> Phrase:
        return self.sense.phrase

    @property
    def used(self) -> bool:
        return Meaning(role=self.role).used

    @property
    def dimension(self) -> str:
        return self.unit.dimension if self.unit else ""

    def says(self, *ideas: str) -> bool:
        return not self.phrase.ideas.isdisjoint(ideas)

    def read_as(self, name: str, reason: str, role: Role = "reading") -> None:
        self.name, self.reason, self.role = name, reason, role

    def set_aside(self, reason: str) -> None:
        self.role, self.reason, self.doubt = "aside", reason, None

    def ask(
        self,
        what: str,
        remedy: str,
        names: Iterable[str] = (),
        keep: bool = False,
        role: Role = "reading",
    ) -> None:
        """`keep` uses it meanwhile as it was read, which is then the likeliest answer."""
        label = self.unit.label if self.unit else ""
        self.doubt = Doubt(what, remedy, [Meaning(name, label, role) for name in names])
        if not keep:
            self.role, self.reason = "open", what


@dataclass(eq=False, kw_only=True)
class Column(Item):
    sheet: int
    index: int
    parts: list[str]  # its header's cells, from the top
    spread: list[bool]  # for each, whether it belongs to a heading over several columns
    cells: list[str]
    strip: int = 0  # an empty column starts a new strip
    shift: int = 0
    joined: bool = False  # it stands in a table that continues this one
    header: str = ""
    calibration: str = ""
    zero: str = ""
    fill_down: bool = False

    def forget_numbers(self) -> None:
        """After its cells or its thousands mark have changed."""
        for name in ("sample", "parsed", "filled", "numeric", "typed"):
            vars(self).pop(name, None)

    @cached_property
    def sample(self) -> list[str]:
        return self.cells[:: len(self.cells) // _SAMPLE + 1]

    @cached_property
    def parsed(self) -> list[Cell | None]:
        return [parse_cell(text, self.thousands) for text in self.sample]

    @cached_property
    def filled(self) -> bool:
        return not all(map(is_blank, self.cells))

    @cached_property
    def numeric(self) -> bool:
        written = sum(not is_blank(text) for text in self.sample)
        return 2 * sum(cell is not None for cell in self.parsed) >= max(written, 1)

    @cached_property
    def typed(self) -> Array:
        return np.array([cell.number if cell else np.nan for cell in self.parsed])

    @property
    def values(self) -> Array:
        """In SI, as far as the unit is known."""
        return np.asarray(self.unit.to_si(self.typed)) if self.unit else self.typed

    @property
    def digits(self) -> Array:
        digits = np.array([cell.digit if cell else np.nan for cell in self.parsed])
        return digits * (self.unit.scale if self.unit else 1.0)

    @property
    def middle(self) -> float:
        known = self.values[np.isfinite(self.values)]
        return float(np.median(known)) if known.size else 0.0


@dataclass(eq=False)
class Block:
    """A rectangle of readings under one header. In a turned one, `rows` are the sheet's columns."""

    sheet: int
    header_rows: list[int]
    rows: list[int]
    columns: list[Column]
    turned: bool = False
    chosen: bool = False  # the rig points at it
    band: str = ""  # what its headers say of its curve, where several stand side by side
    beside: bool = False
    role: TableRole = "readings"
    reason: str = "it has a header over rows of numbers"
    doubt: Doubt | None = None
    band_rest: str = ""  # the band without the speed or arrangement that it states
    in_grid: bool = False
    joined_to: "Block | None" = None
    remarks: list[tuple[Column, str]] = field(default_factory=list)

    def is_whole_without(self, column: Column) -> bool:
        return is_complete(other for other in self.readings if other is not column and other.unit)

    def named(self, *names: str) -> list[Column]:
        """The columns in use that hold one of these quantities, and are not empty."""
        return [c for c in self.columns if c.used and c.filled and base_name(c.name) in names]

    def open_to_change(self, *names: str) -> list[Column]:
        return [column for column in self.named(*names) if not column.claimed]

    @property
    def readings(self) -> list[Column]:
        return [c for c in self.columns if c.used and c.filled and c.name not in LABELS]


@dataclass(eq=False, kw_only=True)
class Statement(Item):
    """A value stated once, outside the tables' rows."""

    sheet: int
    row: int
    column: int
    label: str
    text: str
    subject: str = ""  # the words around it, which may say which pipe or pump it is of
    in_passing: bool = False  # only mentioned, as 20 °C is in "Density at 20 °C"
    detail: str = ""  # a calibration's zero, or the symbol that a meter's equation takes
    block: Block | None = None  # the one in whose header it stands


@dataclass(frozen=True)
class Place:
    sheet: int
    row: int
    column: int
    heading: str = ""  # the text over a list that this line is in


@dataclass(frozen=True)
class Line:
    """Loose text. `rest` is what is left of it once its statements are taken out."""

    sheet: int
    row: int
    column: int
    text: str
    rest: str


@dataclass(eq=False)
class Section:
    """Rows of a block that make one curve, with what is stated for them."""

    block: Block
    rows: list[int]
    titles: list[Line] = field(default_factory=list)
    label: str = ""  # what its rows hold in the column that tells curves apart
    name: str = ""
    question: str = ""
    constants: dict[str, Statement] = field(default_factory=dict)

    @cached_property
    def bounds(self) -> tuple[int, int, int, int]:
        """Its top, bottom, left and right on the sheet."""
        block = self.block
        own = [column.index for column in block.columns if not column.joined]
        header = block.header_rows if self.rows[0] == block.rows[0] else []
        along, across = (min([*header, self.rows[0]]), self.rows[-1]), (min(own), max(own))
        return (*across, *along) if block.turned else (*along, *across)


@dataclass
class Bench:
    """What the whole file and the rig say, against which one table's columns are settled."""

    kind: Kind
    rig: Rig
    statements: list[Statement]
    lines: list[Line]
    paired: bool = False  # two pumps are in series or in parallel somewhere

    def stated(self, *names: str) -> list[Statement]:
        return [found for found in self.statements if found.used and found.name in names]

    def knows(self, *names: str) -> bool:
        return bool(self.stated(*names)) or any(self.rig.input(name).value for name in names)


_HEADS = {*HEAD_READINGS, "any_pressure", "pressure_head", "npsh_required"}


def gives_flow(names: Iterable[str]) -> bool:
    return not {*FLOW_READINGS, "velocity"}.isdisjoint(map(base_name, names))


def gives_head(names: Iterable[str]) -> bool:
    return not _HEADS.isdisjoint(map(base_name, names))


def is_complete(columns: Iterable[Column]) -> bool:
    """Whether a curve could be had from these columns, given the right constants."""
    names = {column.name for column in columns if column.role not in ("aside", "uncertainty")}
    reduced = "reynolds" in names and not names.isdisjoint({"friction_factor", "fanning_factor"})
    return reduced or (gives_flow(names) and gives_head(names))
