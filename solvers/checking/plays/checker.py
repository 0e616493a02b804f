"""Checking example plays against a formula, and putting the most telling failure first."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from solvers.checking.constraints import ConstraintSystem
from solvers.checking.plays.blame import Diagnoser
from solvers.checking.plays.examples import Examples
from solvers.checking.plays.failures import BlamedRule, Clue, ClueKind, FailureKind, PlayFailure
from solvers.checking.plays.order import early_values, misplaced_move
from solvers.checking.plays.referee import Referee
from solvers.formula import EXISTS
from solvers.outline.siblings import rule_source
from solvers.runs.run import Run


def check_plays(examples: Examples, run: Run) -> list[PlayFailure]:
    """Return a failure for each play on which the formula and the real game disagree, the most telling first.

    The run's counters `plays`, `checked`, `failed` and `explained` show the progress.
    """
    referee = Referee(ConstraintSystem(examples.formula, examples.outline, examples.gates), run)
    run.counters["plays"] = len(examples.plays)
    failures, passed, failed = [], [], []
    for play in examples.plays:
        if failure := misplaced_move(play, examples.formula.game_prefix):
            failures.append(failure)
        elif referee.agrees(play):
            passed.append(play)
        else:
            failed.append(play)
        run.counters["checked"] += 1
    failures += early_values((play for play in passed if play.winner is EXISTS), referee)
    run.counters["failed"] = len(failed)
    diagnoser = Diagnoser(referee, passed)
    for play in failed:
        failures.append(diagnoser.diagnose(play))
        run.counters["explained"] += 1
    return _ranked(failures, referee.system)


def _ranked(failures: Sequence[PlayFailure], system: ConstraintSystem) -> list[PlayFailure]:
    """Give each failure its suspects, and sort the failures.

    One mistake has a share in every failure that it causes. So the rules that recur in most failures come first.
    """
    blamed = [_blamed_rules(failure, system) for failure in failures]
    sources = {id(each.rule): rule_source(each.rule) for rules in blamed for each in rules}
    shares = Counter(
        (failure.kind, source)
        for failure, rules in zip(failures, blamed, strict=True)
        for source in {sources[id(each.rule)] for each in rules}
    )
    ranked = []
    for failure, rules in zip(failures, blamed, strict=True):
        counted = [each._replace(failures=shares[failure.kind, sources[id(each.rule)]]) for each in rules]
        if failure.kind is FailureKind.REJECTED:
            counted.sort(key=lambda each: -each.failures)
        ranked.append(replace(failure, blamed=counted))
    return sorted(ranked, key=_vagueness)


def _blamed_rules(failure: PlayFailure, system: ConstraintSystem) -> list[BlamedRule]:
    """Return each rule that a failure's clues touch, with the first such clue."""
    lets = failure.line.lets if failure.line else ()
    found = {id(rule): BlamedRule(rule, Clue(ClueKind.COMPUTES, ())) for rule in lets}
    for clue in failure.clues:
        joins = (join for demand in clue.demands for join in demand.joins[:-2])  # The last two state the output.
        for demand in (*clue.demands, *joins):
            if rule := system.rule_of(demand.clause):
                found.setdefault(id(rule), BlamedRule(rule, clue, demand.clause, demand.head))
    return list(found.values())


def _vagueness(failure: PlayFailure) -> tuple[int, ...]:
    """Return a key that is least for a failure that locates a common mistake closely, in a short play."""
    is_rejected = failure.kind is FailureKind.REJECTED
    lines_read = failure.line_number - failure.play.first_line
    return (
        list(FailureKind).index(failure.kind),
        not failure.blamed,
        len(failure.clues) if is_rejected else failure.line is not None,
        -failure.blamed[0].failures if is_rejected and failure.blamed else 0,
        len(failure.play.turns),
        lines_read,
    )
