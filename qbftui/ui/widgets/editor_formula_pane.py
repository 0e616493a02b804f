"""The formula as it is written, above the editor."""

import re
from collections.abc import Collection

from textual.geometry import Size

from puzzles.pictures.facts import Facts, shown
from qbftui.course.repair_text import ORDER
from qbftui.course.task import TaskFormula
from qbftui.course.task_moves import blocks_of, declared
from qbftui.ui.styled_text import (
    BAD,
    BOLD,
    DIM,
    GOOD,
    Line,
    Piece,
    plain,
    symbol,
    width_of,
)
from qbftui.ui.widgets.editor_colours import coloured, word_styles
from qbftui.ui.widgets.editor_panes import SteeredPane, apart, hanging
from solvers.formula import Rule
from solvers.notation.errors import NotationError
from solvers.notation.expression import Expression
from solvers.notation.parser import parse_expression
from solvers.notation.printer import show_name

_MOST_RULES = 500
_BORDER = 2
_MARGINS = 5
_TITLED = re.compile(r'(?:(?:rule|assume) "[^"]*":|let \S+ =)?')
_LONGEST_RULE = 1_000


class FormulaPane(SteeredPane):
    """The order of play and the rules, each marked as kept or broken in a play."""

    heading = "Formula"

    def __init__(self, model: TaskFormula, preface: str) -> None:
        super().__init__()
        self._preface = preface
        self._model = model
        self._true: Collection[int] = ()
        self._chosen: int | None = None
        self._deciding: Rule | None = None

    def show(self, model: TaskFormula, play: tuple[int, ...], chosen: int | None) -> None:
        """Show a formula with the values of a play. With a `chosen` part, show it as a list to accuse from."""
        self._model, self._true, self._chosen = model, model.consequences(play) if play else (), chosen
        self._deciding = model.broken(play) if play else None
        self.lay_out()

    def preferred_size(self, widest: int) -> Size:
        """Return the size, border included, that shows the whole formula in at most `widest` columns."""
        lines = self._rows(widest - _BORDER - 1)[0]
        return Size(min(widest, max(map(width_of, lines)) + _BORDER + _MARGINS), len(lines) + _BORDER)

    def lay_out(self) -> None:
        """Rebuild the rows, and scroll to the chosen part, or else to the first broken rule."""
        lines, chosen_rows = self._rows(self.size.width - 1)
        self.show_lines(lines)
        failing = [row for row, line in enumerate(lines) if plain(line).startswith(" ✗")]
        for row in (chosen_rows[-1], chosen_rows[0]) if chosen_rows else failing[:1]:
            self.reveal(row)

    def _rows(self, width: int) -> tuple[list[Line], range]:
        """Return the formula's rows at a width, and which of them hold the chosen part."""
        lines = hanging([], [[Piece(self._preface, DIM)]], width) if self._preface else []
        chosen_rows = range(0)
        for part, (mark, chunks) in enumerate(self._parts(width)):
            rows = hanging([Piece("▸", BOLD), mark] if part == self._chosen else [Piece(" "), mark], chunks, width)
            if self._chosen is not None:
                tint = " on $primary 25%" * (part == self._chosen)
                rows = [[Piece(text, style + tint, f"point_at({part})") for text, style, _ in row] for row in rows]
            if part == self._chosen:
                chosen_rows = range(len(lines), len(lines) + len(rows))
            lines += rows
        return lines, chosen_rows

    def _parts(self, width: int) -> list[tuple[Piece, list[Line]]]:
        """Return each part of the formula with its mark, cut into chunks that should stay on one row."""
        model, styles = self._model, word_styles(self._model)
        blocks = [[symbol(each[0].player), *coloured(f" {declared(each)}", styles)] for each in blocks_of(model.moves)]
        parts = [(Piece(" "), apart(blocks))]
        facts = Facts(model.formula, self._true, {}, _definitions(model))
        rules = model.outline.rules[: _MOST_RULES if self._chosen is None else None]
        for rule, statement in zip(rules, model.statements, strict=False):
            chunks = [coloured(text, styles) for text in self._chunks(statement[:_LONGEST_RULE], width)]
            if self._true and rule.text and not rule.holds and (fact := facts.named(rule.name)) is not None:
                chunks.append([Piece(f" is {shown(fact)}", BOLD)])
            if rule is self._deciding and sum(-each.holds in self._true for each in rules) > 1:
                chunks.append([Piece(" ← broken first", f"bold {BAD}")])
            parts.append((self._mark(rule), chunks))
        if left_out := len(model.outline.rules) - len(rules):
            parts.append((Piece(" "), [[Piece(f"and {left_out:,} more", DIM)]]))
        if self._chosen is not None:
            parts[ORDER][1].append([Piece(" (the order of play)", DIM)])
            parts.append((Piece(" "), [[Piece("(a rule is missing)", DIM)]]))
        return parts

    def _chunks(self, statement: str, width: int) -> list[str]:
        """Cut a statement into its title and its expression, and a long expression into words."""
        expression = _TITLED.sub("", statement, count=1)
        title, expression = statement.removesuffix(expression), expression.strip()
        words = [expression] if len(expression) <= width + 1 - _MARGINS else expression.split()
        return [*filter(None, (title, *words))]

    def _mark(self, rule: Rule) -> Piece:
        """Return ✓ if the play keeps a rule, ✗ if it breaks it, and otherwise a blank."""
        formula, true = self._model.formula, self._true
        if not true or (formula.circuit and not rule.holds):
            return Piece(" ")
        clauses = [(rule.holds,)] if rule.holds else [formula.clauses[index] for index in rule.clauses]
        if any(all(-literal in true for literal in clause) for clause in clauses):
            return Piece("✗", f"bold {BAD}")
        is_kept = all(any(literal in true for literal in clause) for clause in clauses)
        return Piece("✓", GOOD) if is_kept else Piece(" ")


def _definitions(model: TaskFormula) -> dict[str, Expression]:
    """Return the expressions of the short `let`s that have no gate of their own, by name."""
    definitions = {}
    for rule in model.outline.rules[:_MOST_RULES]:
        if not rule.holds and 0 < len(rule.text) < 200 and not model.formula.find_literal(rule.name):
            try:
                definitions[rule.name] = parse_expression(rule.text.removeprefix(f"{show_name(rule.name)} = "))
            except NotationError:
                continue
    return definitions
