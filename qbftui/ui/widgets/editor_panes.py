"""The panes above the editor: the formula as it is written, one play of it, and the notation."""

from collections.abc import Collection, Sequence

from puzzles.pictures.facts import Facts, shown
from puzzles.pictures.picture import Picture
from qbftui.course.repair_text import ORDER
from qbftui.course.task import Model, as_written
from qbftui.course.task_moves import Move, blocks_of, declared
from qbftui.ui.styled_text import (
    BAD,
    BOLD,
    CHOSEN,
    DIM,
    GOOD,
    PLAYER,
    Line,
    Piece,
    joined,
    plain,
    symbol,
    width_of,
    wrapped,
)
from qbftui.ui.widgets.editor_colours import coloured, word_styles
from qbftui.ui.widgets.pane import LinesPane
from qbftui.ui.widgets.picture_lines import picture_lines
from solvers.formula import Rule
from solvers.notation.errors import NotationError
from solvers.notation.expression import Expression
from solvers.notation.parsing import parse_expression
from solvers.notation.printing import show_name

_MOST_RULES = 500
_MARGINS = 5
_LONGEST_RULE = 1_000
_GLUE = "\ue000"
"""Stands for a blank at which no row may break."""


class _SteeredPane(LinesPane):
    """↑ and ↓ run the screen's `change` while there is something to change, and else they scroll."""

    def shows_cursor(self) -> bool:
        return False

    async def action_move(self, rows: int) -> None:  # type: ignore[override]
        if not await self.app.run_action(f"change({rows})", self.screen):
            self.scroll_relative(y=rows, animate=False)

    def action_page(self, pages: int) -> None:
        self.scroll_relative(y=pages * max(1, self.size.height - 1), animate=False)

    def on_resize(self) -> None:
        self.lay_out()

    def lay_out(self) -> None:
        raise NotImplementedError


def _hanging(lead: Line, line: Line, width: int) -> list[Line]:
    """The line wrapped to the right of its lead."""
    indent = width_of(lead) + 1
    rows = wrapped(line, width - indent - 1)
    rows = [[piece._replace(text=piece.text.replace(_GLUE, " ")) for piece in row] for row in rows]
    return [[*lead, Piece(" "), *rows[0]], *([Piece(" " * (indent + 1)), *row] for row in rows[1:])]


class FormulaPane(_SteeredPane):
    """The order of play and the rules, each marked as kept or broken in a play."""

    heading = "Formula"

    def __init__(self, model: Model, preface: str) -> None:
        super().__init__()
        self._preface = preface
        self._model = model
        self._true: Collection[int] = ()
        self._chosen: int | None = None

    def show(self, model: Model, play: tuple[int, ...], chosen: int | None) -> None:
        """With a `chosen` part, the parts are a list to accuse from."""
        self._model, self._true, self._chosen = model, model.consequences(play) if play else (), chosen
        self.lay_out()

    def lay_out(self) -> None:
        width = self.size.width - 1
        lines = _hanging([], [Piece(self._preface, DIM)], width) if self._preface else []
        chosen_rows = range(0)
        for part, (mark, line) in enumerate(self._parts()):
            rows = _hanging([Piece("▸", BOLD), mark] if part == self._chosen else [Piece(" "), mark], line, width)
            if self._chosen is not None:
                tint = " on $primary 25%" * (part == self._chosen)
                rows = [[Piece(text, style + tint, f"point_at({part})") for text, style, _ in row] for row in rows]
            if part == self._chosen:
                chosen_rows = range(len(lines), len(lines) + len(rows))
            lines += rows
        self.show_lines(lines)
        failing = [row for row, line in enumerate(lines) if plain(line).startswith(" ✗")]
        for row in (chosen_rows[-1], chosen_rows[0]) if chosen_rows else failing[:1]:
            self.reveal(row)

    def _parts(self) -> list[tuple[Piece, Line]]:
        model, styles = self._model, word_styles(self._model)
        room = self.size.width - _MARGINS
        blocks = [
            _unbroken([symbol(block[0].player), Piece(" "), *coloured(declared(block), styles)], room)
            for block in blocks_of(model.moves)
        ]
        parts = [(Piece(" "), joined(blocks, Piece("  ")))]
        facts = Facts(model.formula, self._true, {}, _definitions(model)) if self._true else None
        rules = model.outline.rules[: _MOST_RULES if self._chosen is None else None]
        for rule in rules:
            text = as_written(rule)[:_LONGEST_RULE]
            head = text.removesuffix(rule.text) if rule.holds else text
            line = [*coloured(head, styles), *_unbroken(coloured(text[len(head) :], styles), room)]
            if facts and rule.text and not rule.holds and (fact := facts.named(rule.name)) is not None:
                line.append(Piece(f"  is{_GLUE}{shown(fact)}", BOLD))
            parts.append((self._mark(rule), line))
        if left_out := len(model.outline.rules) - len(rules):
            parts.append((Piece(" "), [Piece(f"and {left_out:,} more", DIM)]))
        if self._chosen is not None:
            parts[ORDER][1].extend([Piece("  "), *_unbroken([Piece("(the order of play)", DIM)], room)])
            parts.append((Piece(" "), [Piece("(a rule is missing)", DIM)]))
        return parts

    def _mark(self, rule: Rule) -> Piece:
        formula, true = self._model.formula, self._true
        if not true or (formula.circuit and not rule.holds):
            return Piece(" ")
        clauses = [(rule.holds,)] if rule.holds else [formula.clauses[index] for index in rule.clauses]
        if any(all(-literal in true for literal in clause) for clause in clauses):
            return Piece("✗", f"bold {BAD}")
        is_kept = all(any(literal in true for literal in clause) for clause in clauses)
        return Piece("✓", GOOD) if is_kept else Piece(" ")


