"""Texts are read and tested in a child process, so that no answer and no puzzle can hold up a key."""

import pickle
from typing import NamedTuple

from qbftui.course.task import AnswerVerdict, Task
from solvers.errors import EngineFailure, LimitReached, QbfError
from solvers.processes.child import Child, Parent
from solvers.runs.run import Limits

_SECONDS_FOR_A_TEST = 60


class _Order(NamedTuple):
    number: int
    text: str
    is_test: bool


class AnswerJudge:
    """Only the latest text counts. The child starts with the first, and again after it was closed or has died."""

    def __init__(self, task: Task) -> None:
        self._task = pickle.dumps(task)  # Now, as its caches may grow while the child's line is still sending it.
        self._child: Child | None = None
        self._pending: _Order | None = None
        self._count = 0

    @property
    def is_idle(self) -> bool:
        return self._pending is None

    @property
    def is_testing(self) -> bool:
        return self._pending is not None and self._pending.is_test

    def ask(self, text: str, is_test: bool) -> None:
        self._count += 1
        self._pending = _Order(self._count, text, is_test)
        self._child = self._child or Child(_serve, self._task)
        self._child.send(self._pending)

    def poll(self, timeout: float = 0) -> AnswerVerdict | None:
        """The verdict on the latest text, once, when it has come."""
        try:
            while self._child and self._pending and (message := self._child.receive(timeout)):
                number, verdict = message
                if number == self._pending.number:
                    self._pending = None
                    return verdict  # type: ignore[no-any-return]
        except EngineFailure as failure:
            self.close()
            return _not_judged(failure)
        return None

    def close(self) -> None:
        if self._child:
            self._child.close()
        self._child = self._pending = None


def _not_judged(error: QbfError) -> AnswerVerdict:
    return AnswerVerdict("unreadable", f"it could not be judged: {str(error).rstrip('.')}.")


def _serve(parent: Parent, pickled: bytes) -> None:
    def give_way(counters: object) -> None:
        if parent.has_message:
            raise LimitReached("there is a newer text")

    task: Task = pickle.loads(pickled)
    limits = Limits(seconds=_SECONDS_FOR_A_TEST, jobs=1, progress=give_way)
    while True:
        number, text, is_test = parent.receive()
        if parent.has_message:
            continue
        try:
            parent.send((number, task.judge(text, limits if is_test else None)))
        except QbfError as error:
            parent.send((number, _not_judged(error)))
