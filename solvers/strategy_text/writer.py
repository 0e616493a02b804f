"""A strategy as text that reads back."""

from collections.abc import Iterator

from solvers.formula import Formula, Outline
from solvers.notation.choices import Spelled
from solvers.notation.expression import Expression, apply, constant, name
from solvers.notation.printer import show, show_name
from solvers.notation.scope import FormulaScope
from solvers.strategy.logic import TRUE, Node
from solvers.strategy.strategy import Strategy
from solvers.strategy_text.cases import option
from solvers.strategy_text.helpers import in_moves
from solvers.strategy_text.parser import header
from solvers.strategy_text.readable import moves_of, read_strategy, reading_lines
from solvers.strategy_text.rows import TableMove
from solvers.text import printable

_MOST_RULES = 40


def write_strategy(formula: Formula, outline: Outline, strategy: Strategy) -> str:
    """Return a strategy's moves as text, without the helpers.

    A move with no short rule is given bit by bit, through conditions at the end.
    """
    strategy = in_moves(formula, outline, strategy, lambda: None)
    return "".join(f"{line}\n" for line in _StrategyWriter(FormulaScope(formula, outline), strategy).lines())


class _StrategyWriter:
    def __init__(self, scope: FormulaScope, strategy: Strategy) -> None:
        self.scope = scope
        self.strategy = strategy
        theirs = moves_of(scope, strategy.player.opponent)
        self.inputs = {variable: move for move in theirs for variable in move.value.variables}
        taken = {*scope.formula.names.values(), *scope.names, *scope.labels}
        self.stem = "_"
        while any(word.startswith(self.stem) for word in taken):
            self.stem += "_"

    def lines(self) -> Iterator[str]:
        """Yield the lines of the text."""
        formula, strategy = self.scope.formula, self.strategy
        own = {move.value.variables[0]: move for move in moves_of(self.scope, strategy.player)}
        yield header(strategy.player)
        yield f"# How {strategy.player.symbol} plays {printable(formula.source)}."
        roots = []
        for reading in read_strategy(formula, strategy, most_rules=_MOST_RULES, outline=self.scope.outline):
            yield from reading_lines([reading])
            for variable in () if reading.is_short else own[reading.variable].value.variables:
                roots.append(strategy.function(variable))
                yield f"{show_name(self.scope.word(variable))} = {self.text(self.reference(roots[-1]))}"
        for node in strategy.logic.cone(roots):
            if node != TRUE and not self.is_plain_input(node):
                yield f"let {self.stem}{node} = {self.text(self.definition(node))}"

    def text(self, expression: Expression) -> str:
        return show(expression, symbols=True, names=self.scope)

    def is_plain_input(self, node: Node) -> bool:
        content = self.strategy.logic.nodes[node]
        return isinstance(content, int) and self.inputs[content].is_bit

    def reference(self, node: Node) -> Expression:
        """Return the expression by which other lines refer to a node: a constant, an input or a `let`."""
        if abs(node) == TRUE:
            return constant(int(node == TRUE))
        positive = self.definition(abs(node)) if self.is_plain_input(abs(node)) else name(f"{self.stem}{abs(node)}")
        return positive if node > 0 else apply("!", positive)

    def definition(self, node: Node) -> Expression:
        """Return the expression for a node: the conjunction of its parts, or the input that it reads."""
        content = self.strategy.logic.nodes[node]
        if not isinstance(content, int):
            return apply("&", *map(self.reference, content))
        move = self.inputs[content]
        return name(move.word) if move.is_bit else self.bit(move, content)

    def bit(self, move: TableMove, variable: int) -> Expression:
        """Return a bit of a value, the same for all spellings of one option, as the short rules have it."""
        choice, options = Spelled(move.value), move.value.options

        def spells(label: str) -> Expression:
            return apply("==", name(move.word), option(label, choice.is_numeric))

        if not choice.binary:
            return apply("|", *(spells(each.label) for each in options if variable in each.literals))
        last, as_played = options[-1], name(self.scope.word(variable))
        if variable in last.literals:
            return apply("|", as_played, spells(last.label))
        return apply("&", as_played, apply("!", spells(last.label)))
