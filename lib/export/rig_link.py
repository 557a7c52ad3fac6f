"""A rig file packed small enough to travel in a link. Readings never do."""

import base64
import zlib

from ..codes import Code
from ..findings import Refusal
from ..rig.file import LARGEST, Rig, parse_rig, rig_text

FORMAT = 1
LONGEST = 4000  # characters; many servers and mail programs cut an address not far above this


def pack_rig(rig: Rig) -> str:
    packed = base64.urlsafe_b64encode(zlib.compress(rig_text(rig).encode(), 9)).decode().rstrip("=")
    if len(packed) > LONGEST:
        raise Refusal(
            Code.TOO_LARGE, "the rig", "it is too large for a link.", "Share the rig file instead."
        )
    return f"{FORMAT}.{packed}"


def unpack_rig(text: str) -> Rig:
    version, _, packed = text.partition(".")
    remedy = "Ask for the link again, or for the rig file."
    if len(packed) > LONGEST:
        raise Refusal(Code.TOO_LARGE, "the link", "the rig in it is too large.", remedy)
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
            Code.DAMAGED, "the link", "the rig in it is damaged or was cut short.", remedy
        )
    return parse_rig(source)
