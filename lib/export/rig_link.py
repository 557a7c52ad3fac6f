"""A rig and its maker's curves, packed small enough to travel in a link. Readings never do."""

import base64
import json
import zlib
from dataclasses import asdict, dataclass

from ..codes import Code
from ..display import heading, shown_unit
from ..findings import Refusal
from ..physics.formula import nominal
from ..rig.file import LARGEST, Rig, parse_rig, rig_text
from ..rig.schema import from_table
from ..work import Work
from .plain_csv import write_csv

FORMAT = 1
LONGEST = 4000  # characters; many servers and mail programs cut an address not far above this
_ASK_AGAIN = "Ask for the link again, or for the rig file."
_OF_A_MAKER = ("speed", "impeller_diameter", "flow", "head", "efficiency", "overall_efficiency")


@dataclass(frozen=True)
class _Maker:
    name: str
    sheet: str
    credit: str
    simulated: bool


def _packed(text: str) -> str:
    return base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")


def pack_rig(rig: Rig) -> str:
    packed = _packed(rig_text(rig))
    if len(packed) > LONGEST:
        what = "it is too large for a link."
        raise Refusal(Code.TOO_LARGE, "the rig", what, "Share the rig file instead.")
    return f"{FORMAT}.{packed}"


def unpack_rig(text: str) -> Rig:
    return parse_rig(_unpacked(text))


def pack_maker(maker: Work, room: int) -> str:
    """The maker's curves with their credit; nothing if they take more characters than there are."""
    reduction = maker.reduction
    names = [name for name in _OF_A_MAKER if reduction.has(name)]
    rows: list[list[object]] = [["Curve", *(heading(name, "lab") for name in names)]]
    for point in reduction.points:
        values = [(shown_unit(name, "lab"), point.values.get(name)) for name in names]
        cells = [
            "" if v is None else float(f"{shown.from_si(nominal(v)):.6g}") for shown, v in values
        ]
        rows.append([reduction.curve_of(point).group, *cells])
    sheet = write_csv(rows if any(row[0] for row in rows[1:]) else [row[1:] for row in rows])
    text = json.dumps(asdict(_Maker(maker.name, sheet, maker.credit, maker.simulated)))
    packed = f"{FORMAT}.{_packed(text)}"
    return packed if len(packed) <= room else ""


def unpack_maker(text: str) -> Work:
    source = _unpacked(text)
    try:
        found = from_table(_Maker, json.loads(source))
        work = Work(
            found.name, found.sheet.encode(), credit=found.credit, simulated=found.simulated
        )
        if not work.refusal:
            return work
    except (ValueError, TypeError, RecursionError):
        pass
    raise Refusal(Code.DAMAGED, "the link", "the maker's curves in it are damaged.", _ASK_AGAIN)


def _unpacked(text: str) -> bytes:
    version, _, packed = text.partition(".")
    if len(packed) > LONGEST:
        raise Refusal(Code.TOO_LARGE, "the link", "the rig in it is too large.", _ASK_AGAIN)
    if version.isascii() and version.isdigit() and len(version) < 5 and int(version) > FORMAT:
        raise Refusal(
            Code.NEWER_FORMAT,
            "the link",
            "it was made by a newer Pump Lab.",
            "Open it where it was made, or update Pump Lab.",
        )
    unpacker = zlib.decompressobj()
    try:
        source = unpacker.decompress(base64.urlsafe_b64decode(packed + "=="), LARGEST)
    except (ValueError, zlib.error):
        source = b""
    if version != str(FORMAT) or not unpacker.eof:
        raise Refusal(
            Code.DAMAGED, "the link", "the rig in it is damaged or was cut short.", _ASK_AGAIN
        )
    return source
