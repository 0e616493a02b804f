"""What a check found, as data and in the lines that the commands print."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from solvers.checking.strategies import StrategyJudgement
from solvers.formula import EXISTS, FORALL, Formula, Outline, Rule
from solvers.notation.choices import Spelled
from solvers.outline.wording.broken_rule import Broken, first_broken_rule
from solvers.outline.wording.clauses import show_clause, where
from solvers.outline.wording.plays import show_play
from solvers.strategy.strategy import Strategy
from solvers.text import listed
lazy from qbftui.api.explain import Suspect

Verdict = Literal["winning", "losing", "illegal", "holds", "broken", "passed", "failed"]

_MOST_MOVES_A_LINE = 12


class Failure(NamedTuple):
    """An example play on which the formula is wrong. Its fields are those of `check --plays --json`."""

    line: int
    kind: str
    rules: "tuple[Suspect, ...]"  # noqa: UP037 (without the quotes, NamedTuple would import it at once)
    variable: str | None
    message: str


@dataclass(frozen=True, repr=False)
class Report:
    """The result of a check. It is true if all is well, and it prints as the command does."""

    verdict: Verdict
    lines: tuple[str, ...]
    play: tuple[int, ...] | None = None
    moves: Mapping[str, bool | int | str] = field(default_factory=dict)
    rule: str | None = None
    strategy: Strategy | None = None
    failures: tuple[Failure, ...] = ()

    @property
    def ok(self) -> bool:
        """Whether the strategy wins, the assertions hold or the plays pass."""
        return self.verdict in ("winning", "holds", "passed")

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        """Return the printed lines, so that a failing `assert check(…)` says why."""
        return "\n".join(self.lines)


def plays_json(report: Report) -> dict[str, Any]:
    """Return what `check --plays --json` prints."""
    failures = [{**each._asdict(), "rules": [rule._asdict() for rule in each.rules]} for each in report.failures]
    return {"ok": report.ok, "failures": failures}


def strategy_report(formula: Formula, outline: Callable[[], Outline], judgement: StrategyJudgement) -> Report:
    """Return the report on a judged strategy."""
    verdict, message = judgement.verdict, judgement.message
    message += f" ({judgement.place})" if judgement.place else ""
    if judgement.play is None:
        report = Report(verdict, (f"{verdict}: {message}", *_filled_in(formula, outline, judgement)))
        return replace(report, strategy=judgement.strategy and replace(judgement.strategy, prefix=formula.game_prefix))
    if not judgement.strategy:
        return play_report(formula, outline(), verdict, f"{message}:", judgement.play)
    if not outline().helpers.issuperset(judgement.omitted):
        message += ", whatever is chosen for the moves that it leaves out"
    rule = judgement.rule.name if judgement.rule else None
    is_won = judgement.strategy.player is FORALL
    ending = _ending(formula, outline(), judgement.broken, is_won)
    return play_report(formula, outline(), verdict, f"{message}:", judgement.play, rule, ending)


def play_report(
    formula: Formula,
    outline: Outline,
    verdict: Verdict,
    sentence: str,
    play: tuple[int, ...],
    rule: str | None = None,
    ending: str = "",
) -> Report:
    """Return a report that has the sentence, the play as moves, how it ends, and the play as literals."""
    told = show_play(formula, outline, play, _MOST_MOVES_A_LINE)
    if verdict == "broken" and (broken := first_broken_rule(formula, outline, play)) and _is_assumption(broken.rule):
        ending = _ending(formula, outline, broken, True)
    lines = (f"{verdict}: {sentence}", *(f"  {line}" for line in (*told, ending) if line))
    return Report(verdict, (*lines, f"play: {' '.join(map(str, play))}"), play, _moves(formula, outline, play), rule)


def _is_assumption(rule: Rule | None) -> bool:
    return rule is not None and rule.duty is not EXISTS


def _filled_in(formula: Formula, outline: Callable[[], Outline], judgement: StrategyJudgement) -> list[str]:
    """Return a line that names the moves which the strategy left to an engine, if there are any."""
    if not judgement.omitted:
        return []
    values, helpers = outline().value_of, outline().helpers
    names = (values[v].name if v in values else formula.name(v) for v in judgement.omitted if v not in helpers)
    left_out = list(dict.fromkeys(names))
    return [f"  It leaves out {listed(left_out)}, which can be chosen so that it wins."] if left_out else []


def _ending(formula: Formula, outline: Outline, broken: Broken | None, is_satisfied: bool) -> str:
    """Return the sentence that says which rule a play breaks, or that it satisfies the formula."""
    if broken is None:
        return "That satisfies the formula." if is_satisfied else "That makes the formula false."
    rule = broken.rule
    if broken.clause is not None:
        fact = f"{formula.cite(broken.clause)} is false: {show_clause(formula, outline, broken.clause)}"
        is_one_of_many = rule is not None and (len(rule.clauses) > 1 or rule.name not in fact)
        return f'That breaks "{rule.name}": {fact}' if rule and is_one_of_many else f"Then {fact}"
    if rule and rule.holds:
        kind = "assumption" if _is_assumption(rule) else "rule"
        title = f'the {kind} "{rule.name}"' if rule.name != rule.text else f"the {kind}"
        place = f" ({where(formula, rule)})" if where(formula, rule) else ""
        return f"{rule.duty.symbol} breaks {title}{place}{f': {rule.text}' if rule.text else ''}"
    fact = f"{formula.cite_constraint(broken.wanted)} does not hold."
    return f'That breaks "{rule.name}": {fact}' if rule else f"Then {fact}"


def _moves(formula: Formula, outline: Outline, play: tuple[int, ...]) -> dict[str, bool | int | str]:
    """Return a play's moves by name, without the helpers."""
    true = set(play)
    moves: dict[str, bool | int | str] = {}
    for literal in play:
        value = outline.value_of.get(abs(literal))
        if value and (option := value.option(true)):
            moves[value.name] = int(option.label) if Spelled(value).is_numeric else option.label
        elif abs(literal) not in outline.helpers:
            moves[formula.name(literal)] = literal > 0
    return moves
