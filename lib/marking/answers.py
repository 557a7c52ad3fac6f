"""An answer about one sheet, in a form that serves every sheet with the same headers."""

from dataclasses import dataclass, replace

from ..intake.answers import answered, with_stated
from ..intake.plan import ConstantPlan, Option, Plan, Question
from ..quantities import LABELS
from ..rig.file import Input, Layout
from ..work import Work


@dataclass(frozen=True)
class Answer:
    inputs: dict[str, Input]  # what it changed in the rig
    layout: Layout
    settled: dict[str, str]  # the reader's questions that it closed, each with its option's label
    typed: list[ConstantPlan]


def answer_between(before: Work, after: Work) -> Answer:
    old, new = before.plan, after.plan
    closed = [question for question in old.questions if question not in new.questions]
    return Answer(
        {name: e for name, e in after.rig.inputs.items() if e != before.rig.input(name)},
        after.rig.layout,
        {question.what: _option_taken(old, question, new).label for question in closed},
        [one for one in new.constants if one.row < 0 and one not in old.constants],
    )


def _option_taken(old: Plan, question: Question, new: Plan) -> Option:
    taken = (option for option in question.options if answered(old, question, option) == new)
    return next(taken, Option())


def with_answer(work: Work, answer: Answer) -> Work:
    """A value that the sheet states itself is kept."""
    stated = {constant.meaning.quantity for constant in work.plan.constants if constant.tables}
    rig = replace(work.rig, layout=answer.layout)
    for name, entry in answer.inputs.items():
        kept = replace(entry, value=rig.input(name).value)
        rig = rig.with_input(name, kept if name in stated else entry)
    return work.changed(rig=rig)


def with_questions_settled(work: Work, answer: Answer) -> Work:
    plan = work.plan
    for question in (one for one in work.plan.questions if one.what in answer.settled):
        for constant in answer.typed if question.tables else ():
            name, unit = constant.meaning.quantity, constant.meaning.unit
            text = constant.text if name in LABELS else f"{constant.text} {unit}".removesuffix(" -")
            plan = with_stated(plan, question.tables, name, text)
        same = (one for one in question.options if one.label == answer.settled[question.what])
        plan = answered(plan, question, next(same, Option()))
    return work if plan is work.plan else work.with_plan(plan, work.rig)
