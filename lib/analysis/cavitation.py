"""The NPSH that a system leaves, against what its pumps require."""

from dataclasses import dataclass

import numpy as np

from ..physics.formula import Number, nominal
from ..reduction.uncertainty import limit
from .characteristic import PumpSet, carried
from .operating import Demand, crossings, running_point
from .system import System


@dataclass(frozen=True)
class Requirement:
    """The NPSH that a set requires against its whole flow.

    The maker's figures are for one pump at its tested speed: straight between them, level beyond.
    """

    figures: list[tuple[float, float]]
    pumps: PumpSet
    speeds: tuple[float, ...]  # each pump's, as a ratio

    def _at_tested_speed(self, flow: float) -> list[tuple[float, float]]:
        """The speed ratio and matching flow of each pump that draws from the source."""
        if self.pumps.arrangement == "series":
            return [(self.speeds[0], flow / self.speeds[0])]
        shares = zip(self.speeds, self.pumps.shares(flow), strict=True)
        each = [(speed, own / speed) for speed, (own, _) in shares]
        return [pair for pair in each if pair[1] > 0] or [max(each)]

    def __call__(self, flow: float) -> float:
        flows, heads = zip(*(self.figures or [(0.0, 0.0)]), strict=True)
        drawing = self._at_tested_speed(flow)
        return max(speed**2 * float(np.interp(own, flows, heads)) for speed, own in drawing)

    def is_given_at(self, flow: float) -> bool:
        low, high = self.figures[0][0], self.figures[-1][0]
        return all(low <= own <= high for _, own in self._at_tested_speed(flow))


@dataclass(frozen=True)
class Suction:
    """Pumps on a system. Without an operating point there is no NPSH to speak of."""

    system: System
    onset: float | None  # the lowest flow at which the margin runs out
    flow: Number | None = None
    available: Number | None = None
    margin: Number | None = None

    @property
    def cavitates(self) -> bool | None:
        """None where the margin is within its limit of zero."""
        if self.margin is not None and abs(nominal(self.margin)) < limit(self.margin):
            return None
        return self.margin is not None and nominal(self.margin) <= 0


def suction_of(required: Requirement, system: System, demand: Demand | None = None) -> Suction:
    """`demand` sets the flow, where that is a curve fitted to readings and not the system's own."""
    pump = required.pumps.pump

    def margin(flow: float) -> Number:
        return system.npsh_available(flow) - required(flow)

    runs_out = crossings(lambda flow: nominal(margin(flow)), pump.end)
    onset = 0.0 if nominal(margin(0.0)) <= 0 else next(iter(runs_out), None)
    if not (point := running_point(pump, demand or system, system.fluid)):
        return Suction(system, onset)
    available = carried(system.npsh_available, point.flow, pump.end)
    return Suction(system, onset, point.flow, available, carried(margin, point.flow, pump.end))
