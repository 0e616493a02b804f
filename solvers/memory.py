"""Measuring the process's memory, and pausing the garbage collector."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

lazy import psutil


@contextmanager
def collector_paused() -> Iterator[None]:
    """Disable the cycle collector in the block, where it would scan millions of new objects again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def resident_bytes() -> int:
    """Return the physical memory that this process holds."""
    return psutil.Process().memory_info().rss
