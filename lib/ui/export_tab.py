"""The Export tab. Each file is made only when its button is pressed."""

import streamlit as st

from ..export.latex import table_latex
from ..export.plain_csv import write_csv
from ..export.report import report_html
from ..export.saved_work import SUFFIX, save_work
from ..export.workbook import workbook
from ..views.view import TextTable
from . import showing
from .lab import Lab, slug

_NOT_REPORTED = ("Demonstration", "Demonstrations", "Readings", "Rig", "Export")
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


def export_tab(lab: Lab) -> None:
    work, units, key = lab.work, lab.units, lab.key
    settings = {
        name: dict(values) for (name, owner), values in lab.session.settings.items() if owner == key
    }
    settings = {
        name: {k: v for k, v in values.items() if k != "tab"} for name, values in settings.items()
    }
    buttons = st.container(horizontal=True)
    buttons.download_button(
        "Save my work",
        lambda: save_work(work, settings),
        f"work{SUFFIX}",
        "application/zip",
        on_click="ignore",
        type="primary",
    )
    st.caption("Drop the saved file on this page to carry on. Nothing is stored on the server.")
    if work.refusal:
        return
    sections = lab.collect([title for title in lab.tabs if title not in _NOT_REPORTED])
    with lab.hidden():
        fitting = lab.fitting()
    title, kind = (
        f"Pump Lab: {lab.info.title}",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    )
    buttons.download_button(
        "Report (HTML)",
        lambda: report_html(title, work, sections),
        "report.html",
        "text/html",
        on_click="ignore",
    )
    buttons.download_button(
        "Workbook (xlsx)",
        lambda: workbook(work, units, fitting),
        "results.xlsx",
        kind,
        on_click="ignore",
    )
    charts = [(f"{name}: {chart.title}", chart) for name, view in sections for chart in view.charts]
    tables = [(f"{name}: {table.title}", table) for name, view in sections for table in view.tables]
    left, right = st.columns([2, 1], gap="large")
    if charts:
        with left:
            chart = charts[
                lab.pick("figure", "Figure", dict(enumerate(name for name, _ in charts)))
            ][1]
            st.html(_SAVE_BUTTONS, unsafe_allow_javascript=True)
            with st.container(key="paper"):
                showing.draw_chart(chart, "paper", work.simulated, "paper-chart")
    with right:
        first = next(
            (index for index, (name, _) in enumerate(tables) if name.startswith("Results")), 0
        )
        _table_buttons(
            tables[lab.pick("table", "Table", dict(enumerate(name for name, _ in tables)), first)][
                1
            ],
            work.credit,
        )


def _table_buttons(table: TextTable, credit: str) -> None:
    name = slug(table.title.split(",")[0].split(":")[0])[:40]
    rows = [table.header, *table.rows, *[[credit]] * bool(credit)]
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
