"""Find tables whose quantities run along rows, with their names down the side."""

import re
from dataclasses import dataclass

from ...quantities import LABELS
from .draft import Block, Column, gives_flow, gives_head
from .grid import AMOUNT, EMPTY, NUMBER, TEXT, VALUES, Grid
from .header_rows import is_unit
from .senses import senses

# A name, perhaps its symbol and its unit, and then at least two values.
_SHAPE = re.compile(r"(?<![^ x])(t[t\- ]{0,3}?)(?=[-m ]{0,2}[na][-m ]*[na])")
_MOST_ROWS = 2000  # a longer sheet has its readings in columns


@dataclass(frozen=True)
class _Row:
    row: int
    left: int  # its name's column
    values: list[int]
    quantity: str
    has_unit: bool


def _named_row(grid: Grid, row: int) -> _Row | None:
    shape = _SHAPE.search(grid.kinds[row])
    if not shape:
        return None
    values = [at for at in grid.columns(row, *VALUES) if at >= shape.end()]
    texts = [at for at in grid.columns(row, TEXT) if at > values[0]]
    values = [at for at in values if not texts or at < texts[0]]
    parts = [grid.text(row, at) for at in range(shape.start(), shape.end())]
    best = senses(joined([part for part in parts if part]))[0]
    name = "" if best.name in LABELS else best.name
    has_unit = (
        bool(best.unit)
        or grid.kind(row, values[0]) == AMOUNT
        or name in ("reynolds", "friction_factor")
    )
    return _Row(row, shape.start(), values, name, has_unit) if len(values) > 1 else None


def joined(parts: list[str]) -> str:
    """A header's cells as one text, with a unit that had a cell of its own put in brackets."""
    parts = list(dict.fromkeys(part for part in parts if part))
    bare = [at for at, part in enumerate(parts) if at and is_unit(part)]
    bracketed = any(part[0] in "([" and len(part) > 3 and is_unit(part) for part in parts)
    if bare and not bracketed and not senses(" ".join(parts[: bare[-1]]))[-1].unit:
        parts[bare[-1]] = f"({parts[bare[-1]].removeprefix('in ').strip('()[]')})"
    return " ".join(parts)


def find_turned(grid: Grid, forced: bool = False) -> list[Block]:
    """`forced` takes rows by their shape alone, as the rig says that the sheet is turned."""
    if len(grid.order) > _MOST_ROWS:
        return []
    bands: list[list[_Row]] = []
    for found in filter(None, (_named_row(grid, row) for row in grid.order)):
        band = bands[-1] if bands else []
        if band and _same_band(grid, band, found):
            band.append(found)
        else:
            bands.append([found])
    blocks = []
    for band in bands:
        quantities = {row.quantity for row in band if row.quantity}
        complete = gives_flow(quantities) and gives_head(quantities)
        understood = len(quantities) > 1 and (sum(row.has_unit for row in band) > 1 or complete)
        if len(band) > 1 and (forced or (understood and not _has_upright_header(grid, band))):
            blocks.append(_block(grid, band))
    return blocks


def _same_band(grid: Grid, band: list[_Row], found: _Row) -> bool:
    def name(row: _Row) -> list[str]:
        return [grid.text(row.row, at) for at in range(row.left, row.values[0])]

    close = found.row - band[-1].row <= 3 and abs(found.left - band[0].left) <= 1
    return close and all(name(found) != name(row) for row in band)


def _has_upright_header(grid: Grid, band: list[_Row]) -> bool:
    """Rows named "Speed 1", "Flow low" under a header of quantities belong to that header."""
    above = range(band[0].row - 3, band[0].row)
    worded = [row for row in above if row in grid.kinds and NUMBER not in grid.kinds[row]]
    found = [senses(joined([grid.text(row, at) for row in worded]))[0] for at in band[0].values]
    return len({s.name for s in found if s.name and s.name not in LABELS and s.unit_fits}) > 1


def _block(grid: Grid, band: list[_Row]) -> Block:
    left, first = min(row.left for row in band), min(row.values[0] for row in band)
    across = list(range(first, max(row.values[-1] for row in band) + 1))
    rows = list(range(band[0].row, band[-1].row + 1))
    for edge, step in ((0, -1), (-1, 1)):
        while _is_of_the_table(grid, rows[edge] + step, left, across):
            rows.insert(len(rows) * -edge, rows[edge] + step)
    named = {row.row for row in band}
    rows = [r for r in rows if r in named or _is_of_the_table(grid, r, left, across, inside=True)]
    columns: list[Column] = []
    for row in rows:
        parts = [grid.text(row, at) for at in range(left, first)]
        spread = [False] * len(parts)
        if columns and not parts[0] and any(parts):
            parts[0], spread[0] = columns[-1].parts[0], True
        cells = [grid.text(row, at) for at in across]
        columns.append(Column(sheet=grid.index, index=row, parts=parts, spread=spread, cells=cells))
    grid.take(rows, range(left, across[-1] + 1))
    return Block(grid.index, list(range(left, first)), across, columns, turned=True)


def _is_of_the_table(
    grid: Grid, row: int, left: int, across: list[int], inside: bool = False
) -> bool:
    """A row of labels, or a value written once, that touches the table."""
    if row not in grid.kinds:
        return False
    kinds = [grid.kind(row, at) for at in across]
    filled = len(kinds) - kinds.count(EMPTY)
    if "x" in kinds or (
        NUMBER in kinds and TEXT in kinds and any(is_unit(grid.text(row, at)) for at in across)
    ):
        return False
    if inside:
        return grid.kind(row, left) == TEXT and filled > 0
    return filled > 1 and (
        2 * filled > len(kinds)
        or kinds[0] == TEXT
        and filled > 1
        and len(kinds) > 3
        and not grid.text(row, left).endswith(":")
        and bool(senses(grid.text(row, left))[0].name in LABELS)
    )