def _unbroken(line: Line, room: int) -> Line:
    """If it fits on a row, it is to stay on one."""
    if width_of(line) > room:
        return line
    return [piece._replace(text=piece.text.replace(" ", _GLUE)) for piece in line]


def _definitions(model: Model) -> dict[str, Expression]:
    """The short `let`s that have no gate of their own to tell what they come to."""
    definitions = {}
    for rule in model.outline.rules[:_MOST_RULES]:
        if not rule.holds and 0 < len(rule.text) < 200 and not model.formula.find_literal(rule.name):
            try:
                definitions[rule.name] = parse_expression(rule.text.removeprefix(f"{show_name(rule.name)} = "))
            except NotationError:
                continue
    return definitions


class PlayPane(_SteeredPane):
    """A play as a picture, and as a line for each block. A move that is not made yet shows as `?`."""

    heading = "Play"

    def __init__(self, model: Model) -> None:
        super().__init__()
        self._model = model
        self._picture: Picture | None = None
        self._play: Collection[int] = ()
        self._chosen: Move | None = None

    def show(
        self, model: Model, picture: Picture | None, play: Collection[int], chosen: Move | None, note: str
    ) -> None:
        """With a `chosen` move, a click on any runs the screen's `point_at`."""
        self._model, self._picture, self._play, self._chosen = model, picture, set(play), chosen
        self.footnote = note
        self.lay_out()

    def lay_out(self) -> None:
        rows: list[Line] = []
        latest = 0
        for block in blocks_of(self._model.moves):
            settings = joined(map(self._setting, block), Piece("  "))
            rows += _hanging([Piece(" "), symbol(block[0].player)], settings, self.size.width - 1)
            if self._chosen in block if self._chosen else block[0].value.option(self._play):
                latest = len(rows) - 1
        drawn = self._drawn(self.size.height - len(rows))
        self.show_lines([*drawn, *rows], self.footnote)
        if len(self.lines) > self.size.height:
            self.reveal(len(drawn) + latest)

    def _setting(self, move: Move) -> Line:
        label = move.label(self._play)
        action = f"point_at({self._model.moves.index(move)})" if self._chosen else ""
        is_made = move.value.option(self._play) is not None
        name = Piece(f"{move.name}{_GLUE}={_GLUE}", PLAYER[move.player] if is_made else DIM, action)
        pieces = [name, Piece(label, BOLD if is_made else DIM, action)]
        return [piece._replace(style=f"{piece.style} {CHOSEN}") for piece in pieces] if move == self._chosen else pieces

    def _drawn(self, height: int) -> list[Line]:
        """The largest view that fits, or else the smallest, in the middle of the width."""
        lines: list[Line] = []
        for view in self._picture.views if self._picture else ():
            assert self._picture
            lines = picture_lines(self._picture.draw(view, self._play))
            if len(lines) <= height and max(map(width_of, lines), default=0) <= self.size.width:
                break
        indent = Piece(" " * max(0, (self.size.width - max(map(width_of, lines), default=0)) // 2))
        gap: list[Line] = [[]] * (0 < len(lines) < height)
        return [*gap[: height - len(lines) - 1], *([indent, *line] for line in lines), *gap]


def reference_lines(reference: Sequence[tuple[str, str]]) -> list[Line]:
    width = max(len(example) for example, _ in reference)
    return [[Piece(f" {example:{width}}  "), Piece(meaning, DIM)] for example, meaning in reference]


class ReferencePane(_SteeredPane):
    heading = "Notation"

    def __init__(self, reference: Sequence[tuple[str, str]]) -> None:
        super().__init__()
        self._reference = reference

    def lay_out(self) -> None:
        self.show_lines(
            [row for line in reference_lines(self._reference) for row in wrapped(line, self.size.width - 1)]
        )
