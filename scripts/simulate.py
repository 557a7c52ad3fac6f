"""The readings of the simulated examples. `python -m scripts.simulate` rewrites them.

Each reading is the model's value, plus seeded noise, rounded to its instrument's resolution.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from fluids.friction import Colebrook

from lib.export.templates import ROTARY_PLAN
from lib.simulation.pumps import CentrifugalPump, DisplacementPump

PSI, INCH_OF_MERCURY, POUND, INCH_OUNCE = 6894.757, 3386.389, 0.45359237, 0.007061552
GRAVITY = 9.80665
BANNER = "# Simulated readings, made by scripts/simulate.py"


ROTARY_PUMPS = {
    "Gear pump": DisplacementPump(18.6e-6, 8.3e-11, 0.25, 0.0018),
    "Screw pump": DisplacementPump(22.0e-6, 1.6e-10, 0.18, 0.0015, relief=1.0e-9),
}


def rotary(noise: np.random.Generator) -> list[str]:
    lines = [
        "Pump,Displacement (cm3/rev),Speed (rpm),Inlet pressure (inHg),Outlet pressure (psig),"
        "Torque (in-oz),Mass (lb),Time (s)"
    ]
    for name, rpm, pressures in ROTARY_PLAN:
        pump = replace(ROTARY_PUMPS[name], knee=rpm / 36 * PSI)  # 25 psi at 900 rpm
        inlet = -2.0 if rpm == 900 else -3.0
        for outlet in pressures:
            rise = (outlet + noise.normal(0, 0.2)) * PSI - inlet * INCH_OF_MERCURY
            torque = pump.torque(rpm, rise) / INCH_OUNCE + noise.normal(0, 0.5)
            time = 50 * POUND / 998 / pump.flow(rpm, rise) + noise.normal(0, 0.25)
            size = 1e6 * pump.displacement
            lines.append(f"{name},{size:.1f},{rpm},{inlet},{outlet},{torque:.0f},50,{time:.1f}")
    return lines


def piston(noise: np.random.Generator) -> list[str]:
    """Double acting, bore 45 mm, rod 12 mm, stroke 50 mm, timed over 200 mm of a 300 mm tank."""
    pump = DisplacementPump(math.pi / 4 * (2 * 0.045**2 - 0.012**2) * 0.05, 4.5e-11, 1.1, 0.06)
    lines = ["Speed (rpm),Suction vacuum (mmHg),Delivery pressure (bar),Torque (N m),Time (s)"]
    for rpm, vacuum in ((80, 110), (120, 135)):
        for bar in np.arange(0.5, 4.1, 0.5).tolist():
            rise = (bar + noise.normal(0, 0.01)) * 1e5 + vacuum / 25.4 * INCH_OF_MERCURY
            torque = round((pump.torque(rpm, rise) + noise.normal(0, 0.03)) * 20) / 20
            time = 0.3 * 0.3 * 0.2 / pump.flow(rpm, rise) + noise.normal(0, 0.08)
            lines.append(f"{rpm},{vacuum},{bar:.2f},{torque:.2f},{time:.1f}")
    return lines


def electrical(noise: np.random.Generator) -> list[str]:
    """H = 21 − 0.72Q² (mH₂O, m³/h) and Pₑ = 265 + 42Q (W)."""
    lines = [
        "Measurement,Pump head [mH₂O],Volumetric flow rate [m³/h],Motor current [A],"
        "Motor voltage [V],Power factor cos(φ)"
    ]
    pump = CentrifugalPump(21, math.sqrt(21 / 0.72), 265, 42)
    for number, setting in enumerate(np.arange(0, 5, 0.5).tolist(), 1):
        flow = setting + noise.normal(0, 0.02) * (setting > 0)
        head = pump.head(flow) + noise.normal(0, 0.08)
        volts, factor = 229 + noise.normal(0, 0.7), 0.89 + 0.01 * flow
        amps = pump.power(flow) / volts / factor + noise.normal(0, 0.006)
        lines.append(f"{number},{head:.1f},{setting:.2f},{amps:.2f},{volts:.0f},{factor:.2f}")
    return lines


def family(noise: np.random.Generator) -> list[str]:
    """Ψ = 0.55 − 12Φ² at 1450 rpm, with every size of the 200 mm impeller scaled."""
    lines = ["Impeller diameter (mm),Flow (L/s),Head (m)"]
    pump = CentrifugalPump(0.55, math.sqrt(0.55 / 12))
    for size in (1.0, 0.85, 0.7):
        tip = 1450 * math.tau / 60 * 0.1 * size
        area = 0.012 * (math.pi * 0.2 - 6 * 0.005) * size**2
        for phi in np.linspace(0, 0.15, 6).tolist():
            head = pump.head(phi) * tip**2 / GRAVITY * noise.normal(1, 0.005)
            lines.append(f"{200 * size:.0f},{1000 * phi * tip * area:.2f},{head:.2f}")
    return lines


def tube(noise: np.random.Generator) -> list[str]:
    """64/Re up to 2300 and Colebrook from 3500, with the friction rising steadily between."""
    lines = ["Flow (L/h),Pressure drop (Pa)"]
    for litres in (12, 18, 26, 36, 52, 66, 95, 140, 210, 320, 480):
        velocity = litres / 3.6e6 / (math.pi * 0.0035**2)
        reynolds = 998.2 * velocity * 0.007 / 1.0016e-3
        share = float(np.interp(reynolds, (2300, 3500), (0, 1)))
        friction = (1 - share) * 64 / reynolds + share * Colebrook(reynolds, 0)
        drop = friction * 0.75 / 0.007 * 998.2 * velocity**2 / 2 * noise.normal(1, 0.012)
        lines.append(f"{litres:.1f},{drop:.0f}")
    return lines


MODELS: dict[str, Callable[[np.random.Generator], list[str]]] = {
    f"simulated_{model.__name__}": model for model in (rotary, piston, electrical, family, tube)
}


def readings(name: str, seed: int = 1) -> str:
    return "\n".join([BANNER, *MODELS[name](np.random.default_rng(seed))]) + "\n"


if __name__ == "__main__":
    for dataset in MODELS:
        path = Path(__file__).parent.parent / "datasets" / dataset / "readings.csv"
        path.write_text(readings(dataset), encoding="utf-8")
