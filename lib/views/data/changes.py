"""The record of what was done to the readings after they were dropped."""

from collections.abc import Iterator
from difflib import SequenceMatcher

from ...intake.table import Table
from ...work import Work
from ..shared.view import View


def changes_view(work: Work) -> View:
    reduction = work.reduction
    view = View(findings=list(reduction.findings))
    rows = (
        list(_edits(work.as_dropped, work.table)) if work.data and work.edited is not None else []
    )
    rows += [
        [reduction.name_of(point), "Left out of the fits", "", ""]
        for point in reduction.points
        if point.left_out
    ]
    rows += [
        [curve.label, "Readings on the straight part set by hand", "", str(curve.straight)]
        for curve in reduction.curves
        if curve.straight is not None
    ]
    view.table("Changes to the readings", ["Where", "Change", "Was", "Now"], rows)
    if not work.data:
        view.remarks.append("The readings were typed into Pump Lab.")
    elif not rows:
        view.remarks.append("No reading was edited or left out.")
    return view


def _edits(before: Table, after: Table) -> Iterator[list[str]]:
    if len(before.columns) != len(after.columns):
        yield ["The whole table", "Replaced by an edited copy", "", ""]
        return
    old, new = (list(zip(*table.columns, strict=True)) for table in (before, after))
    if len(old) == len(new):
        blocks = [(range(len(old)), range(len(new)))]
    else:
        found = SequenceMatcher(None, old, new).get_opcodes()
        blocks = [(range(a, b), range(c, d)) for kind, a, b, c, d in found if kind != "equal"]
    for olds, news in blocks:
        for row, other in zip(olds, news, strict=False):
            for column, (was, now) in enumerate(zip(old[row], new[other], strict=True)):
                if was != now:
                    where = before.place(row, column)
                    yield [where[0].upper() + where[1:], "Edited", was or "blank", now or "blank"]
        for row in olds[len(news) :]:
            yield [before.line(row).capitalize(), "Removed", " | ".join(old[row]), ""]
        for row in news[len(olds) :]:
            yield [f"Row {row + 1} of the grid", "Added", "", " | ".join(new[row])]
