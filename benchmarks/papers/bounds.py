"""Williams's bounds as numbers, without their polynomial factors."""

import math
from collections.abc import Callable

from solvers.formula import Formula


def entropy(share: float) -> float:
    if share in (0, 1):
        return 0
    return -share * math.log2(share) - (1 - share) * math.log2(1 - share)


def stage_1_leaves(clauses: int, delta: float, domain_size: int) -> float:
    """Theorem 4.1 and section 4.3: d^⌈δm⌉."""
    return math.pow(domain_size, math.ceil(round(delta * clauses, 9)))


def sets_in_a_level(clauses: int, delta: float) -> float:
    """Theorem 4.1: 2^(h(δ)m)."""
    return math.pow(2, entropy(delta) * clauses)


def balanced_delta(domain_size: int) -> float:
    """Table 1: the δ from 1/2 up at which the two stages have the same bound."""
    return _root(lambda delta: delta * math.log2(domain_size) - entropy(delta), 0.5, 1)


def recurrence(most_variables: int, most_3_clauses: int) -> dict[tuple[int, int], int]:
    """Section 5.2: T(n, t) as a count of leaves. A pair that is missing has one leaf."""
    table: dict[tuple[int, int], int] = {}

    def leaves(n: int, t: int) -> int:
        return table.get((n, t), 1)

    for n in range(2, most_variables + 1):
        for t in range(1, most_3_clauses + 1):
            table[n, t] = max(
                2 * leaves(n - 1, t - 2),  # Case 1
                leaves(n - 1, t - 1) + leaves(n - 3, t - 1),  # Case 2.1
                leaves(n - 1, t - 1) + leaves(n - 2, t - 2),  # Case 2.2
                2 * leaves(n - 3, t),  # Case 3.1
                2 * leaves(n - 2, t - 1),  # Case 3.2. The added 3.3 lies between these two.
            )
    return table


def branching_number(*steps: int) -> float:
    """Section 6.2's λ."""
    return _root(lambda base: 1 - sum(math.pow(base, -step) for step in steps), 1, len(steps) + 1)


def theorem_6_1(formula: Formula) -> float:
    """1.840^n₂ · 1.415^(m − m₂), for m₂ clauses with two universals, and n₂ variables in them."""
    universals = formula.prefix.universals
    with_two = [clause for clause in formula.clauses if len(universals.intersection(clause)) == 2]
    variables = {abs(literal) for clause in with_two for literal in clause}
    return 1.840 ** len(variables) * 1.415 ** (len(formula.clauses) - len(with_two))


def _root(rising: Callable[[float], float], low: float, high: float) -> float:
    while high - low > 1e-9:
        middle = (low + high) / 2
        if rising(middle) < 0:
            low = middle
        else:
            high = middle
    return low
