"""A way to a server on loopback that is as slow as a satellite link, counts its bytes, and can be cut."""

import queue
import random
import socket
import threading
import time
from contextlib import ExitStack, suppress

ROUND_TRIP_SECONDS, STALL_SECONDS, SECONDS_BETWEEN_STALLS = (0.3, 0.7), (2.0, 4.0), 15


class Link(ExitStack):
    """With a seed, each round trip takes 300 to 700 ms, and now and then nothing moves for 2 to 4 s."""

    def __init__(self, address: str, seed: int | None = None) -> None:
        super().__init__()
        self.port, self.is_up, self.bytes_received = int(address.rsplit(":", 1)[1]), True, 0
        self._random = None if seed is None else random.Random(seed)
        self._stalled_until, self._next_stall = 0.0, time.monotonic() + SECONDS_BETWEEN_STALLS
        self._sockets: list[socket.socket] = []
        self._listener = self.enter_context(socket.create_server(("127.0.0.1", 0)))
        self.address = f"http://localhost:{self._listener.getsockname()[1]}"
        self.callback(self.cut)
        threading.Thread(target=self._accept, daemon=True).start()

    def stall(self, seconds: float) -> None:
        self._stalled_until = time.monotonic() + seconds

    def cut(self) -> None:
        """Drop every connection, as when a laptop sleeps. Setting `is_up` lets new ones through."""
        self.is_up = False
        for each in self._sockets:
            with suppress(OSError), each:
                each.shutdown(socket.SHUT_RDWR)

    def _accept(self) -> None:
        with suppress(OSError):
            while True:
                near, _ = self._listener.accept()
                try:
                    if not self.is_up:
                        raise ConnectionRefusedError
                    far = socket.create_connection(("127.0.0.1", self.port))
                except OSError:
                    near.close()
                    continue
                self._sockets += [near, far]
                for source, target in ((near, far), (far, near)):
                    under_way = queue.SimpleQueue[tuple[float, bytes]]()
                    threading.Thread(target=self._read, args=(source, under_way, source is far), daemon=True).start()
                    threading.Thread(target=self._write, args=(target, under_way), daemon=True).start()

    def _read(self, source: socket.socket, under_way: "queue.SimpleQueue[tuple[float, bytes]]", counts: bool) -> None:
        with suppress(OSError):
            while data := source.recv(1 << 18):
                self.bytes_received += len(data) * counts
                under_way.put((self._arrival(), data))
        under_way.put((0, b""))

    def _write(self, target: socket.socket, under_way: "queue.SimpleQueue[tuple[float, bytes]]") -> None:
        with suppress(OSError):
            while (sent := under_way.get())[1]:
                while (wait := max(sent[0], self._stalled_until) - time.monotonic()) > 0:
                    time.sleep(wait)
                target.sendall(sent[1])
            target.shutdown(socket.SHUT_WR)

    def _arrival(self) -> float:
        now = time.monotonic()
        if self._random is None:
            return now
        if now > self._next_stall:
            self.stall(self._random.uniform(*STALL_SECONDS))
            self._next_stall = self._stalled_until + self._random.expovariate(1 / SECONDS_BETWEEN_STALLS)
        return now + self._random.uniform(*ROUND_TRIP_SECONDS) / 2
