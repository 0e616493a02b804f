"""Random example plays, drawn from the right version of an encoding as its author's simulator would write them.

The plays state moves and state, and never a gate or a Tseitin variable. The winner comes from a plain SAT solver on
the right version's clauses. In a lifted encoding the position is left open, and the state is asserted cell by cell.
"""

import random
from collections.abc import Iterable
from itertools import groupby, product

from pysat.solvers import Minisat22

from qbftui import Play, solve
from solvers.checking.constraints import ConstraintSystem
from solvers.formula import EXISTS, FORALL, Formula
from solvers.outline.inference.finder import find_outline

SHARE_OF_CARELESS_TURNS = 0.1
SHARE_OF_PERFECT_PLAYS = 0.3
MOST_CELLS_ASSERTED = 16


class Simulator:
    """Plays the game that a right formula describes. With `is_lifted`, its last block of ∀ is a position."""

    def __init__(self, formula: Formula, is_lifted: bool) -> None:
        self.formula, prefix = formula, formula.game_prefix
        system = ConstraintSystem(formula, find_outline(formula), {})
        depth = max(depth for depth, block in enumerate(prefix) if block.player is FORALL)
        self.position = prefix.blocks[depth].variables if is_lifted else ()
        if is_lifted:
            self.moves = [each for each in prefix.variables if prefix.depth(each) < depth]
            self.state = [each for each in prefix.variables if prefix.depth(each) > depth]
            self.state = [each for each in self.state if each not in system.demands]
        else:
            self.moves = [each for each in prefix.variables if formula.name(each).startswith("move")]
            self.state = [each for each in prefix.variables if formula.name(each).startswith(("board", "won"))]
        self.is_lifted = is_lifted
        lines = [line.variables for line in formula.prefix_lines if set(line.variables) <= set(self.moves)]
        has_witness = is_lifted and len(lines) > 1 and prefix.depth(lines[-1][0]) == prefix.depth(lines[-2][0])
        self.witness = lines[-1] if has_witness else ()
        """∃'s proof that it has won, such as a path. It has a prefix line of its own, and may be left out."""
        self.strategy = solve(formula).strategy
        self.cells = list(product(*((-variable, variable) for variable in self.position)))
        self.shared = set(self.moves)
        self.stride = formula.largest_variable
        self.sat = Minisat22()
        self.whole = len(self.cells) * self.stride + 1
        self.switches = [self.whole + 1 + place for place in range(len(system.constraints))]
        definitions = [clause for output, gate in system.gates.items() for clause in gate.definition(output)]
        for cell, literals in enumerate(self.cells):
            for clause in (*definitions, *([literal] for literal in literals)):
                self.sat.add_clause(self.in_cell(clause, cell))
            for clause in formula.clauses:
                self.sat.add_clause([-self.whole, *self.in_cell(clause, cell)])
            for switch, constraint in zip(self.switches, system.constraints, strict=True):
                self.sat.add_clause([-switch, *self.in_cell(constraint.literals, cell)])

    def in_cell(self, literals: Iterable[int], cell: int) -> list[int]:
        """Return the solver's copies of these literals for one value of the position."""
        shift = cell * self.stride
        return [each if abs(each) in self.shared else each + (shift if each > 0 else -shift) for each in literals]

    def rules_kept(self, played: list[int], count: int | None = None) -> list[int]:
        """Return the switches of those of the first `count` constraints that can still be kept, earlier ones first."""
        kept = self.switches[:count]
        while not self.sat.solve([*played, *kept]):
            kept.remove(max(self.sat.get_core()))
        return kept

    def draw_moves(self, rng: random.Random) -> list[int]:
        """Return random moves. ∃ mostly keeps the rules, and in half of the plays also heads for the goal.

        In some plays the player who can force a win follows its winning strategy.
        """
        strategy = self.strategy if rng.random() < SHARE_OF_PERFECT_PLAYS else None
        played: list[int] = []
        count = rng.choice((None, rng.randrange(len(self.switches) // 2, len(self.switches))))
        for player, turn in groupby(self.moves, self.formula.prefix.owner):
            if strategy and strategy.player is player:
                played += strategy.play(list(turn), played)
                continue
            is_careful = player is EXISTS and rng.random() > SHARE_OF_CARELESS_TURNS
            kept = self.rules_kept(played, count) if is_careful else []
            for variable in turn:
                literal = rng.choice((variable, -variable))
                played.append(literal if self.sat.solve([*played, literal, *kept]) else -literal)
        return [literal for literal in played if abs(literal) not in self.witness] if rng.random() < 0.5 else played

    def forced_state(self, played: list[int], kept: list[int], cell: int) -> list[int]:
        """Return the literals of state that the moves force in one cell."""
        self.sat.solve([*played, *kept])
        true = set(self.sat.get_model())
        values = [each if self.in_cell([each], cell)[0] in true else -each for each in self.state]
        return [each for each in values if not self.sat.solve([*played, *kept, *self.in_cell([-each], cell)])]

    def word(self, literal: int, negation: str = "-") -> str:
        """Return a literal by its number in a lifted encoding, and else by its name."""
        name = f"x{abs(literal)}" if self.is_lifted else self.formula.name(literal)
        return name if literal > 0 else negation + name

    def draw(self, rng: random.Random, with_state: bool) -> Play:
        """Return a random play."""
        played, play = self.draw_moves(rng), Play()
        prefix = self.formula.prefix
        kept = self.rules_kept(played)
        state = self.forced_state(played, kept, 0) if with_state and not self.is_lifted else []
        in_order = sorted([*played, *state], key=lambda literal: prefix.variables.index(abs(literal)))
        for keyword, run in groupby(in_order, lambda each: prefix.owner(each) if each in played else "expect"):
            getattr(play, keyword)(*map(self.word, run))
        cells = rng.sample(range(len(self.cells)), min(len(self.cells), MOST_CELLS_ASSERTED))
        values = [
            (each, cell)
            for cell in cells
            if with_state and self.is_lifted
            for each in self.forced_state(played, kept, cell)
        ]
        for literal, cell in sorted(values, key=lambda pair: self.state.index(abs(pair[0]))):
            condition = " & ".join(self.word(each, "!") for each in self.cells[cell])
            play.expect_that(f"{condition} -> {self.word(literal, '!')}")
        return play.winner(EXISTS if self.sat.solve([*played, self.whole]) else FORALL)
