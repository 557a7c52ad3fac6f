"""A table and a rig to readings in SI: columns, constants and labels."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..findings import Finding, Refusal, listed, quoted
from ..numerals import is_blank, parse_cell
from ..quantities import LABELS, base_name, quantity
from ..rig.amounts import parse_amount
from ..rig.file import Input, Kind, Rig
from ..units import unit
from . import limits
from .columns import Array, Column, Scale, key_for, make_scale, read_column, thousands_marks
from .headers import Header, find_configuration, parse_header
from .mapping import map_columns
from .table import Table
from .titles import Fact

# Written once and meant for the rows below. A reading never is.
_FILLED_DOWN = {"speed", "collected_mass", "collected_volume", "impeller_diameter"}
_FILLED_DOWN |= {"pipe_diameter", "pipe_length"}


@dataclass(frozen=True)
class Channel:
    """All the columns of one quantity: repeated trials, or instruments that share its range."""

    name: str  # as the rig names it
    columns: list[Column]

    @cached_property
    def values(self) -> Array:
        return np.column_stack([column.values for column in self.columns])

    @cached_property
    def means(self) -> Array:
        """Each row's mean reading; NaN where it has none."""
        count = np.isfinite(self.values).sum(axis=1)
        return np.asarray(np.nansum(self.values, axis=1) / np.where(count, count, np.nan))

    @cached_property
    def largest(self) -> float:
        return float(np.abs(np.nan_to_num(self.values)).max())


@dataclass(frozen=True)
class Constant:
    name: str
    value: float
    scale: Scale
    origin: str  # "the rig", or a place in the file


@dataclass(frozen=True)
class Readings:
    table: Table
    rig: Rig
    kind: Kind
    headers: list[Header]
    channels: dict[str, Channel]  # by key
    constants: dict[str, Constant]  # by key
    labels: dict[str, list[str]]
    rows: list[int]  # the table's rows that hold a reading
    findings: list[Finding]

    def entry(self, name: str) -> Input:
        return entry_for(self.rig, name)

    def has_cells(self, channel: Channel, rows: list[int]) -> bool:
        """Whether the tables that these rows came from have a column for a channel."""
        origins = {id(self.table.places[row][0]): row for row in rows} if self.table.places else {}
        return not origins or any(
            column.index in self.table.places[row][0].positions
            for row in origins.values()
            for column in channel.columns
        )

    @property
    def summary(self) -> str:
        """How the file was read, in one line."""
        read = dict.fromkeys(
            f"{quantity(channel.name).words} in {column.scale.unit.label}".removesuffix(" in -")
            for channel in self.channels.values()
            for column in channel.columns
        )
        return f"Read as {self.table.how}: {len(self.rows):,} rows of {listed(read, most=12)}."


def entry_for(rig: Rig, name: str) -> Input:
    """What the rig says of an instrument; one entry can serve both pumps."""
    return rig.inputs.get(name) or replace(rig.input(base_name(name)), value="")


def take_readings(table: Table, rig: Rig, expected: Kind | None = None) -> Readings:
    mapping = map_columns(table, rig, expected)
    findings = [*table.findings, *mapping.findings]
    for header, cells in zip(mapping.headers, table.columns, strict=True):
        if header.name == "point":  # known before a single number is read
            limits.check_points(len(set(cells) - {""}))
    thousands, fact_thousands = thousands_marks(table, mapping.headers, rig, findings)
    found: dict[str, list[tuple[Header, Column]]] = {}
    with_units = {header.name for header in mapping.headers if header.unit}
    for index, header in enumerate(mapping.headers):
        if header.odd_unit and header.name in with_units and header.trial is None:
            what = f"{quoted(header.odd_unit)} is not a unit known for it, so it was not used."
            findings.append(Finding("note", f"column {quoted(table.headers[index])}", what))
        elif header.is_reading:
            entry = entry_for(rig, header.name or "")
            if column := read_column(table, index, header, entry, thousands[index], findings):
                key = key_for(header.name or "", column.scale.gives)
                found.setdefault(key, []).append((header, column))
    channels = {key: _channel(table, columns, findings) for key, columns in found.items()}
    has_reading = np.zeros(len(table), dtype=bool)
    for key, channel in channels.items():
        if base_name(key) not in _FILLED_DOWN:
            has_reading |= np.isfinite(channel.means)
            has_reading |= np.any([column.faulty for column in channel.columns], axis=0)
    labels = _labels(table, mapping.headers, rig, has_reading, findings)
    for key, channel in channels.items():
        if base_name(key) in _FILLED_DOWN and len(channel.columns) == 1:
            channels[key] = _fill_down(table, channel, has_reading, findings)
    constants = _constants(table, rig, mapping.kind, channels, fact_thousands, findings)
    if not {"density", "specific_gravity"} & {*channels, *constants}:
        what = "the sheet speaks of oil, but no density is given, so water's was used."
        findings += [
            Finding("warning", fact.where, what, "Give the density in the rig, or above the table.")
            for fact in table.facts
            if fact.header == "Liquid"
        ]
    rows = np.flatnonzero(has_reading).tolist()
    return Readings(
        table, rig, mapping.kind, mapping.headers, channels, constants, labels, rows, findings
    )


