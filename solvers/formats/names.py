"""Variable names, as the common generators write them into comments."""

import re
from collections import Counter
from collections.abc import Collection, Container, Iterable
from typing import NamedTuple

from solvers.formula import Comment
from solvers.text import printable

_LONG_FORM = re.compile(r"varname\s+([0-9]{1,18})(?:\s*:\s*|\s+)(\S.*)", re.IGNORECASE)
_NUMBER_FIRST = re.compile(r"(?P<number>[0-9]{1,18})(?:\s*:\s*|\s+)(?P<name>(?![-+]?[0-9.]+$|:$)\S+)")
_NAME_FIRST = re.compile(r"(?P<name>(?![-+]?[0-9.]+:?\s)\S*[^\s:=])\s+(?P<number>[0-9]{1,18})")
_DEFAULT_NAME = re.compile(r"x[1-9][0-9]{0,17}")
_COUNTED_THINGS = {"variable", "variables", "vars", "clause", "clauses", "gates", "blocks", "seed"}
_TOO_MANY_FOR_CHANCE = 5


class _Naming(NamedTuple):
    number: int
    name: str
    line: int


def take_names(
    comments: Iterable[tuple[int, str]], variables: Container[int], inputs: Collection[int]
) -> tuple[dict[int, str], list[Comment]]:
    """Find variables' names in comments. Return the names, and the comments that are not names.

    The names are made printable and distinct. `inputs` are those of the variables that are not gates.
    """
    stated: dict[int, str] = {}
    others: list[Comment] = []
    for line, text in comments:
        if match := _LONG_FORM.fullmatch(text):
            stated[int(match[1])] = match[2]
        else:
            others.append(Comment(line, text))
    short = max(_in_form(_NUMBER_FIRST, others), _without_headings(_in_form(_NAME_FIRST, others)), key=len)
    if not _used_throughout(short, stated, variables, inputs):
        short = []
    given = {number: name for number, name, _ in short} | stated
    names = {number: printable(name) for number, name in given.items() if number in variables}
    taken = {naming.line for naming in short}
    return distinct(names, variables), [comment for comment in others if comment.line not in taken]


def distinct(names: dict[int, str], variables: Container[int], preferred: Iterable[int] = ()) -> dict[int, str]:
    """Make names unique, by adding `@` and the variable's number to each that is shared.

    The first `preferred` variable keeps a shared name. A nameless variable 7 becomes `x7@7` if another is called `x7`.
    """
    lookalikes = (int(name[1:]) for name in filter(_DEFAULT_NAME.fullmatch, names.values()))
    names = names | {each: f"x{each}@{each}" for each in lookalikes if each in variables and each not in names}
    uses = Counter(names.values())
    if len(uses) == len(names):
        return names
    keepers = {names[number]: number for number in sorted(preferred, reverse=True)}
    renamed = dict(names)
    for number, name in names.items():
        if uses[name] > 1 and keepers.get(name) != number:
            while name in uses:
                name = f"{name}@{number}"
            renamed[number] = name
    return renamed


def _in_form(form: re.Pattern[str], comments: Iterable[Comment]) -> list[_Naming]:
    """Return the number, name and line of each comment that matches this pattern."""
    matches = ((form.fullmatch(text), line) for line, text in comments)
    return [_Naming(int(match["number"]), match["name"], line) for match, line in matches if match]


def _without_headings(namings: list[_Naming]) -> list[_Naming]:
    """Drop comments such as `step 1` and `step 2`, which share their word and so are not names."""
    uses = Counter(naming.name for naming in namings)
    return [naming for naming in namings if uses[naming.name] == 1]


def _used_throughout(
    short: list[_Naming], stated: Iterable[int], variables: Container[int], inputs: Collection[int]
) -> bool:
    """Return whether two-word comments are names, and not prose such as `seed 7`.

    They are if they are too many to be chance, leave no input unnamed, or count up from 1. They may skip numbers, as
    generators leave their helper variables unnamed.
    """
    numbers = [naming.number for naming in short]
    if sum(number in variables for number in set(numbers)) >= _TOO_MANY_FOR_CHANCE:
        return True
    if not short or all(naming.name.lower() in _COUNTED_THINGS for naming in short):
        return False
    unnamed = set(inputs).difference(stated)
    if unnamed and unnamed.issubset(numbers):
        return True
    if len(numbers) < 2 or min(numbers) != 1:
        return False
    has_no_gap = sorted(numbers) == list(range(1, len(numbers) + 1))
    rises = numbers == sorted(set(numbers))
    return has_no_gap or (rises and all(number in variables for number in numbers))
