"""The Export tab. Each file is made only when its button is pressed."""

from functools import partial
from typing import TypeVar

import streamlit as st

from ..export.latex import table_latex
from ..export.plain_csv import write_csv
from ..export.report import report_html
from ..export.saved_work import SUFFIX, save_work
from ..export.workbook import workbook
from ..views.shared.fits import FitSettings
from ..views.shared.lab import slug
from ..views.shared.settings import filled
from ..views.shared.view import TextTable
from .forms.controls import draw_choice
from .frame import showing
from .frame.open_lab import OpenLab

Part = TypeVar("Part")
_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# The visitor's browser draws the picture: a browser on the server would not fit in its memory.
_SAVE_BUTTONS = """
<button class="lab-save" data-format="svg">Save as SVG</button>
<button class="lab-save" data-format="png">Save as PNG</button>
<script>
if (!window.pumpLabSaves) {
  window.pumpLabSaves = true;
  document.addEventListener("click", (event) => {
    const format = event.target.closest(".lab-save")?.dataset.format;
    const figure = document.querySelector(".st-key-paper .js-plotly-plot");
    if (format && figure) window.Plotly.downloadImage(figure,
      {format, width: 800, height: 500, scale: format === "png" ? 3 : 1, filename: "figure"});
  });
}
</script>
"""


def export_tab(lab: OpenLab) -> None:
    work, units, fitting = lab.work, lab.units, filled(FitSettings, lab.texts).fitting
    settings = {
        name: {key: text for key, text in texts.items() if key != "tab"}
        for (name, owner), texts in lab.session.settings.items()
        if owner == lab.key
    }
    offer = partial(st.container(horizontal=True).download_button, on_click="ignore")
    offer(
        "Save my work",
        lambda: save_work(work, settings),
        f"work{SUFFIX}",
        "application/zip",
        type="primary",
    )
    st.caption("Drop the saved file on this page to carry on. Nothing is stored on the server.")
    if work.refusal:
        return
    sections = lab.info.sections(lab.subject, lab.texts, lab.session.memory)
    title = lab.info.report_title
    offer("Report (HTML)", lambda: report_html(title, work, sections), "report.html", "text/html")
    offer("Workbook (xlsx)", lambda: workbook(work, units, fitting), "results.xlsx", _WORKBOOK)
    left, right = st.columns([2, 1], gap="large")
    if charts := [(f"{name}: {c.title}", c) for name, view in sections for c in view.charts]:
        with left:
            chart = _pick(lab, "figure", charts)
            st.html(_SAVE_BUTTONS, unsafe_allow_javascript=True)
            with st.container(key="paper"):
                showing.draw_chart(chart, "paper", work.simulated, "paper-chart")
    tables = [(f"{name}: {table.title}", table) for name, view in sections for table in view.tables]
    results = next(place for place, (_, table) in enumerate(tables, 1) if table.of_points)
    with right:
        _table_buttons(_pick(lab, "table", tables, results), work.credit)


def _pick(lab: OpenLab, name: str, titled: list[tuple[str, Part]], usual: int = 1) -> Part:
    titles = {str(place): title for place, (title, _) in enumerate(titled, 1)}
    return titled[int(draw_choice(lab, name, name.capitalize(), titles, str(usual))) - 1][1]


def _table_buttons(table: TextTable, credit: str) -> None:
    name = slug(table.title.split(",")[0].split(":")[0])[:40]
    rows = [table.header, *table.rows, *([note] for note in (table.caveat, credit) if note)]
    with st.container(horizontal=True):
        st.download_button(
            "Table as CSV",
            lambda: write_csv(rows).encode("utf-8-sig"),
            f"{name}.csv",
            "text/csv",
            on_click="ignore",
        )
        st.download_button(
            "Table as LaTeX",
            lambda: table_latex(table, credit),
            f"{name}.tex",
            "text/plain",
            on_click="ignore",
        )
