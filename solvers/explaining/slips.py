"""The mistakes that encoders make most, which show without any solving."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from solvers.formula import Formula
from solvers.formula.definitions import find_definitions
from solvers.text import listed

_MOST_OF_A_KIND = 10
_MOST_CLAUSES_SEARCHED = 200_000


class Slip(NamedTuple):
    kind: str
    line: int | None
    message: str


def find_slips(formula: Formula) -> list[Slip]:
    finders = [_free_variables]
    if not (formula.circuit or formula.domains):
        finders += _universal_clauses, _early_gates
    return [slip for finder in finders for slip in islice(finder(formula), _MOST_OF_A_KIND)]


def _free_variables(formula: Formula) -> Iterator[Slip]:
    if free := set(formula.free_variables):
        uses = (index for index, clause in enumerate(formula.clauses) if not free.isdisjoint(map(abs, clause)))
        first_use = next(uses, None)
        names = listed([formula.name(variable) for variable in formula.free_variables])
        message = f"{names}: free, so ∃ must choose before any move of ∀. Was a quantifier forgotten?"
        yield Slip("free-variable", None if first_use is None else formula.line(first_use), message)


def _universal_clauses(formula: Formula) -> Iterator[Slip]:
    for index, clause in formula.normal_clauses.items():
        if clause and formula.prefix.universals.issuperset(clause):
            message = (
                f"clause {index + 1}, {formula.show_clause(clause, 6)}, has only universals, so ∀ simply falsifies it."
                " A rule for ∀ must instead let ∃ win when it is broken."
            )
            yield Slip("universal-clause", formula.line(index), message)


def _early_gates(formula: Formula) -> Iterator[Slip]:
    if len(formula.clauses) > _MOST_CLAUSES_SEARCHED:
        return
    prefix = formula.prefix
    definitions = list(find_definitions(formula))
    early = [d for d in definitions if max(map(prefix.depth, d.gate.inputs)) > prefix.depth(d.output)]
    # A xor or an equivalence can be read in several ways, and is fine if one of them is.
    sound = {frozenset(d.clauses) for d in set(definitions) - set(early) if prefix.is_existential(d.output)}
    seen: set[int] = set()
    for output, gate, clauses in early:
        if prefix.is_existential(output) and frozenset(clauses) not in sound and abs(output) not in seen:
            seen.add(abs(output))
            name, late = formula.name(output), formula.name(max(gate.inputs, key=prefix.depth))
            message = f"{name} is defined from {late}, but is quantified before it. Move {name} after {late}."
            yield Slip("early-gate", formula.line(min(clauses)), message)
