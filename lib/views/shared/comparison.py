"""Measured heads against predicted ones: a verdict for each curve, and a table of its points."""

from ...analysis.comparison import Comparison, outcome_of
from ...analysis.verdict import WORTH_FINDING, Verdict
from ...display import Units, heading, unit_label
from ...physics.formula import nominal
from ...reduction.record import Reduction
from ...reduction.uncertainty import stated
from .view import Headline, View

_HOW_JUDGED = (
    "A difference carries the scatter of both curves. Where its limit is wider than"
    f" {100 * WORTH_FINDING:g} % of the head, it is inconclusive: too wide to tell. A curve's"
    " verdict is on its mean gap, which is surer than any one point's."
)


def add_verdict(view: View, label: str, compared: list[Comparison], units: Units) -> None:
    if not (outcome := outcome_of(compared)):
        return
    over = f" over {outcome.count} points" if outcome.count > 1 else ""
    note = f"mean gap {stated('efficiency', outcome.gap, units)}{over}"
    if stray := outcome.stray:
        note += f", but {stated('head', stray.difference, units)} at {stray.point.name}"
    view.headlines.append(Headline(label, outcome.verdict.value.capitalize(), note))
    if _HOW_JUDGED not in view.remarks:
        view.remarks.append(_HOW_JUDGED)


def add_comparison_table(
    view: View, title: str, reduction: Reduction, compared: list[Comparison], units: Units
) -> None:
    length = unit_label("head", units)
    header = ["Point", heading("flow", units)]
    header += [f"{name} ({length})" for name in ("Measured", "Predicted", "Difference")]
    rows = [_comparison_row(reduction, found, units) for found in compared]
    view.table(title, [*header, "Verdict"], rows)


def _comparison_row(reduction: Reduction, found: Comparison, units: Units) -> list[str]:
    heads = (found.point["head"], found.head, found.difference)
    return [
        reduction.row_name(found.point),
        stated("flow", found.point["flow"], units, False),
        *(stated("head", head, units, False) for head in heads),
        verdict_words(found),
    ]


def verdict_words(found: Comparison) -> str:
    said = found.verdict.value.capitalize()
    if found.verdict is Verdict.DIFFERS:
        said += ": higher" if nominal(found.difference) > 0 else ": lower"
    return f"{said} (extrapolated)" if found.extrapolated else said
