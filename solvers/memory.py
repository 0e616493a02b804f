"""The process's memory: how much is in use, and how to fill it quickly."""

import gc
import mmap
import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Build millions of objects without the cycle collector walking over them again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def resident_bytes() -> int:
    """The memory that this process holds. Outside Linux it is the peak so far, and on Windows unknown: 0."""
    if sys.platform == "linux":
        with open("/proc/self/statm") as figures:
            return int(figures.read().split()[1]) * mmap.PAGESIZE
    elif sys.platform == "win32":
        return 0
    else:
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