def _channel(table: Table, found: list[tuple[Header, Column]], findings: list[Finding]) -> Channel:
    """Columns of one quantity are trials, or share its rows; anything else is a second opinion."""
    if whole := _minutes_and_seconds([column for _, column in found]):
        what = "its seconds were added to the minutes beside it."
        findings.append(Finding("note", f"column {quoted(table.headers[whole.index])}", what))
        return Channel("time", [whole])
    first_header, first = found[0]
    kept = [first]
    for header, column in found[1:]:
        both = np.isfinite(column.values) & np.isfinite(first.values)
        twin = table.headers[column.index].startswith(table.headers[first.index] + " #")
        trials = header.trial is not None and (first_header.trial or 1) != header.trial
        if not both.any() or twin or trials:
            kept.append(column)
            continue
        gap = np.abs(column.values - first.values)[both]
        agree = np.all(gap <= (column.digits + first.digits + 0.006 * np.abs(first.values))[both])
        if first_header.trial is not None and header.trial is None:
            what, agree = "it stands beside the trials, which were used instead.", np.True_
        else:
            verb = "repeats" if agree else "disagrees with"
            what = f"it {verb} column {quoted(table.headers[first.index])}, which was used."
        where = f"column {quoted(table.headers[column.index])}"
        remedy = "" if agree else "Check its conversion, or map the column that you mean."
        findings.append(Finding("note" if agree else "warning", where, what, remedy, not agree))
    return Channel(first_header.name or "", kept)


def _minutes_and_seconds(columns: list[Column]) -> Column | None:
    """One time split over two columns, as whole minutes and the seconds left over."""
    by_unit = {column.scale.unit.label: column for column in columns}
    if len(columns) != 2 or set(by_unit) != {"min", "s"}:
        return None
    minutes, seconds = by_unit["min"], by_unit["s"]
    if np.any(np.nan_to_num(minutes.values) % 60) or np.any(np.nan_to_num(seconds.values) >= 60):
        return None
    faulty = minutes.faulty | seconds.faulty
    unread = faulty | (np.isnan(minutes.values) & np.isnan(seconds.values))
    total = np.nan_to_num(minutes.values) + np.nan_to_num(seconds.values)
    return replace(seconds, values=np.where(unread, np.nan, total), faulty=faulty)


def _fill_down(
    table: Table, channel: Channel, has_reading: np.ndarray, findings: list[Finding]
) -> Channel:
    column = channel.columns[0]
    written = np.isfinite(column.values) | column.faulty
    source = np.maximum.accumulate(np.where(written, np.arange(len(written)), 0))
    if not (has_reading & ~written & written[source]).any():
        return channel
    where = f"column {quoted(table.headers[column.index])}"
    findings.append(Finding("note", where, "blank cells were filled from the value above."))
    filled = replace(column, values=column.values[source], digits=column.digits[source])
    return Channel(channel.name, [filled])


