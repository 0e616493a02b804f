"""Pictures in TOML files."""

from collections.abc import Iterable
from pathlib import Path

from puzzles.board import CELL, Board
from puzzles.pictures.facts import IS_SET
from puzzles.pictures.picture import COLOURS, Cell, CellLook, Picture, View, names_in, names_read_by
from puzzles.toml_reader import TomlTable
from solvers.formula import Formula
from solvers.notation.errors import NotationError
from solvers.notation.expression import Expression
from solvers.notation.parser import parse_expression
from solvers.text import quoted

VERSION = 1
_LARGEST_EXPRESSION = 200
_WIDEST_CELL = 200


def read_picture(path: Path, formula: Formula, board: Board | None = None) -> Picture:
    return picture_from(TomlTable.read(path, versions=(VERSION,)), formula, board)


def picture_from(table: TomlTable, formula: Formula, board: Board | None) -> Picture:
    table.allow("version", "let", "words", "view")
    reader = _PictureReader(formula, board)
    for name, text in table.mapping("let").items():
        reader.definitions[name] = reader.expression(table, name, text)
    views = tuple(map(reader.view, table.tables("view")))
    if not views:
        raise table.error("view", "there is no [[view]] in it")
    return Picture(formula, board, views, reader.definitions, table.mapping("words"))


class _PictureReader:
    def __init__(self, formula: Formula, board: Board | None) -> None:
        self.formula = formula
        self.names = {value.name for value in (*formula.domains, *formula.stated.values)}
        self.names.update(board.start if board else ())
        self.definitions: dict[str, Expression] = {}

    def check_names(self, table: TomlTable, key: str, names: Iterable[str]) -> None:
        for name in names:
            if not (self.knows(name) or self.knows(name.removeprefix(IS_SET))):
                advice = "An option's label stands in double quotes"
                raise table.error(key, f"{quoted(name)} is no variable, value, cell or earlier 'let'. {advice}")

    def knows(self, name: str) -> bool:
        return name in self.names or name in self.definitions or bool(self.formula.find_literal(name))

    def expression(self, table: TomlTable, key: str, text: str) -> Expression:
        try:
            expression = parse_expression(text)
        except NotationError as error:
            raise table.error(key, f"in {quoted(text)}, {error.problem.rstrip('.')}") from None
        if expression.size > _LARGEST_EXPRESSION:
            raise table.error(key, f"{quoted(text)} has over {_LARGEST_EXPRESSION} parts. Name some with 'let'")
        self.check_names(table, key, names_in(expression))
        return expression

    def view(self, table: TomlTable) -> View:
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
        for entry, cell in zip(entries, cells.values(), strict=True):
            for case in cell.cases:
                if case.on and case.on not in cells and case.on not in slots:
                    raise entry.error("cases", f"{quoted(case.on)} is no cell to rest on")
        return View(rows, cells)

    def cell(self, table: TomlTable) -> Cell:
        table.allow("name", "cases", "pick", "width")
        if not 0 <= (width := table.get("width", int) or 0) <= _WIDEST_CELL:
            raise table.error("width", f"'width' runs from 0 to {_WIDEST_CELL}")
        cell = Cell(tuple(map(self.case, table.tables("cases"))), table.text("pick", table.text("name")), width)
        if not cell.cases:
            raise table.error("name", "a cell needs 'cases'")
        self.check_names(table, "cases", names_read_by(cell))
        return cell

    def case(self, table: TomlTable) -> CellLook:
        table.allow("when", "show", "colour", "on")
        if (colour := table.text("colour")) not in ("", *COLOURS):
            raise table.error("colour", f"{quoted(colour)} is no colour. Choose from {', '.join(COLOURS)}")
        when = table.get("when", str)
        condition = self.expression(table, "when", when) if when else None
        return CellLook(tuple(table.lines("show")) or ("",), condition, colour, table.text("on"))
