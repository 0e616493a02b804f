"""Pictures of sorting networks, products, stalls and lamps, and of the families that are hard for solvers."""

from collections.abc import Iterator
from typing import Any

from puzzles.drawings.parts import (
    TILE_SIZE,
    Data,
    box,
    case,
    cell,
    coordinates,
    disc,
    label,
    line,
    otherwise,
    scene,
    slot,
    view,
)
from puzzles.families.encoder import Encoding
from puzzles.families.grids import LIT, WALL, cross, read_grid, square_name


def _bit(name: str, fact: str, unknown: str = "?", **more: str) -> Data:
    """Return a text cell that shows a fact as 1 or 0, or as `unknown`."""
    return cell(name, case(fact, "1", "yellow"), case(f"!{fact}", "0", "blue"), otherwise(unknown, "dim"), **more)


def _bit_shapes(at: tuple[float, float], fact: str, radius: float, **more: str) -> Iterator[Data]:
    """Yield a disc that shows a bit once it is known."""
    for when, digit, colour in ((fact, "1", "yellow"), (f"!{fact}", "0", "blue")):
        yield disc(at, radius, colour, when=when, **more)
        yield label(at, digit, "background", when=when, height=1.3 * radius, **more)


def _switch_shapes(at: tuple[float, float], name: str) -> Iterator[Data]:
    """Yield a tile that selects a variable and shows its value."""
    yield box(at, TILE_SIZE, "tile", cell=name)
    yield label(at, "?", when=f"!`set.{name}`", height=0.5, cell=name)
    yield from _bit_shapes(at, f"`{name}`", 0.36, cell=name)


def sorting(_: Encoding, network: str) -> Data:
    """Draw a sorting network, with the bits that run along its wires."""
    pairs = [(int(pair[0]), int(pair[1])) for pair in network.split(",")]
    wires = {wire: f"in{wire}" for wire in range(1, max(high for _, high in pairs) + 1)}
    let, cells = {}, [_bit(name, name) for name in wires.values()]
    end = len(pairs) / 2 + 1.5
    shapes = [line([(0, wire), (end, wire)], "faint") for wire in wires]
    shapes += (shape for wire, name in wires.items() for shape in _switch_shapes((0, wire), name))
    shapes += (line([(0.5 + n / 2, low), (0.5 + n / 2, high)], "dim") for n, (low, high) in enumerate(pairs, 1))
    for number, (low, high) in enumerate(pairs, 1):
        let[f"low{number}"], let[f"high{number}"] = (f"{wires[low]} {sign} {wires[high]}" for sign in "&|")
        wires[low], wires[high] = f"low{number}", f"high{number}"
        cells += (_bit(wires[wire], wires[wire], "●") for wire in (low, high))
        x = 0.5 + number / 2
        for wire in (low, high):
            for when, colour in (("true", "dim"), (wires[wire], "yellow"), (f"!{wires[wire]}", "blue")):
                shapes.append(disc((x, wire), 0.18, colour, when=when))
    for wire, name in wires.items():
        shapes += disc((end, wire), 0.36, "faint"), *_bit_shapes((end, wire), name, 0.36)
        if wire + 1 in wires:
            unsorted = f"{name} & !{wires[wire + 1]}"
            shapes.append(line([(end + 0.6, wire), (end + 0.6, wire + 1)], "red", 0.2, when=unsorted))
        out_of_order = [case(f"{name} & !{wires[wire + 1]}", "1 ✗", "red")] if wire + 1 in wires else []
        bits = case(name, "1  ", "yellow"), case(f"!{name}", "0  ", "blue"), otherwise("?  ", "dim")
        cells.append(cell(f"out{wire}", *out_of_order, *bits))

    rows = []
    for wire in wires:
        along, below = f"in{wire} {{in{wire}}} ", "      "
        for number, (low, high) in enumerate(pairs, 1):
            ends = {low: slot(f"low{number}"), high: slot(f"high{number}")}
            along += "─" + ends.get(wire, "│" if low < wire < high else "─")
            below += " │" if low <= wire < high else "  "
        rows += [f"{along}─▸ {{out{wire}}}", below]
    return {"let": let, "scene": scene(shapes), "view": [view(rows[:-1], cells)]}


