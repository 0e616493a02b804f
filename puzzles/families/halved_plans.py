"""Hanoi and blocks folded by squaring, as in Rintanen's Table 1: one copy of the rules serves 2^levels moves.

A state has a variable for each fact, such as that disc 2 is on peg B. A step makes one move or none.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, permutations

from puzzles.families.encoder import FALSE, TRUE, Encoder, Encoding, require
from puzzles.families.planning import PEGS, State, blocks_world, read_pegs, square
from puzzles.families.turns import Action, Pattern
from solvers.formula import Option

Fact = tuple[str, str]
"""A thing and its place."""

_MOST_LEVELS = 30


def hanoi_squaring(start: str = "AA", levels: int = 2) -> Encoding:
    """Towers of Hanoi by squaring: from these pegs, smallest disc first, to peg C in up to 2^levels moves."""
    pegs = {f"disc{size}": peg for size, peg in enumerate(read_pegs(start), 1)}
    discs = list(pegs)
    actions = []
    for place, disc in enumerate(discs):
        for source, target, spare in permutations(PEGS):
            needs = {disc: source} | dict.fromkeys(discs[:place], spare)
            actions.append(Action(f"{disc} {source} to {target}", None, needs, {disc: target}))
    return _encode(pegs, dict.fromkeys(discs, "C"), actions, levels)


def blocks_squaring(start: str = "AC,B", goal: str = "CBA", levels: int = 2) -> Encoding:
    """Blocks world by squaring, in up to 2^levels moves. Stacks are written from the bottom up, between commas."""
    world = blocks_world(start, goal)
    return _encode(world.start, blocks_world(goal, goal).start, world.actions, levels)


def _encode(start: Pattern, goal: Pattern, actions: Sequence[Action], levels: int) -> Encoding:
    """Encode by iterative squaring that the actions lead from start to goal in up to 2^levels moves."""
    require(0 < levels <= _MOST_LEVELS, f"there are from 1 to {_MOST_LEVELS} levels.")
    encoder = Encoder()
    facts = sorted({*start.items(), *(fact for action in actions for fact in action.marks.items())})

    def constants(pattern: Pattern) -> State:
        return [TRUE if pattern[thing] == place else FALSE for thing, place in facts]

    def name(role: str, level: int, number: int) -> str:
        thing, place = facts[number]
        return f"{role}{level}.{thing}@{place}"

    def describe_middle(level: int, middle: State) -> None:
        encoder.rule(f"in mid{level} each thing is in one place")
        for thing, places in _by_thing(facts, middle).items():
            _exactly_one(encoder, places.values())
            encoder.value(f"mid{level}.{thing}", [_one_hot_option(place, places) for place in places])

    before, after = square(encoder, constants(start), constants(goal), levels, name, describe_middle)
    encoder.rule("before and after the step each thing is in one place")
    for state in (before, after):
        for places in _by_thing(facts, state).values():
            _exactly_one(encoder, places.values())
    _one_step(encoder, actions, dict(zip(facts, before, strict=True)), dict(zip(facts, after, strict=True)))
    return encoder.done()


def _one_step(
    encoder: Encoder, actions: Sequence[Action], before: Mapping[Fact, int], after: Mapping[Fact, int]
) -> None:
    """Add the clauses of one step: at most one action, its preconditions and effects, and the frame axioms."""
    made = encoder.helpers(action.label.replace(" ", "_") for action in actions)
    moves = list(zip(made, actions, strict=True))
    encoder.rule("a step makes at most one move")
    _at_most_one(encoder, made)
    for literal, action in moves:
        encoder.rule("a move must be legal")
        for fact in action.needs.items():
            encoder.add(-literal, before[fact])
        encoder.rule("a move has its effect")
        for fact in action.marks.items():
            encoder.add(-literal, after[fact])
    encoder.rule("only a move changes anything")
    for fact in before:
        thing, place = fact
        changing = [(literal, action) for literal, action in moves if thing in action.marks]
        bringing = [literal for literal, action in changing if action.marks[thing] == place]
        removing = [literal for literal, action in changing if action.needs.get(thing, place) == place]
        encoder.add(before[fact], -after[fact], *bringing)
        encoder.add(-before[fact], after[fact], *removing)


def _by_thing(facts: Sequence[Fact], state: State) -> dict[str, dict[str, int]]:
    """Group a state's variables by thing, and then by place."""
    things: dict[str, dict[str, int]] = {}
    for (thing, place), variable in zip(facts, state, strict=True):
        things.setdefault(thing, {})[place] = variable
    return things


def _one_hot_option(chosen: str, places: Mapping[str, int]) -> Option:
    return Option(chosen, tuple(variable if place == chosen else -variable for place, variable in places.items()))


def _exactly_one(encoder: Encoder, variables: Iterable[int]) -> None:
    members = list(variables)
    encoder.add(*members)
    _at_most_one(encoder, members)


def _at_most_one(encoder: Encoder, variables: Sequence[int]) -> None:
    for one, other in combinations(variables, 2):
        encoder.add(-one, -other)
