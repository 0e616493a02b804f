"""The application: themes, the command palette, and navigation between screens."""

import codecs
import signal
import sys
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pkgutil import resolve_name
from typing import Any

from rich.console import RenderableType
from textual.app import SystemCommand
from textual.screen import Screen
from textual.theme import Theme
lazy from textual.drivers import linux_driver

from qbftui.playing.store import Store
from qbftui.ui.screens.base import DeckScreen
from qbftui.ui.styled_text import GOOD
from qbftui.ui.type_ahead import TypeAheadApp
from solvers.errors import QbfError
lazy from qbftui.course.order import chapter_ended_by, puzzle_after
lazy from qbftui.debugger.inputs import formula_subject
lazy from qbftui.playing.attempt import Attempt
lazy from qbftui.playing.attempts import ANSWERED_KINDS, open_attempt
lazy from qbftui.playing.request import Request
lazy from qbftui.playing.session import Session
lazy from qbftui.sources import Opened
lazy from qbftui.ui.navigation import OpenGame, OpenNextPuzzle, OpenPuzzle, OpenTrace
lazy from qbftui.ui.screens.course_cards import ending_card
lazy from qbftui.ui.screens.play import PlayScreen
lazy from qbftui.ui.screens.trace import TraceScreen
lazy from solvers.processes.suspension import descendants_suspended

_THEMES = (
    Theme(
        "qbftui-dark",
        primary="#3d9bff",
        accent="#ff9430",
        success="#3fc46f",
        warning="#e5c04b",
        error="#ff5468",
        foreground="#dde3ec",
        background="#12161d",
        surface="#181e28",
        panel="#222b39",
    ),
    Theme(
        "qbftui-light",
        primary="#1273e6",
        accent="#f26a00",
        success="#17a34a",
        warning="#b98a00",
        error="#e5243f",
        foreground="#1b222c",
        background="#fafbfc",
        surface="#f1f4f8",
        panel="#e1e7ef",
        dark=False,
    ),
)


def screen_for(attempt: Attempt, request: Request) -> DeckScreen:
    """Return the screen for the attempt's kind of puzzle."""
    screen: DeckScreen = resolve_name(ANSWERED_KINDS[attempt.puzzle.kind].screen)(attempt, request)
    return screen


def _ignore_undecodable_keys() -> None:
    """Make Textual skip input bytes that are not UTF-8. It has no option for that, and crashes on them."""
    if sys.platform != "win32":
        lenient = partial(codecs.getincrementaldecoder("utf-8"), errors="ignore")
        linux_driver.getincrementaldecoder = lambda encoding: lenient  # type: ignore[attr-defined]


def _suspend_children_with_app() -> None:
    """Extend Textual's handler of SIGTSTP, so that the engines stop while the app is stopped."""
    if hasattr(signal, "SIGTSTP") and callable(suspend_app := signal.getsignal(signal.SIGTSTP)):

        def suspend(*arguments: Any) -> None:
            with descendants_suspended():
                suspend_app(*arguments)

        signal.signal(signal.SIGTSTP, suspend)


class QbfApp(TypeAheadApp):
    CSS_PATH = "app.tcss"
    TITLE = "qbftui"
    ALLOW_SELECT = False

    def __init__(self, first_screen: Callable[[], DeckScreen]) -> None:
        super().__init__()
        self.store = Store.shared()
        self._first_screen = first_screen
        self._has_crashed = False
        for theme in _THEMES:
            self.register_theme(theme)
        saved = self.store.setting("theme")
        self.theme = saved if saved in self.available_themes else _THEMES[0].name

    def run_to_the_end(self) -> None:
        """Run the app, and exit with an error status if it crashed."""
        _ignore_undecodable_keys()
        self.run()
        if self.return_code or self._has_crashed:
            raise SystemExit(self.return_code or 1)

    def panic(self, *renderables: RenderableType) -> None:
        self._has_crashed = True  # Textual sets no return code when its input thread fails.
        super().panic(*renderables)

    def on_mount(self) -> None:
        if not self.is_headless:
            _suspend_children_with_app()
        self.theme_changed_signal.subscribe(self, lambda theme: self.store.set_setting("theme", theme.name))
        self.push_screen(self._first_screen())

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        for binding in screen.possible_keys() if isinstance(screen, DeckScreen) else ():
            if binding.action != "app.command_palette":
                run = partial(screen.run_action, binding.action)
                yield SystemCommand(binding.tooltip, f"Key: {binding.key_display}", run)
        yield SystemCommand("Theme", "Change the colours", self.action_change_theme)

    @property
    def _main_screens(self) -> list[DeckScreen]:
        """The open screens other than dialogs. The last is the one in use."""
        return [screen for screen in self.screen_stack if isinstance(screen, DeckScreen)]

    def _show(self, screen: DeckScreen, in_place: bool) -> None:
        if in_place and isinstance(self.screen, DeckScreen):
            self.switch_screen(screen)
        else:
            self.push_screen(screen)

    def on_open_game(self, message: OpenGame) -> None:
        self._show(PlayScreen(message.session, message.words, message.is_saved), message.in_place)

    def on_open_puzzle(self, message: OpenPuzzle) -> None:
        """Load a puzzle behind a progress dialog, and open the screen for its kind."""
        puzzle = message.puzzle
        request = replace(message.request, source=puzzle.address)

        def load(progress: object) -> Session | Attempt:
            if puzzle.kind == "play":
                return Session.open(request, opened=Opened(*puzzle.load(), puzzle))
            return open_attempt(puzzle)

        def show(loaded: Session | Attempt) -> None:
            screen = PlayScreen(loaded) if isinstance(loaded, Session) else screen_for(loaded, request)
            self._show(screen, message.in_place)

        for screen in self._main_screens:
            screen.note_puzzle(puzzle)
        origin = self._main_screens[-1]
        origin.wait_for(puzzle.title, load, show)

    def on_open_next_puzzle(self, message: OpenNextPuzzle) -> None:
        """Open the next puzzle, after the chapter's closing card if its last puzzle is won."""
        origin = self._main_screens[-1]
        try:
            following = puzzle_after(message.after)
        except QbfError as error:
            origin.complain(error)
            return
        if not following:
            origin.say("That was the last puzzle of this set.", GOOD)
            return
        opening = OpenPuzzle(following, message.request, in_place=True)
        if (chapter := chapter_ended_by(message.after)) and self.store.medal(message.after.address):
            origin.show_dialog(ending_card(chapter, self.store.medals()), lambda _: self.on_open_puzzle(opening))
        else:
            self.on_open_puzzle(opening)

    def on_open_trace(self, message: OpenTrace) -> None:
        try:
            self.push_screen(TraceScreen(formula_subject(message.formula, message.engine).start()))
        except QbfError as error:
            self._main_screens[-1].complain(error)
