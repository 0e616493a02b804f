"""Time steps for the variables whose names show none, read from the order of the rows in the file.

The outline finds time in names. This slower search pairs each row with the one that the generator wrote a step later,
which tells which variables follow each other. The result is added to the outline as further families.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from solvers.explaining.matrix import Row, RowMatrix
from solvers.formula import TIME, Family, Loop, Outline, Slot
from solvers.outline.comments import clause_headings
from solvers.outline.names import split_numbers

_MOST_STEPS = 24
_MOST_DISTANCES = 4
_SLOTS = Slot("[", "", True), Slot(",", "", True)

Pairs = list[tuple[Row, Row]]
"""Rows, each with its like at the next step."""
Places = dict[int, tuple[int, int]]
"""For each variable, its series and its step."""


def with_nameless_steps(matrix: RowMatrix) -> Outline:
    """Return the outline with a family for each kind of variable whose steps only the layout of the file shows."""
    outline, headings = matrix.outline, _headings(matrix)
    if matrix.has_stated_rules or matrix.mentions.keys() <= outline.time.places.keys():
        return outline
    places = _beside_named_steps(matrix) if outline.time.places else _by_layout(matrix, headings)
    series = defaultdict(list)
    for variable, (first, _) in places.items():
        series[first].append(variable)
    kinds: defaultdict[Hashable, Family] = defaultdict(lambda: Family("", _SLOTS, "]", {}, loops={TIME: 0}))
    for first, variables in series.items():
        matrix.tick()
        uses = Counter(use for variable in variables for use in _uses(matrix, headings, variable))
        usual = frozenset(use for use, count in uses.items() if count > 1) or frozenset(uses)
        kinds[outline.family_of.get(first) or usual].members.update(
            (each, (places[each][1], first)) for each in variables
        )
    return replace(outline, families=(*outline.families, *kinds.values()))


def _headings(matrix: RowMatrix) -> dict[int, str]:
    """Return the comment above each row."""
    formula = matrix.formula
    by_line = dict(zip(formula.lines, clause_headings(formula), strict=False))
    return {key: heading.path if (heading := by_line.get(matrix.line(key) or 0)) else "" for key in matrix.rows}


def _uses(matrix: RowMatrix, headings: dict[int, str], variable: int) -> set[Hashable]:
    """Return where a variable occurs and with which sign, or in a circuit how it is defined."""
    if not matrix.formula.circuit:
        keys = matrix.mentions[variable]
        return {(split_numbers(headings[key])[0], variable in matrix.rows[key].literals) for key in keys}
    gate = matrix.rows.get(variable)
    return {(split_numbers(headings[variable])[0], gate.operator) if gate else matrix.formula.prefix.owner(variable)}


def _chains(pairs: Pairs) -> Places:
    """Link the variables that stand at the same position of paired rows into series. The majority decides."""
    votes: Counter[tuple[int, int]] = Counter()
    for row, later in pairs:
        if len(row.variables) == len(later.variables):
            votes.update(2 * [*zip(row.variables, later.variables, strict=True)])
        elif row.literals and later.literals:
            votes.update((row.variables[end], later.variables[end]) for end in (0, -1))
    following: dict[int, int] = {}
    followers: set[int] = set()
    for (variable, later_variable), _ in votes.most_common():
        if variable not in following and later_variable not in followers:
            following[variable] = later_variable
            followers.add(later_variable)
    places = {}
    for first in sorted(following.keys() - followers):
        variable, step = first, 0
        while variable:
            places[variable] = first, step
            variable, step = following.get(variable, 0), step + 1
    return places


def _by_layout(matrix: RowMatrix, headings: dict[int, str]) -> Places:
    """Try each way to pair the rows, and return the series of the one that explains most pairs."""
    sections = [(split_numbers(heading)[0], list(keys)) for heading, keys in groupby(matrix.rows, headings.__getitem__)]
    best: Places = {}
    most = 0
    for pairs in (*_pairs_of_like_sections(matrix, sections), *_pairs_within_sections(matrix, sections)):
        matrix.tick()
        loop = Loop(places := _chains(pairs))
        if (merit := 2 * sum(_follows(loop, *pair) for pair in pairs) - len(pairs)) > most:
            best, most = places, merit
    return best


def _follows(loop: Loop, row: Row, later: Row) -> bool:
    """Return whether a row has the variables of another a step later, but for one, since either may be the mistake."""
    shifted, found = {loop.shift(variable, 1) for variable in row.variables}, set(later.variables)
    return None not in shifted and shifted != set(row.variables) and len(shifted ^ found) <= 1 <= len(shifted & found)


def _pairs_of_like_sections(matrix: RowMatrix, sections: Sequence[tuple[Hashable, list[int]]]) -> Iterator[Pairs]:
    """Yield pairings for a generator that goes step by step, and so repeats its comments."""
    alike = defaultdict(list)
    by_distance: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for heading, keys in sections:
        alike[heading].append(keys)
    for runs in alike.values():
        for keys, later in (pair for apart in (1, 2) for pair in zip(runs, runs[apart:], strict=False)):
            by_distance[matrix.places[later[0]] - matrix.places[keys[0]]] += zip(keys, later, strict=False)
    for distance in sorted(by_distance, key=lambda each: -len(by_distance[each]))[:_MOST_DISTANCES]:
        near = (pair for each, pairs in by_distance.items() if 10 * abs(each - distance) <= distance for pair in pairs)
        yield [(matrix.rows[key], matrix.rows[later]) for key, later in near]


def _pairs_within_sections(matrix: RowMatrix, sections: Sequence[tuple[Hashable, list[int]]]) -> Iterator[Pairs]:
    """Yield pairings for a generator that goes rule by rule, so that each section holds all the steps."""
    runs = [[matrix.rows[key] for key in keys] for _, keys in sections]
    for steps in range(2, _MOST_STEPS + 1):
        whole = [rows for rows in runs if len(rows) % steps == 0]
        yield [pair for rows in whole for pair in zip(rows, rows[len(rows) // steps :], strict=False)]


def _beside_named_steps(matrix: RowMatrix) -> Places:
    """Give each nameless variable the step of the named ones near its first use."""
    rows, named = list(matrix.rows.values()), matrix.outline.family_of
    followers = {apart: _followers(matrix, apart) for apart in (1, 2)}
    apart = max(followers, key=lambda each: len(followers[each]))
    later_places = _with_neighbours(followers[apart], rows)
    chains: defaultdict[int, dict[int, int]] = defaultdict(dict)
    for variable, (first, link) in _chains([(rows[one], rows[other]) for one, other in later_places.items()]).items():
        if variable not in named:
            chains[first][variable] = apart * link
    first_steps: dict[int, int] = {}
    step = matrix.outline.time.steps[0]
    for row in rows:
        step = step if (own := matrix.step(row)) is None else own
        first_steps |= {variable: step for variable in row.variables if variable not in first_steps}
    places: Places = {}
    for chain in chains.values():
        ((start, _),) = Counter(first_steps[variable] - link for variable, link in chain.items()).most_common(1)
        places.update((variable, (min(chain), start + link)) for variable, link in chain.items())
    return places


def _followers(matrix: RowMatrix, apart: int) -> dict[int, int]:
    """Map the place of a row to that of the row which is the same so many steps later, but for nameless variables."""
    places, named = matrix.outline.time.places, matrix.outline.family_of

    def describe(literal: int, step: int) -> Hashable:
        """Return a key for a literal that is equal at all time steps. A nameless one keeps only its sign."""
        if place := places.get(abs(literal)):
            return literal > 0, place[0], place[1] - step
        return literal if abs(literal) in named else literal > 0

    alike: defaultdict[tuple[Hashable, int], list[int]] = defaultdict(list)
    for place, row in enumerate(matrix.rows.values()):
        matrix.tick()
        if (step := matrix.step(row)) is not None:
            alike[(row.operator, *(describe(each, step) for each in (row.output, *row.literals))), step].append(place)
    pairs = ((own, alike.get((shape, step + apart), [])) for (shape, step), own in alike.items())
    return {one: other for own, later in pairs if len(own) == len(later) for one, other in zip(own, later, strict=True)}


def _with_neighbours(followers: dict[int, int], rows: list[Row]) -> dict[int, int]:
    """Also pair the rows beside paired ones, while they look alike. That takes in a faulty row, which matches none."""
    filled = dict(followers)
    for direction in (1, -1):
        for place, later in followers.items():
            place, later = place + direction, later + direction
            while place not in filled and 0 <= min(place, later) <= max(place, later) < len(rows):
                row, other = rows[place], rows[later]
                if row.operator != other.operator or abs(len(row.literals) - len(other.literals)) > 1:
                    break
                filled[place] = later
                place, later = place + direction, later + direction
    return filled
