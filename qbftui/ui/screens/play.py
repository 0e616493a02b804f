"""The play screen: it shows a session's game, and turns keys and clicks into moves and requests for help."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial
from time import monotonic
from typing import ClassVar

from textual.binding import BindingType
from textual.geometry import Size

from qbftui.analysis.results import AssertionReport, LosingMove, Reviewed
from qbftui.playing.session import Session
from qbftui.playing.store import SavedGame, Store
from qbftui.ui.screens import move_text, play_keys, play_text
from qbftui.ui.screens.move_cursor import MoveCursor
from qbftui.ui.screens.play_panes import PlayPanes
from qbftui.ui.screens.position import PositionScreen
from qbftui.ui.styled_text import BOLD, DIM, GOOD, WARN, Line, Piece, plain, spread
from qbftui.ui.widgets.deck import Column
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.prefix_line import prefix_line
from solvers.errors import QbfError
from solvers.files.input import source_name
lazy from qbftui.playing.example_files import FailingPlay
lazy from qbftui.ui.navigation import OpenGame, OpenNextPuzzle, OpenTrace
lazy from qbftui.ui.screens.dialogs import ReportDialog, ReportEntry, as_entries
lazy from qbftui.ui.screens.inquiry import inspect_failing_play, inspect_game
lazy from qbftui.ui.screens.outline_dialog import OutlineDialog
lazy from qbftui.ui.screens.question import Question
lazy from qbftui.ui.screens.replay import ReplayScreen
lazy from qbftui.ui.widgets.picture_pane import PicturePane
lazy from solvers.notation.moves import show_range

_SECONDS_BETWEEN_POLLS = 0.02
_SECONDS_BETWEEN_LOOKS_AT_THE_FILES = 0.5
_SECONDS_BEFORE_ESC_INTERRUPTS = 0.3
_SECONDS_A_WATCHED_MOVE = 0.7
_SECONDS_FOR_A_LATE_ENTER = 1.0


class PlayScreen(PositionScreen):
    """The screen on which a game is played.

    `opening_words` are shown until the first key. Without `is_saved`, neither the game nor a medal is stored. A
    `failing` example play is opened at once.
    """

    KEYS = play_keys.KEYS
    BINDINGS: ClassVar[list[BindingType]] = [*KEYS]
    ABOUT = play_text.ABOUT

    def __init__(
        self, session: Session, opening_words: str = "", is_saved: bool = True, failing: FailingPlay | None = None
    ) -> None:
        self.session, self.game, self.puzzle = session, session.game, session.puzzle
        session.asks_first = True
        self.panes = PlayPanes(session, self.game.position)
        super().__init__(self.game.position, self.panes, self.panes.in_order)
        self.cursor = MoveCursor(self.position, always_drafts=session.is_played_on_picture or self.panes.has_switches)
        self.has_started = False
        self.is_watching = self.game.side == "none"
        self.is_stale = False
        """Whether a file has changed since it was read."""
        self._store = Store.shared() if is_saved else None
        self._opening_words, self._failing = opening_words, failing
        self._unfinished: SavedGame | None = None
        self._browsed: Pane | None = None
        """The pane whose rows the user has moved through since the last move. Enter is then for its row."""
        self._drawn: tuple[int, ...] | None = None
        self._changed_at = monotonic()
        self._is_enter_expected = False
        """Whether a draft won before the user pressed Enter to play it."""
        self._move_lines: tuple[int, list[Line]] | None = None
        """What is said of the selected move, and for which width. A preview is too slow to make on every redraw."""

    # Starting and stopping

    def on_mount(self) -> None:
        self.session.paused = self.is_watching
        self.position_changed()
        texts = (self._opening_words, *self.formula.warnings, Store.shared().take_notice())
        self.notice = [[Piece(text, WARN)] for text in texts if text]
        self.call_after_refresh(self._start_if_agreed)

    def _start_if_agreed(self) -> None:
        """Start the game, but ask first if its options would cost the puzzle's star."""

        def take(is_agreed: bool | None) -> None:
            if is_agreed:
                self._start()
            elif self.can_go_back:
                self.app.pop_screen()
            else:
                self.app.exit()

        session = self.session
        session.read_progress(self._store)
        if session.help_at_start and session.help_costs_star and self.puzzle and not self.puzzle.is_lesson:
            self.app.push_screen(self._star_question("This way of playing shows the answer, and", "leave"), take)
        else:
            self._start()

    def _start(self) -> None:
        """Start the session and the timers, and open the assertions' report or a failing play if there is one."""
        self.session.start(self._store, analyse=True)
        if self.session.assertions:
            self.session.check_assertions(self.show_assertions)
        self._unfinished = self.session.unfinished_game()
        self.redraw_banners()
        self.has_started = True
        self.set_interval(_SECONDS_BETWEEN_POLLS, self.poll)
        self.set_interval(_SECONDS_BETWEEN_LOOKS_AT_THE_FILES, self.look_at_the_files)
        if self._failing:
            self._open_failing_play(self._failing)

    def on_unmount(self) -> None:
        self.session.close()

    def poll(self) -> None:
        """Take in the worker's answers, and redraw what they change."""
        session = self.session
        if session.worker.poll():
            if session.outline and session.outline is not self.outline:
                self.take_outline(session.outline)
            if self._drawn != self.game.assignment:
                self.position_changed()
            self.show_strategy()
            self.redraw_banners()
        elif session.worker.activity:
            self.redraw_title()
        is_move_due = not self.game.winner and monotonic() > self._changed_at + _SECONDS_A_WATCHED_MOVE
        if self.is_watching and session.paused and is_move_due:
            session.go_on()

    def look_at_the_files(self) -> None:
        """Show a warning if one of the game's files has changed since it was read."""
        if not self.is_stale and self.session.files_have_changed:
            self.is_stale = True
            self.redraw_banners()

    # Drawing

    def arrange_panes(self, size: Size) -> Sequence[Column]:
        return self.panes.arranged(size)

    def title_line(self, width: int) -> Line:
        place = Piece(f"  {self.puzzle.id}" if self.puzzle and width >= 110 else "", DIM)
        return spread([Piece(self.session.title, BOLD), place], play_text.status(self.session, width), width)

    def top_lines(self, width: int) -> list[Line]:
        is_on_the_move = self.cursor.variable in self.selected
        selected = () if self.game.winner else self.cursor.variables if is_on_the_move else self.selected
        about = play_text.puzzle_lines(self.session) or self.typed_lines(width)
        with self.position.trying(self.panes.supposed, propagate=0):
            return [*about, prefix_line(self.position, selected, width)]

    def message_lines(self, width: int) -> list[Line]:
        game, session = self.game, self.session
        if session.is_asking:
            lines = play_text.question_lines(shows_values=bool(self.panes.supposed))
        elif game.winner:
            lines = play_text.ending_lines(session)
        elif not session.awaits_user:
            lines = play_text.waiting_lines(is_paused=session.paused and not self.is_watching)
        else:
            if not self._move_lines or self._move_lines[0] != width:
                self._move_lines = width, move_text.move_lines(session, self.cursor, width)
            lines = self._move_lines[1]
        if remark := play_text.opening_remark(session, can_resume=self._unfinished is not None):
            lines = [*filter(plain, lines[:2]), remark]
        return play_text.with_trouble(lines, session, self.is_stale)

    def position_changed(self) -> None:
        """Redraw everything after a move, and select the next one."""
        self._drawn, self._changed_at = self.game.assignment, monotonic()
        self.panes.position_changed()
        self.show_strategy()
        if self.session.awaits_user:
            self.cursor.advance()
            if self.panes.picture and (near := self.panes.picture.option_near_last_move(self.cursor.options)):
                self.cursor.choose(near)
        else:
            self.cursor.clear()
        self.show_cursor()

    def outline_changed(self) -> None:
        """Redraw the position through a new outline, and keep the message that is shown."""
        notice = self.notice
        self.session.reconsider()
        self.cursor.clear()
        self.position_changed()
        self.notice = notice

    def show_cursor(self) -> None:
        """Redraw the selected move and the draft."""
        self.notice, self._browsed = [], None
        is_decisive = bool(self.game.winner) or self.position.progress()[0] < 0
        self.select(self.panes.show_move(self.cursor), scroll=not is_decisive)

    def select(self, variables: Collection[int], clause: int | None = None, scroll: bool = True) -> None:
        self._move_lines = None
        self.panes.strategy.light(variables, scroll=self.deck.current is not self.panes.strategy)
        super().select(variables, clause, scroll)

    def show_strategy(self) -> None:
        self.panes.strategy.show(*play_text.strategy_or_excuse(self.session))

    # Which keys are possible

    def offered(self) -> Iterable[str]:
        if self.is_stale:
            yield "reload"
        yield from ("predict(1)", "resume")
        if self.session.is_asking:
            yield from ("restart", "back")
        elif self.game.winner and self.session.medal:
            yield from ("go_on", "restart", "back", "strategy")
        elif self.game.winner:
            yield from ("why", "inspect", "restart", "undo", "next_puzzle", "back", "review", "other_side")
        else:
            setting = ("set_value(True)", "set_value(False)")
            choosing = ("step(1, 0)", "type_digit('0')")
            yield from (*choosing, "switch", "confirm") if self.cursor.draft else (*setting, *choosing, "confirm")
            yield "toggle_pause"
            if self.puzzle:
                yield from ("hint", "undo", "restart", "back", "switch")
            else:
                yield from ("back", "undo", "why", "inspect", "type_move", "finish_block", "hint", "strategy")
                yield "name_variables"

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        game, session, cursor = self.game, self.session, self.cursor
        is_due = session.awaits_user
        has_named_move = is_due and (bool(cursor.options) or cursor.is_typed)
        is_enter_free = self._browsed is not self.deck.current
        match action:
            case "set_value":
                return is_due and not has_named_move
            case "switch":
                return is_due and cursor.can_draft
            case "type_digit" | "erase_digit":
                return has_named_move and cursor.takes_digits
            case "confirm":
                return is_enter_free and (has_named_move or cursor.draft is not None)
            case "go_on":
                return is_enter_free and bool(session.medal)
            case "step":  # In other panes, the up and down keys move through the rows.
                return is_due and (parameters[1] == 0 or self.deck.current is self.panes.picture)
            case "choose" | "type_move" | "finish_block" | "hint":
                return is_due
            case "predict":
                return session.is_asking
            case "resume":
                return self._unfinished is not None and not game.has_user_moved
            case "other_side":
                return bool(game.user and not self.puzzle and not session.request.certificate)
        possible = {
            "inspect": not self.puzzle,
            "review": bool(game.moves),
            "reload": not session.request.is_piped,
            "name_variables": not (self.puzzle or self.formula.domains),
            "toggle_pause": game.side == "none" and not game.winner,
            "toggle_propagation": not (self.formula.circuit or self.formula.domains),
            "next_puzzle": self.puzzle is not None,
        }
        return possible.get(action, True)

    # Selecting a move

    def action_select(self, variable: int) -> None:
        if not self.position.board:  # There the turns come in order, and the cursor stays on the one that is due.
            self.cursor.point_at(variable)
            self.panes.show_move(self.cursor)
        super().action_select(variable)

    def action_choose(self, direction: int) -> None:
        self.cursor.step(direction)
        self.show_cursor()

    def action_step(self, dx: int, dy: int) -> None:
        """Select the move in a direction: the option of that name, the next cell, or else the next in the prefix."""
        cursor, picture = self.cursor, self.panes.picture
        if (place := cursor.option_towards(dx, dy)) is not None:
            cursor.choose(place)
        elif picture and picture.display and picture.places_selection():
            option, variable = picture.neighbour(dx, dy, set(self.position.due_variables())) or (None, None)
            if option is not None:
                cursor.choose(option)
            elif variable:
                cursor.point_at(variable)
        else:
            cursor.step(dx - dy if cursor.takes_digits else dx + dy)  # Up makes a number larger.
        self.show_cursor()

    def action_type_digit(self, digit: str) -> None:
        self.cursor.type_digit(digit)
        self.show_cursor()

    def action_erase_digit(self) -> None:
        self.cursor.type_number(self.cursor.typed[:-1])
        self.show_cursor()

    def on_picture_pane_cell_picked(self, message: PicturePane.CellPicked) -> None:
        """Select the clicked cell's variable and switch it in the draft, or highlight its several variables."""
        if len(message.variables) == 1:
            self.action_select(min(message.variables))
            if self.check_action("switch", ()):
                self.action_switch()
            return
        self.select(message.variables)
        if self.panes.formula is self.panes.rules:
            self.panes.rules.put_first(message.variables)

    def on_pane_picked(self, message: Pane.Picked) -> None:
        pane, strategy = message.pane, self.panes.strategy
        if not message.opened:
            self._browsed = pane
            self.redraw_banners()
        if pane is strategy and message.row < strategy.count():
            if variable := strategy.variable_in(message.row):
                self.select((variable,))
            self.tell(strategy.detail(message.row), message.opened)

    # Making a move

    def attempt(self, change: Callable[[], object]) -> None:
        """Change the game and redraw it, or say why that cannot be done."""
        try:
            change()
        except QbfError as error:
            self.complain(error)
        else:
            self.position_changed()

    def play(self, *move: int | str) -> None:
        self.attempt(partial(self.session.play, *move))

    def action_set_value(self, value: bool) -> None:
        """Give the selected variable a value: in the draft if there is one, and otherwise as a move."""
        variable, draft = self.cursor.variable, self.cursor.draft
        if draft and variable in draft.variables:
            draft.give(variable, value)
            self.cursor.step(1)
            self._draft_changed()
        elif variable:
            self.play(variable if value else -variable)

    def action_switch(self) -> None:
        self.cursor.switch()
        self._draft_changed()

    def _draft_changed(self) -> None:
        """Play the draft if it is complete, or if the picture shows that it wins. Otherwise draw it."""
        draft = self.cursor.draft
        if draft and (draft.is_complete or (self.panes.picture and self.game.is_won_by(draft.literals))):
            self.play(*draft.literals)
            self._is_enter_expected = self.panes.picture is not None and not draft.is_complete
        else:
            self.show_cursor()

    def action_take_option(self, place: int) -> None:
        for option in self.cursor.options[place : place + 1]:
            self.play(*option.literals)

    def action_confirm(self) -> None:
        """Play the draft, the typed number or the selected option.

        For an untouched draft, only warn the first time. For a value with no options listed, ask for one.
        """
        cursor = self.cursor
        if cursor.draft and not cursor.draft.is_touched:  # The user may well expect Enter to switch the selection.
            cursor.draft.is_touched = True
            self.say("Nothing is switched on yet: Space does that. Press Enter again to play them all off.", WARN)
        elif cursor.draft:
            self.play(*cursor.draft.literals)
        elif cursor.typed and cursor.value and not cursor.is_on_typed_number:
            self.play(f"{cursor.value.name}={cursor.typed}")
        elif cursor.is_typed:
            self.action_type_move()
        else:
            self.action_take_option(cursor.chosen)

    def action_type_move(self) -> None:
        """Ask for a move as text, and play it. A bare label or number is for the selected value."""

        def take(text: str) -> None:
            if selected and (selected.labelled(text) or text.isdecimal()):
                text = f"{selected.name}={text}"
            self.session.play(text)
            self.position_changed()

        is_named = self.cursor.options or self.cursor.is_typed
        selected = self.cursor.value if is_named and not self.position.board else None
        if selected:
            advice = f"For {selected.name}, one of {show_range(selected)}. Or any moves, such as: a -b coat=heavy."
        else:
            advice = "The move's name." if self.position.board else "Names or numbers, such as: a -b c=0 coat=heavy."
        self.ask("Your move", advice, take)

    def action_predict(self, number: int) -> None:
        """Answer the open question with this choice, and after the last one uncover the graph or picture."""
        self.attempt(partial(self.session.predict, number))
        stage = self.panes.stage
        if stage and not stage.display and not self.session.is_asking:  # The questions have been covering it.
            self.deck.bring_forward(stage)
            self.say(f"{self.session.quiz.verdict()} Now play the game yourself.")

    def action_toggle_pause(self) -> None:
        self.is_watching = not self.is_watching
        self.redraw_banners()

    def action_toggle_propagation(self) -> None:
        on = not self.game.propagate
        self.attempt(partial(self.session.set_propagation, on))
        self.say("Forced values are set for ∃." if on else "From now on ∃ sets forced values like any others.")

    # Going back

    def go_back(self, change: Callable[[], object]) -> None:
        """Take moves back, and select the first of them, so that it is easy to change."""
        moves = list(self.game.moves)
        self.is_watching = False
        self.attempt(change)
        undone = moves[len(self.game.moves) :]
        if undone and self.session.awaits_user:
            self.cursor.return_to(undone[0].literals)
            self.show_cursor()

    def action_undo(self) -> None:
        """Clear a changed draft, or else take back a move, asking first if that costs the star."""
        undo = partial(self.go_back, self.session.undo)
        if self.cursor.draft and self.cursor.draft.is_touched:
            self.cursor.clear_draft()
            self.show_cursor()
        elif self.session.undo_costs_star and self.game.has_user_moved:
            text = "Taking a move back costs the ★ of this attempt. Starting again with R is free."
            self.show_dialog(Question("Give up the ★?", text, "take it back", "keep the ★"), lambda _: undo())
        else:
            undo()

    def action_redo(self) -> None:
        self.go_back(self.session.redo)

    def action_restart(self) -> None:
        self.go_back(self.session.restart)
        self.cursor.clear_draft()
        self.show_cursor()
        self.deck.bring_forward(self.panes.quiz if self.panes.quiz and self.session.is_asking else self.deck.current)

    def action_back(self) -> None:
        """Interrupt the engine if it has been busy for a while, and otherwise go back."""
        worker = self.session.worker
        if worker.activity and worker.seconds_busy > _SECONDS_BEFORE_ESC_INTERRUPTS:
            self.attempt(self.session.interrupt)
        else:
            super().action_back()

    # Help

    def _star_question(self, what: str, no: str = "keep the ★") -> Question:
        is_lesson = self.puzzle and self.puzzle.is_lesson
        cost = "the ★ until you start again with R" if is_lesson else "this puzzle's ★ for good"
        return Question("Give up the ★?", f"{what} costs {cost}. A win still earns ✓.", "go ahead", no)

    def with_consent(self, what: str, give_help: Callable[[], object]) -> None:
        """Give some help, but ask first if it would cost the star. `what` is the subject of that question."""
        if self.session.help_costs_star:
            self.show_dialog(self._star_question(what), lambda _: give_help())
        else:
            give_help()

    def action_hint(self) -> None:
        def show(text: str, has_more: bool) -> None:
            self.notice = [[Piece("Hint: ", f"bold {WARN}"), Piece(text), Piece("  (h for more)" * has_more, DIM)]]
            self.redraw_banners()

        self.with_consent("A hint", partial(self.session.hint, show))

    def action_finish_block(self) -> None:
        self.with_consent("Having the engine move for you", self.session.finish_block)

    def action_strategy(self) -> None:
        """Reveal the winning strategy, asking first if that costs the star."""

        def show() -> None:
            self.session.show_strategy()
            self.show_strategy()
            self.deck.bring_forward(self.panes.strategy)

        self.with_consent("Seeing the winning strategy", show)

    def action_toggle_assist(self) -> None:
        """Switch assistance on or off, asking first if that costs the star."""

        def toggle() -> None:
            self.session.set_assisted(not self.session.is_assisted)
            self.show_strategy()
            self.show_cursor()
            self.deck.place()

        if self.session.is_assisted or self.session.is_assistance_free:
            toggle()
        else:
            self.with_consent("Assistance shows who can win after each move, and", toggle)

    def action_why(self) -> None:
        """Replay the losing move of a lost puzzle, or else explain the position."""

        def show(lines: list[str]) -> None:
            self.show_dialog(ReportDialog("Why", as_entries(lines)))

        if self.session.is_lost_puzzle:
            self.session.find_losing_move(self.show_replay)
        else:
            self.with_consent("Seeing the best play", partial(self.session.explain, show))

    def show_replay(self, losing: LosingMove) -> None:
        """Open the replay of a lost game, or say why there is no losing move to show."""
        if losing.number is not None:
            retry = partial(self.go_back, partial(self.session.retry, losing.number))
            self.show_dialog(
                ReplayScreen(self.session, losing.number, dict(losing.reasons), retry, self.action_restart)
            )
        elif losing.doubt:
            self.say(f"The engine could not find the losing move: {losing.doubt}. --think allows it more time.", WARN)
        else:
            self.say("No move of yours lost the game: your opponent could force a win before you first moved.")

    def action_review(self) -> None:
        """Show the review at the user's first mistake, and let them retry from any move."""

        def show(moves: list[Reviewed]) -> None:
            entries = play_text.review_entries(moves)
            slips = (each.number for each in moves if each.mistake and self.game.is_users(each.move.player))
            first_slip = next(slips, -1)
            start = next((row for row, entry in enumerate(entries) if entry.value == first_slip), 0)
            self.show_dialog(ReportDialog("Review", entries, "retry from here", start), retry)

        def retry(number: int) -> None:
            self.go_back(partial(self.session.rewind, number))

        self.with_consent("The review names the winning moves, and", partial(self.session.review, show))

    def action_inspect(self, variable: int | None = None) -> None:
        inspect_game(self, self.session, variable)

    def _open_failing_play(self, failing: FailingPlay) -> None:
        self.go_back(partial(self.session.rewind, 0, failing.literals))
        inspect_failing_play(self, self.session, failing)

    def show_assertions(self, report: AssertionReport) -> None:
        """Show the report on the assertions, and offer to step into a play that breaks one."""

        def step_into(play: tuple[int, ...]) -> None:
            self.go_back(partial(self.session.rewind, 0, play))

        entries = [ReportEntry([Piece(line)], report.play or None) for line in report.lines]
        self.show_dialog(ReportDialog("Assertions", entries, "step into this play" if report.play else ""), step_into)

    # Files

    def action_save_strategy(self) -> None:
        """Ask for a path, and write the winning strategy there. Ask first if that costs the star."""

        def take(path: str) -> None:
            self.session.save_strategy(path, lambda written: self.say(f"Written: {source_name(written)}", GOOD))

        advice = "As text, which `qbftui check` and `play --strategy` read."
        self.with_consent("Saving the strategy", partial(self.ask, "Save the strategy", advice, take, "plan.txt"))

    def action_name_variables(self) -> None:
        """Open the outline dialog, and reopen the game with the outline that it saves."""

        def use(path: str) -> None:
            words = f"Saved. Next time, add: --outline {source_name(path)}"
            reopen = partial(self.session.with_outline_file, path)
            self.wait_for("Reading", reopen, lambda session: self._replace_game(session, words))

        self.show_dialog(OutlineDialog(self.formula, self.outline, self.cursor.variable), use)

    def action_reload(self) -> None:
        """Read the game's files again, and replay the moves that are still legal."""

        def show(outcome: tuple[Session, int]) -> None:
            session, kept = outcome
            self._replace_game(session, f"Read again. {kept} of {len(self.game.moves)} moves are still legal.")

        self.wait_for(f"Reading {self.session.title}", self.session.reloaded, show)

    # Other games and screens

    def _replace_game(self, session: Session, words: str = "") -> None:
        self.post_message(OpenGame(session, words, in_place=True, is_saved=self._store is not None))

    def action_other_side(self) -> None:
        self.wait_for("Changing sides", self.session.on_the_other_side, self._replace_game)

    def action_resume(self) -> None:
        """Replace this game with the puzzle's unfinished saved game."""

        def show(saved: SavedGame, outcome: tuple[Session, int]) -> None:
            session, lost = outcome
            self._replace_game(session, session.take_over(saved, lost, Store.shared()))

        if saved := self._unfinished:
            self.wait_for("Resuming", partial(Session.resumed, saved.data), partial(show, saved))

    def action_go_on(self) -> None:
        """Open the next puzzle, unless this Enter was meant for a draft that has just won by itself."""
        is_meant_for_the_draft = self._is_enter_expected and monotonic() < self._changed_at + _SECONDS_FOR_A_LATE_ENTER
        if not is_meant_for_the_draft:
            self.action_next_puzzle()

    def action_next_puzzle(self) -> None:
        if self.puzzle:
            self.post_message(OpenNextPuzzle(self.puzzle, self.session.request.for_another_puzzle()))

    def action_trace(self) -> None:
        def trace() -> None:
            self.session.note_help("you watched an engine solve it")
            self.post_message(OpenTrace(self.formula, self.puzzle.engine if self.puzzle else None))

        self.with_consent("Watching an engine solve it", trace)
