"""The Trail pane: each literal that is set, with its reason."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from qbftui.game.position import Position
from qbftui.ui.styled_text import BOLD, DIM, LIT, PLAYER, WARN, Line, Piece, symbol
from qbftui.ui.widgets.pane import Pane

_WIDEST_NAME = 18
_NAMES_MEASURED = 10_000


class Origin(NamedTuple):
    """How a literal came onto the trail: whether its owner chose it, in words, and by which clause if any."""

    is_choice: bool
    words: str
    clause: int | None = None
    is_doubtful: bool = False


class TrailPane(Pane):
    heading = "Trail"
    placeholder = "Nothing is set yet."

    def __init__(self, position: Position, origin: Callable[[int], Origin]) -> None:
        super().__init__()
        self.position = position
        self.origin = origin
        self.lit: Collection[int] = ()
        self._places: Sequence[int] = ()
        formula = position.formula
        last = position.prefix.variables[-_NAMES_MEASURED:]
        names = [domain.name for domain in formula.domains] or [*map(formula.name, last)]
        self._name_width = min(_WIDEST_NAME, max(map(len, names), default=0))

    def position_changed(self) -> None:
        steps, domains = self.position.steps, self.position.formula.domain_of
        self._places = range(len(steps))
        if domains:  # A value takes a row, however many variables spell it.
            owners = [domains[abs(literal)].name for literal, _ in steps]
            self._places = [place for place, name in enumerate(owners) if not place or owners[place - 1] != name]
        self.redraw()
        self.reveal(self.count() - 1)

    def count(self) -> int:
        return len(self._places)

    def summary(self) -> str:
        formula = self.position.formula
        total = len(formula.domains or self.position.prefix.variables)
        return f"{self.count():,} of {total:,} set" if self.count() <= total else f"{self.count():,} set"

    def place_in(self, row: int) -> int:
        return self._places[row]

    def literal_in(self, row: int) -> int:
        return self.position.steps[self._places[row]].literal

    def row(self, index: int) -> Line:
        formula, literal, origin = self.position.formula, self.literal_in(index), self.origin(self._places[index])
        owner, domain = formula.prefix.owner(literal), formula.domain_of.get(abs(literal))
        option = domain and domain.option(self.position.true)
        name, value = (domain.name, option.label) if domain and option else (formula.name(literal), int(literal > 0))
        style = f"{PLAYER[owner]} {LIT if abs(literal) in self.lit else BOLD if origin.is_choice else ''}"
        return [
            symbol(owner) if origin.is_choice else Piece(" "),
            Piece(" "),
            Piece(name, style),
            Piece(f" = {value}".ljust(self._name_width - len(name) + 4) + "  ", BOLD if origin.is_choice else ""),
            Piece(origin.words, WARN if origin.is_doubtful else DIM),
        ]
