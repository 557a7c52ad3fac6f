"""How often a point's 95 % intervals cover the truth, over seeded simulated labs.

Each lab draws its instruments' systematic errors once, and its scatter for every reading, then
rounds to the instruments' resolutions. One point of each lab is judged, so labs are independent.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator

import numpy as np

from lib.reduction.uncertainty import limit
from lib.rig.file import parse_rig
from lib.work import Work

LABS = 2000
RESULTS = ("flow", "head", "efficiency", "zero_head_flow")
DENSITY, GRAVITY, RPM, MASS = 998.0, 9.80665, 900.0, 20.0
ZERO_HEAD_FLOW, SLIP = 2.8e-4, 8e-11
PRESSURES = (50e3, 100e3, 200e3, 300e3, 400e3, 500e3)
RIG = f"""
kind = "displacement"
[inputs]
density = "{DENSITY} kg/m^3"
collected_mass = {{ value = "{MASS} kg", errors = {{ scale = "0.05 kg" }} }}
time = {{ resolution = "0.01 s" }}
speed = {{ resolution = "1 rpm", errors = {{ tachometer = "0.2 %" }} }}
inlet_pressure = {{ resolution = "1 kPa", errors = {{ accuracy = "1.5 kPa" }} }}
outlet_pressure = {{ resolution = "5 kPa", errors = {{ accuracy = "7 kPa" }} }}
torque = {{ resolution = "0.01 N*m", errors = {{ gain = "1 %" }} }}
"""
Draw = Callable[[np.random.Generator, float], float]
# What an instrument's stated limit means: the lab method assumes the first, the GUM the second.
WORLDS: dict[str, Draw] = {
    "normal, 95 % within the limit": lambda noise, size: noise.normal(0, size / 1.96),
    "uniform within the limit": lambda noise, size: noise.uniform(-size, size),
}


def simulate(seed: int, draw: Draw) -> tuple[str, list[dict[str, float]]]:
    """One lab's sheet, and the true values of each of its points."""
    noise = np.random.default_rng(seed)
    mass, inlet_zero, outlet_zero = MASS + draw(noise, 0.05), draw(noise, 1500), draw(noise, 7000)
    speed_gain, torque_gain = 1 + draw(noise, 0.002), 1 + draw(noise, 0.01)
    lines = ["n (rpm),Inlet (kPa),Outlet (kPa),Torque (Nm),Time 1 (s),Time 2 (s),Time 3 (s)"]
    truths = []
    for aim in PRESSURES:
        inlet, outlet = noise.uniform(-9e3, -6e3), aim + noise.uniform(-1e4, 1e4)
        rpm, rise = RPM + noise.uniform(-0.5, 0.5), outlet - inlet
        flow, torque = ZERO_HEAD_FLOW * rpm / RPM - SLIP * rise, 0.45 + 3.3e-6 * rise
        times = ",".join(f"{mass / DENSITY / flow + noise.normal(0, 0.3):.2f}" for _ in range(3))
        gauges = f"{(inlet + inlet_zero) / 1000:.0f},{5 * round((outlet + outlet_zero) / 5000)}"
        lines.append(f"{rpm * speed_gain:.0f},{gauges},{torque * torque_gain:.2f},{times}")
        efficiency = flow * rise / (torque * rpm * math.tau / 60)
        values = (flow, rise / DENSITY / GRAVITY, efficiency, ZERO_HEAD_FLOW)
        truths.append(dict(zip(RESULTS, values, strict=True)))
    return "\n".join(lines), truths


def coverage(method: str, draw: Draw, labs: int = LABS) -> dict[str, float]:
    rig, covered = parse_rig(f'uncertainty = "{method}"{RIG}'), Counter[str]()
    for seed in range(labs):
        sheet, truths = simulate(seed, draw)
        at = seed % len(truths)
        point = Work("simulated", sheet.encode(), rig).reduction.points[at]
        covered.update(n for n in RESULTS if abs(point[n].n - truths[at][n]) <= limit(point[n]))
    return {name: covered[name] / labs for name in RESULTS}


def run() -> Iterator[str]:
    rows = ["| instrument errors | method | flow | head | efficiency | Q₀ |", "|---" * 6 + "|"]
    for world, draw in WORLDS.items():
        for method in ("lab", "gum"):
            shares = " | ".join(f"{100 * share:.1f} %" for share in coverage(method, draw).values())
            rows.append(f"| {world} | {method} | {shares} |")
    yield f"Points' error bars, over {LABS:,} simulated labs\n\n" + "\n".join(rows)
