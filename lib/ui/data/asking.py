"""Put one question, with its likeliest answer first."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from html import escape
from typing import Any, Literal

import streamlit as st

from ...intake.answers import Spot, answered, with_columns, with_stated
from ...intake.cells import open_document
from ...intake.plan import Area, Meaning, Option, Plan, Question, Span
from ...intake.selection import around, header_of, read_range, with_header
from ...quantities import FLOW_READINGS, HEAD_READINGS
from ...views.data.questions import Ask, Topic
from ...work import Work, has_plan
from ..forms.amounts import constants_form, unit_choices_for
from ..frame import showing
from ..frame.open_lab import OpenLab
from .column_form import calibration_fields, column_form
from .sheet import Selection, select

_ARRANGEMENTS = {"series": "In series", "parallel": "In parallel"}


def draw_question(lab: OpenLab, ask: Ask, more: int) -> None:
    with st.container(border=True, key="question"):
        rest = f" <small>{more} more to come</small>" if more else ""
        showing.html(f'<p class="lab-ask" role="status">{escape(ask.text)}{rest}</p>')
        _DRAWERS[ask.topic](lab, ask)


def _row() -> Any:
    return st.container(horizontal=True, vertical_alignment="bottom")


def _buttons(
    lab: OpenLab, actions: Mapping[str, Callable[[], None]], likeliest: bool = True
) -> None:
    for number, (label, action) in enumerate(actions.items()):
        kind: Literal["primary", "secondary"] = (
            "primary" if likeliest and not number else "secondary"
        )
        st.button(label, key=lab.widget_key("answer", label), type=kind, on_click=action)


def _each_column(lab: OpenLab, ask: Ask, change: Callable[[Meaning], Meaning]) -> None:
    def edit(plan: Plan) -> Plan:
        by_name: dict[str, list[Spot]] = {}
        for number, place in ask.spots:
            name = plan.tables[number].columns[place].meaning.quantity
            by_name.setdefault(name, []).append((number, place))
        for spots in by_name.values():
            old = plan.tables[spots[0][0]].columns[spots[0][1]].meaning
            plan = with_columns(plan, spots, change(old))
        return plan

    lab.answer(edit)


def _something_else(lab: OpenLab, ask: Ask) -> None:
    """Select what the question is about on the sheet, where anything can be said of it."""
    plan, question = lab.work.plan, ask.question
    if ask.spots:
        table = plan.tables[ask.spots[0][0]]
        area = header_of(table, table.columns[ask.spots[0][1]])
    elif question and question.constant is not None and plan.constants[question.constant].row >= 0:
        cell = plan.constants[question.constant]
        area = Area(cell.sheet, Span(cell.row, cell.row), Span(cell.column, cell.column))
    else:
        return
    st.button(
        "Something else",
        key=lab.widget_key("else"),
        on_click=select,
        args=(lab, Selection(area), True),
    )


def _unit(lab: OpenLab, ask: Ask) -> None:
    assert ask.question
    likely = [
        option.meaning for option in ask.question.options if option.meaning and option.meaning.used
    ]

    def take(label: str) -> None:
        _each_column(lab, ask, lambda old: replace(old, unit=label, role="reading"))

    key = lab.widget_key("other-unit")
    with _row():
        _buttons(lab, {meaning.unit: partial(take, meaning.unit) for meaning in likely})
        st.selectbox(
            "Another unit",
            unit_choices_for([likely[0].quantity]),
            None,
            key=key,
            on_change=lambda: take(st.session_state[key]),
            placeholder="Another unit",
            label_visibility="collapsed",
            width=160,
        )
        _something_else(lab, ask)


def _calibration(lab: OpenLab, ask: Ask) -> None:
    number, place = ask.spots[0]
    key = lab.widget_key("calibration", number, place)

    def take() -> None:
        _each_column(
            lab, ask, lambda old: replace(read(), quantity=old.quantity, thousands=old.thousands)
        )

    with _row():
        with st.form(key, border=False, width="content"), _row():
            read = calibration_fields(key, lab.work.plan.tables[number].columns[place].meaning)
            st.form_submit_button("Use this", type="primary", on_click=take)
        _something_else(lab, ask)


def _options(lab: OpenLab, ask: Ask) -> None:
    question = ask.question
    assert question
    if ask.ways:
        constants_form(lab, "asked", ask.ways, partial(_by_constants, lab, question))
    actions = {
        _label(question, option): partial(_choose, lab, ask, option) for option in question.options
    }
    with _row():
        _buttons(lab, actions, likeliest=not ask.ways and not any(o.role for o in question.options))
        _something_else(lab, ask)


def _label(question: Question, option: Option) -> str:
    """Ours, and never the sheet's words, since a button's label is Markdown."""
    used = [other for other in question.options if other.meaning and other.meaning.used]
    if used == [option] and option.meaning and question.needs:
        return "Keep it as it was taken"
    is_a_unit = option.meaning and option.label == option.meaning.unit
    words = option.label if is_a_unit else option.label[:1].upper() + option.label[1:]
    return re.sub(r"([\\`*_\[\]$:<>~!])", r"\\\1", words)


def _choose(lab: OpenLab, ask: Ask, option: Option) -> None:
    question, work = ask.question, lab.work
    assert question

    def edit(plan: Plan) -> Plan:
        if ask.spots and option.meaning:
            return with_columns(plan, ask.spots, option.meaning)
        if option.role not in ("readings", "maker"):
            return answered(plan, question, option)
        # A table that was set aside has had neither its columns settled nor its constants given.
        area = around([with_header(plan.tables[number]) for number in question.tables])
        turned = plan.tables[question.tables[0]].turned
        return read_range(open_document(work.data), plan, work.rig, area, option.role, turned)

    lab.answer(edit)


def _by_constants(lab: OpenLab, question: Question, typed: Callable[[], dict[str, str]]) -> None:
    """For the tables that were asked about, or else for the whole bench."""
    if question.column is not None or not question.tables:
        lab.answer(
            lambda plan: answered(plan, question, Option()),
            lambda: lab.work.rig.with_values(typed()),
        )
        return

    def edit(plan: Plan) -> Plan:
        for name, text in typed().items():
            plan = with_stated(plan, question.tables, name, text)
        return answered(plan, question, Option())

    lab.answer(edit)


def _constants(lab: OpenLab, ask: Ask) -> None:
    constants_form(lab, "needed", ask.ways)
    if has_plan(lab.work):
        st.caption(
            "If the sheet has it, or a column was misread, select that cell or column below."
        )


def _column(lab: OpenLab, ask: Ask) -> None:
    columns: dict[str, tuple[Spot, Meaning]] = {}
    for number, table in enumerate(lab.work.plan.tables):
        for place, column in enumerate(table.columns) if table.role == "readings" else ():
            columns.setdefault(column.header, ((number, place), column.meaning))
    unused = next((n for n, (_, meaning) in enumerate(columns.values()) if not meaning.used), None)
    names = [ask.gives, *(FLOW_READINGS if ask.gives == "flow" else HEAD_READINGS)]
    with _row():
        header = st.selectbox(
            "Column", columns, unused, key=lab.widget_key("sought", ask.gives), placeholder="Choose"
        )
        if header:
            column_form(lab, [columns[header][0]], list(dict.fromkeys(names)), ask.gives)
    st.caption(
        "If the table itself was misjudged, select it below, from its header to its last row."
    )


def _arrangement(lab: OpenLab, ask: Ask) -> None:
    def take(name: str) -> None:
        lab.attempt(lambda: lab.work.changed(rig=lab.work.rig.with_values({"configuration": name})))

    with _row():
        _buttons(lab, {label: partial(take, name) for name, label in _ARRANGEMENTS.items()}, False)


def _bores(lab: OpenLab, ask: Ask) -> None:
    def common() -> Work:
        return lab.work.changed(rig=replace(lab.work.rig, velocity_head="overall"))

    def own() -> Work:
        stated = lab.work.reduction.readings.constants
        names = [f"{side}_diameter" for side in ("inlet", "outlet")]
        bores = {name: stated[name].typed for name in names if name in stated}
        return lab.work.changed(rig=lab.work.rig.with_values(bores))

    answers = {"The common pipes', at the gauges": common, "Each pump's own": own}
    with _row():
        actions = {label: partial(lab.attempt, make) for label, make in answers.items()}
        _buttons(lab, actions, likeliest=False)
    st.caption("Until you say, the results take them as each pump's own.")


_DRAWERS: dict[Topic, Callable[[OpenLab, Ask], None]] = {
    "unit": _unit,
    "calibration": _calibration,
    "options": _options,
    "constants": _constants,
    "column": _column,
    "arrangement": _arrangement,
    "bores": _bores,
    "range": lambda lab, ask: None,
}
