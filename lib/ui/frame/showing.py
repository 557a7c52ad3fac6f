"""Draw the parts of a view. Users' text goes in as escaped HTML, never as Markdown."""

from collections.abc import Iterable, Sequence
from html import escape

import streamlit as st

from ...charts.chart import Chart
from ...charts.key import key_of
from ...charts.swatch import swatch
from ...export import markup
from ...findings import Finding
from ...reduction.working import Passage
from ...views.shared.view import TextTable

_MOST_FINDINGS = 3


def html(*parts: str) -> None:
    if any(parts):
        st.html("".join(parts))


def heading(text: str) -> None:
    st.html(f'<h2 class="lab-heading">{escape(text)}</h2>')


def folded(summary: str, inside: str) -> str:
    return f'<details class="lab-more"><summary>{escape(summary)}</summary>{inside}</details>'


def findings_html(findings: Iterable[Finding]) -> str:
    """The first few, and the rest folded away so that the chart stays in sight."""
    found = list(findings)
    rest = found[_MOST_FINDINGS:] if len(found) > _MOST_FINDINGS + 1 else []
    more = folded(f"{len(rest)} more", markup.findings_html(rest)) if rest else ""
    return markup.findings_html(found[: len(found) - len(rest)]) + more


def table_html(table: TextTable, most: int, whole: str) -> str:
    """With a button that `page.js` makes copy it."""
    name = escape(f"Copy the table: {table.title}")
    copy = f'<button class="lab-button lab-copy" aria-label="{name}">Copy</button>'
    return f'<div class="lab-copied">{markup.table_html(table, most, whole)}{copy}</div>'


def key_html(charts: Sequence[Chart]) -> str:
    """One key for a row of charts. `page.js` hides what is pressed. Names are escaped already."""
    buttons = "".join(
        f'<button aria-pressed="true" data-part="{0 if entry.of.series else 1}"'
        f' data-name="{escape(entry.text)}"><img alt="" src="{markup.svg_address(swatch(entry))}">'
        f"{entry.text}</button>"
        for entry in key_of(trace for chart in charts for trace in chart.traces)
    )
    label = "Key. Press an entry to hide it"
    opening = f'<div class="lab-key" role="group" aria-label="{label}" title="{label}">'
    return f"{opening}{buttons}</div>" if buttons else ""


# A keyboard's way to a demonstration's slider, which `keyboard.js` works.
KEYBOARD_SLIDER = (
    '<div class="lab-keys" role="slider" tabindex="0" aria-label="Demonstration" aria-valuemin="0"'
    ' aria-valuenow="0">Drag the slider, or step it with a clicker: Page Down and Page Up.</div>'
)


def draw_working(passages: Sequence[Passage]) -> None:
    """Inline mathematics, since that wraps on a phone. No equation holds a user's text."""
    for passage in passages:
        title = f'<h2 class="lab-heading lab-step">{escape(passage.title)}</h2>'
        html(title, markup.text_html(filter(None, [passage.remark])))
        if passage.run_on:
            st.markdown(" ".join(rf"${{{equation}}}\qquad$" for equation in passage.equations))
        else:
            st.markdown(
                "\n\n".join(rf"$\displaystyle {equation}$" for equation in passage.equations)
            )
