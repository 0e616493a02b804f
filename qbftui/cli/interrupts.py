"""Stopping a command from outside its work: by Ctrl+C, at a deadline, or at a limit on memory."""

import gc
import math
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from typing import NoReturn
lazy from threading import Timer

from solvers.errors import EngineFailure
lazy from solvers.processes.memory_budget import MemoryBudget
lazy from solvers.processes.suspension import descendants_suspended

_LONGEST_TIMER = 1e8
_A_MOMENT = 0.005
_SECONDS_BETWEEN_MEASURES = 0.02


class Expired(BaseException):
    """A limit was reached. Like Ctrl+C it passes through the engines, so no time is spent on freeing their memory."""


class OutOfMemory(Expired):
    def __init__(self) -> None:
        super().__init__("out of memory")


def memory_budget(most_bytes: int | None) -> MemoryBudget | None:
    """Return a budget for `deadline` that counts from now, or None if there is no limit."""
    if most_bytes is None:
        return None
    return MemoryBudget(most_bytes)


@contextmanager
def deadline(seconds: float | None, budget: MemoryBudget | None = None) -> Iterator[None]:
    """Raise `Expired` in the block after this many seconds, or once it and its child processes exceed the budget.

    The block need not check any clock. This takes a timer signal, and so has no effect on Windows. It takes no thread,
    which would prevent forking.
    """
    if seconds is None or seconds > _LONGEST_TIMER:
        seconds = math.inf
    if (seconds == math.inf and not budget) or not hasattr(signal, "setitimer"):
        yield
        return
    ends = monotonic() + seconds

    def check(*_: object) -> None:
        """Raise `Expired` if the time or the memory is used up, and otherwise set the timer for the next check."""
        started = monotonic()
        if started >= ends or (budget and not budget.enforce()):
            gc.freeze()  # The collector is not to walk over that memory either.
            raise Expired("out of time") if started >= ends else OutOfMemory()
        pause = max(_SECONDS_BETWEEN_MEASURES, 5 * (monotonic() - started)) if budget else math.inf
        signal.setitimer(signal.ITIMER_REAL, max(_A_MOMENT, min(pause, ends - monotonic())))

    before = signal.signal(signal.SIGALRM, check)
    try:
        check()
        yield
    except EngineFailure:
        if budget and budget.stopped_children:
            raise OutOfMemory from None
        raise
    finally:
        signal.signal(signal.SIGALRM, lambda *_: None)  # A check that is already due must not set the timer again.
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def suspend_children_on_ctrl_z() -> None:
    """Install a handler that stops the engines' processes while this one is stopped."""
    command_pid = os.getpid()

    def suspend(*_: object) -> None:
        """Stop this process and its descendants, and resume those when this one is continued."""
        if os.getpid() != command_pid:  # A new fork has not yet left the terminal's process group.
            return
        with descendants_suspended():
            signal.signal(signal.SIGTSTP, signal.SIG_DFL)
            signal.raise_signal(signal.SIGTSTP)
            signal.signal(signal.SIGTSTP, suspend)

    if hasattr(signal, "SIGTSTP") and signal.getsignal(signal.SIGTSTP) is signal.SIG_DFL:
        signal.signal(signal.SIGTSTP, suspend)


def exit_at_once(status: int) -> NoReturn:
    """Flush the output and exit, without spending time on freeing objects."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    os._exit(status)


def repeat_lost_interrupt(lost: sys.UnraisableHookArgs) -> None:
    """Raise again an interrupt that landed in a destructor, where Python drops it. For `sys.unraisablehook`."""
    if isinstance(lost.exc_value, Expired):
        signal.setitimer(signal.ITIMER_REAL, _A_MOMENT)
    elif isinstance(lost.exc_value, KeyboardInterrupt):
        Timer(_A_MOMENT, signal.raise_signal, [signal.SIGINT]).start()
    else:
        sys.__unraisablehook__(lost)
