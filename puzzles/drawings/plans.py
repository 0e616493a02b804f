"""Pictures of the planning puzzles: discs, blocks, robots, and a journey that is halved again and again."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from puzzles.board import EMPTY
from puzzles.drawings.parts import (
    RAINBOW,
    Data,
    box,
    case,
    cell,
    journey_half,
    label,
    line,
    otherwise,
    polygon,
    scene,
    slot,
    view,
)
from puzzles.families.encoder import Encoding
from puzzles.families.grids import GOAL, WALL, Point, read_grid, square_name, step

_ARROWS = {"up": "↑", "right": "→", "down": "↓", "left": "←"}
_ROBOT_RIGHT = (
    (0.04, -0.42),
    (0.04, -0.27),
    (0.33, -0.27),
    (0.33, 0.2),
    (0.22, 0.2),
    (0.22, 0.38),
    (0.1, 0.38),
    (0.1, 0.2),
)
_ROBOT = (*_ROBOT_RIGHT, *((-x, y) for x, y in reversed(_ROBOT_RIGHT)))


def _labels(encoding: Encoding) -> list[str]:
    return [move.label for move in encoding.board.moves] if encoding.board else []


def hanoi(encoding: Encoding, start: str, **_: Any) -> Data:
    """Draw the Towers of Hanoi."""
    count = len(start)
    words = {label: f"disc {label[0]} from {label[2]} to {label[3]}" for label in _labels(encoding)}
    return {"words": words, "scene": scene(_towers(count), smallest=1), "view": [_towers_as_text(count)]}


def _towers(count: int) -> Iterator[Data]:
    """Yield the shapes of three pegs, and of each disc at every place where it can lie."""
    spacing = count + 2.5
    for index, peg in enumerate("ABC"):
        x = index * spacing
        yield box((x, -count / 2), (0.4, count + 1.6), "faint")
        yield box((x, 1), (spacing - 0.5, 1), "faint")
        yield label((x, 1), f"{peg}: goal" if peg == "C" else peg, "")
        here = [f'{peg}{size} != "{EMPTY}"' for size in range(1, count + 1)]
        for size in range(1, count + 1):
            for height in range(count - size + 1):
                when = f"{here[size - 1]} & count({', '.join(here[size - 1 :])}) == {height + 1}"
                yield box((x, -height), (size + 1, 1), RAINBOW[size - 1], when=when)
                yield label((x, -height), str(size), "background", when=when)


def _towers_as_text(count: int) -> Data:
    """Return the text view of the Towers of Hanoi with so many discs."""
    width = 2 * count + 1
    poles = " ".join(["│".center(width)] * 3)
    cells = [cell(peg, otherwise("▀" * width, "dim")) for peg in "ABC"]
    for size in range(count, 0, -1):
        shape = "▆" * (2 * size + 1)
        cases = (case(f'{peg}{size} != "{EMPTY}"', shape, RAINBOW[size - 1], on=peg) for peg in "ABC")
        cells.append(cell(f"disc{size}", *cases))
    return view([*[poles] * (count + 1), "{A} {B} {C}", " ".join(peg.center(width) for peg in "ABC")], cells)


def blocks(encoding: Encoding, goal: str, **_: Any) -> Data:
    """Draw the stacks of blocks beside the stacks that are wanted."""
    names, stacks = sorted(goal.replace(",", "")), goal.split(",")
    # `level2_A` says that two blocks are under A, and `base2_A` is then the number of the lowest.
    let = {f"level0_{name}": f'under_{name} == "table"' for name in names}
    let |= {f"base0_{name}": str(index) for index, name in enumerate(names)}
    for height in range(1, len(names)):
        for name in names:
            on = {other: f'(under_{name} == "{other}")' for other in names if other != name}
            let[f"level{height}_{name}"] = " | ".join(f"{on[other]} & level{height - 1}_{other}" for other in on)
            let[f"base{height}_{name}"] = " + ".join(f"{on[other]} * base{height - 1}_{other}" for other in on)
    words = {label: label.replace(" ", " from ", 1) for label in _labels(encoding)}
    return {
        "let": let,
        "words": words,
        "scene": scene(_stacks(names, stacks)),
        "view": [_stacks_as_text(names, stacks)],
    }


def _stacks(names: Sequence[str], goal: Sequence[str]) -> Iterator[Data]:
    """Yield the shapes of each block at every place where it can stand, and of the goal's stacks."""

    def block(x: float, height: int, name: str, **more: str) -> Iterator[Data]:
        yield box((x, -height), (0.86, 0.86), RAINBOW[names.index(name)], **more)
        yield label((x, -height), name, "background", height=0.55, **more)

    goal_x = len(names) + 0.5
    for left, width, title in ((0, len(names), "now"), (goal_x, len(goal), "goal")):
        yield line([(left - 0.4, 0.6), (left + width - 0.6, 0.6)], "faint", 0.1)
        yield label((left + (width - 1) / 2, 0.95), title)
    for name in names:
        for height in range(len(names)):
            for x in range(len(names)):
                yield from block(x, height, name, when=f"level{height}_{name} & base{height}_{name} == {x}")
    for x, stack in enumerate(goal):
        for height, name in enumerate(stack):
            yield from block(goal_x + x, height, name)


