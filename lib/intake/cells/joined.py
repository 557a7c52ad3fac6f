"""Several files as one test: a zip of them, which opens as a workbook with a sheet for each."""

import io
import json
import zipfile
import zlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import PurePath

from ...codes import Code
from ...findings import WHOLE_FILE, Refusal
from .. import limits
from .document import Document, Sheet

_LIST = "pumplab-files.json"  # the files' names, in order; each member is named by its number


def join_files(files: Sequence[tuple[str, bytes]]) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for number, (_, data) in enumerate(files):
            archive.writestr(str(number), data)
        archive.writestr(_LIST, json.dumps([name for name, _ in files]))
    return output.getvalue()


def is_joined(data: bytes) -> bool:
    return data.startswith(b"PK") and _LIST.encode() in data[-100:]


def open_joined(data: bytes, open_one: Callable[[bytes], Document]) -> Document:
    """A sheet is named after its file, so "series.csv" says its arrangement."""
    sheets: dict[str, Sheet] = {}
    documents = []
    for name, content in _files(data):
        documents.append(document := open_one(content))
        stem = " ".join(PurePath(name).stem.replace("_", " ").split()) or "File"
        for sheet in document.sheets:
            called = f"{stem}, {sheet.name}" if len(document.sheets) > 1 else stem
            while called.casefold() in sheets:
                called += "′"
            sheets[called.casefold()] = replace(sheet, name=called)
        limits.check_tables(len(sheets), "sheets")
        limits.check_shape(sum(len(sheet.rows) for sheet in sheets.values()), 0)
    separators = {document.separator for document in documents}
    return Document(
        list(sheets.values()),
        f"{len(documents)} files joined",
        # Text with unlike separators has no one custom for its decimal mark, as with tabs.
        separators.pop() if len(separators) == 1 else "\t",
        all(document.native_decimals for document in documents),
    )


def _files(data: bytes) -> list[tuple[str, bytes]]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            names = json.loads(archive.read(_LIST)) if size <= limits.FILE_BYTES else None
            files = [(str(name), archive.read(str(n))) for n, name in enumerate(names or ())]
    except (ValueError, LookupError, TypeError, RuntimeError, zipfile.BadZipFile, zlib.error):
        raise Refusal(Code.DAMAGED, WHOLE_FILE, "it is damaged.", "Drop its files again.") from None
    if not files:
        what = f"together they are larger than {limits.FILE_BYTES // limits.MEGABYTE} MB."
        raise Refusal(Code.TOO_LARGE, "the files", what, "Keep the part of each that you need.")
    return files
