"""The puzzle browser."""

import time
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import ClassVar, NamedTuple

from textual.binding import BindingType
from textual.geometry import Size

from puzzles.catalogue import bundled_sets
from puzzles.manifest import read_set
from puzzles.puzzle import Puzzle, PuzzleSet
from qbftui.course.endless import endless_set
from qbftui.playing.draft import load_draft
from qbftui.playing.request import Request
from qbftui.playing.session import Session
from qbftui.playing.store import MEDAL_GLYPHS, Medal, SavedGame, Store
from qbftui.ui.navigation import OpenGame, OpenPuzzle, OpenTrace
from qbftui.ui.screens.base import DeckScreen, key
from qbftui.ui.screens.files import FilePicker
from qbftui.ui.screens.layouts import browser_layout
from qbftui.ui.styled_text import BOLD, DIM, FAINT, GOOD, WARN, Line, Piece, spread, symbol
from qbftui.ui.widgets.deck import Column
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.shelf_panes import ListPane, PreviewPane
from solvers.errors import QbfError
from solvers.text import printable, quoted

_UNFINISHED = "Unfinished"
_MEDAL_STYLES = {Medal.NONE: FAINT, Medal.WON: GOOD, Medal.CLEAN: f"bold {WARN}"}


class Shelf(NamedTuple):
    title: str
    description: str
    items: Sequence[Puzzle | SavedGame]
    counts: bool = True


