"""The data panel at the top of every lab: examples, the file drop, and what was found."""

from collections.abc import Callable
from functools import partial
from html import escape

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

from ..analysis.completeness import NO_READINGS
from ..examples import CATALOGUE
from ..findings import Finding, quoted
from ..rig.file import Rig
from ..work import Work
from . import showing
from .dropping import in_file, retry, take_files
from .lab import Lab
from .mapping_form import mapping_form
from .rig_form import constants_form

# A reload starts a new session, and nothing is stored on the server.
_ASK_BEFORE_LEAVING = "<script>window.onbeforeunload = (event) => event.preventDefault();</script>"


def file_drop(
    lab: Lab,
    name: str,
    label: str,
    take: Callable[[list[tuple[str, bytes]]], None],
    several: bool = False,
) -> None:
    """The bytes are handed over at once and the drop is emptied, so nothing hangs on the widget."""
    session = lab.session
    key = f"drop-{name}-{session.drops}"

    def dropped() -> None:
        files = st.session_state[key]
        files = files if isinstance(files, list) else [files] * (files is not None)
        session.touched = True
        if files:
            session.drops += 1
            take([(file.name, file.getvalue()) for file in files])
            _release(files)

    visibility = "collapsed" if several else "visible"
    st.file_uploader(
        label,
        accept_multiple_files=several,
        key=key,
        on_change=dropped,
        label_visibility=visibility,
    )  # type: ignore[call-overload]


def _release(files: list[UploadedFile]) -> None:
    """Streamlit would keep its own copy of every dropped file until the visitor leaves."""
    context = get_script_run_ctx()
    remove = getattr(context.uploaded_file_mgr, "remove_file", None) if context else None
    for file in files if context and remove else []:
        remove(context.session_id, file.file_id)  # type: ignore[misc,union-attr]


def attachment_drop(lab: Lab, role: str, label: str) -> None:
    """A second file that is laid over the readings."""
    if not lab.drawing or lab.session.presenting:
        return

    def take(files: list[tuple[str, bytes]]) -> None:
        name, data = files[0]
        work = Work(name, data, lab.work.liquid_only(), "centrifugal")
        found = work.refusal or [
            finding for finding in work.reduction.findings if finding.level != "note"
        ]
        lab.session.messages += [in_file(name, finding) for finding in found]
        if not work.refusal:
            lab.change(attached=lab.work.attached | {role: work})

    file_drop(lab, role, label, take)
    if role in lab.work.attached:
        showing.html(f'<p class="lab-source">In use: {escape(lab.work.attached[role].name)}</p>')
        others = {name: work for name, work in lab.work.attached.items() if name != role}
        st.button("Remove it", key=f"remove-{role}", on_click=lambda: lab.change(attached=others))


def draw_data_panel(lab: Lab) -> None:
    """Always the same blocks: were the tabs to shift, a grid in them would lose its cursor."""
    session = lab.session
    if not session.presenting:
        _choice_and_drop(lab)
    said, session.messages = session.messages, []
    # These stick to the top of the window, as the control that caused them may be far below.
    with st.container(key="messages"):
        showing.html(showing.findings_html(said))
    findings = _standing_findings(lab)
    with st.container():
        source = f'<p class="lab-source">{escape(_source_line(lab))}</p>'
        showing.html(source, showing.findings_html(findings))
        if any(key not in CATALOGUE or work.edited for key, work in session.shelf.items()):
            st.html(_ASK_BEFORE_LEAVING, unsafe_allow_javascript=True)
        if lab.name in session.refused:
            _refused_file(lab, session.refused[lab.name])
        elif any(found.needs_mapping for found in findings) and lab.setting("tab") != "readings":
            st.button("Say what the columns hold", on_click=lab.set, args=("tab", "readings"))


def _choice_and_drop(lab: Lab) -> None:
    session = lab.session
    names = {
        key: CATALOGUE[key]["name"] + " (edited)" * (key in session.shelf)
        for key in lab.info.examples
    }
    names |= {key: f"Your file: {session.shelf[key].name}" for key in session.own(lab.info.kind)}

    def choose(key: str) -> None:
        session.chosen[lab.name] = key

    left, right = st.columns([2, 3], vertical_alignment="center")
    # An example that is edited changes its name, and only a new box would show that.
    bound = lab.bind("data", lab.key, choose, str(lab.key in session.shelf))
    left.selectbox(
        "Data", names, format_func=names.__getitem__, label_visibility="collapsed", **bound
    )
    with right.container(key="drop"):
        label = "Your readings, a rig file or saved work"
        file_drop(lab, "main", label, partial(take_files, session, lab.name), several=True)


def _standing_findings(lab: Lab) -> list[Finding]:
    work, waiting = lab.work, lab.session.rigs.get(lab.info.kind)
    findings = work.refusal or [found for found in work.reduction.findings if found.level != "note"]
    if work.edited is not None and findings[:1] == [NO_READINGS]:
        what = "The sheet is blank. Type or paste your readings in the Readings tab."
        return [Finding("note", "", what)]
    if waiting and lab.key in CATALOGUE and not lab.session.presenting:
        name = f" {quoted(waiting.name)}" if waiting.name else ""
        what = f"Your rig{name} is ready: drop your readings to use it."
        return [Finding("note", "", what, "This example keeps its own."), *findings]
    return findings


def _source_line(lab: Lab) -> str:
    work = lab.work
    if lab.key in CATALOGUE:
        return f"{work.credit}{' Edited here.' * (lab.key in lab.session.shelf)}"
    if work.refusal:
        return work.credit
    unused = [
        finding.what
        for finding in work.reduction.findings
        if finding.what.startswith("Columns not")
    ]
    agreed = sum(finding.what.startswith("it agrees") for finding in work.reduction.findings)
    checked = (
        [f"{agreed} of your own result columns agree{'s' * (agreed == 1)} with the raw readings."]
        if agreed
        else []
    )
    rig = "No rig, so defaults apply: see the Rig tab."
    if work.rig.inputs:
        rig = f"With your rig{f' {quoted(work.rig.name)}' if work.rig.name else ''}."
    return " ".join(
        filter(None, [work.credit, work.reduction.readings.summary, *unused, *checked, rig])
    )


def _refused_file(lab: Lab, work: Work) -> None:
    session = lab.session

    def update(rig: Rig) -> None:
        session.touched = True
        session.rigs[lab.info.kind] = rig
        retry(session, lab.name, work.changed(rig=rig))

    def discard() -> None:
        session.refused.pop(lab.name, None)

    with st.container(border=True, key="refused"):
        showing.heading(f"{quoted(work.name)} needs an answer before it can be used")
        showing.html(showing.findings_html(work.refusal))
        with st.expander("Constants that the sheet does not give"):
            constants_form(lab, work, update, "refused")
        mapping_form(lab, work, update, "refused")
        st.button("Discard this file", on_click=discard)
