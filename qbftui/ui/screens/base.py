"""What the main screens share: a title line, panes, a message area, the key bar, help and find."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, ClassVar

from textual.actions import parse
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.geometry import Size
from textual.screen import Screen

from qbftui.ui.styled_text import BAD, BOLD, DIM, KEY, Line, Piece, width_of
from qbftui.ui.widgets.banner import Banner
from qbftui.ui.widgets.deck import Column, Deck
from qbftui.ui.widgets.pane import Pane
from solvers.errors import QbfError
from solvers.files.input import Progress
from solvers.text import quoted
lazy from puzzles.puzzle import Puzzle
lazy from qbftui.ui.screens.dialogs import InputDialog, ReportDialog, ReportEntry, Waiting

_ROWS_SEARCHED_AT_ONCE = 1_000
_KEY_NAMES = {"question_mark": "?", "slash": "/", "escape": "esc"}


def key(keys: str, action: str, word: str, meaning: str, shown: str | None = None) -> Binding:
    """Make a key binding. `word` labels it in the key bar, and `meaning` describes it in the help and the palette."""
    first = keys.partition(",")[0]
    return Binding(keys, action, word, key_display=shown or _KEY_NAMES.get(first, first), tooltip=meaning)


SHARED_KEYS = [
    key("tab", "cycle_pane(1)", "pane", "Next pane; ↑ ↓ PgUp PgDn Home End move in it"),
    key("shift+tab", "cycle_pane(-1)", "pane", "Previous pane"),
    key("z", "zoom", "zoom", "Give this pane the whole screen, or take that back"),
    key("slash", "find", "find", "Find"),
    key("n", "find_next", "next", "Find the next match"),
    key("escape", "back", "back", "Stop what is running, or go back"),
    key("ctrl+p", "app.command_palette", "palette", "All commands, and the themes"),
    key("question_mark,f1", "help", "help", "Help"),
    key("q,ctrl+c", "app.quit", "quit", "Quit"),
]


class DeckScreen(Screen[None]):
    """The base class of the main screens. Subclasses supply the panes, their layout and the text around them."""

    BINDINGS: ClassVar[list[BindingType]] = [*SHARED_KEYS]
    KEYS: ClassVar[Sequence[Binding]] = ()
    """A screen's own keys, which it also lists in `BINDINGS`."""
    ABOUT: ClassVar[Sequence[str]] = ()
    MESSAGE_ROWS: ClassVar[int] = 3
    AUTO_FOCUS = ""

    def __init__(self, panes: Sequence[Pane], spare: Sequence[Pane] = ()) -> None:
        super().__init__()
        self.deck = Deck(panes, self.arrange_panes, spare)
        self.notice: list[Line] = []
        """A temporary message, shown instead of `message_lines` until the screen clears it."""
        self.wanted = ""
        self._banners = [
            Banner(lambda width: [self.title_line(width)]),
            Banner(self.top_lines, most=6),
            Banner(lambda width: self.notice or self.message_lines(width), least=self.MESSAGE_ROWS, most=6),
            Banner(lambda width: [self._key_bar(width)]),
        ]
        for banner, name in zip(self._banners, ("title", "top", "message", "keys"), strict=True):
            banner.add_class(name)

    @property
    def can_go_back(self) -> bool:
        return len(self.app.screen_stack) > 2

    def compose(self) -> ComposeResult:
        yield from (*self._banners[:2], self.deck, *self._banners[2:])

    def arrange_panes(self, size: Size) -> Sequence[Column]:
        """Return where the panes go in a deck of this size."""
        raise NotImplementedError

    def title_line(self, width: int) -> Line:
        """Return the screen's first line."""
        raise NotImplementedError

    def top_lines(self, width: int) -> list[Line]:
        """Return the text between the title and the panes."""
        return []

    def message_lines(self, width: int) -> list[Line]:
        """Return the text between the panes and the key bar."""
        return []

    def offered(self) -> Iterable[str]:
        """Return the actions to list in the key bar, the most useful first."""
        return ()

    def note_puzzle(self, puzzle: Puzzle) -> None:
        """React to a puzzle being opened, on this screen or on one above it."""

    def redraw_banners(self) -> None:
        """Update all the text around the panes."""
        for banner in self._banners:
            banner.redraw()

    def redraw_title(self) -> None:
        self._banners[0].redraw()

    def say(self, text: str, style: str = "") -> None:
        """Show a temporary message under the panes."""
        self.notice = [[Piece(text[:2_000], style)]]
        self.redraw_banners()

    def complain(self, error: object) -> None:
        """Show an error message under the panes."""
        text = str(error)
        first = text.partition(" ")[0]
        is_word = first.isalpha() and len(first) > 1  # And not a variable or a file, whose case must stay.
        self.say(text[0].upper() + text[1:] if is_word else text, BAD)

    def show_dialog(self, dialog: Screen[Any], then: Callable[[Any], object] | None = None) -> None:
        """Open a dialog, and pass its result to `then` unless it was cancelled."""

        def closed(result: object) -> None:
            if then and result is not None:
                then(result)

        self.app.push_screen(dialog, closed)

    def ask(self, title: str, advice: str, take: Callable[[str], None], value: str = "") -> None:
        """Ask the user for a line of text, and pass it to `take`."""
        self.show_dialog(InputDialog(title, advice, take, value))

    def wait_for[T](self, title: str, work: Callable[[Progress], T], then: Callable[[T], object]) -> None:
        """Run slow work behind a progress dialog. Pass its result to `then`, or show its error."""

        def done(outcome: T | QbfError) -> None:
            if isinstance(outcome, QbfError):
                self.complain(outcome)
            else:
                then(outcome)

        self.show_dialog(Waiting(title, work), done)

    def possible_keys(self) -> Iterator[Binding]:
        """Yield the documented key bindings that can be used now."""
        for binding in (*self.KEYS, *SHARED_KEYS):
            _, name, parameters = parse(binding.action)
            if binding.tooltip and self.check_action(name, parameters):
                yield binding

    def _key_bar(self, width: int) -> Line:
        """List as many keys as fit, the most useful first, and always help and quit.

        Textual's Footer keeps a fixed order and hides what does not fit, so at 80 columns it loses keys that matter.
        """
        possible = {binding.action: binding for binding in self.possible_keys()}
        if not self.can_go_back:
            del possible["back"]

        def item(action: str) -> Line:
            binding = possible[action]
            return [Piece(binding.key_display or "", KEY, action), Piece(f" {binding.description}  ", DIM, action)]

        line: Line = []
        last = [*item("help"), *item("app.quit")]
        for action in dict.fromkeys((*self.offered(), "cycle_pane(1)", "find", "zoom", "app.command_palette")):
            if action in possible and width_of([*line, *item(action), *last]) <= width + 2:
                line += item(action)
        last[-1] = last[-1]._replace(text=last[-1].text.rstrip())
        return [*line, *last]

    def help_entries(self) -> list[ReportEntry]:
        """Return the part of the help that comes before the keys."""
        return [ReportEntry([Piece(paragraph)]) for text in self.ABOUT for paragraph in (text, "")]

    def action_help(self) -> None:
        entries = self.help_entries()
        for heading, bindings in (("Keys here", self.KEYS), ("Keys everywhere", SHARED_KEYS)):
            entries.append(ReportEntry([Piece(heading, BOLD)]))
            entries += (
                ReportEntry([Piece(f"  {b.key_display:10}", KEY), Piece(b.tooltip)]) for b in bindings if b.tooltip
            )
            entries.append(ReportEntry([]))
        entries.append(
            ReportEntry([Piece("The mouse works too: on keys in the bar, on variables, rows and tabs.", DIM)])
        )
        self.show_dialog(ReportDialog("Help", entries))

    def action_cycle_pane(self, step: int) -> None:
        self.deck.cycle(step)

    def action_zoom(self) -> None:
        self.deck.toggle_zoom()

    def action_back(self) -> None:
        """Leave the zoom, or else go back a screen, or else clear the message."""
        if self.deck.is_zoomed:
            self.deck.toggle_zoom()
        elif self.can_go_back:
            self.app.pop_screen()
        else:
            self.notice = []
            self.redraw_banners()

    def find_advice(self) -> str:
        """Return the hint that the Find dialog shows."""
        return f"Any text in the {self.deck.current.heading} pane."

    def action_find(self) -> None:
        def take(text: str) -> None:
            self.wanted = text
            self.action_find_next()

        self.ask("Find", self.find_advice(), take, self.wanted)

    def action_find_next(self) -> None:
        if self.wanted:
            self._search(self.deck.current, self.wanted, self.deck.current.cursor + 1, self.deck.current.count())

    def _search(self, pane: Pane, text: str, start: int, left: int) -> None:
        """Search a pane for text, a slice at a time, so that keys are answered while a long list is searched."""
        if text != self.wanted:
            return
        rows = min(left, _ROWS_SEARCHED_AT_ONCE)
        if (row := pane.find(text, start, rows)) is not None:
            pane.pick(row)
        elif left > rows:
            self.say(f"Searching for {quoted(text)}…", DIM)
            self.set_timer(0.001, lambda: self._search(pane, text, start + rows, left - rows))
        else:
            self.complain(f"the {pane.heading} pane has no {quoted(text)}.")
