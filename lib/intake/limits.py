"""How much the reader takes. The hosted app shares a small memory among a whole class."""

from collections.abc import Callable, Sequence
from typing import Any

from ..codes import Code
from ..findings import WHOLE_FILE, Refusal

MEGABYTE = 1024 * 1024
FILE_BYTES = 10 * MEGABYTE
UNPACKED_BYTES = 100 * MEGABYTE
ROWS = 100_000
COLUMNS = 200
CELLS = 5_000_000  # as many as a text file of the largest size can hold
TABLES = 500
POINTS = 5_000
SPARE_ROWS = 100  # titles and headers around a table of the greatest length


def check_rows(rows: Sequence[Sequence[object]], is_number: Callable[[Any], bool]) -> None:
    """Refuse before any layout is worked out. Only the ends of a sheet hold titles and footers."""
    if len(rows) > ROWS:
        ends = [*rows[:SPARE_ROWS], *rows[-SPARE_ROWS:]]
        around = sum(sum(map(is_number, cells)) < 2 for cells in ends)
        check_shape(len(rows) - around + SPARE_ROWS, 0)


def check_shape(rows: int, columns: int, where: str = WHOLE_FILE) -> None:
    if rows > ROWS + SPARE_ROWS:
        raise Refusal(
            Code.TOO_LARGE,
            where,
            f"it has more than {ROWS:,} rows.",
            "Keep the part of the log that you need.",
        )
    if columns > COLUMNS:
        raise Refusal(
            Code.TOO_LARGE,
            where,
            f"it has more than {COLUMNS} columns.",
            "Delete the columns you do not need.",
        )


def check_cells(cells: int, most: int = CELLS, what: str = "cells") -> None:
    if cells > most:
        remedy = "Copy the readings into a new workbook, or save them as CSV."
        raise Refusal(
            Code.TOO_LARGE, WHOLE_FILE, f"it spreads over more than {most:,} {what}.", remedy
        )


def check_tables(tables: int, what: str = "tables") -> None:
    if tables > TABLES:
        remedy = "Keep the ones that you need, or join them into one."
        raise Refusal(Code.TOO_LARGE, WHOLE_FILE, f"it holds more than {TABLES} {what}.", remedy)


def check_points(points: int) -> None:
    if points > POINTS:
        raise Refusal(
            Code.TOO_LARGE,
            WHOLE_FILE,
            f"it holds more than {POINTS:,} operating points.",
            'If these are a logger\'s samples, add a "Set point" column so that they are averaged.',
        )
