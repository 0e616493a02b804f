"""A generator of another build: actions of two families, a position, and gates that are numbered from the top."""

from itertools import combinations

from solvers.formula import EXISTS, FORALL, Formula, Prefix
from solvers.outline.inference.finder import find_outline

STEPS, ROOMS = range(3), range(5)


def pursuit():
    """A cop walks or jumps round a ring, while a robber moves as two bits say."""
    numbers, blocks, clauses = {}, [], []

    def block(player, names):
        blocks.append((player, [numbers.setdefault(name, len(numbers) + 1) for name in names]))

    def add(*words):
        clauses.append(tuple(-numbers[word[1:]] if word[0] == "-" else numbers[word] for word in words))

    def strides(t):
        return {f"walk_L_{t}": -1, f"walk_R_{t}": 1, f"jump_L_{t}": -2, f"jump_R_{t}": 2}

    for t in STEPS:
        block(EXISTS, strides(t))
        block(FORALL, [f"flee{t}.0", f"flee{t}.1"])
    block(EXISTS, [f"{who}[{t}][{room}]" for who in ("cop", "robber") for t in range(4) for room in ROOMS])
    block(EXISTS, [*(f"caught@{t}" for t in STEPS), *(f"meet_{t}_{room}" for t in STEPS for room in ROOMS)])
    for who, start in (("cop", 0), ("robber", 2)):
        add(f"{who}[0][{start}]")
        for t in range(4):
            for a, b in combinations(ROOMS, 2):
                add(f"-{who}[{t}][{a}]", f"-{who}[{t}][{b}]")
    for t in STEPS:
        add(*strides(t))
        for a, b in combinations(strides(t), 2):
            add(f"-{a}", f"-{b}")
        for room in ROOMS:
            for code, (action, stride) in enumerate(strides(t).items()):
                bits = [f"{'-' * (code >> bit & 1)}flee{t}.{bit}" for bit in range(2)]
                add(f"-cop[{t}][{room}]", f"-{action}", f"cop[{t + 1}][{(room + stride) % 5}]")
                add(f"-robber[{t}][{room}]", *bits, f"robber[{t + 1}][{(room + stride) % 5}]")
            add(f"-meet_{t}_{room}", f"cop[{t + 1}][{room}]")
            add(f"-meet_{t}_{room}", f"robber[{t + 1}][{room}]")
        add(f"-caught@{t}", *(f"meet_{t}_{room}" for room in ROOMS))
    add(*(f"caught@{t}" for t in STEPS))
    return Formula(Prefix(blocks), clauses, {number: name for name, number in numbers.items()})


def test_only_the_actions_and_the_bits_are_played():
    formula = pursuit()
    outline = find_outline(formula)
    assert [value.name for value in outline.values] == ["choice0", "flee0", "choice1", "flee1", "choice2", "flee2"]
    assert [option.label for option in outline.values[0].options] == ["walk_L", "walk_R", "jump_L", "jump_R"]
    assert outline.helpers == set(formula.prefix.blocks[-1].variables)
