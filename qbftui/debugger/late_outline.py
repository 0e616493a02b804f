"""The outline of a large formula, found in a child process so that the screen need not wait for it."""

from contextlib import suppress
from functools import partial

from qbftui.game.outlines import outline_for_play
from solvers.errors import QbfError
from solvers.formula import Formula, Outline
from solvers.runs.run import Run
lazy from solvers.processes.worker import WorkerProcess

MOST_CLAUSES_WAITED_FOR = 3_000


class LateOutline:
    """An outline that a child process is finding."""

    def __init__(self, formula: Formula) -> None:
        self._worker = WorkerProcess(partial(_find_outline, formula))
        self._worker.submit()

    @property
    def is_awaited(self) -> bool:
        return not self._worker.is_idle

    def poll(self) -> Outline | None:
        """Return the outline, once, when it is ready. If the child fails, the formula stays in bare clauses."""
        reply = None
        with suppress(QbfError):
            reply = self._worker.poll()
        if self._worker.is_idle:
            self.close()
        return reply.value if reply else None

    def close(self) -> None:
        self._worker.close()


def _find_outline(formula: Formula, run: Run) -> Outline:
    return outline_for_play(formula)
