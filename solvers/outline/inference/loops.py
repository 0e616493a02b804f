"""Finding which indices of the names one loop of the generator ran over, and which of those loops is time."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain, combinations, islice, product
from random import Random

from solvers.formula import TIME, Family, Formula, Gate
from solvers.outline.names import Names

_Place = tuple[Family, int]
"""One index of one family."""
_Meetings = Mapping[tuple[Family, Family], Sequence[tuple[int, int]]]
"""For two families, pairs of their literals that stand in one clause or gate."""

_SAMPLE = 2_000  # This many clauses show how the indices relate as well as all of them do.
_WIDEST = 6  # The literals of a clause that are compared, pair by pair.
_MOST_GATES = 20_000
_TIME_LABELS = ("t", "step", "time")


def mark_loops(formula: Formula, names: Names, gates: Mapping[int, Gate], tick: Callable[[], None]) -> None:
    """Fill in `loops` and `stride` of each family. After time, the loops over the most variables come first."""
    places = [(family, slot) for family in names.families for slot in _varying_numbers(family)]
    if not places:
        return
    meetings = _meetings(formula, names, gates, tick)
    loops = _linked(places, meetings, tick)
    time = _time_slots(formula, loops, meetings)
    others = [{family: slot for family, slot in loop.items() if time.get(family) != slot} for loop in loops]
    others.sort(key=lambda loop: -sum(len(family.members) for family in loop))
    for number, loop in enumerate([time, *filter(None, others)], TIME):
        for family, slot in loop.items():
            family.loops[number] = slot
    for family, slot in time.items():
        shifts = Counter(_shifts(family, slot, meetings))
        family.stride = min(shifts, key=lambda shift: (-shifts[shift], shift), default=1)


def _varying_numbers(family: Family) -> Iterator[int]:
    """Yield the positions of the indices that are numbers, and not the same in all members."""
    for slot, column in enumerate(zip(*family.members.values(), strict=True)):
        if family.slots[slot].is_number and len(set(column)) > 1:
            yield slot


def _meetings(formula: Formula, names: Names, gates: Mapping[int, Gate], tick: Callable[[], None]) -> _Meetings:
    """Collect the pairs of named literals in a sample of the clauses, looking through nameless gates."""
    family = names.family
    below: dict[int, Sequence[int]] = {}

    def named(literals: Sequence[int]) -> list[int]:
        parts = ((each,) if abs(each) in family else below.get(each, ()) for each in literals)
        return list(islice(chain.from_iterable(parts), _WIDEST))

    for output, gate in islice(gates.items(), _MOST_GATES):
        if output not in family:
            below[output] = named(gate.inputs)
            below[-output] = [-literal for literal in below[output]]
    clauses = formula.clauses
    found: defaultdict[tuple[Family, Family], list[tuple[int, int]]] = defaultdict(list)
    order = {each: place for place, each in enumerate(names.families)}
    for clause in clauses if len(clauses) <= _SAMPLE else Random(0).sample(clauses, _SAMPLE):
        tick()
        for a, b in combinations(sorted(named(clause), key=lambda each: order[family[abs(each)]]), 2):
            if abs(a) != abs(b):
                found[family[abs(a)], family[abs(b)]].append((a, b))
    return found


def _linked(places: Sequence[_Place], meetings: _Meetings, tick: Callable[[], None]) -> list[dict[Family, int]]:
    """Group the indices into loops. Two are of one loop if, where they meet, they vary more than their difference."""
    loops = {place: dict([place]) for place in places}
    links = []
    for (one, other), pairs in meetings.items():
        tick()
        rows = {(one.members[abs(a)], other.members[abs(b)]) for a, b in pairs} if one is not other else set()
        for i, j in product(range(len(one.slots)), range(len(other.slots))):
            if rows and (one, i) in loops and (other, j) in loops:
                values = {(int(first[i]), int(second[j])) for first, second in rows}
                variety = min(len(set(column)) for column in zip(*values, strict=True))
                links.append((variety / len({a - b for a, b in values}), (one, i), (other, j)))
    for strength, place, partner in sorted(links, key=lambda link: -link[0]):
        if strength > 1 and loops[place].keys().isdisjoint(loops[partner]):
            loops[place].update(loops[partner])
            loops.update(dict.fromkeys(loops[partner].items(), loops[place]))
    return list({id(loop): loop for loop in loops.values()}.values())


def _time_slots(formula: Formula, loops: Sequence[dict[Family, int]], meetings: _Meetings) -> dict[Family, int]:
    """Choose the index of each family that counts the steps.

    A loop is time if an index in it is labelled so, or tells in which block a variable is. Failing that, it is time
    if clauses hand a value on along it. Of two such loops over one family, the one over more families is chosen, and
    then the one that the prefix follows.
    """

    def evidence(loop: dict[Family, int]) -> tuple[bool, bool, int, int, int]:
        """Return a sort key that is higher the more a loop looks like time."""
        is_labelled = any(family.slots[slot].label.lower() in _TIME_LABELS for family, slot in loop.items())
        is_in_blocks = any(_tells_the_block(formula, *place) for place in loop.items())
        shifts = sum(len(_shifts(*place, meetings)) for place in loop.items())
        rising = sum(_rises(*place) for place in loop.items())
        return is_labelled, is_in_blocks, len(loop) if shifts else 0, rising, shifts

    time: dict[Family, int] = {}
    for signs, loop in sorted(((evidence(loop), loop) for loop in loops), key=lambda each: each[0], reverse=True):
        is_labelled, is_in_blocks, is_handed_on, rising, _ = signs
        if time.keys().isdisjoint(loop) and (is_labelled or is_in_blocks or (is_handed_on and (rising or not time))):
            time |= loop
    return time


def _tells_the_block(formula: Formula, family: Family, slot: int) -> bool:
    """Return whether the members lie in several blocks, and this index says in which."""
    depths = formula.prefix.depths
    pairs = {(indices[slot], depths[variable]) for variable, indices in family.members.items()}
    return len(pairs) == len(dict(pairs)) and len({depth for _, depth in pairs}) > 1


def _rises(family: Family, slot: int) -> bool:
    """Return whether this index never falls along the prefix."""
    column = [indices[slot] for indices in family.members.values()]
    return column == sorted(column)


def _shifts(family: Family, slot: int, meetings: _Meetings) -> list[int]:
    """List the distances between members that differ only in this index, where one can imply the other."""
    pairs = (
        (family.members[abs(a)], family.members[abs(b)]) for a, b in meetings.get((family, family), ()) if a * b < 0
    )
    return [
        abs(int(one[slot]) - int(other[slot]))
        for one, other in pairs
        if one[:slot] == other[:slot] and one[slot + 1 :] == other[slot + 1 :] and one != other
    ]
