"""What was dropped, as sheets. A name in a zip is only a label: nothing goes to disk."""

import io
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..codes import Code
from ..findings import Refusal, in_file, quoted
from ..intake import limits
from ..rig.file import Rig, is_rig, parse_rig

MOST_SHEETS = 300
_MOST_ENTRIES = 5000  # with the folders, reports and pictures that a course site adds
_LONGEST_NAME = 160
_NO_SHEETS = tuple(
    ".pdf .doc .docx .odt .ppt .pptx .jpg .jpeg .png .heic .html .htm .py .m .ipynb .mp4".split()
)
# One of these marks a zip as a single document: a workbook, a report or saved work.
_OF_A_DOCUMENT = {"[Content_Types].xml", "mimetype", "pumplab-work.json"}
_FEWER = "Drop the class in parts."


class HandIn(NamedTuple):
    name: str
    data: bytes
    fault: str = ""  # why it could not be taken out of its zip


@dataclass
class Drop:
    sheets: list[HandIn] = field(default_factory=list)
    rig: Rig | None = None
    others: list[str] = field(default_factory=list)  # reports, pictures and the like


def unpack(files: Iterable[tuple[str, bytes]]) -> Drop:
    drop, rigs = Drop(), list[HandIn]()
    for name, data in files:
        inside = _members(name, data, drop) if _is_archive(name, data) else [HandIn(name, data)]
        for one in inside:
            (rigs if is_rig(one.name, one.data) else drop.sheets).append(one)
        check_size(drop.sheets)
    if len({one.data for one in rigs}) > 1:
        what = f"There are two rigs, {quoted(rigs[0].name)} and {quoted(rigs[-1].name)}."
        raise Refusal(Code.BAD_RIG, "", what, "A class is read with one: take the others out.")
    try:
        drop.rig = parse_rig(rigs[0].data) if rigs else None
    except Refusal as refusal:
        raise Refusal.of([in_file(rigs[0].name, f) for f in refusal.findings]) from None
    return drop


def check_size(sheets: list[HandIn]) -> None:
    _check_totals(len(sheets), sum(len(sheet.data) for sheet in sheets), "the class")


def _check_totals(count: int, size: int, where: str) -> None:
    if count > MOST_SHEETS:
        raise Refusal(Code.TOO_LARGE, where, f"it has more than {MOST_SHEETS} sheets.", _FEWER)
    if size > limits.UNPACKED_BYTES:
        what = f"its sheets come to more than {limits.UNPACKED_BYTES // limits.MEGABYTE} MB."
        raise Refusal(Code.TOO_LARGE, where, what, _FEWER)


def _is_archive(name: str, data: bytes) -> bool:
    """By its ending, or else by what it holds, read from the names in its headers."""
    if name.lower().endswith((".zip", ".xlsx", ".ods")):
        return name.lower().endswith(".zip")
    is_zip = data.startswith(b"PK\x03\x04") and b"PK\x05\x06" in data[-65_600:]
    return is_zip and not any(mark.encode() in data for mark in _OF_A_DOCUMENT)


def _is_litter(path: str) -> bool:
    """Folders, and what a Mac or an open spreadsheet leaves beside a file."""
    last = path.replace("\\", "/").rpartition("/")[2]
    return not last or last.startswith(("._", "~$")) or last in (".DS_Store", "Thumbs.db")


def _folder(path: str) -> str:
    return path.rpartition("/")[0]


def _label(path: str) -> str:
    name = "".join(letter if letter.isprintable() else " " for letter in path)
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[:half]}…{name[-half:]}"


def _opened(where: str, data: bytes) -> zipfile.ZipFile:
    if len(data) > limits.FILE_BYTES:
        what = f"it is larger than {limits.FILE_BYTES // limits.MEGABYTE} MB."
        raise Refusal(Code.TOO_LARGE, where, what, "Unzip it, and drop the sheets themselves.")
    if data.count(b"PK\x01\x02") > _MOST_ENTRIES + 20 * MOST_SHEETS:  # a workbook has its own
        raise Refusal(Code.TOO_LARGE, where, f"it holds more than {_MOST_ENTRIES:,} files.", _FEWER)
    try:
        return zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise Refusal(Code.DAMAGED, where, "the zip is damaged.", "Download it again.") from None


def _members(name: str, data: bytes, drop: Drop) -> list[HandIn]:
    where = quoted(name)
    with _opened(where, data) as archive:
        entries = [entry for entry in archive.infolist() if not _is_litter(entry.filename)]
        wanted = [entry for entry in entries if not entry.filename.lower().endswith(_NO_SHEETS)]
        folders = {"", *(_folder(entry.filename) for entry in wanted)}
        others = [e.filename for e in entries if e.filename.lower().endswith(_NO_SHEETS)]
        drop.others += [_label(path) for path in others if _folder(path) in folders]
        # A student whose folder has no sheet still gets a row.
        lacking = {_folder(path): path for path in others if _folder(path) not in folders}
        sheets = sum(not is_rig(entry.filename, b"") for entry in wanted)
        _check_totals(sheets, sum(entry.file_size for entry in wanted), where)
        members = [_member(archive, entry) for entry in wanted]
    for member in members:
        if _is_archive(member.name, member.data):
            what = f"it holds another zip, {quoted(member.name)}."
            raise Refusal(Code.NOT_A_TABLE, where, what, "Unzip both, and drop the sheets.")
    return members + [HandIn(_label(path), b"", "it is not a sheet.") for path in lacking.values()]


def _member(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> HandIn:
    name = _label(entry.filename)
    # Other methods unpack a whole block at once, whatever size the zip claims for it.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return HandIn(name, b"", "it is packed by an unusual method.")
    try:
        with archive.open(entry) as file:
            return HandIn(name, file.read(min(entry.file_size, limits.FILE_BYTES) + 1))
    except Exception:  # zipfile and zlib each have their own many ways to fail
        return HandIn(name, b"", "it is damaged in the zip, or locked with a password.")
