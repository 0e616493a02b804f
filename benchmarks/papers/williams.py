"""Williams: the three theorems beside the work of their algorithms, and Tables 1 to 3 worked out again."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from matplotlib.axes import Axes

from benchmarks.papers import bounds
from benchmarks.papers.runs import Claim, Outcome, growth, hardest, measure, most_leaves, print_lines, span
from benchmarks.plotting import draw_lines, panels
from puzzles.families import crafted, random_models
from puzzles.families.tournament import tournament
from solvers.engines.papers.subset_dp import best_delta
from solvers.formula import Formula


def claims(folder: Path) -> Iterator[Claim]:
    """Measure each of the paper's claims, and write the plots to a folder."""
    yield _table_1()
    with panels(folder / "williams-subsets.svg", 3) as plots:
        yield _theorem_4_1(plots[0], 2, range(9, 19), "Theorem 4.1", "1.709^m time and space")
        yield _theorem_4_1(plots[1], 3, range(8, 17), "section 4.3", "1.953^m time at d = 3")
        yield from _trade_off(plots[2])
    with panels(folder / "williams-branching.svg", 2) as plots:
        yield _theorem_5_1(plots[0])
        yield _table_2()
        yield _theorem_6_1(plots[1])
    yield _table_3()
    yield _section_6_3()


def _table_1() -> Claim:
    deltas = {size: bounds.balanced_delta(size) for size in (2, 3, 4)}
    rows = (f"{delta:.4f} and {size**delta:.3f}^m" for size, delta in deltas.items())
    paper = "δ and time are 0.7729 and 1.709^m at d = 2; 0.6091 and 1.953^m at 3; 0.5 and d^(m/2) from 4"
    here = f"{'; '.join(rows)}. The first beats 2^n while m/n is under {1 / deltas[2]:.3f}, as printed"
    return Claim("Williams, Table 1", paper, here)


def _stage_1_leaves(outcome: Outcome) -> int:
    return outcome.counts["leaves"] + outcome.counts["look_ups"]


def _theorem_4_1(axes: Axes, domain_size: int, sizes: Sequence[int], where: str, paper: str) -> Claim:
    delta = best_delta(domain_size)
    formulas = [tournament(players, domain_size).formula for players in sizes]
    outcomes = [measure("subset-table", formula) for formula in formulas]
    without_table = measure("subset-table:1", formulas[-1])
    lines: dict[str, Sequence[float]] = {
        "leaves of stage 1": [_stage_1_leaves(outcome) for outcome in outcomes],
        f"{domain_size}^⌈δm⌉ bound": [bounds.stage_1_leaves(m, delta, domain_size) for m in sizes],
        "widest level of the table": [outcome.counts["widest_level"] for outcome in outcomes],
        "2^(h(δ)m) bound": [bounds.sets_in_a_level(m, delta) for m in sizes],
    }
    draw_lines(axes, sizes, lines, title=f"subset-table, d = {domain_size}", xlabel="clauses, m", yscale="log")
    print_lines(f"tournaments, d = {domain_size}", sizes, {**lines, "seconds": [each.seconds for each in outcomes]})
    leaves, leaf_bound, widest, set_bound = (ys[-1] for ys in lines.values())
    last = outcomes[-1]
    here = (
        f"at m = {sizes[-1]}, stage 1 has {leaves:,} leaves (bound {leaf_bound:,.0f}), of which the table answers "
        f"{last.counts['look_ups']:,}. Its widest level has {widest:,} sets (bound {set_bound:,.0f}), and all levels "
        f"{last.counts['table_entries']:,}. It takes {last.seconds:.1f} s, and {without_table.seconds:.1f} s at δ = 1"
    )
    return Claim(where, paper, here)


def _trade_off(axes: Axes) -> Iterator[Claim]:
    clauses = 16
    deltas = [depth / clauses for depth in range(9, 15)]
    outcomes = [measure(f"subset-table:{delta}", tournament(clauses).formula) for delta in deltas]
    leaves = [_stage_1_leaves(outcome) for outcome in outcomes]
    widest = [outcome.counts["widest_level"] for outcome in outcomes]
    lines: dict[str, Sequence[float]] = {
        "leaves of stage 1": leaves,
        "2^⌈δm⌉ bound": [bounds.stage_1_leaves(clauses, delta, 2) for delta in deltas],
        "widest level of the table": widest,
        "2^(h(δ)m) bound": [bounds.sets_in_a_level(clauses, delta) for delta in deltas],
    }
    draw_lines(axes, deltas, lines, title=f"subset-table, m = {clauses}", xlabel="δ", yscale="log")
    print_lines("by δ", deltas, lines)
    here = (
        f"at m = {clauses}, from δ = {deltas[0]:.2f} to {deltas[-1]:.2f} the leaves go from {leaves[0]:,} to "
        f"{leaves[-1]:,}, and the widest level from {widest[0]:,} to {widest[-1]:,}"
    )
    yield Claim("section 4.2", "δ trades time for space", here)
    here = f"Theorem 4.1 gives {2**0.85:.3f}^m and {bounds.sets_in_a_level(1, 0.85):.3f}^m"
    yield Claim("section 4.2", "δ = 0.85 gives 1.906^m time and 1.289^m space", here)


