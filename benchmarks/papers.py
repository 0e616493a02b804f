"""The five papers' experiments and bounds, at a size that runs in minutes."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import click
from matplotlib.axes import Axes

from benchmarks.measuring import in_fresh_process, print_table, with_progress
from benchmarks.plotting import draw_lines, panels
from puzzles.families import crafted, planning, random_models
from solvers.engines.engine import Engine
from solvers.engines.papers import unfold
from solvers.engines.registry import find_engine
from solvers.engines.result import Result
from solvers.engines.run import Limits
from solvers.formula import EXISTS, FORALL, Formula, Prefix

Sample = Callable[[int], list[Formula]]
"""The formulas for a point of a plot."""

_WITHOUT_UNFOLDING = unfold.WITHOUT_UNFOLDING
_TABLE_5_SECONDS = 0.5
"""A few of these random formulas take far longer than all the others, so each run is cut off here."""


def solve_all(
    engines: Iterable[Engine], formulas: Sequence[Formula], seconds: float | None = None
) -> list[list[Result]]:
    by_formula = [[engine.solve(formula, Limits(seconds)) for engine in engines] for formula in formulas]
    if any({True, False} <= {result.truth for result in results} for results in by_formula):
        raise click.ClickException("the engines disagree.")
    return [list(results) for results in zip(*by_formula, strict=True)]


def total(results: Iterable[Result], measure: str) -> float:
    return sum(result.seconds if measure == "seconds" else result.stats[measure] for result in results)


def compare(axes: Axes, names: Sequence[str], xs: Sequence[int], sample: Sample, measure: str, **labels: str) -> None:
    points = [solve_all([*map(find_engine, names)], sample(x)) for x in with_progress(xs, labels["title"])]
    lines = {name: [total(point[place], measure) for point in points] for place, name in enumerate(names)}
    draw_lines(axes, xs, lines, ylabel=measure, **labels)
    print_table([labels["title"], *map(str, xs)], ([name, *(round(y, 2) for y in ys)] for name, ys in lines.items()))


def gent_and_rowley(plots: list[Axes]) -> None:
    def two_cnf(size: int, clauses: int) -> list[Formula]:
        return [random_models.two_cnf(f"e{size},a{size},e{size}", clauses, seed).formula for seed in range(100)]

    def five_cnf(clauses: int) -> list[Formula]:
        return [random_models.model_a("e10,a10,e10", clauses, 5, seed).formula for seed in range(30)]

    tens, pair = range(10, 101, 10), ("qdpll", "bto")
    compare(plots[0], pair, tens, partial(two_cnf, 10), "assignments", title="Fig. 3", xlabel="clauses")
    compare(plots[1], pair, tens, lambda n: two_cnf(n, 50), "assignments", title="Fig. 4", xlabel="variables a block")
    compare(plots[2], ("qdpll", "btbto"), range(25, 251, 25), five_cnf, "seconds", title="Fig. 5", xlabel="clauses")


def rintanen(plots: list[Axes]) -> None:
    def chain(levels: int) -> list[Formula]:
        return [planning.chain(levels, contradict=True).formula]

    names = ("qdpll", "unfold-poly", "unfold")
    compare(plots[0], names, range(1, 9), chain, "nodes", title="Implication chains", xlabel="levels", yscale="symlog")
    rintanens_table_5(plots[1])


def rintanens_table_5(axes: Axes) -> None:
    variables, ratios = 60, (1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0)
    lines, rows = {}, []
    for universals in with_progress((0, 4, 6, 10, 20, 32), "Table 5"):
        prefix = "e{0},a{1},e{0}".format((variables - universals) // 2, universals)
        samples = (
            [random_models.model_a(prefix, int(ratio * variables), 3, seed).formula for seed in range(40)]
            for ratio in ratios
        )
        cells = [solve_all([unfold.POLYNOMIAL, _WITHOUT_UNFOLDING], sample, _TABLE_5_SECONDS) for sample in samples]
        name = f"{universals / variables:.0%} universals"
        lines[name] = [total(with_it, "seconds") / total(without, "seconds") for with_it, without in cells]
        cut_off = (sum(result.truth is None for cell in cells for result in cell[side]) for side in (0, 1))
        rows.append([name, *(f"{ratio:.2f}" for ratio in lines[name]), *cut_off])
    labels = {"xlabel": "clauses a variable", "ylabel": "time with unfolding / without"}
    draw_lines(axes, ratios, lines, title="Table 5", yscale="log", **labels)
    axes.axhline(1, color="grey", linewidth=0.5)
    print_table(["Table 5", *map(str, ratios), "cut off with", "cut off without"], rows)


def williams_and_yin(plots: list[Axes]) -> None:
    sizes = range(4, 25, 4)

    def most_work(engine: str, make: Callable[[int, int], Formula]) -> list[float]:
        """The most leaves, with table entries if there are any, among 200 formulas of each size."""
        results = ([find_engine(engine).solve(make(m, seed)) for seed in range(200)] for m in sizes)
        return [max(r.stats["leaves"] + r.stats.get("table_entries", 0) for r in each) for each in results]

    def drawn(shape: str) -> Callable[[int, int], Formula]:
        return lambda m, seed: random_models.model_a(shape.format(max(2, m // (3 + seed % 4))), m, 3, seed).formula

    def one_two(m: int, seed: int) -> Formula:
        return random_models.one_two(max(2, m // 3), max(2, m // (2 + seed % 3)), m, seed).formula

    for axes, (engine, base, make) in zip(
        plots,
        (
            ("subset-dp", 1.709, drawn("e{0},a{0},e{0}")),
            ("branch-3cnf", 1.619, drawn("e{0},a{0},e{0}")),
            ("branch-pi2", 1.840, drawn("a{0},e{0},e{0}")),
            ("one-two", 2**0.5, one_two),
        ),
        strict=True,
    ):
        lines = {"worst of 200 random": most_work(engine, make), f"{base:.3f}^m bound": [base**m for m in sizes]}
        if engine == "one-two":
            tight = (find_engine(engine).solve(crafted.one_two_tight(m // 2).formula) for m in sizes)
            lines = {"tight family": [result.stats["leaves"] for result in tight], **lines}
        draw_lines(axes, sizes, lines, title=engine, xlabel="clauses, m", ylabel="leaves", yscale="log")
        print_table([engine, *map(str, sizes)], ([name, *map(round, ys)] for name, ys in lines.items()))


def scc_seconds(shape: str, clauses: int) -> float:
    """Both shapes are true, so that every component is marked."""
    if shape == "one chain":
        prefix = Prefix([(FORALL, [1]), (EXISTS, range(2, clauses + 2))])
        formula = Formula(prefix, [(-variable, variable + 1) for variable in range(1, clauses + 1)])
    else:
        formula = random_models.two_cnf(f"e{2 * clauses}", clauses).formula
    results = [find_engine("scc").solve(replace(formula)) for _ in range(3)]
    assert results[0].truth
    return min(result.seconds for result in results)


def aspvall_plass_and_tarjan() -> None:
    rows = []
    for shape in with_progress(("random", "one chain"), "scc"):
        small, big = (in_fresh_process(scc_seconds, shape, clauses) for clauses in (100_000, 1_000_000))
        rows.append([shape, f"{small:.2f} s", f"{big:.2f} s", f"{big / small:.1f}"])
    print_table(["scc", "100,000 clauses", "1,000,000 clauses", "ratio"], rows)


@click.command(help=__doc__)
@click.option("--plots", "folder", type=Path, default=".", show_default=True, help="The folder for the plots.")
def main(folder: Path) -> None:
    for name, count, experiment in (
        ("gent-rowley", 3, gent_and_rowley),
        ("rintanen", 2, rintanen),
        ("bounds", 4, williams_and_yin),
    ):
        with panels(folder / f"{name}.svg", count) as plots:
            experiment(plots)
    aspvall_plass_and_tarjan()


if __name__ == "__main__":
    main()
