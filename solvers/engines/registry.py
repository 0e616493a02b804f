"""The built-in engines by name. Each one's module is imported only when it is asked for."""

from pkgutil import resolve_name

from solvers.engines.engine import Engine
from solvers.errors import QbfError
from solvers.text import quoted

_BUILT_IN = {
    "auto": "modern.auto:ENGINE",
    "cegar": "modern.cegar:ENGINE",
    "circuit": "modern.circuit:ENGINE",
    "expansion": "modern.expansion:ENGINE",
    "pre-cegar": "modern.preprocessed:ENGINE",
    "qcdcl": "modern.qcdcl:ENGINE",
    "qdpll": "modern.qdpll:ENGINE",
    "scc": "papers.scc:ENGINE",
    "bto": "papers.bto:ENGINE",
    "btbto": "papers.btbto:ENGINE",
    "unfold": "papers.unfold:ENGINE",
    "unfold-poly": "papers.unfold:POLYNOMIAL",
    "subset-dp": "papers.subset_dp:ENGINE",
    "branch-3cnf": "papers.branch_3cnf:ENGINE",
    "branch-pi2": "papers.branch_pi2:ENGINE",
    "one-two": "papers.one_two:ENGINE",
}

ENGINE_NAMES = tuple(_BUILT_IN)
OUTSIDE_NAMES = ("depqbf", "caqe", "qute", "rareqs")
_COMMAND = "cmd:"


class UnknownEngine(QbfError):
    """No engine has this name."""


def find_engine(name: str) -> Engine:
    """A built-in engine, a known outside solver, or a command: `cmd:solver --flag {}`."""
    if name in _BUILT_IN:
        engine: Engine = resolve_name(f"solvers.engines.{_BUILT_IN[name]}")
        return engine
    from solvers.running import outside

    if name in OUTSIDE_NAMES:
        return outside.named_engine(name)
    if name.startswith(_COMMAND) or "{}" in name or "/" in name:
        return outside.command_engine(name.removeprefix(_COMMAND))
    raise UnknownEngine(f"there is no engine {quoted(name)}. Choose from {', '.join(ENGINE_NAMES + OUTSIDE_NAMES)}.")
