"""Rintanen: Table 1, the implication chains of Table 2, Table 5, and the stricter test of section 6."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from time import process_time
from typing import NamedTuple

from matplotlib.axes import Axes

from benchmarks.measuring import print_table
from benchmarks.papers.runs import Claim, Outcome, growth, measure, print_lines, seconds, side_by_side, span, total
from benchmarks.plotting import draw_lines, panels
from puzzles.families import halved_plans, planning, random_models
from solvers.engines.papers.unfolding import Unfolding
from solvers.formula import EXISTS, FORALL, Formula, Prefix
from solvers.formula.trail import PureTrail
from solvers.runs.run import Run
from solvers.sat import Sat

_PLANS = (
    ("Hanoi, 3 discs", partial(halved_plans.hanoi_squaring, "AAA"), (1, 2, 3), 1_000),
    ("4 blocks", partial(halved_plans.blocks_squaring, "AB,CD", "CB,AD"), (1, 2), 100),
)
"""Each with its levels, up to the first that is enough, and the nodes at which a run is cut off."""

_RANDOM_MOST_NODES = 20_000
_HARD_SIZES = ((80, 4), (80, 8), (64, 10))
"""Variables and universals. The paper has 150 variables, at which one such formula takes minutes here."""
_HARD_FORMULAS = 10


class Cell(NamedTuple):
    """The runs for one entry of Table 5."""

    unfolding: list[Outcome]
    without: list[Outcome]

    @property
    def time_ratio(self) -> float:
        return seconds(self.unfolding) / seconds(self.without)

    @property
    def node_ratio(self) -> float:
        return total(self.unfolding, "nodes") / total(self.without, "nodes")


def claims(folder: Path) -> Iterator[Claim]:
    """Measure each of the paper's claims, and write the plots to a folder."""
    yield _table_1()
    yield _written_out()
    with panels(folder / "rintanen.svg", 2) as plots:
        yield from _chains(plots[0])
        yield from _table_5(plots[1])
    yield _stricter_test()
    yield _example_6()


def _table_1() -> Claim:
    engines = ("unfold-off", "unfold-poly", "unfold")
    rows = []
    solved = dict.fromkeys(engines, 0)
    for name, encode, all_levels, most_nodes in _PLANS:
        for levels in all_levels:
            formula = encode(levels).formula
            outcomes = [column[0] for column in side_by_side(engines, [formula], most_nodes)]
            truth = next((str(each.truth).lower() for each in outcomes if each.truth is not None), "?")
            sizes = (f"{len(formula.prefix.variables)}", f"{len(formula.clauses):,}")
            rows.append([name, 2**levels, *sizes, truth, *(_nodes_and_time(each, most_nodes) for each in outcomes)])
            for engine, outcome in zip(engines, outcomes, strict=True):
                solved[engine] += outcome.truth is not None
    print_table(["Table 1", "moves", "variables", "clauses", "truth", *(f"`{name}`" for name in engines)], rows)
    here = f"of {len(rows)}, `unfold` solves {solved['unfold']} and `unfold-off` {solved['unfold-off']} (nodes below)"
    return Claim("Rintanen, Table 1", "of 11 plans by squaring, unfolding solves 9, and plain search none", here)


def _written_out() -> Claim:
    clauses = planning.hanoi("AAA", 8).formula.normal_clauses.values()
    sat = Sat(lambda: None)
    started = process_time()
    sat.add_all(clauses)
    is_satisfiable = sat.solve()
    assert is_satisfiable
    here = f"Hanoi with its 8 moves written out takes {process_time() - started:.3f} s"
    return Claim("section 7.1", "a SAT solver on the plan written out is faster still", here)


def _nodes_and_time(outcome: Outcome, most_nodes: int) -> str:
    if outcome.truth is None:
        return f"over {most_nodes:,}"
    return f"{outcome.counts['nodes']:,} in {outcome.seconds:.2f} s"


def _chains(axes: Axes) -> Iterator[Claim]:
    levels = range(2, 10)
    formulas = [planning.chain(count, contradict=True).formula for count in levels]
    without, polynomial, complete = side_by_side(("unfold-off", "unfold-poly", "unfold"), formulas)
    lines = {
        "unfold-off, nodes": [outcome.counts["nodes"] for outcome in without],
        "unfold-poly, nodes": [outcome.counts["nodes"] for outcome in polynomial],
        "unfold, valuations": [outcome.counts["valuations"] for outcome in complete],
    }
    draw_lines(axes, levels, lines, title="Table 2: implication chains", xlabel="levels", yscale="log")
    print_lines("chains", levels, lines)
    here = (
        f"at {levels[-1]} levels `unfold` has {complete[-1].counts['nodes']} nodes ({complete[-1].seconds:.2f} s), "
        f"`unfold-poly` {polynomial[-1].counts['nodes']:,} ({polynomial[-1].seconds:.1f} s) and "
        f"`unfold-off` {without[-1].counts['nodes']:,} ({without[-1].seconds:.1f} s)"
    )
    yield Claim("Table 2, chains", "no tree with unfolding; a large one with its polynomial form, or without", here)

    longer = (10, 14)
    outcomes = [measure("unfold", planning.chain(count, contradict=True).formula) for count in longer]
    by_valuations = growth(longer, [outcome.counts["valuations"] for outcome in outcomes])
    by_time = growth(longer, [outcome.seconds for outcome in outcomes])
    here = f"from {longer[0]} to {longer[1]} levels, {by_valuations:.2f} in valuations and {by_time:.2f} in time"
    yield Claim("Table 2, chains", "from 18 to 20 levels, time grows 2.14 times a level", here)


