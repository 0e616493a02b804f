"""qbftui: a quantified Boolean formula as a two-player game.

The names in `__all__` are the public API; `docs/python.md` describes them. They are imported on first use, so
that the command line pays only for what it runs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from qbftui._import_guard import guard_imports

guard_imports()

if TYPE_CHECKING:
    from qbftui.api.check import check
    from qbftui.api.explain import explain
    from qbftui.api.expressions import Expr
    from qbftui.api.formulas import from_clauses, loads, save
    from qbftui.api.game import Game
    from qbftui.api.model import Model
    from qbftui.api.solve import solve
    from qbftui.game.moves import IllegalMove
    from qbftui.sources import load
    from solvers.checking.plays.writer import Play
    from solvers.errors import QbfError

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

_HOMES = {
    "Expr": "qbftui.api.expressions",
    "Game": "qbftui.api.game",
    "IllegalMove": "qbftui.game.moves",
    "Model": "qbftui.api.model",
    "Play": "solvers.checking.plays.writer",
    "QbfError": "solvers.errors",
    "check": "qbftui.api.check",
    "explain": "qbftui.api.explain",
    "from_clauses": "qbftui.api.formulas",
    "load": "qbftui.sources",
    "loads": "qbftui.api.formulas",
    "save": "qbftui.api.formulas",
    "solve": "qbftui.api.solve",
}


if not TYPE_CHECKING:  # A type checker that saw this would accept any misspelt name.

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'qbftui' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
