"""Decide what each column of a table holds, from its header and from the rig."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

from ..findings import Finding, listed, quoted, suggest
from ..numerals import is_blank
from ..quantities import HEAD_READINGS, LABELS, PER_PUMP, base_name
from ..rig.file import Kind, Rig, checked
from ..units import find_unit
from .headers import Header, find_configuration, parse_header
from .table import Table

_QUESTIONS = {
    "any_pressure": ("Inlet pressure", "Outlet pressure", "Pressure rise"),
    "any_power": ("Shaft power", "Electric power"),
    "any_diameter": ("Impeller diameter", "Pipe diameter"),
}
_ON_A_PIPE = {
    "pressure_rise": "pressure_drop",
    "head": "head_loss",
    "any_diameter": "pipe_diameter",
}


@dataclass(frozen=True)
class Mapping:
    kind: Kind
    headers: list[Header]  # one for each column; `name` is None for a column that is not used
    findings: list[Finding]


def _squeezed(text: str) -> str:
    return "".join(text.casefold().split())


def header_reader(rig: Rig) -> Callable[[str], Header]:
    """`parse_header`, except where the rig says what a column is."""
    named = {
        _squeezed(column): (name, trial if len(entry.column) > 1 else None)
        for name, entry in rig.inputs.items()
        for trial, column in enumerate(entry.column, 1)
    }
    ignored = set(map(_squeezed, rig.layout.ignore))

    @cache
    def read(text: str) -> Header:
        header = parse_header(text)
        bare = re.sub(r"\s*[(\[][^()\[\]]*[)\]]\s*$", "", text)
        claim = named.get(_squeezed(text)) or named.get(_squeezed(bare))
        if claim:
            bracketed = find_unit(text[len(bare) :].strip(" ()[]") or "?")
            found = find_unit(rig.input(claim[0]).unit or "?") or header.unit or bracketed
            return Header(claim[0], found, trial=claim[1], curve=header.curve, rank=-1)
        return Header() if _squeezed(text) in ignored else header

    return read


def map_columns(table: Table, rig: Rig, expected: Kind | None) -> Mapping:
    """`expected` is the kind of test that the caller has in mind if the rig names none."""
    read = header_reader(rig)
    filled = [not all(map(is_blank, cells)) for cells in table.columns]
    headers = [
        Header("group") if text == "Curve" and not rig.input("group").column else read(text)
        for text in table.headers
    ]
    claimed = {header.name for header in headers if header.rank < 0}
    headers = [Header() if h.rank >= 0 and h.name in claimed else h for h in headers]
    for index, cells in enumerate(table.columns):
        if headers[index].name in (None, "group", "point") and headers[index].rank >= 0:
            words = [find_configuration(cell) for cell in list(dict.fromkeys(cells))[:50] if cell]
            taken = any(h.name == "configuration" for h in headers)
            if words and all(words) and not taken and table.headers[index] not in rig.layout.ignore:
                headers[index] = Header("configuration")
    names = {base_name(h.name) for h, has in zip(headers, filled, strict=True) if h.name and has}
    stated = {parse_header(fact.header).name or "" for fact in table.facts}
    kind = rig.kind or _infer_kind(names | stated | set(rig.inputs), expected)
    paired = bool(rig.input("configuration").value) or "configuration" in names
    paired = paired or any(fact.header == "Configuration" for fact in table.facts)
    findings: list[Finding] = []
    original = list(headers)
    for index, text in enumerate(table.headers):
        header = _with_pump(original[index], original, paired)
        header = _reconsider(text, header, original, rig, kind, findings)
        if kind == "pipe" and header.rank >= 0:
            header = replace(header, name=_ON_A_PIPE.get(header.name or "", header.name))
        if header.name in _QUESTIONS:
            header = _settle(text, header, names, kind, findings) if filled[index] else Header()
        headers[index] = header
    _keep_best_labels(headers, filled)
    for name, entry in rig.inputs.items():
        if entry.column and name not in {header.name for header in headers} and not entry.value:
            what = f"the rig looks for {quoted(entry.column[0])}, and the file has no such column."
            remedy = suggest(entry.column[0], table.headers)
            findings.append(Finding("warning", f"the rig, inputs.{name}", what, remedy, True))
    unused = [
        quoted(text)
        for text, header, has in zip(table.headers, headers, filled, strict=True)
        if header.name is None and has
    ]
    if unused:
        findings.append(Finding("note", "", f"Columns not used: {listed(unused, most=20)}."))
    return Mapping(kind, headers, findings)


def _infer_kind(names: set[str], expected: Kind | None) -> Kind:
    drive = names & {"speed", "torque", "configuration", "current", "electric_power"}
    if names & {"pressure_drop", "head_loss", "pipe_length", "reynolds"} and not drive:
        return "pipe"
    return "displacement" if "displacement" in names else expected or "centrifugal"


def _with_pump(header: Header, headers: list[Header], paired: bool) -> Header:
    """A bare 1 or 2 is a pump's number on a two-pump sheet, and a trial's anywhere else."""
    numbers = {h.number for h in headers if base_name(h.name or "") == header.name}
    pump = header.pump or (header.number if paired and numbers <= {1, 2, None} else None)
    if pump and f"{header.name}_{pump}" in PER_PUMP:
        return replace(header, name=f"{header.name}_{pump}")
    if header.pump and header.name not in (None, *LABELS, *_QUESTIONS):
        return Header()  # one pump's flow is not the set's
    return replace(header, trial=header.trial or header.number)


def _reconsider(
    text: str, header: Header, headers: list[Header], rig: Rig, kind: Kind, findings: list[Finding]
) -> Header:
    """Headers whose plain reading would give a wrong number without a word."""
    where = f"column {quoted(text)}"
    setting = header.odd_unit == "%" or (header.unit and header.unit.label == "Hz")
    if header.name == "speed" and setting and not rig.input("speed").calibration:
        what = "it is a setting and not a shaft speed, so it only tells the curves apart."
        findings.append(Finding("note", where, what))
        return Header("group", header.unit or find_unit("%"))
    if header.name == "flow_2" and header.number:
        what = "it was read as the second pump's flow, and not as a second trial."
        findings.append(Finding("warning", where, what, 'Name it "Pump 2 flow" or "Flow trial 2".'))
    if header.name == "head" and {h.number for h in headers if h.name == "head"} == {1, 2}:
        if kind == "pipe":  # two piezometers
            return Header(
                "inlet_pressure" if header.number == 1 else "outlet_pressure", header.unit
            )
        what = "is this a gauge at one side of the pump, or a trial of its head? It was not used."
        remedy = 'Name it "Inlet head", "Outlet head" or "Head trial 1", or map the column.'
        findings.append(Finding("warning", where, what, remedy, True))
        return Header(unit=header.unit)
    return header


def _settle(
    text: str, header: Header, names: set[str], kind: Kind, findings: list[Finding]
) -> Header:
    """A column named just "pressure", "power" or "diameter"."""
    choices = listed(map(quoted, _QUESTIONS[header.name or ""]), joiner="or")
    remedy = f"Name it {choices}, or map the column."
    where = f"column {quoted(text)}"
    lone = header.name == "any_pressure" and not names & set(HEAD_READINGS)
    if lone and header.unit and not (header.unit.absolute or header.number or header.pump):
        name = "pressure_drop" if kind == "pipe" else "pressure_rise"
        what = f"it is the sheet's only pressure, so it was read as the {name.replace('_', ' ')}."
        findings.append(Finding("warning", where, what, remedy, True))
        return replace(header, name=name)
    what = f"which {(header.name or '').removeprefix('any_')} is this? It was not used."
    findings.append(Finding("warning", where, what, remedy, True))
    return Header(unit=header.unit)


def _keep_best_labels(headers: list[Header], filled: list[bool]) -> None:
    """Of several columns that could name the point, a set point outranks a run number."""
    for label in ("configuration", "point"):
        columns = [i for i, header in enumerate(headers) if header.name == label]
        for index in sorted(columns, key=lambda i: (not filled[i], headers[i].rank))[1:]:
            headers[index] = Header()


def with_mapping(rig: Rig, table: Table, chosen: dict[int, tuple[str, str, str]]) -> Rig:
    """The rig with the user's answers: for each column, its quantity, unit and calibration.

    Only what differs from the present reading is written, so the rig still fits similar files.
    """
    headers = map_columns(table, rig, None).headers
    now = {
        index: (h.name or "", h.unit.label if h.unit else "", rig.input(h.name or "").calibration)
        for index, h in enumerate(headers)
    }
    changed = [index for index, answer in chosen.items() if answer != now[index]]
    wanted = now | chosen
    for name in {answers[index][0] for index in changed for answers in (now, wanted)} - {""}:
        columns = [index for index, answer in wanted.items() if answer[0] == name]
        units = {wanted[index][1] for index in columns}
        entry = replace(
            rig.input(name),
            column=tuple(table.headers[index] for index in columns),
            unit=units.pop() if len(units) == 1 and name not in LABELS else "",
            calibration=next((wanted[index][2] for index in columns if wanted[index][2]), ""),
        )
        rig = rig.with_input(name, entry)
    ignored = {*rig.layout.ignore, *(table.headers[index] for index in changed)}
    ignored -= {table.headers[index] for index, answer in wanted.items() if answer[0]}
    return checked(replace(rig, layout=replace(rig.layout, ignore=tuple(sorted(ignored)))))