def _random(variables: int, universals: int, ratio: float, count: int) -> list[Formula]:
    prefix = "e{0},a{1},e{0}".format((variables - universals) // 2, universals)
    return [random_models.model_a(prefix, int(ratio * variables), 3, seed).formula for seed in range(count)]


def _row(variables: int, universals: int, ratios: Sequence[float], count: int) -> list[Cell]:
    cells = []
    for ratio in ratios:
        formulas = _random(variables, universals, ratio, count)
        cells.append(Cell(*side_by_side(("unfold-poly", "unfold-off"), formulas, _RANDOM_MOST_NODES)))
    lines: dict[str, Sequence[float]] = {
        "nodes with": [total(cell.unfolding, "nodes") for cell in cells],
        "nodes without": [total(cell.without, "nodes") for cell in cells],
        "seconds with": [seconds(cell.unfolding) for cell in cells],
        "seconds without": [seconds(cell.without) for cell in cells],
    }
    print_lines(f"Table 5, {universals} of {variables} universal", ratios, lines)
    return cells


def _table_5(axes: Axes) -> Iterator[Claim]:
    ratios = (2.0, 2.5, 3.0, 3.5)
    hard = {size: _row(*size, ratios, _HARD_FORMULAS) for size in _HARD_SIZES}
    none = _row(150, 0, ratios, 3)
    many = {size: _row(*size, ratios, 20) for size in ((150, 64), (150, 80))}

    lines = {}
    for (variables, universals), cells in ({(150, 0): none} | hard | many).items():
        lines[f"{universals} of {variables}"] = [cell.time_ratio for cell in cells]
    labels = {"xlabel": "clauses a variable", "ylabel": "time with unfolding / without"}
    draw_lines(axes, ratios, lines, title="Table 5, by how many variables are ∀’s", yscale="log", **labels)
    axes.axhline(1, color="grey", linewidth=0.5)

    cells = [cell for row in hard.values() for cell in row]
    hardest = sorted(cells, key=lambda cell: total(cell.without, "nodes"))[-3:]
    cut_off = sum(outcome.truth is None for cell in cells for outcome in cell.unfolding + cell.without)
    here = (
        f"{span(cell.time_ratio for cell in hardest)} of the time and "
        f"{span(cell.node_ratio for cell in hardest)} of the nodes. "
        f"Runs cut off at {_RANDOM_MOST_NODES:,} nodes: {cut_off} of {2 * _HARD_FORMULAS * len(cells)}"
    )
    yield Claim("Tables 3 to 5", "in the three hardest cells, unfolding takes 0.06 to 0.10 of the time", here)
    here = span(cell.time_ratio for cell in none)
    yield Claim("Table 5", "with no universals, 1.03 to 1.07 times as long", here)
    cells = [cell for row in many.values() for cell in row]
    most_nodes = max(total(cell.without, "nodes") / len(cell.without) for cell in cells)
    here = f"{span(cell.time_ratio for cell in cells)}, with a mean of at most {most_nodes:.1f} nodes without it"
    yield Claim("Table 5", "with 43% to 53% universals, 2.7 to 5.2 times as long", here)


def example_6(count: int) -> Formula:
    """Return the paper's Example 6, in which each value of each universal makes a unit clause of its own."""
    universals = range(1, count + 1)
    prefix = Prefix([(FORALL, universals), (EXISTS, range(count + 1, 3 * count + 1))])
    return Formula(prefix, [clause for u in universals for clause in ((u, count + u), (-u, 2 * count + u))])


def _example_6() -> Claim:
    formula = example_6(10)
    complete, polynomial = Run(), Run()
    Unfolding(PureTrail(formula), formula.normal_clauses, complete).complete()
    Unfolding(PureTrail(formula), formula.normal_clauses, polynomial).polynomial()
    here = (
        f"at n = 10, {complete.counters['valuations']:,} with the partial ones, "
        f"and {polynomial.counters['valuations']} for {len(formula.clauses)} clauses"
    )
    return Claim("section 6.1", "Example 6 takes 2^n valuations; the polynomial form at most one a clause", here)


def _stricter_test() -> Claim:
    formulas = _random(80, 8, 2.5, _HARD_FORMULAS)
    strict, plain = side_by_side(("unfold-strict", "unfold"), formulas, _RANDOM_MOST_NODES)
    valuations, nodes = (total(strict, counter) / total(plain, counter) for counter in ("valuations", "nodes"))
    on_chain = measure("unfold-strict", planning.chain(8, contradict=True).formula).counts["nodes"]
    here = (
        f"on random formulas `unfold-strict` has {valuations:.2f} of the valuations of `unfold`, and {nodes:.2f} of "
        f"its nodes. On a chain of 8 levels it needs {on_chain:,} nodes"
    )
    return Claim("section 6", "a unit clause that leads to no other is often of little use", here)
