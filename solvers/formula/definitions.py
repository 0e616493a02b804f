"""Gates that an encoder has written as clauses, found again."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from solvers.formula.circuit import Gate
from solvers.formula.formula import Formula


class Definition(NamedTuple):
    """The clauses with these indices say exactly that the literal `output` equals the gate."""

    output: int
    gate: Gate
    clauses: tuple[int, ...]


def find_definitions(formula: Formula, tick: Callable[[], None] = lambda: None) -> Iterator[Definition]:
    """Every reading of some clauses as an and-gate, a xor or an if-then-else. Readings may share clauses."""
    short: dict[frozenset[int], int] = {}
    ternary: defaultdict[int, list[frozenset[int]]] = defaultdict(list)
    for index, clause in formula.normal_clauses.items():
        tick()
        if len(clause) in (2, 3):
            short[frozenset(clause)] = index
        if len(clause) == 3:
            for literal in clause:
                ternary[literal].append(frozenset(clause) - {literal})

    def matched(output: int, gate: Gate) -> Definition | None:
        indices = [short.get(frozenset(clause), -1) for clause in gate.definition(output)]
        return None if -1 in indices else Definition(output, gate, tuple(indices))

    for index, clause in formula.normal_clauses.items():
        tick()
        for output in clause if len(clause) > 1 else ():
            if all(other == output or frozenset((-output, -other)) in short for other in clause):
                inputs = tuple(-other for other in clause if other != output)
                binary = (short[frozenset((-output, each))] for each in inputs)
                yield Definition(output, Gate("and", inputs), (index, *binary))

    for output in [literal for literal in ternary if literal > 0]:
        tick()
        # Pairs (test, then) for which the output equals `then` whenever `test` holds.
        implied = {
            -a: -b
            for pair in ternary[output]
            for a, b in (sorted(pair), sorted(pair, reverse=True))
            if frozenset((-output, a, -b)) in short
        }
        for test, then in implied.items():
            if test > 0 and (otherwise := implied.get(-test)):
                gate = Gate("xor", (test, otherwise)) if then == -otherwise else Gate("ite", (test, then, otherwise))
                if definition := matched(output, gate):
                    yield definition
