"""The command line: `pumplab` starts the app, and `pumplab reduce` prints results as CSV."""

import argparse
import io
import os
import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from .findings import Finding, Refusal
from .intake import limits

ROOT = Path(__file__).resolve().parent.parent


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="pumplab",
        description=(
            "With no command, start the app. Options such as --server.port go to Streamlit."
        ),
    )
    command = parser.add_subparsers(dest="command").add_parser(
        "reduce", help="print the results for a file of readings, as CSV in SI"
    )
    command.add_argument("readings", type=Path, help="CSV, TSV, TXT, xlsx, xls or ods")
    command.add_argument("--rig", type=Path, help="a rig file")
    command.add_argument("--sheet", help="the workbook's sheet to read")
    command.add_argument(
        "--explain", action="store_true", help="print how the file is read, and why, and no results"
    )
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("--") and words[0] != "--help"):
        return _start_app(words)
    options = parser.parse_args(words)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        return _reduce(options.readings, options.rig, options.sheet, options.explain)
    except Refusal as refusal:
        _report(refusal.findings)
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        what = f"cannot open {path}: {error.strerror}."
        raise Refusal("", what, "Check the file's name and folder.") from None


def _reduce(readings: Path, rig_path: Path | None, sheet: str | None, explaining: bool) -> int:
    from .export.plain_csv import results_csv
    from .intake.cells import open_document
    from .intake.explain import explain
    from .rig.file import Rig, parse_rig
    from .work import Work

    rig = parse_rig(_read(rig_path)) if rig_path else Rig()
    if sheet:
        rig = replace(rig, layout=replace(rig.layout, sheet=sheet))
    work = Work(readings.name, _read(readings), rig)
    if explaining:
        print("\n".join(explain(open_document(work.data), work.plan)), flush=True)
        return 0
    reduction = work.reduction
    _report([Finding("note", "", reduction.readings.summary), *reduction.findings])
    _report(Finding("note", "", assumption) for assumption in reduction.assumptions)
    sys.stdout.write(results_csv(reduction))
    sys.stdout.flush()
    return 0


def _report(findings: Iterable[Finding]) -> None:
    for finding in findings:
        print(f"{finding.level}: {finding}", file=sys.stderr)


def _start_app(options: list[str]) -> int:
    from streamlit.web.cli import main as streamlit

    # Streamlit finds the theme in `.streamlit` beside the script, wherever it is started from.
    streamlit(["run", str(ROOT / "streamlit_app.py"), *options], prog_name="pumplab")
    return 0