def _as_many_clauses_as_variables(count: int, seed: int) -> Formula:
    """Return a random ∀∃ formula with few existentials, which can be true and branch widely."""
    return random_models.model_b(f"a{count - count // 3},e{count // 3}", count, 3, 1 + seed % 2, seed).formula


def _theorem_5_1(axes: Axes) -> Claim:
    sizes = range(6, 19, 3)
    found = [most_leaves("branch-3cnf", partial(_as_many_clauses_as_variables, n)) for n in sizes]
    table = bounds.recurrence(sizes[-1], sizes[-1])
    lines = {"hardest formula found": found, "T(n, n) bound": [table[n, n] for n in sizes]}
    draw_lines(axes, sizes, lines, title="branch-3cnf, t = n", xlabel="variables, n", ylabel="leaves", yscale="log")
    print_lines("branch-3cnf", sizes, lines)
    here = (
        f"the hardest formulas found grow as {growth(sizes, found):.2f}^n, to {found[-1]:,} leaves at n = {sizes[-1]}, "
        f"where the recurrence allows {table[sizes[-1], sizes[-1]]:,}"
    )
    return Claim("Theorem 5.1", "1.619^n with n 3-clauses", here)


def _table_2() -> Claim:
    sizes = (250, 500)
    table = bounds.recurrence(sizes[-1], 2 * sizes[-1])
    bases = [growth(sizes, [table[n, round(ratio * n)] for n in sizes]) for ratio in (1, 1.294, 1.4, 1.8, 2)]
    here = f"the recurrence grows by {', '.join(f'{base:.3f}' for base in bases)} from n = {sizes[0]} to {sizes[1]}"
    return Claim("Table 2", "at t/n = 1, 1.294, 1.4, 1.8 and 2, the base is 1.619, 1.725, 1.762, 1.919 and 2", here)


def _two_universals_a_clause(variables: int, clauses: int, seed: int) -> Formula:
    return random_models.model_b(f"a{variables - variables // 3},e{variables // 3}", clauses, 3, 2, seed).formula


def _theorem_6_1(axes: Axes) -> Claim:
    sizes = range(6, 13, 2)
    lines: dict[str, list[float]] = {}
    shares = []
    for ratio in (1, 1.757):
        found = lines[f"hardest found, r = {ratio}"] = []
        allowed = lines[f"r = {ratio} bound"] = []
        for clauses in sizes:
            draw = partial(_two_universals_a_clause, math.ceil(clauses / ratio), clauses)
            formula = hardest("branch-pi2", draw)
            found.append(measure("branch-pi2", formula).counts["leaves"])
            allowed.append(bounds.theorem_6_1(formula))
            shares.append(found[-1] / allowed[-1])
    draw_lines(axes, sizes, lines, title="branch-pi2", xlabel="clauses, m", ylabel="leaves", yscale="log")
    print_lines("branch-pi2", sizes, lines)
    here = f"the hardest formulas found have {span(shares, '.2f')} of that many leaves, at r near 1 and 1.757"
    return Claim("Theorem 6.1", "1.415^(m + (1.757/r − 1)m₂)", here)


def _table_3() -> Claim:
    step_1 = bounds.branching_number(1, 2, 3)
    bases = (f"{step_1 ** (1 / ratio):.3f}" for ratio in (1.757, 1.4, 1.294, 1))
    here = f"λ(1, 2, 3)^(1/r) is {', '.join(bases)}"
    return Claim("Table 3", "at r = 1.757, 1.4, 1.294 and 1, the base is 1.415, 1.546, 1.603 and 1.840", here)


def _section_6_3() -> Claim:
    sizes = (10, 20)
    leaves = [measure("branch-pi2", crafted.one_two_tight(m // 2).formula).counts["leaves"] for m in sizes]
    base = growth(sizes, leaves)
    here = f"Yin's tight family has {base:.3f}^m leaves, and that to the power 1.4 is {base**1.4:.3f}"
    return Claim("section 6.3", "1.415^m if no clause has two universals; so 1.625^n at m/n = 1.4", here)
