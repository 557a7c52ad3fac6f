"""Measured heads against predicted ones, as a table."""

from ...analysis.pairs import Comparison
from ...display import Units, heading, unit_label
from ...physics.formula import nominal
from ...reduction.record import Reduction
from ...reduction.uncertainty import stated
from .view import View


def add_comparison_table(
    view: View, title: str, reduction: Reduction, compared: list[Comparison], units: Units
) -> None:
    length = unit_label("head", units)
    header = [
        "Point",
        heading("flow", units),
        f"Measured ({length})",
        f"Predicted ({length})",
        f"Difference ({length})",
        "Verdict",
    ]
    view.table(title, header, [_comparison_row(reduction, found, units) for found in compared])


def _comparison_row(reduction: Reduction, found: Comparison, units: Units) -> list[str]:
    heads = (found.point["head"], found.head, found.difference)
    flow = stated("flow", found.flow, units, False)
    return [
        reduction.name_of(found.point),
        flow,
        *(stated("head", h, units, False) for h in heads),
        _verdict(found),
    ]


def _verdict(found: Comparison) -> str:
    said = "Higher than predicted" if nominal(found.difference) > 0 else "Lower than predicted"
    said = "Agrees" if found.agrees else said
    return f"{said} (extrapolated)" if found.extrapolated else said
