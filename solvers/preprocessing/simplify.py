"""The order in which the rules are applied, and when to stop.

All limits count work or clauses, never seconds, so the outcome is the same on any machine. A million of work
takes about a quarter of a second. A unit of work is about one clause looked at.

The rules are those of Bloqqer. Run with one rule off at a time, Bloqqer 037 needs blocked literals for EQ and EQ2. For
`adder-4` it needs elimination, and expansion that copies only what a universal reaches. It decides `bobtuint` with any
one rule off.
"""

from solvers.formula import Formula
from solvers.preprocessing.blocked import blocked_clauses, blocked_literals
from solvers.preprocessing.elimination import variable_elimination
from solvers.preprocessing.expansion import Candidate, cheapest_universal, expand_universal
from solvers.preprocessing.hidden import hidden_and_covered
from solvers.preprocessing.matrix import Matrix
from solvers.preprocessing.rules import equivalences, pure_literals, subsumption, units
from solvers.preprocessing.simplified import Simplified
from solvers.runs.run import Run

CHEAP_RULES = (pure_literals, equivalences, subsumption, blocked_literals, blocked_clauses, variable_elimination)

_WORK_FOR_DEAR_RULES = 4_000_000  # Hidden and covered literals, and elimination that adds clauses, stop here.
_WORK_FOR_CHEAP_RULES = 7_000_000  # About 2 s, or more on a formula of 100,000 clauses.
_GROWTH_BY_ELIMINATION = 8  # The clauses that one elimination may add, once the cheap rules are done.
_GROWTH_BY_EXPANSION = 2_000  # The clauses that one expansion may add in a narrow block.
_GROWTH_ON_TRIAL = 1_000  # The same in a wide block, whose expansion is likely to be taken back.
_WIDEST_NARROW_BLOCK = 6
_CLAUSES_WORTH_SAT = 40_000  # The last narrow block is expanded past the other limits if it adds no more than these.


def simplify(formula: Formula, run: Run, expand: bool = True) -> Simplified:
    """Apply the rules while they find work. With `expand`, go on to expand universals as far as that pays."""
    matrix = Matrix(formula, run, _WORK_FOR_CHEAP_RULES)
    _apply_rules(matrix)
    return _expand_while_it_pays(matrix) if expand else Simplified.of(matrix)


def _apply_rules(matrix: Matrix) -> None:
    """Apply the rules until none has work or the budget is spent, the costly ones only when the cheap are done."""
    since_hidden: set[int] = set()
    since_elimination: set[int] = set()
    while matrix.can_go_on:
        if not matrix.touched:
            matrix.merge_blocks()
        if touched := sorted(matrix.touched):
            matrix.touched.clear()
            since_hidden.update(touched)
            since_elimination.update(touched)
            _apply_cheap_rules(matrix, touched)
        elif matrix.work > _WORK_FOR_DEAR_RULES:
            break
        elif since_hidden:
            hidden_and_covered(matrix, sorted(since_hidden), _WORK_FOR_DEAR_RULES)
            since_hidden.clear()
        elif since_elimination:
            variable_elimination(matrix, sorted(since_elimination), _GROWTH_BY_ELIMINATION)
            since_elimination.clear()
        else:
            break
    matrix.merge_blocks()


def _apply_cheap_rules(matrix: Matrix, touched: list[int]) -> None:
    for rule in CHEAP_RULES:
        units(matrix)
        if matrix.can_go_on:
            rule(matrix, touched)


def _expand_while_it_pays(matrix: Matrix) -> Simplified:
    """Expand universals one at a time, and return the last result that lost a block or was no larger.

    Later expansions are taken back, because expanding part of a wide block makes a formula larger and no easier.
    """
    counters = matrix.run.counters
    best, counts = Simplified.of(matrix), dict(counters)
    while not matrix.is_decided and (candidate := cheapest_universal(matrix)) and _is_worth_trying(candidate, matrix):
        expand_universal(matrix, candidate)
        _apply_rules(matrix)
        has_fewer_blocks = len(matrix.blocks()) < len(best.formula.prefix.blocks)
        if matrix.is_decided or has_fewer_blocks or len(matrix.clauses) <= len(best.formula.clauses):
            best, counts = Simplified.of(matrix), dict(counters)
    counters.clear()
    counters.update(counts)
    return best


def _is_worth_trying(candidate: Candidate, matrix: Matrix) -> bool:
    """Return whether to try expanding a universal variable.

    A wide block can go only if the rules keep undoing the growth. With the last block gone, SAT is left.
    """
    is_narrow = candidate.block_size <= _WIDEST_NARROW_BLOCK
    if is_narrow and candidate.is_in_last_block and candidate.growth << candidate.block_size <= _CLAUSES_WORTH_SAT:
        return True
    return matrix.can_go_on and candidate.growth <= (_GROWTH_BY_EXPANSION if is_narrow else _GROWTH_ON_TRIAL)
