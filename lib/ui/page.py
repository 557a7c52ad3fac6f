"""A lab's page: the header, the data panel, and tabs of which only the open one is drawn."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from ..findings import Refusal
from ..views.shared.lab import Lab, slug
from .data.panel import draw_data_panel
from .data.readings_tab import readings_tab
from .export_tab import export_tab
from .forms.rig import rig_tab
from .frame import showing
from .frame.address import read_address, write_address
from .frame.header import draw_frame
from .frame.open_lab import OpenLab
from .frame.session import current
from .tabs import draw_tab

_FORM_TABS = {"Readings": readings_tab, "Rig": rig_tab, "Export": export_tab}


def show_page(info: Lab) -> None:
    session = current()
    lab = OpenLab(session, read_address(session, info.page))
    draw_frame(session, info.page)
    draw_data_panel(lab)
    write_address(session, lab.name)
    tabs: dict[str, Callable[[OpenLab], None]] = {
        tab.title: partial(draw_tab, tab=tab) for tab in lab.info.tabs
    }
    if not session.presenting:
        tabs |= _FORM_TABS
    opened = next(
        (title for title in tabs if slug(title) == lab.texts.get("tab")), next(iter(tabs))
    )
    bound = lab.bind("tab", opened, lambda title: lab.set("tab", slug(title)), str(len(tabs)))
    with st.tabs(list(tabs), **bound)[list(tabs).index(opened)]:
        try:
            tabs[opened](lab)
        except Refusal as refusal:
            if refusal.findings != lab.work.refusal:  # the data panel has said that already
                showing.html(showing.findings_html(refusal.findings))
