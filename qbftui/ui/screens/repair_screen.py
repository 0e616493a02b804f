"""A repair's screen: before the editor opens, the user finds a play that shows the mistake and accuses a part."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from qbftui.course.task_moves import TaskMove
from qbftui.playing.attempt_at_repair import RepairAttempt
from qbftui.playing.draft import AttemptStage
from qbftui.ui.screens import editor_keys
from qbftui.ui.screens.editor import WritingScreen
from qbftui.ui.screens.question import Question
from qbftui.ui.styled_text import GOOD, Piece
from solvers.errors import QbfError

_NEW_RULE = "rule: "


class RepairScreen(WritingScreen):
    """The screen of a repair puzzle, with its three steps."""

    KEYS = (*editor_keys.HUNT_KEYS, *editor_keys.KEYS)
    BINDINGS: ClassVar[list[BindingType]] = [*editor_keys.HUNT_KEYS]

    attempt: RepairAttempt
    pointer = 0
    """The place of the selected move, or of the selected part."""

    def begin_step(self) -> None:
        self.pointer = 0
        if self.is_writing and not self.attempt.draft.text:
            self.attempt.draft.text = _NEW_RULE
        self.deck.bring_forward(self.play_pane if self.attempt.draft.step is AttemptStage.FIND else self.formula_pane)
        super().begin_step()

    @property
    def chosen_move(self) -> TaskMove | None:
        return self.attempt.model.moves[self.pointer] if self.attempt.draft.step is AttemptStage.FIND else None

    @property
    def chosen_part(self) -> int | None:
        return self.pointer if self.attempt.draft.step is AttemptStage.ACCUSE else None

    def offered(self) -> Iterable[str]:
        if self.is_writing:
            return super().offered()
        choosing = ["choose(1)"] if self.chosen_move else []
        return ("claim", *choosing, "change(1)", "claim_no_play", "hint", "back", "reveal", "restart", "type_option")

    def possible_keys(self) -> Iterator[Binding]:
        words = {"choose(1)": "move"} if self.chosen_move else {"claim": "accuse", "change(1)": "select"}
        for binding in super().possible_keys():
            yield replace(binding, description=words.get(binding.action, binding.description))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        move = self.chosen_move
        possible = {
            "claim": not self.is_writing,
            "change": not self.is_writing,
            "claim_no_play": move is not None,
            "set_value": move is not None,
            "type_option": move is not None,
        }
        return possible[action] if action in possible else super().check_action(action, parameters)

    def action_choose(self, step: int) -> None:
        if self.chosen_move:
            self._select((self.pointer + step) % len(self.attempt.model.moves))
        else:
            super().action_choose(step)

    def action_change(self, step: int) -> None:
        """Change the selected move's option, or select another part to accuse. ↑ makes a number larger."""
        if move := self.chosen_move:
            self.attempt.turn_move(move, -step)
            self._select(self.pointer)
        else:
            self._select((self.pointer + step) % len(self.attempt.task.parts))

    def action_point_at(self, place: int) -> None:
        """Select the clicked move or part. A click on the move that is already selected changes its option."""
        if self.chosen_move and place == self.pointer:
            self.action_change(-1)
        elif not self.is_writing:
            self._select(place)

    def _select(self, place: int) -> None:
        self.pointer, self.notice = place, []
        self.redraw()

    def action_set_value(self, number: int) -> None:
        assert self.chosen_move
        try:
            self.attempt.set_move(self.chosen_move, str(number))
        except QbfError as error:
            self.complain(error)
        else:
            self.action_choose(1)

    def action_type_option(self) -> None:
        move = self.chosen_move
        assert move

        def take(label: str) -> None:
            self.attempt.set_move(move, label)
            self._select(self.pointer)

        self.ask(move.name, f"One of {move.options or '0 1'}.", take)

    def action_confirm(self) -> None:
        if self.is_writing:
            super().action_confirm()
        else:
            self.action_claim()

    def action_claim(self) -> None:
        """Claim that the play shows the mistake, or accuse the selected part."""
        if self.chosen_move:
            self._claim(self.attempt.claim_play)
            return
        title = f"Accuse {self.attempt.task.describe(self.pointer)}?"
        self._confirm_claim(title, "accuse it", partial(self.attempt.accuse, self.pointer))

    def action_claim_no_play(self) -> None:
        self._confirm_claim(
            "Claim that every single play has the right winner?", "claim it", self.attempt.claim_no_play
        )

    def _confirm_claim(self, title: str, yes: str, claim: Callable[[], str]) -> None:
        """Make a claim that costs the star if it is wrong. While there is a star to lose, ask first."""
        if self.attempt.is_helped or not self.attempt.cost_of_help:
            self._claim(claim)
        else:
            text = "If that is wrong, this try earns no ★. You can start again for it."
            self.show_dialog(Question(title, text, yes), lambda _: self._claim(claim))

    def _claim(self, claim: Callable[[], str]) -> None:
        """Make a claim, and show either the next step or why the claim is wrong."""
        try:
            success = claim()
        except QbfError as error:
            self.complain(error)
            return
        self.begin_step()
        self.notice = [[Piece(success, GOOD)], *self.message_lines(self.size.width)]
        self.redraw_banners()
