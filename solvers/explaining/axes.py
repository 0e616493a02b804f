"""The loops of a generator, found again from its names or from the layout of its file."""

import re
from collections import defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import combinations, pairwise

from solvers.explaining.axis import Axis, Pairs, axis_of
from solvers.explaining.matrix import Row, RowMatrix
from solvers.explaining.nameless import with_nameless

_NUMBER = re.compile(r"([0-9]{1,9})")
_WIDEST_COMPARED = 8
_MOST_AXES = 3
_MOST_STEPS = 24

Slot = tuple[tuple[str, ...], int]
"""One index of the names that differ only in their numbers."""


def find_axes(matrix: RowMatrix) -> list[Axis]:
    """Time comes first. It is taken to be the outermost of the loops that much of the formula is in."""
    axes = [*_axes_by_name(matrix)]
    if matrix.mentions.keys() - matrix.names.family.keys() and not matrix.has_stated_gates:
        axes = [with_nameless(matrix, axis) for axis in axes]
    if all(2 * len(axis.places) < len(matrix.mentions) for axis in axes):
        axes += _axis_by_layout(matrix)
    steps = [[step for row in matrix.rows.values() if (step := axis.step(row)) is not None] for axis in axes]
    widest = max(map(len, steps), default=0)

    def rank(place: int) -> tuple[bool, float]:
        turns_back = sum(later < earlier for earlier, later in pairwise(steps[place]))
        return 2 * len(steps[place]) < widest, turns_back / (1 + len(steps[place]))

    return [axes[place] for place in sorted(range(len(axes)), key=rank)[:_MOST_AXES]]


def _axes_by_name(matrix: RowMatrix) -> Iterator[Axis]:
    parts = {variable: _NUMBER.split(matrix.formula.name(variable)) for variable in matrix.names.family}
    words = {variable: tuple(each[::2]) for variable, each in parts.items() if len(each) > 1}
    numbers = {variable: [*map(int, parts[variable][1::2])] for variable in words}
    for slots in _slots_in_step(matrix, words, numbers):
        tracks: dict[object, int] = {}
        places = {}
        for variable, indices in numbers.items():
            matrix.tick()
            if (index := slots.get(words[variable])) is not None:
                track = words[variable], *indices[:index], *indices[index + 1 :]
                places[variable] = tracks.setdefault(track, len(tracks)), indices[index]
        if len(tracks) < len(places):
            yield Axis(places, is_from_names=True)


def _slots_in_step(
    matrix: RowMatrix, words: dict[int, tuple[str, ...]], numbers: dict[int, list[int]]
) -> list[dict[tuple[str, ...], int]]:
    """Indices belong to one loop if, where their variables meet, they vary more than their difference does."""
    met: defaultdict[tuple[Slot, Slot], set[tuple[int, int]]] = defaultdict(set)
    for row in matrix.rows.values():
        matrix.tick()
        named = sorted((each for each in row.variables[:_WIDEST_COMPARED] if each in words), key=words.__getitem__)
        for one, other in combinations(named, 2):
            for i, first in enumerate(numbers[one]):
                for j, second in enumerate(numbers[other]):
                    met[(words[one], i), (words[other], j)].add((first, second))

    def lockstep(pair: tuple[Slot, Slot]) -> float:
        variety = min(len(set(values)) for values in zip(*met[pair], strict=True))
        return variety / len({first - second for first, second in met[pair]})

    loops = {slot: dict([slot]) for pair in met for slot in pair}
    for slot, partner in sorted((pair for pair in met if lockstep(pair) > 1), key=lockstep, reverse=True):
        matrix.tick()
        if loops[slot].keys().isdisjoint(loops[partner]):
            loops[slot].update(loops[partner])
            loops.update(dict.fromkeys(loops[partner].items(), loops[slot]))
    return sorted({id(loop): loop for loop in loops.values()}.values(), key=len, reverse=True)[: 4 * _MOST_AXES]


def _axis_by_layout(matrix: RowMatrix) -> Iterator[Axis]:
    """Without names, rows at the same place of two steps tell which variables follow each other."""
    best, most = None, 0
    for pairs in (*_pairs_of_like_sections(matrix), *_pairs_within_sections(matrix)):
        matrix.tick()
        axis = axis_of(pairs)
        explained = sum(_follows(axis, row, later) for row, later in pairs)
        if (merit := 2 * explained - len(pairs)) > most:
            best, most = axis, merit
    if best:
        yield best


def _follows(axis: Axis, row: Row, later: Row) -> bool:
    """Whether a row is another one a step later, but for a sign or a lost literal: one of them may be the mistake."""
    shifted = axis.shift_row(row, 1)
    if not shifted or shifted == row:
        return False
    one, other = set(shifted.variables), set(later.variables)
    return len(one ^ other) <= 1 and bool(one & other)


def _pairs_of_like_sections(matrix: RowMatrix) -> Iterator[Pairs]:
    """For a generator that goes step by step, and so repeats its comments."""
    alike = defaultdict(list)
    for heading, keys in matrix.sections:
        alike[heading].append(keys)
    by_distance = defaultdict(list)
    for sections in alike.values():
        for apart in (1, 2):
            for keys, later in zip(sections, sections[apart:], strict=False):
                by_distance[matrix.places[later[0]] - matrix.places[keys[0]]].append((keys, later))
    for distance in sorted(by_distance, key=lambda each: -len(by_distance[each]))[:4]:
        near = [pair for each, pairs in by_distance.items() if 10 * abs(each - distance) <= distance for pair in pairs]
        yield [pair for keys, later in near for pair in _aligned(matrix, keys, later)]


def _aligned(matrix: RowMatrix, keys: list[int], later_keys: list[int]) -> Pairs:
    rows, later = ([matrix.rows[key] for key in each] for each in (keys, later_keys))
    matrix.tick()
    if len(rows) == len(later) or len(rows) > 1000:
        return list(zip(rows, later, strict=False))
    matcher = SequenceMatcher(None, [*map(_signs, rows)], [*map(_signs, later)], autojunk=False)
    return [(rows[i + each], later[j + each]) for i, j, size in matcher.get_matching_blocks() for each in range(size)]


def _pairs_within_sections(matrix: RowMatrix) -> Iterator[Pairs]:
    """For a generator that goes rule by rule, so that each section holds all the steps."""
    sections = [[matrix.rows[key] for key in keys] for _, keys in matrix.sections]
    for steps in range(2, _MOST_STEPS + 1):
        whole = [rows for rows in sections if len(rows) % steps == 0]
        yield [pair for rows in whole for pair in zip(rows, rows[len(rows) // steps :], strict=False)]


def _signs(row: Row) -> tuple[object, ...]:
    return row.operator, *(literal > 0 for literal in row.literals)
