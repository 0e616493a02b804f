"""The built-in engines by name. Each module defines `ENGINE`, and is imported only when it is asked for."""

from importlib import import_module

from solvers.engines.engine import Engine
from solvers.errors import QbfError
from solvers.text import quoted

_MODULES = {
    "auto": "solvers.engines.auto",
    "cegar": "solvers.engines.cegar",
    "qdpll": "solvers.engines.qdpll",
}

ENGINE_NAMES = tuple(_MODULES)


class UnknownEngine(QbfError):
    """No engine has this name."""


def find_engine(name: str) -> Engine:
    if name not in _MODULES:
        raise UnknownEngine(f"there is no engine {quoted(name)}. Choose from {', '.join(ENGINE_NAMES)}.")
    engine: Engine = import_module(_MODULES[name]).ENGINE
    return engine
