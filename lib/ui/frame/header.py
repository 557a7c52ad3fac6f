"""What every page draws first: links, title, units and the presentation switch."""

from html import escape
from pathlib import Path
from typing import Any

import streamlit as st

from ...display import UNIT_SYSTEMS
from ...export.markup import STYLE
from ...views.catalogue import PAGES
from ...views.shared.lab import Lab
from .address import address_of, lab_on
from .session import Session

_STYLE = STYLE + Path(__file__).with_name("style.css").read_text(encoding="utf-8")
_PRESENTING = Path(__file__).with_name("presenting.css").read_text(encoding="utf-8")


def draw_navigation(session: Session, title: str) -> None:
    presenting = session.presenting and bool(title)
    st.set_page_config(f"{title} · Pump Lab" if title else "Pump Lab", layout="wide")
    st.html(f"<style>{_STYLE}{_PRESENTING if presenting else ''}</style>")
    if presenting:
        return
    with st.container(horizontal=True, key="navigation"):
        st.page_link("streamlit_app.py", label="**Pump Lab**")
        for info in PAGES:
            page_link(session, info, info.title)


def page_link(session: Session, info: Lab, label: str, icon: str | None = None) -> None:
    """It carries the lab's whole address, so that one step back returns to where it was left."""
    address = address_of(session, lab_on(session, info.page))
    address.pop("present", None)
    st.page_link(info.script, label=label, icon=icon, query_params=address)


def _switch(session: Session, field: str) -> None:
    setattr(session, field, st.session_state[field])
    session.touched = True


def _bound(session: Session, page: str, field: str) -> dict[str, Any]:
    """Arguments that tie a widget to one of the session's fields."""
    if session.is_arriving_at(page) or st.session_state.get(field) != getattr(session, field):
        st.session_state[field] = getattr(session, field)
    return {"key": field, "on_change": _switch, "args": (session, field)}


def draw_frame(session: Session, page: str) -> None:
    title = next(info.title for info in PAGES if info.page == page)
    draw_navigation(session, title)
    with st.container(horizontal=True, vertical_alignment="center", key="heading"):
        st.html(f'<h1 class="lab-title">{escape(title)}</h1>', width="content")
        if page == "system_curve":
            halves = {False: "Pump and system", True: "Pipe friction"}
            _segments("Lab", halves, _bound(session, page, "friction"))
        st.space("stretch")
        _segments("Units", UNIT_SYSTEMS, _bound(session, page, "units"))
        st.toggle("Present", **_bound(session, page, "presenting"))


def _segments(label: str, options: dict[Any, str], bound: dict[str, Any]) -> None:
    st.segmented_control(
        label,
        options,
        format_func=options.__getitem__,
        required=True,
        label_visibility="collapsed",
        **bound,
    )
