"""Resolving names in the notation to a formula's variables, values and definitions."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from solvers.formula import Formula, Outline, Rule, Value
from solvers.notation.choices import Choice, Spelled
from solvers.notation.errors import NotationError
from solvers.notation.expression import Expression
from solvers.notation.numbers import Number
from solvers.notation.parser import parse_expression
from solvers.notation.printer import show_name

Term = int | Number | Choice
"""What an expression comes to. An `int` is a literal."""


class Read(NamedTuple):
    """The innermost variable or value that something reads, with the index of its block."""

    depth: int = -1
    name: str = ""


class Meaning(NamedTuple):
    """What an expression compiles to, and the innermost move that it reads."""

    term: Term
    latest: Read = Read()


class Scope:
    """The names that have been declared so far."""

    def __init__(self) -> None:
        self.meanings: dict[str, Meaning | Expression] = {}
        """An expression stands for a name that is compiled when it is used."""
        self.labels: set[str] = set()

    def find(self, name: str) -> Meaning | Expression | None:
        """Return what a name stands for, or None if it is not declared."""
        return self.meanings.get(name)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self.find(name) is not None

    @property
    def names(self) -> Iterable[str]:
        return self.meanings.keys()

    def add_value(self, value: Value, depth: int) -> None:
        """Declare a value of the block at `depth`, and its options as labels unless they are numbers."""
        choice = Spelled(value)
        self.meanings[value.name] = Meaning(choice, Read(depth, value.name))
        if not choice.is_numeric:
            self.labels.update(choice.labels)


class FormulaScope(Scope):
    """The names of a finished formula: its variables, `x7` for any of them, its gates and its outline's values."""

    def __init__(self, formula: Formula, outline: Outline) -> None:
        super().__init__()
        self.formula = formula
        self.outline = outline
        self.values = {value.name: value for value in outline.all_values if self._is_usable(value)}
        for value in self.values.values():
            self.add_value(value, formula.prefix.depth(value.variables[0]))

    def _is_usable(self, value: Value) -> bool:
        """Return whether a value can be named: it is still to be played, and no variable hides an inferred one."""
        if not all(variable in self.formula.game_prefix.depths for variable in value.variables):
            return False
        return not self.variable(value.name) or value in self.formula.stated.values or value in self.formula.domains

    def word(self, variable: int) -> str:
        """Return a name that reads back as this variable, even where several share a name."""
        words = (self.formula.name(variable), f"x{variable}", str(variable))
        fitting = (word for word in words if word not in self.values and self.variable(word) == variable)
        return next(fitting, f"+{variable}")

    def variable(self, name: str) -> int | None:
        """Return the variable that a name or number stands for, or None. A negated name gives None."""
        literal = self.formula.find_literal(name)
        if not literal or literal < 0:
            return None
        is_stray = name == f"x{literal}" != self.formula.names.get(literal) and self._numbers_are_ours(literal)
        return None if is_stray else literal

    def _numbers_are_ours(self, variable: int) -> bool:
        """Return whether the author never saw this variable's number, so that an undeclared `x7` is a mistake."""
        words = self.formula.words
        return variable in words or bool(words and self.formula.stated.rules)

    def find(self, name: str) -> Meaning | Expression | None:
        """Return what a name stands for: a value, a variable, a gate or a `let`. Return None if it is unknown."""
        if name in self.meanings:
            return self.meanings[name]
        if variable := self.variable(name):
            return Meaning(variable, self.latest(variable))
        return self._definition(name)

    def latest(self, literal: int) -> Read:
        """Return the innermost move that a literal depends on: its own, or for a gate the latest input's."""
        variable, prefix = abs(literal), self.formula.game_prefix
        if variable not in prefix.depths:
            return self._latest_of_gates[variable]
        value = self.outline.value_of.get(variable)
        return Read(prefix.depth(variable), value.name if value else self.formula.name(variable))

    @cached_property
    def _latest_of_gates(self) -> dict[int, Read]:
        latest: dict[int, Read] = {}
        for number, gate in self.formula.circuit.gates.items() if self.formula.circuit else ():
            latest[number] = max((latest.get(abs(each)) or self.latest(each) for each in gate.inputs), default=Read())
        return latest

    @cached_property
    def _stated(self) -> dict[str, Rule]:
        return {rule.name: rule for rule in self.formula.stated.rules if not rule.holds}

    def _definition(self, name: str) -> Expression | None:
        """Return the expression of a `let` that has no single gate, by parsing its rule's text again."""
        start = f"{show_name(name)} = "
        if not ((rule := self._stated.get(name)) and rule.text.startswith(start)):
            return None
        try:
            definition = self.meanings[name] = parse_expression(rule.text.removeprefix(start), f"let {name}")
        except NotationError:  # A `Model` cuts a long text short.
            return None
        return definition

    @property
    def names(self) -> list[str]:
        """The names of the moves in the order of play, with a value in place of its bits, and then the other names."""
        moves = (self.latest(variable).name for variable in self.formula.game_prefix.variables)
        rule_gates = {rule.holds for rule in self.formula.stated.rules}
        gates = self.formula.circuit.gates if self.formula.circuit else ()
        named = (self.formula.names[gate] for gate in gates if gate in self.formula.names and gate not in rule_gates)
        return list(dict.fromkeys([*moves, *named, *self.meanings]))
