"""The cards that frame the course: the welcome on a first start, and the ending of each chapter."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content

from puzzles.catalogue import Chapter, chapters
from qbftui.playing.store import Medal
from qbftui.ui.screens.dialogs import Dialog
from qbftui.ui.styled_text import BOLD, DIM, KEY, PLAYER, Line, Piece, symbol, width_of
from qbftui.ui.widgets.banner import Banner
from qbftui.ui.widgets.shelf_panes import medal_piece
from solvers.formula import EXISTS, FORALL

_LARGE_EXISTS = ("▀▀▀▀▀▀██", " ▄▄▄▄▄██", " ▀▀▀▀▀██", "▄▄▄▄▄▄██")
_LARGE_FORALL = ("██      ██", " ██▄▄▄▄██ ", "  ██▀▀██  ", "   ▀██▀   ")
_MOST_ROWS = 20


class Card(Dialog[bool]):
    """A short text under a centred heading. Enter closes it with True."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter,N", "go_on")]
    DEFAULT_CSS = "Card .box { padding: 1 2; }"

    def __init__(self, title: str, heading: Sequence[Line], text: Sequence[Line], enter: str, escape: str) -> None:
        super().__init__()
        self._title, self._heading, self._text = title, heading, text
        self._keys = [Piece("Enter", KEY, "go_on"), Piece(f" {enter}     ", "", "go_on")]
        self._keys += [Piece("Esc", KEY, "close"), Piece(f" {escape}", DIM, "close")]

    def compose(self) -> ComposeResult:
        with Vertical(classes="box") as box:
            box.border_title = Content(self._title)
            yield Banner(self._lines, most=_MOST_ROWS)

    def _lines(self, width: int) -> list[Line]:
        def centred(line: Line) -> Line:
            return [Piece(" " * ((width - width_of(line)) // 2)), *line]

        return [*map(centred, self._heading), [], *self._text, [], centred(self._keys)]

    def action_go_on(self) -> None:
        self.close(True)


def welcome_card() -> Card:
    """Return the card that a new user sees first."""
    exists, forall = PLAYER[EXISTS], PLAYER[FORALL]
    heading = [
        [Piece(left, exists), Piece(f"{'against' if row == 1 else '':^19}", DIM), Piece(right, forall)]
        for row, (left, right) in enumerate(zip(_LARGE_EXISTS, _LARGE_FORALL, strict=True))
    ]
    heading.append([Piece("“there exists”", exists), Piece(" " * 17), Piece("“for all”  ", forall)])
    text = [
        [Piece("A logical formula can be played as a game for two.", BOLD)],
        [],
        [symbol(EXISTS), Piece(" wants to make it true, and "), symbol(FORALL), Piece(" wants to make it false.")],
        [Piece("They take turns to make its choices. That is enough to hold tic-tac-toe, a robot’s plan or a proof.")],
        [],
        [Piece("You need to know no logic. A few short lessons teach it all.")],
    ]
    return Card("Welcome to qbftui", heading, text, "start the first lesson", "see all puzzles")


def ending_card(chapter: Chapter, medals: Mapping[str, Medal]) -> Card:
    """Return the card that sums up a chapter, and announces the next."""
    number = chapters().index(chapter) + 1
    earned = [medals.get(puzzle.address, Medal.NONE) for puzzle in chapter.puzzles]
    tally = f"{sum(map(bool, earned))} of {len(earned)} won, {earned.count(Medal.CLEAN)} with a star"
    heading = [[Piece(chapter.title, BOLD)], [], [*map(medal_piece, earned)], [Piece(tally, DIM)]]
    text = [[Piece(chapter.ending)]]
    for following in chapters()[number : number + 1]:
        text += [[], [Piece("Next: ", DIM), Piece(f"{following.title}. ", BOLD), Piece(following.description)]]
    return Card(f"End of chapter {number} of {len(chapters())}", heading, text, "go on", "stay here")
