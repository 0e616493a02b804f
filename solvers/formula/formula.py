"""A quantified Boolean formula, with what ties it to the user's file: names and source lines."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import filterfalse
from typing import NamedTuple
from unicodedata import normalize

from solvers.formula.circuit import Circuit
from solvers.formula.operands import atom, operand
from solvers.formula.outline import Outline
from solvers.formula.pickle_state import PickledWithoutCaches
from solvers.formula.prefix import EXISTS, Prefix
from solvers.formula.value import Value

Clause = tuple[int, ...]


class Comment(NamedTuple):
    """A comment of the user's file, without its `c` or `#`. Those that name a variable are left out."""

    line: int
    text: str


class PrefixLine(NamedTuple):
    """A quantifier's line in the user's file. Several may make up one block."""

    line: int
    variables: tuple[int, ...]


class TypedText(NamedTuple):
    """A formula as the user typed it, and the prenex form that is played. Both are one printable line."""

    as_typed: str
    prenex: str


@dataclass(frozen=True)
class Formula(PickledWithoutCaches):
    """A prefix that holds every variable, and clauses as the user wrote them.

    A clause is known by its index; people see that index plus one. Circuits and constraint problems have
    clauses too, so that every engine can solve them, and keep their own form in `circuit` and `domains`.
    """

    prefix: Prefix
    clauses: Sequence[Clause]
    names: Mapping[int, str] = field(default_factory=dict, repr=False)
    circuit: Circuit | None = field(default=None, repr=False)
    domains: tuple[Value, ...] = field(default=(), repr=False)
    source: str = field(default="formula", compare=False, repr=False)
    lines: Sequence[int] = field(default=(), compare=False, repr=False)
    free_variables: tuple[int, ...] = field(default=(), compare=False, repr=False)
    declared_variables: int = field(default=0, compare=False, repr=False)
    warnings: tuple[str, ...] = field(default=(), compare=False, repr=False)
    comments: Sequence[Comment] = field(default=(), compare=False, repr=False)
    prefix_lines: Sequence[PrefixLine] = field(default=(), compare=False, repr=False)
    typed: TypedText | None = field(default=None, compare=False, repr=False)
    stated: Outline = field(default_factory=Outline, compare=False, repr=False)
    """As much of the outline as its author gave. `solvers.outline` finds the rest."""

    @staticmethod
    def of_circuit(inputs: Prefix, circuit: Circuit) -> Formula:
        """Build the formula whose clauses define the gates, as innermost existentials, and assert the output."""
        clauses: list[Clause] = []
        lines: list[int] = []
        for number, gate in circuit.gates.items():
            for clause in gate.definition(number):
                clauses.append(clause)
                lines.append(gate.line)
        clauses.append((circuit.output,))
        lines.append(circuit.output_line)
        return Formula(Prefix([*inputs, (EXISTS, circuit.gates)]), clauses, circuit=circuit, lines=lines)

    @cached_property
    def game_prefix(self) -> Prefix:
        """The variables that the players set: the prefix without a circuit's gates."""
        return self.prefix.without(self.circuit.gates) if self.circuit else self.prefix

    @cached_property
    def normal_clauses(self) -> dict[int, Clause]:
        """The clauses by index, with repeated literals merged and tautologies left out. Engines start from these."""
        normal = {}
        for index, clause in enumerate(self.clauses):
            variable_count = len(set(map(abs, clause)))
            if variable_count == len(clause):
                normal[index] = clause
            elif variable_count == len(set(clause)):
                normal[index] = tuple(dict.fromkeys(clause))
        return normal

    @cached_property
    def words(self) -> frozenset[int]:
        """The variables that the user knows only by name, because their numbers were given in reading."""
        return self.circuit.words if self.circuit else frozenset(self.names if self.typed else ())

    @property
    def largest_variable(self) -> int:
        """The variable count that a QDIMACS header gives for this formula."""
        return max(self.declared_variables, max(self.prefix.variables, default=0))

    def restrict(self, literals: Iterable[int]) -> Formula:
        """Return the formula that is left once these literals are true. Its clauses have new indices."""
        true = set(literals)
        if not true:
            return self
        false = {-lit for lit in true}
        variables = set(map(abs, true))
        kept = {index: clause for index, clause in self.normal_clauses.items() if true.isdisjoint(clause)}
        domains = tuple(domain for domain in self.domains if not variables.issuperset(domain.variables))
        return replace(
            self,
            prefix=self.prefix.without(variables),
            clauses=[
                clause if false.isdisjoint(clause) else tuple(lit for lit in clause if lit not in false)
                for clause in kept.values()
            ],
            lines=[self.lines[index] for index in kept] if self.lines else (),
            circuit=self.circuit and self.circuit.restrict(true),
            domains=domains if all(variables.isdisjoint(domain.variables) for domain in domains) else (),
            free_variables=tuple(v for v in self.free_variables if v not in variables),
            typed=None,
            stated=Outline(),
        )

    def renumbered(self) -> tuple[Formula, dict[int, int]]:
        """Return the normal clauses as a formula over variables 1, 2, …, and a map from new literals to old."""
        clauses = self.normal_clauses.values()
        used = {abs(literal) for clause in clauses for literal in clause}
        prefix = self.prefix.without(set(self.prefix.variables) - used)
        new = {sign * v: sign * number for number, v in enumerate(prefix.variables, 1) for sign in (1, -1)}
        dense = Formula(
            Prefix((player, [new[variable] for variable in variables]) for player, variables in prefix),
            [tuple(new[literal] for literal in clause) for clause in clauses],
        )
        return dense, {number: literal for literal, number in new.items()}

    def line(self, index: int) -> int | None:
        """Return the line of the user's file on which a clause starts, if known."""
        return self.lines[index] or None if index < len(self.lines) else None

    def name(self, literal: int) -> str:
        """Return the name of a literal's variable, or `x7` if it has none."""
        return self.names.get(abs(literal)) or f"x{abs(literal)}"

    def move_name(self, literal: int) -> str:
        """Return the name of the domain variable that a literal helps to encode, or else its own variable's."""
        return domain.name if (domain := self.domain_of.get(abs(literal))) else self.name(literal)

    def show_literal(self, literal: int) -> str:
        return operand(self.name(literal)) if literal > 0 else f"¬{atom(self.name(literal))}"

    def show_value(self, literal: int) -> str:
        return f"{atom(self.name(literal))} = {int(literal > 0)}"

    def terms(self, clause: Clause) -> list[tuple[str, Clause]]:
        """Split a clause into the terms that the user sees, such as `¬a` or `colour ≠ red`, each with its literals."""
        terms: list[tuple[str, Clause]] = []
        rest = clause
        if self.domains:
            false = {-literal for literal in clause}
            for domain in dict.fromkeys(self.domain_of[abs(literal)] for literal in clause):
                if value := domain.option(false):
                    terms.append((f"{domain.name} ≠ {value.label}", tuple(-lit for lit in value.literals)))
                    rest = tuple(literal for literal in rest if -literal not in value.literals)
        return terms + [(self.show_literal(literal), (literal,)) for literal in rest]

    def show_clause(self, clause: Iterable[int], most: int | None = None) -> str:
        """Return a clause as text such as `a ∨ ¬b`, cut after `most` terms."""
        words = [word for word, _ in self.terms(tuple(clause))]
        return " ∨ ".join([*words[:most], "…"] if most and len(words) > most else words) or "⊥"

    @cached_property
    def domain_of(self) -> dict[int, Value]:
        """In a constraint problem, the domain variable that each Boolean variable helps to encode."""
        return {variable: domain for domain in self.domains for variable in domain.variables}

    def cite(self, index: int) -> str:
        """Return a reference to a clause, such as `clause 3 (line 7)`."""
        line = self.line(index)
        return f"clause {index + 1} (line {line})" if line else f"clause {index + 1}"

    def cite_constraint(self, literal: int) -> str:
        """Return a reference to a literal of a circuit, such as `¬g7 (line 12)`."""
        gate = self.circuit.gates.get(abs(literal)) if self.circuit else None
        return f"{self.show_literal(literal)} (line {gate.line})" if gate and gate.line else self.show_literal(literal)

    def find_literal(self, word: str) -> int | None:
        """Return the literal that a user means by `name`, `7` or `x7`, perhaps after `-`, `¬`, `!` or `~`."""
        if variable := self._variables_by_name.get(word):
            return variable
        sign, word = (-1, word[1:]) if word[:1] in "-−¬!~" else (1, word.removeprefix("+"))
        digits = word.removeprefix("x")
        number = int(digits) if digits.isdecimal() and len(digits) < 20 else 0
        unbracketed = word[1:-1] if word[:1] + word[-1:] == "()" else word
        variable = self._variables_by_name.get(word) or self._variables_by_name.get(unbracketed, number)
        return sign * variable if variable in self.prefix.depths else None

    @cached_property
    def _variables_by_name(self) -> dict[str, int]:
        """Each variable by its name, and by the form of it that a keyboard has: `x1` for `x₁`, if that is unique."""
        exact = {name: variable for variable, name in self.names.items() if variable in self.prefix.depths}
        plain: dict[str, int] = {}
        for name in filterfalse(str.isascii, exact) if self.typed else ():
            spelling = normalize("NFKC", name)
            plain[spelling] = 0 if spelling in plain else exact[name]
        return plain | exact
