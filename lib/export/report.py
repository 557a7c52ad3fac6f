"""One HTML file that holds everything it needs, so it opens offline and prints well."""

import json
import re
from collections.abc import Sequence
from html import escape
from pathlib import Path

from ..charts.styling import dressed
from ..reduction.working import Passage
from ..views.shared.rig import readings_table, rig_view
from ..views.shared.view import Headline, View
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
    return f'<div class="{kind}"><h3>{escape(passage.title)}</h3>{equations}{remark}</div>'


def report_html(title: str, work: Work, sections: Sequence[tuple[str, View]]) -> str:
    from plotly.offline import get_plotlyjs

    reduction, figures = work.reduction, list[object]()
    about = rig_view(work.rig)
    about.remarks += reduction.assumptions
    found = View(
        findings=reduction.findings,
        remarks=[reduction.readings.summary],
        tables=[readings_table(work.table, 200)],
    )
    credits = [
        work.name,
        *dict.fromkeys(part.credit for part in (work, *work.attached.values()) if part.credit),
    ]
    body, heading = [f"<h1>{escape(title)}</h1>", markup.text_html(credits)], ""
    said: set[Headline] = set()
    for name, view in [("Rig and assumptions", about), ("Readings and findings", found), *sections]:
        if name != heading:
            body.append(f"<h2>{escape(name)}</h2>")
        heading = name
        body += [
            markup.findings_html(view.findings),
            markup.headlines_html(line for line in view.headlines if line not in said),
            markup.caveat_html(view.caveat),
            markup.pictures_html(view.pictures),
        ]
        said |= set(view.headlines)
        for chart in view.charts:
            body.append(
                f'<figure><div id="figure-{len(figures)}" role="img"'
                f' aria-label="{escape(chart.alt)}"></div><figcaption>Figure {len(figures) + 1}.'
                f" {escape(chart.title)}.</figcaption></figure>"
            )
            figures.append(dressed(chart, "paper", work.simulated) | {"height": chart.height})
        body += [
            markup.text_html(view.remarks),
            *(markup.table_html(table).replace("± ", "±&nbsp;") for table in view.tables),
            *map(_passage, view.working),
        ]
    data = json.dumps(figures).replace("<", "\\u003c")  # so that no label can close the script
    return (
        f'<!doctype html><html lang="en"><head><meta charset="utf-8"><title>{escape(title)}</title>'
        '<meta name="viewport" content="width=device-width"><meta'
        f' http-equiv="Content-Security-Policy" content="{_POLICY}">'
        f"<style>{markup.STYLE}{_STYLE}</style></head><body><main>{''.join(body)}</main>"
        f"<script>{get_plotlyjs()}</script><script>const FIGURES ="
        f" {data};{_DRAW}</script></body></html>"
    )
