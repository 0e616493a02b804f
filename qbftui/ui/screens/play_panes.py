"""The play screen's panes, and where they go by the room that there is."""

from collections.abc import Collection
from functools import partial

from textual.geometry import Size

from qbftui.game.outlines import is_small
from qbftui.playing.session import Session
from qbftui.ui.screens import move_text
from qbftui.ui.screens.layouts import stacked
from qbftui.ui.screens.move_cursor import MoveCursor
from qbftui.ui.screens.position import PositionPanes
from qbftui.ui.widgets.deck import Column, DeckSlot
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.strategy_pane import StrategyPane

_WIDTH_FOR_A_GRAPH = 46
_WIDEST_MARGINS = 56


class PlayPanes(PositionPanes):
    """A puzzle's picture, questions or graph take the stage: a column of their own, on the left."""

    def __init__(self, session: Session) -> None:
        game, puzzle = session.game, session.puzzle
        origin, cause = partial(move_text.origin, game), partial(move_text.cause, game)
        super().__init__(game.position, origin, bool(puzzle and puzzle.shows_graph), cause=cause)
        self.strategy = StrategyPane(game.position)
        self.picture = self.quiz = None
        if session.picture:  # A plain file should not wait for these.
            from qbftui.ui.widgets.picture_pane import PicturePane

            self.picture = PicturePane(game.position, session.picture)
        if session.quiz.predictions:
            from qbftui.ui.widgets.quiz_pane import QuizPane

            self.quiz = QuizPane(session.quiz)
        self._shown: list[Pane] = [pane for pane in (self.quiz, self.picture, *self.graph) if pane]

    @property
    def in_order(self) -> list[Pane]:
        return [*self._shown[:1], self.formula, *self._shown[1:], self.trail, self.strategy]

    def show_move(self, cursor: MoveCursor) -> Collection[int]:
        """Says which variables to light for the selected move: its own, and those of its cell."""
        variables = list(cursor.variables)
        if self.picture:
            self.picture.show(cursor.options, cursor.chosen, variables)
            variables += self.picture.variables_of_choice()
        if self.formula is self.rules:
            self.rules.put_first(cursor.variables)
        return variables

    def arranged(self, size: Size) -> list[Column]:
        side: list[Pane] = [self.trail, self.strategy]
        is_roomy = size.width >= 100 and size.height >= 18
        is_wide = size.width >= 170
        if not self._shown:
            if is_wide:
                return [Column(1, stacked(pane)) for pane in (self.formula, *side)]
            weight = 1.1 if is_small(self.rules.formula) else 0.75  # Rules are longer than short clauses.
            return [
                Column(1, stacked(self.formula)),
                Column(weight, stacked(*side) if is_roomy else [DeckSlot(1, side)]),
            ]
        stage = Column(self._stage_width(size), stacked(*self._shown[: 2 if is_roomy else 1]))
        side[:0] = self._shown[len(stage.slots) :]
        rest = size.width - stage.weight
        if is_wide:
            return [stage, Column(rest / 2, stacked(self.formula)), Column(rest / 2, stacked(*side))]
        slots = [DeckSlot(3, [self.formula]), DeckSlot(2, side)] if is_roomy else [DeckSlot(1, [self.formula, *side])]
        return [stage, Column(rest, slots)]

    def _stage_width(self, size: Size) -> int:
        half = size.width // 2
        wanted = _WIDTH_FOR_A_GRAPH
        if self.picture and self._shown[0] is self.picture:
            wanted = self.picture.preferred_size(Size(half, size.height)).width
        least = min(size.width * 2 // 5, _WIDEST_MARGINS)
        return min(max(wanted, least), half)
