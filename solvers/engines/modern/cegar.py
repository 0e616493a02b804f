"""cegar: clausal abstraction.

Each block has a SAT solver that proposes its moves, and knows of the outer blocks only which clauses they
have satisfied. When a proposal loses, the winner names the clauses that it relied on, and the loser's solver
is refined never to allow that again. Each refinement is also a rule of the winner's strategy.

Sources: Janota and Marques-Silva, "Solving QBF by clause selection" (2015); Rabe and Tentrup, "CAQE: a
certifying QBF solver" (2015).
"""

from collections.abc import Collection, Iterable
from functools import partial
from itertools import groupby

from solvers.engines.engine import Engine
from solvers.engines.modern.cegar_level import EMPTY, ClauseLevel, Stem, Win
from solvers.engines.result import Verdict
from solvers.formula import EXISTS, FORALL, Clause, Formula, Player
from solvers.memory import collector_paused
from solvers.runs.events import Tracer
from solvers.runs.run import Run
from solvers.strategy.logic import FALSE, TRUE, Node
from solvers.strategy.rules import DecisionRule, overrule, play_whole_moves
from solvers.strategy.strategy import Strategy
from solvers.text import listed


class Abstraction:
    """The clausal abstraction of a formula, with a level for each block.

    Refinements hold in every position, so one abstraction serves a whole game.
    """

    def __init__(self, formula: Formula, run: Run) -> None:
        self.formula = formula
        self.run = run
        self.stems = [Stem(EMPTY, -1, ())]
        self.levels = [ClauseLevel(block, depth, self.stems, self._tick) for depth, block in enumerate(formula.prefix)]
        self.examples = [-1]
        """For each stem, of the clauses that have it the one that goes on latest, which it best stands for."""
        self._resumes_at = [0]  # For each stem, the block in which its example goes on.
        self.endings: list[tuple[Stem, Clause]] = []
        """Each clause as what universal reduction leaves and what it takes; those that end early come first."""
        self._numbers: dict[Stem, int] = {}
        with collector_paused():
            for index, clause in formula.normal_clauses.items():
                run.tick()
                self._add(index, clause)
        self.endings.sort(key=lambda ending: ending[0].depth)

    def _tick(self) -> None:
        self.run.tick()

    def _add(self, index: int, clause: Clause) -> None:
        """Reduce a clause, split it by block into a chain of stems, and make its last block responsible for it."""
        prefix = self.formula.prefix
        depth_of = prefix.depths.__getitem__
        reduced = prefix.reduce(clause)
        stem = self.stems[EMPTY]
        for depth, literals in groupby(sorted(sorted(reduced), key=depth_of), key=depth_of):
            stem = Stem(self._number(stem, index, depth), depth, tuple(literals))
        if reduced:
            self.levels[stem.depth].close(stem)
        taken = () if len(reduced) == len(clause) else tuple(lit for lit in clause if depth_of(lit) > stem.depth)
        self.endings.append((stem, taken))

    def _number(self, stem: Stem, clause: int, resumes_at: int) -> int:
        """Return a stem's number, registering it if it is new. Its example is the clause that continues latest."""
        if not stem.literals:
            return EMPTY
        if (number := self._numbers.get(stem)) is None:
            number = self._numbers[stem] = len(self.stems)
            self.levels[stem.depth].continuing.append(number)
            self.stems.append(stem)
            self.examples.append(clause)
            self._resumes_at.append(resumes_at)
        elif resumes_at > self._resumes_at[number]:
            self.examples[number], self._resumes_at[number] = clause, resumes_at
        return number

    def solve(self, run: Run, played: Collection[int] = ()) -> Verdict:
        """Decide who wins after `played`: whole blocks, part of the next, and the literals that those force."""
        self.run = run
        counters, trace = run.counters, run.trace
        counters.update(candidates=0, refinements=0)
        true = frozenset(played)
        satisfied: set[int] = set()
        top = self._replay(true, satisfied)
        if (taking := self._lost_clause(top, true, satisfied)) is not None:
            if trace:
                trace.conflict(note="a clause has no existential literal left")
            return self._verdict(FORALL, top, taking, true)

        given = [lit for lit in played if self.formula.prefix.depth(lit) == top]
        depth = top
        while True:
            win: Win | None = Win(EXISTS, ())
            if depth < len(self.levels):
                win = self.levels[depth].propose(satisfied, given if depth == top else ())
            if win is None:
                counters["candidates"] += 1
                run.candidate = self.levels[top].move
                if trace:
                    trace.decide(*self.levels[depth].move, note="candidate")
                depth += 1
                continue
            if trace:
                self._tell_win(trace, win, depth)
            depth -= 1
            if depth >= top and self.levels[depth].player is win.player:
                win = self.levels[depth].generalise(win, satisfied)
                if trace:
                    trace.rule(win.player, self.levels[depth].move, self._condition(win))
                depth -= 1
            if depth < top:
                return self._verdict(win.player, top, self.levels[top].move if top < len(self.levels) else [], true)
            counters["refinements"] += 1
            self.levels[depth].refine(win)
            if trace:
                self._tell_refinement(trace, win, depth)

    def _replay(self, true: frozenset[int], satisfied: set[int]) -> int:
        """Enter the blocks that are wholly played, and count them."""
        for level in self.levels:
            move = [variable if variable in true else -variable for variable in level.variables]
            if not true.issuperset(move):
                return level.depth
            level.play(move, satisfied)
        return len(self.levels)

    def _lost_clause(self, top: int, true: frozenset[int], satisfied: set[int]) -> list[int] | None:
        """Return the literals with which ∀ falsifies a clause that ∃ can no longer satisfy, if there is one."""
        for stem, universals in self.endings:
            if stem.depth >= top:
                break
            if stem.outer not in satisfied and true.isdisjoint(stem.literals) and true.isdisjoint(universals):
                return [-literal for literal in universals]
        return None

    def _verdict(self, winner: Player, top: int, move: list[int], true: frozenset[int]) -> Verdict:
        return Verdict(winner is EXISTS, move, partial(self._strategy, winner, top, move, true))

    def _strategy(self, player: Player, top: int, move: list[int], true: frozenset[int], run: Run) -> Strategy:
        """Build the winner's strategy, which in each block plays the first rule that applies.

        Before any rule, ∀ falsifies a clause that ∃ can no longer satisfy.
        """
        strategy = Strategy(player)
        logic, prefix = strategy.logic, self.formula.prefix
        satisfied: dict[int, Node] = {EMPTY: FALSE}

        def value(literal: int) -> Node:
            if literal in true or -literal in true:
                return TRUE if literal in true else FALSE
            return strategy.value(literal, prefix)

        def holds(stem: Stem) -> Node:
            run.tick()
            return logic.any_of([satisfied[stem.outer], *map(value, stem.literals)])

        def rules(level: ClauseLevel) -> Iterable[DecisionRule]:
            for stems, literals in [((), move)] if level.depth == top else level.rules:
                run.tick()
                yield DecisionRule(logic.all_of([level.sign * satisfied[stem] for stem in stems]), literals)

        def takings(depth: int) -> Iterable[DecisionRule]:
            for stem, universals in self.endings:
                taken = [-literal for literal in universals if prefix.depth(literal) == depth]
                if taken and true.isdisjoint(universals):
                    yield DecisionRule(-holds(stem), taken)

        for level in self.levels:
            if level.player is player and level.depth >= top:
                play_whole_moves(strategy, rules(level))
                if player is FORALL:
                    overrule(strategy, takings(level.depth))
            satisfied.update((number, holds(self.stems[number])) for number in level.continuing)
        for literal in true:
            strategy.functions.pop(abs(literal), None)
        return strategy

    def _clauses(self, win: Win) -> list[int]:
        return sorted({self.examples[stem] for stem in win.stems})

    def _condition(self, win: Win) -> str:
        """Return a win's condition in words, such as `clause 3 is still open`."""
        if not win.stems:
            return "always"
        clauses = self._clauses(win)
        numbers = listed([str(index + 1) for index in clauses[:7]], total=len(clauses))
        subject = f"clause {numbers} is" if len(clauses) == 1 else f"clauses {numbers} are"
        return f"{subject} {'already satisfied' if win.player is EXISTS else 'still open'}"

    def _tell_win(self, trace: Tracer, win: Win, depth: int) -> None:
        """Report a win as a solution or a conflict event."""
        tell = trace.solution if win.player is EXISTS else trace.conflict
        if depth == len(self.levels):
            tell()
            return
        note = f"{win.player.opponent.symbol} has no candidate left for block {depth + 1}"
        note += f" while {self._condition(win)}" if win.stems else ""
        tell(note=note, block=depth, clauses=self._clauses(win))

    def _tell_refinement(self, trace: Tracer, win: Win, depth: int) -> None:
        """Report the backtrack to a block, and the moves that its refinement rules out."""
        trace.backtrack(sum(len(level.variables) for level in self.levels[:depth]), win.player)
        ruled_out = f"every move after which {self._condition(win)}" if win.stems else "every move"
        counter_move = self.levels[depth + 1].move if depth + 1 < len(self.levels) else ()
        note = f"block {depth + 1} rules out {ruled_out}"
        trace.remark("refine", note, counter_move, block=depth, clauses=self._clauses(win))


def decide(formula: Formula, run: Run) -> Verdict:
    return Abstraction(formula, run).solve(run)


ENGINE = Engine(
    name="cegar",
    algorithm=decide,
    idea="clausal abstraction, with one SAT solver a block",
    source="Janota and Marques-Silva 2015; Rabe and Tentrup 2015",
)
