"""Blank sheets that read back once they are filled in."""

from .plain_csv import write_csv

_GEAR = (5, 10, 20, 30, 40, 50, 60, 70)
# The rotary lab's 27 runs: pump, rpm, and the outlet pressures in psig.
ROTARY_PLAN = (
    ("Gear pump", 900, _GEAR),
    ("Gear pump", 1300, _GEAR),
    ("Screw pump", 900, _GEAR[:5]),
    ("Screw pump", 1300, _GEAR[:6]),
)
_GAUGES = ["Flow (L/min)", "Inlet pressure (kPa)", "Outlet pressure (kPa)"]
HEADERS = {
    "single": ["Point", "Speed (rpm)", *_GAUGES, "Torque (N m)"],
    "pairs": ["Configuration", "Valve", "Speed (rpm)", *_GAUGES],
    "pipe": ["Pipe diameter (mm)", "Pipe length (m)", "Flow (L/min)", "Pressure drop (kPa)"],
    "rotary": [
        *("Pump", "Run", "Speed (rpm)", "Aim for (psig)", "Inlet pressure (inHg)"),
        *("Outlet pressure (psig)", "Torque (in-oz)", "Mass (lb)", "Time (s)"),
    ],
}


def template_rows(name: str) -> list[list[str]]:
    planned: list[tuple[object, ...]] = [()] * 8
    if name == "single":
        planned = [(number,) for number in range(1, 9)]
    elif name == "pairs":
        planned = [(kind, n) for kind in ("Single", "Series", "Parallel") for n in range(1, 6)]
    elif name == "rotary":
        runs = [(pump, rpm, psig) for pump, rpm, pressures in ROTARY_PLAN for psig in pressures]
        planned = [
            (pump, run, rpm, psig, "", "", "", 50) for run, (pump, rpm, psig) in enumerate(runs, 1)
        ]
    return [[*map(str, row), *[""] * (len(HEADERS[name]) - len(row))] for row in planned]


def template_csv(name: str) -> str:
    return write_csv([HEADERS[name], *template_rows(name)])
