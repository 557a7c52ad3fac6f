"""Find tables whose quantities stand in columns, mostly by their shape."""

import re
from bisect import bisect_right
from collections.abc import Iterator

from ...quantities import LABELS
from .. import limits
from ..plan import spans_of
from .draft import Block, Column
from .grid import AMOUNT, EMPTY, MISTYPED, NO_READING, NUMBER, TAKEN, TEXT, VALUES, Grid
from .header_rows import (
    WORDS,
    counts_trials,
    header_above,
    header_parts,
    header_rows,
    is_heading,
    is_unit,
)
from .senses import senses

_SUMMARY = re.compile(
    r"(?i)(mean|average|avg|sum|total|std|st\.? ?dev\w*|standard dev\w*|median|uncertainty|max|"
    r"min|m[aáií][xn]im\w+|resolution|accuracy|mittelwert|summe|promedio|m[eé]dia|moyenne|"
    r"平均值?|合计)( values?| \D+\))?[ :=.]*"
)
_LONGEST_INTERLUDE = 12  # lines that are no readings, after which a table does not go on
_MOST_ATTEMPTS = 3000  # rows that look like a table's start and are none


def find_upright(grid: Grid) -> list[Block]:
    blocks: list[Block] = []
    tried: set[tuple[int, int]] = set()
    attempts = 0
    for position, row in enumerate(grid.order):
        kinds = grid.kinds[row]
        if kinds.count(NUMBER) + kinds.count(AMOUNT) < 2 or _is_header(grid, position):
            continue
        valued = grid.columns(row, *VALUES)
        above = header_above(grid, position, valued)
        found = []
        if above is not None and (above, valued[0]) not in tried:
            tried.add((above, valued[0]))
            found = blocks_under(grid, grid.order[above], row)
        blocks += found or headerless(grid, row)
        limits.check_tables(len(blocks))
        if (attempts := attempts + 1) > _MOST_ATTEMPTS:
            break
    return blocks


def _is_header(grid: Grid, position: int) -> bool:
    """Numbers that count trials, or amounts such as "1450 rpm", over plain numbers."""
    row = grid.order[position]
    if position + 1 == len(grid.order):
        return False
    if NUMBER in grid.kinds[row]:
        return counts_trials(grid, row)
    following = grid.order[position + 1]
    return all(grid.kind(following, at) in (NUMBER, TEXT) for at in grid.columns(row, AMOUNT))


def blocks_under(grid: Grid, lowest: int, first: int, rows: list[int] | None = None) -> list[Block]:
    """The tables under a header's lowest row. `rows` fixes the header's rows, for a chosen one."""
    valued = set(grid.columns(first, *VALUES))
    counted = set(grid.columns(lowest, NUMBER)) if counts_trials(grid, lowest) else set()
    stated = set(grid.columns(lowest, NUMBER)) - counted if rows is None else set()
    above = {at for at in grid.filled(lowest - 1) if grid.kind(lowest - 1, at) in WORDS}
    occupied = {*grid.filled(lowest), *grid.filled(first)} - stated
    if any(is_unit(grid.text(lowest, at)) for at in grid.filled(lowest)) or counted:
        occupied |= above
    blocks: list[Block] = []
    for number, span in enumerate(spans_of(sorted(occupied))):
        header = rows or header_rows(grid, lowest, span.first, span.last)
        indices = list(range(span.first, span.last + 1))
        headed = [at for at in indices if any(grid.text(row, at) for row in header)]
        while indices and indices[-1] not in {*headed, *valued}:
            indices.pop()  # a note beside the first row
        if valued.isdisjoint(headed):
            continue
        indices = _without_side_notes(grid, header, indices, first)
        body = _body(grid, lowest, indices, valued & set(indices), header)
        if body and not valued.isdisjoint(indices):
            block = _block(grid, header, body, indices, number)
            if blocks and _continues(grid, blocks[-1], block):
                blocks[-1] = _merged(grid, blocks[-1], block)
            else:
                blocks.append(block)
    blocks = [block for block in blocks if rows or _is_a_table(block)]
    for block in blocks:
        _take(grid, block)
    return blocks


