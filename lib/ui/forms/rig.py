"""The Rig tab: constants, instruments and methods, the assumptions in force, and sharing."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from ...codes import Code
from ...display import unit_label
from ...examples import CATALOGUE
from ...export import markup
from ...export.rig_link import pack_rig
from ...findings import Refusal, quoted
from ...quantities import LABELS, PARTS, constants_of, quantity
from ...rig.file import Rig, checked, rig_text
from ...views.shared.rig import errors_text, input_label, rig_view
from ...work import Work
from ..frame import showing
from ..frame.open_lab import OpenLab
from .controls import draw_choice

METHODS = {"lab": "Lab method", "gum": "GUM"}
VELOCITY_HEADS = {"per_pump": "For each pump", "overall": "Overall"}


def _submit(lab: OpenLab, update: Callable[[Rig], None], make: Callable[[], Rig]) -> None:
    """Each field applies as it is left. One that is refused keeps what was typed into it."""
    lab.session.touched = True
    try:
        update(checked(make()))
    except Refusal as refusal:
        lab.session.messages += refusal.findings


def _on_the_sheet(work: Work) -> dict[str, str]:
    """What the sheet gives, to show in the fields that are blank."""
    try:
        table = work.table
    except Refusal:
        return {}
    read = {meaning.quantity: "in the sheet" for meaning in table.meanings if meaning.used}
    return read | {
        fact.meaning.quantity: f"sheet: {fact.text} {fact.meaning.unit.strip('-')}"
        for fact in table.facts
    }


def constants_form(lab: OpenLab, work: Work, update: Callable[[Rig], None], name: str) -> None:
    """The usual parts of the bench and those in use. Any other can be called up."""
    rig, prefix = work.rig, f"{name}-{lab.key}-{lab.session.revision}-constant"
    on_sheet = _on_the_sheet(work)
    kind = rig.kind or lab.info.kind
    in_use = {quantity(key).part for key in (*rig.inputs, *on_sheet) if key and key not in LABELS}
    parts = [key for key, part in PARTS.items() if kind in part.usual or key in in_use]
    parts.sort(key=lambda key: bool(PARTS[key].usual))  # this sheet's own instruments first
    others = {key: part.label for key, part in PARTS.items() if not part.usual and key not in parts}
    chooser = f"{name}-{lab.key}-another-part"
    parts[:0] = [key for key in [st.session_state.get(chooser)] if key in others]
    groups: dict[str, list[str]] = {}
    names: list[str] = []
    stated = [key for key, entry in rig.inputs.items() if entry.value and key not in LABELS]
    for label, keys in [
        *((PARTS[key].label, constants_of(key)) for key in parts),
        ("Other", stated),
    ]:
        groups[label] = [key for key in keys if key not in names]
        names += groups[label]

    def edited() -> Rig:
        changed = replace(rig, name=st.session_state[f"{prefix}-name"].strip())
        for key in names:
            changed = changed.with_input(
                key, replace(rig.input(key), value=st.session_state[f"{prefix}-{key}"].strip())
            )
        return changed

    applied: dict[str, Any] = {"on_change": _submit, "args": (lab, update, edited)}
    st.caption(
        "Type each value with its unit. Leave blank whatever the sheet gives, or the bench lacks."
    )
    with st.container(horizontal=True):
        st.text_input(
            "Name of the rig", rig.name, max_chars=80, key=f"{prefix}-name", width=165, **applied
        )
        st.selectbox(
            "Another instrument",
            others,
            None,
            others.__getitem__,
            key=chooser,
            placeholder="Show its constants",
            width=260,
        )
    for label, keys in groups.items():
        if not keys:
            continue
        showing.html(f'<p class="lab-part">{label}</p>')
        with st.container(horizontal=True, vertical_alignment="bottom"):
            for key in keys:
                unit = unit_label(key, lab.units)
                st.text_input(
                    quantity(key).label,
                    rig.input(key).value,
                    max_chars=60,
                    key=f"{prefix}-{key}",
                    placeholder=on_sheet.get(key, f"number and {unit}" if unit else "number"),
                    width=165,
                    **applied,
                )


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


def _instrument_form(lab: OpenLab, update: Callable[[Rig], None]) -> None:
    rig = lab.work.rig
    read = (
        []
        if lab.work.refusal
        else [channel.name for channel in lab.reduction.readings.channels.values()]
    )
    names = {name: input_label(name) for name in [*read, *rig.inputs, "flow"] if name not in LABELS}
    name = draw_choice(lab, "instrument", "Instrument", names)
    entry, prefix = rig.input(name), f"instrument-{lab.key}-{lab.session.revision}-{name}"
    fields = {
        "resolution": ("Resolution", entry.resolution, "1 psi"),
        "errors": ("Errors, separated by ;", errors_text(entry), "accuracy = 1.5 %FS; drift = 1 %"),
        "full_scale": ("Full scale", entry.full_scale, "100 psi"),
        "calibration": ("Calibration, for a signal", entry.calibration, "5 psi/V"),
        "zero": ("Reading at zero", entry.zero, "0.02 V"),
    }

    def edited() -> Rig:
        typed: dict[str, Any] = {key: st.session_state[f"{prefix}-{key}"].strip() for key in fields}
        typed |= {
            "errors": _parse_errors(typed["errors"]),
            "exact": st.session_state[f"{prefix}-exact"],
        }
        return rig.with_input(name, replace(entry, **typed))

    applied: dict[str, Any] = {"on_change": _submit, "args": (lab, update, edited)}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for key, (label, value, hint) in fields.items():
            st.text_input(
                label,
                value,
                max_chars=300,
                key=f"{prefix}-{key}",
                placeholder=f"such as {hint}",
                width=320 if key == "errors" else 165,
                **applied,
            )
        st.checkbox("Exact", entry.exact, key=f"{prefix}-exact", **applied)


def rig_choice(lab: OpenLab, field: str, label: str, options: dict[str, str]) -> None:
    """A switch for one of the rig's own fields."""

    def store(new: Any) -> None:
        lab.change(rig=replace(lab.work.rig, **{field: new}))

    bound = lab.bind(field, getattr(lab.work.rig, field), store)
    st.segmented_control(label, options, format_func=options.__getitem__, required=True, **bound)


