"""A whole class at once: every visitor has an upload, and acts at a steady pace."""

import asyncio
import math
import time
from collections import Counter
from collections.abc import Iterator, Sequence

from lib.intake.limits import MEGABYTE
from scripts.browser import Server

from .servers import cpu_seconds, resident_bytes, serve_app
from .student import Record, attend
from .subjects import SUBJECTS
from .tables import megabytes, milliseconds, table, verdict

VISITORS, INTERVAL, DURATION = 100, 10, 120
LONGEST_WAIT, LONGEST_ARRIVAL, MOST_MEMORY = 0.5, 3.0, 600 * MEGABYTE


def percentile(times: Sequence[float], share: float) -> float:
    return sorted(times)[math.ceil(share * len(times)) - 1] if times else math.nan


async def _gather(server: Server, visitors: int, duration: int) -> tuple[list[Record], int, float]:
    """The visitors' records, the server's peak memory, and the share of a core that it used."""
    for number in range(visitors, visitors + len(SUBJECTS)):
        await attend(server.url, number, 0.0, [])  # warms each page
    start, cpu = time.monotonic(), cpu_seconds(server)
    arrivals = [start + INTERVAL * number / visitors for number in range(visitors)]
    turns = range(INTERVAL, duration + 1, INTERVAL)
    everyone = asyncio.gather(
        *(
            attend(server.url, number, arrival, [arrival + turn for turn in turns])
            for number, arrival in enumerate(arrivals)
        )
    )
    peak = 0
    while not everyone.done():  # each visitor gives up on a late reply, so this ends
        peak = max(peak, resident_bytes(server))
        await asyncio.sleep(0.1)
    return everyone.result(), peak, (cpu_seconds(server) - cpu) / (time.monotonic() - start)


def run(visitors: int = VISITORS, duration: int = DURATION) -> Iterator[str]:
    with serve_app() as server:
        records, peak, busy = asyncio.run(_gather(server, visitors, duration))
    actions = [seconds for record in records for seconds in record.actions]
    arrivals = [seconds for record in records for seconds in record.arrival]
    errors = Counter(error for record in records for error in record.errors)
    wait, arrival = percentile(actions, 0.95), percentile(arrivals, 0.95)
    faults = {
        "errors": errors.total(),
        "replies without the visitor's own label": sum(record.without_own for record in records),
        "replies with another visitor's label": sum(record.with_others for record in records),
    }
    yield table(
        "A class at once",
        f"{visitors} visitors arrive within {INTERVAL} s, spread over the pages, and each uploads "
        f"its own file. Then each changes a control or opens the next tab every {INTERVAL} s for "
        f"{duration} s: {len(actions):,} actions, timed to the end of the script.",
        ["measure", "figure", "target", "result"],
        [
            [
                "action, 95th percentile",
                milliseconds(wait),
                f"≤ {milliseconds(LONGEST_WAIT)}",
                verdict(wait <= LONGEST_WAIT),
            ],
            *([name, str(count), "0", verdict(not count)] for name, count in faults.items()),
            [
                "server's peak RSS",
                megabytes(peak),
                f"< {megabytes(MOST_MEMORY)}",
                verdict(peak < MOST_MEMORY),
            ],
            ["action, median", milliseconds(percentile(actions, 0.5)), "", ""],
            ["action, slowest", milliseconds(percentile(actions, 1)), "", ""],
            [
                "opening or upload, 95th percentile",
                milliseconds(arrival),
                f"≤ {milliseconds(LONGEST_ARRIVAL)}",
                verdict(arrival <= LONGEST_ARRIVAL),
            ],
            ["server's CPU, share of one core", f"{busy:.0%}", "", ""],
        ],
    )
    if errors:
        yield "\n".join(f"- {count} × `{error}`" for error, count in errors.most_common(5))
