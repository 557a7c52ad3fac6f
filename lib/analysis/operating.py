"""Where a pump and a system meet, and the ways of reaching another flow."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..codes import Code
from ..findings import Refusal
from ..physics import pipes, pumps
from ..physics.formula import Number, nominal
from ..reduction.uncertainty import limit
from .characteristic import Pump, carried, highest, root, slope
from .fitting import Fit
from .system import Fluid, System

Demand = System | Fit  # a system that was built, or lift + kQ² fitted to readings
_FASTEST = 5  # times the tested speed: no impeller would stand more


@dataclass(frozen=True)
class OperatingPoint:
    flow: Number
    head: Number
    water_power: Number
    power: Number | None
    stable: bool = True

    @property
    def efficiency(self) -> Number | None:
        """None where the fits, carried too far, give one that no pump has."""
        share = self.water_power / self.power if nominal(self.power) else None
        return (
            share if share is not None and limit(share) < 1 and 0 <= nominal(share) <= 1 else None
        )


def crossings(function: Callable[[float], float], end: float) -> list[float]:
    """The roots up to `end`. Samples only bracket them; the hump keeps a close pair apart."""
    flows = np.linspace(0, end, 9).tolist()
    if function(0.0) <= 0:
        flows = sorted({*flows, highest(function, end)})
    signs = [function(flow) > 0 for flow in flows]
    brackets = zip(pairwise(flows), pairwise(signs), strict=True)
    found = [root(function, *bracket) for bracket, (left, right) in brackets if left != right]
    return [flow for flow in found if flow > 1e-9 * end]


def duty_point(
    pump: Pump, flow: Number, head: Number, fluid: Fluid, stable: bool = True
) -> OperatingPoint:
    known = pump.power_at(nominal(flow))
    power = None if known is None else carried(pump.power_at, flow, pump.end)
    water = pumps.hydraulic_power(fluid.density, fluid.gravity, flow, head)
    return OperatingPoint(flow, head, water, _if_possible(power, water), stable)


def _if_possible(power: Number | None, water_power: Number) -> Number | None:
    """A fitted power under the water's is an extrapolation gone wrong."""
    return power if power is not None and nominal(power) > max(nominal(water_power), 0) else None


def operating_points(pump: Pump, system: Demand, fluid: Fluid) -> list[OperatingPoint]:
    """Every crossing, by rising flow, with the errors of both curves carried to it."""

    def surplus(flow: float) -> float:
        return float(pump.head(flow) - system(flow))

    found = []
    for flow in crossings(surplus, pump.end * (1 + 1e-9)):
        steepness = slope(surplus, flow, pump.end) or -1e-12
        gap = pump.head_at(flow) - system.at(flow)
        uncertain = flow - (gap - nominal(gap)) / steepness
        head = carried(system.at, uncertain, pump.end)
        found.append(duty_point(pump, uncertain, head, fluid, steepness < 0))
    return found


def running_point(pump: Pump, system: Demand, fluid: Fluid) -> OperatingPoint | None:
    """The stable crossing, if there is one."""
    stable = [point for point in operating_points(pump, system, fluid) if point.stable]
    return stable[-1] if stable else None


@dataclass(frozen=True)
class Ways:
    """Two ways to a target flow."""

    valve_k: Number | None  # None where the pump is too weak even with the valve open
    throttled: OperatingPoint | None
    speed_ratio: Number
    slowed: OperatingPoint

    @property
    def knows_power(self) -> bool:
        return all(way and way.power is not None for way in (self.throttled, self.slowed))

    @property
    def saving(self) -> Number | None:
        """The share of the power that slowing saves: of the input if known, else of the water's."""
        if not self.throttled:
            return None
        ways = (self.throttled, self.slowed)
        powers: list[Number] = [way.power if self.knows_power else way.water_power for way in ways]
        return 1 - powers[1] / powers[0] if nominal(powers[0]) > 0 else None


def valve_for(pump: Pump, system: System, flow: float) -> Number:
    """The valve's K, on its own bore, that burns the pump's spare head at this flow."""
    velocity = pumps.mean_velocity(flow, system.valve.bore)
    spare = pump.head_at(flow) - system.with_valve(0).at(flow)
    return spare / pipes.head_loss(1, velocity, system.fluid.gravity)


def ways_to(pump: Pump, system: System, flow: float) -> Ways:
    """Slowing down is taken with the valve wide open."""
    if flow <= 0:
        raise Refusal(
            Code.BAD_SETTING,
            "the target flow",
            "it is not above zero.",
            "Give the flow that you want.",
        )
    opened = system.with_valve(0)

    def surplus(ratio: float) -> float:
        return pump.scaled(ratio).head(flow) - opened(flow)

    slowest = flow / pump.end
    if slowest > _FASTEST or surplus(slowest) > 1e-9 or surplus(_FASTEST) < 0:
        what = "no speed within reason puts this pump's curve through the system's at that flow."
        raise Refusal(
            Code.BAD_SETTING, "the target flow", what, "Choose another flow, or check the lift."
        )
    ratio = root(surplus, slowest * (1 - 1e-6), _FASTEST)
    slower = pump.scaled(ratio)
    gap = slower.head_at(flow) - opened.at(flow)
    uncertain = ratio - (gap - nominal(gap)) / slope(surplus, ratio, 1.0)
    power = None
    if slower.power_at(flow) is not None:
        power = carried(lambda at: pump.scaled(at).power_at(flow), uncertain, 1.0)
    water = pumps.hydraulic_power(system.fluid.density, system.fluid.gravity, flow, opened.at(flow))
    slowed = OperatingPoint(flow, opened.at(flow), water, _if_possible(power, water))
    k = valve_for(pump, system, flow)
    if nominal(k) < 0:
        return Ways(None, None, uncertain, slowed)
    return Ways(k, duty_point(pump, flow, pump.head_at(flow), system.fluid), uncertain, slowed)
