"""25 viewers moving controls while another refits, against one viewer alone.

python -m benchmarks.room [SHORTEST LONGEST]      seconds between one viewer's moves
"""

import asyncio
import random
import sys
import time

import numpy as np

from benchmarks.measure import megabytes, report
from benchmarks.server import SERVE, running_server
from benchmarks.viewer import Viewer

VIEWERS, MOVES = 25, 40
# Seconds between one viewer's moves: time to read the answer.
PAUSE = (2.0, 6.0)
SECONDS_BETWEEN_REFITS = 5
STALLED_SECONDS = 30
PAGES = ("harvest", "risk", "pbr")
STOCKS = ("northern-hudson-bay-narwhal", "hudson-bay-davis-strait-walrus")


class Room:
    def __init__(self, address: str, server_id: int) -> None:
        self.address, self.server_id = address, server_id
        self.times: list[float] = []
        self.memory: list[float] = []
        self.refits: list[float] = []
        self.last_refit_end = 0.0
        self.errors = self.strays = 0

    async def browse(self, number: int, moves: int, pause: tuple[float, float]) -> None:
        rng, page = random.Random(number), PAGES[number % len(PAGES)]
        await asyncio.sleep(rng.uniform(0, pause[1]))
        viewer = await Viewer.arrive(self.address, page, f"lang=en&stock={STOCKS[number % len(STOCKS)]}")
        for _move in range(moves):
            await asyncio.sleep(rng.uniform(*pause))
            if page == "harvest":
                catch = rng.randrange(1, 450)
                took, own = await viewer.submit("catch", catch=catch), f"At {catch} landed"
            elif page == "risk":
                risk = rng.randrange(5, 95)
                took, own = (
                    await viewer.rerun("Chance wanted", double_array_value={"data": [100 - risk]}),
                    f"of {risk} in 100",
                )
            else:
                factor = f"{rng.randrange(2, 21) / 20:g}"
                took, own = await viewer.rerun("Recovery", string_array_value={"data": [factor]}), f"× {factor} "
            self.times.append(took)
            self.strays += own not in viewer.text or "own fit" in viewer.text
            self.memory.append(megabytes(self.server_id))
        self.errors += viewer.errors
        await viewer.connection.close()

    async def keep_refitting(self) -> None:
        viewer = await Viewer.arrive(self.address, "refit", "lang=en")
        for seed in range(1, 1000):
            await viewer.submit("settings", seed=seed)
            start = time.perf_counter()
            await viewer.rerun("Refit", trigger_value=True)
            while f"with seed {seed}." not in viewer.text:
                await viewer.poll()
            self.last_refit_end = time.perf_counter()
            self.refits.append(self.last_refit_end - start)
            self.errors, viewer.errors = self.errors + viewer.errors, 0
            await asyncio.sleep(SECONDS_BETWEEN_REFITS)


async def main(address: str, server_id: int, pause: tuple[float, float]) -> None:
    warm_up, alone, full = (Room(address, server_id) for _ in range(3))
    for number in range(len(PAGES) * len(STOCKS)):
        await warm_up.browse(number, 1, (0, 0))
        await alone.browse(number, 15, (0.2, 0.2))
    refitting = asyncio.create_task(full.keep_refitting())
    await asyncio.gather(*(full.browse(number, MOVES, pause) for number in range(VIEWERS)))
    if refitting.done() or time.perf_counter() - full.last_refit_end > STALLED_SECONDS:
        raise RuntimeError("The refits stopped before the viewers did.")
    refitting.cancel()
    lone, crowded = (1000 * float(np.quantile(room.times, 0.95)) for room in (alone, full))
    report("95th percentile of a rerun, alone", lone, "ms")
    report(f"The same over {len(full.times)} moves of {VIEWERS} viewers, with {len(full.refits)} refits", crowded, "ms")
    report("Ratio", crowded / lone, "×", under=3)
    report("Click to advice of a refit in the room, median", float(np.median(full.refits)), "s")
    report("Errors", full.errors, "", under=1)
    report("Views that showed anything but the viewer's own state", full.strays, "", under=1)
    report("Highest memory, server and worker", max(full.memory), "MB", under=1500)
    for name, quarter in zip(("1st", "2nd", "3rd", "4th"), np.array_split(full.memory, 4), strict=True):
        report(f"Median memory in the {name} quarter", float(np.median(quarter)), "MB")


if __name__ == "__main__":
    low, high = [float(each) for each in sys.argv[1:]] or PAUSE
    with running_server(SERVE) as (url, server):
        asyncio.run(main(url, server.pid, (low, high)))
