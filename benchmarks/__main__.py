"""Measure Pump Lab and print Markdown tables: `python -m benchmarks [part ...]`.

pages     first chart, redraw and server CPU of each page, and the demonstrations' sliders
crowd     a class of visitors at once, each with an upload
waves     the server's memory as visitors come and go
reader    time and memory for long files, and the time to refuse one over a limit
growth    each view's and export's CPU time, for ten times the points
marking   time and memory for a class's sheets, and another visitor's wait meanwhile
practice  the practice benches' alarms and coverage, and the time for a turn of the valve
coverage  how often limits hold the truth and verdicts are right, in simulated labs

With no part named, all of them run. Close other programs first.
"""

import sys
from collections.abc import Callable, Iterator

from . import coverage, crowd, growth, marking, pages, practice, reader, waves
from .tables import hardware

PARTS: dict[str, Callable[[], Iterator[str]]] = {
    "pages": pages.run,
    "crowd": crowd.run,
    "waves": waves.run,
    "reader": reader.run,
    "growth": growth.run,
    "marking": marking.run,
    "practice": practice.run,
    "coverage": coverage.run,
}


def main(names: list[str]) -> int:
    if not set(names) <= set(PARTS):
        print(__doc__, file=sys.stderr)
        return 0 if names in (["-h"], ["--help"]) else 2
    print(hardware(), flush=True)
    for name in names or PARTS:
        for section in PARTS[name]():
            print(f"\n{section}", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
