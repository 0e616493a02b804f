"""Check a recording in a child process, so that it can be shown at once."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from qbftui.debugger.recording import Recording
from qbftui.debugger.stored import StoredFile
from solvers.checking.runs.report import RunReport
from solvers.errors import InputError, QbfError
from solvers.processes.worker import WorkerProcess
from solvers.runs.events import Event
from solvers.runs.run import Limits, Run
lazy from solvers.checking.runs.checker import check_run

_SECONDS_FOR_QUESTIONS = 20
"""The total time for asking an engine about steps that go beyond the textbook's rules."""


class RunCheck:
    """The check of one recording, which gives up after `seconds`. It ends with a `report` or an `error`."""

    def __init__(self, file: StoredFile, seconds: float | None = None) -> None:
        self.report: RunReport | None = None
        self.error: QbfError | None = None
        self._worker = WorkerProcess(partial(_check, file))
        self._worker.submit(run=Run(Limits(seconds)))

    @property
    def is_running(self) -> bool:
        return not self._worker.is_idle

    def poll(self, timeout: float = 0) -> None:
        """Take the outcome if it arrives within `timeout` seconds."""
        try:
            if reply := self._worker.poll(timeout):
                self.report = reply.value
        except QbfError as error:
            self.error = error
        if not self.is_running:
            self.close()

    def close(self) -> None:
        self._worker.close()


def _check(file: StoredFile, run: Run) -> RunReport:
    """Check every step of a recording, in the worker process, and return the report."""
    with file.open() as stream:
        header = Recording(stream, file.name)
    seconds = min(_SECONDS_FOR_QUESTIONS, run.seconds_left / 2)
    return check_run(header.formula, partial(_events, file), seconds, run.tick, header.engine == "qcdcl")


def _events(file: StoredFile) -> Iterator[Event]:
    """Yield the events before the first damaged line. The feed that shows the recording reports that line."""
    with file.open() as stream, suppress(InputError):
        yield from Recording(stream, file.name).events()
