"""A generator that reckons with its indices, and turns ∀'s bits into the same one-of-many that ∃ plays."""

from itertools import combinations, product

from solvers.formula import EXISTS, FORALL, Formula, Prefix
from solvers.outline.inference.finder import find_outline

TAKES, COUNTS = (1, 2, 3, 4), range(12)


def pile():
    numbers, blocks, clauses = {}, [], []

    def variable(stem, *indices):
        return numbers.setdefault(stem + "".join(f"[{index}]" for index in indices), len(numbers) + 1)

    blocks.append((EXISTS, [variable("left", 0, n) for n in COUNTS]))
    clauses += [(variable("left", 0, n) * (1 if n == 11 else -1),) for n in COUNTS]
    for t in range(1, 4):
        bits = [variable("reply", t, bit) for bit in range(2 if t == 2 else 0)]
        takes, lefts = [variable("take", t, k) for k in TAKES], [variable("left", t, n) for n in COUNTS]
        blocks += [(FORALL, bits), (EXISTS, takes + lefts)]
        for take, (high, low) in zip(takes, product((1, -1), repeat=2) if bits else (), strict=False):
            clauses.append((low * bits[0], high * bits[1], take))
        clauses += [tuple(takes), *((-a, -b) for group in (takes, lefts) for a, b in combinations(group, 2))]
        clauses += [(-variable("left", t - 1, n), -takes[k - 1], lefts[n - k]) for n in COUNTS for k in TAKES if k <= n]
    return Formula(Prefix(blocks), clauses, {number: name for name, number in numbers.items()})


def test_only_the_real_moves_are_played():
    formula = pile()
    outline = find_outline(formula)
    assert [value.name for value in outline.values] == ["take[1]", "reply[2]", "take[3]"]
    assert outline.helpers | outline.value_of.keys() == set(formula.prefix.variables)


def test_an_index_that_two_others_give_does_not_split_a_rule():
    formula = pile()
    assert len(find_outline(formula).rule_of[len(formula.clauses) - 1].clauses) == 3 * (11 + 10 + 9 + 8)
