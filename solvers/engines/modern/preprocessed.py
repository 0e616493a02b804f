"""Any engine behind the rules of `solvers.preprocessing`, and pre-cegar, which puts `cegar` there.

Source: Biere, Lonsing and Seidl, "Blocked clause elimination for QBF" (2011), the preprocessor Bloqqer.
"""

from solvers.engines.engine import Engine
from solvers.engines.modern import cegar
from solvers.engines.queries import ask_for_move, ask_for_strategy
from solvers.engines.relay import Relay
from solvers.engines.result import Algorithm, Verdict
from solvers.formula import Formula, Player
from solvers.preprocessing.simplified import Simplified
from solvers.preprocessing.simplify import simplify
from solvers.runs.events import Tracer
from solvers.runs.run import Run
from solvers.strategy.strategy import Strategy


def decide_simplified(simplified: Simplified, algorithm: Algorithm, run: Run, trace: Tracer | None = None) -> Verdict:
    """Run an algorithm on what preprocessing left. The move and the strategy are the original formula's.

    The algorithm's variables and clauses are not the user's, so it tells its steps to `trace`, and not to the run's.
    """
    rest, prefix = simplified.formula, simplified.original_prefix
    inner = run.aside()
    inner.counters = run.counters
    inner.trace = trace
    verdict = algorithm(rest, inner) if rest.prefix.blocks else _trivial_verdict(rest)
    winner = Player.winning(verdict.truth)

    def strategy(later: Run) -> Strategy:
        found = verdict.strategy(later) if verdict.strategy else ask_for_strategy(algorithm, rest, verdict, later)
        return simplified.original_strategy(found, later)

    if winner is not prefix.first_player or not prefix.blocks:
        return Verdict(verdict.truth, (), strategy, verdict.engine)
    move = ask_for_move(algorithm, rest, verdict, run.aside()) if winner is rest.prefix.first_player else ()
    return Verdict(verdict.truth, simplified.original_move(move, run), strategy, verdict.engine)


def _trivial_verdict(rest: Formula) -> Verdict:
    truth = not rest.clauses
    return Verdict(truth, (), lambda run: Strategy(Player.winning(truth)))


def decide(formula: Formula, run: Run, algorithm: Algorithm = cegar.decide) -> Verdict:
    """Simplify a formula, decide the rest with an algorithm, and map its move and strategy back."""
    simplified = simplify(formula, run)
    if not run.trace:
        return decide_simplified(simplified, algorithm, run)
    rest = simplified.formula
    work = "".join(f"; {name.replace('_', ' ')}: {count:,}" for name, count in run.counters.items())
    run.trace.remark("simplify", f"{len(rest.clauses):,} of {len(formula.clauses):,} clauses are left{work}")
    return decide_simplified(simplified, algorithm, run, Tracer(Relay(run.trace, formula, rest)))


ENGINE = Engine(
    name="pre-cegar",
    algorithm=decide,
    idea="preprocessing with bounded expansion, then cegar",
    source="Biere, Lonsing and Seidl 2011",
)
