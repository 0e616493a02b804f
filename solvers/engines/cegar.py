"""cegar: clausal abstraction.

Each block has a SAT solver that proposes its moves, and knows of the outer blocks only which clauses they
have satisfied. When a proposal loses, the winner names the clauses that it relied on, and the loser's solver
is refined never to allow that again. Each refinement is also a rule of the winner's strategy.

Sources: Janota and Marques-Silva, "Solving QBF by clause selection" (2015); Rabe and Tentrup, "CAQE: a
certifying QBF solver" (2015).

Clauses that agree up to a block look the same from there, so the solvers speak of *stems*: the literals that
a clause has up to some block. Equal stems are one stem, with one selector.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import groupby
from typing import NamedTuple

from solvers.engines.engine import Engine
from solvers.engines.events import Tracer
from solvers.engines.result import Verdict
from solvers.engines.run import Run
from solvers.formula import EXISTS, FORALL, Block, Clause, Formula, Player
from solvers.memory import collector_paused
from solvers.sat import Sat
from solvers.strategy.logic import FALSE, Node
from solvers.strategy.rules import Rule, overrule, play_whole_moves
from solvers.strategy.strategy import Strategy
from solvers.text import listed

EMPTY = 0
"""The stem with no literals, which nothing satisfies."""


class Stem(NamedTuple):
    """A shorter stem, continued by literals of one block."""

    outer: int
    depth: int
    literals: Clause


class Win(NamedTuple):
    """∃ wins if all these stems are satisfied, or ∀ wins if none of them is."""

    player: Player
    stems: Collection[int]


class Level:
    """A block, and the solver that proposes its moves."""

    def __init__(self, block: Block, depth: int, stems: list[Stem], run: Run) -> None:
        self.player, self.variables = block
        self.depth = depth
        self.stems = stems
        self.sat = Sat(run.tick)
        self.sign = 1 if self.player is EXISTS else -1
        self.continuing: list[int] = []
        """The stems that end in this block, and that inner blocks continue."""
        self.closing: defaultdict[int, list[Clause]] = defaultdict(list)
        """By outer stem, this block's literals of the clauses for which it is ∃'s last chance."""
        self.move: list[int] = []
        self.rules: list[tuple[Collection[int], list[int]]] = []
        self._outer_selectors: dict[int, int] = {}
        self._own_selectors: dict[int, int] = {}
        self._stems_by_selector: dict[int, int] = {}

    def close(self, stem: Stem) -> None:
        """Make this block answer for a clause."""
        literals = [*map(self.sat.literal, stem.literals)]
        if stem.outer != EMPTY:
            self.closing[stem.outer].append(stem.literals)
            literals.append(self._selector(stem.outer))
        self.sat.add(literals)

    def _selector(self, number: int) -> int:
        """A literal that implies what the player wants of a stem: satisfied for ∃, unsatisfied for ∀."""
        stem = self.stems[number]
        selectors = self._outer_selectors if stem.depth < self.depth else self._own_selectors
        if number in selectors:
            return selectors[number]
        selector = selectors[number] = self.sat.fresh()
        if stem.depth < self.depth:
            self._stems_by_selector[selector] = number
            return selector
        wanted = [self.sign * self.sat.literal(literal) for literal in stem.literals]
        if stem.outer != EMPTY:
            wanted.append(self._selector(stem.outer))
        for clause in [wanted] if self.player is EXISTS else [[each] for each in wanted]:
            self.sat.add([-selector, *clause])
        return selector

    def propose(self, satisfied: set[int]) -> Win | None:
        """Find a move that no refinement rules out. If there is none, say how the opponent wins."""
        denied = self.player is FORALL
        assumptions = [-s for stem, s in self._outer_selectors.items() if (stem in satisfied) == denied]
        if not self.sat.solve(assumptions):
            return Win(self.player.opponent, {self._stems_by_selector[-lit] for lit in self.sat.core()})
        self.move = self.sat.values(self.variables)
        true = set(self.move)
        satisfied.difference_update(self.continuing)
        for number in self.continuing:
            outer, _, literals = self.stems[number]
            if outer in satisfied or not true.isdisjoint(literals):
                satisfied.add(number)
        return None

    def refine(self, loss: Win) -> None:
        """Rule out every move that leaves the opponent this win."""
        self.sat.add([self._selector(stem) for stem in loss.stems])

    def generalise(self, win: Win, satisfied: set[int]) -> Win:
        """What the outer blocks must provide for the move to win again. That is a rule of the strategy."""
        true = set(self.move)
        needed = set()
        for number in win.stems:
            outer, depth, literals = self.stems[number]
            if depth < self.depth:
                needed.add(number)
            elif true.isdisjoint(literals):
                needed.add(outer)
        for outer, clauses in self.closing.items():
            if outer in satisfied and any(map(true.isdisjoint, clauses)):
                needed.add(outer)
        needed.discard(EMPTY)
        self.rules.append((tuple(needed), [literal for literal in self.move if literal > 0]))
        return Win(self.player, needed)


class Abstraction:
    def __init__(self, formula: Formula, run: Run) -> None:
        self.formula = formula
        self.run = run
        self.stems = [Stem(EMPTY, -1, ())]
        self.levels = [Level(block, depth, self.stems, run) for depth, block in enumerate(formula.prefix)]
        self.examples = [-1]
        """For each stem, a clause that has it."""
        self.reductions: list[tuple[Stem, Clause]] = []
        """What universal reduction leaves of a clause, with the literals that it takes."""
        self._numbers: dict[Stem, int] = {}
        with collector_paused():
            for index, clause in formula.normal_clauses.items():
                run.tick()
                self._add(index, clause)

    def _add(self, index: int, clause: Clause) -> None:
        prefix = self.formula.prefix
        depth_of = prefix.depths.__getitem__
        reduced = prefix.reduce(clause)
        stem = self.stems[EMPTY]
        for depth, literals in groupby(sorted(sorted(reduced), key=depth_of), key=depth_of):
            stem = Stem(self._number(stem, index), depth, tuple(literals))
        if reduced:
            self.levels[stem.depth].close(stem)
        if len(reduced) < len(clause) or not reduced:
            self.reductions.append((stem, tuple(lit for lit in clause if depth_of(lit) > stem.depth)))

    def _number(self, stem: Stem, clause: int) -> int:
        if not stem.literals:
            return EMPTY
        if stem not in self._numbers:
            self._numbers[stem] = len(self.stems)
            self.levels[stem.depth].continuing.append(len(self.stems))
            self.stems.append(stem)
            self.examples.append(clause)
        return self._numbers[stem]

    def solve(self) -> Verdict:
        counters, trace = self.run.counters, self.run.trace
        counters.update(candidates=0, refinements=0)
        for stem, universals in self.reductions:
            if not stem.literals:
                if trace:
                    trace.conflict(note="a clause has no existential literal")
                return Verdict(False, [-literal for literal in universals], self._refutation)

        satisfied: set[int] = set()
        depth = 0
        while True:
            win = Win(EXISTS, ()) if depth == len(self.levels) else self.levels[depth].propose(satisfied)
            if win is None:
                counters["candidates"] += 1
                if trace:
                    trace.decide(*self.levels[depth].move, note="candidate")
                depth += 1
                continue
            if trace:
                self._tell_win(trace, win, depth)
            depth -= 1
            if depth >= 0 and self.levels[depth].player is win.player:
                win = self.levels[depth].generalise(win, satisfied)
                if trace:
                    trace.rule(win.player, self.levels[depth].move, self._condition(win))
                depth -= 1
            if depth < 0:
                move = self.levels[0].move if self.levels else ()
                return Verdict(win.player is EXISTS, move, self._skolem if win.player is EXISTS else self._refutation)
            counters["refinements"] += 1
            self.levels[depth].refine(win)
            if trace:
                self._tell_refinement(trace, win, depth)

    def _skolem(self, run: Run) -> Strategy:
        return self._strategy(EXISTS, run)

    def _refutation(self, run: Run) -> Strategy:
        return self._strategy(FORALL, run)

    def _strategy(self, player: Player, run: Run) -> Strategy:
        """Block by block, play the first rule that applies. But ∀ first takes a clause that ∃ has lost."""
        strategy = Strategy(player)
        logic, prefix = strategy.logic, self.formula.prefix
        satisfied: dict[int, Node] = {EMPTY: FALSE}
        reductions = sorted(self.reductions, key=lambda reduction: reduction[0].depth)

        def holds(stem: Stem) -> Node:
            run.tick()
            nodes = (strategy.function(x) if prefix.owner(x) is player else logic.read(x) for x in stem.literals)
            return logic.any_of([satisfied[stem.outer], *nodes])

        def rules(level: Level) -> Iterable[Rule]:
            for stems, move in level.rules:
                run.tick()
                yield Rule(logic.all_of([level.sign * satisfied[stem] for stem in stems]), move)

        def takings(depth: int) -> Iterable[Rule]:
            for stem, universals in reductions:
                if taken := [-literal for literal in universals if prefix.depth(literal) == depth]:
                    yield Rule(-holds(stem), taken)

        for level in self.levels:
            if level.player is player:
                play_whole_moves(strategy, rules(level))
                overrule(strategy, takings(level.depth))
            satisfied.update((number, holds(self.stems[number])) for number in level.continuing)
        return strategy

    def _condition(self, win: Win) -> str:
        if not win.stems:
            return "always"
        numbers = [str(index + 1) for index in sorted({self.examples[stem] for stem in win.stems})]
        subject = f"clause {numbers[0]} is" if len(numbers) == 1 else f"clauses {listed(numbers)} are"
        return f"{subject} {'already satisfied' if win.player is EXISTS else 'still open'}"

    def _tell_win(self, trace: Tracer, win: Win, depth: int) -> None:
        note = ""
        if depth < len(self.levels):
            note = f"{win.player.opponent.symbol} has no candidate left for block {depth + 1}"
            note += f" while {self._condition(win)}" if win.stems else ""
        (trace.solution if win.player is EXISTS else trace.conflict)(note=note)

    def _tell_refinement(self, trace: Tracer, win: Win, depth: int) -> None:
        trace.backtrack(sum(len(level.variables) for level in self.levels[:depth]), win.player)
        ruled_out = f"every move after which {self._condition(win)}" if win.stems else "every move"
        clauses = sorted({self.examples[stem] for stem in win.stems})
        trace.remark("refine", f"block {depth + 1} rules out {ruled_out}", block=depth, clauses=clauses)


def decide(formula: Formula, run: Run) -> Verdict:
    return Abstraction(formula, run).solve()


ENGINE = Engine(
    name="cegar",
    algorithm=decide,
    idea="clausal abstraction, with one SAT solver a block",
    source="Janota and Marques-Silva 2015; Rabe and Tentrup 2015",
)
