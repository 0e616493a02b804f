"""Random formulas. A prefix is written as blocks such as `e10,a10,e10`."""

import re
from collections.abc import Sequence
from dataclasses import replace
from random import Random

from puzzles.families.encoder import Encoding, require
from solvers.formula import EXISTS, FORALL, Clause, Formula, Prefix
lazy from solvers.formats.qcsp import constraint_problem

_MOST_DRAWS_A_CLAUSE = 100_000


def parse_prefix(text: str) -> Prefix:
    """Turn a text such as `e10,a10,e10` into a prefix of consecutive variables."""
    spelled = text.lower().replace("∃", "e").replace("∀", "a")
    require(bool(re.fullmatch(r"(?:[ea]\d{1,7}[, ]*)+", spelled)), "write the prefix as blocks, such as e10,a10,e10.")
    blocks, last = [], 0
    for letter, size in re.findall(r"([ea])(\d+)", spelled):
        blocks.append((EXISTS if letter == "e" else FORALL, range(last + 1, last + int(size) + 1)))
        last += int(size)
    return Prefix(blocks)


def _signed(rng: Random, variables: Sequence[int]) -> Clause:
    return tuple(rng.choice((variable, -variable)) for variable in sorted(variables))


def _draw(prefix: Prefix, clauses: int, width: int, fewest_existentials: int, seed: int) -> Encoding:
    """Return a formula of random clauses, redrawing each until it has enough existential variables."""
    require(fewest_existentials <= width <= len(prefix.variables), "the prefix or the width is too small.")
    require(len(prefix.variables_of(EXISTS)) >= fewest_existentials, "the prefix has too few existentials.")
    rng = Random(seed)
    drawn: list[Clause] = []
    while len(drawn) < clauses:
        tries = (rng.sample(prefix.variables, width) for _ in range(_MOST_DRAWS_A_CLAUSE))
        variables = next((each for each in tries if sum(map(prefix.is_existential, each)) >= fewest_existentials), [])
        require(bool(variables), "the prefix has too few existentials for its size.")
        drawn.append(_signed(rng, variables))
    return Encoding(Formula(prefix, drawn))


def model_a(
    prefix: str = "e4,a4,e4", clauses: int = 24, width: int = 3, seed: int = 0, named: bool = False
) -> Encoding:
    """Gent and Walsh's model A: random clauses, discarding those with fewer than two existentials.

    With --named, ∃'s variables are called e1, e2, … and ∀'s u1, u2, …
    """
    formula = _draw(parse_prefix(prefix), clauses, width, 2, seed).formula
    letters = {EXISTS: "e", FORALL: "u"} if named else {}
    names = {v: f"{letters[p]}{k}" for p in letters for k, v in enumerate(formula.prefix.variables_of(p), 1)}
    return Encoding(replace(formula, names=names))


def model_b(
    prefix: str = "e4,a4,e4", clauses: int = 20, width: int = 3, universals: int = 1, seed: int = 0
) -> Encoding:
    """Gent and Walsh's model B: every clause has the same number of universals."""
    blocks, rng = parse_prefix(prefix), Random(seed)
    theirs, ours = blocks.variables_of(FORALL), blocks.variables_of(EXISTS)
    require(universals <= min(width, len(theirs)) and width - universals <= len(ours), "the prefix is too small.")
    drawn = (rng.sample(theirs, universals) + rng.sample(ours, width - universals) for _ in range(clauses))
    return Encoding(Formula(blocks, [_signed(rng, variables) for variables in drawn]))


def two_cnf(prefix: str = "e4,a4,e4", clauses: int = 8, seed: int = 0) -> Encoding:
    """Random 2-CNF, with an existential in every clause."""
    return _draw(parse_prefix(prefix), clauses, 2, 1, seed)


def one_two(universals: int = 4, existentials: int = 6, clauses: int = 10, seed: int = 0) -> Encoding:
    """Random (1,2)-QSAT: ∀∃, with one universal and two existentials a clause."""
    return model_b(f"a{universals},e{existentials}", clauses, 3, 1, seed)


def qcsp(prefix: str = "e2,a2,e3", domain: int = 3, constraints: int = 12, width: int = 2, seed: int = 0) -> Encoding:
    """A random quantified constraint problem, with an existential last in every constraint."""
    blocks, rng = parse_prefix(prefix), Random(seed)
    lasts = [variable for variable in blocks.variables_of(EXISTS) if variable >= width]
    require(2 <= domain <= 1_000, "the domain needs from 2 to 1,000 values.")
    require(bool(lasts) and width > 0, "the prefix or the width is too small.")
    values = [str(value) for value in range(domain)]
    scopes = ([*sorted(rng.sample(range(1, last), width - 1)), last] for last in rng.choices(lasts, k=constraints))
    forbidden = [[(f"v{variable}", rng.choice(values)) for variable in scope] for scope in scopes]
    return Encoding(constraint_problem(values, ((p, [f"v{v}" for v in block]) for p, block in blocks), forbidden))
