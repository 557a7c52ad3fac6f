"""The home page: a drop that opens the right lab, the labs, and the demonstrations."""

from functools import partial

import streamlit as st

from lib.export.templates import template_csv
from lib.rig.file import Rig
from lib.ui.data.dropping import start_blank
from lib.ui.data.keeping import draw_keeper, draw_kept_line
from lib.ui.data.panel import draw_drop, draw_messages
from lib.ui.frame.address import go_on
from lib.ui.frame.header import draw_navigation, page_link
from lib.ui.frame.session import OwnRig, current
from lib.views.catalogue import LABS, PAGES

DEMONSTRATIONS = (
    ("Close the valve", "system_curve", {"tab": "demonstrations", "demonstration": "valve"}),
    (
        "Change speed against a lift",
        "system_curve",
        {"tab": "demonstrations", "demonstration": "speed"},
    ),
    ("Add a second pump", "series_parallel", {"tab": "demonstration"}),
    ("Collapse three speeds onto one curve", "similarity", {"tab": "demonstration"}),
    ("Raise a gear pump's pressure", "pd_pumps", {"tab": "demonstration"}),
)
TEMPLATES = {
    "single": "One pump",
    "pairs": "Two pumps",
    "pipe": "Pipe friction",
    "rotary": "Rotary lab",
}

session = current()
go_on(session, "")
session.address, session.touched = ("", {}), False  # so that a link from here is always followed
draw_navigation(session, "")
st.title("Pump Lab", anchor=False)
st.markdown(
    "Drop in the sheet from your pump lab. You get its curves with honest error bars, the working "
    "behind every number, and a warning about mistakes before you hand it in."
)
with st.container(key="home"):
    draw_drop(session, "")
    draw_keeper(session)
    draw_messages(session)
    at_the_bench = {"tab": "readings", "entry": "1"}
    st.button(
        "No sheet yet? Type readings at the bench",
        on_click=start_blank,
        args=(session, "single_pump", at_the_bench),
    )
labs, lecture = st.columns([3, 2], gap="large")
with labs:
    st.header("The labs", anchor=False)
    for info in PAGES:
        with st.container(border=True, gap=None):
            page_link(session, info, f"**{info.title}**", ":material/arrow_forward:")
            st.markdown(info.purpose)
with lecture:
    st.header("For a lecture", anchor=False)
    st.markdown("Each opens in large type, with a slider and a question for the class.")
    for label, page, view in DEMONSTRATIONS:
        address = {"example": LABS[page].examples[0], **view, "present": "1"}
        st.page_link(
            LABS[page].script, label=label, icon=":material/play_arrow:", query_params=address
        )
    st.header("Blank sheets", anchor=False)
    st.markdown(
        "Your own sheet will do, if its headers give the units. Or start from one of these."
    )
    with st.container(horizontal=True):
        for name, label in TEMPLATES.items():
            kind = next(lab.kind for lab in LABS.values() if lab.template == name)
            sheet = partial(template_csv, name, session.rigs.get(kind, OwnRig(Rig())).rig)
            st.download_button(
                label,
                sheet,
                f"{name}_template.csv",
                "text/csv",
                on_click="ignore",
                icon=":material/download:",
            )


draw_kept_line(session, "")
