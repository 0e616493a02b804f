"""Discs, blocks, robots and halved journeys."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from puzzles.board import EMPTY
from puzzles.drawings.parts import Data, case, cell, otherwise, slot, view
from puzzles.families.encoder import Encoding
from puzzles.families.grids import GOAL, WALL, Point, read_grid, square_name, step

_COLOURS = ("red", "yellow", "green", "blue", "forall")
_ARROWS = {"up": "↑", "right": "→", "down": "↓", "left": "←"}


def _labels(encoding: Encoding) -> list[str]:
    return [move.label for move in encoding.board.moves] if encoding.board else []


def hanoi(encoding: Encoding, start: str, **_: Any) -> Data:
    count = len(start)

    def towers(growth: int, height: int) -> Data:
        width = growth * count + 1
        poles = " ".join(["│".center(width)] * 3)
        cells = [cell(peg, otherwise("▀" * width, "dim")) for peg in "ABC"]
        for disc in range(count, 0, -1):
            shape = ["▆" * (growth * disc + 1), *["█" * (growth * disc + 1)] * (height - 1)]
            cases = (case(f'{peg}{disc} != "{EMPTY}"', shape, _COLOURS[disc - 1], on=peg) for peg in "ABC")
            cells.append(cell(f"disc{disc}", *cases))
        names = " ".join(peg.center(width) for peg in "ABC")
        return view([*[poles] * (count * height + 1), "{A} {B} {C}", names], cells)

    words = {label: f"disc {label[0]} from {label[2]} to {label[3]}" for label in _labels(encoding)}
    return {"words": words, "view": [towers(4, 2), towers(2, 1)]}


def blocks(encoding: Encoding, goal: str, **_: Any) -> Data:
    names = sorted(goal.replace(",", ""))
    stacks = goal.split(",")

    def table(shape: Callable[[str], Sequence[str]], width: int) -> Data:
        spots = [f"spot{name}" for name in names]
        goals = [f"goal{number}" for number in range(len(stacks))]
        cells = [cell(spot, otherwise("▔" * width, "dim")) for spot in spots + goals]
        for name, colour in zip(names, _COLOURS, strict=False):
            cases = [case(f'under_{name} == "{other}"', shape(name), colour, other) for other in names if other != name]
            cells.append(cell(name, *cases, otherwise(shape(name), colour, f"spot{name}")))
        for spot, stack in zip(goals, stacks, strict=True):
            cells += (cell(f"wanted{name}", otherwise(shape(name), "dim", spot)) for name in stack)
        air = [""] * len(names) * len(shape(""))
        floor = f"{''.join(map(slot, spots))}   {''.join(map(slot, goals))}"
        return view([*air, floor, f"{'now':^{width * len(spots)}}   {'goal':^{width * len(goals)}}"], cells)

    views = [table(lambda name: ["┌───┐", f"│ {name} │", "└───┘"], 5), table(lambda name: [f"[{name}]"], 4)]
    return {"words": {label: label.replace(" ", " from ", 1) for label in _labels(encoding)}, "view": views}


def corridor(_: Encoding, rooms: int, goal: int, steps: int) -> Data:
    names = {(0, room): str(room + 1) for room in range(rooms)}
    return _robot(names, (0, goal - 1), steps, [*names.values()])


def maze(_: Encoding, rooms: str, steps: int) -> Data:
    grid = read_grid(rooms, f".{WALL}{GOAL}")
    goal = next(room for room, sign in grid.items() if sign == GOAL)
    letters = [square_name((0, column))[0] for column in range(len(rooms.split("/")[0]))]
    return _robot({room: square_name(room) for room in grid}, goal, steps, letters)


def _robot(names: Mapping[Point, str], goal: Point, steps: int, headings: Sequence[str]) -> Data:
    """`may3_b2` is whether it may be in room b2 after the steps up to 3 that are planned so far."""
    grid = dict(names)
    let = {f"may0_{name}": f'!set.start | start == "{name}"' if len(grid) > 1 else "true" for name in names.values()}
    for number in range(1, steps + 1):
        let[f"planned{number}"] = f"set.step{number}" + f" & planned{number - 1}" * (number > 1)
        for room, name in names.items():
            ways = [(way, source) for way in _ARROWS for source in grid if step(source, way, grid) == room]
            comes = " | ".join(f'step{number} == "{way}" & may{number - 1}_{names[source]}' for way, source in ways)
            let[f"may{number}_{name}"] = f"if planned{number} then {comes} else may{number - 1}_{name}"
    plan = []
    for number in range(1, steps + 1):
        arrows = (case(f'step{number} == "{way}"', arrow, "exists") for way, arrow in _ARROWS.items())
        plan.append(cell(f"arrow{number}", *arrows, otherwise("·", "dim")))
    height = 1 + max(row for row, _ in grid)

    def floor_plan(width: int, lines: int) -> Data:
        cells = [*plan]
        for room, name in names.items():
            frame = "[{}]" if room == goal else " {} "
            there = case(f"may{steps}_{name}", frame.format("●").center(width), "yellow")
            empty = otherwise(frame.format("·").center(width), "green" if room == goal else "dim")
            cells.append(cell(f"room_{name}", there, empty))
        rows = [
            "   " + "".join(heading.center(width) for heading in headings),
            "  ▗" + "▄" * width * len(headings) + "▖",
        ]
        for row in range(height):
            for line in range(lines):
                parts = []
                for column in range(len(headings)):
                    name = names.get((row, column), "")
                    parts.append(
                        "█" * width if not name else slot(f"room_{name}") if line == lines // 2 else " " * width
                    )
                rows.append(f"{row + 1 if line == lines // 2 and height > 1 else '':<2}▐{''.join(parts)}▌")
        rows.append("  ▝" + "▀" * width * len(headings) + "▘")
        return view([*rows, "  plan " + " ".join(slot(each["name"]) for each in plan)], cells)

    return {"let": let, "view": [floor_plan(7, 3), floor_plan(5, 1)]}


def squaring(_: Encoding, bits: int, levels: int, goal: int) -> Data:
    let = {"low1": "0", "high1": str(goal)}
    rows, cells = [], []
    for level in range(1, levels + 1):
        low, middle, high = f"low{level}", f"mid{level}" if bits > 1 else f"mid{level}.1", f"high{level}"
        first, second = f'half{level} == "first"', f'half{level} == "second"'
        let[f"low{level + 1}"] = f"if {first} then {low} else {middle}"
        let[f"high{level + 1}"] = f"if {first} then {middle} else {high}"
        steps = f" {1 << levels - level} "
        for name, doubted in ((f"first{level}", first), (f"second{level}", second)):
            chosen = case(doubted, steps.center(7, "━") + "▶", "forall")
            cells.append(cell(name, chosen, otherwise(steps.center(7, "─") + "▸", "faint")))
        for name, colour in ((low, ""), (middle, "exists"), (high, "")):
            cells.append(cell(name, case(f"set.{name}", slot(name), colour), otherwise("?", "dim"), width=4))
        rows += ["".join(map(slot, (low, f"first{level}", middle, f"second{level}", high))), ""]
    last = f"one step: {{low{levels + 1}}} to {{high{levels + 1}}}"
    return {"let": let, "view": [view(["on each arrow, its most steps", "", *rows, last], cells)]}
