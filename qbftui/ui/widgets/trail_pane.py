"""The Trail pane: each move, and what followed from it, with the reasons."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from qbftui.game.history import Cause, Entry, Fold, history
from qbftui.game.outlines import speaks_in_rules
from qbftui.game.position import Position
from qbftui.ui.styled_text import BOLD, DIM, FAINT, LIT, PLAYER, WARN, Line, Piece, joined, symbol, width_of
from qbftui.ui.widgets.pane import Pane
from solvers.text import counted

_WIDEST_NAME = 18
_ROWS_MEASURED = 200
_MOST_NAMES_IN_A_FOLD = 12


class Origin(NamedTuple):
    """How a literal came onto the trail: whether its owner chose it, in words, and by which clause if any."""

    is_choice: bool
    words: str
    clause: int | None = None
    is_doubtful: bool = False


class _Unfolded(NamedTuple):
    place: int


class TrailPane(Pane):
    """Lists the literals in the order in which they were set.

    `cause` is asked about every step, so it must be quick. `origin` is asked about the visible ones.
    """

    heading = "Trail"
    placeholder = "No move has been made yet."

    def __init__(self, position: Position, origin: Callable[[int], Origin], cause: Callable[[int], Cause]) -> None:
        super().__init__()
        self.position = position
        self.origin = origin
        self.lit: Collection[int] = ()
        self.move_words: Mapping[str, str] | None = None
        """In a game that is played on its picture, the words for moves' labels. Only the moves are then listed."""
        self._cause = cause
        self._rows: Sequence[Entry | _Unfolded] = ()
        self._unfolded: set[int] = set()
        """The open folds, by their first place."""
        self._name_width = 0

    def position_changed(self) -> None:
        self._unfolded = {place for place in self._unfolded if place < len(self.position.steps)}
        self._lay_out()
        self.reveal(self.count() - 1)

    @property
    def _lists_only_moves(self) -> bool:
        return self.move_words is not None and speaks_in_rules(self.position.formula, self.position.outline)

    def _lay_out(self) -> None:
        """Rebuild the rows from the trail, and measure the column of names."""
        self._rows = entries = history(self.position, self._cause)
        if self._lists_only_moves:
            self._rows = entries = [entry for entry in entries if isinstance(entry, int)]
        elif self._unfolded:
            self._rows = [row for entry in entries for row in (entry, *self._contents(entry))]
        last = (entry for entry in entries[-_ROWS_MEASURED:] if isinstance(entry, int))
        widths = (len(self._setting(self.position.steps[place].literal)) for place in last)
        self._name_width = min(_WIDEST_NAME + 4, max(widths, default=0))
        self.redraw()

    def _contents(self, entry: Entry) -> list[_Unfolded]:
        """Return the rows inside an open fold. Any other entry has none."""
        is_open = isinstance(entry, Fold) and entry.places[0] in self._unfolded
        return [*map(_Unfolded, entry.places)] if isinstance(entry, Fold) and is_open else []

    def toggle_fold(self, row: int) -> bool:
        """Open or close a row's fold. Return False if the row is not a fold."""
        if not isinstance(fold := self._rows[row], Fold):
            return False
        self._unfolded ^= {fold.places[0]}
        self._lay_out()
        return True

    def count(self) -> int:
        return len(self._rows)

    def summary(self) -> str:
        position = self.position
        if not self.count():
            return ""
        if self._lists_only_moves:
            return counted(self.count(), "move")
        if domains := position.formula.domains:
            return f"{self.count():,} of {len(domains):,} set"
        done, total = len(position.steps), len(position.prefix.variables)
        return f"{done:,} of {total:,} set" if done <= total else f"{done:,} set"

    def place_in(self, row: int) -> int:
        """Return the trail index that a row stands for. For a fold, that is its first positive literal."""
        entry = self._rows[row]
        if isinstance(entry, Fold):
            return next((place for place in entry.places if self.position.steps[place].literal > 0), entry.places[0])
        return entry.place if isinstance(entry, _Unfolded) else entry

    def literal_in(self, row: int) -> int:
        return self.position.steps[self.place_in(row)].literal

    def _setting(self, literal: int) -> str:
        """Return a literal as `name = value`, or as the option or the board's move that it belongs to."""
        value = self.position.outline.value_of.get(abs(literal))
        option = value.option(self.position.true) if value else None
        if option and self.position.board and self.move_words is not None:
            return self.move_words.get(option.label, option.label)
        return f"{value.name} = {option.label}" if value and option else self.position.formula.show_value(literal)

    def _name_style(self, literal: int, is_choice: bool = False) -> str:
        emphasis = LIT if abs(literal) in self.lit else BOLD if is_choice else ""
        return f"{PLAYER[self.position.formula.prefix.owner(literal)]} {emphasis}"

    def row(self, index: int) -> Line:
        entry = self._rows[index]
        if isinstance(entry, Fold):
            return self._fold_row(entry)
        formula, literal, origin = self.position.formula, self.literal_in(index), self.origin(self.place_in(index))
        if isinstance(entry, _Unfolded):
            margin, setting = [Piece("    ")], formula.show_value(literal)
        else:
            margin = [symbol(formula.prefix.owner(literal)) if origin.is_choice else Piece(" "), Piece(" ")]
            setting = self._setting(literal).ljust(self._name_width)
        name, equals, value = setting.rpartition(" = ")
        return [
            *margin,
            Piece(name, self._name_style(literal, origin.is_choice)),
            Piece(f"{equals}{value}  ", BOLD if origin.is_choice else ""),
            Piece(origin.words, WARN if origin.is_doubtful else DIM),
        ]

    def _fold_row(self, fold: Fold) -> Line:
        """Return a fold's row: the variables that became true, in half the width, and then the rule."""
        literals = [self.position.steps[place].literal for place in fold.places]
        names: list[Line] = []
        news = literals if len(literals) == 1 else [each for each in literals if each > 0 and fold.is_news]
        for literal in () if self.position.board else news[:_MOST_NAMES_IN_A_FOLD]:  # A board shows them better.
            name = [Piece(self.position.formula.show_literal(literal), self._name_style(literal))]
            if names and width_of(joined([*names, name], Piece(", "))) > self.size.width * 2 // 5:
                break
            names.append(name)
        rest = len(literals) - len(names)
        if names:
            tally = f" +{rest:,}" if rest else ""
        else:
            tally = f"{rest:,} false" if max(literals) < 0 and not self.position.board else f"{rest:,} set"
        arrow = Piece("  ▾ " if fold.places[0] in self._unfolded else "  ▸ ", FAINT)
        return [arrow, *joined(names, Piece(", ", DIM)), Piece(f"{tally}  {fold.title}", DIM)]
