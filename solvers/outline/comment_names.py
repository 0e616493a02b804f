"""Names for variables that a file describes only in groups: in a list in a comment, or under a comment in the prefix.

`c occupied: 8, 9, 10` gives `occupied[0]` to `occupied[2]`. Where several groups have the same title, an index before
that one tells them apart, so the lines under `# Predicate variables` become a family `predicate[t,i]`.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from solvers.formula import Formula
from solvers.outline.comments import prefix_notes, titled_prefix_lines

_LIST = re.compile(r"(?:(?P<title>[A-Za-z].{0,99}?)\s*(?:[:=]|(?=\s[\[({]))|(?=[\[({]))\s*(?P<list>[][(){}0-9,.\s-]+)")
_ROW = re.compile(r"[0-9][^][(){}]*")
_ITEM = re.compile(r"([0-9]{1,18})(?:(?:\.\.|-)([0-9]{1,18}))?")
_AFTER_THE_SUBJECT = re.compile(r"(?<=\w)\s*(?:[,:;]|\b(?:variables?|vars?)\b).*")
_TIME_WORDS = {"time", "step", "timestep", "t", "turn", "round", "level", "ply"}
_FILLERS = {"a", "all", "and", "at", "for", "in", "of", "the", "var", "variable", "variables", "vars"}
_QUANTIFIERS = {"exist", "existential", "exists", "forall", "universal"}
_NO_FAMILY = re.compile(
    r"aux|tseit|gate|helper|temp|clause|lines?$|seed|size|qbftui|.*(?:prefix|comment|block|quantif)"
)
_MOST_WORDS = 3
_TOO_LONG_FOR_CHANCE = 3


class _TitledGroup(NamedTuple):
    """Variables that one title describes. A nested list has several rows."""

    stem: str
    title: str
    rows: Sequence[Sequence[int]]

    @property
    def variables(self) -> list[int]:
        return [variable for row in self.rows for variable in row]


def with_comment_names(formula: Formula) -> Formula:
    """Return the formula with `comment_names` for those of its players' variables that have no name yet."""
    taken = set(formula.names.values())
    found = comment_names(formula).items()
    new = {variable: name for variable, name in found if variable not in formula.names and name not in taken}
    return replace(formula, names={**formula.names, **new}) if new else formula


def comment_names(formula: Formula) -> dict[int, str]:
    """Return the names that lists in comments give, and for other variables those that comments in the prefix give."""
    if not formula.comments:
        return {}
    lists = _listed_groups(formula)
    moves = prefix_notes(formula).moves
    names = _names([*lists, *_prefix_groups(formula, {*moves.values()}, lists)])
    for move, bits in moves.items():
        if names.keys().isdisjoint(bits) and _has_comments_within_the_prefix(formula):
            names.update((bit, f"{move}[{place}]") for place, bit in enumerate(bits))
    uses = Counter(names.values())
    return {variable: name for variable, name in names.items() if uses[name] == 1}


def _has_comments_within_the_prefix(formula: Formula) -> bool:
    """Return whether a comment stands between quantifier lines. One above them all may be about the whole file."""
    lines = formula.prefix_lines
    return bool(lines) and any(lines[0].line < comment.line < lines[-1].line for comment in formula.comments)


def _prefix_groups(
    formula: Formula, moves: set[tuple[int, ...]], lists: Sequence[_TitledGroup]
) -> Iterator[_TitledGroup]:
    """Yield a group for each titled line of the prefix that is no move, and that no list mentions."""
    listed = {variable for group in lists for variable in group.variables}
    for title, variables in titled_prefix_lines(formula) if _has_comments_within_the_prefix(formula) else ():
        stem = _stem(title)
        if stem and not _NO_FAMILY.match(stem) and variables not in moves and listed.isdisjoint(variables):
            yield _TitledGroup(stem, title, [variables])