def headerless(grid: Grid, first: int, chosen: bool = False) -> list[Block]:
    for span in spans_of(grid.filled(first)):
        indices = list(range(span.first, span.last + 1))
        valued = {at for at in indices if grid.kind(first, at) in VALUES}
        labelled = any(is_heading(grid.text(first, at)) for at in set(indices) - valued)
        if len(valued) > 1 and (chosen or not labelled):
            body = _body(grid, first - 1, indices, valued, [])
            if len(body) > 1 or (body and (chosen or len(grid.order) == 1)):
                block = _block(grid, [], body, indices, 0)
                _take(grid, block)
                return [block]
    return []


def _take(grid: Grid, block: Block) -> None:
    for column in block.columns:
        grid.take(block.header_rows[-len(column.parts) :], [column.index])
    grid.take(block.rows, [column.index for column in block.columns])


def _block(grid: Grid, header: list[int], body: list[int], indices: list[int], strip: int) -> Block:
    rows = [grid.sheet.rows[row] for row in body]
    columns = [
        Column(
            sheet=grid.index,
            index=at,
            parts=parts,
            spread=spread,
            cells=[cells[at] if at < len(cells) else "" for cells in rows],
            strip=strip,
        )
        for at, (parts, spread) in zip(indices, header_parts(grid, header, indices), strict=True)
    ]
    return Block(grid.index, header, body, columns)


def _is_a_table(block: Block) -> bool:
    numeric = [column for column in block.columns if column.numeric]
    understood = sum(is_heading(" ".join(column.parts)) for column in numeric)
    only_numbers = len(numeric) == len(block.columns)
    return understood > 1 or (len(numeric) > 1 and (len(block.rows) > 1 or only_numbers))


def _continues(grid: Grid, left: Block, right: Block) -> bool:
    """Strips parted by an empty column are one block if neither has other cells in the other's rows."""
    return all(
        not grid.text(row, column.index)
        for one, other in ((left, right), (right, left))
        for row in set(other.rows) - set(one.rows)
        for column in one.columns
        if column.numeric
    )


def _merged(grid: Grid, left: Block, right: Block) -> Block:
    rows = sorted({*left.rows, *right.rows})
    for column in (*left.columns, *right.columns):
        column.cells = [grid.sheet.cell(row, column.index) for row in rows]
        column.forget_numbers()
    header = max(left.header_rows, right.header_rows, key=len)
    return Block(grid.index, header, rows, [*left.columns, *right.columns])


def _without_side_notes(grid: Grid, header: list[int], indices: list[int], first: int) -> list[int]:
    """A column of labels with their values beside it is a list of constants, and no part of a table."""
    start = bisect_right(grid.order, header[-1])
    rows = grid.order[start : start + _LONGEST_INTERLUDE]
    for place, column in enumerate(indices):
        own_header = " ".join(grid.text(row, column) for row in header[-2:])
        labels = [row for row in rows if grid.kind(row, column) == TEXT]
        for value in indices[place + 1 : place + 4] if labels else ():
            numbers = [row for row in rows if grid.kind(row, value) in VALUES]
            if not numbers:
                continue
            named = senses(" ".join(grid.text(row, value) for row in header))[0]
            stated = [row for row in labels if row in numbers and _states(grid, row, column, value)]
            if not (named.unit or named.name not in ("", "point")) and 2 * len(stated) >= len(
                numbers
            ):
                if not senses(own_header)[0].unit:
                    return indices[:place]
            break
    return indices


def _states(grid: Grid, row: int, label: int, value: int) -> bool:
    around = (grid.text(row, value + 1), grid.text(row, value - 1) if value > label + 1 else "")
    best = senses(grid.text(row, label))[0]
    named = best.name not in ("", "point", "group") and best.named >= 1
    return grid.kind(row, value) == AMOUNT or any(map(is_unit, around)) or bool(best.unit) or named


