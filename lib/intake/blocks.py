"""Find the blocks of readings on a sheet: their headers, their rows and the lines around them."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from ..numerals import is_blank, is_number
from ..quantities import FLOW_READINGS, HEAD_READINGS, base_name
from ..units import find_unit
from .files import column_letter
from .headers import SPEED, Header, parse_header
from .titles import read_title

Reader = Callable[[str], Header]  # `parse_header`, with the rig's own column names laid over it
Line = tuple[int, list[str]]  # a row of the sheet with its index

_SUMMARY = re.compile(
    r"(?i)(mean|average|avg|sum|total|std|st\.? ?dev\w*|standard dev\w*|median|uncertainty|"
    r"resolution|accuracy|mittelwert|summe|promedio|moyenne)"
    r"( values?| \D+\))?[ :=.]*"
)
_MISTYPED = re.compile(r"[-+]?[\dOolI.,]{1,12}|[-+]?\d\S{0,11}")
_MOST_HEADER_ROWS = 4


@dataclass
class Block:
    headers: dict[int, str]  # by the sheet's column
    header_row: int | None
    titles: list[Line] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)  # everything under the header
    sheet: str = ""
    across: list[int] | None = None  # on a transposed sheet, the row that each column came from
    beside: bool = False  # one of several that stand side by side
    width: int = 0

    def names(self, read: Reader) -> set[str]:
        return {base_name(h.name or "") for h in map(read, self.headers.values()) if h.is_reading}


def is_complete(names: set[str]) -> bool:
    heads = {*HEAD_READINGS, "any_pressure", "npsh_required"}
    return bool(names & set(FLOW_READINGS)) and bool(names & heads)


def score(headers: dict[int, str], read: Reader) -> float:
    """How much of a header is understood."""
    found = [read(text) for text in headers.values()]
    named = sum(0.5 if (h.name or "").startswith("any_") else 1 for h in found if h.is_reading)
    units = sum(h.is_reading and h.unit is not None for h in found)
    # "Pump 2" over a gauge says whose it is; over a flow it is the title of another block.
    pumps = sum(-9 if h.name in FLOW_READINGS else 1 for h in found if h.is_reading and h.pump)
    return (
        named + units + 0.1 * pumps + 0.25 * sum(bool(h.name) and not h.is_reading for h in found)
    )


def is_summary(cells: list[str]) -> bool:
    return bool(_SUMMARY.fullmatch(next((cell for cell in cells if cell), "")))


def _has_number(cells: list[str]) -> bool:
    return any(map(is_number, cells))


def _numbers_trials(cells: list[str], above: list[str]) -> bool:
    """Whether a row only counts 1, 2, 3 under a heading that spans those columns."""
    counted = [(i, cell) for i, cell in enumerate(cells) if is_number(cell)]
    return len(counted) > 1 and all(
        (cell == "1" and cells[i + 1 : i + 2] == ["2"])
        or (cell.isdigit() and cells[i - 1] == str(int(cell) - 1) and not any(above[i : i + 1]))
        for i, cell in counted
    )


def join_headers(rows: list[list[str]], read: Reader) -> dict[int, str]:
    """One header for each column of several header rows, with merged cells spread to the right."""
    width = max(map(len, rows))
    grid = [[" ".join(cell.split()) for cell in row] + [""] * (width - len(row)) for row in rows]
    headers: dict[int, str] = {}
    spread: list[str] = [""] * len(grid)
    for column in range(width):
        own = [row[column] for row in grid]
        if not any(own):
            spread = [""] * len(grid)
            continue
        first = next(level for level, cell in enumerate(own) if cell)
        spread = spread[:first] + own[first:]
        # A unit written once under, or beside, a heading holds for all its columns.
        if first and not own[-1] and find_unit(grid[-1][column - 1].strip("()[]") or "?"):
            spread[-1] = grid[-1][column] = grid[-1][column - 1]
        choices = [_joined(spread), _joined(own)]
        headers[column] = max(choices, key=lambda text: score({0: text}, read))
    return headers


def _joined(parts: list[str]) -> str:
    parts = list(dict.fromkeys(part for part in parts if part))
    bare = [i for i, part in enumerate(parts) if i and part != "1" and find_unit(part)]
    bracketed = any(find_unit(p[1:-1]) for p in parts if p[0] in "([" and len(p) > 2)
    if bare and not bracketed and not parse_header(" ".join(parts[: bare[-1]])).unit:
        parts[bare[-1]] = f"({parts[bare[-1]].strip('()[]')})"
    return " ".join(parts)


def _best_header(run: list[Line], read: Reader) -> tuple[int, int, dict[int, str]] | None:
    """Which of the text lines above a row of numbers make its header: from, to, and the header."""
    best, best_score = None, 0.0
    filled = [[cell for cell in cells if cell and not is_blank(cell)] for _, cells in run]
    ends = [i for i, cells in enumerate(filled) if len(cells) > 1 or any(map(find_unit, cells))]
    for end in ends[-3:]:
        for start in range(end, max(end - _MOST_HEADER_ROWS, -1), -1):
            if start < end and len(filled[start]) == 1 and read_title([("", filled[start])]).facts:
                break  # a title with a constant in it is no part of the header
            headers = join_headers([cells for _, cells in run[start : end + 1]], read)
            found = score(headers, read)
            # A row that numbers the trials adds nothing to the score, and is still no reading.
            found += 0.05 * any(_has_number(cells) for _, cells in run[start : end + 1])
            readings = sum(read(text).is_reading for text in headers.values())
            if found > best_score and readings > 1:
                best, best_score = (start, end, headers), found
    return best


def find_blocks(rows: list[list[str]], read: Reader) -> list[Block]:
    """Every block whose header names at least two quantities."""
    blocks: list[Block] = []
    before: list[Line] = []
    run: list[Line] = []  # the text lines since the last line with a number

    def close_run() -> None:
        nonlocal before, run
        found = _best_header(run[-12:], read)
        if found:
            start, end = (index + max(len(run) - 12, 0) for index in found[:2])
            titles = [*(_take_trailing(blocks[-1], read) if blocks else before), *run[:start]]
            width = max(len(cells) for _, cells in run[start : end + 1])
            blocks.append(Block(found[2], run[start][0], titles, run[end + 1 :], width=width))
        else:
            (blocks[-1].lines if blocks else before).extend(run)
        run = []

    for index, cells in enumerate(rows):
        if not any(cells):
            continue
        if not _has_number(cells) or (run and _numbers_trials(cells, run[-1][1])):
            run.append((index, cells))
            continue
        if run:
            close_run()
        (blocks[-1].lines if blocks else before).append((index, cells))
    close_run()
    return blocks


def data_test(block: Block, read: Reader) -> Callable[[list[str]], bool]:
    """A test for whether a line of this block is a row of readings."""
    found = {column: read(text) for column, text in block.headers.items()}
    readings = [column for column, header in found.items() if header.is_reading]
    labels = [column for column, header in found.items() if header.name and not header.is_reading]
    if len(readings) < 2:
        readings = list(found) or [0]

    def is_data(cells: list[str]) -> bool:
        if (
            len(cells) > max(readings[0], 1)
            and cells[1]
            and is_number(cells[0])
            and is_number(cells[readings[0]])
        ):
            return True  # nearly every row of a long file
        first = next((cell for cell in cells if cell), "")
        numbers = sum(is_number(cells[column]) for column in readings if column < len(cells))
        if not numbers:
            return sum(bool(_MISTYPED.fullmatch(cells[c])) for c in readings if c < len(cells)) > 1
        if is_number(first):
            return numbers > 1 or sum(map(bool, cells)) > 1 or not SPEED.fullmatch(first)
        if is_summary(cells) or (first.startswith("#") and not is_blank(first)):
            return False
        if cells.index(first) in labels and not parse_header(first).is_reading and numbers > 1:
            return True
        if numbers > 3 or is_blank(first):
            return True
        title = read_title([("", cells)])
        if title.unread or set(title.facts) - {"configuration", "liquid"}:
            return False
        return numbers > 1 or cells.index(first) not in readings or bool(_MISTYPED.fullmatch(first))

    return is_data


def _take_trailing(block: Block, read: Reader) -> list[Line]:
    """The lines after a block's last reading belong to the next block's title."""
    is_data, end = data_test(block, read), len(block.lines)
    while end and not is_data(block.lines[end - 1][1]):
        end -= 1
    trailing, block.lines = block.lines[end:], block.lines[:end]
    return [line for line in trailing if not is_summary(line[1])]


def block_at(rows: list[list[str]], header_row: int | None, read: Reader) -> Block:
    """The block under a header row that the user chose; row 0 means that there is none.

    With None, the header is taken to be the text just above the first full row of numbers.
    """
    lines = [(index, cells) for index, cells in enumerate(rows) if any(cells)]
    if header_row is None:
        counts = [sum(map(is_number, cells)) for _, cells in lines[:300]]
        first = next((i for i, n in enumerate(counts) if n and n >= 0.6 * max(counts)), len(counts))
        header_row = 0
        for index, cells in reversed(lines[max(first - 3, 0) : first]):
            if _has_number(cells) or sum(map(bool, cells)) < 2:
                break
            header_row = index + 1
    titles = [line for line in lines if line[0] < header_row - 1]
    below = lines[len(titles) :]
    depth = 1 if header_row and below else 0
    while 0 < depth < min(_MOST_HEADER_ROWS, len(below)) and not _has_number(below[depth][1]):
        if sum(map(bool, below[depth][1])) < 2:
            break
        depth += 1
    headers = join_headers([cells for _, cells in below[:depth]], read) if depth else {}
    for _, cells in below[depth : depth + 300]:
        headers |= {
            column: f"Column {column_letter(column)}"
            for column, cell in enumerate(cells)
            if cell and column not in headers
        }
    top = header_row - 1 if depth else None
    return Block(dict(sorted(headers.items())), top, titles, below[depth:])


def split_side_by_side(block: Block, read: Reader) -> list[Block]:
    """One block for each curve, where their columns stand next to each other."""
    found = {column: read(text) for column, text in block.headers.items()}
    curves = list(dict.fromkeys(h.curve for h in found.values() if h.is_reading and h.curve))
    if curves:
        return [
            replace(
                block,
                headers={c: t for c, t in block.headers.items() if found[c].curve in ("", curve)},
                titles=[*block.titles, (block.header_row or 0, [curve])],
                beside=len(curves) > 1,
            )
            for curve in curves
        ]
    groups: list[dict[int, str]] = [{}]
    for column, text in block.headers.items():
        repeated = found[column].name and any(found[c] == found[column] for c in groups[-1])
        if repeated and is_complete(Block(groups[-1], None).names(read)):
            groups.append({})
        groups[-1][column] = text
    if len(groups) < 2 or not all(is_complete(Block(g, None).names(read)) for g in groups):
        return [block]
    starts = [0, *(min(group) for group in groups[1:]), 10**6]
    blocks = []
    for group, start, end in zip(groups, starts, starts[1:], strict=False):
        own = {found[column].name for column in group}
        shared = {c: text for c, text in groups[0].items() if found[c].name not in {None, *own}}
        shared = {
            c: t for c, t in shared.items() if not found[c].is_reading or found[c].name == "speed"
        }
        titles = [
            (index, cells[start:end] if any(cells[starts[1] :]) else cells)
            for index, cells in block.titles
        ]
        blocks.append(replace(block, headers=shared | group, titles=titles, beside=True))
    return blocks


def find_transposed(rows: list[list[str]], read: Reader, header_row: int | None) -> list[Block]:
    """Blocks with their quantities down the side; `header_row` then counts columns."""
    bands: list[tuple[list[Line], list[Line]]] = [([], [])]  # titles, and the rows of the table
    pending: list[Line] = []
    for index, cells in enumerate(rows):
        if not any(cells):
            continue
        titles, band = bands[-1]
        if sum(map(is_number, cells)) < 2:
            pending.append((index, cells))
            continue
        first = next(cell for cell in cells if cell)
        if any(first == next(c for c in other if c) for _, other in band) and not is_number(first):
            bands.append(([], []))
            titles, band = bands[-1]
        for line in pending:  # a row of labels, or a speed written once, is part of the table
            text_row = sum(map(bool, line[1])) > 2 and not _has_number(line[1])
            (band if band or text_row else titles).append(line)
        pending = []
        band.append((index, cells))
    blocks = []
    for titles, band in bands:
        width = max((len(cells) for _, cells in band), default=0)
        turned = [[cells[i] if i < len(cells) else "" for _, cells in band] for i in range(width)]
        found = find_blocks(turned, read) if header_row is None else []
        for block in found or ([block_at(turned, header_row, read)] if turned else []):
            extra = pending if band is bands[-1][1] else []
            across = [index for index, _ in band]
            blocks.append(replace(block, titles=[*extra, *titles], across=across, width=0))
    return blocks
