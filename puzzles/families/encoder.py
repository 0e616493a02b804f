"""Writing formulas by name: blocks, values, rules, and gates that fold constants away."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from puzzles.board import Board
from solvers.errors import QbfError
from solvers.formula import EXISTS, Clause, Formula, Option, Outline, Player, Prefix, Rule, Value
from solvers.formula.value import BinaryOptions

TRUE = 1 << 62
FALSE = -TRUE


class BadParameter(QbfError):
    """A family has no member with these parameters."""


def require(condition: bool, complaint: str) -> None:
    """Raise `BadParameter` with this complaint unless the condition holds."""
    if not condition:
        raise BadParameter(complaint)


class Encoding(NamedTuple):
    formula: Formula
    board: Board | None = None


class Encoder:
    """Builds a formula in clauses from named variables, rules and gates.

    Variables are quantified in the order in which they are made. `TRUE` and `FALSE` can stand for a literal.
    """

    def __init__(self) -> None:
        self.blocks: list[tuple[Player, list[int]]] = []
        self.names: dict[int, str] = {}
        self.clauses: list[Clause] = []
        self.unless = FALSE
        """Every clause added holds only unless this does."""
        self.section = ""
        """The heading of the rules to come."""
        self._values: list[Value] = []
        self._helpers: set[int] = set()
        self._rules: dict[tuple[str, str], list[int]] = {}
        self._current_rule: list[int] = []

    def rule(self, name: str) -> None:
        """Start a named rule, to which the following clauses belong. A repeated name continues its rule."""
        self._current_rule = self._rules.setdefault((self.section, name), [])

    def variable(self, player: Player, name: str) -> int:
        self.names[number := len(self.names) + 1] = name
        self.blocks.append((player, [number]))
        return number

    def variables(self, player: Player, names: Iterable[str]) -> list[int]:
        return [self.variable(player, name) for name in names]

    def helper(self, name: str) -> int:
        """Add an existential variable whose value follows from the moves."""
        self._helpers.add(variable := self.variable(EXISTS, name))
        return variable

    def helpers(self, names: Iterable[str]) -> list[int]:
        return [self.helper(name) for name in names]

    def value(self, name: str, options: Sequence[Option]) -> None:
        """Say that these are the things that some variables spell."""
        variables = sorted({abs(literal) for option in options for literal in option.literals})
        if variables:
            self._values.append(Value(name, tuple(variables), tuple(options)))

    def number(self, name: str, bits: Sequence[int]) -> None:
        """Say that these bits, the lowest first, spell a number."""
        self._values.append(Value(name, tuple(bits), BinaryOptions(tuple(bits), range(1 << len(bits)))))

    def choice(self, player: Player, name: str, labels: Sequence[str]) -> Value:
        """Add a value that is encoded in binary. Codes past the last label mean that label too, so none is illegal."""
        width = max(1, (len(labels) - 1).bit_length())
        bits = tuple(self.variables(player, (f"{name}.{1 << place}" for place in range(width))))
        self._values.append(Value(name, bits, BinaryOptions(bits, tuple(labels))))
        return self._values[-1]

    def decoded(self, value: Value) -> dict[str, int]:
        """Return, for each label of a `choice`, a literal that is true when that label is chosen."""
        *others, last = value.options
        chosen = {option.label: self.all_of(f"{value.name}:{option.label}", option.literals) for option in others}
        chosen[last.label] = self.all_of(f"{value.name}:{last.label}", [-literal for literal in chosen.values()])
        return chosen

    def add(self, *literals: int) -> None:
        """Add a clause to the current rule, with the literal `unless`. Skip it if it is always true."""
        clause = dict.fromkeys(literal for literal in (*literals, self.unless) if literal != FALSE)
        if TRUE not in clause and not any(-literal in clause for literal in clause):
            self._current_rule.append(len(self.clauses))
            self.clauses.append(tuple(clause))

    def all_of(self, name: str, literals: Iterable[int]) -> int:
        """Return a literal that equals the conjunction of these. It is a new helper, unless the result is trivial."""
        return self._and_gate(name, 1, literals)

    def any_of(self, name: str, literals: Iterable[int]) -> int:
        return -self._and_gate(name, -1, (-literal for literal in literals))

    def _and_gate(self, name: str, sign: int, literals: Iterable[int]) -> int:
        """Return a literal that equals a conjunction, by Tseitin encoding unless it is trivial.

        With a `sign` of -1, the new variable stands for the conjunction's negation.
        """
        parts = [literal for literal in dict.fromkeys(literals) if literal != TRUE]
        if FALSE in parts or any(-literal in parts for literal in parts):
            return FALSE
        if len(parts) <= 1:
            return parts[0] if parts else TRUE
        gate = sign * self.helper(name)
        for literal in parts:
            self.add(-gate, literal)
        self.add(gate, *(-literal for literal in parts))
        return gate

    def xor(self, name: str, one: int, other: int) -> int:
        """Return a literal that is true when two literals differ."""
        if TRUE in (abs(one), abs(other)):
            constant, rest = sorted((one, other), key=abs, reverse=True)
            return -rest if constant == TRUE else rest
        gate = self.helper(name)
        self.equal(gate, -other, when=one)
        self.equal(gate, other, when=-one)
        return gate

    def equal(self, one: int, other: int, when: int = TRUE) -> None:
        """Add clauses that make two literals equal whenever `when` is true."""
        self.add(-when, -one, other)
        self.add(-when, one, -other)

    def done(self, board: Board | None = None) -> Encoding:
        """Return the finished formula, with its rules, values and helpers stated."""
        rules = tuple(Rule(name, clauses, section) for (section, name), clauses in self._rules.items() if clauses)
        in_values = {variable for value in self._values for variable in value.variables}
        moves = frozenset() if board else frozenset(self.names.keys() - self._helpers - in_values)
        stated = Outline(rules, tuple(self._values), frozenset(self._helpers), moves=moves)
        formula = Formula(Prefix(self.blocks), self.clauses, self.names, stated=stated)
        return Encoding(board.outlined(formula) if board else formula, board)
