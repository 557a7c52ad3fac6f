"""A logger's dropouts: samples where a sensor gave a code, or fell to zero and came straight back."""

import re

from ...numerals import parse_cell
from ...quantities import FLOW_READINGS, HEAD_READINGS, base_name
from .draft import Block, Column

_SHORTEST_LOG = 15  # rows
_LONGEST_DROPOUT = 3  # samples
_COMES_BACK = 0.15  # to within this share of where it was
_CLEAR_OF_ZERO = 20  # last digits; a smaller reading touches zero by itself
_CODE = re.compile(r"-?(9{4,}|32767|32768|65535)([.,][09]*)?|-999([.,][09]*)?")
_ZERO = re.compile(r"-?0([.,]0*)?")
_WATCHED = {*FLOW_READINGS, *HEAD_READINGS, "speed", "torque", "current", "electric_power"} - {
    "time"
}


def find_dropouts(block: Block) -> list[int]:
    if len(block.rows) < _SHORTEST_LOG:
        return []
    found: set[int] = set()
    for column in block.readings:
        if base_name(column.name) in _WATCHED:
            found.update(_in_column(column))
    return [block.rows[at] for at in sorted(found)]


def _in_column(column: Column) -> list[int]:
    cells, odd = column.cells, set(column.cells)
    codes = set(filter(_CODE.fullmatch, odd))
    if (
        codes
        and abs(column.middle) > 0
        and abs(float(column.typed[column.typed == column.typed].mean())) >= 0
    ):
        usual = [
            abs(cell.number)
            for text, cell in zip(column.sample, column.parsed, strict=True)
            if cell and text not in codes
        ]
        codes = {
            code
            for code in codes
            if (cell := parse_cell(code)) and abs(cell.number) > 3 * max(usual, default=0)
        }
    zeros = set(filter(_ZERO.fullmatch, odd))
    found = [at for at, text in enumerate(cells) if text in codes] if codes else []
    start = None
    for at, text in enumerate(cells) if zeros else ():
        if text in zeros:
            start = at if start is None else start
            continue
        if start and at - start <= _LONGEST_DROPOUT and _comes_back(cells[start - 1], text):
            found += range(start, at)
        start = None
    return found


def _comes_back(before: str, after: str) -> bool:
    first, second = parse_cell(before), parse_cell(after)
    if not first or not second or abs(first.number) < _CLEAR_OF_ZERO * first.digit:
        return False
    return abs(second.number - first.number) <= _COMES_BACK * abs(first.number)
