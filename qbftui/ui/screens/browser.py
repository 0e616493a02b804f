"""The puzzle browser: the path, the daily puzzle, the sets and what is unfinished, each in a tab."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cache, partial
from pathlib import Path
from typing import ClassVar

from textual import events
from textual.binding import Binding, BindingType
from textual.geometry import Size

from puzzles.catalogue import bundled_sets, chapters, path_puzzles
from puzzles.manifest import read_set
from puzzles.pictures.lookup import find_picture
from puzzles.pictures.picture import Picture
from puzzles.puzzle import Puzzle, PuzzleSet
from qbftui.course.endless import daily_puzzles, unwon_by_level
from qbftui.playing.attempts import ANSWERED_KINDS
from qbftui.playing.daily import medal_of_day, share_line, streak
from qbftui.playing.draft import load_draft
from qbftui.playing.store import Medal, SavedGame, Store
from qbftui.ui.screens.base import DeckScreen, key
from qbftui.ui.styled_text import BOLD, DIM, GOOD, WARN, Line, Piece, spread, symbol
from qbftui.ui.widgets.deck import Column, DeckSlot
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.shelf_panes import Item, Preview, PreviewPane, Shelf, ShelfPane, medal_piece
from solvers.formula import Formula
from solvers.text import printable
lazy from qbftui.playing.request import Request
lazy from qbftui.playing.session import Session
lazy from qbftui.ui.navigation import OpenGame, OpenPuzzle, OpenTrace
lazy from qbftui.ui.screens.course_cards import welcome_card
lazy from qbftui.ui.screens.files import FilePicker
lazy from qbftui.ui.screens.new_formula import NewFormulaScreen
lazy from qbftui.ui.screens.question import Question

_WELCOMED = "welcomed"
"""The setting that keeps the welcome from being shown twice."""
_LIST_WIDTHS = 40, 48
"""On a narrow screen, and on a wide one."""
_DAYS_SHOWN = 7


class BrowserScreen(DeckScreen):
    """Lists the bundled puzzles, or the given `sets`. `template` holds the options with which games are opened."""

    KEYS = (
        key("enter", "play", "play", "Play the selected puzzle"),
        key("right", "cycle_list(1)", "list", "Show another list: the path, the daily puzzle, the sets", "←→"),
        key("left", "cycle_list(-1)", "", ""),
        key("pagedown", "next_shelf", "chapter", "Go to the next chapter or set; PgUp goes back", "PgDn"),
        key("N", "next_puzzle", "next", "Play the first puzzle of the path that you have not won"),
        key("U", "resume", "resume", "Resume your latest unfinished game, or else an unfinished answer"),
        key("y", "share", "copy", "Copy the line that shares your win of a daily puzzle"),
        key("delete", "forget", "forget", "Forget the selected unfinished game", "del"),
        key("T", "trace", "trace", "Watch a solver work on the selected puzzle"),
        key("E", "new_formula", "new formula", "Type a formula of your own, and play or trace it"),
        key("ctrl+o", "open_file", "open", "Open a file or a folder of your own"),
    )
    BINDINGS: ClassVar[list[BindingType]] = [*KEYS]
    ABOUT = (
        "A quantified Boolean formula is a game between ∃ (“there exists”) and ∀ (“for all”). Every puzzle can be won"
        " from the side that it gives you. The path leads through the best of them, and the sets hold them all.",
        "✓ marks a win, and ★ a win with no help. ●●○○○ is the difficulty.",
        *(f"In a puzzle marked {kind.glyph} you {kind.activity}." for kind in ANSWERED_KINDS.values()),
    )
    MESSAGE_ROWS = 1

    def __init__(self, sets: Sequence[PuzzleSet] = (), template: Request | None = None, greets: bool = False) -> None:
        """With `greets`, a user who has never played is welcomed and led to the first lesson."""
        self.is_bundled = not sets
        self.path_list, self.daily_list = ShelfPane("Path"), ShelfPane("Daily")
        self.set_list = ShelfPane("Sets" if self.is_bundled else "Puzzles")
        self.unfinished_list = ShelfPane("Unfinished", "Games and answers that you leave wait here.")
        self.lists = [self.path_list, self.daily_list] * self.is_bundled + [self.set_list, self.unfinished_list]
        self.preview = PreviewPane()
        super().__init__([*self.lists, self.preview])
        self.sets = list(sets or bundled_sets())
        self.course = path_puzzles() if self.is_bundled else [puzzle for each in sets for puzzle in each.puzzles]
        self.template = template
        self.medals: dict[str, Medal] = {}
        self.store = Store.shared()
        self._greets = greets
        self._last_played: Puzzle | None = None

    def on_mount(self) -> None:
        self.fill_lists()
        self.point_at(self.first_unsolved())
        if notice := self.store.take_notice():
            self.say(notice, WARN)
        if self._greets and not (self.medals or self.unfinished_list.item or self.store.setting(_WELCOMED)):
            self.store.set_setting(_WELCOMED, "yes")
            self.show_dialog(welcome_card(), lambda _: self.action_next_puzzle())

    def on_screen_resume(self) -> None:
        self.fill_lists()
        self.point_at(self._last_played)
        self._last_played = None

    def note_puzzle(self, puzzle: Puzzle) -> None:
        self._last_played = puzzle

    def fill_lists(self) -> None:
        """Read the medals and unfinished games from the store, and list the puzzles with them."""
        medals = self.medals = self.store.medals()
        if self.is_bundled:
            numbered = enumerate(chapters(), 1)
            self.path_list.show([Shelf(f"{n}  {c.title}", c.description, c.puzzles) for n, c in numbered], medals)
            self.daily_list.show(self._daily_shelves(), medals)
        self.set_list.show([Shelf(each.title, each.description, each.puzzles) for each in self.sets], medals)
        written = (puzzle for each in self.sets for puzzle in each.puzzles if puzzle.kind != "play")
        drafts = [each for each in written if each.address not in medals and load_draft(self.store, each.address)]
        games = Shelf("Games", "Games, as you left them.", self.store.saved_games(), has_tally=False)
        answers = Shelf("Answers", "Answers, as you left them.", drafts, has_tally=False)
        self.unfinished_list.show([games, answers], medals)

    def _daily_shelves(self) -> list[Shelf]:
        """Return the Daily tab's groups: today's puzzle, the earlier days', and an unwon one of each level."""
        today, *earlier = daily_puzzles(date.today(), _DAYS_SHOWN)
        more = unwon_by_level(self.medals)
        return [
            Shelf("Today", "A new puzzle every day, from easy on Monday to hard on Sunday.", [today], has_tally=False),
            Shelf("The days before", "Only a win on the day itself counts for the streak.", earlier),
            Shelf("One more", "Positions in which the obvious move fails, one of each level.", more, has_tally=False),
        ]

    @property
    def current_list(self) -> ShelfPane:
        """The list whose tab is in front."""
        return next((pane for pane in self.lists if pane.display), self.lists[0])

    @property
    def item(self) -> Item | None:
        """The selected puzzle or unfinished game."""
        return self.current_list.item

    def first_unsolved(self) -> Puzzle | None:
        return next((puzzle for puzzle in self.course if puzzle.address not in self.medals), None)

    def point_at(self, puzzle: Puzzle | None) -> None:
        """Select a puzzle in the current list, or else in the first list that has it."""
        for pane in (self.current_list, *self.lists) if puzzle else ():
            if puzzle and pane.point_at(puzzle):
                self.deck.bring_forward(pane)
                break
        self.show_item()

    # What is shown

    def arrange_panes(self, size: Size) -> Sequence[Column]:
        width = _LIST_WIDTHS[size.width >= 110]
        return [Column(width, [DeckSlot(1, self.lists)]), Column(size.width - width, [DeckSlot(1, [self.preview])])]

    def title_line(self, width: int) -> Line:
        medals = [self.medals.get(puzzle.address) for puzzle in self.course]
        tally = [Piece(f"{sum(map(bool, medals))} of {len(medals)} won")]
        if stars := medals.count(Medal.CLEAN):
            tally.append(Piece(f" · {stars} ★", WARN))
        if self.is_bundled and (days := streak(self.store, date.today())):
            tally.append(Piece(f" · {days}-day streak", GOOD))
        return spread([Piece("qbftui", BOLD), Piece("  a formula is a game: ∃ against ∀", DIM)], tally, width)

    def message_lines(self, width: int) -> list[Line]:
        shelf = self.current_list.shelf
        return [[Piece(shelf.description if shelf else "", DIM)]]

    def offered(self) -> Iterable[str]:
        return (
            "play",
            "share",
            "cycle_list(1)",
            "forget",
            "resume",
            "new_formula",
            "find",
            "open_file",
            "next_shelf",
            "trace",
        )

    def possible_keys(self) -> Iterator[Binding]:
        for binding in super().possible_keys():
            is_on_sets = binding.action == "next_shelf" and self.current_list is not self.path_list
            yield replace(binding, description="next group") if is_on_sets else binding

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        item = self.item
        possible = {
            "play": item is not None,
            "resume": self.unfinished_list.item is not None,
            "forget": isinstance(item, SavedGame),
            "trace": isinstance(item, Puzzle),
            "share": isinstance(item, Puzzle) and item.set_name == "day" and item.address in self.medals,
            "zoom": False,
        }
        return possible.get(action, True)

    def show_item(self) -> None:
        """Preview the selected item."""
        item = self.item
        if isinstance(item, Puzzle):
            self.preview.show(self._preview_of(item))
        else:
            self.preview.show(
                Preview(printable(item.title), [[Piece("Enter resumes this game.")]]) if item else Preview()
            )
        self.redraw_banners()

    def _preview_of(self, puzzle: Puzzle) -> Preview:
        """Return the story and picture of a puzzle, with its rules or, once it is won, its lesson."""
        above = [_task_line(puzzle), [], [Piece(puzzle.story)]]
        if puzzle.set_name == "day" and puzzle.is_bundled:
            below = self._streak_lines(puzzle)
        elif puzzle.address in self.medals and puzzle.lesson:
            below = [[medal_piece(self.medals[puzzle.address]), Piece(puzzle.lesson, DIM)]]
        else:
            below = [[Piece(puzzle.rules, DIM)]] if puzzle.rules and self.size.height >= 30 else []
        drawn = _picture_or_formula(puzzle) if puzzle.is_bundled else None  # A user's file may be large, or broken.
        return Preview(puzzle.title, above, drawn, below, puzzle.id)

    def _streak_lines(self, puzzle: Puzzle) -> list[Line]:
        """Return the medals of the last days, and the line to share if this puzzle is won."""
        days = [date.today() - timedelta(ago) for ago in reversed(range(_DAYS_SHOWN))]
        week = [
            each for day in days for each in (Piece(f"{day:%a}"[:2], DIM), medal_piece(medal_of_day(self.store, day)))
        ]
        shared = share_line(self.store, puzzle)
        return [week, [Piece(shared, GOOD) if shared else Piece("Win each day’s puzzle for a streak.", DIM)]]

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        self.show_item()

    def on_pane_picked(self, message: Pane.Picked) -> None:
        self.notice = []
        if message.opened:
            self.action_play()
        else:
            self.show_item()

    # Actions

    def action_cycle_list(self, step: int) -> None:
        self.notice = []
        self.deck.bring_forward(self.lists[(self.lists.index(self.current_list) + step) % len(self.lists)])

    def action_cycle_pane(self, step: int) -> None:
        self.action_cycle_list(step)

    def action_next_shelf(self) -> None:
        self.current_list.action_page(1)

    def request(self, source: str) -> Request:
        """Return the request that opens a puzzle or file with this browser's options."""
        usual = Request(source, propagate=self.store.setting("propagate") != "off")
        return replace(self.template, source=source) if self.template else usual

    def action_play(self) -> None:
        self.open(self.item)

    def open(self, item: Item | None) -> None:
        """Resume a saved game, or start a puzzle."""
        if isinstance(item, SavedGame):
            self.resume(item)
        elif item:
            self.post_message(OpenPuzzle(item, self.request(item.address)))

    def action_next_puzzle(self) -> None:
        if puzzle := self.first_unsolved():
            self.open(puzzle)
        else:
            self.say("You have won them all.", GOOD)

    def action_resume(self) -> None:
        self.unfinished_list.reveal(0)
        self.open(self.unfinished_list.item)

    def resume(self, saved: SavedGame) -> None:
        """Load a saved game behind a progress dialog, and open it."""

        def show(outcome: tuple[Session, int]) -> None:
            session, lost = outcome
            self.post_message(OpenGame(session, session.take_over(saved, lost, self.store)))

        self.wait_for(f"Resuming {printable(saved.title)}", partial(Session.resumed, saved.data), show)

    def action_forget(self) -> None:
        if isinstance(item := self.item, SavedGame):
            self.store.forget_game(item.key)
            self.on_screen_resume()

    def action_share(self) -> None:
        if isinstance(puzzle := self.item, Puzzle):
            self.app.copy_to_clipboard(share_line(self.store, puzzle))
            self.say("Sent to the terminal’s clipboard. `qbftui puzzles --daily` prints the line too.", GOOD)

    def action_trace(self) -> None:
        """Open a solver's run on the selected puzzle. That shows who wins and how, so it may cost the star."""
        puzzle = self.item
        assert isinstance(puzzle, Puzzle)

        def watch(_: object = None) -> None:
            if not puzzle.is_lesson:
                self.store.note_answer_seen(puzzle.address)
            self.wait_for(puzzle.title, lambda _: OpenTrace(puzzle.load()[0], puzzle.engine), self.post_message)

        has_star = self.medals.get(puzzle.address) is Medal.CLEAN
        if has_star or puzzle.is_lesson or self.store.has_seen_answer(puzzle.address):
            watch()
        else:
            text = "A solver’s run shows the answer, so this puzzle could then no longer earn its ★."
            self.show_dialog(Question("Watch a solver?", text, "watch it"), watch)

    def action_new_formula(self) -> None:
        self.app.push_screen(NewFormulaScreen(self.request("")))

    def action_open_file(self) -> None:
        def browse(puzzles: PuzzleSet) -> None:
            self.app.push_screen(BrowserScreen([puzzles]))

        def take(path: Path) -> None:
            """Browse a folder as a set of puzzles, or open a file as a game."""
            if path.is_dir():
                self.wait_for(printable(path.name), lambda _: read_set(path), browse)
            else:
                load = partial(Session.open, self.request(str(path)))
                self.wait_for(printable(path.name), load, lambda session: self.post_message(OpenGame(session)))

        self.show_dialog(FilePicker(Path.cwd()), take)

    def find_advice(self) -> str:
        return "Words from a puzzle’s title or story."

    def action_find_next(self) -> None:
        """Search the current list, or the sets if it has no such puzzle."""
        pane = self.current_list
        if self.wanted and pane.find(self.wanted, 0, pane.count()) is None:
            self.deck.bring_forward(self.set_list)
        super().action_find_next()


def _task_line(puzzle: Puzzle) -> Line:
    """Return what the user does in a puzzle, on which side, and how hard it is."""
    if puzzle.kind in ANSWERED_KINDS:
        line = [Piece(ANSWERED_KINDS[puzzle.kind].activity.capitalize(), BOLD)]
    else:
        line = [Piece("Play", BOLD)]
    if puzzle.side:
        line += [Piece(" as ", BOLD), symbol(puzzle.side)]
    return [*line, Piece(f"  {puzzle.dots}", DIM)]


@cache
def _picture_or_formula(puzzle: Puzzle) -> Picture | Formula:
    formula, board = puzzle.load()
    return find_picture(formula, board, puzzle) or formula
