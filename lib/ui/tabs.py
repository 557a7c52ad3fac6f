"""Draw a tab: its settings are read, its views built, and then both are laid out."""

from functools import partial
from html import escape
from typing import Any

import pandas as pd
import streamlit as st

from ..charts.styling import Medium
from ..export import markup
from ..export.latex import working_latex
from ..export.plain_csv import results_csv
from ..findings import Finding
from ..views.shared.lab import Built, Tab, slug
from ..views.shared.settings import filled
from ..views.shared.view import TextTable, View
from .forms.amounts import constants_form
from .forms.controls import draw_fold
from .forms.placed import draw_controls
from .frame import showing
from .frame.open_lab import OpenLab

_MOST_ROWS = 100  # of a table on the page
_MOST_IN_SIGHT = 12  # rows of the results, before they scroll


def draw_tab(lab: OpenLab, tab: Tab[Any]) -> None:
    built = lab.session.memory.recall(tab.build, lab.subject, filled(tab.settings, lab.texts))
    tables = [table for view in built.views for table in view.tables]
    if not any(table.of_points for table in tables):
        _draw_columns(lab, built, slug(tab.title))
    # Under both columns, so that on a phone the headline numbers come before the tables.
    showing.html(*(markup.table_html(table, _MOST_ROWS) for table in tables if not table.of_points))
    for table in (table for table in tables if table.of_points):
        _draw_results(lab, table)
    draw_controls(lab, built.below)


def _draw_columns(lab: OpenLab, built: Built, name: str) -> None:
    above = st.container()
    main, side = st.columns([3.3, 1], gap="medium")
    headlines = side.container()
    with side:
        draw_controls(lab, built.side)
    for number, view in enumerate(built.views, 1):
        if view.findings:
            with above if number == 1 else main:
                _draw_findings(lab, view.findings)
        if beside := _beside(view):
            headlines.html(beside)
        with main:
            _draw_charts(lab, view, name, number)
            if view.question:
                showing.keyboard_slider()
            showing.html(markup.text_html(view.remarks))
            showing.draw_working(view.working)
        if view.working:
            with side:
                draw_fold(lab, "Copy the LaTeX", partial(_draw_latex, view, lab.work.simulated))


def _draw_findings(lab: OpenLab, findings: list[Finding]) -> None:
    """A view that needs more of the bench asks for it on the spot."""
    asking = next((finding for finding in findings if finding.needs), None)
    showing.html(showing.findings_html(finding for finding in findings if finding is not asking))
    if asking:
        with st.container(border=True, key="wanted"):
            showing.html(f'<p class="lab-ask">{escape(str(asking))}</p>')
            constants_form(lab, "view", [asking.needs])


def _beside(view: View) -> str:
    beside = markup.headlines_html(view.headlines) + markup.caveat_html(view.caveat)
    beside += markup.pictures_html(view.pictures)
    if view.question:
        beside += f'<p class="lab-question">{escape(view.question[0])}</p>'
        beside += showing.folded("Answer", markup.text_html([view.question[1]]))
    return beside


def _draw_charts(lab: OpenLab, view: View, name: str, number: int) -> None:
    """Two to a row."""
    medium: Medium = "projector" if lab.session.presenting else "screen"
    on_point = None if lab.session.presenting else lab.open_working
    for start in range(0, len(view.charts), 2):
        pair, row = view.charts[start : start + 2], st.container(key=f"charts-{number}-{start}")
        key_rows = max(chart.key_rows for chart in pair) if len(pair) > 1 else 0
        places = row.columns(2) if len(pair) > 1 else [row]
        for index, (place, chart) in enumerate(zip(places, pair, strict=True), start):
            with place:
                key = f"chart-{lab.name}-{name}-{number}-{index}"
                showing.draw_chart(chart, medium, lab.work.simulated, key, on_point, key_rows)


def _draw_latex(view: View, simulated: bool) -> None:
    label = "% Simulated data\n" if simulated else ""
    st.code(label + working_latex(view.working), "latex", height=360)


def _draw_results(lab: OpenLab, table: TextTable) -> None:
    reduction, units, credit, key = lab.reduction, lab.units, lab.work.credit, f"results-{lab.key}"

    def selected() -> None:
        if rows := st.session_state[key]["selection"]["rows"]:
            lab.open_working(rows[0] + 1)

    st.caption("Each value is ± its 95 % limit. Tick a row to see how it was worked out.")
    showing.html(markup.caveat_html(table.caveat))
    st.dataframe(
        pd.DataFrame(table.rows, columns=table.header),
        height=35 * min(len(table.rows), _MOST_IN_SIGHT) + 38,
        hide_index=True,
        key=key,
        on_select=selected,
        selection_mode="single-row",
        alt=table.title,
    )
    st.download_button(
        "Download the results as CSV",
        lambda: results_csv(reduction, units, f"{credit} {table.caveat}".strip()).encode(
            "utf-8-sig"
        ),
        "results.csv",
        "text/csv",
        on_click="ignore",
    )
