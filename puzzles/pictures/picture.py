"""A picture of a position: views made of text, and perhaps a scene that can be drawn at any size."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from puzzles.board import CELL, EMPTY, Board
from puzzles.pictures.canvas import Canvas, columns
from puzzles.pictures.facts import IS_SET, Facts, names_in, shown
from puzzles.pictures.scene import Scene
from solvers.formula import Formula
from solvers.notation.expression import Expression

COLOURS = ("exists", "forall", "red", "green", "yellow", "blue", "dim", "faint")
BACKDROP = "backdrop"
"""The colour of what the rows draw around the cells."""


class CellLook(NamedTuple):
    """One look of a cell. With `on`, it rests on that other cell, above whatever rests there already."""

    show: tuple[str, ...]
    when: Expression | None = None
    colour: str = ""
    on: str = ""


class Cell(NamedTuple):
    """A changing part of a view. It looks like the first of its cases that holds, and a click selects `pick`."""

    cases: tuple[CellLook, ...]
    pick: str
    width: int = 0


class View(NamedTuple):
    """A picture made of text. `rows` have `{name}` wherever a cell is drawn."""

    rows: tuple[str, ...]
    cells: Mapping[str, Cell]

    def names_read_by(self, name: str) -> Iterator[str]:
        """Yield the names on which the look of a cell depends."""
        if name not in self.cells:
            yield name
            return
        for case in self.cells[name].cases:
            yield from names_in(case.when) if case.when else ()
            yield from (name for line in case.show for name in CELL.findall(line))

    def pick_of(self, name: str) -> str:
        """Return the variable, move or board's cell that a click on a cell selects."""
        return self.cells[name].pick if name in self.cells else name


@dataclass(frozen=True)
class Picture:
    """The ways to draw a game's positions.

    The `scene` is used where it fits, and else the first of the `views` that does. `words` spell out moves' labels.
    """

    formula: Formula
    board: Board | None
    views: tuple[View, ...]
    definitions: Mapping[str, Expression] = field(default_factory=dict)
    words: Mapping[str, str] = field(default_factory=dict)
    scene: Scene | None = None

    @staticmethod
    def of_board(formula: Formula, board: Board) -> Picture:
        """Return the picture that a board file itself holds."""
        return Picture(formula, board, (View(board.picture, {}),))

    def lines(self, true: Collection[int]) -> list[str]:
        """Draw the smallest view as plain text."""
        lines = self.draw(self.views[-1], true).lines()
        return "\n".join(lines).strip("\n").split("\n")

    def facts(self, true: Collection[int]) -> Facts:
        """Return what the picture's names stand for when the given literals are true."""
        marks = self.board.state(true).marks if self.board else {}
        return Facts(self.formula, true, marks, self.definitions)

    def draw(self, view: View, true: Collection[int]) -> Canvas:
        """Draw a view of the position in which the given literals are true."""
        facts = self.facts(true)
        looks = {name: _look(cell, facts) for name, cell in view.cells.items()}
        canvas = Canvas()
        placed: list[tuple[str, CellLook, int, int]] = []
        for y, row in enumerate(view.rows):
            x = 0
            canvas.write(x, y, " ")
            for place, part in enumerate(CELL.split(row)):
                if place % 2 == 0:
                    canvas.write(x, y, part, BACKDROP)
                    x += len(columns(part))
                    continue
                look = looks.get(part) or self._plain_look(part, facts)
                width = max(self._least_width(view, part), *(len(columns(line)) for line in look.show))
                canvas.write(x, y, " " * width, cell=part)
                if not look.on:
                    placed.append((part, look, 2 * x + width, y - (len(look.show) - 1) // 2))
                x += width
        for name, look, twice_middle, top in [*placed, *_piled(placed, looks)]:
            for y, line in enumerate(look.show, top):
                canvas.write((twice_middle - len(columns(line))) // 2, y, line, look.colour, name)
        return canvas

    def _plain_look(self, name: str, facts: Facts) -> CellLook:
        """Return the look of a name that the view has no cell for: its value as text."""
        fact = facts.named(name)
        if not self.board or name not in self.board.start:
            return CellLook((shown(fact),), colour="dim" if fact is None else "")
        if fact == EMPTY:
            return CellLook(("·",), colour="dim")
        owners = (self.formula.prefix.owner(turn.variables[0]) for turn in self.board.turns if turn.mark == fact)
        return CellLook((shown(fact),), colour=next(owners, ""))

    def _least_width(self, view: View, name: str) -> int:
        """Return the width of a cell's widest look, so that the text to its right never moves."""
        if cell := view.cells.get(name):
            texts = [CELL.sub("?", line) for case in cell.cases for line in case.show]
            return max(cell.width, *(len(columns(text)) for text in texts))
        marks = self.board.possible_marks(name) if self.board and name in self.board.start else ()
        return max((len(columns(mark)) for mark in marks), default=0)

    def variables_of(self, view: View | Scene, name: str) -> set[int]:
        """Return the variables that a cell reads. For a board's cell, these are the variables named after it."""
        waiting = [*view.names_read_by(name)]
        seen: set[str] = set()
        while waiting:
            word = waiting.pop().removeprefix(IS_SET)
            if word not in seen and word in self.definitions:
                waiting += names_in(self.definitions[word])
            seen.add(word)
        return {variable for word in seen for variable in self._variables_called(word)}

    def _variables_called(self, word: str) -> Collection[int]:
        """Return the variables behind a name, which may be a board's cell, a value or a variable."""
        formula = self.formula
        if self.board and word in self.board.start:
            whole_word = re.compile(rf"(?<![^\W_]){re.escape(word)}(?![^\W_])")
            in_turns = {variable for turn in self.board.turns for variable in turn.variables}
            return [v for v, name in formula.names.items() if whole_word.search(name) and v not in in_turns]
        for value in (*formula.domains, *formula.stated.values):
            if value.name == word:
                return value.variables
        literal = formula.find_literal(word)
        return [abs(literal)] if literal else []


def _look(cell: Cell, facts: Facts) -> CellLook:
    """Return the first look of a cell whose condition holds, with the names in its text filled in."""
    case = next((case for case in cell.cases if not case.when or facts.evaluate(case.when)), CellLook(("",)))
    return case._replace(show=tuple(CELL.sub(lambda name: shown(facts.named(name[1])), line) for line in case.show))


def _piled(
    placed: list[tuple[str, CellLook, int, int]], looks: Mapping[str, CellLook]
) -> Iterator[tuple[str, CellLook, int, int]]:
    """Yield the cells that rest on others, with their places, from the bottom up. Skip those with no support."""
    tops = {name: (twice_middle, top) for name, _, twice_middle, top in placed}
    waiting = {name: look for name, look in looks.items() if look.on}
    while name := next((name for name, look in waiting.items() if look.on in tops), ""):
        look = waiting.pop(name)
        twice_middle, top = tops[look.on]
        tops[name] = tops[look.on] = twice_middle, top - len(look.show)
        yield name, look, *tops[name]
