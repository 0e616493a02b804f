"""Gates that an encoder has written as clauses, found again."""

from collections import Counter, defaultdict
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
    """Yield each group of clauses that defines an and-gate, a xor or an if-then-else. Groups may overlap."""
    yield from _and_gates(formula, tick)
    yield from _choice_gates(formula, tick)


def _and_gates(formula: Formula, tick: Callable[[], None]) -> Iterator[Definition]:
    """Yield the and-gates that the clauses define. An or-gate appears as one with a negated output."""
    implied: defaultdict[int, dict[int, int]] = defaultdict(dict)  # What a literal implies, and by which clause.
    for index, clause in formula.normal_clauses.items():
        if len(clause) == 2:
            tick()
            a, b = clause
            implied[-a][b] = implied[-b][a] = index
    for index, clause in formula.normal_clauses.items():
        tick()
        if len(clause) < 2 or (len(clause) == 2 and -clause[1] not in implied.get(clause[0], ())):
            continue
        for output in clause:
            consequences = implied.get(output)
            another = clause[0] if output != clause[0] else clause[1]
            if not consequences or -another not in consequences or len(consequences) < len(clause) - 1:
                continue
            inputs = tuple([-other for other in clause if other != output])
            if all(map(consequences.__contains__, inputs)):
                yield Definition(output, Gate("and", inputs), (index, *map(consequences.__getitem__, inputs)))


def _choice_gates(formula: Formula, tick: Callable[[], None]) -> Iterator[Definition]:
    """Yield the xor and if-then-else gates that the clauses define, each by four ternary clauses."""
    indices = _twinned_triples(formula)
    tick()
    rests: defaultdict[int, list[frozenset[int]]] = defaultdict(list)
    for clause in indices:
        for literal in clause:
            if literal > 0:
                rests[literal].append(clause - {literal})
    for output, pairs in rests.items():
        tick()
        # Pairs (test, then) for which the output equals `then` whenever `test` holds.
        implied = {
            -a: -b
            for pair in pairs
            for a, b in (sorted(pair), sorted(pair, reverse=True))
            if frozenset((-output, a, -b)) in indices
        }
        for test, then in implied.items():
            if test > 0 and (otherwise := implied.get(-test)):
                gate = Gate("xor", (test, otherwise)) if then == -otherwise else Gate("ite", (test, then, otherwise))
                found = tuple(indices.get(frozenset(clause), -1) for clause in gate.definition(output))
                if -1 not in found:
                    yield Definition(output, gate, found)


def _twinned_triples(formula: Formula) -> dict[frozenset[int], int]:
    """Return the three-literal clauses that may have the same variables as another, with their indices."""
    triples = [(index, clause) for index, clause in formula.normal_clauses.items() if len(clause) == 3]
    products = [abs(a * b * c) for _, (a, b, c) in triples]
    uses = Counter(products)
    return {
        frozenset(clause): index
        for (index, clause), product in zip(triples, products, strict=True)
        if uses[product] > 1
    }
