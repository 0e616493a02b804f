"""The play screen's panes, and their layout."""

from collections.abc import Collection
from functools import partial

from textual.geometry import Size

from qbftui.game.commentary import implied_helpers
from qbftui.game.outlines import is_small
from qbftui.game.position import Position
from qbftui.playing.session import Session
from qbftui.ui.screens import move_text
from qbftui.ui.screens.move_cursor import MoveCursor
from qbftui.ui.screens.position import PositionPanes
from qbftui.ui.widgets.clauses_pane import ClausesPane
from qbftui.ui.widgets.deck import Column, DeckSlot
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.strategy_pane import StrategyPane
from qbftui.ui.widgets.trail_pane import TrailPane
lazy from qbftui.ui.screens.layouts import stacked
lazy from qbftui.ui.widgets.game_rules_pane import MOST_RULES, GameRulesPane
lazy from qbftui.ui.widgets.picture_pane import PicturePane
lazy from qbftui.ui.widgets.quiz_pane import QuizPane
lazy from qbftui.ui.widgets.state_pane import StatePane

_BORDER = 2
_SHORTEST_PANE, _SHORTEST_DRAWING = 4, 8
_NARROWEST_SIDE, _WIDEST_SIDE = 32, 66
_NARROWEST_PICTURE = 40


