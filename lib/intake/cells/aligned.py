"""Text whose columns are lined up with spaces. Each table has its own column positions."""

import re
from collections import Counter

from ...numerals import is_blank, is_number
from ..limits import check_shape

_WIDE = re.compile(r"\S+(?: \S+)*")  # cells stand two spaces apart or more
_NARROW = re.compile(r'"[^"]*"|\S+(?: [(\[][^)\]]*[)\]])?')
_UP_TO_A_UNIT = re.compile(r"\S[^)\]]*(?:[)\]]|$)")
_LONGEST_LINE = 2000
_SAMPLE = 600  # lines that are enough to find the columns


def split_aligned(lines: list[str]) -> list[list[str]]:
    rows: list[list[str]] = []
    start, has_body = 0, False
    for index, line in enumerate(lines):
        if _is_numeric(line):
            has_body = True
        elif has_body and line.strip() and (not lines[index - 1].strip() or "  " in line.strip()):
            rows += _split_table(lines[start:index])
            start, has_body = index, False
    return rows + _split_table(lines[start:])


def _is_numeric(line: str) -> bool:
    words = line[:_LONGEST_LINE].split()[-6:]
    numbers = sum(map(is_number, words))
    return numbers > 1 and "=" not in line and ": " not in line and not line.startswith("#")


def _label_and_numbers(line: str) -> list[str] | None:
    """A name and its readings, with single spaces, as a PDF's table is pasted."""
    words = line.split()
    cut = len(words)
    while cut and (is_number(words[cut - 1]) or is_blank(words[cut - 1])):
        cut -= 1
    return [" ".join(words[:cut]), *words[cut:]] if cut and len(words) - cut > 1 else None


def _split_table(lines: list[str]) -> list[list[str]]:
    """A short row's cells go to the columns that they stand in."""
    numeric = [line for line in lines[:_SAMPLE] if _is_numeric(line)]
    crowded = any(
        sum(map(is_number, cell.split())) > 1 and not is_number(cell)
        for line in numeric
        if is_number(line.split()[-1])
        for cell in _WIDE.findall(line)
    )
    pattern = _NARROW if crowded else _WIDE

    def cells_of(line: str) -> list[str]:
        return (crowded and _is_numeric(line) and _label_and_numbers(line)) or pattern.findall(line)

    usual = Counter(len(cells_of(line)) for line in numeric).most_common(1)
    counts = [len(cells_of(line)) for line in numeric if is_number(line.split()[0])]
    columns = max([usual[0][0] if usual else 1, *counts])
    check_shape(0, columns)
    full = next((line for line in numeric if len(pattern.findall(line)) == columns), "")
    spans = [match.span() for match in pattern.finditer(full)]
    rows = []
    for original in lines:
        line = re.sub(r"^(\s*)#(?=\s|[^\W\d])", r"\1 ", original)
        splits = [cells_of(line)]
        starts_late = len(spans) > 1 and not line[: spans[1][0] - 2].strip()  # a row of units
        has_gaps = "  " in line.strip() and not crowded
        has_gaps = has_gaps and (starts_late or any(map(is_number, splits[0])))
        if len(splits[0]) != columns and not has_gaps:
            splits += [_NARROW.findall(line), _UP_TO_A_UNIT.findall(line[:_LONGEST_LINE])]
        cells = next((split for split in splits if len(split) == columns), None)
        is_statement = bool(re.search(r"[=:]\s*[-\d]", line)) and not is_number(line.split()[0])
        if is_statement and not _is_numeric(line):
            cells = _WIDE.findall(line)
        elif cells is None or (line != original and any(map(is_number, cells))):
            cells = [original.strip()] if line != original else _by_position(line, pattern, spans)
        rows.append([cell.strip('" ') for cell in cells])
    return rows


def _by_position(line: str, pattern: re.Pattern[str], spans: list[tuple[int, int]]) -> list[str]:
    matches = list(pattern.finditer(line[:_LONGEST_LINE]))
    cells = [""] * len(spans)
    if len(matches) < 2 or not spans or "  " not in line:
        all_numbers = all(map(is_number, line.split()))
        return [match[0] for match in matches] if all_numbers else [line.strip()]
    for match in matches:
        start, end = match.span()
        column = max(
            range(len(spans)), key=lambda i: min(end, spans[i][1]) - max(start, spans[i][0])
        )
        cells[column] = f"{cells[column]} {match[0]}".strip()
    return cells
