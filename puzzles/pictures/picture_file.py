"""Reading picture files, which are TOML."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from puzzles.board import CELL, Board
from puzzles.pictures.facts import IS_SET, names_in
from puzzles.pictures.figures import Disc, Figure, Label, Point, Polygon, Stroke, transformed
from puzzles.pictures.picture import COLOURS, Cell, CellLook, Picture, View
from puzzles.pictures.scene import CLEAR, MOST_ROWS_PER_UNIT, TILE, Scene, Shape
from puzzles.toml_reader import TomlTable
from solvers.formula import Formula
from solvers.notation.errors import NotationError
from solvers.notation.expression import Expression
from solvers.notation.parser import parse_expression
from solvers.text import quoted

VERSION = 2
SCENE_COLOURS = (*COLOURS, "brown", "background", TILE, CLEAR)
_LARGEST_EXPRESSION = 200
_WIDEST_CELL = 200
_FARTHEST = 100
"""The largest coordinate or size in a scene, in units. No terminal could show more."""
_MOST_SHAPES = 10_000
_DEEPEST_GROUP = 8
_COMMON_KEYS = "at", "colour", "when", "cell", "for", "step"
_LOOP = re.compile(r"([a-z]) in (?:(-?[0-9]{1,3})\.\.(-?[0-9]{1,3})|(?!.*\.\.)(.+))")


def read_picture(path: Path, formula: Formula, board: Board | None = None) -> Picture:
    """Read a picture file, and check that it names only what the formula and the board have."""
    return picture_from(TomlTable.read(path, versions=(1, VERSION)), formula, board)


def picture_from(table: TomlTable, formula: Formula, board: Board | None) -> Picture:
    """Build a picture from the contents of a picture file."""
    table.allow("version", "let", "words", "view", from_version_2=("scene",))
    reader = _PictureReader(formula, board)
    for name, text in table.mapping("let").items():
        reader.definitions[name] = reader.expression(table, name, text)
    views = tuple(map(reader.view, table.tables("view")))
    if not views:
        raise table.error("view", "there is no [[view]] in it")
    scene_table = table.table("scene")
    scene = _SceneReader(reader, scene_table).scene() if scene_table else None
    return Picture(formula, board, views, reader.definitions, table.mapping("words"), scene)


class _PictureReader:
    """Turns the tables of a picture file into its parts, checking each name on the way."""

    def __init__(self, formula: Formula, board: Board | None) -> None:
        self.formula = formula
        self.names = {value.name for value in (*formula.domains, *formula.stated.values)}
        self.names.update(board.start if board else ())
        self.definitions: dict[str, Expression] = {}
        self._conditions: dict[str, Expression] = {}

    def check_names(self, table: TomlTable, key: str, names: Iterable[str]) -> None:
        for name in names:
            if not (self.knows(name) or self.knows(name.removeprefix(IS_SET))):
                advice = "An option's label stands in double quotes"
                raise table.error(key, f"{quoted(name)} is no variable, value, cell or earlier 'let'. {advice}")

    def knows(self, name: str) -> bool:
        return name in self.names or name in self.definitions or bool(self.formula.find_literal(name))

    def expression(self, table: TomlTable, key: str, text: str) -> Expression:
        """Parse a condition of a picture, and report a mistake at its key."""
        try:
            expression = parse_expression(text)
        except NotationError as error:
            raise table.error(key, f"in {quoted(text)}, {error.problem.rstrip('.')}") from None
        if expression.size > _LARGEST_EXPRESSION:
            raise table.error(key, f"{quoted(text)} has over {_LARGEST_EXPRESSION} parts. Name some with 'let'")
        self.check_names(table, key, names_in(expression))
        return expression

    def view(self, table: TomlTable) -> View:
        """Read a text view, with its rows and cells."""
        table.allow("rows", "cell")
        if not (rows := tuple(table.texts("rows"))):
            raise table.error("rows", "a view needs 'rows'")
        entries = table.tables("cell")
        cells: dict[str, Cell] = {}
        for entry in entries:
            if (name := entry.text("name", None)) in cells or not name:
                raise entry.error("name", "each cell needs a name of its own")
            cells[name] = self.cell(entry)
        slots = [name for row in rows for name in CELL.findall(row)]
        self.check_names(table, "rows", (name for name in slots if name not in cells))
        view = View(rows, cells)
        for entry, (name, cell) in zip(entries, cells.items(), strict=True):
            self.check_names(entry, "cases", view.names_read_by(name))
            for case in cell.cases:
                if case.on and case.on not in cells and case.on not in slots:
                    raise entry.error("cases", f"{quoted(case.on)} is no cell to rest on")
        return view

    def cell(self, table: TomlTable) -> Cell:
        """Read one cell of a text view."""
        table.allow("name", "cases", "pick", "width")
        if not 0 <= (width := table.get("width", int) or 0) <= _WIDEST_CELL:
            raise table.error("width", f"'width' runs from 0 to {_WIDEST_CELL}")
        cell = Cell(tuple(map(self.case, table.tables("cases"))), table.text("pick", table.text("name")), width)
        if not cell.cases:
            raise table.error("name", "a cell needs 'cases'")
        return cell

    def case(self, table: TomlTable) -> CellLook:
        table.allow("when", "show", "colour", "on")
        show = tuple(table.lines("show")) or ("",)
        when = self.condition(table, table.get("when", str) or "")
        return CellLook(show, when, _colour(table, table.text("colour"), COLOURS), table.text("on"))

    def condition(self, table: TomlTable, text: str) -> Expression | None:
        """Parse a table's `when`. Equal texts share one expression, which a scene then evaluates only once."""
        if text and text not in self._conditions:
            self._conditions[text] = self.expression(table, "when", text)
        return self._conditions.get(text)


