"""expansion: recursive counterexample-guided expansion (RAReQS).

To find a winning move, play against only the counter-moves met so far. That is a smaller game, the abstraction,
with a copy of the rest of the formula for each of them, and it is solved in the same way. If its answer has a
new counter-move in the real game, expand by that one too.

Source: Janota, Klieber, Marques-Silva and Clarke, "Solving QBF with counterexample guided refinement" (2012).

The paper builds the abstraction's abstraction anew for every candidate. Here the whole tower is kept, as one
tree of counter-moves over one SAT solver, and its layers are checked from the most abstract up.
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from solvers.engines.engine import Engine
from solvers.engines.result import Verdict
from solvers.formula import EXISTS, FORALL, Clause, Formula, Player, Prefix
from solvers.memory import collector_paused
from solvers.recursion import Recursion
from solvers.runs.events import EventKind, mention
from solvers.runs.run import Run
from solvers.sat import Sat
from solvers.strategy.logic import TRUE
from solvers.strategy.rules import DecisionRule, play_whole_moves
from solvers.strategy.strategy import Strategy

Move = list[int]


class ExpansionBranch(NamedTuple):
    """A line of counter-moves, and for the player's variables on it the solver's literals of their copies."""

    counter_moves: frozenset[int]
    copies: dict[int, int]


class _Tower:
    """The abstractions of one position, for the player who moves there."""

    def __init__(self, player: Player, block: Sequence[int], clauses: list[Clause], run: Run) -> None:
        self.player = player
        self.clauses = clauses
        self.run = run
        self.sat = Sat(run.tick)
        self.layers = [[ExpansionBranch(frozenset(), self._copy(block))]]
        self._known: dict[Clause, int] = {}

    def _copy(self, block: Sequence[int]) -> dict[int, int]:
        copies = {variable: self.sat.fresh() for variable in block}
        return copies | {-variable: -copy for variable, copy in copies.items()}

    def refine(self, layer: int, parent: ExpansionBranch, counter_move: Move, block: Sequence[int]) -> ExpansionBranch:
        """Add a branch for a counter-move below `parent`, with fresh copies of the block's variables, and return it."""
        if layer + 1 == len(self.layers):
            self.layers.append([])
        child = ExpansionBranch(parent.counter_moves.union(counter_move), parent.copies | self._copy(block))
        self.layers[layer + 1].append(child)
        return child

    def require_win(self, leaf: ExpansionBranch) -> None:
        """Add the constraint that a leaf's copy of the matrix comes out as this player wants."""
        sat, copy = self.sat, leaf.copies.get
        falsifiers = []
        for count, clause in enumerate(filter(leaf.counter_moves.isdisjoint, self.clauses)):
            if count % 1024 == 0:
                self.run.tick()
            instance = tuple(filter(None, map(copy, clause)))
            if self.player is EXISTS:
                if instance not in self._known:
                    self._known[instance] = 0
                    sat.add(instance)
                continue
            if instance not in self._known:
                self._known[instance] = sat.fresh()
                for literal in instance:
                    sat.add([-self._known[instance], -literal])
            falsifiers.append(self._known[instance])
        if self.player is FORALL:
            sat.add(list(dict.fromkeys(falsifiers)))


