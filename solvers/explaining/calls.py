"""Comparing the stated rules that one call or loop made. Their author never sees the gates, so texts are compared."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass

from solvers.explaining.budget import VariantSolver
from solvers.explaining.diagnosis import Diagnosis, StrongEvidence
from solvers.explaining.matrix import RowMatrix
from solvers.formula import Rule
from solvers.outline.names import split_numbers

_FEWEST_USUAL = 2


@dataclass(frozen=True)
class OddRule(StrongEvidence):
    """A stated rule that reads differently from the others of its call, such as the rule `sibling`."""

    sibling: int


def find_odd_rules(diagnosis: Diagnosis, solver: VariantSolver) -> Iterator[OddRule]:
    """Yield the stated rules that differ from their siblings. In a false formula they must also be to blame."""
    matrix, rules = diagnosis.matrix, diagnosis.matrix.outline.rules
    calls = defaultdict(list)
    for rule in matrix.keys_of:
        calls[matrix.source(rule)].append(rule)
    for call in calls.values():
        matrix.tick()
        members = {number: rules[number] for number in call}
        if odd := _odd_at_one_step(members) or _odd_in_sign(members):
            keys = [key for rule in odd for key in matrix.removable.get(rule, matrix.keys_of[rule][-1:])]
            if diagnosis.truth or solver.proves(matrix.without(keys), True):
                yield OddRule(keys, 0, next(iter(odd.values())))


def stated_statements(matrix: RowMatrix) -> list[list[int]]:
    """Group the stated rules that one call made, or that have the same title and text but for numbers and signs."""
    groups: defaultdict[Hashable, list[int]] = defaultdict(list)
    for number in matrix.removable:
        rule = matrix.outline.rules[number]
        groups[rule.origin or (matrix.source(number), _unsigned_form(rule.text))].append(number)
    return list(groups.values())


def _unsigned_form(text: str) -> Hashable:
    """Return a rule's text without its numbers, negations and brackets."""
    return split_numbers(text.replace("!=", "==").translate(dict.fromkeys(b"!()")))[0]


def _odd_in_sign(rules: Mapping[int, Rule]) -> dict[int, int]:
    """Map the rules that differ only by negations from a majority of their call to one of that majority."""
    forms: defaultdict[Hashable, defaultdict[Hashable, list[int]]] = defaultdict(lambda: defaultdict(list))
    for number, rule in rules.items():
        forms[_unsigned_form(rule.text)][split_numbers(rule.text)[0]].append(number)
    for signed in forms.values():
        usual, rarest = max(signed.values(), key=len), min(signed.values(), key=len)
        if len(rarest) < len(usual):
            return dict.fromkeys(rarest, usual[0])
    return {}


def _odd_at_one_step(rules: Mapping[int, Rule]) -> dict[int, int]:
    """Map the rules that read differently at one step to their nearest usual sibling."""
    by_step: defaultdict[int, dict[int, int]] = defaultdict(dict)
    for series in _series(rules):
        for step, usual in _odd_steps({step: rules[rule].text for step, rule in series.items()}).items():
            by_step[step][series[step]] = series[usual]
    return next(iter(by_step.values())) if len(by_step) == 1 else {}  # Differences at many steps are intended.


def _series(rules: Mapping[int, Rule]) -> list[dict[int, int]]:
    """Group the rules whose titles differ only in the step, which is the first number that never falls."""
    names = [split_numbers(rule.name) for rule in rules.values()]
    for place in range(min(len(numbers) for _, numbers in names)):
        steps = [numbers[place] for _, numbers in names]
        if steps == sorted(steps) and steps[0] < steps[-1]:
            series: defaultdict[Hashable, dict[int, int]] = defaultdict(dict)
            for rule, (pieces, numbers) in zip(rules, names, strict=True):
                series[pieces, numbers[:place], numbers[place + 1 :]][numbers[place]] = rule
            return list(series.values())
    return []


def _odd_steps(texts: Mapping[int, str]) -> dict[int, int]:
    """Map each step with an unusual text to the nearest usual one. The first step may differ, and is skipped."""
    parts = {step: split_numbers(text) for step, text in list(texts.items())[1:]}
    uses = Counter(pair for _, numbers in parts.values() for pair in enumerate(numbers))

    def reading(step: int) -> Hashable:
        """Return the text with its numbers made relative to the step, except those that most steps share."""
        pieces, numbers = parts[step]
        return pieces, *(str(n) if 2 * uses[place, n] > len(parts) else n - step for place, n in enumerate(numbers))

    counts = Counter(map(reading, parts))
    usual = [step for step in parts if counts[reading(step)] >= max(_FEWEST_USUAL, len(parts) - 1)]
    odd = parts.keys() - usual if usual else ()
    return {step: min(usual, key=lambda each: abs(each - step)) for step in odd}