class BrowserScreen(DeckScreen):
    KEYS = (
        key("enter", "play", "play", "Play the selected puzzle"),
        key("right", "shelf(1)", "set", "Another set", "←→"),
        key("left", "shelf(-1)", "", ""),
        key("N", "next_puzzle", "next puzzle", "Play the first puzzle that you have not won"),
        key("U", "resume", "resume", "Resume your latest unfinished game, or else an unfinished answer"),
        key("delete", "forget", "forget", "Forget the selected unfinished game", "del"),
        key("T", "trace", "trace", "Watch an engine solve the selected puzzle"),
        key("ctrl+o", "open_file", "open", "Open a file or a folder of your own"),
    )
    BINDINGS: ClassVar[list[BindingType]] = [*KEYS]
    ABOUT = (
        "A quantified Boolean formula is a game between ∃ (“there is”) and ∀ (“for all”). Every puzzle can be won"
        " from the side that it gives you. If this is new to you, start with the tutorial.",
        "✓ marks a win. ★ marks a win against the perfect opponent with no hint and no undo. ●●○○○ is the difficulty.",
        "In a puzzle marked ✎ you write a strategy, or repair a formula. It opens as you left it.",
    )
    MESSAGE_ROWS = 1

    def __init__(self, sets: Sequence[PuzzleSet] = (), template: Request | None = None) -> None:
        self.shelf_list = ListPane("Sets", lambda: len(self.shelves), self.shelf_row)
        self.item_list = ListPane("Puzzles", lambda: len(self.shelf.items), self.item_row)
        self.preview = PreviewPane()
        super().__init__([self.item_list, self.preview, self.shelf_list])
        self.is_bundled = not sets
        self.sets = list(sets or bundled_sets())
        self.template = template
        self.shelves: list[Shelf] = []
        self.medals: dict[str, Medal] = {}
        self.store = Store.shared()
        self._last_played: Puzzle | None = None
        self._found: list[Shelf] = []
        self._load = cache(lambda puzzle: puzzle.load())

    def on_mount(self) -> None:
        self.take_stock()
        self.point_at(self.first_unsolved())
        if notice := self.store.take_notice():
            self.say(notice, WARN)

    def on_screen_resume(self) -> None:
        if self.shelves:
            title, played = self.shelf.title, self._last_played
            self.take_stock()
            self.shelf_list.cursor = next((k for k, shelf in enumerate(self.shelves) if shelf.title == title), 0)
            self._last_played = None
            self.point_at(played)

    def note_puzzle(self, puzzle: Puzzle) -> None:
        self._last_played = puzzle

    def take_stock(self) -> None:
        self.medals = self.store.medals()
        sets = [*self.sets, endless_set(self.medals)] if self.is_bundled else self.sets
        self.shelves = [Shelf(each.title, each.description, each.puzzles, each in self.sets) for each in sets]
        if unfinished := self.unfinished():
            self.shelves.append(Shelf(_UNFINISHED, "Games and answers, as you left them.", unfinished, False))
        self.shelves += self._found

    def unfinished(self) -> list[Puzzle | SavedGame]:
        written = (puzzle for each in self.sets for puzzle in each.puzzles if puzzle.kind != "play")
        drafts = [each for each in written if each.address not in self.medals and load_draft(self.store, each.address)]
        return [*self.store.saved_games(), *drafts]

    @property
    def shelf(self) -> Shelf:
        return self.shelves[min(self.shelf_list.cursor, len(self.shelves) - 1)] if self.shelves else Shelf("", "", ())

    @property
    def item(self) -> Puzzle | SavedGame:
        return self.shelf.items[min(self.item_list.cursor, len(self.shelf.items) - 1)]

    def first_unsolved(self) -> Puzzle | None:
        return next((p for each in self.sets for p in each.puzzles if p.address not in self.medals), None)

    def point_at(self, puzzle: Puzzle | None) -> None:
        row = self.item_list.cursor
        for place, shelf in enumerate(self.shelves):
            if puzzle in shelf.items and (puzzle not in self.shelf.items or shelf is self.shelf):
                self.shelf_list.cursor, row = place, shelf.items.index(puzzle)
        self.show_shelf(row)

    # What is shown

    def arrange_panes(self, size: Size) -> Sequence[Column]:
        return browser_layout(size, self.shelf_list, self.item_list, self.preview)

    def title_line(self, width: int) -> Line:
        puzzles = [puzzle for each in self.sets for puzzle in each.puzzles]
        medals = [self.medals.get(puzzle.address) for puzzle in puzzles]
        tally = f"{sum(map(bool, medals))} of {len(puzzles)} won"
        stars = Piece(f" · {medals.count(Medal.CLEAN)} ★" * (Medal.CLEAN in medals), WARN)
        name = [Piece("qbftui", BOLD), Piece("  a formula is a game: ∃ against ∀", DIM)]
        return spread(name, [Piece(tally), stars], width)

    def message_lines(self, width: int) -> list[Line]:
        return [[Piece(self.shelf.description, DIM)]]

    def offered(self) -> Iterable[str]:
        return ("play", "shelf(1)", "resume", "forget", "find", "open_file", "next_puzzle", "trace")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "resume":
            return any(shelf.title == _UNFINISHED and not shelf.counts for shelf in self.shelves)
        if action in ("forget", "trace") and self.shelves:
            return isinstance(self.item, SavedGame) == (action == "forget")
        return action != "find_next"

    def shelf_row(self, index: int, width: int) -> Line:
        shelf = self.shelves[index]
        won = sum(isinstance(item, Puzzle) and item.address in self.medals for item in shelf.items)
        tally = Piece(f"{won}/{len(shelf.items)}" if shelf.counts else "", GOOD if won == len(shelf.items) else DIM)
        return spread([Piece("▸" if shelf is self.shelf else " ", BOLD), Piece(shelf.title)], [tally], width)

    def item_row(self, index: int, width: int) -> Line:
        item = self.shelf.items[index]
        pointer = Piece("▸" if item is self.item else " ", BOLD)
        if isinstance(item, SavedGame):
            when = time.strftime("%d %b %H:%M", time.localtime(item.saved))
            return spread([pointer, Piece(printable(item.title))], [Piece(when, DIM)], width)
        medal = self.medals.get(item.address, Medal.NONE)
        left = [pointer, Piece(f"{MEDAL_GLYPHS[medal]} ", _MEDAL_STYLES[medal]), Piece(item.title)]
        kind = Piece("✎ " * (item.kind != "play"), DIM)
        return spread(left, [kind, symbol(item.side) if item.side else Piece(" "), Piece(f" {item.dots}", DIM)], width)

    def show_shelf(self, row: int = 0) -> None:
        self.shelf_list.redraw()
        self.shelf_list.reveal(self.shelf_list.cursor)
        self.item_list.redraw()
        self.item_list.reveal(row)
        self.show_item()

    def show_item(self) -> None:
        item = self.item
        if isinstance(item, SavedGame):
            self.preview.show(printable(item.title), "Enter resumes this game.", None)
        else:
            is_bundled = self.is_bundled and item.address == item.id
            is_quick = is_bundled and (item.recipe or any(item in each.puzzles for each in self.sets))
            self.preview.show(item.title, item.story, self._load(item) if is_quick else None, item.id, item)
        self.redraw_banners()

    def on_pane_picked(self, message: Pane.Picked) -> None:
        self.notice = []
        if message.pane is self.shelf_list:
            self.show_shelf()
            if message.opened:
                self.deck.bring_forward(self.item_list)
        elif message.opened:
            self.action_play()
        else:
            self.show_item()

    # Actions

    def action_shelf(self, step: int) -> None:
        self.notice = []
        self.shelf_list.cursor = (self.shelf_list.cursor + step) % len(self.shelves)
        self.show_shelf()

    def request(self, source: str) -> Request:
        usual = Request(source, propagate=self.store.setting("propagate") != "off")
        return replace(self.template, source=source) if self.template else usual

    def action_play(self) -> None:
        self.open(self.item)

    def open(self, item: Puzzle | SavedGame) -> None:
        if isinstance(item, SavedGame):
            self.resume(item)
        else:
            self.post_message(OpenPuzzle(item, self.request(item.address)))

    def action_next_puzzle(self) -> None:
        if puzzle := self.first_unsolved():
            self.point_at(puzzle)
            self.action_play()
        else:
            self.say("You have won them all.", GOOD)

    def action_resume(self) -> None:
        for item in self.unfinished()[:1]:
            self.open(item)

    def resume(self, saved: SavedGame) -> None:
        def show(outcome: tuple[Session, int]) -> None:
            session, lost = outcome
            if not lost:  # Under a key of its own, so that two copies that resume one game do not overwrite each other.
                self.store.save_game(session.key, saved.title, saved.data)
                self.store.forget_game(saved.key)
            changed = f"The file has changed: the last {lost} of your moves are no longer legal." if lost else ""
            self.post_message(OpenGame(session, changed))

        self.wait_for(f"Resuming {printable(saved.title)}", partial(Session.resumed, saved.data), show)

    def action_forget(self) -> None:
        if isinstance(item := self.item, SavedGame):
            self.store.forget_game(item.key)
            self.on_screen_resume()

    def action_trace(self) -> None:
        if isinstance(puzzle := self.item, Puzzle):
            self.store.note_answer_seen(puzzle.address)
            self.wait_for(puzzle.title, lambda _: OpenTrace(puzzle.load()[0], puzzle.engine), self.post_message)

    def action_open_file(self) -> None:
        def browse(puzzles: PuzzleSet) -> None:
            self.app.push_screen(BrowserScreen([puzzles]))

        def take(path: Path) -> None:
            if path.is_dir():
                self.wait_for(printable(path.name), lambda _: read_set(path), browse)
            else:
                load = partial(Session.open, self.request(str(path)))
                self.wait_for(printable(path.name), load, lambda session: self.post_message(OpenGame(session)))

        self.show_dialog(FilePicker(Path.cwd()), take)

    def action_find(self) -> None:
        def take(text: str) -> None:
            if not (found := [puzzle for each in self.sets for puzzle in each.puzzles if puzzle.mentions(text)]):
                raise QbfError(f"No puzzle mentions {quoted(text)}.")
            self._found = [Shelf("Found", f"Puzzles that mention {quoted(text)}.", found)]
            self.take_stock()
            self.shelf_list.cursor = len(self.shelves) - 1
            self.show_shelf()

        self.ask("Find", "Words from a title or a story.", take)