def prime(_: Encoding, number: int, bits: int) -> Data:
    """Draw the multiplication p × q."""
    digits = len(str((1 << bits) - 1))
    cells = [cell(name, otherwise(slot(name), "forall"), width=digits) for name in "pq"]
    product = case(f"product == {number}", "{product}", "green"), otherwise("{product}")
    cells.append(cell("product", *product, width=len(str(number))))
    binary = ["".join(slot(f"{name}.{1 << bit}") for bit in reversed(range(bits))) for name in "pq"]
    rows = [f"{'p':^{digits}}   {'q':^{digits}}", "{p} × {q} = {product}", "", f"in bits, {' × '.join(binary)}"]
    claim, width = f"the claim: never {number}", 0.6 * digits + 0.4
    shapes = [label((0, 0), "×", height=0.7), label((0, 2.3), claim, "")]
    for x, name in ((-width / 2 - 0.5, "p"), (width / 2 + 0.5, "q")):
        shapes += label((x, -0.8), name), box((x, 0), (width, 1.1), "tile", cell=name)
        shapes.append(label((x, 0), slot(name), "forall", height=0.7, cell=name))
    shapes.append(label((0, 1.3), "= {product}", "", height=0.7))
    shapes.append(label((0, 1.3), "= {product}", "green", height=0.7, when=f"product == {number}"))
    return {"let": {"product": "p * q"}, "scene": scene(shapes, smallest=4), "view": [view([*rows, "", claim], cells)]}


def stalls(encoding: Encoding, animals: int, **_: Any) -> Data:
    """Draw a row for each animal, with its mood and the stalls that it likes."""
    formula = encoding.formula
    numbers = range(1, animals + 1)
    rows, cells = ["stall       " + "".join(f"{stall:^3}" for stall in numbers)], []
    shapes = [label((stall, 0), str(stall)) for stall in numbers]
    shapes += label((-1.25, 0), "stall"), label((animals / 2 - 1, animals + 1), "likes: ● now, ○ in its other mood")
    for y, mood in enumerate(formula.prefix.blocks[0].variables, 1):
        sleepy = formula.name(mood)
        animal = sleepy.partition("_")[0]
        liked = {
            lit: {formula.name(v) for each in formula.clauses if -lit in each for v in each} for lit in (mood, -mood)
        }
        moods = case(sleepy, f"{animal:5}sleepy", "forall"), case(f"!{sleepy}", f"{animal:5}awake ", "forall")
        cells.append(cell(animal, *moods, otherwise(f"{animal:5}?     "), pick=sleepy))
        shapes.append(box((-1.25, y), (3.3, 0.86), "tile", cell=sleepy))
        for when, text in ((sleepy, "sleepy"), (f"!{sleepy}", "awake"), (f"!set.{sleepy}", "?")):
            shapes.append(label((-1.25, y), f"{animal}: {text}", "forall", when=when, cell=sleepy))
        for stall in numbers:
            place = f"{animal}@{stall}"
            signs = {lit: sign for lit, sign in ((mood, "s"), (-mood, "a")) if place in liked[lit]}
            cases = [case(place, "●", "exists")] if signs else []
            cases += (case(sleepy if lit > 0 else f"!{sleepy}", "○", "yellow") for lit in signs)
            cases += [case(f"!set.{sleepy}", "".join(signs.values()) or "·", "" if signs else "faint")]
            cells.append(cell(place, *cases, otherwise("·", "faint"), width=3))
            shapes.append(box((stall, y), TILE_SIZE, "tile", cell=place if signs else ""))
            shapes.append(label((stall, y), "".join(signs.values()), "", when=f"!set.{sleepy}"))
            if len(signs) == 1:
                shapes.append(label((stall, y), "○", "yellow", when=f"!{sleepy}" if mood in signs else sleepy))
            shapes += (disc((stall, y), 0.3, "yellow", when=sleepy if lit > 0 else f"!{sleepy}") for lit in signs)
            shapes += [box((stall, y), TILE_SIZE, "exists", when=place, cell=place)] if signs else []
        rows.append(f"{slot(animal)} " + "".join(slot(f"{animal}@{stall}") for stall in numbers))
    return {"scene": scene(shapes), "view": [view([*rows, "", "liked if s: sleepy, a: awake"], cells)]}


