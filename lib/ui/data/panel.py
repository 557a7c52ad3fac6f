"""The data panel at the top of every lab: examples, the file drop, and what was found."""

from functools import partial
from html import escape

import streamlit as st

from ...codes import Code
from ...examples import CATALOGUE
from ...findings import Finding, quoted
from ...rig.file import Rig
from ...work import Work
from ..forms.file_drop import file_drop
from ..forms.rig import constants_form
from ..frame import showing
from ..frame.open_lab import OpenLab
from .dropping import retry, take_files
from .mapping_form import mapping_form

# A reload starts a new session, and nothing is stored on the server.
_ASK_BEFORE_LEAVING = "<script>window.onbeforeunload = (event) => event.preventDefault();</script>"


def draw_data_panel(lab: OpenLab) -> None:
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
        elif any(found.needs_mapping for found in findings) and lab.texts.get("tab") != "readings":
            st.button("Say what the columns hold", on_click=lab.set, args=("tab", "readings"))


def _choice_and_drop(lab: OpenLab) -> None:
    session = lab.session
    names = {
        key: CATALOGUE[key]["name"] + (" (edited)" if key in session.shelf else "")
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


def _standing_findings(lab: OpenLab) -> list[Finding]:
    work, waiting = lab.work, lab.session.rigs.get(lab.info.kind)
    findings = work.refusal or [found for found in work.reduction.findings if found.level != "note"]
    if work.edited is not None and findings and findings[0].code is Code.NO_READINGS:
        what = "The sheet is blank. Type or paste your readings in the Readings tab."
        return [Finding(Code.NO_READINGS, "note", "", what)]
    if waiting and lab.key in CATALOGUE and not lab.session.presenting:
        name = f" {quoted(waiting.name)}" if waiting.name else ""
        what = f"Your rig{name} is ready: drop your readings to use it."
        return [
            Finding(Code.RIG_IN_USE, "note", "", what, "This example keeps its own."),
            *findings,
        ]
    return findings


def _source_line(lab: OpenLab) -> str:
    work = lab.work
    if lab.key in CATALOGUE:
        return f"{work.credit} Edited here." if lab.key in lab.session.shelf else work.credit
    if work.refusal:
        return work.credit
    unused = [
        finding.what for finding in work.reduction.findings if finding.code is Code.UNUSED_COLUMNS
    ]
    agreed = sum(finding.code is Code.OWN_RESULT_AGREES for finding in work.reduction.findings)
    verb = "agrees" if agreed == 1 else "agree"
    checked = (
        [f"{agreed} of your own result columns {verb} with the raw readings."] if agreed else []
    )
    rig = "No rig, so defaults apply: see the Rig tab."
    if work.rig.inputs:
        rig = f"With your rig{f' {quoted(work.rig.name)}' if work.rig.name else ''}."
    return " ".join(
        filter(None, [work.credit, work.reduction.readings.summary, *unused, *checked, rig])
    )


def _refused_file(lab: OpenLab, work: Work) -> None:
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
