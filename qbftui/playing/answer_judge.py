"""Texts are read and tested in a child process, so that no answer and no puzzle can hold up a key."""

import pickle
from functools import partial

from qbftui.course.task import AnswerVerdict, Task
from solvers.errors import QbfError
from solvers.processes.worker import WorkerProcess
from solvers.runs.run import Limits, Run

_TEST_LIMITS = Limits(seconds=60, jobs=1)


class AnswerJudge:
    """Judges the latest text given to `ask`, and drops the earlier ones."""

    def __init__(self, task: Task) -> None:
        # Pickled now, because the task's caches may grow while another thread is still sending it.
        self._worker = WorkerProcess(partial(_load_task, pickle.dumps(task)))
        self._is_test = False

    @property
    def is_idle(self) -> bool:
        return self._worker.is_idle

    @property
    def is_testing(self) -> bool:
        return self._is_test and not self.is_idle

    def ask(self, text: str, is_test: bool) -> None:
        """Start reading a text, and with `is_test` also testing it against every play."""
        self._is_test = is_test
        self._worker.cancel()
        self._worker.submit(partial(_judge, text, is_test), Run(_TEST_LIMITS))

    def poll(self, timeout: float = 0) -> AnswerVerdict | None:
        """Return the verdict on the latest text, once, when it is ready."""
        try:
            reply = self._worker.poll(timeout)
        except QbfError as error:
            return AnswerVerdict("unreadable", f"it could not be judged: {str(error).rstrip('.')}.")
        return reply.value if reply else None

    def close(self) -> None:
        self._worker.close()


def _load_task(pickled: bytes, run: Run) -> Task:
    task: Task = pickle.loads(pickled)
    return task


def _judge(text: str, is_test: bool, task: Task, run: Run) -> AnswerVerdict:
    return task.judge(text, run.limits if is_test else None)
