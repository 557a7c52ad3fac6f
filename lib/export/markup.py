"""The parts of a view as HTML, for the page and the report alike. All text is escaped here."""

import base64
from collections.abc import Iterable
from html import escape

from ..findings import Finding
from ..views.view import Headline, Picture, TextTable

STYLE = """
.lab-finding { border-left: 4px solid #1f7fc0; background: rgba(31,127,192,.1); padding: .35rem .7rem;
  margin: 0 0 .3rem; border-radius: 0 .3rem .3rem 0; overflow-wrap: anywhere; }
.lab-finding.warning { border-color: #c98a00; background: rgba(230,159,0,.16); }
.lab-finding.error { border-color: #d03b2f; background: rgba(208,59,47,.13); }
.lab-headlines { display: flex; flex-wrap: wrap; gap: .55rem 1.6rem; margin: 0; }
.lab-headlines div { min-width: min(12rem, 100%); overflow-wrap: anywhere; }
.lab-headlines dt, .lab-headlines small { font-size: .87em; font-weight: 400; opacity: .85; }
.lab-headlines dd { margin: 0; line-height: 1.25; }
.lab-headlines b { display: block; font-size: 1.4em; font-weight: 600; }
.lab-table { overflow-x: auto; margin: .4rem 0 1rem; }
.lab-table table { border-collapse: collapse; font-size: .93em; font-variant-numeric: tabular-nums; }
.lab-table caption { caption-side: top; text-align: left; font-weight: 600; color: inherit; padding: 0 0 .3rem; }
.lab-table th, .lab-table td { text-align: left; padding: .25rem 1.1rem .25rem 0; vertical-align: top;
  border-bottom: 1px solid rgba(128,133,144,.3); }
.lab-table th { font-weight: 600; vertical-align: bottom; }
.lab-table td.short { white-space: nowrap; }
.lab-text { margin: 0 0 .35rem; max-width: 62rem; overflow-wrap: anywhere; }
.lab-picture { max-width: 100%; }
"""


def findings_html(findings: Iterable[Finding]) -> str:
    return "".join(
        f'<div class="lab-finding {finding.level}"'
        f' role="{"note" if finding.level == "note" else "alert"}"><b>{finding.level.capitalize()}.</b>'
        f" {escape(str(finding))}</div>"
        for finding in findings
    )


def headlines_html(headlines: Iterable[Headline]) -> str:
    items = "".join(
        f"<div><dt>{escape(label)}</dt><dd><b>{escape(value)}</b><small>{escape(note)}</small></dd></div>"
        for label, value, note in headlines
    )
    return f'<dl class="lab-headlines">{items}</dl>' if items else ""


def text_html(paragraphs: Iterable[str]) -> str:
    return "".join(f'<p class="lab-text">{escape(text)}</p>' for text in paragraphs)


def table_html(table: TextTable, most: int | None = None) -> str:
    def cell(text: str) -> str:
        return f'<td class="{"short" if len(text) < 42 else "long"}">{escape(text)}</td>'

    rows = table.rows[:most]
    cut = f" (the first {len(rows)} of {len(table.rows)} rows; Export has them all)" * (
        len(rows) < len(table.rows)
    )
    header = "".join(f'<th scope="col">{escape(text)}</th>' for text in table.header)
    body = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in rows)
    return (
        '<div class="lab-table" tabindex="0" role="group"'
        f' aria-label="{escape(table.title)}"><table>'
        f"<caption>{escape(table.title)}{cut}</caption><thead><tr>{header}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def pictures_html(pictures: Iterable[Picture]) -> str:
    return "".join(
        f'<img class="lab-picture" alt="{escape(alt)}" title="{escape(alt)}" '
        f'src="data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}">'
        for svg, alt in pictures
    )
