"""The State screen, on which an encoding's author objects to a wrong value and follows it back to a rule."""

import shlex
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial
from typing import ClassVar

from textual.binding import BindingType
from textual.geometry import Size

from qbftui.game.as_example import as_example
from qbftui.game.inquiry import Inquiry
from qbftui.game.outlines import outline_for_play
from qbftui.playing.example_files import FailingPlay, add_play
from qbftui.playing.session import Session
from qbftui.ui.screens import inquiry_text
from qbftui.ui.screens.base import DeckScreen, key
from qbftui.ui.screens.dialogs import ReportDialog, ReportEntry
from qbftui.ui.screens.layouts import stacked
from qbftui.ui.screens.play_keys import urgent
from qbftui.ui.styled_text import BOLD, DIM, GOOD, WARN, Line, Piece, clipped, joined, offer, spread, symbol
from qbftui.ui.widgets.deck import Column
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.state_pane import StatePane
from qbftui.ui.widgets.why_pane import WhyPane, WhyRow
from solvers.checking.reasons import Fact
from solvers.files.input import Progress, source_name
from solvers.formula import EXISTS, FORALL, Player
from solvers.notation.moves import MoveParser
from solvers.text import listed, quoted


class InquiryScreen(DeckScreen):
    """The state of one play beside the reason for the selected value.

    `played` are the literals that a saved play takes its moves from. `remark` is shown at the top.
    """

    KEYS = (
        key("right", "step(1, 0)", "select", "Select another value, and see why it is so", "arrows"),
        key("left", "step(-1, 0)", "", ""),
        urgent(key("up", "step(0, -1)", "", "")),
        urgent(key("down", "step(0, 1)", "", "")),
        key("right_square_bracket", "turn_page(1)", "step", "Show the previous or the next step", "[ ]"),
        key("left_square_bracket", "turn_page(-1)", "", ""),
        key("x", "object", "that is wrong", "Say that the selected value is wrong, or take that back"),
        urgent(key("enter", "follow", "why?", "Go to the selected value's reasons, or ask why a reason is so")),
        key("backspace", "go_back", "previous", "Go back to the previous question", "⌫"),
        key("C", "pick_cell", "other cell", "In a lifted encoding, show the state of another cell"),
        key("S", "save_play", "save as a play", "Add this game to a file of plays, with the winner it should have had"),
    )
    BINDINGS: ClassVar[list[BindingType]] = [*KEYS]
    ABOUT = inquiry_text.ABOUT

    def __init__(self, inquiry: Inquiry, title: str, played: Collection[int], remark: str = "") -> None:
        self.inquiry, self._title, self._played, self._remark = inquiry, title, played, remark
        self.state, self.why = StatePane(inquiry.system.formula, inquiry.system.outline), WhyPane()
        super().__init__([self.state, self.why])

    def on_mount(self) -> None:
        self.state.show_latest(self.inquiry.reasoner.true)
        self._show()
        if self.inquiry.is_disputed:
            self.call_after_refresh(self._focus_on_reasons)

    # Drawing

    def arrange_panes(self, size: Size) -> Sequence[Column]:
        return [Column(1, stacked(self.state)), Column(1.15, stacked(self.why))]

    def title_line(self, width: int) -> Line:
        winner = self.inquiry.winner
        outcome = [symbol(winner), Piece(" has won")] if winner else [Piece("unfinished", DIM)]
        if self._remark:  # An example play is shown with the formula's values, which need not be its own.
            outcome = [Piece("the formula's version of the play", DIM)]
        return spread([Piece("Find the mistake", BOLD), Piece(f"  {self._title}", DIM)], outcome, width)

    def top_lines(self, width: int) -> list[Line]:
        facts = (inquiry_text.judged(self.inquiry, fact) for fact in reversed(self.inquiry.path))
        path = joined(facts, Piece("  ▸  ", DIM)) or [Piece("Which value would the real game not have?", DIM)]
        return [*[[Piece(self._remark, WARN)]] * bool(self._remark), clipped(path, width)]

    def message_lines(self, width: int) -> list[Line]:
        inquiry = self.inquiry
        if inquiry.is_settled:
            return [inquiry_text.finding(inquiry), offer("S", "save_play", "saves this game as a regression test.")]
        if inquiry.is_disputed and self.deck.current is self.why:
            wrong = offer("x", "object", "on one that is wrong.")
            return [[Piece("Does the real game have these values? Press "), *wrong, Piece(" If none is, choose ✓.")]]
        steps = offer("[ ]", "turn_page(1)", "show other steps.") if len(self.state.pages) > 1 else []
        advice = [Piece("Select the first wrong value with the arrows, and press "), *offer("x", "object", "on it. ")]
        cell = listed([*map(str, inquiry.cell)], 2)
        cells = [Piece(f"This is the cell {cell}. "), *offer("C", "pick_cell", "shows another.")]
        return [[*advice, *steps], *[cells] * bool(cell)]

    def _show(self, chosen: object = None) -> None:
        """Draw the current answer, and select its subject, or else its first reason, in the State pane."""
        inquiry, state = self.inquiry, self.state
        state.is_right = {abs(each): right for fact, right in inquiry.is_right.items() for each in fact.literals}
        if facts := inquiry.path[-1:] or inquiry.answer.premises:
            state.select(abs(facts[0].literals[0]))
        else:
            state.draw()
        self.why.show(inquiry_text.answer_entries(inquiry), chosen)
        self.notice = []
        self.redraw_banners()

    def _focus_on_reasons(self) -> None:
        self.deck.bring_forward(self.why if self.inquiry.answer.premises else self.state)
        self.why.reveal(self.why.cursor)
        self.redraw_banners()

    def offered(self) -> Iterable[str]:
        return "object", "turn_page(1)", "pick_cell", "back", "save_play", "follow", "go_back", "step(1, 0)"

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        possible = {
            "step": self.deck.current is self.state or parameters[1:] == (0,),
            "turn_page": len(self.state.pages) > 1,
            "object": self._selected() is not None,
            "pick_cell": bool(self.inquiry.cell),
            "go_back": bool(self.inquiry.path),
        }
        return possible.get(action, True)

    # Asking

    def action_inspect(self, variable: int | None) -> None:
        """Select a variable in the State pane, and ask why it has its value."""
        if variable is None:
            return
        self.deck.bring_forward(self.state)
        self.state.select(variable)
        self.inquiry.ask(fact := self.inquiry.reasoner.fact(variable))
        self._show()
        if not fact:
            self.why.show([WhyRow([Piece(f"{self.state.formula.name(variable)} has no value yet.", DIM)])])

    def action_step(self, dx: int, dy: int) -> None:
        is_leaving_reasons = self.deck.current is self.why and self.state.selected
        self.action_inspect(self.state.selected if is_leaving_reasons else self.state.neighbour(dx, dy))

    def action_turn_page(self, pages: int) -> None:
        self.state.turn_page(pages)
        self.action_inspect(self.state.selected)

    def _selected(self) -> Fact | None:
        """Return the premise under the cursor of the Why pane, or else the value that it speaks of."""
        chosen = self.why.chosen if self.deck.current is self.why else None
        return chosen if isinstance(chosen, Fact) else self.inquiry.subject

    def action_object(self) -> None:
        """Mark the selected value as wrong, or take that back. For a wrong premise, go on to its reasons."""
        if fact := self._selected():
            self.inquiry.toggle_objection(fact)
            if fact != self.inquiry.subject and fact in self.inquiry.is_right:
                self.inquiry.follow(fact)
            self._show(fact)
            if self.inquiry.is_disputed:
                self._focus_on_reasons()

    def action_follow(self) -> None:
        """Ask why the selected premise holds, or confirm all premises if their row is selected."""
        if self.deck.current is self.why and self.why.chosen == inquiry_text.ALL_RIGHT:
            self.inquiry.confirm_premises()
        elif self.deck.current is self.why and isinstance(self.why.chosen, Fact):
            self.inquiry.follow(self.why.chosen)
        self._show()
        self._focus_on_reasons()

    def action_go_back(self) -> None:
        subject = self.inquiry.subject
        self.inquiry.go_back()
        self._show(subject)

    def action_pick_cell(self) -> None:
        """Ask for other values of ∀'s cell variables in a lifted encoding, and show the state for them."""

        def take(text: str) -> None:
            parser = MoveParser(self.state.formula, self.state.outline.all_values)
            self.inquiry = self.inquiry.at_cell(parser.parse(text))
            cell = [literal for fact in self.inquiry.cell for literal in fact.literals]
            self._played = {*cell, *(each for each in self._played if -each not in cell)}
            self.state.show_latest(self.inquiry.reasoner.true)
            self.deck.bring_forward(self.state)
            self._show()

        now = " ".join(f"{fact.name}={fact.label}" for fact in self.inquiry.cell)
        self.ask("Another cell", "The moves stay, and the state is computed for these values of ∀.", take, now)

    def on_pane_picked(self, message: Pane.Picked) -> None:
        if message.opened and message.pane is self.why:
            self.action_follow()
        self.redraw_banners()

    def action_cycle_pane(self, step: int) -> None:
        super().action_cycle_pane(step)
        self.redraw_banners()

    def find_advice(self) -> str:
        return "The name or number of a variable, or of a gate."

    def action_find_next(self) -> None:
        values = (value.variables[0] for value in self.state.outline.all_values if value.name == self.wanted)
        if literal := self.state.formula.find_literal(self.wanted or "0") or next(values, None):
            self.action_inspect(abs(literal))
        else:
            self.complain(f"there is no variable {quoted(self.wanted)}.")

    # Saving

    def action_save_play(self) -> None:
        winners = [ReportEntry([Piece("  "), symbol(player), Piece(" should win")], player) for player in Player]
        start = list(Player).index(FORALL if self.inquiry.winner is EXISTS else EXISTS)
        self.show_dialog(ReportDialog("Who wins this play in the real game?", winners, "choose", start), self._ask_file)

    def _ask_file(self, winner: Player) -> None:
        advice = "The play is added at the end. `qbftui check FORMULA --plays FILE` tests it again."
        stem = self._title.partition(".")[0] or "game"
        self.ask("Save as a play", advice, partial(self._save, winner), f"{stem}.plays")

    def _save(self, winner: Player, path: str) -> None:
        """Append this game to a file of plays, with the winner that it should have had."""
        formula, outline = self.state.formula, self.state.outline
        add_play(path, as_example(formula, outline, self._played, self.inquiry.is_right, winner), formula, outline)
        command = shlex.join(["qbftui", "check", formula.source, "--plays", source_name(path)])
        self.say(f"Added to {source_name(path)}. To test it: {command}", GOOD)


