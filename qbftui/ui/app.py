"""The application: themes, the command palette, and the ways from one screen to another."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from textual.app import App, SystemCommand
from textual.screen import Screen
from textual.theme import Theme

from puzzles.puzzle import Puzzle
from qbftui.playing.sitting import Request, Sitting
from qbftui.playing.store import Store
from qbftui.sources import Opened
from qbftui.ui.screens.base import DeckScreen
from qbftui.ui.screens.play import PlayScreen
from qbftui.ui.styled_text import GOOD
from solvers.errors import QbfError
from solvers.formats.files import Progress
from solvers.formula import Formula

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


class QbfApp(App[None]):
    CSS_PATH = "app.tcss"
    TITLE = "qbftui"
    ALLOW_SELECT = False

    def __init__(self, first_screen: Callable[[], DeckScreen]) -> None:
        super().__init__()
        self.store = Store.shared()
        self.last_puzzle: Puzzle | None = None
        self._first_screen = first_screen
        self._told_notice = ""
        for theme in _THEMES:
            self.register_theme(theme)
        saved = self.store.setting("theme")
        self.theme = saved if saved in self.available_themes else _THEMES[0].name

    def run_to_the_end(self) -> None:
        self.run()
        if self.return_code:
            raise SystemExit(self.return_code)

    def on_mount(self) -> None:
        self.theme_changed_signal.subscribe(self, lambda theme: self.store.set_setting("theme", theme.name))
        self.push_screen(self._first_screen())

    def take_store_notice(self) -> str:
        """What the store has to say, once."""
        told, self._told_notice = self._told_notice, self.store.notice
        return "" if told == self.store.notice else self.store.notice

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        for binding in screen.possible_keys() if isinstance(screen, DeckScreen) else ():
            if binding.action != "app.command_palette":
                run = partial(screen.run_action, binding.action)
                yield SystemCommand(binding.tooltip, f"Key: {binding.key_display}", run)
        yield SystemCommand("Theme", "Change the colours", self.action_change_theme)

    @property
    def can_go_back(self) -> bool:
        return len(self.screen_stack) > 2

    def open_game(self, origin: DeckScreen, title: str, work: Callable[[Progress], Sitting]) -> None:
        """A game replaces a game, and goes on top of any other screen."""
        show = self.switch_screen if isinstance(origin, PlayScreen) else self.push_screen

        def start(sitting: Sitting) -> None:
            self.last_puzzle = sitting.puzzle
            show(PlayScreen(sitting))

        origin.wait_for(title, work, start)

    def open_puzzle(self, origin: DeckScreen, puzzle: Puzzle, request: Request) -> None:
        request = replace(request, source=puzzle.address)
        self.open_game(origin, puzzle.title, lambda _: Sitting.open(request, opened=Opened(*puzzle.load(), puzzle)))

    def open_next(self, origin: DeckScreen, puzzle: Puzzle, request: Request) -> None:
        from qbftui.course.order import puzzle_after

        try:
            following = puzzle_after(puzzle)
        except QbfError as error:
            origin.complain(error)
            return
        if following:
            self.open_puzzle(origin, following, request)
        else:
            origin.say("That was the last puzzle of this set.", GOOD)

    def open_trace(self, origin: DeckScreen, formula: Formula, engine: str | None) -> None:
        from qbftui.debugger.opening import formula_subject  # `play` should not wait for the debugger.
        from qbftui.ui.screens.trace import TraceScreen

        try:
            self.push_screen(TraceScreen(formula_subject(formula, engine).start()))
        except QbfError as error:
            origin.complain(error)
