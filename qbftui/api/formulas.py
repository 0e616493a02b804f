"""Formulas from text and from clauses, and into files."""

from collections import Counter
from collections.abc import Iterable, Mapping
from operator import index
from typing import SupportsIndex

from qbftui.api.arguments import Given, as_formula
from solvers.errors import InputError
from solvers.files.input import Source
from solvers.formats.formulas import parse_formula
from solvers.formula import EXISTS, FORALL, Formula, Player, Prefix
from solvers.strategy.strategy import Strategy
from solvers.text import listed, printable
lazy from solvers.files.output import check_outputs
lazy from solvers.formats.certificates import save_certificate
lazy from solvers.formats.export import save_formula

_PLAYERS = {"exists": EXISTS, "e": EXISTS, "∃": EXISTS, "forall": FORALL, "a": FORALL, "∀": FORALL}
_LARGEST_VARIABLE = 10**18


def loads(text: str) -> Formula:
    """Read a formula from a string, in any format that `load` reads."""
    if not isinstance(text, str):
        raise InputError(f"loads takes a string, not a {type(text).__name__}. `load` reads files.")
    return parse_formula(text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n"))


def from_clauses(
    prefix: Iterable[tuple[str, Iterable[int]]],
    clauses: Iterable[Iterable[int]],
    names: Mapping[int, object] | None = None,
) -> Formula:
    """Make a formula from blocks such as `("forall", [1, 2])` and lists of literals, or PySAT's `CNF`.

    Variables in no block are existential and outermost, with a warning.
    """
    if getattr(clauses, "atmosts", None):
        raise InputError("a CNFPlus with cardinality constraints is no list of clauses. Encode them with CardEnc.")
    blocks = [_block(place, block) for place, block in enumerate(prefix, 1)]
    matrix = [_literals(clause, f"clause {place}") for place, clause in enumerate(clauses, 1)]
    quantified = Counter(variable for _, variables in blocks for variable in variables)
    if twice := next((variable for variable, times in quantified.items() if times > 1), None):
        raise InputError(f"variable {twice} is in the prefix twice. Keep it in one block.")
    free = sorted({abs(literal) for clause in matrix for literal in clause}.difference(quantified))
    warning = f"{listed([*map(str, free)])}: free (in no block), so existential and outermost."
    whole = Prefix([(EXISTS, free), *blocks])
    return Formula(
        whole,
        matrix,
        {variable: name for variable, name in _names(names or {}).items() if variable in whole.depths},
        free_variables=tuple(free) if quantified else (),
        warnings=(warning,) if free and quantified else (),
    )


def save(formula: Given, path: Source, *, strategy: Strategy | None = None) -> None:
    """Write a formula as `.qdimacs` or `.qcir`, or else a strategy for it as `.txt`, `.aag` or `.aig`."""
    formula = as_formula(formula)
    check_outputs(path, inputs=[formula.source])
    if strategy is None:
        save_formula(formula, path)
    else:
        save_certificate(path, formula, strategy)


def _block(place: int, block: tuple[str, Iterable[int]]) -> tuple[Player, tuple[int, ...]]:
    """Check one block of the `prefix` argument, and return its player and variables."""
    try:
        quantifier, members = block
        player = _PLAYERS[quantifier]
    except KeyError, TypeError, ValueError:
        raise InputError(f"block {place} should be a pair such as ('forall', [1, 2]) or ('exists', [3]).") from None
    variables = _literals(members, f"block {place}")
    if any(variable < 0 for variable in variables):
        raise InputError(f"block {place} has a negative number. A prefix lists variables, not literals.")
    return player, variables


def _literals(numbers: Iterable[SupportsIndex], where: str) -> tuple[int, ...]:
    """Check that these are non-zero integers, and return them as a tuple. `where` names them in errors."""
    try:
        literals = tuple(map(index, numbers))
    except TypeError:
        raise InputError(f"{where} should be a list of whole numbers.") from None
    if 0 in literals:
        raise InputError(f"{where} has a 0, which is no variable. Leave out the 0 that ends a line of DIMACS.")
    if max(map(abs, literals), default=0) >= _LARGEST_VARIABLE:
        raise InputError(f"{where} has a variable of more than 18 digits.")
    return literals


def _names(names: Mapping[int, object]) -> dict[int, str]:
    """Check the `names` argument, and return it with printable names and only positive variables."""
    if not isinstance(names, Mapping) or not all(isinstance(variable, SupportsIndex) for variable in names):
        raise InputError("names should map each variable's number to its name, as an IDPool's id2obj does.")
    return {index(variable): printable(str(name)) for variable, name in names.items() if index(variable) > 0}
