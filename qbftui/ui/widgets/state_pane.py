"""The State pane: families of indexed names drawn as tables, one step at a time."""

from collections.abc import Container, Iterator, Mapping
from typing import NamedTuple

from rich.cells import cell_len

from qbftui.game.state_tables import StatePage, StateTable, state_pages
from qbftui.ui.styled_text import BAD, BOLD, CHOSEN, DIM, FAINT, GOOD, WARN, Line, Piece, width_of
from qbftui.ui.widgets.pane import LinesPane
from solvers.formula import Formula, Outline

_GAP = 3
_WIDEST_LABEL = 12
_MARKS = {True: ("●", "◉"), False: ("·", "○"), None: ("?", "?")}
"""The mark of each value, and its mark if it has just changed."""


class _Spot(NamedTuple):
    """Where a variable is drawn."""

    x: int
    y: int


class _StateDrawing(NamedTuple):
    """A table or a single value, drawn at the origin."""

    lines: list[Line]
    spots: dict[int, _Spot]


class StatePane(LinesPane):
    """Shows one page of the state. A click on a value runs the screen's action `inspect` for its variable."""

    heading = "State"
    placeholder = "This formula has no variables to show."

    def __init__(self, formula: Formula, outline: Outline) -> None:
        super().__init__()
        self.formula = formula
        self.true: Container[int] = ()
        self.selected: int | None = None
        self.is_right: Mapping[int, bool] = {}
        """What the user has said of some variables' values."""
        self._spots: dict[int, _Spot] = {}
        self.take_outline(outline)

    def take_outline(self, outline: Outline) -> None:
        self.outline = outline
        self.pages = state_pages(self.formula, outline)
        self.page_number = 0

    @property
    def page(self) -> StatePage:
        return self.pages[self.page_number]

    @property
    def has_tables(self) -> bool:
        return any(page.tables for page in self.pages)

    def show_latest(self, true: Container[int]) -> None:
        """Show these literals, at the last step up to which the state is mostly set."""
        self.true = true
        open_pages = (number for number, page in enumerate(self.pages) if not self._is_mostly_set(page))
        self.page_number = max(0, next(open_pages, len(self.pages)) - 1)
        self.draw()

    def _is_mostly_set(self, page: StatePage) -> bool:
        own = [variable for variable in page.variables if self.outline.time.step_of(variable) == page.step]
        return 2 * sum(self._value(variable) is not None for variable in own) > len(own)

    def select(self, variable: int) -> None:
        """Put the cursor on a variable, and turn to its step."""
        value = self.outline.spelled_by.get(variable)
        self.selected = value.variables[0] if value and not value.is_one_hot else variable
        if self.selected not in self.page.variables:
            holding = (number for number, page in enumerate(self.pages) if self.selected in page.variables)
            self.page_number = next(holding, self.page_number)
        self.draw()

    def turn_page(self, pages: int) -> None:
        """Show a later or an earlier step, with the cursor as near as can be to where it was."""
        spot = self._spots.get(self.selected or 0, _Spot(0, 0))
        self.page_number = max(0, min(self.page_number + pages, len(self.pages) - 1))
        self.draw()
        if self.selected and self._spots:
            self.selected = min(self._spots, key=lambda each: _distance(self._spots[each], spot))
            self.draw()

    def neighbour(self, dx: int, dy: int) -> int | None:
        """Return the nearest variable in a direction from the cursor, or the first if there is no cursor."""
        here = self._spots.get(self.selected or 0)
        if here is None:
            return next(iter(self._spots), None)
        spots = self._spots.items()
        ahead = {each: spot for each, spot in spots if (spot.x - here.x) * dx + (spot.y - here.y) * dy > 0}
        in_line = [each for each, spot in ahead.items() if spot.y == here.y]
        return min(in_line or ahead, key=lambda each: _distance(ahead[each], here), default=None)

    def shows_cursor(self) -> bool:
        return False

    def on_resize(self) -> None:
        self.draw()

    def draw(self) -> None:
        """Lay the page's tables and values out from left to right, in as many bands as they need."""
        if not self.display:
            return
        width = max(self.size.width - 1, 1)
        lines: list[Line] = []
        self._spots = {}
        for blocks in (map(self._table, self.page.tables), map(self._single, self.page.singles)):
            for band in _bands(blocks, width):
                self._add_band(band, lines)
        self.show_lines(lines, "" if self.page.step is None else f"step {self.page.step} · ◉ ○ just changed")
        if spot := self._spots.get(self.selected or 0):
            self.reveal(spot.y)

    def _add_band(self, band: list[_StateDrawing], lines: list[Line]) -> None:
        """Append drawings side by side to `lines`, and record where their variables are."""
        height, top, x = max(len(block.lines) for block in band), len(lines), 1
        lines += [[] for _ in range(height + (height > 1))]
        for block in band:
            for line, part in zip(lines[top:], block.lines, strict=False):
                line += [Piece(" " * (x - width_of(line))), *part]
            self._spots.update((each, _Spot(x + spot.x, top + spot.y)) for each, spot in block.spots.items())
            x += _width(block) + _GAP

    def _table(self, table: StateTable) -> _StateDrawing:
        """Draw a table of variables with its title and the labels of its axes."""
        rows, columns = ([str(index)[:_WIDEST_LABEL] for index in axis] for axis in (table.rows, table.columns))
        margin, width = max(map(cell_len, rows)), max(3, max(map(cell_len, columns)) + 1)
        block = _StateDrawing([[Piece(table.title, BOLD)]], {})
        for row, label in zip(table.rows, rows, strict=True):
            line = [Piece(label.rjust(margin), DIM)]
            for place, column in enumerate(table.columns):
                if variable := table.variables.get((column, row)):
                    block.spots[variable] = _Spot(margin + place * width + width // 2, len(block.lines))
                line.append(self._cell(variable, width) if variable else Piece(" " * width))
            block.lines.append(line)
        block.lines.append([Piece(" " * margin + "".join(label.center(width) for label in columns), DIM)])
        return block

    def _cell(self, variable: int, width: int) -> Piece:
        """Return a variable's mark in a table, which shows its value and whether that has just changed."""
        value, has_changed = self._value(variable), self._has_changed(variable)
        mark = _MARKS[value][has_changed]
        mark = f"[{mark}]" if variable == self.selected else f"✗{mark} " if self._is_wrong(variable) else mark
        style = f"bold {WARN}" if has_changed else BOLD if value else DIM if value is False else FAINT
        return Piece(mark.center(width), self._style(variable, style), f"inspect({variable})")

    def _single(self, variable: int) -> _StateDrawing:
        """Draw a variable or a value that is in no table, as `name = value`."""
        value, truth = self.outline.spelled_by.get(variable), self._value(variable)
        if value and not value.is_one_hot:
            option = value.option(self.true)
            name, label = value.name, option.label if option else "?"
        else:
            name, label = self.formula.name(variable), "?" if truth is None else str(int(truth))
        style = FAINT if label == "?" else f"bold {WARN}" if self._has_changed(variable) and not value else ""
        text = f"{'✗ ' * self._is_wrong(variable)}{name} = {label}"
        return _StateDrawing(
            [[Piece(text, self._style(variable, style), f"inspect({variable})")]], {variable: _Spot(2, 0)}
        )

    def _style(self, variable: int, style: str) -> str:
        style = {True: GOOD, False: f"bold {BAD}", None: style}[self.is_right.get(variable)]
        return f"{style} {CHOSEN}" if variable == self.selected else style

    def _is_wrong(self, variable: int) -> bool:
        return self.is_right.get(variable) is False

    def _value(self, variable: int) -> bool | None:
        return True if variable in self.true else False if -variable in self.true else None

    def _has_changed(self, variable: int) -> bool:
        before = self.outline.time.previous.get(variable)
        return before is not None and {self._value(before), self._value(variable)} == {True, False}


def _width(block: _StateDrawing) -> int:
    return max(map(width_of, block.lines))


def _bands(blocks: Iterator[_StateDrawing], width: int) -> list[list[_StateDrawing]]:
    """Divide blocks into rows that fit a width."""
    bands: list[list[_StateDrawing]] = []
    used = width
    for block in blocks:
        if used + _width(block) > width:
            bands.append([])
            used = 0
        bands[-1].append(block)
        used += _width(block) + _GAP
    return bands


def _distance(one: _Spot, other: _Spot) -> tuple[int, int]:
    return abs(one.y - other.y), abs(one.x - other.x)
