"""Stated rules, by the call that made them. Their authors never see the gates, so they are compared as text."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping
from typing import NamedTuple

from solvers.explaining.matrix import RowMatrix

_NUMBER = re.compile(r"([0-9]{1,9})")
_FEWEST_USUAL = 2


class OddRules(NamedTuple):
    """Rules of one call that differ from their siblings, and a sibling of the first."""

    rules: list[int]
    sibling: int


class Calls:
    """Rules of one call are of one form if their texts differ only in numbers."""

    def __init__(self, matrix: RowMatrix) -> None:
        self.rules = matrix.outline.rules
        self.forms: defaultdict[str, defaultdict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
        for rule, keys in matrix.keys_of.items():
            matrix.tick()
            self.forms[matrix.headings[keys[0]]][_NUMBER.sub("#", self.rules[rule].text)].append(rule)

    def whole(self) -> list[list[int]]:
        """The rules of each call."""
        return [sorted(rule for rules in forms.values() for rule in rules) for forms in self.forms.values()]

    def odd_ones(self) -> Iterator[OddRules]:
        told: set[int] = set()
        for odd in (*self._odd_at_a_step(), *self._odd_in_sign()):
            if told.isdisjoint(odd.rules):
                told.update(odd.rules)
                yield odd

    def _odd_in_sign(self) -> Iterator[OddRules]:
        """Rules that differ only by negations from more rules of their call."""
        for forms in self.forms.values():
            alike = defaultdict(list)
            for form, rules in forms.items():
                alike[without_signs(form)].append(rules)
            for groups in alike.values():
                usual = max(groups, key=len)
                yield from (OddRules(rules, usual[0]) for rules in groups if len(rules) < len(usual))

    def _odd_at_a_step(self) -> Iterator[OddRules]:
        """Rules that read otherwise than their namesakes at most other steps."""
        for rules in self.whole():
            by_step: defaultdict[int, dict[int, int]] = defaultdict(dict)
            for track in self._tracks(rules):
                for step, sibling in self._odd_steps(track).items():
                    by_step[step][track[step]] = track[sibling]
            if len(by_step) == 1:  # Differences at many steps are meant.
                (siblings,) = by_step.values()
                yield OddRules([*siblings], next(iter(siblings.values())))

    def _tracks(self, rules: list[int]) -> list[dict[int, int]]:
        """Rules by step, for each name that is the same but for the step: the number in it that only ever rises."""
        names = [_NUMBER.split(self.rules[rule].name) for rule in rules]
        for place in range(1, min(map(len, names)), 2):
            steps = [int(name[place]) for name in names]
            if steps == sorted(steps) and steps[0] < steps[-1]:
                tracks: defaultdict[Hashable, dict[int, int]] = defaultdict(dict)
                for rule, name, step in zip(rules, names, steps, strict=True):
                    tracks[*name[:place], *name[place + 1 :]][step] = rule
                return list(tracks.values())
        return []

    def _odd_steps(self, track: Mapping[int, int]) -> dict[int, int]:
        """Each with the nearest step that is as usual. The first is left out, since it reads the start."""
        texts = {step: _NUMBER.split(self.rules[rule].text) for step, rule in [*track.items()][1:]}
        fixed = Counter(pair for parts in texts.values() for pair in enumerate(parts))

        def relative(step: int) -> Hashable:
            parts = enumerate(texts[step])
            return tuple(p if i % 2 == 0 or 2 * fixed[i, p] > len(texts) else int(p) - step for i, p in parts)

        readings = {step: relative(step) for step in texts}
        counts = Counter(readings.values())
        usual = [step for step in texts if counts[readings[step]] >= max(_FEWEST_USUAL, len(texts) - 1)]
        odd = texts.keys() - usual if usual else ()
        return {step: min(usual, key=lambda each: abs(each - step)) for step in odd}


def without_signs(text: str) -> str:
    return re.sub(r"[!()]", "", _NUMBER.sub("#", text).replace("!=", "=="))
