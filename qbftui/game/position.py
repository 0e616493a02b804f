"""A position: what is set, whose turn it is, and whether someone has won."""

import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager

from solvers.formula import EXISTS, FORALL, Circuit, Formula, Option, Outline, Player, Value
from solvers.formula.trail import Step, Trail
from solvers.memory import collector_paused
lazy from puzzles.board import Board
lazy from solvers.outline.wording.broken_rule import Broken, broken_rule

Literals = tuple[int, ...]

_MOST_OPTIONS = 256


class Position(ABC):
    """A partial assignment of a formula, with the reason for each literal."""

    steps: list[Step]
    true: dict[int, int]
    """Each true literal, with its place in `steps`."""

    def __init__(self, formula: Formula, board: Board | None) -> None:
        self.formula = formula
        self.board = board
        self.prefix = formula.game_prefix
        stated = formula.stated
        helpers = stated.helpers if board else frozenset()
        self.outline = Outline(values=stated.values or formula.domains, helpers=helpers)
        """The terms in which it is played and told. A front end may change it at any time."""
        self._broken: tuple[Outline, Literals, Broken | None] | None = None

    @staticmethod
    def start(formula: Formula, board: Board | None = None, outline: Outline | None = None) -> Position:
        """Return a formula's starting position, as a circuit or as clauses according to the formula."""
        with collector_paused():
            circuit = formula.circuit
            position = CircuitPosition(formula, circuit, board) if circuit else ClausePosition(formula, board)
        position.outline = outline or position.outline
        return position

    @abstractmethod
    def assign(self, literal: int, reason: int | None = None) -> None: ...

    @abstractmethod
    def undo_to(self, size: int) -> None: ...

    @abstractmethod
    def propagate(self, most: float = math.inf, reserved: Collection[int] = ()) -> None:
        """Run unit propagation for ∃. Set at most `most` literals, and none of the `reserved` ones."""

    @property
    @abstractmethod
    def winner(self) -> Player | None: ...

    @abstractmethod
    def progress(self) -> tuple[int, ...]:
        """Return a score of how good the position looks for ∃ without search. Higher is better."""

    @property
    def literals(self) -> tuple[int, ...]:
        return tuple(self.true)

    def is_set(self, literal: int) -> bool:
        return literal in self.true or -literal in self.true

    @property
    def depth(self) -> int:
        """The index of the outermost block with an unset variable."""
        blocks = self.prefix.blocks
        return next((d for d, block in enumerate(blocks) if not all(map(self.is_set, block.variables))), len(blocks))

    @property
    def to_move(self) -> Player | None:
        return None if self.winner else self.prefix.blocks[self.depth].player

    def playable(self) -> list[int]:
        """Return the variables that the player to move may set."""
        if self.winner:
            return []
        true = self.true
        return [v for v in self.prefix.blocks[self.depth].variables if v not in true and -v not in true]

    def move_name(self, literal: int) -> str:
        """Return the name of the move that a literal belongs to: its value's name, or else its variable's."""
        value = self.outline.value_of.get(abs(literal))
        return value.name if value else self.formula.name(literal)

    def open_moves(self) -> list[int]:
        """Return the playable variables that are not helpers."""
        helpers = self.outline.helpers
        return [variable for variable in self.playable() if variable not in helpers]

    def due_variables(self) -> list[int]:
        """Return the variables that the player to move is asked for: helpers only once no other is left."""
        return self.open_moves() or self.playable()

    def next_moves_of(self, player: Player) -> list[int]:
        """Return the open variables, other than helpers, of the player's next block that has any."""
        helpers = self.outline.helpers
        blocks = (block.variables for block in self.prefix.blocks[self.depth :] if block.player is player)
        moves = ([v for v in variables if v not in helpers and not self.is_set(v)] for variables in blocks)
        return next(filter(None, moves), [])

    def move_literals(self) -> set[int]:
        """Return the literals that make a move or part of one. Ruling out one option of a one-hot value is no move."""
        outline = self.outline
        one_hot = (value for value in outline.values if value.is_one_hot and not self.board)
        ruled_out = {-variable for value in one_hot for variable in value.variables}
        return {literal for literal in self.prefix.depths if abs(literal) not in outline.helpers} - ruled_out

    @property
    def has_only_helpers_left(self) -> bool:
        """Whether the player to move has nothing left to decide in this block."""
        return bool(self.outline.helpers) and not self.winner and not self.open_moves()

    def options(self, variable: int | None = None) -> list[Option]:
        """Return the legal options of a variable's move, by default the next one: a board's moves, or a value's."""
        if not (self.board or self.outline.values) or not (playable := self.open_moves()):
            return []
        value = self.outline.value_of.get(variable or playable[0])
        state = self.board.state(self.true) if self.board else None
        if state and state.turn and (variable is None or variable in state.turn.variables):
            named = state.options()
        else:
            named = _named_moves(value) if value else []
        is_open = set(playable).__contains__
        return [each for each in named if all(lit in self.true or is_open(abs(lit)) for lit in each.literals)]

    def broken(self) -> Broken | None:
        """Return the rule that ended the game, if one did."""
        if not self.winner:
            return None
        if not self._broken or self._broken[0] is not self.outline or self._broken[1] != self.literals:
            forced = [literal for literal, reason in self.steps if reason is not None]
            self._broken = self.outline, self.literals, broken_rule(self.formula, self.outline, self.true, forced)
        return self._broken[2]

    def whole_moves(self, literals: Iterable[int]) -> list[int]:
        """Return these literals, and after them the other bits of their values that are set."""
        whole = dict.fromkeys(literals)
        values = {value.name: value for literal in whole if (value := self.outline.value_of.get(abs(literal)))}
        for variable in (variable for value in values.values() for variable in value.variables):
            if variable not in whole and -variable not in whole and self.is_set(variable):
                whole[variable if variable in self.true else -variable] = None
        return list(whole)

    def forward_values(self) -> Collection[int]:
        """Return the true literals. In a game that ∃ has lost, helpers are computed forwards from the moves."""
        broken = self.broken() if self.winner is FORALL else None
        return broken.true if broken else self.true

    def set_all(self, literals: Iterable[int]) -> None:
        """Set those of these literals whose variables are still unset."""
        for literal in literals:
            if not self.is_set(literal):
                self.assign(literal)

    def go_to(self, literals: Sequence[int]) -> None:
        """Make these the steps, keeping those that already are. New ones come without reasons."""
        same = next((i for i, (a, b) in enumerate(zip(self.true, literals, strict=False)) if a != b), None)
        self.undo_to(len(literals) if same is None else same)
        for literal in literals[len(self.steps) :]:
            self.assign(literal)

    @contextmanager
    def trying(self, literals: Iterable[int] = (), propagate: float = math.inf) -> Iterator[int]:
        """Set these literals and propagate, for the duration of a `with` block. Yield the trail's earlier length."""
        size = len(self.steps)
        try:
            self.set_all(literals)
            self.propagate(propagate)
            yield size
        finally:
            self.undo_to(size)

    @contextmanager
    def after_move(self, move: Iterable[int]) -> Iterator[None]:
        """Try a move for the duration of a `with` block, and set the helpers that follow but no further move."""
        with self.trying(move, propagate=0):
            self.propagate(reserved=self.move_literals())
            yield