class _Setting(NamedTuple):
    """What a shape inherits from the groups around it. `indices` holds the current value of each `for`."""

    origin: Point = (0, 0)
    size: float = 1
    colour: str = ""
    cell: str = ""
    when: str = ""
    indices: tuple[tuple[str, str], ...] = ()
    depth: int = 0

    def text(self, table: TomlTable, key: str) -> str:
        """Return a key's text with the indices filled in."""
        text = table.text(key)
        for letter, value in reversed(self.indices):
            text = text.replace(f"${letter}", value)
        return text


class _SceneReader:
    """Reads a scene, and expands its groups and repetitions into plain shapes."""

    def __init__(self, reader: _PictureReader, table: TomlTable) -> None:
        self._reader, self._table = reader, table
        parts = table.table("part")
        self._parts = {name: parts.tables(name) for name in parts.data} if parts else {}
        self._is_smooth = bool(table.get("smooth", bool))
        self._count = 0

    def scene(self) -> Scene:
        """Read the whole scene, and check its settings."""
        table = self._table
        table.allow("aspect", "smallest", "smooth", "part", "shape")
        if not (shapes := tuple(self._shapes(table.tables("shape"), _Setting()))):
            raise table.error("shape", "a scene needs a [[scene.shape]]")
        if not 1 <= (smallest := table.get("smallest", int) or 2) <= MOST_ROWS_PER_UNIT:
            raise table.error("smallest", f"'smallest' runs from 1 to {MOST_ROWS_PER_UNIT}")
        if (aspect := _size(table, "aspect", 1)) < 1:
            raise table.error("aspect", "'aspect' must be at least 1")
        return Scene(shapes, aspect, smallest, self._is_smooth)

    def _shapes(self, tables: Iterable[TomlTable], outer: _Setting) -> Iterator[Shape]:
        """Yield the shapes of these tables, with each `for` and group expanded."""
        for table in tables:
            x, y = _point(table, "at", table.data.get("at", [0, 0]))
            dx, dy = _point(table, "step", table.data.get("step", [0, 0]))
            for place, index in enumerate(_indices(table)):
                self._count += 1
                if self._count > _MOST_SHAPES:
                    raise table.error("for", f"a scene may have at most {_MOST_SHAPES:,} shapes")
                shift = outer.size * (x + place * dx), outer.size * (y + place * dy)
                yield from self._copy(table, outer._replace(indices=outer.indices + index), shift)

    def _copy(self, table: TomlTable, outer: _Setting, shift: Point) -> Iterator[Shape]:
        """Yield one copy of a shape, or the members of one copy of a group."""
        at = outer.origin[0] + shift[0], outer.origin[1] + shift[1]
        colour = _colour(table, outer.text(table, "colour"), SCENE_COLOURS) or outer.colour
        cell = outer.text(table, "cell") or outer.cell
        when = outer.text(table, "when")
        when = f"({outer.when}) & ({when})" if outer.when and when else outer.when or when
        condition = self._reader.condition(table, when)
        if "group" in table.data:
            table.allow("group", "size", *_COMMON_KEYS)
            if (size := outer.size * _size(table, "size", 1)) > _FARTHEST or outer.depth >= _DEEPEST_GROUP:
                raise table.error("group", "this group is too large, or lies inside too many others")
            inner = _Setting(at, size, colour, cell, when, outer.indices, outer.depth + 1)
            yield from self._shapes(self._members(table, outer), inner)
            return
        figure = _figure(table, outer.text(table, "text"))
        if isinstance(figure, Label):
            self._reader.check_names(table, "text", CELL.findall(figure.text))
        elif outer.depth or (self._is_smooth and not cell):
            # Anchors are rounded to whole characters, so shapes stay in line with each other only if they share one.
            yield Shape(transformed(figure, outer.size, shift), outer.origin, colour, condition, cell)
            return
        yield Shape(transformed(figure, outer.size, (0, 0)), at, colour, condition, cell)

    def _members(self, table: TomlTable, outer: _Setting) -> list[TomlTable]:
        """Return the tables of a group's members, which are given in place or named in `[scene.part]`."""
        if not isinstance(table.data["group"], str):
            return table.tables("group")
        if (name := outer.text(table, "group").lower()) not in self._parts:
            raise table.error("group", f"{quoted(name)} is not in [scene.part]")
        return self._parts[name]


