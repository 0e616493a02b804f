"""Stopping a command from outside its work: by Ctrl+C, or at a deadline."""

import gc
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

_LONGEST_TIMER = 1e8
_A_MOMENT = 0.005


class Expired(BaseException):
    """Like Ctrl+C it passes through the engines, so that their memory is not freed, which can take seconds."""


@contextmanager
def deadline(seconds: float | None) -> Iterator[None]:
    """Raise `Expired` in the block after this long, even where it watches no clock. Windows has no such timer."""
    if seconds is None or seconds > _LONGEST_TIMER or not hasattr(signal, "setitimer"):
        yield
        return

    def expire(*_: object) -> NoReturn:
        gc.freeze()  # Nor is the collector to walk over that memory.
        raise Expired("out of time")

    if seconds <= 0:
        expire()
    before = signal.signal(signal.SIGALRM, expire)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def exit_at_once(status: int) -> NoReturn:
    """End the process, and leave its memory to the system."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    os._exit(status)


def repeat_lost_interrupt(lost: "sys.UnraisableHookArgs") -> None:
    """For `sys.unraisablehook`: an interrupt that lands in a destructor would be printed, and then dropped."""
    if isinstance(lost.exc_value, Expired):
        signal.setitimer(signal.ITIMER_REAL, _A_MOMENT)
    elif isinstance(lost.exc_value, KeyboardInterrupt):
        from threading import Timer

        Timer(_A_MOMENT, signal.raise_signal, [signal.SIGINT]).start()
    else:
        sys.__unraisablehook__(lost)
