"""The bench as a picture. Each station opens its few fields, which apply as they are left."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from ...codes import Code
from ...display import unit_label
from ...findings import Refusal, quoted
from ...intake.readings import Channel, entry_for
from ...numerals import parse_cell
from ...quantities import dimensions_of, quantity
from ...rig.amounts import parse_amount
from ...rig.file import Rig, checked
from ...views.data.bench import (
    Station,
    bench_picture,
    instruments_read,
    on_the_sheet,
    stations,
    typical_for,
    with_typical_accuracies,
    with_typical_accuracy,
)
from ...views.shared.rig import errors_text
from ...work import Work
from ..frame import showing
from ..frame.component import mount
from ..frame.open_lab import OpenLab
from .controls import draw_choice

_MOST_LINES = 5  # on a station's card


def draw_bench(lab: OpenLab) -> None:
    found = {station.key: station for station in stations(lab.work)}
    opened = found.get(lab.texts.get("station", ""), found["gauges"])
    cards = [
        {
            "key": station.key,
            "title": station.title,
            "values": _cut(station.values),
            "accuracies": _cut(station.accuracies),
        }
        for station in found.values()
    ]
    data = {"drawing": bench_picture(lab.work), "cards": cards, "open": opened.key}
    mount(
        __file__,
        lab.session,
        f"bench-{lab.key}",
        data,
        open=lambda key: lab.set("station", str(key)[:20]),
    )
    values, instruments = st.columns(2, gap="large")
    with values:
        showing.heading(f"{opened.title}: values")
        _value_fields(lab, opened)
    with instruments:
        if opened.instruments:
            showing.heading(f"{opened.title}: accuracy")
            _accuracy_fields(lab, opened)


def _cut(lines: list[str]) -> list[str]:
    return (
        lines
        if len(lines) <= _MOST_LINES
        else [*lines[: _MOST_LINES - 1], f"and {len(lines) - _MOST_LINES + 1} more"]
    )


def _apply(lab: OpenLab, make: Callable[[], Rig]) -> None:
    """The fields are not made afresh, as the next of them may be half typed by now."""
    lab.attempt(lambda: lab.work.changed(rig=make()), afresh=False)


def _value_fields(lab: OpenLab, station: Station) -> None:
    key, sheet = lab.widget_key("values", station.key), on_the_sheet(lab.work)
    # The list only grows, at its end: a field that moved would lose its text.
    shown: list[str] = st.session_state.setdefault(f"{key}-shown", [])
    shown += [name for name in station.fields if name not in shown]

    def edited(name: str) -> Rig:
        text = st.session_state[f"{key}-{name}"].strip()
        if text and not entry_for(lab.work.rig, name).calibration:
            parse_amount(text, quantity(name).label, dimensions_of(name))
        return checked(lab.work.rig.with_values({name: text}))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        for name in shown:
            hint = "number and unit" if unit_label(name, lab.units) else "number"
            st.text_input(
                quantity(name).label,
                lab.work.rig.input(name).value,
                max_chars=60,
                key=f"{key}-{name}",
                autocomplete="off",
                placeholder=f"sheet: {sheet[name]}" if sheet.get(name) else hint,
                width=165,
                on_change=_apply,
                args=(lab, partial(edited, name)),
            )
    if more := {name: quantity(name).label for name in station.more if name not in shown}:
        chooser = f"{key}-more-{len(shown)}"
        st.selectbox(
            "Another value",
            more,
            None,
            more.__getitem__,
            key=chooser,
            on_change=lambda: shown.append(st.session_state[chooser]),
            placeholder="Add another value",
            label_visibility="collapsed",
            width=346,
        )


def _accuracy_fields(lab: OpenLab, station: Station) -> None:
    names = {name: quantity(name).label for name in station.instruments}
    with st.container(width=346):
        name = draw_choice(lab, "instrument", "Instrument", names)
    entry, key = entry_for(lab.work.rig, name), lab.widget_key("instrument", name)
    channel = instruments_read(lab.work).get(name)
    marked = channel.columns[0].scale.unit.label if channel else unit_label(name, lab.units)
    fields = {
        "errors": ("Accuracy", errors_text(entry).removeprefix("accuracy = "), "1.5 %FS or 2 %"),
        "resolution": ("Resolution", entry.resolution, f"0.1 {marked.strip('-')}"),
        "full_scale": ("Full scale", entry.full_scale, f"100 {marked.strip('-')}"),
    }
    if entry.calibration:
        fields |= {
            "calibration": ("Calibration", entry.calibration, "5 psi/V"),
            "zero": ("Reading at zero", entry.zero, f"0 {marked}"),
        }

    def edited() -> Rig:
        typed: dict[str, Any] = {part: st.session_state[f"{key}-{part}"].strip() for part in fields}
        typed |= {
            "errors": _parse_errors(typed["errors"]),
            "exact": st.session_state[f"{key}-exact"],
        }
        for text in (*typed["errors"].values(), typed["resolution"], typed["full_scale"]):
            if (
                marked.strip("-")
                and (cell := parse_cell(text))
                and not cell.unit
                and "%" not in text
            ):
                remedy = f"Type it as {quoted(f'{text} {marked}')}, or as a per cent."
                raise Refusal(Code.BAD_AMOUNT, names[name], f"{quoted(text)} has no unit.", remedy)
        try:
            return checked(
                lab.work.rig.with_input(name, replace(entry_for(lab.work.rig, name), **typed))
            )
        except Refusal as refusal:
            raise Refusal.of([replace(f, where=names[name]) for f in refusal.findings]) from None

    applied: dict[str, Any] = {"on_change": _apply, "args": (lab, edited)}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for part, (label, value, hint) in fields.items():
            st.text_input(
                label,
                value,
                max_chars=300,
                key=f"{key}-{part}",
                autocomplete="off",
                placeholder=f"such as {hint}",
                width=165,
                **applied,
            )
        st.checkbox("Exact", entry.exact, key=f"{key}-exact", **applied)
    if channel and (kinds := typical_for(channel)):
        st.caption("Not known? Take what is typical of its kind. It will be marked as typical.")
        with st.container(horizontal=True):
            for kind, size in kinds.items():
                make = partial(_with_typical, lab, channel, size)
                st.button(f"{kind}, ±{size}", on_click=lab.attempt, args=(make,))


def _with_typical(lab: OpenLab, channel: Channel, size: str) -> Work:
    return lab.work.changed(rig=with_typical_accuracy(lab.work.rig, channel, size))


def typical_button(lab: OpenLab) -> None:
    def typical() -> Work:
        return lab.work.changed(rig=with_typical_accuracies(lab.work))

    st.button("Use typical accuracies", type="primary", on_click=lab.attempt, args=(typical,))
    st.caption("For each column whose accuracy is not given. The Rig tab shows what was taken.")


def _parse_errors(text: str) -> dict[str, str]:
    errors: dict[str, str] = {}
    for number, part in enumerate(filter(str.strip, text.split(";")), 1):
        name, _, size = part.rpartition("=")
        name = name.strip() or ("accuracy" if number == 1 else f"error {number}")
        if name in errors:
            raise Refusal(
                Code.BAD_RIG,
                "the errors",
                f"{quoted(name)} is listed twice.",
                "Give each its own name.",
            )
        errors[name] = size.strip()
    return errors
