"""Handing freed arrays back to the system.

Once glibc has freed a large block, it serves later ones from a heap for each thread, and keeps them there. Every run of
a page has a new thread, so the server would hold some 60 MB that it does not use. See mallopt(3).
"""

import ctypes
import platform
import sys

M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3
LARGE_BYTES = 4_000_000


def return_large_blocks() -> None:
    if sys.platform == "linux" and platform.libc_ver()[0] == "glibc":
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(M_MMAP_THRESHOLD, LARGE_BYTES)
        mallopt(M_TRIM_THRESHOLD, 2 * LARGE_BYTES)
