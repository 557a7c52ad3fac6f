"""A table for a spreadsheet: numbers as numbers, and each limit in a column of its own."""

import math
import re
from collections.abc import Iterator, Sequence

from ..display import Stated
from ..views.shared.view import TextTable

_FIGURES = 10  # more than any reading has, and short of a float's noise


def _number(value: float | None) -> float | None:
    if value is None or not math.isfinite(value):
        return None
    return value if isinstance(value, int) else float(f"{value:.{_FIGURES}g}") + 0.0


def limit_header(header: str) -> str:
    """
    >>> limit_header("Flow (L/min)"), limit_header("Slip")
    ('Flow ± 95 % (L/min)', 'Slip ± 95 %')
    """
    return re.sub(r"( \([^()]*\))?$", r" ± 95 %\1", header, count=1)


def _columns(header: str, cells: Sequence[str]) -> Iterator[list[object]]:
    stated = [cell if isinstance(cell, Stated) else None for cell in cells]
    units = {cell.unit for cell in stated if cell is not None}
    if len(units) == 1 and any(units):
        header = f"{header} ({min(units)})"
    yield [header, *(_number(c.value) if isinstance(c, Stated) else c for c in cells)]
    if any(cell is not None and cell.limit is not None for cell in stated):
        yield [limit_header(header), *(None if c is None else _number(c.limit) for c in stated)]
    if len(units) > 1:
        yield [f"{header}, unit", *(None if cell is None else cell.unit for cell in stated)]


def as_numbers(table: TextTable) -> list[list[object]]:
    """The header, and then the rows."""
    columns = (
        column
        for index, header in enumerate(table.header)
        for column in _columns(header, [row[index] for row in table.rows])
    )
    return [list(row) for row in zip(*columns, strict=True)]
