"""qbftui: a quantified Boolean formula as a two-player game.

The names in `__all__` are the public API; `docs/python.md` describes them. They are imported on first use, so
that the command line pays only for what it runs.
"""

from qbftui._import_guard import guard_imports
lazy from qbftui.api.check import check
lazy from qbftui.api.explain import explain
lazy from qbftui.api.expressions import Expr
lazy from qbftui.api.formulas import from_clauses, loads, save
lazy from qbftui.api.game import Game
lazy from qbftui.api.model import Model
lazy from qbftui.api.solve import solve
lazy from qbftui.game.moves import IllegalMove
lazy from qbftui.sources import load
lazy from solvers.checking.plays.writer import Play
lazy from solvers.errors import QbfError

guard_imports()


__all__ = [
    "Expr",
    "Game",
    "IllegalMove",
    "Model",
    "Play",
    "QbfError",
    "check",
    "explain",
    "from_clauses",
    "load",
    "loads",
    "save",
    "solve",
]


def __dir__() -> list[str]:
    return __all__
