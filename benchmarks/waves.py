"""Whether the server's memory levels off as visitors come, upload, act and leave."""

import asyncio
from collections.abc import Iterator

from scripts.browser import Server

from .servers import resident_bytes, serve_app
from .student import attend
from .tables import megabytes, table, verdict

WAVES, VISITORS, ACTIONS = 12, 20, 8
MOST_GROWTH = 0.05  # over the second half of the waves
# Streamlit keeps a visitor who has left for two minutes, in case they reconnect. Waiting that
# long after each wave would show nothing more.
KEPT_SECONDS = 2


async def _wave(server: Server, index: int) -> tuple[int, int]:
    """The server's memory once the wave has left, and the count of what went wrong."""
    numbers = range(index * VISITORS, (index + 1) * VISITORS)
    records = await asyncio.gather(
        *(attend(server.url, number, 0.0, [0.0] * ACTIONS) for number in numbers)
    )
    await asyncio.sleep(KEPT_SECONDS + 1)
    faults = sum(len(one.errors) + one.without_own + one.with_others for one in records)
    return resident_bytes(server), faults


def run(waves: int = WAVES) -> Iterator[str]:
    with serve_app(f"--server.disconnectedSessionTTL={KEPT_SECONDS}") as server:
        sizes, faults = zip(*(asyncio.run(_wave(server, i)) for i in range(waves)), strict=True)
    yield table(
        "Waves of visitors",
        f"In each wave {VISITORS} new visitors upload, act {ACTIONS} times and leave. The server "
        f"runs with `server.disconnectedSessionTTL = {KEPT_SECONDS}`, and the next wave waits for "
        "that to pass.",
        ["wave", "server's RSS", "errors and wrong labels"],
        [[str(i + 1), megabytes(sizes[i]), str(faults[i])] for i in range(waves)],
    )
    # Peaks, because memory rises and falls between the interpreter's collections.
    growth = max(sizes[waves // 2 :]) / max(sizes[: waves // 2]) - 1
    yield (
        f"The peak of the later half of the waves is {growth:+.1%} on that of the earlier half "
        f"(level is ≤ {MOST_GROWTH:.0%}): {verdict(growth <= MOST_GROWTH and not any(faults))}."
    )
