"""Formulas for tests: written on one line, or drawn by Hypothesis."""

import random

from hypothesis import strategies as st

from solvers.formats.formulas import parse_formula
from solvers.formula import EXISTS, FORALL, Circuit, Formula, Gate, Prefix


def qdimacs(text):
    """A formula from QDIMACS with ` / ` for the line breaks."""
    return parse_formula(text.replace(" / ", "\n"))


def random_prefix(rng, count):
    numbers = rng.sample(range(1, 3 * count + 1), count)
    return Prefix((FORALL if rng.random() < 0.4 else EXISTS, [number]) for number in numbers)


def random_formula(rng, count, max_width=4):
    """True about as often as false. Few clauses are short or all universal, since those decide at once."""
    prefix = random_prefix(rng, count)
    existentials = prefix.variables_of(EXISTS) or prefix.variables
    clauses = []
    for _ in range(rng.randint(count // 2, (3 if max_width > 2 else 1) * count)):
        width = min(max_width, rng.choice([1, *[2] * 6, *[3] * 20, *[4] * 8]))
        variables = rng.sample(prefix.variables, min(width, count))
        if rng.random() < 0.9:
            variables[0] = rng.choice(existentials)
        clauses.append(tuple(rng.choice((variable, -variable)) for variable in variables))
    return Formula(prefix, clauses)


def random_circuit(rng, count):
    prefix = random_prefix(rng, count)
    wires, gates = list(prefix.variables), {}
    for number in range(3 * count + 1, 3 * count + 2 + rng.randint(0, 2 * count)):
        kind = rng.choice(["and", "or", "xor", "ite"])
        arity = {"xor": 2, "ite": 3}.get(kind) or rng.choice([0, 1, 2, 2, 2, 3, 3])
        gates[number] = Gate(kind, tuple(rng.choice((1, -1)) * rng.choice(wires) for _ in range(arity)))
        wires.append(number)
    return Formula.of_circuit(prefix, Circuit(gates, rng.choice((1, -1)) * wires[-1]))


def rngs():
    return st.integers(0, 2**32).map(random.Random)


@st.composite
def odd_formulas(draw, max_width=4):
    """Tiny formulas with empty clauses, tautologies, repeats and unused variables."""
    players = draw(st.lists(st.sampled_from([EXISTS, FORALL]), min_size=1, max_size=4))
    literals = st.sampled_from([sign * v for v in range(1, len(players) + 1) for sign in (1, -1)])
    clauses = draw(st.lists(st.lists(literals, max_size=max_width).map(tuple), max_size=5))
    return Formula(Prefix((player, [v]) for v, player in enumerate(players, 1)), clauses)


@st.composite
def formulas(draw, max_variables=8, max_width=4):
    if draw(st.integers(0, 5)) == 5:
        return draw(odd_formulas(max_width))
    rng = draw(rngs())
    return random_formula(rng, rng.randint(2, max_variables), max_width)


@st.composite
def circuits(draw, max_inputs=6):
    rng = draw(rngs())
    return random_circuit(rng, rng.randint(1, max_inputs))
