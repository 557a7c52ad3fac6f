"""One HTML file that holds everything it needs, so it opens offline and prints well."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any

from ..charts.chart import Chart
from ..charts.styling import dressed
from ..reduction.assumptions import caveat
from ..reduction.working import Passage
from ..views.report import Section, summary_of
from ..views.shared.view import View
from ..work import Work
from . import markup

_STYLE = Path(__file__).with_name("report.css").read_text(encoding="utf-8")
_DRAW = """
for (const [index, figure] of FIGURES.entries())
  Plotly.newPlot("figure-" + index, figure.data,
    {...figure.layout, width: 700, height: figure.height}, {staticPlot: true});
"""
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline';"
    " img-src data: blob:"
)


def _passage(passage: Passage) -> str:
    from latex2mathml.converter import convert

    def equation(latex: str) -> str:
        # MathML does not wrap, so each side is a piece of its own.
        latex = re.sub(r"\\mathrm\{([A-Za-z])\}", r"\\text{\1}", latex)  # or it would be italic
        sides = latex.replace(" = ", "\n= ").splitlines()
        return f'<div class="equation">{" ".join(map(convert, sides))}</div>'

    kind = "passage run-on" if passage.run_on else "passage"
    equations = "".join(map(equation, passage.equations))
    remark = markup.text_html([passage.remark] if passage.remark else [])
    return f'<div class="{kind}"><h4>{escape(passage.title)}</h4>{equations}{remark}</div>'


def _figure(chart: Chart, number: int) -> str:
    return (
        f'<figure><div id="figure-{number - 1}" role="img" aria-label="{escape(chart.alt)}"></div>'
        f"<figcaption>Figure {number}. {escape(chart.title)}.</figcaption></figure>"
    )


@dataclass
class _Body:
    """What two tabs both show is given once."""

    parts: list[str] = field(default_factory=list)
    figures: list[dict[str, Any]] = field(default_factory=list)
    contents: dict[str, list[str]] = field(default_factory=dict)
    said: set[object] = field(default_factory=set)
    tables: int = 0

    def is_new(self, work: Work, part: object) -> bool:
        new = (work, repr(part)) not in self.said
        self.said.add((work, repr(part)))
        return new

    def add_section(self, section: Section) -> None:
        if not (views := section.views()):
            return
        if section.chapter not in self.contents:
            self.parts.append(f"<h2>{escape(section.chapter)}</h2>")
        anchor, title = f"section-{len(self.parts)}", escape(section.title)
        self.contents.setdefault(section.chapter, []).append(f'<a href="#{anchor}">{title}</a>')
        self.parts.append(f'<h3 id="{anchor}">{title}</h3>')
        for view in views:
            self.add_view(view, section.work)

    def add_view(self, view: View, work: Work) -> None:
        headlines = [line for line in view.headlines if self.is_new(work, line)]
        self.parts += [
            markup.findings_html(view.findings),
            markup.headlines_html(headlines),
            markup.pictures_html(view.pictures),
        ]
        for chart in view.charts:
            self.figures.append(dressed(chart, "paper", work.simulated) | {"height": chart.height})
            self.parts.append(_figure(chart, len(self.figures)))
        self.parts.append(markup.text_html(view.remarks))
        for table in (table for table in view.tables if self.is_new(work, table)):
            self.tables += 1
            numbered = table._replace(title=f"Table {self.tables}. {table.title}", caveat="")
            self.parts.append(markup.table_html(numbered).replace("± ", "±&nbsp;"))
        self.parts += map(_passage, view.working)


def _opening(title: str, author: str, works: Sequence[Work], contents: dict[str, list[str]]) -> str:
    parts = (part for work in works for part in (work, *work.attached.values()))
    credits = dict.fromkeys(part.credit for part in parts if part.credit)
    lines = (f"<li>{escape(name)} – {', '.join(links)}</li>" for name, links in contents.items())
    said = markup.text_html(filter(None, [author, *map(summary_of, works), *credits]))
    caveats = dict.fromkeys(caveat(work.reduction) for work in works)  # once, for every limit below
    said += "".join(map(markup.caveat_html, caveats))
    return (
        f'<h1>{escape(title)}</h1>{said}<nav aria-label="Contents"><ol>{"".join(lines)}</ol></nav>'
    )


def report_html(title: str, sections: Sequence[Section], author: str = "") -> str:
    from plotly.offline import get_plotlyjs

    body = _Body()
    for section in sections:
        body.add_section(section)
    works = list(dict.fromkeys(section.work for section in sections))
    main = _opening(title, author, works, body.contents) + "".join(body.parts)
    data = json.dumps(body.figures).replace("<", "\\u003c")  # so that no label can close the script
    return page_html(
        title,
        main,
        f"<script>{get_plotlyjs()}</script><script>const FIGURES = {data};{_DRAW}</script>",
    )


def page_html(title: str, main: str, scripts: str = "") -> str:
    return (
        f'<!doctype html><html lang="en"><head><meta charset="utf-8"><title>{escape(title)}</title>'
        '<meta name="viewport" content="width=device-width"><meta'
        f' http-equiv="Content-Security-Policy" content="{_POLICY}">'
        f"<style>{markup.STYLE}{_STYLE}</style></head><body><main>{main}</main>{scripts}"
        "</body></html>"
    )
