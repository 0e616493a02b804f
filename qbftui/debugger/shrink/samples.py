"""Small formulas with which to test a solver: many shapes, each at the edge between true and false."""

from bisect import bisect_left
from collections.abc import Callable
from random import Random
from typing import NamedTuple

from puzzles.families import board_games, crafted, planning
from qbftui.debugger.shrink.cuts import renumbered
from qbftui.debugger.shrink.layouts import FileLayout
from solvers.engines.registry import find_engine
from solvers.formula import EXISTS, FORALL, Block, Circuit, Clause, Formula, Gate, Prefix

_PLAIN_AT_FIRST = 100
"""The first samples have no edge cases, so that a strict parser does not hide the bugs behind it."""
_MOST_VARIABLES = 24


class Sample(NamedTuple):
    """A formula and how to write it. `traits` name its family and its edge cases, for the report of a search."""

    formula: Formula
    layout: FileLayout
    traits: tuple[str, ...]


def sample(seed: int, number: int) -> Sample:
    """Return the sample with this number. Later ones may be larger."""
    rng = Random(f"{seed} {number}")
    size = rng.randint(3, min(_MOST_VARIABLES, 6 + number // 10))
    family = rng.choice([*_FAMILIES, "random clauses", "random clauses"])
    formula = _FAMILIES[family](rng, size)
    if number < _PLAIN_AT_FIRST or rng.random() < 0.4:
        return Sample(formula, FileLayout.PLAIN, (family,))
    edge_cases = rng.sample([*_EDGE_CASES], rng.randint(1, 2))
    for name in edge_cases:
        formula = _EDGE_CASES[name](rng, formula)
    layout = rng.choice([*FileLayout]) if rng.random() < 0.5 else FileLayout.PLAIN
    return Sample(formula, layout, (family, *edge_cases, *([] if layout is FileLayout.PLAIN else [layout.value])))


def _prefix(rng: Random, size: int) -> Prefix:
    """Deal the variables into up to seven alternating blocks. The innermost is ∃'s."""
    variables = rng.sample(range(1, size + 1), size)
    cuts = sorted(rng.sample(range(1, size), rng.randint(1, min(6, size - 1))))
    blocks = [variables[start:end] for start, end in zip([0, *cuts], [*cuts, size], strict=True)]
    return Prefix(((EXISTS, FORALL)[(len(blocks) - 1 - depth) % 2], block) for depth, block in enumerate(blocks))


def _signed(rng: Random, variables: list[int]) -> Clause:
    """Return these variables shuffled, and each with a random sign."""
    return tuple(rng.choice((variable, -variable)) for variable in rng.sample(variables, len(variables)))


def _clause(rng: Random, prefix: Prefix, width: int, existentials: int = 1) -> Clause:
    """Return a random clause of about this width that has at least so many existentials, if ∃ has them."""
    own = prefix.variables_of(EXISTS)
    chosen = rng.sample(own, min(existentials, len(own)))
    others = [variable for variable in prefix.variables if variable not in chosen]
    return _signed(rng, chosen + rng.sample(others, max(0, min(width - len(chosen), len(others)))))


def _at_the_edge(rng: Random, prefix: Prefix, fixed: list[Clause], extra: list[Clause]) -> Formula:
    """Add extra clauses until the formula turns false, and then perhaps take the last one back."""

    def is_false(count: int) -> bool:
        return not find_engine("cegar").solve(Formula(prefix, fixed + extra[:count])).truth

    count = bisect_left(range(len(extra)), True, key=is_false)
    clauses = fixed + extra[: max(1, count - rng.randint(0, 1))]
    return Formula(prefix, rng.sample(clauses, len(clauses)))


def _random_clauses(rng: Random, size: int) -> Formula:
    """Return a formula of random clauses over `size` variables, on the edge between true and false."""
    prefix, existentials = _prefix(rng, size), rng.randint(1, 2)
    widths = rng.choice([(2,), (3,), (4,), (2, 3), (2, 3, 4), (1, 2, 3, 3, 4, 5), (3, 5, 8)])
    clauses = [_clause(rng, prefix, rng.choice(widths), existentials) for _ in range(8 * size)]
    return _at_the_edge(rng, prefix, [], clauses)


def _gates(rng: Random, size: int) -> Formula:
    """Return the clauses of random gates, and some constraints on their inputs and outputs."""
    inputs = _prefix(rng, max(3, size // 2))
    wires, gates = [*inputs.variables], {}
    for number in range(len(wires) + 1, len(wires) + 2 + size // 2):
        kind, arity = rng.choice([("and", 2), ("or", 2), ("and", 3), ("xor", 2), ("ite", 3)])
        gates[number] = Gate(kind, _signed(rng, rng.sample(wires, arity)))  # type: ignore[arg-type]
        wires.append(number)
    whole = Formula.of_circuit(inputs, Circuit(gates, wires[-1]))
    constraints = [_clause(rng, whole.prefix, rng.randint(2, 4), 2) for _ in range(4 * size)]
    return _at_the_edge(rng, whole.prefix, [*whole.clauses[:-1]], constraints)


def _equivalences(rng: Random, size: int) -> Formula:
    """Return random clauses, with some of ∃'s variables tied to earlier variables."""
    prefix, ties = _prefix(rng, size), list[Clause]()
    for place, variable in enumerate(prefix.variables):
        if place and prefix.is_existential(variable) and rng.random() < 0.4:
            (earlier,) = _signed(rng, [rng.choice(prefix.variables[:place])])
            ties += [(variable, -earlier), (-variable, earlier)]
    return _at_the_edge(rng, prefix, ties, [_clause(rng, prefix, rng.randint(2, 4)) for _ in range(6 * size)])


def _encoding(rng: Random, size: int) -> Formula:
    """Return a small member of a known family, with one clause dropped or one literal negated half of the time."""
    scale = 1 + size // 8
    makers = [
        lambda: crafted.kbkf(scale),
        lambda: crafted.equality(scale + 1),
        lambda: crafted.parity(scale + 1),
        lambda: planning.chain(min(scale, 2), rng.random() < 0.5),
        lambda: board_games.nim(rng.choice(["2", "1,1", "1,2"])),
    ]
    formula = rng.choice(makers)().formula
    clauses = rng.sample(formula.clauses, len(formula.clauses))
    if rng.random() < 0.5:
        first, *rest = clauses.pop()
        clauses += [(-first, *rest)] * rng.randint(0, 1)
    return Formula(formula.prefix, clauses)


_FAMILIES: dict[str, Callable[[Random, int], Formula]] = {
    "random clauses": _random_clauses,
    "gates": _gates,
    "equivalences": _equivalences,
    "known families": _encoding,
}


def _with_added(rng: Random, formula: Formula, *added: Clause) -> Formula:
    """Return the formula with these clauses added, and all its clauses shuffled."""
    clauses = [*formula.clauses, *added]
    return Formula(formula.prefix, rng.sample(clauses, len(clauses)))


def _repeated_literals(rng: Random, formula: Formula) -> Formula:
    """Return the formula with literals repeated in some clauses."""
    clauses = [clause + clause[: rng.choice((0, 0, 1, 2))] for clause in formula.clauses]
    return Formula(formula.prefix, [tuple(rng.sample(clause, len(clause))) for clause in clauses])


def _tautologies(rng: Random, formula: Formula) -> Formula:
    """Return the formula with three tautologies added."""
    variables = rng.choices(formula.prefix.variables, k=3)
    added = [(variable, *_clause(rng, formula.prefix, rng.randint(0, 2), 0), -variable) for variable in variables]
    return _with_added(rng, formula, *added)


def _unused_variables(rng: Random, formula: Formula) -> Formula:
    """Return the formula with two more quantified variables, which are in no clause."""
    blocks = [*formula.prefix]
    for variable in range(formula.largest_variable + 1, formula.largest_variable + 3):
        blocks.insert(rng.randint(0, len(blocks)), Block(rng.choice((EXISTS, FORALL)), (variable,)))
    return Formula(Prefix(blocks), formula.clauses)


def _innermost_universal(rng: Random, formula: Formula) -> Formula:
    """Return the formula with a new innermost universal variable, which is added to some clauses."""
    last = formula.largest_variable + 1
    clauses = [clause + rng.choice(((), (last,), (-last,))) for clause in formula.clauses]
    return Formula(Prefix([*formula.prefix, (FORALL, [last])]), clauses)


def _large_numbers(rng: Random, formula: Formula) -> Formula:
    """Return the formula with random, widely spaced numbers for its variables."""
    variables = formula.prefix.variables
    numbers = rng.sample(range(1, rng.choice((300, 5_000, 70_000)) + len(variables)), len(variables))
    return renumbered(formula, dict(zip(variables, numbers, strict=True)))


def _degenerate(rng: Random, formula: Formula) -> Formula:
    """Return the formula without its clauses, with an empty clause, or with a clause that has no ∃ literal."""
    universal = _signed(rng, formula.prefix.variables_of(FORALL)[:2])
    return rng.choice(
        [Formula(formula.prefix, []), _with_added(rng, formula, ()), _with_added(rng, formula, universal)]
    )


_EDGE_CASES: dict[str, Callable[[Random, Formula], Formula]] = {
    "repeated literals": _repeated_literals,
    "repeated clauses": lambda rng, formula: _with_added(rng, formula, *formula.clauses[:3]),
    "tautologies": _tautologies,
    "long clauses": lambda rng, formula: _with_added(rng, formula, _signed(rng, [*formula.prefix.variables])),
    "unused variables": _unused_variables,
    "an innermost ∀": _innermost_universal,
    "large variable numbers": _large_numbers,
    "trivial formulas": _degenerate,
}
