"""Any file's bytes to sheets of text cells."""

import datetime
import io
import re
import zipfile
from dataclasses import dataclass

from ..encoding import decode
from ..findings import Refusal
from ..numerals import is_number
from . import limits
from .text import SEPARATORS, split_rows


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[list[str]]


@dataclass(frozen=True)
class Document:
    sheets: list[Sheet]
    form: str  # in words, for the line that says how the file was read
    separator: str = ""
    native_decimals: bool = False  # a workbook's own numbers are spelt here with a point


def open_document(data: bytes) -> Document:
    if len(data) > limits.FILE_BYTES:
        raise Refusal(
            "the file",
            f"it is larger than {limits.FILE_BYTES // limits.MEGABYTE} MB.",
            "Remove pictures and spare sheets, or keep the part of the log that you need.",
        )
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _open_workbook(data)
    if data.startswith(b"%PDF"):
        raise Refusal("the file", "it is a PDF.", "Copy the table into a spreadsheet, and save it.")
    text, encoding = decode(data)
    if not text.strip():
        raise Refusal("the file", "it is empty.", "Choose the file that holds the readings.")
    rows, separator = split_rows(text)
    limits.check_rows(rows, is_number)
    return Document([Sheet("", rows)], f"{encoding} text with {SEPARATORS[separator]}", separator)


def _open_workbook(data: bytes) -> Document:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    sheets, native, total = [], False, 0
    try:
        if data.startswith(b"PK"):
            _check_archive(data)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for entry in workbook.sheets_metadata:
            if entry.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = workbook.get_sheet_by_name(entry.name)
            last_row, last_column = sheet.end or (0, 0)
            total += last_row + 1
            limits.check_shape(total, last_column + 1, "the workbook")
            values = sheet.to_python(skip_empty_area=False)
            limits.check_rows(values, lambda value: isinstance(value, float))
            native = native or any(isinstance(v, float) and v % 1 for row in values for v in row)
            sheets.append(Sheet(entry.name, [[_as_text(v) for v in row] for row in values]))
    except (Refusal, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # the Rust reader's panics are not Exceptions
        raise Refusal(
            "the file",
            "it is damaged, locked with a password, or not a spreadsheet.",
            "Open it in your spreadsheet program and save it again as xlsx or CSV.",
        ) from None
    return Document(sheets, "a workbook", native_decimals=native)


def _check_archive(data: bytes) -> None:
    """Refuse before the reader allocates: it makes room for every cell up to the farthest one."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
            raise Refusal(
                "the workbook",
                f"it unpacks to more than {limits.UNPACKED_BYTES // limits.MEGABYTE} MB.",
                "Copy the readings into a new workbook, or save them as CSV.",
            )
        far = re.compile(rb'<(?:\w+:)?c r="([A-Z]{2,3}(?=\d)|[A-Z](?=\d{6}))(\d+)"[^>]*(?<!/)>')
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                for match in far.finditer(archive.read(name)):
                    column = sum((c - 64) * 26**i for i, c in enumerate(reversed(match[1])))
                    limits.check_shape(int(match[2]), column, "the workbook")


def _as_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.12g}"  # drops the binary dust of a cell's formula
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        return f"{minutes:.0f}:{seconds:06.3f}".rstrip("0").rstrip(".")
    return str(value).strip()


def column_letter(index: int) -> str:
    """
    >>> column_letter(0), column_letter(27)
    ('A', 'AB')
    """
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)
