"""How often `explain` finds other people's mistakes with no plays: python -m benchmarks.mistakes.explain"""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from time import process_time
from typing import Any, NamedTuple

import click

from benchmarks.measuring import print_table, with_progress
from benchmarks.mistakes.corpus import FaultyEncoding, read_cases
from qbftui import load
from qbftui.analysis.explanation_text import explanation_json
from solvers.explaining.explanation import explain
from solvers.formula import Formula
from solvers.runs.run import Limits

_MISSED = 99


class Outcome(NamedTuple):
    """The place of the mistake in the answer, counted from 1, and the CPU time that the answer took."""

    rank: int
    seconds: float


def answer_for(formula: Formula) -> dict[str, Any]:
    """Return what `explain --json` prints, without the clause-level core and the strategy."""
    return explanation_json(formula, explain(formula, Limits()))


def outcome_of(case: FaultyEncoding) -> Outcome:
    """Explain a faulty file, and find the mistake in the answer."""
    formula, started = load(case.path), process_time()
    answer = answer_for(formula)
    seconds = process_time() - started
    if case.is_wrongly_true:
        is_cited = any(f"line {line}:" in text for line in case.faulty_lines for text in answer["slack"])
        return Outcome(1 if is_cited else _MISSED, seconds)
    if not case.faulty_lines:
        moved = _requantified_variables(formula, load(case.right_path))
        is_found = any(moved.intersection(group["variables"]) for group in answer["misplaced"])
        return Outcome(1 if is_found else _MISSED, seconds)
    lines = ({formula.line(number - 1) for number in rule["clauses"]} for rule in answer["rules"])
    return Outcome(next((rank for rank, own in enumerate(lines, 1) if own & case.faulty_lines), _MISSED), seconds)


def _requantified_variables(faulty: Formula, right: Formula) -> set[int]:
    """Return the variables of `faulty` that stand in another block in `right`. They are matched by name."""
    depths = {right.name(variable): right.prefix.depth(variable) for variable in right.prefix.variables}
    return {each for each in faulty.prefix.variables if depths.get(faulty.name(each)) != faulty.prefix.depth(each)}


def has_false_alarm(path: Path) -> bool:
    """Return whether `explain` says of a right file that something in it may be wrong, missing or misplaced."""
    answer = answer_for(load(path))
    lines = [*answer["slack"], *(line for rule in answer["rules"] for line in rule["evidence"])]
    return bool(answer["slips"]) or any(" may " in line.partition("Proved")[0] for line in lines)


def _summary(name: str, outcomes: Iterable[Outcome]) -> list[object]:
    ranks, seconds = zip(*outcomes, strict=True)
    return [name, len(ranks), *(sum(rank <= most for rank in ranks) for most in (1, 3, 10)), f"{max(seconds):.1f} s"]


@click.command(help=__doc__)
@click.option("--held-out", is_flag=True, help="Also run the generator that shapes no code.")
@click.option("--only", metavar="TEXT", default="", help="Run only the cases that have this text in their names.")
@click.option("--each", is_flag=True, help="Print the result of each case.")
def main(held_out: bool, only: str, each: bool) -> None:
    cases = [case for case in read_cases(held_out) if only in case.name]
    groups = defaultdict(list)
    for case in with_progress(cases, "mistakes"):
        outcome = outcome_of(case)
        groups["wrongly true" if case.is_wrongly_true else "wrongly false", case.generator].append(outcome)
        if each:
            print(f"{case.name}: rank {outcome.rank}, {outcome.seconds:.1f} s ({case.mistake})", flush=True)
    rows = (_summary(", ".join(group), groups[group]) for group in sorted(groups))
    print_table(["mistakes", "cases", "first", "in three", "in ten", "most CPU time"], rows)

    alarms = defaultdict(list)
    for generator, path in with_progress(sorted({(case.generator, case.right_path) for case in cases}), "right files"):
        alarms[generator].append(has_false_alarm(path))
        if each and alarms[generator][-1]:
            print(f"{generator}/{path.name}: false alarm", flush=True)
    print_table(
        ["right files", "files", "false alarms"], ([name, len(found), sum(found)] for name, found in alarms.items())
    )


if __name__ == "__main__":
    main()
