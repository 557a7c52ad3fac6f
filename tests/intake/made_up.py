"""Made-up tests, and seeded ways to reword, reorder and clutter their sheets."""

import csv
import io
import math
import re
from typing import NamedTuple

from tests.support import GRAVITY, WATER


class Bench(NamedTuple):
    columns: list  # of (wordings, unit, readings)
    constants: list  # of (wordings, unit, value)
    wanted: dict


GAUGES = "Q (L/s),Inlet (kPa),Outlet (kPa)\n1,-10,90\n2,-20,60\n"
HEAD = 1e5 / (WATER * GRAVITY)  # at the first point of GAUGES
FLOWS = [0, 0.5e-3, 1e-3, 1.5e-3, 2e-3]
RISES = [204e3, 200e3, 187e3, 163e3, 126e3]
TIMES, DROPS = [60.2, 41.5, 30.1, 24.4, 20.3], [1.1e3, 2.1e3, 3.7e3, 5.3e3, 7.3e3]
BENCHES = {
    "centrifugal": Bench(
        [
            (["Flow", "Flow rate", "Q", "Caudal", "Volumenstrom"], "L/min", [0, 30, 60, 90, 120]),
            (["Inlet pressure", "Suction gauge", "Saugdruck"], "kPa", [-4, -6, -11, -19, -30]),
            (["Outlet pressure", "Delivery pressure", "出口压力"], "kPa", [200, 194, 176, 144, 96]),
            (["Torque", "Shaft torque", "Couple"], "N m", [0.81, 1.02, 1.24, 1.41, 1.55]),
        ],
        [
            (["Speed", "Pump speed", "Drehzahl"], "rpm", 2850),
            (["Gauge height", "Height between gauges"], "m", 0.35),
            (["Inlet diameter", "Suction pipe bore"], "mm", 40),
            (["Outlet diameter", "Delivery pipe bore"], "mm", 25),
        ],
        {
            "flow": FLOWS,
            "head": [
                rise / WATER / GRAVITY
                + 0.35
                + 8 * flow**2 / math.pi**2 / GRAVITY * (0.025**-4 - 0.04**-4)
                for flow, rise in zip(FLOWS, RISES, strict=True)
            ],
            "shaft_power": [t * 2850 * math.tau / 60 for t in (0.81, 1.02, 1.24, 1.41, 1.55)],
        },
    ),
    "displacement": Bench(
        [
            (["Pressure rise", "Differential pressure"], "bar", [5, 10, 20, 30, 40]),
            (["Flow", "Oil flow", "Delivered flow"], "L/min", [14.4, 14.1, 13.8, 13.2, 12.6]),
            (["Speed", "Shaft speed", "Rotação"], "rpm", [1480, 1474, 1466, 1455, 1441]),
        ],
        [
            (["Density", "Oil density"], "kg/m3", 870),
            (["Displacement", "Pump displacement"], "cm3/rev", 10),
        ],
        {
            "head": [bar * 1e5 / 870 / GRAVITY for bar in (5, 10, 20, 30, 40)],
            "slip": [
                1 - flow / (0.01 * speed)
                for flow, speed in zip(
                    (14.4, 14.1, 13.8, 13.2, 12.6), (1480, 1474, 1466, 1455, 1441), strict=True
                )
            ],
        },
    ),
    "pipe": Bench(
        [
            (["Volume", "Volume collected"], "L", [10] * 5),
            (["Time", "Filling time", "Tiempo"], "s", TIMES),
            (["Pressure drop", "Pressure loss", "Druckverlust"], "kPa", [d / 1e3 for d in DROPS]),
        ],
        [
            (["Pipe diameter", "Inside diameter"], "mm", 16),
            (["Pipe length", "Length between tappings"], "m", 1.5),
        ],
        {
            "flow": [0.01 / time for time in TIMES],
            "friction_factor": [
                drop * math.pi**2 * 0.016**5 / (8 * WATER * 1.5 * (0.01 / time) ** 2)
                for time, drop in zip(TIMES, DROPS, strict=True)
            ],
        },
    ),
}
EXTRA_WORDS = ["Measured {}", "{} reading", "{} as read", "Our {}", "{} on bench B", "Actual {}"]
UNIT_FORMS = ["{} ({})", "{} [{}]", "{}, {}", "{} / {}", "{} in {}"]
UNRELATED = [
    ("Room temperature (°C)", [24.1, 24.2, 24.2, 24.4, 24.5]),
    ("Noise (dB)", [61, 63, 66, 66, 70]),
    ("Vibration (mm/s)", [1.2, 1.4, 1.3, 1.9, 2.2]),
    ("Bearing temperature (°C)", [35, 37, 41, 44, 45]),
    ("Air pressure in the tyre (bar)", [2.1, 2.1, 2.2, 2.2, 2.3]),
    ("Hose length (m)", [3, 3, 3, 3, 3]),
    ("Photo number", [311, 312, 315, 316, 319]),
    ("Remarks", ["", "steady", "", "bubbles at 2 places", ""]),
    ("Clock", ["10:02", "10:05", "10:09", "10:14", "10:16"]),
]
TITLES = [["Laboratory 3, group 12"], ["Date", "2025-03-04"], ["Room", 214], ["Checked twice"]]


def misspelt(text, chance):
    words = list(re.finditer("[A-Za-z]{5,}", text))
    if not words:
        return text
    word = chance.choice(words)
    at = chance.randrange(word.start() + 1, word.end() - 1)
    swapped, dropped, doubled = text[at + 1] + text[at], text[at + 1], text[at] + text[at : at + 2]
    return text[:at] + chance.choice([swapped, dropped, doubled]) + text[at + 2 :]


def cluttered(bench, chance):
    names = [chance.choice(wordings) for wordings, *_ in (*bench.columns, *bench.constants)]
    for at in chance.sample(range(len(names)), 2):
        names[at] = chance.choice(EXTRA_WORDS).format(names[at])
    at = chance.randrange(len(names))
    names[at] = misspelt(names[at], chance)
    form = chance.choice(UNIT_FORMS)
    columns = [
        (form.format(name, unit), cells)
        for name, (_, unit, cells) in zip(names, bench.columns, strict=False)
    ]
    columns += chance.sample(UNRELATED, chance.randrange(3))
    chance.shuffle(columns)
    table = [list(row) for row in zip(*([head, *cells] for head, cells in columns), strict=True)]
    style = chance.randrange(3)
    stated = [
        ([name, value, unit], [f"{name} ({unit})", value], [f"{name} = {value} {unit}"])[style]
        for name, (_, unit, value) in zip(names[len(bench.columns) :], bench.constants, strict=True)
    ]
    chance.shuffle(stated)
    beside = [[*row, "", *(stated[at] if at < len(stated) else [])] for at, row in enumerate(table)]
    rows = chance.choice([[*stated, [], *table], [*table, [], *stated], beside])
    titles = chance.sample(TITLES, chance.randrange(3))
    output = io.StringIO()
    csv.writer(output, delimiter=chance.choice(",;\t")).writerows([*titles, [], *rows])
    return output.getvalue()
