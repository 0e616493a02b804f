"""Variable names, as the common generators write them into comments."""

import re
from collections import Counter
from collections.abc import Collection, Iterable

from solvers.text import printable

_LONG_FORM = re.compile(r"varname\s+([0-9]{1,18})(?:\s*:\s*|\s+)(\S.*)", re.IGNORECASE)
_NUMBER_FIRST = re.compile(r"(?P<number>[0-9]{1,18})\s+(?P<name>(?![-+]?[0-9.]+$)\S+)")
_NAME_FIRST = re.compile(r"(?P<name>(?![-+]?[0-9.]+\s)\S*[^\s:=])\s+(?P<number>[0-9]{1,18})")


def names_in(comments: Iterable[str], variables: Collection[int], short_forms: bool = True) -> dict[int, str]:
    """The names that these comments (each without its `c` or `#`) give, made printable and distinct."""
    stated: dict[int, str] = {}
    by_form: dict[re.Pattern[str], dict[int, str]] = {_NUMBER_FIRST: {}, _NAME_FIRST: {}}
    for comment in map(str.strip, comments):
        if match := _LONG_FORM.fullmatch(comment):
            stated[int(match[1])] = match[2]
            continue
        for pattern, found in by_form.items():
            if match := pattern.fullmatch(comment):
                found[int(match["number"])] = match["name"]
    short = max(by_form.values(), key=len)
    if not short_forms or not _used_throughout(short, stated, variables):
        short = {}
    names = {number: printable(name) for number, name in (short | stated).items() if number in variables}
    uses = Counter(names.values())
    return {number: name if uses[name] == 1 else f"{name}@{number}" for number, name in names.items()}


def _used_throughout(short: dict[int, str], stated: dict[int, str], variables: Collection[int]) -> bool:
    """Whether two-word comments are names, and not prose such as `seed 7`.

    They are if they leave no variable unnamed, count up from 1, or are too many to be chance. Less than all
    must do, as generators leave their helper variables unnamed.
    """
    known = [number for number in short if number in variables]
    if len(known) >= 5 or all(variable in short or variable in stated for variable in variables):
        return True
    return len(short) >= 2 and sorted(short) == list(range(1, len(short) + 1))
