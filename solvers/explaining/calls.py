"""Stated rules, by the call that made them. Their authors never see the gates, so they are compared as text."""

import re
from collections import defaultdict
from collections.abc import Iterator

from solvers.explaining.matrix import Matrix

_NUMBER = re.compile(r"[0-9]+")


class Calls:
    """Rules of one call are of one form if their texts differ only in numbers."""

    def __init__(self, matrix: Matrix) -> None:
        self.forms: defaultdict[str, defaultdict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
        for rule, keys in matrix.keys_of.items():
            matrix.tick()
            self.forms[matrix.headings[keys[0]]][_NUMBER.sub("#", matrix.outline.rules[rule].text)].append(rule)

    def whole(self) -> list[list[int]]:
        """The rules of each call."""
        return [sorted(rule for rules in forms.values() for rule in rules) for forms in self.forms.values()]

    def odd_in_sign(self) -> Iterator[tuple[list[int], list[int]]]:
        """Rules that differ only by negations from more rules of their call, and those."""
        for forms in self.forms.values():
            alike = defaultdict(list)
            for form, rules in forms.items():
                alike[form.replace("!=", "==").replace("!", "")].append(rules)
            for groups in alike.values():
                usual = max(groups, key=len)
                yield from ((rules, usual) for rules in groups if len(rules) < len(usual))
