"""What a displacement pump gives against a duty or a system."""

import math
from dataclasses import dataclass

import numpy as np

from ...physics.formula import Number, nominal
from ...reduction.record import Curve, Reduction
from ..fitting import Fit
from .line import by_head, fit_line, slip_lines

USUAL_DUTY = (0.6 * 0.3048**3 / 60, 100 * 0.3048)  # the rotary lab asks for 0.6 ft³/min at 100 ft
_SPEED_MARGIN = 0.01  # a speed is set no closer than this on a bench


@dataclass(frozen=True)
class DutyAnswer:
    pump: str
    speed: Number
    curve: Curve  # the tested speed whose line was used
    speed_tested: bool
    head_tested: bool
    past_knee: bool
    shown_by: Curve | None  # the slowest test whose readings give the flow at that head


def meet_duty(reduction: Reduction, flow: float, head: float) -> list[DutyAnswer]:
    """Q₀ goes with speed and slip with head, so each pump's nearest line gives the speed."""
    by_pump: dict[str, list[tuple[Curve, Number]]] = {}
    for curve, line in slip_lines(reduction).items():
        if line.speed and nominal(line.zero_head_flow) > 0:
            speed = line.speed * (flow - line.slope * head) / line.zero_head_flow
            by_pump.setdefault(curve.group, []).append((curve, speed))
    answers = []
    for pump, speeds in by_pump.items():
        curve, speed = min(speeds, key=lambda pair: abs(nominal(pair[1]) - (pair[0].speed or 0)))
        tested = [other.speed or 0.0 for other, _ in speeds]
        fit = fit_line(curve, reduction.gum).fit
        has_knee = len(by_head(curve)) > len(fit.x)
        enough = [c for c, _ in speeds if _flow_read(c, head) >= flow]
        answers.append(
            DutyAnswer(
                pump or "The pump",
                speed,
                curve,
                speed_tested=(1 - _SPEED_MARGIN) * min(tested)
                <= nominal(speed)
                <= (1 + _SPEED_MARGIN) * max(tested),
                head_tested=fit.span[0] <= head <= nominal(by_head(curve)[-1]["head"]),
                past_knee=has_knee and head > fit.span[1],
                shown_by=min(enough, key=lambda other: other.speed or 0.0, default=None),
            )
        )
    return answers


def _flow_read(curve: Curve, head: float) -> float:
    """Straight between two readings; nothing outside them."""
    if not (between := curve.either_side("head", head, "flow")):
        return 0.0
    heads, flows = ([nominal(point[name]) for point in between] for name in ("head", "flow"))
    return float(np.interp(head, heads, flows))


def flow_against(line: Fit, k: float) -> float:
    """Where the line Q = Q₀ + A·H meets the system H = kQ²."""
    zero_head_flow, slope = map(nominal, line.coefficients())
    return float(2 * zero_head_flow / (1 + math.sqrt(max(1 - 4 * slope * k * zero_head_flow, 0))))
