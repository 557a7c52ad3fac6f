"""Simulated benches whose truth is known. They share no arithmetic with the library."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from lib.rig.file import parse_rig
from lib.work import Work

# Head over shut-off head, against flow over the highest that is tested.
SHAPES: dict[str, Callable[[float], float]] = {
    "parabolic": lambda share: 1 - 0.75 * share**2,
    "steeper": lambda share: 1 - 0.75 * share**3,
    "drooping": lambda share: 1 + 0.4 * share - 1.15 * share**2,
}
SCATTERS = ("even", "in proportion", "on both axes")
WEIGHT, GRAVITY = 998.206 * 9.80665, 9.80665  # of water at 20 °C
SHUT_OFF, LAST_FLOW, RPM, DIAMETER = 20.0, 4e-3, 2900, 0.13
SWEPT, SLIP, TOP_HEAD, PD_RPM = 20e-6, 6e-7, 90.0, 1450
_ERRORS = {"flow": 0.01, "head": 0.1, "power": 0.01}  # 95 % limits: two gains and an offset in m
_RIG = """
[inputs]
flow = { resolution = "0.001 L/s", errors = { meter = "1 %" } }
head = { resolution = "0.01 m", errors = { zero = "0.1 m" } }
shaft_power = { resolution = "0.1 W", errors = { gain = "1 %" } }
"""
_BLADES = (
    "Blade height = 8 mm\nBlade thickness = 3 mm\nNumber of blades = 6\nBlade angle = 25 deg\n"
)


@dataclass(frozen=True)
class Bench:
    seed: int
    shape: str
    with_rig: bool
    points: int
    scatter: float
    way: str  # one of SCATTERS
    first: float  # the lowest flow that is read, as a share of the highest

    @cached_property
    def noise(self) -> np.random.Generator:
        return np.random.default_rng(self.seed)

    @cached_property
    def _biases(self) -> dict[str, float]:
        return {n: self.with_rig * self.noise.normal(0, size / 1.96) for n, size in _ERRORS.items()}

    @property
    def flows(self) -> list[float]:
        return [LAST_FLOW * share for share in np.linspace(self.first, 1, self.points).tolist()]

    def head(self, flow: float) -> float:
        return SHUT_OFF * SHAPES[self.shape](flow / LAST_FLOW)

    def power(self, flow: float) -> float:
        return 300 + 400 * flow / LAST_FLOW

    def efficiency(self, flow: float) -> float:
        return WEIGHT * flow * self.head(flow) / self.power(flow)

    def flow_where(self, surplus: Callable[[float], float]) -> float:
        return float(brentq(surplus, 0.25 * LAST_FLOW, 1.5 * LAST_FLOW, xtol=1e-12))

    def _scattered(self, value: float, top: float) -> float:
        return value + self.scatter * self.noise.normal() * (top if self.way == "even" else value)

    def _cells(self, flow: float, head: float, power: float) -> str:
        bias = self._biases
        read = 1000 * flow * (1 + bias["flow"]), head + bias["head"], power * (1 + bias["power"])
        return "{:.3f},{:.2f},{:.1f}".format(*read)

    def _rows(self, label: str, flows: float, heads: float, kept: float = 1.0) -> list[str]:
        """The pump's curve, with its flows and heads multiplied, and a share of its head kept."""
        rows = []
        for flow in self.flows:
            head = self._scattered(self.head(flow), SHUT_OFF) * heads * kept
            power = self._scattered(self.power(flow), self.power(LAST_FLOW)) * flows * heads
            read = self._scattered(flow, 0.0) if self.way == "on both axes" else flow
            rows.append(f"{label},{self._cells(read * flows, head, power)}")
        return rows

    def _work(self, kind: str, lines: list[str]) -> Work:
        rig = parse_rig(f'kind = "{kind}"' + (_RIG if self.with_rig else ""))
        return Work("simulated", "\n".join(lines).encode(), rig, simulated=True)

    def centrifugal(self, kept: float = 1.0, trimmed: bool = False) -> Work:
        """One pump, two each way, a lower speed and a smaller impeller, all by the theory."""
        slow, small = 2400 / RPM, 0.1 / DIAMETER
        lines = [
            f"{_BLADES}Configuration,Speed (rpm),Impeller diameter (mm),Flow (L/s),Head (m),"
            "Shaft power (W)",
            *self._rows(f"Single,{RPM},130", 1, 1),
            *self._rows(f"Series,{RPM},130", 1, 2, kept),
            *self._rows(f"Parallel,{RPM},130", 2, 1, kept),
            *self._rows("Single,2400,130", slow, slow**2, kept),
            *self._rows(f"Single,{RPM},100", small ** (2 if trimmed else 3), small**2),
        ]
        return self._work("centrifugal", lines)

    def maker(self, kept: float = 1.0) -> Work:
        """A catalogue's table, of which our pump has this share of the head."""
        flows = np.linspace(0, 1.05 * LAST_FLOW, 8).tolist()
        rows = [f"{1000 * flow:.3f},{self.head(flow) / kept:.2f}" for flow in flows]
        return Work("simulated", "\n".join(["Flow (L/s),Head (m)", *rows]).encode())

    def pd_rpm(self, head: float) -> int:
        """Every other motor slows under load."""
        return round(PD_RPM * (1 - 0.03 * (self.first > 0) * (head / TOP_HEAD - 0.5)))

    def pd_flow(self, head: float) -> float:
        return SWEPT * self.pd_rpm(head) / 60 - SLIP * head

    def pd_power(self, head: float) -> float:
        return (0.6 + SWEPT * WEIGHT * head / math.tau) * self.pd_rpm(head) * math.tau / 60

    @property
    def pd_heads(self) -> list[float]:
        return list(np.linspace(10, TOP_HEAD, self.points).tolist())

    def displacement(self, lost: float = 0.0, kept: float = 1.0) -> Work:
        """A gear pump. From two thirds of its heads up, a relief valve takes up to `lost` of it."""
        lines = [
            f"Displacement = {1e6 * SWEPT / kept:.3f} cm3/rev",
            "Speed (rpm),Flow (L/s),Head (m),Shaft power (W)",
        ]
        for head in self.pd_heads:
            flow = self.pd_flow(head) * (1 - lost * max(3 * head / TOP_HEAD - 2, 0))
            read = self._scattered(head, 0.0) if self.way == "on both axes" else head
            power = self._scattered(self.pd_power(head), self.pd_power(TOP_HEAD))
            cells = self._cells(self._scattered(flow, self.pd_flow(0)), read, power)
            lines.append(f"{self.pd_rpm(head)},{cells}")
        return self._work("displacement", lines)