def _indices(table: TomlTable) -> list[tuple[tuple[str, str], ...]]:
    """Return the index that each copy of a shape adds. Without `for`, there is one copy, which adds none."""
    if "for" not in table.data:
        return [()]
    if not (loop := _LOOP.fullmatch(table.text("for"))):
        raise table.error("for", "'for' takes a letter and its values, as in 'n in 1..8' or 'p in left right'")
    letter, first, last, words = loop.groups()
    return [((letter, str(value)),) for value in (words.split() if words else range(int(first), int(last) + 1))]


def _colour(table: TomlTable, colour: str, known: tuple[str, ...]) -> str:
    if colour not in ("", *known):
        raise table.error("colour", f"{quoted(colour)} is no colour. Choose from {', '.join(known)}")
    return colour


def _figure(table: TomlTable, text: str) -> Figure:
    """Read the figure of a shape: the one of its keys `disc`, `box`, `polygon`, `line` and `text` that it has."""
    if "disc" in table.data:
        table.allow("disc", "hole", *_COMMON_KEYS)
        return Disc(_size(table, "disc"), _size(table, "hole"))
    if "box" in table.data:
        table.allow("box", *_COMMON_KEYS)
        x, y = (side / 2 for side in _point(table, "box", table.data["box"]))
        return Polygon(((-x, -y), (x, -y), (x, y), (-x, y)))
    if "polygon" in table.data:
        table.allow("polygon", *_COMMON_KEYS)
        return Polygon(_points(table, "polygon", least=3))
    if "line" in table.data:
        table.allow("line", "thickness", *_COMMON_KEYS)
        return Stroke(_points(table, "line", least=2), _size(table, "thickness"))
    if "text" in table.data:
        table.allow("text", "height", *_COMMON_KEYS)
        return Label(text, _size(table, "height"))
    raise table.error("at", "a shape needs one of 'disc', 'box', 'polygon', 'line', 'text' and 'group'")


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= _FARTHEST


def _size(table: TomlTable, key: str, default: float = 0) -> float:
    """Read a number that is neither negative nor too large, or raise an error at its key."""
    if not _is_number(value := table.data.get(key, default)) or value < 0:
        raise table.error(key, f"'{key}' must be a number from 0 to {_FARTHEST}")
    return float(value)


def _point(table: TomlTable, key: str, value: Any) -> Point:
    if not (isinstance(value, list) and len(value) == 2 and all(map(_is_number, value))):
        raise table.error(key, f"'{key}' takes pairs such as [1, 0.5], of numbers from -{_FARTHEST} to {_FARTHEST}")
    return value[0], value[1]


def _points(table: TomlTable, key: str, least: int) -> tuple[Point, ...]:
    if len(values := table.get(key, list) or []) < least:
        raise table.error(key, f"'{key}' needs at least {least} points")
    return tuple(_point(table, key, value) for value in values)
