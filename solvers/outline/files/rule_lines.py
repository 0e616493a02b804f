"""The `rule` lines of a stated outline: which clauses each one selects."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cached_property

from solvers.formula import Formula, Rule, RuleKind
from solvers.outline.files.references import Mistake, References, Word
from solvers.outline.statements import GATE_KINDS, JOINING, circuit_statements
from solvers.text import counted, quoted


class RuleMaker:
    """Makes rules from `rule` lines, and keeps each clause in at most one of them."""

    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._taken: dict[int, int] = {}  # For a clause, the line of its rule.

    def rule(self, line: int, title: str, words: Sequence[Word], references: References) -> Rule:
        """Return the rule that a `rule` line states."""
        way, *items = words
        if not way.is_keyword("clauses", "lines", "gates", "over") or not items:
            raise Mistake("after the '=', expected 'clauses 1..9', 'lines 20..28', 'gates NAMES' or 'over NAMES'.")
        if way.is_keyword("clauses"):
            selected = self._by_number(items)
        elif way.is_keyword("lines"):
            selected = self._by_line(items)
        elif way.is_keyword("gates"):
            selected = [index for gate in self._gates(references.variables(items)) for index in self._clauses_of[gate]]
        else:
            selected = self._over(set(references.variables(items)))
        clauses = sorted(set(selected))
        if not clauses:
            raise Mistake(f"{quoted(title)} holds no clause.")
        for index in clauses:
            if index in self._taken:
                raise Mistake(f"{self._formula.cite(index)} is already in the rule on line {self._taken[index]}.")
            self._taken[index] = line
        gates = dict.fromkeys(self._gate_of[index] for index in clauses if index in self._gate_of)
        kind = RuleKind.JOINING if title == JOINING else RuleKind.CONSTRAINT  # The format marks it by its title.
        return Rule(title, clauses, gates=tuple(gates), kind=kind)

    def defined(self, variables: tuple[int, ...]) -> tuple[int, ...]:
        """Return the variables of a `defines` line, which is refused in a circuit."""
        if self._formula.circuit:
            raise Mistake("'defines' is for clauses. In a circuit, a rule defines its gates.")
        return variables

    @cached_property
    def _clauses_of(self) -> dict[int, Sequence[int]]:
        statements = circuit_statements(self._formula) if self._formula.circuit else []
        return {each.literals[0]: each.clauses for each in statements if each.kind in GATE_KINDS}

    @cached_property
    def _gate_of(self) -> dict[int, int]:
        return {index: gate for gate, indices in self._clauses_of.items() for index in indices}

    @cached_property
    def _in_line_order(self) -> list[tuple[int, int]]:
        return sorted((line, index) for index, line in enumerate(self._formula.lines))

    def _by_number(self, words: Iterable[Word]) -> list[int]:
        """Return the indices of the clauses that these numbers and ranges select, which count from 1."""
        count = len(self._formula.clauses)
        indices: set[int] = set()
        for first, last in dict.fromkeys(map(_ends, words)):
            if last > count:
                raise Mistake(f"there is no clause {last}: the formula has {counted(count, 'clause')}.")
            indices.update(range(first - 1, last))
        return list(indices)

    def _by_line(self, words: Iterable[Word]) -> list[int]:
        """Return the indices of the clauses that start on these lines of the formula's file."""
        ordered = self._in_line_order
        indices: list[int] = []
        for first, last in dict.fromkeys(map(_ends, words)):
            found = ordered[bisect_left(ordered, (first, 0)) : bisect_left(ordered, (last + 1, 0))]
            indices += (index for _, index in found)
        return indices

    def _gates(self, variables: Iterable[int]) -> Iterable[int]:
        for variable in variables:
            if variable not in self._clauses_of:
                raise Mistake(f"{quoted(self._formula.name(variable))} is no gate of a circuit.")
        return variables

    def _over(self, variables: set[int]) -> list[int]:
        """Return the clauses or gates that speak only of these variables, and that no rule above has."""
        clauses = self._formula.clauses
        left = (index for index in range(len(clauses)) if index not in self._taken)
        inside = {index for index in left if variables.issuperset(map(abs, clauses[index]))}
        broken = {gate for gate, indices in self._clauses_of.items() if not inside.issuperset(indices)}
        return [index for index in inside if self._gate_of.get(index) not in broken]


def _ends(word: Word) -> tuple[int, int]:
    span = word.span()
    if span is None or span.step < 0 or span[0] < 1:
        raise Mistake(f"{quoted(word.text)} is no number from 1, nor a range such as 3..9.")
    return span[0], span[-1]
