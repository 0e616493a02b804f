"""The built-in engines by name. Each one's module is imported only when it is asked for."""

from dataclasses import replace
from functools import partial
from pkgutil import resolve_name

from solvers.engines.engine import Engine
from solvers.engines.result import Algorithm, Verdict
from solvers.errors import QbfError
from solvers.formula import Formula
from solvers.runs.run import Run
from solvers.text import quoted
lazy from solvers.engines import outside
lazy from solvers.engines.modern import preprocessed
lazy from solvers.engines.papers.subset_dp import with_delta

_BUILT_IN = {
    "auto": "modern.auto:ENGINE",
    "bdd": "modern.bdd.engine:ENGINE",
    "cegar": "modern.cegar:ENGINE",
    "circuit": "modern.circuit:ENGINE",
    "expansion": "modern.expansion:ENGINE",
    "pre-cegar": "modern.preprocessed:ENGINE",
    "qcdcl": "modern.qcdcl:ENGINE",
    "qcdcl-textbook": "modern.qcdcl:TEXTBOOK",
    "qdpll": "modern.qdpll:ENGINE",
    "scc": "papers.scc:ENGINE",
    "bto": "papers.bto:ENGINE",
    "btqsat": "papers.btqsat:ENGINE",
    "btbto": "papers.btbto:ENGINE",
    "unfold": "papers.unfold:ENGINE",
    "unfold-poly": "papers.unfold:POLYNOMIAL",
    "unfold-strict": "papers.unfold:STRICT",
    "unfold-off": "papers.unfold:WITHOUT_UNFOLDING",
    "subset-dp": "papers.subset_dp:ENGINE",
    "subset-table": "papers.subset_dp:BOTTOM_UP",
    "branch-3cnf": "papers.branch_3cnf:ENGINE",
    "branch-pi2": "papers.branch_pi2:ENGINE",
    "one-two": "papers.one_two:ENGINE",
}

ENGINE_NAMES = tuple(_BUILT_IN)
OUTSIDE_NAMES = ("depqbf", "caqe", "qute", "rareqs")
_AFTER_PREPROCESSING = ("pre-bdd", "pre-circuit", "pre-expansion", "pre-qcdcl")
_WITH_DELTA = ("subset-dp", "subset-table")
_COMMAND = "cmd:"


class UnknownEngine(QbfError):
    """No engine has this name."""


def find_engine(name: str) -> Engine:
    """Return the engine with this name, or raise `UnknownEngine`.

    The name is that of a built-in engine, perhaps with δ as in `subset-dp:0.6`, of a known outside solver, or a
    command such as `cmd:solver {}`.
    """
    if not isinstance(name, str):
        advice = "To use your own solver, make it a program and give its command, as in 'cmd:./solver {}'."
        raise UnknownEngine(f"an engine is given by its name, not as a {type(name).__name__}. {advice}")
    if name in _BUILT_IN:
        engine: Engine = resolve_name(f"solvers.engines.{_BUILT_IN[name]}")
        return engine
    if name in _AFTER_PREPROCESSING:
        return _after_preprocessing(find_engine(name.removeprefix("pre-")))
    plain_name, _, delta = name.partition(":")
    if plain_name in _WITH_DELTA:
        return with_delta(find_engine(plain_name), delta)
    if name in OUTSIDE_NAMES:
        return outside.named_engine(name)
    if name.startswith(_COMMAND) or "{}" in name or "/" in name:
        return outside.command_engine(name.removeprefix(_COMMAND))
    raise UnknownEngine(f"there is no engine {quoted(name)}. Choose from {', '.join(ENGINE_NAMES + OUTSIDE_NAMES)}.")


def _after_preprocessing(engine: Engine) -> Engine:
    """Return the engine that preprocesses and then runs this one, as `auto` does in its race."""
    algorithm = partial(preprocessed.decide, algorithm=partial(_unwatched, engine.algorithm))
    return replace(preprocessed.ENGINE, name=f"pre-{engine.name}", algorithm=algorithm)


def _unwatched(algorithm: Algorithm, formula: Formula, run: Run) -> Verdict:
    """Run an algorithm without events. Only those of `cegar` can be translated back to the user's formula."""
    run.trace = None
    return algorithm(formula, run)
