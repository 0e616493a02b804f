"""Formulas with enough structure, names and comments to set every kind of guess going."""

from dataclasses import replace
from itertools import combinations

from hypothesis import strategies as st

from solvers.formula import EXISTS, FORALL, Comment, Formula, Gate, Prefix, PrefixLine
from tests.support.formulas import circuits, formulas, rngs

NAMES = ["m{0}_b{1}", "pick[{0}][{1}]", "s{1}@{0}", "bit{0}.{1}", "on_{2}_{0}", 'a "{0}" #{1}\\', "{0}-{1}", "é{2}{0}"]
TITLES = ["Move variables:", "helpers", "----", "step 2", "end", "the state", "1 2 0"]


def structured_formula(rng):
    """Gates, whole and half, exclusions and noise over at most ten variables, some of it with a clause missing."""
    count = rng.randint(5, 10)
    cuts = sorted({0, count, *rng.sample(range(1, count), 2)})
    players = [EXISTS, FORALL, EXISTS] if rng.random() < 0.8 else [FORALL, EXISTS, FORALL]
    prefix = Prefix((player, range(a + 1, b + 1)) for player, a, b in zip(players, cuts, cuts[1:], strict=False))

    def signed(variables, size):
        return tuple(rng.choice((1, -1)) * variable for variable in rng.sample(variables, size))

    clauses = []
    for output in rng.sample(range(4, count + 1), rng.randint(0, count - 4)):
        kind, size = rng.choice([("and", 2), ("or", 2), ("and", 1), ("and", 3), ("xor", 2), ("ite", 3)])
        inputs = range(1, output) if rng.random() < 0.8 else [v for v in prefix.variables if v != output]
        definition = list(Gate(kind, signed(inputs, size)).definition(output))
        clauses += definition[:-1] if rng.random() < 0.3 else definition
    for _, block in prefix:
        if len(block) > 1 and rng.random() < 0.5:
            group = sorted(rng.sample(block, rng.randint(2, len(block))))
            clauses += [(-a, -b) for a, b in combinations(group, 2) if rng.random() < 0.97]
            clauses += [tuple(group)] * rng.randint(0, 1)
    clauses += [signed(prefix.variables, rng.choice([1, 3, 3, 4])) for _ in range(rng.randint(0, 3))]
    return Formula(prefix, clauses + [(1, -1)] * rng.choice([0, 41, 41]))  # Little is guessed in a small formula.


def dressed(rng, formula):
    names = {}
    for depth, (_, block) in enumerate(formula.prefix):
        style = rng.choice([*NAMES, None, None, None])
        for place, variable in enumerate(block if style else ()):
            names[variable] = style.format(depth, place, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"[place])
    prefix_lines = [PrefixLine(2 * depth + 2, block) for depth, (_, block) in enumerate(formula.game_prefix)]
    lines = [2 * index + 40 for index in range(len(formula.clauses))]
    commented = [line - 1 for line in (*(each.line for each in prefix_lines), *lines) if rng.random() < 0.2]
    comments = [Comment(line, rng.choice(TITLES)) for line in commented] * rng.randint(0, 1)
    return replace(formula, names=names, lines=lines, comments=comments, prefix_lines=prefix_lines)


@st.composite
def dressed_formulas(draw):
    rng = draw(rngs())
    return dressed(rng, structured_formula(rng) if rng.random() < 0.6 else draw(formulas() | circuits()))
