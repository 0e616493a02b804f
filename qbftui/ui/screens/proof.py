"""The screen of a proof puzzle: pick two clauses to resolve, or one to reduce, until a clause is empty."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.geometry import Size

from qbftui.course.proof_task import rule_paragraphs
from qbftui.game.position import Position
from qbftui.playing.attempt_at_proof import ProofAttempt
from qbftui.playing.request import Request
from qbftui.playing.store import MEDAL_GLYPHS, Medal, Store
from qbftui.ui.navigation import OpenGame, OpenNextPuzzle
from qbftui.ui.screens.base import DeckScreen, key
from qbftui.ui.screens.dialogs import ReportDialog, ReportEntry
from qbftui.ui.screens.layouts import stacked
from qbftui.ui.screens.play_keys import urgent
from qbftui.ui.screens.question import Question
from qbftui.ui.styled_text import BOLD, DIM, GOOD, WARN, Line, Piece, offer, spread
from qbftui.ui.widgets.deck import Column
from qbftui.ui.widgets.pane import Pane, TextPane
from qbftui.ui.widgets.prefix_line import prefix_line
from qbftui.ui.widgets.proof_pane import ProofPane
from solvers.checking.proofs.by_hand import IllegalStep


class ProofScreen(DeckScreen):
    """Shows a proof beside its rules, and once it is complete beside the strategy that it holds."""

    KEYS = (
        urgent(
            key(
                "enter,space", "pick", "pick", "Pick this line, or drop it again; picking a second one resolves the two"
            )
        ),
        urgent(key("enter", "go_on", "next puzzle", "After the last step, open the next puzzle")),
        key("r", "reduce", "reduce", "Reduce this line as far as it goes; a click reduces one literal"),
        key("c", "add_cube", "cube", "Add a cube that satisfies every clause"),
        key("m", "type_step", "type", "Type a step, such as: resolve 3 5"),
        key("u", "undo", "undo", "Take back the last step; that is free"),
        key("p", "play", "play against it", "Play against the strategy that your proof holds"),
        key("h", "hint", "hint", "Get a hint, which costs the star"),
        key("s", "reveal", "solution", "Show the shortest known proof, which costs the star"),
        key("R", "restart", "restart", "Start again"),
        key("N", "next_puzzle", "next", "Open the next puzzle"),
    )
    BINDINGS: ClassVar[list[BindingType]] = [*KEYS]
    ABOUT = (
        "Each step adds a line that follows from earlier ones. Illegal steps and undos are free, so try things out."
        " The length counts only the steps that the last line rests on. Any length earns the ★, unless you took the"
        " hint or saw the solution.",
    )

    def __init__(self, attempt: ProofAttempt, request: Request) -> None:
        self.attempt, self.request = attempt, request
        attempt.start(Store.shared())
        self.lines, self.side = ProofPane(attempt.proof), TextPane("Rules")
        super().__init__([self.lines, self.side])
        self._start = Position.start(attempt.proof.formula)

    def on_mount(self) -> None:
        self._redraw()

    def on_unmount(self) -> None:
        self.attempt.close()

    # Drawing

    def arrange_panes(self, size: Size) -> Sequence[Column]:
        return [Column(1.3, stacked(self.lines)), Column(1, stacked(self.side))]

    def title_line(self, width: int) -> Line:
        attempt = self.attempt
        if attempt.is_won:
            state = [Piece(f"{MEDAL_GLYPHS[attempt.medal or Medal.WON]} proved", f"bold {GOOD}")]
        else:
            truth = str(attempt.proof.uses_cubes).lower()
            state = [Piece(f"prove it {truth}"), Piece(" · no star" * attempt.is_helped, DIM)]
        return spread([Piece(attempt.puzzle.title, BOLD), Piece(f"  {attempt.puzzle.id}", DIM)], state, width)

    def top_lines(self, width: int) -> list[Line]:
        puzzle = self.attempt.puzzle
        has_lesson = self.attempt.is_won and puzzle.lesson
        about = [Piece("Lesson: ", f"bold {GOOD}"), Piece(puzzle.lesson)] if has_lesson else [Piece(puzzle.story)]
        return [about, prefix_line(self._start, (), width)]

    def message_lines(self, width: int) -> list[Line]:
        attempt, proof, picked = self.attempt, self.attempt.proof, self.lines.picked
        if attempt.is_won:
            no_star = Piece(f" No ★: {attempt.why_no_star}." * (attempt.medal is Medal.WON), DIM)
            playing = offer("p", "play", f"plays {proof.keeper.symbol} against the strategy that your proof holds.")
            return [[Piece(attempt.praise(), f"bold {GOOD}"), no_star], playing]
        if picked:
            advice = " is picked. Select another with ↑ ↓, and Enter resolves the two. Esc drops the pick."
            return [
                [Piece(f"{proof.noun.capitalize()} {picked}", BOLD), Piece(advice)],
                [Piece(self._preview(picked), BOLD)],
            ]
        cube = [*offer("c", "add_cube", "adds a cube. ")] if proof.uses_cubes else []
        picking = offer("enter", "pick", f"picks a {proof.noun} to resolve, and ")
        return [[*cube, Piece("↑ ↓ select. "), *picking, *offer("r", "reduce", "reduces it.")]]

    def _preview(self, picked: int) -> str:
        """Return what the picked line and the selected one would give, or nothing if that step is illegal."""
        proof = self.attempt.proof
        try:
            return f"With {self._selected} it gives {proof.show(proof.resolvent(picked, self._selected))}."
        except IllegalStep:
            return ""

    def _side_lines(self) -> list[Line]:
        """Return the side pane's text: the rules of the calculus, or after a win the proof's strategy."""
        attempt = self.attempt
        if attempt.is_won:
            winner = attempt.proof.keeper.opponent.symbol
            heading = f"Each reduction says when {winner} plays what. Together they win (checked):"
            return [[Piece(heading, DIM)], [], *([Piece(line, BOLD)] for line in attempt.strategy_lines())]
        return [[Piece(f"{name}: ", BOLD), Piece(text)] for name, text in rule_paragraphs(attempt.proof)]

    def _redraw(self, picked: int | None = None) -> None:
        """Redraw the screen, with the line numbered `picked` waiting for a second one to resolve with."""
        self.notice = []
        self.lines.show(self.attempt.proof, picked)
        self.lines.footnote = self.attempt.sizes()
        self.lines.redraw()
        self.side.heading = "Strategy" if self.attempt.is_won else "Rules"
        self.side.set_tabs(self.side.tabs)
        self.side.show_paragraphs(self._side_lines())
        self.redraw_banners()

    # Which keys are possible

    def offered(self) -> Iterable[str]:
        return "go_on", "play", "add_cube", "pick", "reduce", "undo", "hint", "back", "restart", "reveal", "type_step"

    def possible_keys(self) -> Iterator[Binding]:
        """Yield the keys, with the words for what they do while a line is picked."""
        picked = self.lines.picked
        words = {"back": "drop pick", "pick": "drop pick" if picked == self._selected else "resolve"} if picked else {}
        for binding in super().possible_keys():
            yield replace(binding, description=words.get(binding.action, binding.description))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        is_won = self.attempt.is_won
        if action in ("pick", "reduce", "type_step", "hint"):
            return not is_won
        possible = {"go_on": is_won, "play": is_won, "add_cube": self.attempt.proof.uses_cubes and not is_won}
        return possible.get(action, action != "select")

    # Steps

    @property
    def _selected(self) -> int:
        return self.lines.cursor + 1

    def on_pane_picked(self, message: Pane.Picked) -> None:
        if message.pane is self.lines and message.opened and not self.attempt.is_won:
            self.action_pick()
        else:
            self.notice = []
            self.redraw_banners()

    def action_pick(self) -> None:
        """Resolve the selected line with the picked one, or else pick it or drop the pick."""
        picked = self.lines.picked
        if picked and picked != self._selected:
            self._try_step(f"resolve {picked} {self._selected}")
        else:
            self._redraw(None if picked else self._selected)

    def action_reduce(self, number: int | None = None, variable: int | str = "") -> None:
        self._try_step(f"reduce {number or self._selected} {variable}")

    def action_add_cube(self) -> None:
        advice = "Literals that satisfy every clause, such as: a -b. Leave out what is not needed."
        self.ask("A first cube", advice, lambda text: self._step(f"cube {text}"))

    def action_type_step(self) -> None:
        self.ask("Your step", "Such as: resolve 3 5, or: reduce 7.", self._step)

    def _step(self, text: str) -> None:
        self.attempt.step(text)
        self._redraw()
        self.lines.reveal(self.lines.count())

    def _try_step(self, text: str) -> None:
        """Make a step, or show why it is illegal."""
        try:
            self._step(text)
        except IllegalStep as error:
            self._redraw()
            self.say(str(error), WARN)

    def action_undo(self) -> None:
        if not self.lines.picked:
            self.attempt.undo()
        self._redraw()

    def action_restart(self) -> None:
        self.attempt.restart()
        self._redraw()

    def action_back(self) -> None:
        if self.lines.picked:
            self._redraw()
        else:
            super().action_back()

    # Help, and other screens

    def _confirm_help(self, title: str, give: Callable[[], None]) -> None:
        if cost := self.attempt.cost_of_help:
            self.show_dialog(Question(title, cost, "show it"), lambda _: give())
        else:
            give()

    def action_hint(self) -> None:
        self._confirm_help("A hint?", lambda: self.say(f"Hint: {self.attempt.hint()}", WARN))

    def action_reveal(self) -> None:
        self._confirm_help("The solution?", self._show_answer)

    def _show_answer(self) -> None:
        """Show the model proof with the result of each step, which gives up the star."""
        steps = self.attempt.reveal()
        if self.attempt.task.answer:
            proof, given = self.attempt.task.proof(steps), len(self.attempt.proof.formula.clauses)
            derived = zip(steps, map(proof.show, proof.lines[given:]), strict=True)
            steps = [f"{number:>3}  {step:18} {text}" for number, (step, text) in enumerate(derived, given + 1)]
        self.show_dialog(ReportDialog("Solution", [ReportEntry([Piece(step)]) for step in steps]))

    def action_play(self) -> None:
        words = "Your opponent follows the strategy of your proof. Try to beat it; Esc goes back."
        self.post_message(OpenGame(self.attempt.game_against_strategy(), words, is_saved=False))

    def action_go_on(self) -> None:
        self.action_next_puzzle()

    def action_next_puzzle(self) -> None:
        self.post_message(OpenNextPuzzle(self.attempt.puzzle, self.request.for_another_puzzle()))
