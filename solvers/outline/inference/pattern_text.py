"""Writing a pattern with letters for its indices: `X3[c] → X4[c]`, or at any step `X[t-1,c] → X[t,c]`."""

from collections.abc import Sequence
from itertools import count

from solvers.formula import TIME, Family
from solvers.outline.inference.pattern_split import ANY, Column, offset
from solvers.outline.inference.patterns import Pattern, Term
from solvers.outline.statements import GATE_KINDS
from solvers.outline.wording.phrases import Part, phrase

_Place = tuple[Family, int]
"""One index of one family."""

_MOST_TERMS = 8


class Lettering:
    """Writes patterns with a letter for each index that varies. The step is `t`."""

    def name(self, pattern: Pattern) -> str:
        """Return a pattern's name, with the indices that all its statements share written out."""
        return _read(pattern, self._parts(pattern, abstract=False))

    def general(self, pattern: Pattern) -> tuple[str, tuple[str, ...]]:
        """Return a pattern's text and its terms, with a letter for every index."""
        parts = self._parts(pattern, abstract=True)
        terms = [part.text if part.positive else f"¬{part.text}" for part in parts]
        fixed = len(terms) if pattern.kind == "ite" else int(pattern.kind in GATE_KINDS)
        kind = [] if pattern.kind == "clause" else [pattern.kind]
        return _read(pattern, parts), (*kind, *terms[:fixed], *sorted(terms[fixed:]))

    def _parts(self, pattern: Pattern, abstract: bool) -> list[Part]:
        """Return the wording of a pattern's first terms, with the same letter for indices that run together."""
        columns = _columns(pattern)
        is_gate = pattern.kind in GATE_KINDS
        letters = self._letters([each for each in columns if each[1][0] != ANY], abstract, is_gate)
        parts = []
        for term in pattern.terms[:_MOST_TERMS]:
            assert term.family or not term.columns
            places = [(term.family, place) for place in range(len(term.columns))] if term.family else []
            shown = [letters.get((place, id(column))) for place, column in zip(places, term.columns, strict=True)]
            parts.append(_part(pattern, term, shown))
        return parts

    def _letters(
        self, columns: list[tuple[_Place, Column]], abstract: bool, is_gate: bool
    ) -> dict[tuple[_Place, int], str]:
        """Return a letter for each set of columns that run together.

        It stands for the largest, or for a gate's output.
        """
        together: list[list[tuple[_Place, Column]]] = []
        for place, column in columns:
            is_constant = len(set(column)) == 1
            if is_constant and not abstract:
                continue
            for members in together:
                related = not is_constant or _in_one_loop(place, members[0][0])
                if related and offset(column, members[0][1]) is not None:
                    members.append((place, column))
                    break
            else:
                together.append([(place, column)])
        letters = {}
        used: set[str] = set()
        for members in together:
            letter = self._letter(members[0][0], used)
            used.add(letter)
            base = members[0][1][0] if is_gate else max(column[0] for _, column in members)
            for place, column in members:
                letters[place, id(column)] = letter if column[0] == base else f"{letter}{column[0] - base:+}"
        return letters

    def _letter(self, place: _Place, used: set[str]) -> str:
        """Return an unused letter for an index: `t` for time, its label's initial, `i` for numbers or `c` for words."""
        slot = place[0].slots[place[1]]
        wanted = "ijklmn" if slot.is_number else "cdefgh"
        if _loop(place) == TIME:
            wanted = "tsu"
        elif slot.label:
            wanted = slot.label[0].lower() + wanted
        spare = (f"{wanted[0]}{number}" for number in count(2))
        return next((letter for letter in wanted if letter not in used), "") or next(e for e in spare if e not in used)


def _columns(pattern: Pattern) -> list[tuple[_Place, Column]]:
    terms = pattern.terms[:_MOST_TERMS]
    return [((term.family, place), each) for term in terms if term.family for place, each in enumerate(term.columns)]


def _loop(place: _Place) -> int | None:
    """Return the number of the loop that runs over this index, or None for a word or a constant."""
    family, slot = place
    return next((number for number, each in family.loops.items() if each == slot), None)


def _in_one_loop(place: _Place, other: _Place) -> bool:
    """Return whether two indices count the same thing. Words do so wherever they are equal."""
    is_word = not place[0].slots[place[1]].is_number
    return is_word or place == other or (_loop(place) is not None and _loop(place) == _loop(other))


def _read(pattern: Pattern, parts: list[Part]) -> str:
    text = "".join(token.text for token in phrase(pattern.kind, parts, pattern.statements[0].direction))
    return f"{text} …" if len(pattern.terms) > _MOST_TERMS else text


def _part(pattern: Pattern, term: Term, letters: Sequence[str | None]) -> Part:
    """Return the wording of one term: a literal, a code such as `n = ·`, or `all` or `some` of a family."""
    if term.form == "code":
        return Part(f"{_written(term, letters)} = ·", term.positive, opposite=f"{_written(term, letters)} ≠ ·")
    text = _written(term, letters)
    if term.form == "one" or pattern.kind == "at most one":
        return Part(text, term.positive)
    if (pattern.kind == "and") == term.positive:
        return Part(f"all {text}", term.positive, opposite=f"not all {text}")
    return Part(f"some {text}", term.positive, opposite=f"no {text}")


def _written(term: Term, letters: Sequence[str | None]) -> str:
    """Return a term as `X3_b2` if no index varies, and else as `X3[c]` or `X[t,c]`. A nameless one is `_`."""
    family = term.family
    if not family:
        return "_"
    indices = [letter or str(column[0]) for letter, column in zip(letters, term.columns, strict=True)]
    is_fixed = [not letter and index != ANY for letter, index in zip(letters, indices, strict=True)]
    slots = list(zip(family.slots, indices, is_fixed, strict=True))
    if term.form == "code":
        slots = [each for each in slots if each[1] != ANY] or slots[:0]
    elif all(is_fixed) or (family.shares_stem and not _has_brackets(family)):
        return "".join(slot.before + (index if fixed else f"[{index}]") for slot, index, fixed in slots) + family.end
    start = family.stem
    if slots and slots[0][2] and slots[0][0].before == family.stem:
        start += slots.pop(0)[1]
    inside = [slot.label + index if fixed else index for slot, index, fixed in slots]
    return f"{start}[{','.join(inside)}]" if inside else start


def _has_brackets(family: Family) -> bool:
    return any(bracket in slot.before for slot in family.slots for bracket in "[({")