def _named_moves(value: Value) -> list[Option]:
    """Return a value's options as moves, or none if there are too many to list, so that it must be typed."""
    if len(value.options) > _MOST_OPTIONS:
        return []
    return [Option(f"{value.name} = {option.label}", value.move(option)) for option in value.options]


class ClausePosition(Position):
    """A position of a formula in clauses."""

    def __init__(self, formula: Formula, board: Board | None) -> None:
        super().__init__(formula, board)
        self.trail = Trail(formula)
        self.steps, self.true = self.trail.steps, self.trail.true

    def assign(self, literal: int, reason: int | None = None) -> None:
        self.trail.assign(literal, reason)

    def undo_to(self, size: int) -> None:
        self.trail.undo_to(size)

    def propagate(self, most: float = math.inf, reserved: Collection[int] = ()) -> None:
        """Run unit propagation for ∃ until a clause is false. Set at most `most` literals, and no `reserved` one."""
        # A clause that is ∀'s for the taking does not end the game, so unlike an engine we go on past it.
        trail, end = self.trail, len(self.steps) + most
        lost = self.false_clause is not None
        units = (unit for unit in trail.units() if unit.literal not in reserved)
        pending = units if reserved else iter(trail.next_unit, None)
        while not lost and len(self.steps) < end and (unit := next(pending, None)):
            trail.assign(*unit)
            touched = trail.conflicts.intersection(trail.occurrences.get(-unit.literal, ())) if trail.conflicts else ()
            lost = not all(map(trail.remainder, touched))

    @property
    def false_clause(self) -> int | None:
        """The index of the first clause whose literals are all false, or None."""
        return min((index for index in self.trail.conflicts if not self.trail.remainder(index)), default=None)

    @property
    def winner(self) -> Player | None:
        if not self.trail.open_count:
            return EXISTS
        return None if self.false_clause is None else FORALL

    def progress(self) -> tuple[int, ...]:
        return -len(self.trail.conflicts), -self.trail.open_count

    def pure_literal(self, variable: int) -> int | None:
        """Return the variable's literal if the open clauses contain it with that sign only, and otherwise None."""
        satisfied, occurrences = self.trail.satisfied, self.trail.occurrences
        live = [lit for lit in (variable, -variable) if not all(satisfied[i] for i in occurrences.get(lit, ()))]
        return live[0] if len(live) == 1 else None


class CircuitPosition(Position):
    """A position of a circuit. Gates are computed from the moves, so nothing is ever forced."""

    def __init__(self, formula: Formula, circuit: Circuit, board: Board | None) -> None:
        super().__init__(formula, board)
        self.circuit = circuit
        self.steps, self.true = [], {}
        self._values: set[int] | None = None

    @property
    def values(self) -> set[int]:
        """The true literals, of moves and of gates."""
        if self._values is None:
            self._values = self.circuit.evaluate(lit for lit in self.true if abs(lit) not in self.circuit.gates)
        return self._values

    def assign(self, literal: int, reason: int | None = None) -> None:
        self.true[literal] = len(self.steps)
        self.steps.append(Step(literal, reason))
        self._values = None

    def undo_to(self, size: int) -> None:
        while len(self.steps) > size:
            del self.true[self.steps.pop().literal]
            self._values = None

    def propagate(self, most: float = math.inf, reserved: Collection[int] = ()) -> None:
        return

    @property
    def winner(self) -> Player | None:
        output = self.circuit.output
        return EXISTS if output in self.values else FORALL if -output in self.values else None

    def progress(self) -> tuple[int, ...]:
        return (len(self.values.intersection(self.circuit.constraints)),)
