"""A game whose opponent thinks in the calling process."""

from functools import cached_property

from qbftui.analysis.results import Hint
from qbftui.game import game
from qbftui.game.moves import IllegalMove
lazy from qbftui.analysis.analyser import Analyser


class Game(game.GameState):
    """A game against an opponent that thinks in the calling process.

    The user holds `side`: `exists`, `forall`, `both` or `none`, by default the side that moves first.

    Any other side is held by `opponent`: `perfect`, `greedy`, `random`, an engine's name, or a `Strategy`.
    """

    def reply(self) -> tuple[int, ...]:
        """Let the opponent move until it is the user's turn or the game is over, and return what it played."""
        played: list[int] = []
        while self.to_move and not self.is_users_turn:
            reply = self._analyser.at(self.assignment).reply()
            self.play(*reply.literals, note=reply.note)
            played += reply.literals
        return tuple(played)

    def hint(self) -> Hint:
        """Return advice for the player to move: `.stages` go from a nudge to the reason, and `.move` is the move."""
        if self.winner:
            raise IllegalMove("the game is over.")
        return self._analyser.at(self.assignment).hint()

    @cached_property
    def _analyser(self) -> Analyser:
        return Analyser(self.setup)
