"""pre-cegar: the rules of `solvers.preprocessing`, and then `cegar` on what is left.

Source: Biere, Lonsing and Seidl, "Blocked clause elimination for QBF" (2011), the preprocessor Bloqqer.
"""

from solvers.engines.engine import Engine
from solvers.engines.modern import cegar
from solvers.engines.result import Verdict
from solvers.engines.run import Run
from solvers.formula import Formula, Player
from solvers.preprocessing.simplify import simplify
from solvers.strategy.logic import TRUE
from solvers.strategy.strategy import Strategy


def decide(formula: Formula, run: Run, expand: bool = True) -> Verdict:
    matrix = simplify(formula, run, expand)
    rest = matrix.formula()
    if run.trace:
        work = "".join(f"; {name.replace('_', ' ')}: {count:,}" for name, count in run.counters.items())
        run.trace.remark("simplify", f"{len(rest.clauses):,} of {len(formula.clauses):,} clauses are left{work}")
    hidden = run.aside()  # Its variables and clauses are not the user's, so its steps would mean nothing.
    hidden.counters = run.counters
    verdict = cegar.decide(rest, hidden)
    winner = Player.winning(verdict.truth)

    def strategy(later: Run) -> Strategy:
        own = verdict if matrix.can_repair[winner] else decide(formula, later, expand=False)
        assert own.strategy
        return matrix.repair(own.strategy(later), later) if own is verdict else own.strategy(later)

    if winner is not formula.prefix.first_player or not formula.prefix.blocks:
        return Verdict(verdict.truth, (), strategy)
    # The first move reads nothing, so it can be repaired alone.
    first = verdict.move or () if winner is rest.prefix.first_player else ()
    opening = matrix.repair(Strategy(winner, functions={literal: TRUE for literal in first if literal > 0}), run)
    return Verdict(verdict.truth, opening.play(formula.prefix.blocks[0].variables), strategy)


ENGINE = Engine(
    name="pre-cegar",
    algorithm=decide,
    idea="preprocessing with bounded expansion, then cegar",
    source="Biere, Lonsing and Seidl 2011",
)
