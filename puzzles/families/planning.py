"""Plans: short ones written out, long ones folded by squaring, and ones that must work from any start."""

from collections.abc import Callable, Sequence
from itertools import permutations

from puzzles.board import EMPTY
from puzzles.families.encoder import FALSE, TRUE, Encoder, Encoding, require
from puzzles.families.turns import Action, Rules, Words, encode_game
from solvers.formula import EXISTS, FORALL, Option

State = Sequence[int]

PEGS = "ABC"
_TABLE, _FREE = "table", "nothing"


def square(
    encoder: Encoder,
    start: State,
    goal: State,
    levels: int,
    name: Callable[[str, int, int], str],
    describe_middle: Callable[[int, State], None] = lambda level, middle: None,
) -> tuple[State, State]:
    """Encode iterative squaring, and return the states at the two ends of the last half.

    As in Rintanen's Example 3, ∃ names a midpoint, ∀ picks a half, and so on for each level.
    """
    for level in range(1, levels + 1):
        middle = encoder.variables(EXISTS, (name("mid", level, bit) for bit in range(len(start))))
        first_half = encoder.variable(FORALL, f"first_half{level}")
        begin = encoder.helpers(name("from", level, bit) for bit in range(len(start)))
        end = encoder.helpers(name("to", level, bit) for bit in range(len(start)))
        describe_middle(level, middle)
        encoder.value(f"half{level}", [Option("first", (first_half,)), Option("second", (-first_half,))])
        encoder.rule(f"from{level} and to{level} are the ends of the half that ∀ doubts")
        for half, ends in ((first_half, [*start, *middle]), (-first_half, [*middle, *goal])):
            for outer, inner in zip(ends, [*begin, *end], strict=True):
                encoder.equal(outer, inner, when=half)
        start, goal = begin, end
    return start, goal


def chain(levels: int = 2, contradict: bool = False) -> Encoding:
    """Rintanen's Example 4: a, and 2^levels implications from a to b. With --contradict, also not b."""
    encoder = Encoder()
    a, b = encoder.variables(EXISTS, "ab")
    encoder.rule("a holds")
    encoder.add(a)
    (source,), (target,) = square(encoder, [a], [b], levels, lambda role, level, _: f"{role}{level}")
    encoder.rule("one link: its start implies its end")
    encoder.add(-source, target)
    if contradict:
        encoder.rule("b does not hold")
        encoder.add(-b)
    return encoder.done()


def squaring(bits: int = 3, levels: int = 2, goal: int = 4) -> Encoding:
    """Rintanen's Example 3 on a counter: from 0 to the goal in 2^levels steps, each adding 0 or 1."""
    require(0 < bits <= 12 and goal < 1 << bits, "the counter has from 1 to 12 bits, and they must hold the goal.")
    encoder = Encoder()
    weights = [1 << bit for bit in reversed(range(bits))]
    goal_state = [TRUE if goal & weight else FALSE for weight in weights]

    def name(role: str, level: int, bit: int) -> str:
        return f"{role}{level}.{weights[bit]}"

    def as_number(level: int, middle: State) -> None:
        if bits > 1:
            encoder.number(f"mid{level}", middle[::-1])

    source, target = square(encoder, [FALSE] * bits, goal_state, levels, name, as_number)
    encoder.rule("one step adds 0 or 1")
    carry = encoder.xor("counts", source[-1], target[-1])
    for bit in reversed(range(bits)):
        carry = encoder.all_of(f"carry{2 * weights[bit]}", [carry, source[bit]])
        if bit:
            encoder.equal(source[bit - 1], -target[bit - 1], when=carry)
            encoder.equal(source[bit - 1], target[bit - 1], when=-carry)
    encoder.add(-carry)
    return encoder.done()


def read_pegs(text: str) -> str:
    pegs = text.upper()
    require(0 < len(pegs) <= 5 and set(pegs) <= set(PEGS), "give a peg, A, B or C, for each of up to five discs.")
    return pegs


