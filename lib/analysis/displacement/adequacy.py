"""Whether a test's instruments will do, judged before any scatter is counted."""

import math

from ...physics.formula import nominal
from ...reduction.record import Point, Reduction

USUAL_THRESHOLD = 0.15  # the rotary lab asks which instruments are worse than this


def design_stage(reduction: Reduction) -> dict[str, list[tuple[Point, float]]]:
    """Each instrument's limit as a share of its reading, before any scatter is counted."""
    found: dict[str, list[tuple[Point, float]]] = {}
    for point in reduction.points:
        for key, reading in point.readings.items():
            widths = [term.half_width for term in reading.terms if term.name != "scatter"]
            if widths and key != "temperature":
                size = abs(nominal(reading.value))
                found.setdefault(key, []).append(
                    (point, math.hypot(*widths) / size if size else math.inf)
                )
    return found
