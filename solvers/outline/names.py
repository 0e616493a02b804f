"""Names as generators make them: a stem, which many variables share, and indices, which tell those apart.

`X3_b2`, `x[3][2]`, `x(3,t2)`, `on_A_B_3` and `atHall3` all split into words and numbers. Names that start alike and
are punctuated alike are of one family. A number is always an index. A word is one if it varies within the family,
unless it looks like the rest of the stem, as in `is_on_3` and `is_clear_3`.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence

from solvers.formula import Family, Formula, Index, Slot
from solvers.outline.comment_names import comment_names

# A minus is a sign after punctuation, as in `x(-1)`. In `x-1` it only joins.
_NUMBER = r"(?:(?<=[-(\[{,;:=@._ ])-)?[0-9]{1,18}"
_NUMBERS = re.compile(f"({_NUMBER})")
_ATOM = re.compile(rf"({_NUMBER}|[A-Z]+(?![a-z])|[A-Z]?[^\W\d_A-Z]+)")
_HELPER_STEM = re.compile(r"aux|auxiliary|tmp|helper|tseit[iy]n", re.IGNORECASE)
_COUNTING_NAME = re.compile(r"_?(?:g|gate|aux|tmp)_?[0-9]+", re.IGNORECASE)
_BARE_STEMS = ("", "x", "v", "var")
_GATE_STEMS = ("g", "gate", "t", "h", "n")
_MANY_GATES = 50
_JOINERS = ("", "_", "-")
_MOST_STEM_WORDS = 3
_MOST_ATOMS = 16


class Names:
    """The family and the indices of each variable whose name says something."""

    def __init__(self, formula: Formula, tick: Callable[[], None] = lambda: None) -> None:
        self.families: list[Family] = []
        self.family: dict[int, Family] = {}
        self.indices: dict[int, tuple[Index, ...]] = {}
        self.called_helpers: set[int] = set()
        self.from_comments = {each for each, name in comment_names(formula).items() if formula.names.get(each) == name}
        """The variables whose names are ours, made from a comment about their group."""
        alike: defaultdict[tuple[str, ...], dict[int, list[str]]] = defaultdict(dict)
        for variable in formula.prefix.variables if formula.names else ():
            if name := formula.names.get(variable):
                tick()
                parts = split_name(name)
                kinds = ["0" if _is_number(atom) else "a" for atom in parts[1::2]]
                first = parts[1] if kinds[:1] == ["a"] else ""
                alike[first, *kinds, *parts[::2]][variable] = parts
        for group in alike.values():
            for members in _by_stem(group):
                tick()
                self._add_family(members, len(formula.prefix.variables))
        uses = Counter(family.stem for family in self.families)
        for family in self.families:
            family.shares_stem = uses[family.stem] > 1

    def is_own(self, variable: int) -> bool:
        """Return whether the author gave this very variable a name that says something."""
        return variable in self.family and variable not in self.from_comments

    def _add_family(self, members: dict[int, list[str]], variable_count: int) -> None:
        """Split names of one form into a stem and indices, and record them as a family unless they only count."""
        columns = list(zip(*members.values(), strict=True))
        slots: list[Slot] = []
        indices: list[Sequence[Index]] = []
        words: list[str] = []
        text = columns[0][0]
        place = 1
        while place < len(columns):
            column = columns[place]
            if _is_square(columns, place):
                place += 2
                indices.append([file + rank for file, rank in zip(column, columns[place], strict=True)])
                slots.append(Slot(text, "", False))
                text = ""
            elif _is_number(column[0]) or len(set(column)) > 1:
                spellings = set(column)  # Numbers stay words if `01` and `1` both occur.
                is_number = _is_number(column[0]) and len(spellings) == len(set(map(int, spellings)))
                is_labelled = is_number and len(words) > 1 and text.endswith(words[-1]) and _is_label(words[-1])
                indices.append(list(map(int, column)) if is_number else column)
                slots.append(Slot(text, words.pop() if is_labelled else "", is_number))
                text = ""
            else:
                words.append(column[0])
                text += column[0]
            text += columns[place + 1][0]
            place += 2
        rows = zip(*indices, strict=True) if indices else [()] * len(members)
        family = Family(_stem(words, slots), tuple(slots), text, dict(zip(members, rows, strict=True)))
        if _HELPER_STEM.fullmatch(family.stem):
            self.called_helpers.update(members)
        if len(indices) == 1 and slots[0].is_number and _only_counts(family, indices[0], variable_count):
            return
        self.families.append(family)
        self.family.update(dict.fromkeys(members, family))
        self.indices.update(family.members)


def split_name(name: str) -> list[str]:
    """Split a name so that words and numbers are at the odd places, and what separates them at the even ones."""
    return _ATOM.split(name, _MOST_ATOMS)


def split_numbers(text: str) -> tuple[tuple[str, ...], tuple[int, ...]]:
    """Split any text, such as a rule's title, into the pieces around its numbers, and those numbers."""
    parts = _NUMBERS.split(text)
    return tuple(parts[::2]), tuple(map(int, parts[1::2]))