def hanoi(start: str = "AA", steps: int = 3) -> Encoding:
    """Towers of Hanoi: the discs start on these pegs, smallest first, and must all reach C."""
    start = read_pegs(start)
    discs = {disc: "▄" * (2 * disc - 1) for disc in range(1, len(start) + 1)}
    actions = []
    for disc, shape in discs.items():
        for source, target, spare in permutations(PEGS):
            needs = {f"{source}{disc}": shape} | {f"{spare}{smaller}": discs[smaller] for smaller in range(1, disc)}
            marks = {f"{source}{disc}": EMPTY, f"{target}{disc}": shape}
            actions.append(Action(f"{disc}:{source}{target}", f"{target}{disc}", needs, marks))
    size = len(discs)
    picture = [f"{d} " + " ".join(f"{' ' * (size - d)}{{{peg}{d}}}{' ' * (size - d)}" for peg in PEGS) for d in discs]
    picture.append("  " + " ".join(peg.center(2 * size - 1, "─") for peg in PEGS))
    marks = {
        f"{peg}{disc}": shape if start[disc - 1] == peg else EMPTY for disc, shape in discs.items() for peg in PEGS
    }
    goal = {f"C{disc}": shape for disc, shape in discs.items()}
    words = Words("a top disc moves, and never rests on a smaller one", "all discs are on C")
    return encode_game(Rules(picture, marks, actions, {EXISTS: [goal]}, words), [EXISTS] * steps)


def blocks(start: str = "AC,B", goal: str = "CBA", steps: int = 3) -> Encoding:
    """Blocks world. Stacks are written from the bottom up, with commas between them."""
    return encode_game(blocks_world(start, goal), [EXISTS] * steps)


def blocks_world(start: str, goal: str) -> Rules:
    """Return the rules of the blocks world for a start and a goal, each written as towers such as `AB,C`."""
    names = sorted(start.replace(",", ""))
    same = names == sorted(goal.replace(",", "")) == sorted(set(names))
    require(same and "".join(names).isalpha() and len(names) <= 5, "start and goal use the same letters, five at most.")

    def facts(stacks: str) -> dict[str, str]:
        """Return what is under and over each block in stacks such as `AB,C`."""
        places: dict[str, str] = {}
        for stack in stacks.split(","):
            for below, block, above in zip([_TABLE, *stack], stack, [*stack[1:], _FREE], strict=False):
                places |= {f"under_{block}": below, f"over_{block}": above}
        return places

    actions = []
    for block in names:
        for source, target in permutations([_TABLE, *(other for other in names if other != block)], 2):
            needs, marks = {f"under_{block}": source, f"over_{block}": _FREE}, {f"under_{block}": target}
            if source != _TABLE:
                marks[f"over_{source}"] = _FREE
            if target != _TABLE:
                needs[f"over_{target}"], marks[f"over_{target}"] = _FREE, block
            actions.append(Action(f"{block} {source} to {target}", None, needs, marks))
    wanted = {cell: place for cell, place in facts(goal).items() if cell.startswith("under")}
    picture = ["   stands on  goal", *(f"{name}  {{under_{name}}}      {wanted[f'under_{name}']}" for name in names)]
    words = Words("a clear block moves, to the table or onto a clear block", "the blocks stand as in the goal")
    return Rules(picture, facts(start), actions, {EXISTS: [wanted]}, words)


def corridor(rooms: int = 3, goal: int = 2, steps: int = 3) -> Encoding:
    """A blind robot must end in the goal room wherever it starts. Walls stop it; ∀ picks the start after the plan."""
    require(1 <= goal <= rooms, "the goal is a room, counted from 1.")
    encoder = Encoder()
    plan = encoder.variables(EXISTS, (f"right{step}" for step in range(1, steps + 1)))
    # ∀ starts the robot in the first room that it names, or else in the last: no choice is illegal.
    named = [*encoder.variables(FORALL, (f"start{room}" for room in range(1, rooms))), TRUE]
    starts = [(named[r], *(-other for other in named[:r])) for r in range(rooms)]
    options = [Option(str(r), tuple(lit for lit in start if lit != TRUE)) for r, start in enumerate(starts, 1)]
    encoder.value("start", options)
    encoder.rule("where the robot starts")
    at = [encoder.all_of(f"room{r}/0", start) for r, start in enumerate(starts, 1)]
    for step, right in enumerate(plan, 1):
        encoder.value(f"step{step}", [Option("left", (-right,)), Option("right", (right,))])
        encoder.rule(f"step {step} moves the robot, unless a wall stops it")
        after = encoder.helpers(f"room{room + 1}/{step}" for room in range(rooms))
        for room in range(rooms):
            for way, shift in ((right, 1), (-right, -1)):
                sources = [at[r] for r in range(rooms) if min(max(r + shift, 0), rooms - 1) == room]
                encoder.add(-way, -after[room], *sources)
                for source in sources:
                    encoder.add(-way, -source, after[room])
        at = after
    encoder.rule(f"the robot ends in room {goal}")
    encoder.add(at[goal - 1])
    return encoder.done()