def _labels(
    table: Table, headers: list[Header], rig: Rig, has_reading: np.ndarray, findings: list[Finding]
) -> dict[str, list[str]]:
    labels: dict[str, list[str]] = {}
    for index, header in enumerate(headers):
        if header.name not in LABELS:
            continue
        cells, last, filled = [], "", False
        for text, used in zip(table.columns[index], has_reading.tolist(), strict=True):
            if text and not (len(text) < 2 and is_blank(text) and not text.isalpha()):
                last = " ".join(text[:80].split()) + (
                    f" {header.unit.label}" if header.unit else ""
                )
            filled = filled or bool(used and last and not text)
            cells.append(last)
        if filled:
            where = f"column {quoted(table.headers[index])}"
            findings.append(Finding("note", where, "blank labels were filled from the one above."))
        if header.name == "configuration":
            cells = _configurations(table, index, cells, labels, findings)
        before = labels.get(header.name, [""] * len(cells))
        labels[header.name] = [f"{a} {b}".strip() for a, b in zip(before, cells, strict=True)]
    stated = {fact.header.casefold(): fact.text for fact in table.facts}
    for name in LABELS:
        value = rig.input(name).value or stated.get(name, "")
        value = find_configuration(value) or "" if name == "configuration" else value
        labels.setdefault(name, [value] * len(table))
    return labels


def _configurations(
    table: Table, index: int, cells: list[str], labels: dict[str, list[str]], found: list[Finding]
) -> list[str]:
    """Single, series or parallel. Any other word still tells curves apart, as their group."""
    known = {text: find_configuration(text) or "" for text in dict.fromkeys(cells)}
    odd = [
        text
        for text, name in known.items()
        if text and not name and not parse_header(f"{text} dP").pump
    ]
    if odd and any(known.values()):
        what = f"{quoted(odd[0])} is not single, series or parallel, so it was read as one pump."
        where = table.place(cells.index(odd[0]), index)
        found.append(Finding("warning", where, what, "Correct it if it is a pair."))
    meanings = [name for name in known.values() if name]
    extra = {t: t if not name or meanings.count(name) > 1 else "" for t, name in known.items()}
    if len({text.casefold().rstrip("s") for text in known if known[text]}) == len(set(meanings)):
        extra = {text: "" if known[text] else text for text in known}
    if any(extra.values()):
        before = labels.get("group", [""] * len(cells))
        labels["group"] = [f"{a} {extra[b]}".strip() for a, b in zip(before, cells, strict=True)]
    return [known[text] or ("single" if any(known.values()) else "") for text in cells]


def _constants(
    table: Table,
    rig: Rig,
    kind: Kind,
    channels: dict[str, Channel],
    thousands: str,
    findings: list[Finding],
) -> dict[str, Constant]:
    """A column wins over a constant, and the rig's constant over one above the table."""
    stated = []
    for name, entry in rig.inputs.items():
        if entry.value and name not in LABELS:
            amount = parse_amount(entry.value, f"the rig, inputs.{name}")
            stated.append((name, amount.number, amount.unit, "the rig"))
    timed = [(text, parse_header(text).amount) for text in table.headers]
    collected = [
        Fact("Collected", amount, f"column {quoted(text)}") for text, amount in timed if amount
    ]
    for fact in [*table.facts, *collected]:
        cell = parse_cell(fact.text, thousands)
        header = parse_header(fact.header)
        if cell and cell.unit and not header.unit:
            header = parse_header(f"{fact.header} ({cell.unit.label})")
        if header.is_reading and cell:
            name = header.name or ""
            if name == "any_diameter":
                if kind != "pipe":
                    what = "which diameter is this? It was not used."
                    findings.append(
                        Finding("note", fact.where, what, 'Name it "Impeller diameter".')
                    )
                    continue
                name = "pipe_diameter"
            stated.append((name, cell.number, cell.unit or header.unit or unit("-"), fact.where))
    constants: dict[str, Constant] = {}
    read = {channel.name: channel for channel in channels.values()}
    for name, number, found, origin in stated:
        scale = make_scale(name, found, entry_for(rig, name), origin)
        if isinstance(scale, Finding):
            raise Refusal(scale.where, scale.what, scale.remedy)
        value, key = float(scale.to_si(np.array(number))), key_for(name, scale.gives)
        typed = f"{quantity(name).words} ({number:g} {found.label})".replace(" -)", ")")
        if name in read and np.isfinite(read[name].means).any():
            if not np.allclose(
                np.nan_to_num(read[name].means, nan=value), value, rtol=1e-6, atol=0
            ):
                what = f"the {typed} differs from the sheet's column, which was used."
                findings.append(Finding("note", origin, what))
        elif key not in constants:
            constants[key] = Constant(name, value, scale, origin)
        elif not math.isclose(constants[key].value, value, rel_tol=1e-6):
            what = f"the {typed} differs from the rig's, which was used."
            findings.append(Finding("warning", origin, what, "Remove the one that is wrong."))
    return constants
