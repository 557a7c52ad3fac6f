"""A class's zip on the Marking page, while another visitor works in a lab."""

import asyncio
from collections.abc import Iterator

from lib.intake.limits import MEGABYTE
from lib.simulation.cohort import simulated_class, zipped
from scripts.browser import Server

from .client import visit
from .servers import resident_bytes, serve_app
from .subjects import SUBJECTS
from .tables import megabytes, milliseconds, table, verdict

SIZES = (50, 100, 200)
LONGEST, MOST_MEMORY, LONGEST_WAIT = 20.0, 150 * MEGABYTE, 1.0
_PAUSE = 0.5  # seconds between the other visitor's actions


async def _measure(server: Server, size: int) -> tuple[float, int, float]:
    """The time to read them, the server's growth, and the other visitor's slowest action."""
    data, lab = zipped(simulated_class(size, seed=size)), SUBJECTS[3]
    async with visit(server.url, "marking") as marker, visit(server.url, lab.page) as other:
        before = peak = resident_bytes(server)
        reading, waits = asyncio.create_task(marker.upload("class.zip", data)), []
        while not reading.done():
            reply = await other.set(lab.control, other.widgets[lab.control].next_value())
            waits.append(reply.seconds)
            peak = max(peak, resident_bytes(server))
            await asyncio.sleep(_PAUSE)
        reply = reading.result()
        if reply.errors or f"{size} sheets".encode() not in reply.raw:
            raise RuntimeError(f"The class was not read: {reply.errors}")
        return reply.seconds, max(peak, resident_bytes(server)) - before, max(waits)


def run() -> Iterator[str]:
    rows = []
    for size in SIZES:
        with serve_app() as server:
            seconds, memory, wait = asyncio.run(_measure(server, size))
        met = seconds < LONGEST and memory < MOST_MEMORY and wait < LONGEST_WAIT
        rows.append(
            [str(size), f"{seconds:.1f} s", megabytes(memory), milliseconds(wait), verdict(met)]
        )
    yield table(
        "Marking a class",
        f"A simulated class's zip, while another visitor changes a system's lift every {_PAUSE} s.",
        ["sheets", "time", "more memory", "the other visitor's slowest action", "result"],
        rows,
    )
