"""The mapping step: on a preview of the file, say where its table is and what each column holds."""

from collections.abc import Callable
from dataclasses import replace
from html import escape
from typing import Any

import streamlit as st

from ...export import markup
from ...findings import Refusal
from ...intake.answers import present_answers, with_mapping
from ...intake.cells import Document, Sheet, column_letter, open_document
from ...quantities import NAMES
from ...rig.file import Rig
from ...units import unit_labels
from ...views.shared.rig import input_label
from ...views.shared.view import TextTable
from ...work import Work
from ..frame import showing
from ..frame.open_lab import OpenLab

_MOST_COLUMNS = 60
_PREVIEW_ROWS = 14
_AUTOMATIC = "automatic"


def _preview(data: bytes) -> Document:
    """The top of each sheet, which is all that has to be kept."""
    document = open_document(data)
    sheets = [
        Sheet(sheet.name, {row: sheet.rows[row][:20] for row in sorted(sheet.rows)[:_PREVIEW_ROWS]})
        for sheet in document.sheets
    ]
    return replace(document, sheets=sheets)


def mapping_form(lab: OpenLab, work: Work, update: Callable[[Rig], None], name: str) -> None:
    if work.data:
        _layout_fields(lab, work, update, name)
    try:
        table = work.table
    except Refusal:
        return
    present = present_answers(work.rig, table)
    shown = list(present)[:_MOST_COLUMNS]
    quantities = {"": "Not used"} | {key: input_label(key) for key in NAMES}
    prefix = f"{name}-{lab.key}-{lab.session.revision}"

    def apply() -> None:
        answers = {
            index: tuple(
                (st.session_state[f"{prefix}-{part}-{index}"] or "").strip()
                for part in ("quantity", "unit", "calibration")
            )
            for index in shown
        }
        try:
            update(with_mapping(work.rig, table, answers))  # type: ignore[arg-type]
        except Refusal as refusal:
            lab.session.messages += refusal.findings

    with st.form(f"{prefix}-mapping", border=False):
        for number, index in enumerate(shown, 1):
            holds, unit, calibration = present[index]
            title, *fields = st.columns([3, 3, 2, 2], vertical_alignment="bottom")
            sample = " | ".join(cell[:20] for cell in table.columns[index][:4] if cell)
            title.html(
                f'<p class="lab-text"><b>{escape(table.headers[index][:80])}</b></p><p'
                f' class="lab-source">{escape(sample)}</p>'
            )
            units = list(dict.fromkeys(filter(None, [*unit_labels(), unit])))
            fields[0].selectbox(
                f"Column {number} holds",
                quantities,
                list(quantities).index(holds),
                quantities.__getitem__,
                key=f"{prefix}-quantity-{index}",
            )
            chosen = units.index(unit) if unit else None
            fields[1].selectbox(
                f"Unit of column {number}",
                units,
                chosen,
                key=f"{prefix}-unit-{index}",
                placeholder="None",
            )
            fields[2].text_input(
                "Calibration, for a signal",
                calibration,
                key=f"{prefix}-calibration-{index}",
                placeholder="such as 5 psi/V",
            )
        if len(present) > len(shown):
            st.caption(f"Columns after the first {_MOST_COLUMNS} can be mapped in a rig file.")
        st.form_submit_button("Use this mapping", type="primary", on_click=apply)


def _layout_fields(lab: OpenLab, work: Work, update: Callable[[Rig], None], name: str) -> None:
    document, layout = lab.session.memory.recall(_preview, work.data), work.rig.layout
    sheets = {sheet.name: sheet for sheet in document.sheets}

    def field(place: Any, key: str, label: str, options: dict[Any, str], usual: Any = None) -> None:
        def store(value: Any) -> None:
            lab.session.revision += 1
            update(
                replace(
                    work.rig,
                    layout=replace(layout, **{key: usual if value == _AUTOMATIC else value}),
                )
            )

        options = {_AUTOMATIC: "Automatic"} | options
        value = getattr(layout, key)
        bound = lab.bind(f"{name}-{key}", value if value in options else _AUTOMATIC, store)
        frozen = work.edited is not None and key != "decimal"  # the grid's edits would be lost
        place.selectbox(label, options, format_func=options.__getitem__, disabled=frozen, **bound)

    places = st.columns(5)
    turned = layout.orientation == "rows"
    rows = {0: "There is none"} | {
        n: f"Column {column_letter(n - 1)}" if turned else f"Row {n}" for n in range(1, 101)
    }
    field(places[0], "header_row", "Header", rows)
    field(places[1], "orientation", "Each quantity is", {"columns": "A column", "rows": "A row"})
    field(places[2], "decimal", "Decimal mark", {".": "Point: 1.5", ",": "Comma: 1,5"})
    field(places[3], "dropouts", "Dropouts", {"keep": "Keep", "leave_out": "Leave out"})
    if len(sheets) > 1:
        field(places[4], "sheet", "Sheet", {sheet: sheet for sheet in sheets}, "")
    sheet = sheets.get(layout.sheet) or max(
        document.sheets, key=lambda sheet: sum(map(len, sheet.rows.values()))
    )
    width = max(map(len, sheet.rows.values()), default=0)
    cells = [
        [str(n + 1), *(cell[:40] for cell in row), *[""] * (width - len(row))]
        for n, row in sheet.rows.items()
    ]
    title = f"The top of sheet {sheet.name}" if sheet.name else "The top of the file"
    showing.html(
        markup.table_html(TextTable(title, ["Row", *map(column_letter, range(width))], cells))
    )