def _stacks_as_text(names: Sequence[str], goal: Sequence[str]) -> Data:
    """Return the text view of the blocks beside the goal's stacks."""
    spots = [f"spot{name}" for name in names]
    goals = [f"goal{number}" for number in range(len(goal))]
    cells = [cell(spot, otherwise("▔▔▔▔", "dim")) for spot in spots + goals]
    for name, colour in zip(names, RAINBOW, strict=False):
        cases = [case(f'under_{name} == "{other}"', f"[{name}]", colour, other) for other in names if other != name]
        cells.append(cell(name, *cases, otherwise(f"[{name}]", colour, f"spot{name}")))
    for spot, stack in zip(goals, goal, strict=True):
        cells += (cell(f"wanted{name}", otherwise(f"[{name}]", "dim", spot)) for name in stack)
    floor = f"{''.join(map(slot, spots))}   {''.join(map(slot, goals))}"
    return view([*[""] * len(names), floor, f"{'now':^{4 * len(spots)}}   {'goal':^{4 * len(goals)}}"], cells)


def corridor(_: Encoding, rooms: int, goal: int, steps: int) -> Data:
    """Draw a row of rooms, with a robot in each room where it may be."""
    names = {(0, room): str(room + 1) for room in range(rooms)}
    return _robot(names, (0, goal - 1), steps, [*names.values()])


def maze(_: Encoding, rooms: str, steps: int) -> Data:
    """Draw a maze, with a robot in each room where it may be."""
    grid = read_grid(rooms, f".{WALL}{GOAL}")
    goal = next(room for room, sign in grid.items() if sign == GOAL)
    letters = [square_name((0, column))[0] for column in range(len(rooms.split("/")[0]))]
    return _robot({room: square_name(room) for room in grid}, goal, steps, letters)


def _robot(names: Mapping[Point, str], goal: Point, steps: int, headings: Sequence[str]) -> Data:
    """Return the picture of a blind robot's rooms, which tracks where it may be after each planned step."""
    grid = dict(names)
    # `may3_b2` says that the robot may be in room b2 after those of the first three steps that are planned.
    let = {f"may0_{name}": f'!set.start | start == "{name}"' if len(grid) > 1 else "true" for name in names.values()}
    for number in range(1, steps + 1):
        let[f"planned{number}"] = f"set.step{number}" + f" & planned{number - 1}" * (number > 1)
        for room, name in names.items():
            ways = [(way, source) for way in _ARROWS for source in grid if step(source, way, grid) == room]
            comes = " | ".join(f'step{number} == "{way}" & may{number - 1}_{names[source]}' for way, source in ways)
            let[f"may{number}_{name}"] = f"if planned{number} then {comes} else may{number - 1}_{name}"
    floor_plan = scene(_floor_plan(names, goal, steps, headings))
    return {"let": let, "scene": floor_plan, "view": [_floor_plan_as_text(names, goal, steps, headings)]}


