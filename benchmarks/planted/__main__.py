"""How often `explain` leads to a planted mistake: python -m benchmarks.planted"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from time import perf_counter
from typing import NamedTuple

import click

from benchmarks.measuring import print_table, with_progress
from benchmarks.planted import games, plans, unseen
from benchmarks.planted.cases import Case, cases_of
from benchmarks.planted.encoding import Encoding
from qbftui.analysis.explanation_text import explanation_json, explanation_lines
from solvers.explaining.explanation import explain
from solvers.runs.run import Limits

TUNED = (
    games.nim,
    games.pursuit,
    games.domineering,
    games.trominoes,
    plans.blind_robot,
    plans.bombs,
    plans.sorting_network,
)
"""The ranking was shaped on these, with other seeds."""
UNSEEN = (unseen.arbiter, unseen.switching)
"""No weight of the ranking was fitted to these."""

_MISSED = 99


def without_gate_names(generator: Callable[[], Encoding]) -> Callable[[], Encoding]:
    def renamed() -> Encoding:
        encoding = generator()
        return replace(encoding, style=encoding.style._replace(names_gates=False))

    renamed.__name__ = generator.__name__
    return renamed


NAMELESS = tuple(map(without_gate_names, (plans.sorting_network, unseen.switching)))
"""The circuits that have names, with only those of their inputs."""


class Outcome(NamedTuple):
    rank: int
    seconds: float
    lines: int


def outcome_of(case: Case, timeout: float | None = None) -> Outcome:
    """Return where the mistake ranks. A misplaced block counts only if the answer says to move it.

    That is printed first.
    """
    started = perf_counter()
    explanation = explain(case.formula, Limits(timeout))
    lines = explanation_lines(case.formula, explanation)
    seconds = perf_counter() - started
    answer = explanation_json(case.formula, explanation)
    if case.moved:
        is_found = any(case.moved.intersection(each["variables"]) for each in answer["misplaced"])
        return Outcome(1 if is_found else _MISSED, seconds, len(lines))
    rules = ({case.formula.line(clause - 1) for clause in rule["clauses"]} for rule in answer["rules"])
    rank = next((rank for rank, own in enumerate(rules, 1) if own & case.lines), _MISSED)
    return Outcome(rank, seconds, len(lines))


def summary(name: str, outcomes: list[Outcome]) -> list[object]:
    shares = (f"{sum(each.rank <= most for each in outcomes) / len(outcomes):.0%}" for most in (1, 3, 10))
    slowest, longest = max(each.seconds for each in outcomes), max(each.lines for each in outcomes)
    return [name, len(outcomes), *shares, f"{slowest:.1f} s", longest]


@click.command(help=__doc__)
@click.option("--count", default=2, show_default=True, help="Mistakes a generator, of each kind and extent.")
@click.option("--seed", default=2, show_default=True)
@click.option("--only", metavar="GENERATOR", multiple=True)
@click.option("--misses", is_flag=True, help="Name each mistake that is not among the first three.")
def main(count: int, seed: int, only: tuple[str, ...], misses: bool) -> None:
    for title, generators in ("tuned", TUNED), ("unseen", UNSEEN), ("nameless gates", NAMELESS):
        by_generator, by_kind = defaultdict(list), defaultdict(list)
        for generator in with_progress([each for each in generators if not only or each.__name__ in only], title):
            for case in cases_of(generator, count, seed):
                outcome, (kind, statement, step, _) = outcome_of(case), case.mistake
                by_generator[generator.__name__].append(outcome)
                by_kind[kind].append(outcome)
                by_kind["at all steps" if step is None else "at one step"].append(outcome)
                if misses and outcome.rank > 3:
                    print(f"{generator.__name__}: {kind} in '{statement}', step {step}: rank {outcome.rank}")
        if by_generator:
            whole = [outcome for outcomes in by_generator.values() for outcome in outcomes]
            groups = [*by_generator.items(), *sorted(by_kind.items()), ("all", whole)]
            head = [title, "mistakes", "first", "in three", "in ten", "slowest", "most lines"]
            print_table(head, (summary(*group) for group in groups))


if __name__ == "__main__":
    main()
