"""Saved work: a zip of the files as they were dropped, and a manifest of everything since."""

import io
import json
import zipfile
import zlib
from dataclasses import asdict, dataclass, field, replace
from typing import Literal

from ..findings import Refusal
from ..intake import limits
from ..intake.table import Table
from ..intake.titles import Fact
from ..rig.file import Kind, parse_rig, rig_text
from ..rig.schema import from_table
from ..work import Work

FORMAT = 1
SUFFIX = ".pumplab"
_MANIFEST = "pumplab-work.json"


@dataclass(frozen=True)
class _Edited:
    headers: tuple[str, ...]
    columns: tuple[tuple[str, ...], ...]
    facts: tuple[Fact, ...]
    separator: str
    native_decimals: bool


@dataclass(frozen=True)
class _Entry:
    role: Literal["readings", "maker", "system"]
    name: str
    rig: str
    credit: str
    simulated: bool
    left_out: tuple[int, ...]
    straight: dict[str, int]
    expected: Kind | None = None
    edited: _Edited | None = None


@dataclass(frozen=True)
class _Manifest:
    format: int
    works: tuple[_Entry, ...]
    settings: dict[str, dict[str, str]] = field(default_factory=dict)


def save_work(work: Work, settings: dict[str, dict[str, str]] | None = None) -> bytes:
    """`settings` holds each page's choices for this work."""
    output, entries = io.BytesIO(), []
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for role, part in {"readings": work, **work.attached}.items():
            entry = {
                "role": role,
                "name": part.name,
                "rig": rig_text(part.rig),
                "credit": part.credit,
            }
            more = {
                "simulated": part.simulated,
                "left_out": sorted(part.left_out),
                "straight": part.straight,
            }
            optional = {
                "expected": part.expected,
                "edited": _edited(part.edited) if part.edited is not None else None,
            }
            entries.append(entry | more | {key: value for key, value in optional.items() if value})
            archive.writestr(role, part.data)
        manifest = {"format": FORMAT, "works": entries, "settings": settings or {}}
        archive.writestr(_MANIFEST, json.dumps(manifest, ensure_ascii=False))
    return output.getvalue()


def _edited(table: Table) -> dict[str, object]:
    fields = {name: getattr(table, name) for name in _Edited.__annotations__}
    return fields | {"facts": [asdict(fact) for fact in table.facts]}


def is_saved_work(name: str, data: bytes) -> bool:
    return name.lower().endswith(SUFFIX) or (
        data.startswith(b"PK") and _MANIFEST.encode() in data[-1000:]
    )


def open_work(data: bytes) -> tuple[Work, dict[str, dict[str, str]]]:
    """The work and its settings, or a `Refusal`."""
    version = FORMAT
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
                raise ValueError
            content = json.loads(archive.read(_MANIFEST))
            if (version := content["format"]) != FORMAT:
                raise ValueError
            manifest = from_table(_Manifest, content)
            works = {entry.role: _work(entry, archive.read(entry.role)) for entry in manifest.works}
            work = works.pop("readings")
    except (
        ValueError,
        LookupError,
        TypeError,
        RuntimeError,
        EOFError,
        OSError,
        zipfile.BadZipFile,
        zlib.error,
    ):
        if isinstance(version, int) and version > FORMAT:
            what = (
                f"it was saved by a newer Pump Lab, in format {version}; this one reads format"
                f" {FORMAT}."
            )
            raise Refusal(
                "the saved work", what, "Open it where it was saved, or update Pump Lab."
            ) from None
        raise Refusal(
            "the saved work",
            "the file is damaged.",
            "Download it again, or drop the original readings.",
        ) from None
    return (
        replace(work, attached={str(role): part for role, part in works.items()}),
        manifest.settings,
    )


def _work(entry: _Entry, data: bytes) -> Work:
    table = None
    if edited := entry.edited:
        if len(edited.headers) != len(edited.columns) or len(set(map(len, edited.columns))) != 1:
            raise ValueError
        limits.check_shape(len(edited.columns[0]), len(edited.columns))
        columns = [list(cells) for cells in edited.columns]
        how = "saved work, with edits"
        table = Table(
            list(edited.headers),
            columns,
            list(edited.facts),
            how,
            edited.separator,
            edited.native_decimals,
        )
    return Work(
        entry.name,
        data,
        parse_rig(entry.rig),
        entry.expected,
        table,
        frozenset(entry.left_out),
        entry.straight,
        {},
        entry.credit,
        entry.simulated,
    )
