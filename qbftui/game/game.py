"""A game: the rules, and the moves so far."""

from collections.abc import Iterable
from enum import Enum, auto
from itertools import chain, groupby

from puzzles.board import Board
from qbftui.game.moves import Author, IllegalMove, Move, parse_move
from qbftui.game.position import Position
from qbftui.game.setup import DEFAULT_THINK, SIDES, Setup
from solvers.formula import EXISTS, Formula, Player
from solvers.formula.trail import Step
from solvers.strategy.strategy import Strategy


class Reserve(Enum):
    """The forced moves that unit propagation leaves for the players to make."""

    NOTHING = auto()
    """All forced values are set, as scripts and the Python API expect."""
    ONE_MOVE = auto()
    """Propagation waits if it would take the user's whole turn, win for them, or end the game before they move."""
    EVERY_MOVE = auto()
    """Only helpers are set. This is for a game that is played on its picture."""


class GameState:
    """The state of a game: the position, the moves so far, and who holds each side. It finds no moves itself."""

    def __init__(
        self,
        formula: Formula,
        side: str | None = None,
        opponent: str | Strategy = "perfect",
        *,
        seed: int = 0,
        think: float = DEFAULT_THINK,
        propagate: bool = True,
        board: Board | None = None,
    ) -> None:
        if side is None:
            side = opponent.player.opponent if isinstance(opponent, Strategy) else formula.game_prefix.first_player
        if side not in SIDES:
            raise ValueError(f"side must be one of {', '.join(SIDES)}, not {side!r}")
        self.formula = formula
        self.side = str(side)
        self.setup = Setup(formula, opponent, seed, think, board)
        self.setup.check()
        self.position = Position.start(formula, board)
        self.moves: list[Move] = []
        self._undone: list[list[Move]] = []
        self.reserve = Reserve.NOTHING
        self.withheld: list[Step] = []
        """The user's forced moves that propagation has left for them to make in this turn."""
        self.propagate = propagate

    @property
    def propagate(self) -> bool:
        """Whether ∃'s forced values are set after each move. A change holds from now on."""
        return self._propagate

    @propagate.setter
    def propagate(self, on: bool) -> None:
        self._propagate = on and not self.formula.domains  # Part of a value would mean nothing to the user.
        self._settle()

    @property
    def to_move(self) -> Player | None:
        return self.position.to_move

    @property
    def winner(self) -> Player | None:
        return self.position.winner

    @property
    def assignment(self) -> tuple[int, ...]:
        """The literals set so far, played or forced, in that order."""
        return self.position.literals

    @property
    def playable(self) -> list[int]:
        """The variables that the player to move may set, in any order."""
        return self.position.playable()

    @property
    def user(self) -> Player | None:
        """The user's side, if there is exactly one."""
        return Player(self.side) if self.side in tuple(Player) else None

    @property
    def is_users_turn(self) -> bool:
        return self.is_users(self.to_move)

    @property
    def has_user_moved(self) -> bool:
        return any(self.is_users(move.player) and move.author is not Author.AUTOMATIC for move in self.moves)

    @property
    def has_opponent(self) -> bool:
        """Whether the user's opponent has any move to choose. Setting helpers does not count."""
        variables = self.position.prefix.variables_of(self.user.opponent) if self.user else ()
        return not self.position.outline.helpers.issuperset(variables)

    def is_won_by(self, literals: Iterable[int]) -> bool:
        """Return whether these literals win for the player to move, and are the last choice that anyone has."""
        position, player = self.position, self.to_move
        with position.trying(literals, propagate=0):
            if any(map(position.next_moves_of, Player)):
                return False
            position.propagate()
            return position.winner is player

    def is_users(self, player: Player | None) -> bool:
        """Return whether the user plays this side."""
        return player is not None and self.side in (player, "both")

    def play(self, *move: int | str, note: str = "", author: Author = Author.PLAYER) -> None:
        """Set literals, given as numbers or as a user types them, for the player to move.

        Raises `IllegalMove`, and changes nothing, unless all are that player's to set. One that is already
        true is passed over.
        """
        parts = (parse_move(part, self.position) if isinstance(part, str) else [part] for part in move)
        self._make([*chain.from_iterable(parts)], note, author)
        self._undone.clear()

    def _make(self, literals: Iterable[int], note: str = "", author: Author = Author.PLAYER) -> None:
        """Check and make a move for the player to move, and propagate. Unlike `play`, keep what can be redone."""
        position, name = self.position, self.formula.name
        new = dict.fromkeys(literal for literal in literals if literal not in position.true)
        if not new:
            return
        if (player := self.to_move) is None:
            raise IllegalMove("the game is over.")
        depth = position.depth
        for literal in new:
            if literal not in position.prefix.depths:
                raise IllegalMove(f"{name(literal)} is no move of this game.")
            if -literal in new:
                raise IllegalMove(f"{name(literal)} cannot be both true and false.")
            if -literal in position.true:
                reason = position.steps[position.true[-literal]].reason
                how = "was played" if reason is None else f"is forced by {self.formula.cite(reason)}"
                raise IllegalMove(f"{self.formula.show_value(-literal)} {how} already.")
            if position.prefix.depth(literal) != depth:
                waiting = position.move_name(position.due_variables()[0])
                raise IllegalMove(f"{position.move_name(literal)} comes later. First {player.symbol} sets {waiting}.")
        self.moves.append(Move(player, tuple(new), len(position.steps), note, author))
        position.set_all(new)
        self._settle()

    def _settle(self) -> None:
        """Set the forced values that are not reserved for the players."""
        position, self.withheld = self.position, []
        if not self._propagate:
            return
        if self.reserve is Reserve.NOTHING or self.side == "none":
            position.propagate()
            return
        size, due = len(position.steps), self._coming_turn()
        position.propagate(reserved=position.move_literals() if self.reserve is Reserve.EVERY_MOVE else ())
        forced = position.steps[size:]
        moves = [step for step in forced if abs(step.literal) not in position.outline.helpers]
        if position.winner:
            takes_the_turn = not self.has_user_moved or bool(due and moves and position.winner is EXISTS)
        else:
            takes_the_turn = bool(due) and all(map(position.is_set, due))
        if takes_the_turn:
            position.undo_to(size)
            self.withheld = [step for step in moves if abs(step.literal) in due]

    def _coming_turn(self) -> set[int]:
        """Return the variables of the user's next turn as ∃, unless the user has just moved as ∃."""
        chosen = (move.player for move in reversed(self.moves) if move.author is not Author.AUTOMATIC)
        is_coming = self.is_users(EXISTS) and next(chosen, None) is not EXISTS
        return set(self.position.next_moves_of(EXISTS)) if is_coming else set()

    def set_reserve(self, reserve: Reserve) -> None:
        """Choose which forced moves are left to the players, and propagate the latest move again accordingly."""
        self.reserve = reserve
        self.position.undo_to(self.moves[-1].start + len(self.moves[-1].literals) if self.moves else 0)
        self._settle()

    def replay(self, moves: Iterable[Iterable[int]], author: Author = Author.PLAYER) -> int:
        """Play moves from another game, or a whole play, for as long as they are legal. Return how many were."""
        depths = self.position.prefix.depths
        count = 0
        for move in moves:
            for _, literals in groupby(move, key=depths.get):
                if not self._repeat(list(literals), "", author):
                    return count
            count += 1
        return count

    def _repeat(self, literals: list[int], note: str, author: Author) -> bool:
        """Make a move from an earlier game again, and return whether it was legal. If not, change nothing."""
        size = len(self.position.steps)
        for _ in range(2):  # The second time with forced values, in case the move was first made with them.
            try:
                self._make(literals, note, author)
            except IllegalMove:
                self.position.propagate()
            else:
                return True
        self.position.undo_to(size)
        return False

    def undo(self) -> bool:
        """Take back the user's last move and the replies to it. Return False if there is none."""
        chosen = [(i, move) for i, move in enumerate(self.moves) if move.author is not Author.AUTOMATIC]
        own = [i for i, move in chosen if self.side == "none" or self.is_users(move.player)]
        if own:
            self.rewind(own[-1])
        return bool(own)

    def rewind(self, count: int) -> None:
        """Go back to where `count` moves had been made."""
        if undone := self.moves[count:]:
            del self.moves[count:]
            self._undone.append(undone)
            self.position.undo_to(undone[0].start)
            self._settle()

    def redo(self) -> bool:
        """Make the moves that were last taken back. Return False if there are none, or one is no longer legal."""
        if not self._undone:
            return False
        return all(self._repeat([*move.literals], move.note, move.author) for move in self._undone.pop())

    def forget_undone(self) -> None:
        self._undone.clear()
