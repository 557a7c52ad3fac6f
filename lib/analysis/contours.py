"""Lines of equal efficiency across a pump's curves at several speeds, or at several trims."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from ..physics.formula import nominal
from .characteristic import highest, root
from .performance import Performance

Place = tuple[float, float]  # flow and head
_LEAST_CURVES = 3  # through two, any line is straight
_MOST_LEVELS = 6
_STEPS = (0.02, 0.05, 0.1, 0.2)
_PIECES = 5  # between two curves


def one_pumps_curves(performances: Sequence[Performance]) -> list[Performance]:
    """The largest set that differs in speed alone or in diameter alone, in order; or none."""
    sets: dict[object, dict[float, Performance]] = {}
    for one in performances:
        curve = one.curve
        if not curve.is_pair and one.optional("head") and one.optional("efficiency"):
            for varied, held in ((curve.speed, curve.diameter), (curve.diameter, curve.speed)):
                if varied:
                    kind = (curve.group, varied is curve.speed, held, one.efficiency_name)
                    sets.setdefault(kind, {})[varied] = one
    most = max(sets.values(), key=len, default={})
    return [most[size] for size in sorted(most)] if len(most) >= _LEAST_CURVES else []


class _Hill:
    """One curve's efficiency, between its first and last readings."""

    def __init__(self, performance: Performance) -> None:
        self.efficiency, self.head = performance.efficiency, performance.head
        self.low, self.high = self.efficiency.span
        self.top = max(highest(self.efficiency, self.high), self.low)
        self.peak = float(self.efficiency(self.top))

    def place(self, flow: float) -> Place:
        return flow, nominal(self.head(flow))

    def crossing(self, level: float, end: float) -> Place | None:
        """Between its top and one of its ends."""
        if not self.efficiency(end) < level < self.peak:
            return None
        return self.place(root(lambda at: self.efficiency(at) - level, *sorted((end, self.top))))


def _between(first: Place, second: Place, share: float) -> Place:
    """Straight on logarithmic axes, as the affinity laws' parabolas are."""
    flow, head = (a * (b / a) ** share for a, b in zip(first, second, strict=True))
    return flow, head


def _pieces(level: float, below: _Hill, above: _Hill) -> Iterator[tuple[Place, Place]]:
    for end in ("low", "high"):
        first, second = (hill.crossing(level, getattr(hill, end)) for hill in (below, above))
        if first and second:
            yield first, second
        elif (start := first or second) and min(below.peak, above.peak) <= level:
            # The other curve never reaches this level, so the line closes on the way to it.
            share = (level - below.peak) / (above.peak - below.peak)
            tops = [hill.place(hill.top) for hill in (below, above)]
            if all(
                hill.low < hill.top < hill.high and hill.head(hill.top) > 0
                for hill in (below, above)
            ):
                yield start, _between(tops[0], tops[1], share)


def equal_efficiencies(curves: Sequence[Performance]) -> dict[float, list[list[Place]]]:
    """For each level, its lines. None goes beyond the readings."""
    hills = [_Hill(one) for one in curves]
    top = min(max(hill.peak for hill in hills), 1.0)
    least = min(float(hill.efficiency(end)) for hill in hills for end in (hill.low, hill.high))
    least = max(least, top / 2)  # the lines crowd together towards shut-off
    step = next((step for step in _STEPS if (top - least) / step <= _MOST_LEVELS), _STEPS[-1])
    found = {}
    for level in (step * count for count in range(math.ceil(least / step), math.ceil(top / step))):
        found[level] = [
            [_between(first, second, share) for share in np.linspace(0, 1, _PIECES + 1).tolist()]
            for below, above in pairwise(hills)
            for first, second in _pieces(level, below, above)
            if min(*first, *second) > 0
        ]
    return {level: lines for level, lines in found.items() if lines}
