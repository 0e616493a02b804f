"""Stopping a command from outside its work: by Ctrl+C, at a deadline, or at a limit on memory."""

import gc
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from typing import TYPE_CHECKING, NoReturn

from solvers.errors import EngineFailure

if TYPE_CHECKING:
    from solvers.processes.memory_budget import MemoryBudget

_LONGEST_TIMER = 1e8
_A_MOMENT = 0.005
_SECONDS_BETWEEN_MEASURES = 0.02
_SECONDS_TO_UNWIND = 1


class Expired(BaseException):
    """Like Ctrl+C it passes through the engines, so that their memory is not freed, which can take seconds."""


class OutOfMemory(Expired):
    def __init__(self) -> None:
        super().__init__("out of memory")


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


def memory_budget(most_bytes: int | None) -> "MemoryBudget | None":
    """A budget that counts from now, for one or more blocks under `memory_limit`."""
    if most_bytes is None or not hasattr(signal, "pthread_kill"):
        return None
    from solvers.processes.memory_budget import MemoryBudget

    return MemoryBudget(most_bytes)


@contextmanager
def memory_limit(budget: "MemoryBudget | None") -> Iterator[None]:
    """Raise `OutOfMemory` in the block once it, with all the processes that it starts, is over the budget."""
    if budget is None:
        yield
        return
    import threading

    is_over, next_measure = threading.Event(), 0.0

    def measure(*_: object) -> None:
        nonlocal next_measure
        if is_over.is_set() or (started := monotonic()) < next_measure:
            return
        next_measure = started + _SECONDS_TO_UNWIND
        if not budget.enforce():
            gc.freeze()
            raise OutOfMemory
        next_measure = started + 5 * (monotonic() - started)  # Measuring is not to become the work.

    def prompt(main_thread: int) -> None:
        """A thread that measured by itself would queue for the interpreter's lock at every system call."""
        while not is_over.wait(_SECONDS_BETWEEN_MEASURES):
            signal.pthread_kill(main_thread, signal.SIGUSR1)

    before = signal.signal(signal.SIGUSR1, measure)
    prompter = threading.Thread(target=prompt, args=[threading.get_ident()], daemon=True)
    prompter.start()
    try:
        yield
    except EngineFailure:
        if budget.stopped_children:
            raise OutOfMemory from None
        raise
    finally:
        is_over.set()
        prompter.join()
        signal.signal(signal.SIGUSR1, before)


def exit_at_once(status: int) -> NoReturn:
    """End the process, and leave its memory to the system."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    os._exit(status)


def repeat_lost_interrupt(lost: "sys.UnraisableHookArgs") -> None:
    """For `sys.unraisablehook`: an interrupt that lands in a destructor would be printed, and then dropped."""
    if isinstance(lost.exc_value, OutOfMemory):
        return  # The next measure raises it again.
    if isinstance(lost.exc_value, Expired):
        signal.setitimer(signal.ITIMER_REAL, _A_MOMENT)
    elif isinstance(lost.exc_value, KeyboardInterrupt):
        from threading import Timer

        Timer(_A_MOMENT, signal.raise_signal, [signal.SIGINT]).start()
    else:
        sys.__unraisablehook__(lost)
