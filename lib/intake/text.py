"""Text files to rows of cells: the encoding first, then the separator."""

import csv
import io
import re
from collections import Counter

from ..findings import Refusal
from ..numerals import is_number
from .limits import check_shape

SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}


def split_rows(text: str) -> tuple[list[list[str]], str]:
    """The cells of each line, and the separator that was found."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip()
    check_shape(text.count("\n") + 1, 0)
    declared = re.match(r'"?sep=([\t;|,])"?[^\n]*', text, re.IGNORECASE)
    text = text[declared.end() :] if declared else text
    separator = declared[1] if declared else _find_separator(text)
    if separator == " ":
        return _split_aligned(text.expandtabs().split("\n")), separator
    rows = []
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 0
    try:
        for row in reader:
            if reader.line_num - line > 5:
                raise csv.Error
            line = reader.line_num
            cells = [cell.strip() for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            check_shape(0, len(cells))
            rows.append(cells)
    except csv.Error:
        raise Refusal(
            f"row {len(rows) + 1}",
            "a quotation mark is never closed, or a cell is far too long.",
            "Correct that row, or save the sheet again as CSV.",
        ) from None
    return rows, separator


def _find_separator(text: str) -> str:
    lines = [line[:2000] for line in text.split("\n", 600)[:600]]

    def numbers(separator: str) -> int:
        rows = (
            [re.split(r"\s+", line.strip()) for line in lines]
            if separator == " "
            else [next(csv.reader([line], delimiter=separator), []) for line in lines]
        )
        # A wrong split leaves the true separator between digits.
        return sum(
            sum(is_number(cell.strip()) for cell in row)
            for row in rows
            if len(row) > 1 and not (separator == "," and any(map(_holds_two_numbers, row)))
        )

    counts = {separator: numbers(separator) for separator in SEPARATORS}
    best = max(counts.values())
    if not best:
        return max("\t;|,", key=lines[0].count) if re.search("[\t;|,]", lines[0]) else ","
    return next(separator for separator, count in counts.items() if count >= 0.7 * best)


def _holds_two_numbers(cell: str) -> bool:
    return not is_number(cell.strip()) and bool(re.fullmatch(r"\s*-?\d+[\s;|]+-?\d.*", cell))


def _split_aligned(lines: list[str]) -> list[list[str]]:
    """Columns lined up with spaces. A short row's cells go to the columns that they stand in."""
    wide, narrow = re.compile(r"\S+(?: \S+)*"), re.compile(r'"[^"]*"|\S+(?: [(\[][^)\]]*[)\]])?')
    numeric = [line for line in lines[:600] if sum(map(is_number, line.split())) > 1]
    crowded = any(
        sum(map(is_number, cell.split())) > 1 and not is_number(cell)
        for line in numeric
        if is_number(line.split()[-1]) and "=" not in line and ": " not in line
        for cell in wide.findall(line)
    )
    pattern = narrow if crowded else wide
    width = Counter(len(pattern.findall(line)) for line in numeric).most_common(1)
    counts = [len(pattern.findall(line)) for line in numeric if is_number(line.split()[0])]
    columns = max([width[0][0] if width else 1, *counts])
    check_shape(0, columns)
    full = next((line for line in numeric if len(pattern.findall(line)) == columns), "")
    spans = [match.span() for match in pattern.finditer(full)]
    rows = []
    for original in lines:
        line = re.sub(r"^(\s*)#", r"\1 ", original)
        splits = [pattern.findall(line)]
        has_gaps = "  " in line.strip() and not crowded and any(map(is_number, splits[0]))
        if len(splits[0]) != columns and not has_gaps:
            splits += [narrow.findall(line), re.findall(r"\S[^)\]]*(?:[)\]]|$)", line[:2000])]
        cells = next((split for split in splits if len(split) == columns), None)
        if cells is None or (line != original and any(map(is_number, cells))):
            cells = [original.strip()] if line != original else _by_position(line, pattern, spans)
        rows.append([cell.strip('" ') for cell in cells])
    return rows


def _by_position(line: str, pattern: re.Pattern[str], spans: list[tuple[int, int]]) -> list[str]:
    matches = list(pattern.finditer(line[:2000]))
    cells = [""] * len(spans)
    if len(matches) < 2 or not spans or "  " not in line:
        return [match[0] for match in matches] if _all_numbers(line) else [line.strip()]
    for match in matches:
        start, end = match.span()
        column = max(
            range(len(spans)), key=lambda i: min(end, spans[i][1]) - max(start, spans[i][0])
        )
        cells[column] = f"{cells[column]} {match[0]}".strip()
    return cells


def _all_numbers(line: str) -> bool:
    return all(map(is_number, line.split()))
