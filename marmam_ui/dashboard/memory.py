"""Handing freed arrays back to the system.

Once glibc has freed a large block, it serves later ones from a heap for each thread, and keeps them there. Every run of
a page has new threads, so the server would hold a great deal that it does not use. See mallopt(3).
"""

import ctypes
import platform
import sys

M_TRIM_THRESHOLD, M_MMAP_THRESHOLD, M_ARENA_MAX = -1, -3, -8
LARGE_BYTES = 4_000_000


def return_large_blocks() -> None:
    if sys.platform == "linux" and platform.libc_ver()[0] == "glibc":
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(M_MMAP_THRESHOLD, LARGE_BYTES)
        mallopt(M_TRIM_THRESHOLD, 2 * LARGE_BYTES)
        mallopt(M_ARENA_MAX, 1)
