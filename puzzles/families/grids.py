"""Puzzles on squared paper. A grid is written row by row, with / between the rows."""

from itertools import product
from string import ascii_lowercase

from puzzles.families.encoder import Encoder, Encoding, require
from solvers.formula import EXISTS, FORALL

Point = tuple[int, int]

WAYS = {"up": (-1, 0), "right": (0, 1), "down": (1, 0), "left": (0, -1)}
WALL, GOAL, LIT = "#", "G", "*"
_LARGEST = 9


def square_name(point: Point) -> str:
    return f"{ascii_lowercase[point[1]]}{point[0] + 1}"


def read_grid(text: str, signs: str) -> dict[Point, str]:
    """Parse a grid, and return the character on each square that is not a wall."""
    rows = text.upper().split("/")
    is_grid = all(len(row) == len(rows[0]) <= _LARGEST for row in rows) and len(rows) <= _LARGEST
    require(is_grid, f"a grid has up to {_LARGEST} rows of one length, up to {_LARGEST}, with / between them.")
    require(set("".join(rows)) <= set(signs), f"this grid is written with {' '.join(signs)} only.")
    grid = {(r, c): sign for r, row in enumerate(rows) for c, sign in enumerate(row) if sign != WALL}
    require(len(grid) > 1, "the grid needs two squares or more.")
    return grid


def step(point: Point, way: str, grid: dict[Point, str]) -> Point:
    """Return the next square in a direction, or the same square if a wall is in the way."""
    target = point[0] + WAYS[way][0], point[1] + WAYS[way][1]
    return target if target in grid else point


def cross(point: Point, grid: dict[Point, str]) -> list[Point]:
    """Return a square and its neighbours."""
    return sorted({point, *(step(point, way, grid) for way in WAYS)})


def maze(rooms: str = "..#/.G.", steps: int = 5) -> Encoding:
    """A blind robot must end in room G wherever it starts. Walls (#) stop it; ∀ picks the start after the plan."""
    grid = read_grid(rooms, f".{WALL}{GOAL}")
    goals = [room for room, sign in grid.items() if sign == GOAL]
    require(len(goals) == 1, "one room is the goal, G.")
    encoder = Encoder()
    plan = [encoder.choice(EXISTS, f"step{number}", list(WAYS)) for number in range(1, steps + 1)]
    start = encoder.choice(FORALL, "start", [*map(square_name, grid)])
    encoder.rule("where the robot starts")
    at = dict(zip(grid, encoder.decoded(start).values(), strict=True))
    for number, value in enumerate(plan, 1):
        encoder.rule(f"step {number} moves the robot, unless a wall stops it")
        after = {room: encoder.helper(f"at_{square_name(room)}/{number}") for room in grid}
        for (way, literals), room in product(value.options, grid):
            otherwise = [-literal for literal in literals]
            sources = [at[source] for source in grid if step(source, way, grid) == room]
            encoder.add(*otherwise, -after[room], *sources)
            for source in sources:
                encoder.add(*otherwise, -source, after[room])
        at = after
    encoder.rule(f"the robot ends in room {square_name(goals[0])}")
    encoder.add(at[goals[0]])
    return encoder.done()


def lights(lamps: str = "*../.*./..*") -> Encoding:
    """Lights Out: pressing a lamp switches it and its neighbours, and all that are lit (*) must go out."""
    grid = read_grid(lamps, f".{WALL}{LIT}")
    encoder = Encoder()
    presses = {lamp: encoder.variable(EXISTS, f"press_{square_name(lamp)}") for lamp in grid}
    for lamp, sign in grid.items():
        encoder.rule(f"lamp {square_name(lamp)} ends up dark")
        switches = [presses[near] for near in cross(lamp, grid)]
        for pressed in product((False, True), repeat=len(switches)):
            if (sum(pressed) + (sign == LIT)) % 2:
                encoder.add(*(-switch if is_on else switch for switch, is_on in zip(switches, pressed, strict=True)))
    return encoder.done()