def _listed_groups(formula: Formula) -> list[_TitledGroup]:
    """Return the lists in comments that are of variables, and not of other numbers such as a board's cells.

    They are if they cover half of the variables. Otherwise only evenly spaced ones count, and one must be long.
    """
    groups: list[_TitledGroup] = []
    listed: set[int] = set()
    for group in sorted(_lists(formula), key=lambda group: len(group.variables) == 1):
        variables = group.variables
        if len(set(variables)) == len(variables) and listed.isdisjoint(variables):
            groups.append(group)
            listed.update(variables)
    if 2 * len(listed) < len(formula.game_prefix.variables):
        groups = [group for group in groups if all(map(_is_evenly_spaced, group.rows))]
    lengths = [len(group.variables) for group in groups]
    is_meant = max(lengths, default=0) >= _TOO_LONG_FOR_CHANCE or lengths.count(2) > 1
    return groups if is_meant else []


def _is_evenly_spaced(numbers: Sequence[int]) -> bool:
    return len({later - earlier for earlier, later in pairwise(numbers)}) <= 1


def _lists(formula: Formula) -> Iterator[_TitledGroup]:
    """Yield the lists of variables above the matrix. One with no title of its own has that of the comment above."""
    first_clause = min(filter(None, formula.lines), default=0)
    if formula.circuit:
        first_clause = min((gate.line for gate in formula.circuit.gates.values() if gate.line), default=0)
    heading = subject = ""
    last_list = 0
    for line, text in formula.comments:
        if line >= first_clause:
            return
        match = _LIST.fullmatch(text.strip("#-=* ."))
        if not match or not (rows := _rows(formula, match["list"])):
            heading = text if any(map(str.isalpha, text)) else heading
            subject = _stem(text) or subject
            continue
        title = match["title"] or heading
        stem = _stem(title) or subject or ("step" if _is_timed(title) else "")
        is_a_count = match["list"].strip().isdecimal() and line != last_list + 1  # Such as `depth: 3`.
        if stem and not _NO_FAMILY.match(stem) and not is_a_count:
            last_list = line
            yield _TitledGroup(stem, title, rows)


def _rows(formula: Formula, text: str) -> list[list[int]]:
    """Return the innermost lists in this text, or none if some number in it is not a variable."""
    variables = formula.game_prefix.depths
    rows = []
    for row in _ROW.findall(text):
        spans = [range(int(first), int(last or first) + 1) for first, last in _ITEM.findall(row)]
        if not all(span and all(number in variables and number > 0 for number in span) for span in spans):
            return []
        rows.append([number for span in spans for number in span])
    return [] if re.search(r"(?<![0-9])-|[0-9]\.[0-9]", text) else rows


def _words(title: str) -> list[str]:
    return re.findall(r"[a-z]+", title.lower())


def _is_timed(title: str) -> bool:
    return not _TIME_WORDS.isdisjoint(_words(title))


def _stem(title: str) -> str:
    """Return what a title is about, as a name: `goal_path` for `Goal path variables (at step 2):`."""
    subject = _AFTER_THE_SUBJECT.sub("", re.sub(r"\([^()]*\)", "", title.lower()))
    words = [word for word in _words(subject) if word not in _FILLERS and word not in _TIME_WORDS]
    words = [word for word in words if word not in _QUANTIFIERS] or words
    return "_".join(words) if len(words) <= _MOST_WORDS and words != ["x"] else ""


def _names(groups: Sequence[_TitledGroup]) -> dict[int, str]:
    """Name each variable by its stem, the number in its title, its group if that is not enough, and its place."""
    alike: defaultdict[tuple[str, tuple[str, ...]], list[_TitledGroup]] = defaultdict(list)
    for group in sorted(groups, key=lambda group: group.variables[0]):
        numbers = tuple(re.findall(r"[0-9]+", group.title))
        is_step = len(numbers) == 1 and _is_timed(group.title)
        start = f"{group.stem}_t{numbers[0]}" if is_step else group.stem
        alike[start, () if is_step else numbers[:1]].append(group)
    names = {}
    for (start, numbers), members in alike.items():
        is_nested = any(len(group.rows) > 1 for group in members)
        is_wide = any(len(row) > 1 for group in members for row in group.rows)
        for count, group in enumerate(members):
            for row_number, row in enumerate(group.rows):
                for place, variable in enumerate(row):
                    needed = ((count, len(members) > 1), (row_number, is_nested), (place, is_wide))
                    indices = [*numbers, *(str(index) for index, is_needed in needed if is_needed)]
                    names[variable] = f"{start}[{','.join(indices)}]" if indices else start
    return names