def inspect_game(origin: DeckScreen, session: Session, variable: int | None) -> None:
    """Open the screen on a game as it stands, and ask about a variable, or else about who has won."""

    def show(inquiry: Inquiry) -> None:
        inquiry.ask(inquiry.reasoner.fact(variable) if variable else None)
        origin.show_dialog(InquiryScreen(inquiry, session.title, played))

    game = session.game
    values = list(game.position.forward_values())
    # In a game that ∃ has not won, a forced move may be the mistake's doing, and so is no part of the real game.
    chosen = game.position.whole_moves(literal for move in game.moves for literal in move.literals)
    played = values if game.winner is EXISTS else chosen
    _load_inquiry(origin, session, values, show)


def inspect_failing_play(origin: DeckScreen, session: Session, failing: FailingPlay) -> None:
    """Open the screen on an example play, and ask about the first value that the real game does not have."""

    def show(inquiry: Inquiry) -> None:
        inquiry.expect(failing.expected)
        origin.show_dialog(InquiryScreen(inquiry, session.title, failing.literals, failing.headline))

    _load_inquiry(origin, session, failing.literals, show)


def _load_inquiry(
    origin: DeckScreen, session: Session, values: Collection[int], show: Callable[[Inquiry], None]
) -> None:
    """Build the inquiry into these values behind a progress dialog, and pass it to `show`."""

    def read_rules(progress: Progress) -> Inquiry:
        return Inquiry(formula, session.outline or outline_for_play(formula), values)

    formula = session.game.formula
    origin.wait_for("Reading the rules", read_rules, show)
