"""The race that `auto` holds: who runs, on which form of the formula, and with what share of the time.

No engine is best on all families, and most solve what suits them almost at once. So all get a turn. A formula's
structure sets their shares, and what they report moves those.
"""

from collections.abc import Mapping
from functools import partial

from solvers.engines.modern.preprocessed import decide_simplified
from solvers.engines.registry import find_engine
from solvers.engines.remote import decide_in_process, remote_verdict, solver_process, strategy_of, summary
from solvers.engines.result import Algorithm, Verdict
from solvers.formula import Formula
from solvers.preprocessing.simplified import Simplified
from solvers.preprocessing.simplify import simplify
from solvers.processes.fork import can_fork, has_fork
from solvers.processes.portfolio import Contender, Race, steady
from solvers.processes.worker import WorkerProcess, get_state
from solvers.runs.run import Run
from solvers.strategy.strategy import Strategy

_CLAUSES_READ_QUICKLY = 20_000  # Past this, the contenders that work in Python start with smaller shares.
_BLOCKS_EXPANDED_EASILY = 5  # `expansion` starts with a smaller share from this many blocks on.
_WORTHWHILE_SHRINKING = 0.7  # A formula has shrunk if its clauses, universals or blocks fall below this fraction.
_STRATEGY_HEAD_START = 0.4  # Rivals wait until the winner has had these seconds for each unit of its share.

_SIMPLIFIER = "simplify"


def shares(formula: Formula) -> dict[str, float]:
    """Return each engine's starting share of the time, by its name.

    Expansion copies the matrix at each alternation, and work that is done in Python falls behind on large formulas.
    """
    for_size = min(1, _CLAUSES_READ_QUICKLY / (1 + len(formula.clauses)))
    for_depth = min(1, _BLOCKS_EXPANDED_EASILY / (1 + len(formula.prefix.blocks))) ** 2
    if formula.circuit:
        return {"bdd": (3 - 2 * for_depth) * for_size, "circuit": 1.2, _SIMPLIFIER: 1, "expansion": 0.3 * for_depth}
    in_python = {_SIMPLIFIER: for_size**2, "bdd": for_size**2, "circuit": for_size}
    return {"expansion": 0.1 + 1.4 * for_depth, "cegar": 1, **in_python}


def _bdd_promise(counters: Mapping[str, int]) -> float:
    """Return the factor for `bdd`'s share of the time.

    A search that has begun mostly ends. Each order that runs out of room makes the next less likely to do.
    """
    return 6 if counters.get("positions") else 3 / (3 + counters.get("restarts", 0))


def _circuit_promise(counters: Mapping[str, int]) -> float:
    """Return the factor for `circuit`'s share of the time. With no gates to recover it is a slower `cegar`."""
    return 0.2 if counters.get("recovered_gates") == 0 else 1


def _simplifier_promise(formula: Formula, counters: Mapping[str, int]) -> float:
    """Return the factor for the preprocessor's share of the time.

    Its work is bounded, and the more of the formula it has already taken away, the likelier it is to matter.

    A circuit's clauses always shrink, so there that says less.
    """
    removed = min(1, 2 * sum(counters.values()) / (1 + len(formula.clauses)))
    return 1 + removed * (2 if formula.circuit else 3)


def _contender(name: str, algorithm: Algorithm, formula: Formula, share: float, has_gates: bool) -> Contender:
    promises = {"bdd": _bdd_promise, "circuit": steady if has_gates else _circuit_promise}
    promise = promises.get(name.removeprefix("pre-"), steady)
    return Contender(name, solver_process(algorithm, formula), summary, share, promise=promise)


def _field(formula: Formula) -> list[Contender]:
    """Return the contenders that start the race: the engines on the given formula, and the preprocessor."""
    promise = partial(_simplifier_promise, formula)
    return [
        Contender(name, WorkerProcess(partial(simplify, formula)), get_state, share, promise=promise)
        if name == _SIMPLIFIER
        else _contender(name, find_engine(name).algorithm, formula, share, bool(formula.circuit))
        for name, share in shares(formula).items()
    ]


def _field_after(simplified: Simplified, formula: Formula, has_shrunk: bool) -> list[Contender]:
    """Return the contenders that join on the preprocessed formula, with smaller shares if it has hardly shrunk."""
    rest = simplified.formula
    ranked = {name: share for name, share in shares(rest).items() if name != _SIMPLIFIER}
    ranked["circuit"] /= 3  # Simplifying takes gates apart.
    ranked["bdd"] /= 2
    ranked["qcdcl"] = 0.25
    field = []
    for name, share in ranked.items() if rest.prefix.blocks else [("cegar", 1.0)]:
        algorithm = partial(_decide_simplified, simplified, find_engine(name).algorithm)
        field.append(_contender(f"pre-{name}", algorithm, formula, share if has_shrunk else share / 3, False))
    return field


def _decide_simplified(simplified: Simplified, algorithm: Algorithm, formula: Formula, run: Run) -> Verdict:
    return decide_simplified(simplified, algorithm, run)


def _has_shrunk(formula: Formula, rest: Formula) -> bool:
    def sizes(each: Formula) -> tuple[int, ...]:
        return len(each.clauses), len(each.prefix.universals), len(each.prefix.blocks)

    return any(new < _WORTHWHILE_SHRINKING * old for new, old in zip(sizes(rest), sizes(formula), strict=True))


def race(formula: Formula, run: Run) -> Verdict:
    """Race the engines, and return the first verdict.

    A process with threads cannot fork them. It starts one fresh process that can, which is cheaper than one for each.
    """
    if has_fork() and not can_fork():
        return decide_in_process(_race_here, formula, run, runs_engine=False)
    return _race_here(formula, run)


def _race_here(formula: Formula, run: Run) -> Verdict:
    """Run the race from this process, and add the `pre-` engines when the preprocessor finishes."""
    with Race(run) as contest:
        contest.enter(*_field(formula))
        for contender, answer in contest.answers():
            if contender.name != _SIMPLIFIER:
                break
            contender.worker.close()
            has_shrunk = _has_shrunk(formula, answer.formula)
            for rival in contest.contenders:
                rival.share /= 2 if has_shrunk and rival.name in ("cegar", "expansion") else 1
            contest.enter(*_field_after(answer, formula, has_shrunk))
    contender.worker.keep()
    run.counters.clear()
    run.counters.update(contender.worker.counters)
    verdict = remote_verdict(contender.worker, answer)
    return verdict._replace(engine=contender.name, strategy=partial(_race_for_strategy, contender, formula))


def _race_for_strategy(winner: Contender, formula: Formula, run: Run) -> Strategy:
    """Get the winner's strategy. If writing it out takes long, race it against engines that leave one."""
    with Race(run) as contest:
        contest.enter(Contender(winner.name, winner.worker, strategy_of, share=2))
        for name in ("bdd", "circuit") if formula.circuit else ("cegar", "pre-cegar", "bdd", "circuit"):
            if name != winner.name:
                worker = solver_process(find_engine(name).algorithm, formula)
                contest.enter(Contender(name, worker, strategy_of, delay=_STRATEGY_HEAD_START))
        author, strategy = next(contest.answers())
    if author.worker is not winner.worker:
        author.worker.close()
    strategy.author = author.name
    return strategy  # type: ignore[no-any-return]
