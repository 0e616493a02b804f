"""Stopping the child processes along with this one, for Ctrl+Z. They are outside the terminal's process group."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psutil

from solvers.processes.commands import WATCHDOG


@contextmanager
def descendants_suspended() -> Iterator[None]:
    """Suspend all descendants during the block. Those that a race had paused stay paused afterwards."""
    suspended = []
    waiting = psutil.Process().children()
    while waiting:
        process = waiting.pop()
        with suppress(psutil.Error):
            # A watchdog must stay awake, to clean up if the stopped job is killed.
            if process.status() != psutil.STATUS_STOPPED and WATCHDOG not in process.cmdline():
                process.suspend()
                suspended.append(process)
            waiting += process.children()  # Only now, when it can start no more.
    try:
        yield
    finally:
        for process in reversed(suspended):
            with suppress(psutil.Error):
                process.resume()
