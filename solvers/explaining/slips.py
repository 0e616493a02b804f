"""The mistakes that encoders make most, which show without any solving."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from solvers.formula import Formula
from solvers.formula.definitions import find_definitions
from solvers.text import listed

_MOST_OF_A_KIND = 10
_MOST_CLAUSES_SEARCHED = 200_000


class Slip(NamedTuple):
    """A likely mistake, with its line."""

    kind: str
    line: int | None
    message: str


def find_slips(formula: Formula, tick: Callable[[], None] = lambda: None) -> list[Slip]:
    """List the common encoding mistakes that show without solving, such as a clause of universals only.

    Only near certain ones count, since advice that spoils a right encoding is worse than none.
    """
    if not formula.prefix.universals:
        return []
    kinds = [_free_variables(formula)]
    if not (formula.circuit or formula.domains):
        kinds += _universal_clauses(formula, tick), _early_gates(formula, tick)
    return [slip for slips in kinds for slip in islice(slips, _MOST_OF_A_KIND)]


def _free_variables(formula: Formula) -> Iterator[Slip]:
    """Yield one slip that lists the unquantified variables, if there are any."""
    if free := set(formula.free_variables):
        uses = (index for index, clause in enumerate(formula.clauses) if not free.isdisjoint(map(abs, clause)))
        first_use = next(uses, None)
        names = listed([formula.name(variable) for variable in formula.free_variables])
        message = f"{names}: free, so ∃ must choose before any move of ∀. Was a quantifier forgotten?"
        yield Slip("free-variable", None if first_use is None else formula.line(first_use), message)


def _universal_clauses(formula: Formula, tick: Callable[[], None]) -> Iterator[Slip]:
    """Yield a slip for each clause that has only universal literals."""
    for index, clause in formula.normal_clauses.items():
        tick()
        if clause and formula.prefix.universals.issuperset(clause):
            message = (
                f"clause {index + 1}, {formula.show_clause(clause, 6)}, has only universals, so ∀ simply falsifies it."
                " A rule for ∀ must instead let ∃ win when it is broken."
            )
            yield Slip("universal-clause", formula.line(index), message)


def _early_gates(formula: Formula, tick: Callable[[], None]) -> Iterator[Slip]:
    """Yield the gates that are quantified before an input of ∀'s. A later input of ∃'s may be their effect."""
    if len(formula.clauses) > _MOST_CLAUSES_SEARCHED:
        return
    prefix = formula.prefix
    seen: set[int] = set()
    for output, gate, clauses in find_definitions(formula, tick):
        last = max(gate.inputs, key=prefix.depth)
        is_early = prefix.is_existential(output) and prefix.depth(last) > prefix.depth(output)
        if is_early and not prefix.is_existential(last) and abs(output) not in seen:
            seen.add(abs(output))
            name, late = formula.name(output), formula.name(last)
            message = f"{name} is defined from ∀'s {late}, but is quantified before it. It may belong after {late}."
            yield Slip("early-gate", formula.line(min(clauses)), message)
