"""The NPSH that a system leaves, against what its pump requires."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..physics.formula import Number, nominal
from .characteristic import Pump
from .operating import crossings, running_point
from .pairs import carried
from .system import System


def npsh_margin(system: System, required: list[tuple[float, float]]) -> Callable[[float], Number]:
    """Available less required. The maker's curve is straight between points, level beyond."""
    flows, heads = zip(*(required or [(0.0, 0.0)]), strict=True)
    return lambda flow: system.npsh_available(flow) - float(np.interp(flow, flows, heads))


def cavitation_flow(
    system: System, required: list[tuple[float, float]], end: float
) -> float | None:
    """The lowest flow at which the margin runs out; None if it lasts up to `end`."""
    margin = npsh_margin(system, required)
    if nominal(margin(0.0)) <= 0:
        return 0.0
    return next(iter(crossings(lambda flow: nominal(margin(flow)), end)), None)


@dataclass(frozen=True)
class Suction:
    """A pump on a system. Without an operating point there is no NPSH to speak of."""

    system: System
    onset: float | None  # the flow at which the margin runs out
    flow: Number | None = None
    available: Number | None = None
    margin: Number | None = None

    @property
    def cavitates(self) -> bool:
        return self.margin is not None and nominal(self.margin) <= 0


def suction_of(pump: Pump, system: System, required: list[tuple[float, float]]) -> Suction:
    point, onset = (
        running_point(pump, system, system.fluid),
        cavitation_flow(system, required, pump.end),
    )
    if not point:
        return Suction(system, onset)
    available = carried(system.npsh_available, point.flow, pump.end)
    margin = carried(npsh_margin(system, required), point.flow, pump.end)
    return Suction(system, onset, point.flow, available, margin)