def has_name(formula: Formula, variable: int) -> bool:
    """Return whether a variable's name says more than a number does, unlike `x7`, `g7` or `aux3`."""
    name = formula.name(variable)
    return name[1:] != str(variable) and not _COUNTING_NAME.fullmatch(name)


def _is_number(atom: str) -> bool:
    return atom[-1] in "0123456789"


def _only_counts(family: Family, numbers: Sequence[Index], variable_count: int) -> bool:
    """Return whether these names say no more than numbers do: `x7` for variable 7, or `aux7` for the seventh gate."""
    stem = family.stem.lower()
    is_own_number = numbers == list(family.members)
    if stem in _BARE_STEMS and is_own_number:
        return 2 * len(numbers) > variable_count
    if stem in _GATE_STEMS:
        return len(numbers) > _MANY_GATES or (stem == "g" and is_own_number)
    return bool(_HELPER_STEM.fullmatch(stem))


def _by_stem(group: dict[int, list[str]], place: int = 3) -> Iterator[dict[int, list[str]]]:
    """Split names that are punctuated alike into groups, by the words that continue their stems."""
    sample = next(iter(group.values()))
    if place + 2 >= len(sample) or _is_number(sample[place]) or sample[place - 1] not in _JOINERS:
        yield group
        return
    by_word: defaultdict[str, dict[int, list[str]]] = defaultdict(dict)
    for variable, parts in group.items():
        by_word[parts[place]][variable] = parts
    if len(by_word) > _MOST_STEM_WORDS or max(map(len, by_word)) == 1:
        yield group
        return
    for members in by_word.values():
        yield from _by_stem(members, place + 2)


def _is_square(columns: Sequence[Sequence[str]], place: int) -> bool:
    """Return whether a letter and a number here name a square of a board, such as `b2`, beside some other number."""
    if place + 2 >= len(columns) or columns[place + 1][0] or not _is_number(columns[place + 2][0]):
        return False
    letters = set(columns[place])
    numbers = sum(_is_number(column[0]) for column in columns[1::2])
    return numbers > 1 and len(letters) > 1 and all(len(each) == 1 and each.islower() for each in letters)


def _is_label(word: str) -> bool:
    return len(word) == 1 or word.lower() in ("bit", "step", "time", "row", "col")


def _stem(words: Sequence[str], slots: Sequence[Slot]) -> str:
    """Return the words that all of a family's names have, joined as its author joins them."""
    start = slots[0].before.removesuffix(slots[0].label) if slots else ""
    start = re.sub(r"[\W_]+$", "", start)
    later = words[len(split_name(start)) // 2 :]
    return "_".join(filter(None, [start, *later]))
