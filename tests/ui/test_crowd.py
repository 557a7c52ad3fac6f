import asyncio

from benchmarks.student import attend
from scripts.browser import serve


def test_visitors_acting_at_once_get_their_own_data_and_nobody_elses():
    async def crowd(url):
        return await asyncio.gather(*(attend(url, n, 0.0, [0.0] * 6) for n in range(10)))

    with serve() as server:
        visits = asyncio.run(crowd(server.url))
    assert [
        (v.errors, v.without_own, v.with_others)
        for v in visits
        if v.errors or v.without_own or v.with_others
    ] == []
    assert all(len(visit.actions) == 6 for visit in visits)
