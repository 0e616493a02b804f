"""The built-in engines by name. Each one's module is imported only when it is asked for."""

from pkgutil import resolve_name

from solvers.engines.engine import Engine
from solvers.errors import QbfError
from solvers.text import quoted

_BUILT_IN = {
    "auto": "auto:ENGINE",
    "cegar": "cegar:ENGINE",
    "qcdcl": "qcdcl:ENGINE",
    "qdpll": "qdpll:ENGINE",
    "scc": "scc:ENGINE",
    "bto": "bto:ENGINE",
    "btbto": "btbto:ENGINE",
    "unfold": "unfold:ENGINE",
    "unfold-poly": "unfold:POLYNOMIAL",
    "subset-dp": "subset_dp:ENGINE",
    "branch-3cnf": "branch_3cnf:ENGINE",
    "branch-pi2": "branch_pi2:ENGINE",
    "one-two": "one_two:ENGINE",
}

ENGINE_NAMES = tuple(_BUILT_IN)


class UnknownEngine(QbfError):
    """No engine has this name."""


def find_engine(name: str) -> Engine:
    if name not in _BUILT_IN:
        raise UnknownEngine(f"there is no engine {quoted(name)}. Choose from {', '.join(ENGINE_NAMES)}.")
    engine: Engine = resolve_name(f"solvers.engines.{_BUILT_IN[name]}")
    return engine
