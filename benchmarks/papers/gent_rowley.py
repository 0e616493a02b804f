"""Gent and Rowley: Figs. 3 to 5, on random ∃∀∃ formulas."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import correlation

from matplotlib.axes import Axes

from benchmarks.papers.runs import Claim, measure, print_lines, seconds, side_by_side, span, total
from benchmarks.plotting import draw_lines, panels
from puzzles.families import random_models
from solvers.engines.papers import btbto, btqsat
from solvers.engines.result import Algorithm
from solvers.formula import EXISTS, Formula, Prefix
from solvers.formula.trail import PureTrail, Step

_TENS = range(10, 101, 10)
_FIGURE_5_CLAUSES = range(25, 251, 25)
_FIGURE_5_FORMULAS = 10


class ScanningTrail(PureTrail):
    """Looks for each rule by a pass over the open clauses, as a solver without counters for literals must."""

    def _open_clauses(self) -> Iterator[int]:
        return (index for index in self.clauses if not self.satisfied[index])

    def _pure_literals(self) -> list[int]:
        literals = {literal for index in self._open_clauses() for literal in self.remainder(index)}
        return [literal for literal in literals if -literal not in literals]

    def next_pure_existential(self) -> int | None:
        return next(filter(self.formula.prefix.is_existential, self._pure_literals()), None)

    def next_pure(self) -> int | None:
        """Find a pure universal by scanning. This is asked only when no existential is pure."""
        return next((-literal for literal in self._pure_literals()), None)

    def next_unit(self) -> Step | None:
        for index in self._open_clauses():
            reduced = self.formula.prefix.reduce(self.remainder(index))
            if len(reduced) == 1:
                return Step(reduced[0], index)
        return None


def claims(folder: Path) -> Iterator[Claim]:
    yield _quadratic_time()
    with panels(folder / "gent-rowley.svg", 4, columns=2) as plots:
        yield _figure_3(plots[0])
        yield _figure_4(plots[1])
        yield from _figure_5(plots[2], plots[3])


def _quadratic_time() -> Claim:
    sizes = (200, 400)
    small, large = (measure("bto", _long_way_to_each_failure(size)).counts["assignments"] for size in sizes)
    here = (
        f"if each first value fails down a long chain, twice the size takes {large / small:.2f} times the assignments"
    )
    return Claim("Gent and Rowley", "BTOQSAT takes O(nm) time", here)


def _long_way_to_each_failure(size: int) -> Formula:
    """Return a formula in which each first variable implies one long chain that ends in a conflict."""
    head, end = size + 1, 2 * size
    entries = [(-variable, head) for variable in range(1, head)]
    links = [(-variable, variable + 1) for variable in range(head, end - 1)]
    return Formula(Prefix([(EXISTS, range(1, end + 1))]), [*entries, *links, (1 - end, end), (1 - end, -end)])


def _assignments(points: Sequence[tuple[int, int]]) -> dict[str, list[int]]:
    """Return each engine's assignments, summed over 100 2-CNFs at each point. `scc` checks the verdicts."""
    lines: dict[str, list[int]] = {"btqsat": [], "bto": []}
    for size, clauses in points:
        formulas = (random_models.two_cnf(f"e{size},a{size},e{size}", clauses, seed).formula for seed in range(100))
        by_btqsat, by_bto, _ = side_by_side([*lines, "scc"], formulas)
        lines["btqsat"].append(total(by_btqsat, "assignments"))
        lines["bto"].append(total(by_bto, "assignments"))
    return lines


def _peak(xs: Sequence[int], ys: Sequence[float]) -> int:
    return xs[ys.index(max(ys))]


def _figure_3(axes: Axes) -> Claim:
    lines = _assignments([(10, clauses) for clauses in _TENS])
    draw_lines(axes, _TENS, lines, title="Fig. 3: 10 variables a block", xlabel="clauses", ylabel="assignments")
    print_lines("Fig. 3", _TENS, lines)
    search, once = lines.values()
    here = (
        f"`btqsat` rises from {search[0]:,} assignments to {max(search):,} at {_peak(_TENS, search)} clauses, and "
        f"falls to {search[-1]:,}. `bto` falls from {once[0]:,}, and makes {span(once[-3:], ',')} from {_TENS[-3]} on"
    )
    return Claim("Fig. 3", "BTQSAT has a phase transition; BTOQSAT tends to a constant", here)


def _figure_4(axes: Axes) -> Claim:
    lines = _assignments([(size, 50) for size in _TENS])
    draw_lines(axes, _TENS, lines, title="Fig. 4: 50 clauses", xlabel="variables a block", ylabel="assignments")
    print_lines("Fig. 4", _TENS, lines)
    search, once = lines.values()
    here = (
        f"from 10 to 50 variables a block `btqsat` gains {search[4] - search[0]:,} assignments, and from 60 to 100 "
        f"another {search[-1] - search[5]:,}. `bto` goes from {once[0]:,} to {once[-1]:,}, "
        f"with a correlation of {correlation(_TENS, once):.2f}"
    )
    return Claim("Fig. 4", "BTQSAT grows logarithmically with the variables, and BTOQSAT about linearly", here)


def _figure_5(for_checks: Axes, for_time: Axes) -> Iterator[Claim]:
    engines: dict[str, Algorithm] = {
        "btqsat": btqsat.decide,
        "btbto": btbto.decide,
        "btqsat, scanning": partial(btqsat.decide, trail_type=ScanningTrail),
        "btbto, scanning": partial(btbto.decide, trail_type=ScanningTrail),
    }
    checks: dict[str, list[int]] = {"btqsat": [], "btbto": []}
    times: dict[str, list[float]] = {name: [] for name in engines}
    for clauses in _FIGURE_5_CLAUSES:
        formulas = (
            random_models.model_a("e10,a10,e10", clauses, 5, seed).formula for seed in range(_FIGURE_5_FORMULAS)
        )
        for name, outcomes in zip(engines, side_by_side(list(engines.values()), formulas), strict=True):
            times[name].append(seconds(outcomes))
            if name in checks:
                checks[name].append(total(outcomes, "rule_checks"))
    xs = _FIGURE_5_CLAUSES
    draw_lines(for_checks, xs, checks, title="Fig. 5, in checks of the rules", xlabel="clauses", ylabel="checks")
    draw_lines(for_time, xs, times, title="Fig. 5, in time", xlabel="clauses", ylabel="CPU seconds")
    print_lines("Fig. 5, checks", xs, checks)
    print_lines("Fig. 5, seconds", xs, times)

    peaks = [_peak(xs, ys) for ys in checks.values()]
    yield Claim("Fig. 5", "both have a phase transition", f"the checks of both peak at {span(peaks, 'd')} clauses")
    fewer_checks = sum(checks["btbto"]) / sum(checks["btqsat"])
    scanning = sum(times["btbto, scanning"]) / sum(times["btqsat, scanning"])
    counting = sum(times["btbto"]) / sum(times["btqsat"])
    here = (
        f"`btbto` makes {fewer_checks:.2f} of the checks of the rules. It takes {scanning:.2f} of the time if a check "
        f"scans the clauses, and {counting:.2f} with our counters"
    )
    yield Claim("Fig. 5", "BTBTOQSAT takes less time than BTQSAT", here)
