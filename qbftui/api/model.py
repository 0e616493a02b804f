"""Formulas built in Python, from the same parts as in the notation."""

import os
import sys
from collections.abc import Iterable, Sequence
from functools import cache

from qbftui.api.expressions import Expr, ModelError, Operand, is_boolean, tree_of
from solvers.formula import EXISTS, FORALL, Formula, Player
from solvers.memory import collector_paused
from solvers.notation import expression
from solvers.notation.builder import FormulaBuilder
from solvers.notation.errors import Place
from solvers.text import printable

Options = Iterable[str | int]

_LONGEST_RULE_TEXT = 400


class Model:
    """A formula that is built in Python from moves, definitions, rules and assumptions.

    Moves are made in the order in which they are declared. Each rule remembers the file and line of its call.
    """

    def __init__(self) -> None:
        self._builder = FormulaBuilder(_caller().source, longest_text=_LONGEST_RULE_TEXT)

    def forall(self, name: str, options: Options | None = None) -> Expr:
        """Declare ∀'s next move: true or false, or one of the `options`, which may be a `range`."""
        return self._declare(FORALL, name, options)

    def exists(self, name: str, options: Options | None = None) -> Expr:
        """Declare ∃'s next move: true or false, or one of the `options`, which may be a `range`."""
        return self._declare(EXISTS, name, options)

    def let(self, name: str, value: Operand) -> Expr:
        """Give an expression a name, which rules, plays, strategies and assertions then use."""
        name = _name(name)
        with collector_paused():
            self._builder.define(name, tree_of(self, value), _caller())
        return Expr(self, expression.name(name), is_boolean(value))

    def rule(self, title: str, condition: Operand) -> None:
        """Add a rule that ∃ must keep. It is judged at the innermost block that it reads."""
        self._require(EXISTS, title, condition)

    def assume(self, title: str, condition: Operand) -> None:
        """Add an assumption that ∀ must keep. The innermost block that it reads must be ∀'s."""
        self._require(FORALL, title, condition)

    def all(self, *conditions: Operand | Iterable[Operand]) -> Expr:
        """Return the conjunction of these conditions, which may be given singly or in iterables."""
        return Expr(self, expression.apply("&", *self._trees(conditions)), True)

    def any(self, *conditions: Operand | Iterable[Operand]) -> Expr:
        """Return the disjunction of these conditions, which may be given singly or in iterables."""
        return Expr(self, expression.apply("|", *self._trees(conditions)), True)

    def count(self, *conditions: Operand | Iterable[Operand]) -> Expr:
        """Return an expression for how many of these conditions hold."""
        return Expr(self, expression.apply("count", *self._trees(conditions)), False)

    def if_then_else(self, condition: Operand, then: Operand, otherwise: Operand) -> Expr:
        """Return an expression that is `then` if the condition holds, and else `otherwise`."""
        trees = (tree_of(self, each) for each in (condition, then, otherwise))
        return Expr(self, expression.apply("if", *trees), is_boolean(then) or is_boolean(otherwise))

    def formula(self) -> Formula:
        """Return the formula as it stands. The model can be added to, and asked again."""
        with collector_paused():
            return self._builder.formula()

    def _declare(self, player: Player, name: str, options: Options | None) -> Expr:
        name = _name(name)
        self._builder.declare(player, name, None if options is None else _labels(options), _caller())
        return Expr(self, expression.name(name), options is None)

    def _require(self, duty: Player, title: str, condition: Operand) -> None:
        if not isinstance(title, str):
            raise ModelError("a rule's title comes first, as in model.rule('stay dry', ~rain | coat).")
        with collector_paused():
            self._builder.require(duty, printable(title), tree_of(self, condition), _caller())

    def _trees(self, conditions: Iterable[Operand | Iterable[Operand]]) -> list[expression.Expression]:
        """Return the expression trees of conditions that are given singly or in iterables."""
        groups = (each if isinstance(each, Iterable) and not isinstance(each, str) else [each] for each in conditions)
        return [tree_of(self, condition) for group in groups for condition in group]


def _name(name: str) -> str:
    """Return a name in printable form. Raise `ModelError` unless it is a non-empty string."""
    if not isinstance(name, str) or not name:
        raise ModelError(f"a name is a string that is not empty, not {name!r}.")
    return printable(name)


def _labels(options: Options) -> Sequence[str] | range:
    """Return a value's options as printable labels, or as they are if they are a range with step 1."""
    if isinstance(options, range) and options.step == 1:
        return options
    if isinstance(options, str) or not isinstance(options, Iterable):
        raise ModelError(f"options are a list or a range, such as ['red', 'green'] or range(4), not {options!r}.")
    return [printable(str(option)) for option in options]


def _caller() -> Place:
    """Return the file and line from which the author's code called this module."""
    frame = sys._getframe()
    while frame.f_back and frame.f_globals is globals():
        frame = frame.f_back
    return Place(_shown_path(frame.f_code.co_filename), frame.f_lineno)


@cache
def _shown_path(path: str) -> str:
    return printable(path.removeprefix(os.path.join(os.getcwd(), "")))