class PlayPanes(PositionPanes):
    """The panes of the play screen.

    A puzzle's graph or picture is the stage: it has a column of its own on the left, and most of the room.
    """

    def __init__(self, session: Session, position: Position, with_quiz: bool = True) -> None:
        game, puzzle = session.game, session.puzzle
        origin, cause = partial(move_text.origin, game), partial(move_text.cause, game)
        has_game_words = session.is_played_on_picture and 0 < len(position.formula.stated.rules) <= MOST_RULES
        rules = GameRulesPane(position, game.user) if has_game_words else None
        super().__init__(position, origin, bool(puzzle and puzzle.shows_graph), cause=cause, rules=rules)
        self.session, self.position = session, position
        self.strategy = StrategyPane(position)
        self.picture = self.quiz = None
        if session.picture:  # A plain file should not wait for these imports.
            self.picture = PicturePane(position, session.picture)
        if session.picture and session.is_played_on_picture:
            self.trail.move_words = session.picture.words
        if session.quiz.predictions and with_quiz:
            self.quiz = QuizPane(session.quiz)
        self.state: list[StatePane] = []
        """The State pane, if the formula is the user's own, and too large to be read clause by clause."""
        if not (puzzle or session.picture or is_small(position.formula)):
            self.state.append(StatePane(position.formula, position.outline))
        self._drawings: list[Pane] = [pane for pane in (*self.graph, self.picture) if pane]

    @property
    def in_order(self) -> list[Pane]:
        """The panes in the order in which Tab visits them. The first starts with the focus."""
        first = [pane for pane in (self.quiz, self.stage) if pane]
        return [*first, self.formula, self.trail, *self.state, self.strategy, *self._drawings[1:]]

    @property
    def stage(self) -> Pane | None:
        """The graph or the picture that gets most of the room."""
        return next(iter(self._drawings), None)

    @property
    def has_switches(self) -> bool:
        """Whether there is a graph, and moves that choose its arrows."""
        return bool(self.graph) and any(len(clause) > 2 for clause in self.position.formula.clauses)

    @property
    def supposed(self) -> tuple[int, ...]:
        """The literals that the open question is about. They are drawn like a draft."""
        session, position = self.session, self.position
        named = session.quiz.supposed(position.formula) if session.is_asking else ()
        return tuple(literal for literal in named if not position.is_set(literal))

    def position_changed(self) -> None:
        super().position_changed()
        is_asking = self.session.is_asking
        self.trail.placeholder = "The game starts after the questions." if is_asking else TrailPane.placeholder
        if self.quiz:
            self.quiz.is_asking = is_asking
            self.quiz.show()
        for pane in self.state:
            if (outline := self.session.outline) and outline is not pane.outline:
                pane.take_outline(outline)
            pane.show_latest(self.position.forward_values())

    def show_move(self, cursor: MoveCursor) -> Collection[int]:
        """Show the selected move, the draft or the question's values, and return the variables to highlight."""
        variables, draft = list(cursor.variables), cursor.draft.literals if cursor.draft else self.supposed
        self.rules.draft = frozenset(draft)
        if isinstance(self.bare, ClausesPane):
            self.bare.draft = self.rules.draft
        for pane in self.graph:
            pane.draft = draft
        if self.picture:
            self.picture.show(cursor.options, cursor.chosen, variables, self._with_helpers(draft) if draft else None)
            variables += self.picture.variables_of_choice()
        if self.formula is self.rules:
            move = cursor.option.literals if cursor.option else ()
            self.rules.put_first([*cursor.variables, *implied_helpers(self.position, move)], move)
        return variables

    def _with_helpers(self, draft: Collection[int]) -> set[int]:
        """Return the literals that would be true after a draft, with the helpers that follow from it."""
        with self.position.after_move(draft):
            return set(self.position.true)

    def arranged(self, size: Size) -> list[Column]:
        """Return the columns of panes for a deck of this size."""
        stage, quiz = self._drawings[:1], [self.quiz] if self.quiz else []
        if not stage and not quiz:
            return self._without_stage(size)
        side_width = self._side_width(size)
        tabs: list[Pane] = [self.trail, self.strategy, *self._drawings[1:]]
        width = size.width - side_width
        if self.session.is_played_on_picture and size.width < _NARROWEST_PICTURE + _NARROWEST_SIDE:
            return [Column(1, [DeckSlot(1, self.in_order)])]
        quiz_height = self.quiz.preferred_height(width) if self.quiz and stage else 0
        if quiz_height and size.height - quiz_height >= _SHORTEST_DRAWING:
            slots = [DeckSlot(quiz_height, quiz), DeckSlot(size.height - quiz_height, stage)]
        else:
            slots = [DeckSlot(1, [*quiz, *stage])]
        if isinstance(self.formula, ClausesPane):
            self.formula.fit(Size(side_width, size.height))
        return [Column(width, slots), Column(side_width, self._side_slots(size.height, tabs))]

    def _without_stage(self, size: Size) -> list[Column]:
        """Return the columns for a game with no picture, graph or questions."""
        if any(pane.has_tables for pane in self.state):
            tabs = DeckSlot(1, [self.trail, self.strategy])
            return [Column(1, stacked(self.formula)), Column(0.85, [DeckSlot(1.2, self.state), tabs])]
        side: list[Pane] = [self.trail, self.strategy]
        has_strategy = not self.session.hides_strategy
        apart = [DeckSlot(1, [self.trail, *self.state]), DeckSlot(1, [self.strategy])]
        if size.width >= 170 and has_strategy:
            return [Column(1, [slot]) for slot in (*stacked(self.formula), *apart)]
        is_roomy = size.width >= 100 and size.height >= 18 and has_strategy
        weight = 0.75
        if isinstance(self.formula, ClausesPane) and is_small(self.rules.formula):
            wanted = self.formula.preferred_width()
            weight = min(0.9, max(0.6, (size.width - wanted) / wanted))
        return [
            Column(1, stacked(self.formula)),
            Column(weight, apart if is_roomy else [DeckSlot(1, [*side, *self.state])]),
        ]

    def _side_width(self, size: Size) -> int:
        """Return the width of the column beside the stage: what its text needs, or what the picture leaves over."""
        half = size.width // 2
        least = max(_NARROWEST_SIDE, size.width // 4)
        if isinstance(self.formula, ClausesPane) and is_small(self.rules.formula):
            least = max(least, self.formula.preferred_width())
        if not self.picture or self._drawings[0] is not self.picture:
            most = size.width * 3 // 5 if self.has_switches and not self.quiz else half
            return min(max(least, size.width // 3), most) if self._drawings else half
        least = min(least, max(half, size.width - _NARROWEST_PICTURE))
        left_over = size.width - self.picture.preferred_size(Size(size.width - least, size.height)).width - 2 * _BORDER
        return max(least, min(left_over, _WIDEST_SIDE, half))

    def _side_slots(self, height: int, tabs: list[Pane]) -> list[DeckSlot]:
        """Stack the formula above the tabs, each as high as its content needs, or make them all tabs."""
        if is_small(self.rules.formula):
            upper = self.formula.count() + _BORDER
        else:
            lower = height // 2 if not self.session.hides_strategy else min(self._move_count + _BORDER, height // 3)
            upper = height - max(lower, _SHORTEST_PANE)
        if height - upper < _SHORTEST_PANE or upper < min(2 * _SHORTEST_PANE, self.formula.count()):
            return [DeckSlot(1, [self.formula, *tabs])]
        return [DeckSlot(upper, [self.formula]), DeckSlot(height - upper, tabs)]

    @property
    def _move_count(self) -> int:
        """The number of moves in a whole game, counting each value once."""
        position = self.position
        return len({position.move_name(v) for v in position.prefix.variables if v not in position.outline.helpers})
