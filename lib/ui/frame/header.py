"""What every page draws first: its style and scripts, the links, and the help."""

from html import escape
from pathlib import Path

import streamlit as st

from ...export.markup import STYLE
from ...views.catalogue import PAGES
from ...views.shared.lab import Lab
from .address import address_of, lab_on
from .session import Session


def _source(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


_STYLE, _PRESENTING, _HELP = (
    STYLE + _source("style.css"),
    _source("presenting.css"),
    _source("help.md"),
)
PRACTICE, MARKING = "Practice bench", "Marking"
_SCRIPT = (
    "<script>if (!window.pumpLab) { window.pumpLab = true;"
    f"{_source('page.js')}{_source('keyboard.js')}}}</script>"
)


def draw_navigation(session: Session, title: str) -> None:
    presenting = session.presenting and bool(title)
    st.set_page_config(f"{title} · Pump Lab" if title else "Pump Lab", layout="wide")
    st.html(f"<style>{_STYLE}{_PRESENTING if presenting else ''}</style>")
    with st.container(horizontal=True, key="navigation", vertical_alignment="center"):
        st.html(_SCRIPT, unsafe_allow_javascript=True, width="content")
        st.button("Reconnect", key="wake")  # unseen; `page.js` presses it
        if presenting:
            return
        st.page_link("streamlit_app.py", label="**Pump Lab**")
        for info in PAGES:
            if info.title == title:  # no link, as its address changes while only the tabs redraw
                _draw_here(title)
            else:
                page_link(session, info, info.title)
        if title == PRACTICE:
            _draw_here(title)
        else:
            st.page_link("pages/practice.py", label=PRACTICE)
        if title == MARKING:
            _draw_here(title)
        else:
            label = "Back to Marking" if session.from_class else "Marking, for instructors"
            st.page_link("pages/marking.py", label=label)


def _draw_here(title: str) -> None:
    st.html(f'<b class="lab-here" aria-current="page">{title}</b>', width="content")


def page_link(session: Session, info: Lab, label: str) -> None:
    """It carries the lab's whole address, so that one step back returns to where it was left."""
    address = address_of(session, lab_on(session, info.page))
    address.pop("present", None)
    st.page_link(info.script, label=label, query_params=address)


def draw_title(title: str) -> None:
    st.html(f'<h1 class="lab-title">{escape(title)}</h1>', width="content")


def draw_help() -> None:
    popover = st.popover("Help", key="help", on_change="rerun")
    if popover.open:
        popover.markdown(_HELP)