def _floor_plan(names: Mapping[Point, str], goal: Point, steps: int, headings: Sequence[str]) -> Iterator[Data]:
    """Yield the shapes of the rooms, the goal, the robot wherever it may be, and the plan's arrows."""
    width, height = len(headings), 1 + max(row for row, _ in names)
    middle = (width - 1) / 2
    yield box((middle, (height - 1) / 2), (width + 0.6, height + 0.6), "brown")
    yield from (label((x, -1), heading) for x, heading in enumerate(headings))
    yield from (label((-1, y), str(y + 1)) for y in range(height) if height > 1)
    yield from (box((x, y), (1, 1), "background") for y, x in names)
    for (y, x), name in names.items():
        there = f"may{steps}_{name}"
        yield box((x, y), (1, 1), "green") if (y, x) == goal else box((x, y), (0.86, 0.86), "tile", cell=name)
        yield polygon((x, y), _ROBOT, "yellow", when=there, cell=name)
        yield label((x, y), "• •", "background", when=there, cell=name)
        if (y, x) == goal:
            yield label((x, y), "goal", "background", when=f"!{there}")
    yield label((middle - steps / 4 - 0.25, height + 0.5), "plan")
    for number in range(1, steps + 1):
        at = middle + (number - (steps - 1) / 2) / 2, height + 0.5
        yield label(at, "·", when=f"!set.step{number}")
        yield from (label(at, arrow, "exists", when=f'step{number} == "{way}"') for way, arrow in _ARROWS.items())


def _floor_plan_as_text(names: Mapping[Point, str], goal: Point, steps: int, headings: Sequence[str]) -> Data:
    """Return the text view of the rooms, with a dot wherever the robot may be, above the plan."""
    plan = []
    for number in range(1, steps + 1):
        arrows = (case(f'step{number} == "{way}"', arrow, "exists") for way, arrow in _ARROWS.items())
        plan.append(cell(f"arrow{number}", *arrows, otherwise("·", "dim")))
    cells = [*plan]
    for room, name in names.items():
        frame, colour = (" [{}] ", "green") if room == goal else ("  {}  ", "dim")
        there = case(f"may{steps}_{name}", frame.format("●"), "yellow")
        cells.append(cell(f"room_{name}", there, otherwise(frame.format("·"), colour)))
    width, height = len(headings), 1 + max(row for row, _ in names)
    rows = ["   " + "".join(heading.center(5) for heading in headings), "  ▗" + "▄" * 5 * width + "▖"]
    for y in range(height):
        rooms = (slot(f"room_{names[y, x]}") if (y, x) in names else "█████" for x in range(width))
        rows.append(f"{y + 1 if height > 1 else '':<2}▐{''.join(rooms)}▌")
    rows.append("  ▝" + "▀" * 5 * width + "▘")
    return view([*rows, "  plan " + " ".join(slot(each["name"]) for each in plan)], cells)


def squaring(_: Encoding, bits: int, levels: int, goal: int) -> Data:
    """Draw a row for each level: where its stretch starts, its midpoint and its end, with the half that ∀ doubts."""
    let = {"low1": "0", "high1": str(goal)}
    rows, cells, shapes = [], [], []
    for level in range(1, levels + 1):
        low, middle, high = f"low{level}", f"mid{level}" if bits > 1 else f"mid{level}.1", f"high{level}"
        first, second = f'half{level} == "first"', f'half{level} == "second"'
        let[f"low{level + 1}"] = f"if {first} then {low} else {middle}"
        let[f"high{level + 1}"] = f"if {first} then {middle} else {high}"
        steps = f" {1 << levels - level} "
        for x, name, doubted in ((1, f"first{level}", first), (3, f"second{level}", second)):
            shapes += journey_half((x, 1.5 * level), 1 << levels - level, doubted)
            chosen = case(doubted, steps.center(7, "━") + "▶", "forall")
            cells.append(cell(name, chosen, otherwise(steps.center(7, "─") + "▸", "faint")))
        for x, name, colour in ((0, low, ""), (2, middle, "exists"), (4, high, "")):
            shapes.append(box((x, 1.5 * level), (1, 1), "tile", cell=name))
            shapes.append(label((x, 1.5 * level), slot(name), colour, height=0.6, cell=name))
            cells.append(cell(name, case(f"set.{name}", slot(name), colour), otherwise("?", "dim"), width=4))
        rows += ["".join(map(slot, (low, f"first{level}", middle, f"second{level}", high))), ""]
    last = f"one step: {{low{levels + 1}}} to {{high{levels + 1}}}"
    shapes.append(label((2, 1.5 * levels + 1), last, ""))
    text = view(["on each arrow, its most steps", "", *rows, last], cells)
    return {"let": let, "scene": scene(shapes, aspect=1.5), "view": [text]}
