"""Checks on address space. Libraries in C++ and Rust abort the whole process when `ulimit -v` denies them some."""

import mmap
import sys
lazy import resource


def is_address_space_limited() -> bool:
    """Return whether this process runs under `ulimit -v` or `ulimit -d`."""
    if sys.platform == "win32":
        return False
    limits = (resource.RLIMIT_AS, resource.RLIMIT_DATA)
    return any(resource.getrlimit(limit)[0] != resource.RLIM_INFINITY for limit in limits)


def can_reserve(size: int) -> bool:
    """Return whether this many more bytes of address space are available."""
    try:
        mmap.mmap(-1, size).close()
    except OSError, OverflowError:
        return False
    return True