def rig_tab(lab: OpenLab) -> None:
    rig = lab.work.rig

    def update(new: Rig) -> None:
        lab.change(rig=new)

    left, right = st.columns([3, 2], gap="large")
    with left:
        showing.heading("Constants")
        constants_form(lab, lab.work, update, "rig")
        showing.heading("Instruments")
        _instrument_form(lab, update)
        showing.heading("Methods")
        with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
            rig_choice(lab, "uncertainty", "Uncertainty", METHODS)
            if lab.info.kind == "centrifugal":
                rig_choice(lab, "velocity_head", "A pair's velocity head", VELOCITY_HEADS)
            if lab.info.kind != "pipe":
                bound = lab.bind(
                    "correct_speed",
                    rig.correct_speed,
                    lambda new: update(replace(rig, correct_speed=new)),
                )
                st.toggle("Correct to the nominal speed", **bound)
    with right:
        if not lab.work.refusal:
            showing.heading("Assumptions in force")
            notes = [finding for finding in lab.reduction.findings if finding.level == "note"]
            showing.html(markup.text_html(lab.reduction.assumptions), markup.findings_html(notes))
        _keeping(lab)
    showing.html(*map(markup.table_html, rig_view(rig).tables))


def _keeping(lab: OpenLab) -> None:
    rig, session = lab.work.rig, lab.session

    def replace_rig(new: Rig) -> None:
        session.revision += 1
        session.shared_rig = ""
        lab.change(rig=new)

    showing.heading("Keep or share this rig")
    with st.container(horizontal=True):
        st.download_button(
            "Save the rig file",
            lambda: rig_text(rig),
            "rig.toml",
            "application/toml",
            on_click="ignore",
        )
        share = st.button("Share this rig")
        if lab.key in CATALOGUE:
            st.button(
                "Use it for my readings", on_click=session.rigs.update, args=({lab.info.kind: rig},)
            )
        elif rig != Rig():
            st.button("Empty the rig", on_click=replace_rig, args=(Rig(),))
    if share:
        friction = "lab=friction&" if lab.name == "pipe_friction" else ""
        st.code(f"{st.context.url or ''}?{friction}rig={pack_rig(rig)}", None, wrap_lines=True)
        st.caption(
            "Whoever opens this link need only drop in their readings. It holds no readings."
        )
    st.caption("To load a rig file, drop it at the top of the page.")
