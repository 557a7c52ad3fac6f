"""The address holds the view, so that a link on a slide reopens it."""

import streamlit as st

from ...codes import Code
from ...display import UNIT_SYSTEMS
from ...examples import example
from ...export.rig_link import pack_rig, unpack_rig
from ...findings import Finding, Refusal, quoted
from ...views.catalogue import LABS
from .session import Session

_RESERVED = ("example", "units", "present", "lab", "rig", "edits")


def read_address(session: Session, page: str) -> str:
    """Take up a view that the address asks for, and return the lab to show."""
    query = st.query_params.to_dict()
    asked = bool(query) and not session.touched and session.address != (page, query)
    session.touched = False
    if asked and page == "system_curve":
        session.friction = (
            query.get("lab") == "friction" or query.get("example") in LABS["pipe_friction"].examples
        )
    lab = "pipe_friction" if page == "system_curve" and session.friction else page
    if not asked:
        return lab
    session.units = next(
        (name for name in UNIT_SYSTEMS if name == query.get("units")), session.units
    )
    session.presenting = query.get("present") == "1"
    if (name := query.get("example", "")) in LABS[lab].examples:
        session.chosen[lab] = name
    elif name:
        what = f"this page has no example {quoted(name)}, so it shows its usual one."
        session.messages.append(Finding(Code.BAD_SETTING, "warning", "the link", what))
    settings = {
        name[:40]: value[:200] for name, value in list(query.items())[:60] if name not in _RESERVED
    }
    session.settings[lab, session.key(lab)] = settings
    try:
        _take_rigs(session, lab, query)
    except Refusal as refusal:
        session.messages += refusal.findings
    return lab


def _take_rigs(session: Session, lab: str, query: dict[str, str]) -> None:
    key = session.key(lab)
    if "edits" in query and key in LABS[lab].examples and query["edits"] != _edits(session, key):
        session.put(key, session.work(key).changed(rig=unpack_rig(query["edits"])))
        session.revision += 1
    if query.get("rig", session.shared_rig) != session.shared_rig:
        rig = unpack_rig(query["rig"])
        session.rigs[rig.kind or LABS[lab].kind], session.shared_rig = rig, query["rig"]


def _edits(session: Session, key: str) -> str:
    """An example's rig, packed, if it has been changed and will fit."""
    rig = session.work(key).rig
    try:
        return pack_rig(rig) if rig != example(key).rig else ""
    except Refusal:
        return ""


def write_address(session: Session, lab: str) -> None:
    key, info = session.key(lab), LABS[lab]
    settings = session.settings.get((lab, key), {})
    edits = _edits(session, key) if key in info.examples else ""
    usual = key == info.examples[0] and not settings and not edits
    query = {
        "lab": "friction" if lab == "pipe_friction" else "",
        "example": key if key in info.examples and not usual else "",
        **settings,
        "units": "" if session.units == "lab" else session.units,
        "present": "1" if session.presenting else "",
        "rig": session.shared_rig,
        "edits": edits,
    }
    query = {name: value for name, value in query.items() if value}
    if query != st.query_params.to_dict():
        st.query_params.from_dict(query)
    session.address = info.page, query
