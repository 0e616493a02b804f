"""What a player sees without thinking: forced values, pure literals, and one move ahead."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from puzzles.board import Board
from solvers.formula import EXISTS, FORALL, Formula, Player
from solvers.formula.trail import PureTrail

Move = tuple[int, ...]
Decision = list[Move]
"""The ways to make one choice: a board's legal moves, a value's options, or the two values of a variable."""


class Glance:
    """A position of a CNF formula, with the shallow look-ahead of a player who does not search."""

    def __init__(self, formula: Formula, board: Board | None) -> None:
        self.formula = formula
        self.board = board
        self.trail = PureTrail(formula)
        self.play(())

    def play(self, move: Iterable[int]) -> None:
        """Set a move's literals, and run unit propagation."""
        trail = self.trail
        for literal in move:
            if not trail.is_set(literal):
                trail.assign(literal)
        while not trail.conflicts and (unit := trail.next_unit()):
            trail.assign(*unit)

    @contextmanager
    def trying(self, move: Iterable[int]) -> Iterator[None]:
        """Play a move for the duration of a `with` block."""
        size = len(self.trail)
        try:
            self.play(move)
            yield
        finally:
            self.trail.undo_to(size)

    @property
    def winner(self) -> Player | None:
        """The player who has won, or None. A clause with only ∀'s literals left counts as a win for ∀."""
        return FORALL if self.trail.conflicts else None if self.trail.open_count else EXISTS

    def playable(self) -> list[int]:
        """Return the unset variables of the outermost block that has any."""
        unset = ([v for v in block.variables if not self.trail.is_set(v)] for block in self.formula.prefix)
        return next(filter(None, unset), [])

    @property
    def to_move(self) -> Player:
        return self.formula.prefix.owner(self.playable()[0])

    def decisions(self) -> list[Decision]:
        """Return the decisions that the player to move can make now, in the order in which the screen offers them."""
        true, playable = self.trail.true, self.playable()
        if self.board:
            named = [option.literals for option in self.board.state(true).options()]
            if moves := [move for move in named if all(lit in true or abs(lit) in playable for lit in move)]:
                return [moves]
        decisions: dict[object, Decision] = {}
        own_choices = [variable for variable in playable if variable not in self.formula.stated.helpers]
        for variable in own_choices or playable:
            value = self.formula.stated.value_of.get(variable)
            moves = [value.move(option) for option in value.options] if value else []
            moves = [move for move in moves if not any(-literal in true for literal in move)]
            decisions[value.name if value and moves else variable] = moves or [(variable,), (-variable,)]
        return list(decisions.values())

    def outcome(self, move: Move) -> Player | None:
        """Return who wins after this move by unit propagation and pure literals alone, or None."""
        with self.trying(move):
            while not self.winner and (literal := self.trail.next_pure()):
                self.play([literal])
            return self.winner

    def outlook(self, move: Move) -> Player | None:
        """Return the `outcome` of a move, or the opponent if it has a reply that wins at once."""
        if winner := self.outcome(move):
            return winner
        opponent = self.to_move.opponent
        with self.trying(move):
            replies = self.decisions() if self.to_move is opponent else []
            is_punished = any(self.outcome(reply) is opponent for decision in replies for reply in decision)
        return opponent if is_punished else None

    def plausible(self, decision: Decision) -> Decision:
        """Return one move that visibly wins or costs nothing, or else all moves that do not visibly lose."""
        player, live = self.to_move, self.trail.live
        sign = 1 if player is EXISTS else -1
        for move in decision:
            if not any(live[-sign * literal] for literal in move if not self.trail.is_set(literal)):
                return [move]
        outlooks = {move: self.outlook(move) for move in decision}
        winning = [move for move in decision if outlooks[move] is player]
        return winning[:1] or [move for move in decision if outlooks[move] is None] or decision[:1]

    def next_decision(self) -> Decision:
        """Return the plausible moves of the next decision. An obvious decision is taken first."""
        first: Decision = []
        for decision in self.decisions():
            moves = self.plausible(decision)
            if len(moves) == 1:
                return moves
            first = first or moves
        return first
