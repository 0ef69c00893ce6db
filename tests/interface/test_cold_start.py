"""After a restart, every open tab reconnects at once."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

from benchmarks.server import SERVE, running_server
from benchmarks.viewer import Viewer

PAGES = ("harvest", "compare", "risk", "ahead", "pbr", "quotas", "beluga", "refit", "glossary", "")


def test_viewers_who_reach_a_cold_server_together_all_get_their_page():
    async def arrive(address):
        viewers = await asyncio.gather(*(Viewer.arrive(address, page, "lang=en") for page in PAGES))
        await asyncio.gather(*(viewer.connection.close() for viewer in viewers))
        return viewers

    with running_server(SERVE) as (address, _), ThreadPoolExecutor(1) as thread:
        # In a thread of its own, because Playwright may hold this one's event loop.
        viewers = thread.submit(asyncio.run, asyncio.wait_for(arrive(address), 120)).result()
    assert [(viewer.errors, "not official advice" in viewer.text) for viewer in viewers] == [(0, True)] * len(PAGES)
