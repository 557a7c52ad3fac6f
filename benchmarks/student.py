"""What one visitor of a crowd does, and the record of how the server answered."""

import asyncio
import time
from collections.abc import Sequence
from dataclasses import dataclass, field

from websockets.exceptions import WebSocketException

from .client import Reply, Visitor, visit
from .sheets import label, labels_in, own_sheet
from .subjects import SUBJECTS
from .widgets import TABS

_ADJUSTABLE = ("checkbox", "slider", "number_input", "selectbox")


@dataclass
class Record:
    page: str
    arrival: list[float] = field(default_factory=list)  # seconds to open the page, and to upload
    actions: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    without_own: int = 0  # replies that lack the visitor's label
    with_others: int = 0  # replies that hold somebody else's

    def check(self, reply: Reply, own: str | None) -> float:
        """Note what is wrong with a reply, and return its time. `own` is None before the upload."""
        found = labels_in(reply.raw)
        self.errors += reply.errors
        self.without_own += own is not None and reply.is_whole and own not in found
        self.with_others += bool(found - {own})
        return reply.seconds


async def _act(visitor: Visitor, turn: int) -> Reply:
    """By turns, change the open tab's first control (or else the units) and open the next tab."""
    names, tabs = list(visitor.widgets), visitor.widgets[TABS]
    inside = names[names.index(TABS) + 1 :]
    name = next((name for name in inside if visitor.widgets[name].kind in _ADJUSTABLE), "")
    if turn % 2:
        name = "Step" if tabs.value == tabs.options[-1] else TABS
    if not name:
        return await visitor.follow(units=("us", "si")[turn // 2 % 2])
    return await visitor.set(name, visitor.widgets[name].next_value())


async def _wait_until(moment: float) -> None:
    await asyncio.sleep(max(0.0, moment - time.monotonic()))


async def attend(url: str, number: int, arrival: float, moments: Sequence[float]) -> Record:
    """Arrive, upload, act at each moment of the monotonic clock, and leave."""
    own, record = label(number), Record(SUBJECTS[number % len(SUBJECTS)].page)
    await _wait_until(arrival)
    try:
        async with visit(url, record.page) as visitor:
            record.arrival.append(record.check(visitor.reply, None))
            reply = await visitor.upload(f"{own}.csv", own_sheet(record.page, number))
            record.arrival.append(record.check(reply, own))
            for turn, moment in enumerate(moments):
                await _wait_until(moment)
                record.actions.append(record.check(await _act(visitor, turn), own))
            # Every whole page names the file; this one shows that its rows are the visitor's too.
            reply = await visitor.follow(tab="results")
            record.check(reply, own)
            record.without_own += f"{own}-1".encode() not in reply.raw
    except (OSError, WebSocketException, KeyError, ValueError) as error:
        # A page that fails half way lacks the widget that the next action looks for.
        record.errors.append(repr(error))
    return record
