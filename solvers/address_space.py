"""Libraries in C++ and Rust reserve address space, and abort the whole process where `ulimit -v` denies it."""

import mmap


def can_reserve(size: int) -> bool:
    """Whether so many more bytes of it are to be had."""
    try:
        mmap.mmap(-1, size).close()
    except (OSError, OverflowError):
        return False
    return True
