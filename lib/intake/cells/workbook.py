"""What the workbook readers share: cells gathered within the limits, and numbers spelt as text.

Readers that allocate a sheet's whole rectangle take a gigabyte for one stray cell, and do not tell
hidden rows or formulas without a value. So xlsx and ods are streamed here, a cell at a time.
"""

import datetime
import re
import zipfile
from collections.abc import Callable
from functools import lru_cache
from typing import Literal
from xml.parsers import expat

from .. import limits
from .document import Document, Sheet

Style = Literal["number", "percent", "time", "date"]
_DAY_ZERO = datetime.datetime(1899, 12, 30)
_LAST_DAY = 2_958_465  # 31 December 9999
_WIDEST = 16_384  # columns in any spreadsheet program


class Workbook:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._native_decimals = False
        self._rows = self._cells = 0

    def add_sheet(self, name: str, hidden: bool) -> Sheet:
        limits.check_tables(len(self.sheets), "sheets")
        self.sheets.append(Sheet(name, hidden=hidden))
        return self.sheets[-1]

    def put(self, row: int, column: int, text: str) -> None:
        """A cell of the latest sheet."""
        if not 0 <= column < _WIDEST or row < 0:
            raise ValueError
        rows = self.sheets[-1].rows
        if (cells := rows.get(row)) is None:
            cells = rows[row] = []
            self._rows += 1
            limits.check_shape(self._rows, 0, "the workbook")
        if column == len(cells):
            cells.append(text)
            self._cells += 1
        else:
            self._cells += max(column + 1 - len(cells), 0)
            cells += [""] * (column + 1 - len(cells))
            cells[column] = text
        if self._cells > limits.CELLS:
            limits.check_cells(self._cells)

    def spelt(self, number: float, style: Style) -> str:
        if style == "time":
            minutes, seconds = divmod(round(number * 86_400, 3), 60)
            return f"{minutes:.0f}:{seconds:06.3f}".rstrip("0").rstrip(".")
        if style == "date" and 0 <= number < _LAST_DAY:
            moment = _DAY_ZERO + datetime.timedelta(seconds=round(number * 86_400))
            return str(moment).removesuffix(" 00:00:00")
        if number % 1:
            self._native_decimals = True
        # Twelve digits drop the binary dust of a cell's formula.
        return f"{100 * number:.12g}%" if style == "percent" else f"{number:.12g}"

    def document(self) -> Document:
        return Document(self.sheets, "a workbook", native_decimals=self._native_decimals)


@lru_cache(maxsize=256)
def style_of(code: str) -> Style:
    """What a number format shows.

    >>> [style_of(code) for code in ("0.0%", "mm:ss.0", "dd/mm/yy", '0 "days"')]
    ['percent', 'time', 'date', 'number']
    """
    bare = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard', "", code.casefold())
    if "%" in bare:
        return "percent"
    if re.search("[dy]", bare):
        return "date"
    return "time" if re.search("[hs]", bare) else "number"


def stream_xml(
    archive: zipfile.ZipFile,
    member: str,
    start: Callable[[str, dict[str, str]], None],
    text: Callable[[str], None] | None = None,
    end: Callable[[str], None] | None = None,
) -> None:
    def refuse_entities(*_: object) -> None:
        raise ValueError("a workbook declares no entities")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = text, refuse_entities
    with archive.open(member) as file:
        while chunk := file.read(limits.MEGABYTE):
            parser.Parse(chunk)
        parser.Parse(b"", True)