def _body(
    grid: Grid, after: int, indices: list[int], valued: set[int], header: list[int]
) -> list[int]:
    """The rows of readings under a header, up to the next header."""
    if not indices or not valued:
        return []
    rows: list[int] = []
    left, right, last = indices[0], indices[-1] + 1, after
    between = 0
    for row in _rows_after(grid, after):
        kinds = grid.kinds[row][left:right]
        if not kinds.strip(EMPTY + TAKEN):
            continue
        follows = row == last + 1 or not rows
        if TAKEN in kinds or between > _LONGEST_INTERLUDE:
            break
        if (
            follows
            and kinds[0] == NUMBER
            and kinds.count(NUMBER) > 1
            or (_is_readings(grid, row, indices, valued, follows))
        ):
            rows.append(row)
            last, between = row, 0
        elif rows and _starts_a_table(grid, row, indices, valued, header, follows):
            break
        else:
            between += 1
    return rows


def _rows_after(grid: Grid, row: int) -> Iterator[int]:
    return (grid.order[at] for at in range(bisect_right(grid.order, row), len(grid.order)))


def _is_readings(grid: Grid, row: int, indices: list[int], valued: set[int], follows: bool) -> bool:
    """`valued` holds the columns with a number in the first row; `follows`, that no line is between."""
    kinds = {at: kind for at in indices if (kind := grid.kind(row, at)) not in (EMPTY, NO_READING)}
    numbers = [at for at, kind in kinds.items() if kind in VALUES]
    if not numbers:
        return follows and sum(kinds.get(at) == MISTYPED for at in valued) > 1
    start = next(iter(kinds))
    label = grid.text(row, start) if kinds[start] == TEXT else ""
    if label and (_SUMMARY.fullmatch(label) or re.match(r"#\s*\D{6}", label)):
        return False
    if len(kinds) == 1:  # a lone "1450 rpm" is a subtitle
        return follows and (kinds[start] == NUMBER or len(indices) == 1)
    if len(numbers) > 1 and valued.issubset(numbers):
        return True
    if label and _is_labelled_value(
        grid, row, label, numbers, misplaced=start in valued or not follows
    ):
        return False
    worded = sum(kinds.get(at) == TEXT for at in valued)
    if follows:
        return worded <= len(numbers) + 2
    return not worded and len(numbers) > 1 and 2 * len(numbers) >= len(valued)


def _is_labelled_value(
    grid: Grid, row: int, label: str, numbers: list[int], misplaced: bool
) -> bool:
    """Whether a line under a table states a constant. A `misplaced` label is where none belongs."""
    if label.endswith((":", "=")) or any(
        is_unit(grid.text(row, at + 1)) and grid.kind(row, at + 1) == TEXT for at in numbers
    ):
        return True
    best = senses(label)[0]
    names_a_quantity = best.name not in ("", *LABELS) and (best.unit_fits or best.named >= 1)
    return (
        len(numbers) < 3
        and names_a_quantity
        and (
            misplaced or best.phrase.marked or len(numbers) == 1 and best.name != "outlet_pressure"
        )
    )


def _starts_a_table(
    grid: Grid, row: int, indices: list[int], valued: set[int], header: list[int], follows: bool
) -> bool:
    worded = [at for at in indices if grid.kind(row, at) in WORDS]
    if len(indices) == 1:
        return bool(worded)
    if len(worded) < 2 or any(grid.kind(row, at) == NUMBER for at in indices):
        return False
    texts = [grid.text(row, at) for at in worded]
    repeated = header and texts[-1] == grid.sheet.cell(header[-1], worded[-1])
    if any(re.search(r"[=:]\s*\d", text) or text.endswith((":", "=")) for text in texts):
        return bool(repeated)
    covers = len(valued.intersection(worded)) > 1
    return bool(repeated or (covers and not follows) or sum(map(is_heading, texts)) > 1)
