"""The outline of a large formula, found in a child process so that the screen need not wait for it."""

from qbftui.game.outlines import outline_for_play
from solvers.errors import EngineFailure
from solvers.formula import Formula, Outline
from solvers.processes.child import Child, Parent

MOST_CLAUSES_WAITED_FOR = 3_000


class LateOutline:
    def __init__(self, formula: Formula) -> None:
        self._child: Child | None = Child(_serve, formula)

    @property
    def is_awaited(self) -> bool:
        return self._child is not None

    def poll(self) -> Outline | None:
        """The outline, once. If the child dies, the formula stays in bare clauses."""
        try:
            outline: Outline | None = self._child.receive(0) if self._child else None
        except EngineFailure:
            self.close()
            return None
        if outline:
            self.close()
        return outline

    def close(self) -> None:
        if self._child:
            self._child.close()
        self._child = None


def _serve(parent: Parent, formula: Formula) -> None:
    parent.send(outline_for_play(formula))
