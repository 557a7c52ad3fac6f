"""Time and memory to read and reduce long files, and the time to refuse one over a limit."""

import io
import json
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import xlsxwriter

from lib.export.saved_work import save_work
from lib.intake import limits
from lib.work import Work
from scripts.browser import ROOT

from .sheets import far_cell_ods, far_cell_xlsx, logger_sheet
from .tables import megabytes, milliseconds, table, verdict

RUNS, SET_POINTS = 3, 20
LONGEST_READ, MOST_MEMORY, LONGEST_REFUSAL = 5.0, 300 * limits.MEGABYTE, 2.0


@dataclass(frozen=True)
class Outcome:
    seconds: float
    before: int  # the process's peak RSS before it saw the file
    peak: int
    points: int
    refusal: str


def _reduce(data: bytes) -> Outcome:
    """The run with the median time."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "readings")
        path.write_bytes(data)
        command = [sys.executable, "-m", "benchmarks.reduce_once", str(path)]
        outcomes = [
            Outcome(**json.loads(subprocess.check_output(command, cwd=ROOT, timeout=120)))
            for _ in range(RUNS)
        ]
    return sorted(outcomes, key=lambda outcome: outcome.seconds)[RUNS // 2]


def _reading_row(rows: int, points: int, form: str = "CSV") -> list[str]:
    sheet = logger_sheet(rows, points)
    outcome = _reduce(sheet if form == "CSV" else _as_workbook(sheet))
    if outcome.points != points:
        raise RuntimeError(f"{rows} rows gave {outcome.points} points. {outcome.refusal}")
    met = outcome.seconds < LONGEST_READ and outcome.peak < MOST_MEMORY
    target = [f"< {LONGEST_READ:g} s, < {megabytes(MOST_MEMORY)}", verdict(met)]
    memory = [megabytes(outcome.peak), megabytes(outcome.peak - outcome.before)]
    figures = [f"{rows:,}, {form}", f"{points:,}", milliseconds(outcome.seconds), *memory]
    return figures + (target if rows == limits.ROWS else ["", ""])


def _as_workbook(sheet: bytes) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"strings_to_numbers": True, "constant_memory": True}) as book:
        cells = book.add_worksheet()
        for row, line in enumerate(sheet.decode().splitlines()):
            cells.write_row(row, 0, line.split(","))
    return file.getvalue()


def _swollen_workbook() -> bytes:
    file = io.BytesIO(_as_workbook(logger_sheet(20, 5)))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/picture.bmp", bytes(limits.UNPACKED_BYTES))
    return file.getvalue()


def _wide_sheet() -> bytes:
    header, *rows = logger_sheet(1_000, SET_POINTS).decode().splitlines()
    spare = range(limits.COLUMNS - header.count(","))
    header += "".join(f",Channel {number} (V)" for number in spare)
    return "\n".join([header, *(row + ",1.5" * len(spare) for row in rows)]).encode()


def _over_limits() -> Iterator[tuple[str, bytes, str]]:
    """Each file's description, its bytes, and words by which the right refusal is known."""
    size, unpacked = megabytes(limits.FILE_BYTES), megabytes(limits.UNPACKED_BYTES)
    rows, columns, points = limits.ROWS + 1, limits.COLUMNS + 1, limits.POINTS + 1
    long = logger_sheet(rows, SET_POINTS)
    yield f"{size} and a byte", long.ljust(limits.FILE_BYTES + 1), size
    yield f"a workbook that unpacks to over {unpacked}", _swollen_workbook(), unpacked
    yield f"{rows:,} rows", long, "rows"
    yield f"{rows:,} rows in a workbook", _as_workbook(long), "rows"
    yield f"{columns} columns", _wide_sheet(), "columns"
    yield f"{points:,} operating points", logger_sheet(points, points), "points"
    yield f"{points:,} points in {limits.ROWS:,} rows", logger_sheet(limits.ROWS, points), "points"


def _refusal_row(name: str, data: bytes, words: str) -> list[str]:
    outcome = _reduce(data)
    met = words in outcome.refusal and outcome.seconds <= LONGEST_REFUSAL
    figures = [milliseconds(outcome.seconds), megabytes(outcome.peak)]
    message = outcome.refusal or "not refused"
    return [name, message, *figures, f"≤ {LONGEST_REFUSAL:g} s", verdict(met)]


def _stray_cells() -> Iterator[tuple[str, bytes]]:
    yield "xlsx", far_cell_xlsx()
    yield "xls", (ROOT / "tests" / "intake" / "far_cell.xls").read_bytes()
    yield "ods", far_cell_ods()
    yield "ods, repeated a million times each way", far_cell_ods(1_000_000)
    yield "saved work", save_work(Work("far.xlsx", far_cell_xlsx()))


def _stray_row(name: str, data: bytes) -> list[str]:
    outcome = _reduce(data)
    met = outcome.seconds <= LONGEST_REFUSAL and outcome.peak < MOST_MEMORY
    figures = [milliseconds(outcome.seconds), megabytes(outcome.peak)]
    target = f"≤ {LONGEST_REFUSAL:g} s, < {megabytes(MOST_MEMORY)}"
    return [name, outcome.refusal or "read", *figures, target, verdict(met)]


def run() -> Iterator[str]:
    shapes = [(rows, SET_POINTS) for rows in (1_000, 10_000, limits.ROWS)]
    yield table(
        "Reading and reducing",
        "A logger's file of six columns, in a new process that has reduced one small file. Peak "
        f"RSS is the whole process's. Median of {RUNS}.",
        ["rows", "operating points", "time", "peak RSS", "of which the file's", "target", "result"],
        [_reading_row(*shape) for shape in [*shapes, (limits.POINTS, limits.POINTS)]]
        + [_reading_row(limits.ROWS, SET_POINTS, "xlsx")],
    )
    yield table(
        "A stray cell far from the table",
        f"Two readings and an x in the 200th column, far down. Median of {RUNS}.",
        ["file", "outcome", "time", "peak RSS", "target", "result"],
        [_stray_row(*case) for case in _stray_cells()],
    )
    yield table(
        "Refusing a file just over a limit",
        f"Measured in the same way. Median of {RUNS}.",
        ["file", "message", "time", "peak RSS", "target", "result"],
        [_refusal_row(*case) for case in _over_limits()],
    )