class _ExpansionSolver:
    def __init__(self, formula: Formula, run: Run) -> None:
        self.run = run
        self.prefix = formula.prefix
        self.blocks = list(formula.prefix.blocks)
        self.unreduced = formula.normal_clauses.values()
        self.clauses = [formula.prefix.reduce(clause) for clause in self.unreduced]
        if self.blocks and self.blocks[-1].player is FORALL:  # Reduction has emptied it.
            self.blocks.pop()
        self.last_of_forall: _Tower | None = None
        self._innermost: Sat | None = None
        self._by_depth: dict[int, list[Clause]] = {}

    def winning_move(self, depth: int, played: Move) -> Recursion[Move | None]:
        """Return a move that wins for the owner of a block after `played`, or None if there is none."""
        if depth == len(self.blocks) - 1:
            return self.satisfy(played)
        player, block = self.blocks[depth]
        clauses = list(filter(set(played).isdisjoint, self.relevant(depth)))
        tower = _Tower(player, block, clauses, self.run)
        if player is FORALL:
            self.last_of_forall = tower
        while tower.sat.solve():
            self.run.counters["candidates"] += 1
            true = set(tower.sat.model())
            if not (yield self.expand_by_a_counter_move(tower, depth, played, true)):
                return [variable if tower.layers[0][0].copies[variable] in true else -variable for variable in block]
        return None

    def relevant(self, depth: int) -> list[Clause]:
        """Return the clauses that a block's owner must consider.

        ∃'s counter-moves satisfy every clause in which ∀ has no later literal, so ∀ need not look at those.
        """
        if self.blocks[depth].player is EXISTS:
            return self.clauses
        if depth not in self._by_depth:
            say = {literal for literal in self.prefix.universals if self.prefix.depth(literal) >= depth}
            self._by_depth[depth] = [clause for clause in self.clauses if not say.isdisjoint(clause)]
        return self._by_depth[depth]

    def expand_by_a_counter_move(self, tower: _Tower, depth: int, played: Move, true: set[int]) -> Recursion[bool]:
        """Look for a counter-move to the candidate, and expand by it. Return whether one was found."""
        trace = self.run.trace
        for layer in reversed(range(len(tower.layers))):
            reply = depth + 2 * layer + 1
            for branch in reversed(tower.layers[layer]) if reply < len(self.blocks) else ():
                line = [*branch.counter_moves, *(literal for literal, copy in branch.copies.items() if copy in true)]
                if trace:
                    trace.decide(*sorted(line, key=lambda x: (self.prefix.depth(x), abs(x))), note="candidate")
                counter_move = yield self.winning_move(reply, played + line)
                if trace:
                    winner = tower.player if counter_move is None else tower.player.opponent
                    trace.backtrack(len(played), None if self.lets_exists_off(played + line) else winner)
                if counter_move is not None:
                    self.expand(tower, layer, branch, counter_move, reply)
                    return True
        return False

    def lets_exists_off(self, played: Move) -> bool:
        """Return whether ∀ has satisfied a clause with a literal that universal reduction removed.

        The verdict on the reduced clauses is then not that of this play.
        """
        true = set(played)
        pairs = zip(self.unreduced, self.clauses, strict=True)
        return any(whole != kept and true.isdisjoint(kept) and not true.isdisjoint(whole) for whole, kept in pairs)

    def expand(self, tower: _Tower, layer: int, branch: ExpansionBranch, counter_move: Move, reply: int) -> None:
        """Add a copy of the rest of the game, with a counter-move substituted, to the abstraction."""
        self.run.counters["expansions"] += 1
        if self.run.trace:
            note = f"{tower.player.symbol} expands block {reply + 1} by the counter-move {mention(counter_move)}"
            self.run.trace.remark(EventKind.EXPAND, note, counter_move, block=reply)
        following = self.blocks[reply + 1].variables if reply + 1 < len(self.blocks) else ()
        child = tower.refine(layer, branch, counter_move, following)
        if reply + 2 >= len(self.blocks):
            tower.require_win(child)

    def satisfy(self, played: Move) -> Move | None:
        """Return a move for the innermost block that satisfies the clauses. One SAT solver serves all positions."""
        if self._innermost is None:
            self._innermost = Sat(self.run.tick)
            self._innermost.add_all(self.clauses)
        sat = self._innermost
        satisfiable = sat.solve([*map(sat.literal, played)])
        if trace := self.run.trace:
            note = f"∃'s last block {'can' if satisfiable else 'cannot'} satisfy the clauses"
            note += ", after universal reduction" * self.lets_exists_off(played)
            (trace.solution if satisfiable else trace.conflict)(note=note, block=len(self.blocks) - 1)
        return sat.values(self.blocks[-1].variables) if satisfiable else None


def decide(formula: Formula, run: Run) -> Verdict:
    """Decide a formula by recursive expansion."""
    run.counters.update(candidates=0, expansions=0)
    with collector_paused():
        solver = _ExpansionSolver(formula, run)
        if not all(solver.clauses):
            lost = next(clause for clause in formula.normal_clauses.values() if not formula.prefix.reduce(clause))
            if run.trace:
                run.trace.conflict(note="a clause has no existential literal")
            return Verdict(False, [-literal for literal in lost])
        if run.trace and not solver.blocks:
            run.trace.solution(note="no clause can be false")
        move = run.recurse(solver.winning_move(0, [])) if solver.blocks else []
    first = solver.blocks[0].player if solver.blocks else EXISTS
    truth = (move is not None) == (first is EXISTS)
    if truth and len(solver.blocks) <= 3:
        strategy = partial(_answer_by_counter_moves, move or [], solver.last_of_forall, formula.prefix)
        return Verdict(truth, move, strategy)
    return Verdict(truth, move)


def _answer_by_counter_moves(opening: Move, tower: _Tower | None, prefix: Prefix, run: Run) -> Strategy:
    """Return ∃'s strategy where ∀ moves only once: the counter-moves together answer all of ∀'s moves."""
    strategy = Strategy(EXISTS, functions={literal: TRUE for literal in opening if literal > 0})
    logic = strategy.logic

    def rule(answer: frozenset[int], clauses: list[Clause]) -> DecisionRule:
        run.tick()
        left = {prefix.universals.intersection(clause) for clause in filter(answer.isdisjoint, clauses)}
        return DecisionRule(logic.all_of([logic.any_of(map(logic.read, clause)) for clause in left]), answer)

    if tower:
        play_whole_moves(strategy, (rule(branch.counter_moves, tower.clauses) for branch in tower.layers[1]))
    return strategy


ENGINE = Engine(
    name="expansion",
    algorithm=decide,
    idea="recursive expansion by counter-moves (RAReQS)",
    source="Janota, Klieber, Marques-Silva and Clarke 2012",
)
