"""A lab's page: the header, the data panel, and tabs of which only the open one is drawn."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from ..export import markup
from ..findings import Refusal
from ..views.data.questions import conversation, has_plan
from ..views.shared.lab import Lab, slug
from .data.keeping import draw_kept_line
from .data.panel import draw_data_panel
from .data.readings_tab import readings_tab
from .data.sheet import sheet_tab
from .export_tab import export_tab
from .forms.rig import rig_tab
from .frame import showing
from .frame.address import go_on, read_address, write_address
from .frame.header import draw_frame
from .frame.open_lab import OpenLab
from .frame.session import current
from .tabs import draw_tab

_FORM_TABS = {"Sheet": sheet_tab, "Readings": readings_tab, "Rig": rig_tab, "Export": export_tab}


def show_page(info: Lab) -> None:
    session = current()
    go_on(session, info.page)
    lab = OpenLab(session, read_address(session, info.page))
    draw_frame(session, info.page)
    draw_data_panel(lab)
    write_address(session, lab.name)
    with st.container():
        if lab.key:
            _draw_tabs(lab)
    draw_kept_line(session, lab.name)


def _draw_tabs(lab: OpenLab) -> None:
    tabs: dict[str, Callable[[OpenLab], None]] = {
        tab.title: _until_there_are_results if lab.work.refusal else partial(draw_tab, tab=tab)
        for tab in lab.info.tabs
    }
    if not lab.session.presenting:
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


def _until_there_are_results(lab: OpenLab) -> None:
    if conversation(lab.work).unfinished or not has_plan(lab.work):
        text = "The chart starts with the first whole reading. Type it on the Readings tab."
        showing.html(markup.text_html([text]))
    else:
        st.caption(
            "The results appear here as soon as there are any. This is how your sheet was read:"
        )
        sheet_tab(lab)