def lights(_: Encoding, lamps: str) -> Data:
    """Draw Lights Out: each lamp as it is after the presses so far, with a dot where it was pressed."""
    grid = read_grid(lamps, f".{WALL}{LIT}")
    let = {}
    for lamp, sign in grid.items():
        presses = (f"press_{square_name(near)}" for near in cross(lamp, grid))
        let[f"lit_{square_name(lamp)}"] = " ^ ".join([str(sign == LIT).lower(), *(f"(set.{p} & {p})" for p in presses)])
    width, height = len(lamps.split("/")[0]), lamps.count("/") + 1
    shapes, cells = coordinates(width, height), []
    for y, x in grid:
        name = square_name((y, x))
        lit, press = f"lit_{name}", f"press_{name}"
        shapes.append(box((x, y), (1, 1), "clear", cell=press))
        shapes.append(box((x, y), (0.76, 0.76), "faint", when=f"!{lit}", cell=press))
        shapes.append(box((x, y), (0.76, 0.76), "yellow", when=lit, cell=press))
        shapes.append(disc((x, y), 0.15, "exists", when=press, cell=press))
        cases: list[Data] = []
        for pressed, sign in ((press, "1"), (f"!{press}", "0"), ("true", " ")):
            cases += case(f"{pressed} & {lit}", f"█{sign.strip() or '█'}█", "yellow"), case(pressed, f"[{sign}]", "dim")
        cells.append(cell(name, *cases, pick=press))
    rows = ["   " + " ".join(square_name((0, x))[0].center(3) for x in range(width))]
    for y in range(height):
        slots = (slot(square_name((y, x))) if (y, x) in grid else "   " for x in range(width))
        rows += f"{y + 1:<3}{' '.join(slots)}", ""
    return {"let": let, "scene": scene(shapes, smallest=3), "view": [view(rows[:-1], cells)]}


def party(encoding: Encoding, **_: Any) -> Data:
    """Draw the guest list."""
    formula = encoding.formula
    cells: list[Data] = []
    for variable in formula.prefix.variables:
        name, owner = f"{formula.name(variable):5}", str(formula.prefix.owner(variable))
        cases = case(name, f"● {name}", "green"), case(f"!{name}", f"✗ {name}", "faint"), otherwise(f"? {name}", owner)
        cells.append(cell(name.strip(), *cases))
    rows = (" ".join(slot(each["name"]) for each in cells[first : first + 3]) for first in range(0, len(cells), 3))
    return {"view": [view(["the guest list", "", *rows], cells)]}


def parity(_: Encoding, width: int, rows: int) -> Data:
    """Draw each row of bits beside the claim about it."""
    lines = []
    shapes: list[Data] = []
    cells: list[Data] = []
    for row in range(1, rows + 1):
        bits = [f"bit{row}.{place}" for place in range(1, width + 1)] if width > 1 else [f"bit{row}"]
        claim = f"{'odd' if width > 1 else 'copy'}{row}"
        cells += (_bit(name, name) for name in (*bits, claim))
        lines.append(f"row {row}   {' '.join(map(slot, bits))}   {claim} {slot(claim)}")
        for x, name in (*enumerate(bits), (width + 0.5, claim)):
            shapes += label((1.5 * x, 1.5 * row - 0.7), name), *_switch_shapes((1.5 * x, 1.5 * row), name)
    return {"scene": scene(shapes, smallest=3), "view": [view(lines, cells)]}


def equality(encoding: Encoding, size: int) -> Data:
    """Draw each bit beside its copy."""
    return parity(encoding, 1, size)


def kbkf(_: Encoding, size: int) -> Data:
    """Draw a tower with two doors on each floor, and ∀'s guard at one of them."""
    rows, cells = [], []
    for floor in range(1, size + 1):
        for door, guarded in ((f"left{floor}", f"!guard{floor}"), (f"right{floor}", f"guard{floor}")):
            cells.append(cell(door, case(door, "open", "exists"), case(f"!{door}", "shut"), otherwise(" ?  ", "dim")))
            cells.append(cell(f"at_{door}", case(guarded, "∀", "forall"), otherwise(" "), pick=f"guard{floor}"))
        rows.append(f"floor {floor}  {{at_left{floor}}}[{{left{floor}}}]  [{{right{floor}}}]{{at_right{floor}}}")
    return {"view": [view(rows, cells)]}
