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


def _signed(rng, variables):
    return tuple(rng.choice((variable, -variable)) for variable in variables)


def random_2cnf(rng, count):
    prefix = random_prefix(rng, count)
    existentials = prefix.variables_of(EXISTS) or prefix.variables
    pairs = [
        (rng.choice(existentials), rng.choice(existentials if rng.random() < 0.6 else prefix.variables))
        for _ in range(rng.randint(count // 3, count) if count > 12 else rng.randint(2, count + 3))
    ]
    return Formula(prefix, [_signed(rng, pair) for pair in pairs])


def random_3cnf(rng, count):
    """With many 2-clauses, as the rules and cases of the branching algorithms need."""
    prefix = Prefix((FORALL if rng.random() < 0.15 else EXISTS, [v]) for v in range(1, count + 1))
    short = rng.choice((0.1, 0.5, 0.8))
    widths = [2 if rng.random() < short else 3 for _ in range(rng.randint(count, int(count * (3.6 - 2 * short))))]
    return Formula(prefix, [_signed(rng, rng.sample(prefix.variables, min(width, count))) for width in widths])


def random_pi2(rng, count, shapes=((0, 3), (0, 3), (1, 2), (1, 2), (1, 2), (2, 1), (1, 1), (0, 2))):
    """∀∃, with clauses of the given shapes: (universals, existentials)."""
    universals, existentials = range(1, count // 3 + 3), range(count // 3 + 3, max(count, count // 3 + 5) + 1)
    chosen = [rng.choice(shapes) for _ in range(rng.randint(count // 2 + 1, 3 * count // 2 + 2))]
    clauses = [_signed(rng, rng.sample(universals, a) + rng.sample(existentials, e)) for a, e in chosen]
    return Formula(Prefix([(FORALL, universals), (EXISTS, existentials)]), clauses)


def random_one_two(rng, count):
    return random_pi2(rng, count, shapes=[*[(1, 2)] * 6, (1, 1), (0, 2)])


def drawn(generator, largest=9):
    """A Hypothesis strategy from one of the generators above."""
    return rngs().map(lambda rng: generator(rng, rng.randint(3, largest)))


def named_text(rng):
    """QDIMACS as a generator writes it: indexed names, a one-hot move, and statements repeated under comments.

    One clause may then get a wrong sign or be left out.
    """
    steps = rng.randint(2, 3)
    names = ["on(0)", "pick(a)", "pick(b)"]
    prefix = ["e 1 2 3 0"]
    for step in range(1, steps + 1):
        prefix += [f"a {len(names) + 1} 0", f"e {len(names) + 2} {len(names) + 3} 0"]
        names += [f"push({step})", f"hold({step})", f"on({step})"]
    sections = [("one pick", [[2, 3], [-2, -3]]), ("start", [[rng.choice((1, -1))]])]
    for title in rng.sample(["effect", "frame", "legal", "cost"], rng.randint(2, 4)):
        terms = rng.sample(["on({before})", "push({now})", "hold({now})", "on({now})", "pick(a)"], rng.randint(2, 3))
        pattern = [rng.choice(("", "-")) + term for term in terms]
        for step in range(1, steps + 1):
            words = [word.format(now=step, before=step - 1) for word in pattern]
            clause = [(-1 if word[0] == "-" else 1) * (names.index(word.lstrip("-")) + 1) for word in words]
            sections.append((f"{title} at {step}", [clause]))
    sections.append(("goal", [[rng.choice((1, -1)) * len(names)]]))
    _, clauses = rng.choice(sections)
    if rng.random() < 0.5:
        clauses[0][0] *= -1
    elif rng.random() < 0.5:
        clauses.pop()
    lines = [f"c {number} {name}" for number, name in enumerate(names, 1)]
    lines += [f"p cnf {len(names)} {sum(len(clauses) for _, clauses in sections)}", *prefix]
    for title, clauses in sections:
        lines += [f"c {title}", *(" ".join(map(str, [*clause, 0])) for clause in clauses)]
    return "\n".join(lines) + "\n"


def named_formula(rng):
    return parse_formula(named_text(rng))
