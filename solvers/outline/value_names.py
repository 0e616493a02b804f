"""What to call a value and its options, from the names of its variables."""

import re
from collections.abc import Sequence

from solvers.formula import Clause, Formula
from solvers.outline.names import split_name


def name_and_labels(formula: Formula, variables: Clause, noun: str) -> tuple[str, list[str]]:
    """Return a value's name, which its variables' names share, and a label from what is left of each."""
    whole = [formula.name(variable) for variable in variables]
    if not all(variable in formula.names for variable in variables):
        return nameless(formula, variables), whole
    parts = [split_name(name) for name in whole]
    start = _common_length(parts)
    end = _common_length([each[start:][::-1] for each in parts])
    if start > 3 and not parts[0][start - 1] and parts[0][start - 2].isalpha():
        is_label = len(parts[0][start - 2]) == 1 or parts[0][start - 2].lower() == "bit"
        start -= 2 * is_label  # The `b` of `b0` goes with its number.
    labels = [_as_word("".join(each[start : len(each) - end])) for each in parts]
    name = _joined("".join(parts[0][:start]), "".join(parts[0][len(parts[0]) - end :]))
    if len(set(labels)) < len(labels) or not all(labels):
        labels = whole
    return name if name[:1].isalpha() else f"{noun}{name}", labels


def nameless(formula: Formula, variables: Clause) -> str:
    """Return a name for nameless variables: `x4_to_7` for a run of numbers, and else `x4_etc`."""
    first, last = min(variables), max(variables)
    return f"{formula.name(first)}_{f'to_{last}' if last - first < len(variables) else 'etc'}"


def _common_length(names: Sequence[Sequence[str]]) -> int:
    """Count the parts at the start that all these names share."""
    differing = (place for place, parts in enumerate(zip(*names, strict=False)) if len(set(parts)) > 1)
    return next(differing, min(map(len, names)))


def _as_word(text: str) -> str:
    return re.sub(r"[][(){},\s]+", "_", text).strip("_")


def _joined(before: str, after: str) -> str:
    """Join a name around a removed index: `m[3][` and `]` make `m[3]`, and `m(` and `,t2)` make `m(t2)`."""
    name = f"{before}\0{after}"
    name = re.sub(r"\[\0\]|\(\0\)|\{\0\}", "", name)
    name = re.sub(r"(?<=[\[({])\0[,;\s]*", "", name)
    name = re.sub(r"(?:[^\w\])}]|_)*\0", "", name)
    return name.strip("_")
