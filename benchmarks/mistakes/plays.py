"""How often `check --plays` catches and locates other people's mistakes: python -m benchmarks.mistakes.plays"""

import random
import time
from collections import Counter, defaultdict
from contextlib import suppress
from functools import cache
from pathlib import Path

import click

import qbftui
from benchmarks.measuring import print_table, with_progress
from benchmarks.mistakes.corpus import FOLDER, FaultyEncoding, read_cases
from benchmarks.mistakes.drawing import Simulator
from qbftui.api.reports import Failure
from solvers.checking.constraints import ConstraintSystem
from solvers.checking.differences import Versions
from solvers.checking.plays.writer import plays_text
from solvers.formula import Formula
from solvers.outline.inference.finder import find_outline


@cache
def plays_of(right: Path, count: int, with_state: bool) -> str:
    """Return the text of random plays of a right version."""
    simulator, rng = Simulator(qbftui.load(str(right)), is_lifted=right.parent.name != "bule"), random.Random(0)
    return plays_text(simulator.draw(rng, with_state) for _ in range(count))


def names_a_faulty_rule(case: FaultyEncoding, faulty: Formula, failure: Failure, most: int | None = None) -> bool:
    """Return whether one of the failure's first `most` rules has a line that the corpus lists as faulty."""
    return any(faulty.line(number - 1) in case.faulty_lines for rule in failure.rules[:most] for number in rule.clauses)


def names_a_faulty_variable(faulty: Formula, right: Formula, failure: Failure) -> bool:
    """Whether the failure's variable is quantified otherwise, or is read by a constraint that one version lacks."""
    variable = faulty.find_literal(failure.variable or "")
    if not variable:
        return False
    systems = [ConstraintSystem(each, find_outline(each), {}) for each in (faulty, right)]
    versions = Versions(*systems)
    signature = versions.first.signatures[variable]
    in_right = next((each for each, other in versions.second.signatures.items() if other == signature), 0)
    if in_right and faulty.prefix.owner(variable) is not right.prefix.owner(in_right):
        return True
    if failure.kind == "order":
        return bool(in_right) and faulty.prefix.depth(variable) != right.prefix.depth(in_right)
    return any(
        abs(one.signatures[literal]) == signature
        for one, other in ((versions.first, versions.second), (versions.second, versions.first))
        for difference in one.missing_from(other)
        for demand in one.system.cone([difference.constraint])
        for literal in demand.literals
    )


COLUMNS = ("cases", "caught", "located", "with a faulty line", "that in three", "right versions", "refused")


def outcome_of(case: FaultyEncoding, plays: str) -> dict[str, bool]:
    """Check a faulty file against the plays of its right version, and judge the first failure."""
    faulty, right = qbftui.load(case.path), qbftui.load(case.right_path)
    outcome = {"cases": True, "with a faulty line": bool(case.faulty_lines)}
    with suppress(qbftui.QbfError):  # The right version may name its variables differently. That counts as a miss.
        for first in qbftui.check(faulty, plays=plays).failures[:1]:
            outcome["caught"] = True
            outcome["located"] = names_a_faulty_rule(case, faulty, first) or names_a_faulty_variable(
                faulty, right, first
            )
            outcome["that in three"] = names_a_faulty_rule(case, faulty, first, 3)
    return outcome


def print_speed() -> None:
    """Print the CPU time for 1,000 plays with their state, on a right version and on one that fails them."""
    rows = []
    for generator in ("bule", "qsage-qdimacs"):
        text = plays_of(FOLDER / generator / "right-T.qdimacs.xz", 1000, True)
        for name in ("right-T", "p01-T"):
            formula, start = qbftui.load(FOLDER / generator / f"{name}.qdimacs.xz"), time.process_time()
            failures = len(qbftui.check(formula, plays=text).failures)
            seconds = f"{time.process_time() - start:.1f} s"
            rows.append([f"{generator}/{name}", len(formula.clauses), text.count("\n"), failures, seconds])
    print_table(["1,000 plays", "clauses", "lines of plays", "failures", "CPU time"], rows)


@click.command(help=__doc__)
@click.option("--held-out", is_flag=True, help="Also run the generator that shapes no code.")
@click.option("--only", metavar="TEXT", default="", help="Run only the cases that have this text in their names.")
@click.option("--each", is_flag=True, help="Print the result of each case.")
@click.option("--count", default=200, show_default=True, help="The number of plays for each case.")
@click.option("--moves-only", is_flag=True, help="Let the plays state no values but the moves.")
@click.option("--speed", is_flag=True, help="Time 1,000 plays instead.")
def main(held_out: bool, only: str, each: bool, count: int, moves_only: bool, speed: bool) -> None:
    if speed:
        print_speed()
        return
    cases = [case for case in read_cases(held_out) if only in case.name]
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    for right in with_progress(sorted({case.right_path for case in cases}), "right versions"):
        report = qbftui.check(qbftui.load(right), plays=plays_of(right, count, not moves_only))
        totals[right.parent.name].update({"right versions": 1, "refused": int(not report.ok)})
    for case in with_progress(cases, "mistakes"):
        outcome = outcome_of(case, plays_of(case.right_path, count, not moves_only))
        found = [column for column, is_so in outcome.items() if is_so]
        totals[case.generator].update(found)
        if each:
            print(f"{case.name}: {', '.join(found[1:])} ({case.mistake})", flush=True)
    print_table(["generator", *COLUMNS], ([name, *(total[key] for key in COLUMNS)] for name, total in totals.items()))


if __name__ == "__main__":
    main()
