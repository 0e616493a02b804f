"""Wires, products, stalls, lamps, and the formulas that are hard for solvers."""

from typing import Any

from puzzles.drawings.parts import Data, case, cell, otherwise, slot, squares, view
from puzzles.families.encoder import Encoding
from puzzles.families.grids import LIT, WALL, Point, cross, read_grid, square_name


def _bit(name: str, fact: str, unknown: str = "?", **more: str) -> Data:
    return cell(name, case(fact, "1", "yellow"), case(f"!{fact}", "0", "blue"), otherwise(unknown, "dim"), **more)


def sorting(_: Encoding, network: str) -> Data:
    pairs = [(int(pair[0]), int(pair[1])) for pair in network.split(",")]
    wires = {wire: f"in{wire}" for wire in range(1, max(high for _, high in pairs) + 1)}
    let, cells = {}, [_bit(name, name) for name in wires.values()]
    for number, (low, high) in enumerate(pairs, 1):
        let[f"low{number}"], let[f"high{number}"] = (f"{wires[low]} {sign} {wires[high]}" for sign in "&|")
        wires[low], wires[high] = f"low{number}", f"high{number}"
        cells += (_bit(wires[wire], wires[wire], "●") for wire in (low, high))
    for wire, name in wires.items():
        out_of_order = [case(f"{name} & !{wires[wire + 1]}", "1 ✗", "red")] if wire + 1 in wires else []
        bits = case(name, "1  ", "yellow"), case(f"!{name}", "0  ", "blue"), otherwise("?  ", "dim")
        cells.append(cell(f"out{wire}", *out_of_order, *bits))

    def ladder(gap: int) -> Data:
        rows = []
        for wire in wires:
            along, below = f"in{wire} {{in{wire}}} ", "      "
            for number, (low, high) in enumerate(pairs, 1):
                ends = {low: slot(f"low{number}"), high: slot(f"high{number}")}
                along += "─" * gap + ends.get(wire, "│" if low < wire < high else "─")
                below += " " * gap + ("│" if low <= wire < high else " ")
            rows += [f"{along}─▸ {{out{wire}}}", below]
        return view(rows[:-1], cells)

    return {"let": let, "view": [ladder(3), ladder(1)]}


def prime(_: Encoding, number: int, bits: int) -> Data:
    digits = len(str((1 << bits) - 1))
    cells = [cell(name, otherwise(slot(name), "forall"), width=digits) for name in "pq"]
    product = case(f"product == {number}", "{product}", "green"), otherwise("{product}")
    cells.append(cell("product", *product, width=len(str(number))))
    binary = ["".join(slot(f"{name}.{1 << bit}") for bit in reversed(range(bits))) for name in "pq"]
    rows = [f"{'p':^{digits}}   {'q':^{digits}}", "{p} × {q} = {product}", "", f"in bits, {' × '.join(binary)}"]
    return {"let": {"product": "p * q"}, "view": [view([*rows, "", f"the claim: never {number}"], cells)]}


def stalls(encoding: Encoding, animals: int, **_: Any) -> Data:
    formula = encoding.formula
    numbers = range(1, animals + 1)
    rows, cells = ["stall       " + "".join(f"{stall:^3}" for stall in numbers)], []
    for mood in formula.prefix.blocks[0].variables:
        sleepy = formula.name(mood)
        animal = sleepy.partition("_")[0]
        liked = {
            lit: {formula.name(v) for each in formula.clauses if -lit in each for v in each} for lit in (mood, -mood)
        }
        moods = case(sleepy, f"{animal:5}sleepy", "forall"), case(f"!{sleepy}", f"{animal:5}awake ", "forall")
        cells.append(cell(animal, *moods, otherwise(f"{animal:5}?     "), pick=sleepy))
        for place in (f"{animal}@{stall}" for stall in numbers):
            signs = {lit: sign for lit, sign in ((mood, "s"), (-mood, "a")) if place in liked[lit]}
            cases = [case(place, "●", "exists")] if signs else []
            cases += (case(sleepy if lit > 0 else f"!{sleepy}", "○", "yellow") for lit in signs)
            cases += [case(f"!set.{sleepy}", "".join(signs.values()) or "·", "" if signs else "faint")]
            cells.append(cell(place, *cases, otherwise("·", "faint"), width=3))
        rows.append(f"{slot(animal)} " + "".join(slot(f"{animal}@{stall}") for stall in numbers))
    return {"view": [view([*rows, "", "liked if s: sleepy, a: awake"], cells)]}


def _names(text: str, grid: dict[Point, str]) -> list[list[str]]:
    rows = enumerate(text.split("/"))
    return [[square_name((r, c)) if (r, c) in grid else "" for c in range(len(row))] for r, row in rows]


def lights(_: Encoding, lamps: str) -> Data:
    grid = read_grid(lamps, f".{WALL}{LIT}")
    let = {}
    for lamp, sign in grid.items():
        presses = (f"press_{square_name(near)}" for near in cross(lamp, grid))
        let[f"lit_{square_name(lamp)}"] = " ^ ".join([str(sign == LIT).lower(), *(f"(set.{p} & {p})" for p in presses)])

    def panel(is_large: bool) -> Data:
        cells = []
        for name in map(square_name, grid):
            cases = []
            for pressed, sign in ((f"press_{name}", "1"), (f"!press_{name}", "0"), ("true", " ")):
                on = (
                    ["▄▄▄▄▄", f"█{f' {sign} ' if sign.strip() else '███'}█", "▀▀▀▀▀"]
                    if is_large
                    else f"█{sign.replace(' ', '█')}█"
                )
                off = ["┌───┐", f"│ {sign} │", "└───┘"] if is_large else f"[{sign}]"
                cases += [case(f"{pressed} & lit_{name}", on, "yellow"), case(pressed, off, "dim")]
            cells.append(cell(name, *cases, pick=f"press_{name}"))
        rows = squares(_names(lamps, grid), 5, 3, (1, 0)) if is_large else squares(_names(lamps, grid), 3, 1, (1, 1))
        return view(rows, cells)

    return {"let": let, "view": [panel(is_large=True), panel(is_large=False)]}


def party(encoding: Encoding, **_: Any) -> Data:
    formula = encoding.formula
    cells: list[Data] = []
    for variable in formula.prefix.variables:
        name, owner = f"{formula.name(variable):5}", str(formula.prefix.owner(variable))
        cases = case(name, f"● {name}", "green"), case(f"!{name}", f"✗ {name}", "faint"), otherwise(f"? {name}", owner)
        cells.append(cell(name.strip(), *cases))
    rows = (" ".join(slot(each["name"]) for each in cells[first : first + 3]) for first in range(0, len(cells), 3))
    return {"view": [view(["the guest list", "", *rows], cells)]}


def parity(_: Encoding, width: int, rows: int) -> Data:
    lines = []
    cells: list[Data] = []
    for row in range(1, rows + 1):
        bits = [f"bit{row}.{place}" for place in range(1, width + 1)] if width > 1 else [f"bit{row}"]
        claim = f"{'odd' if width > 1 else 'copy'}{row}"
        cells += (_bit(name, name) for name in (*bits, claim))
        lines.append(f"row {row}   {' '.join(map(slot, bits))}   {claim} {slot(claim)}")
    return {"view": [view(lines, cells)]}


def equality(encoding: Encoding, size: int) -> Data:
    return parity(encoding, 1, size)


def kbkf(_: Encoding, size: int) -> Data:
    rows, cells = [], []
    for floor in range(1, size + 1):
        for door, guarded in ((f"left{floor}", f"!guard{floor}"), (f"right{floor}", f"guard{floor}")):
            cells.append(cell(door, case(door, "open", "exists"), case(f"!{door}", "shut"), otherwise(" ?  ", "dim")))
            cells.append(cell(f"at_{door}", case(guarded, "∀", "forall"), otherwise(" "), pick=f"guard{floor}"))
        rows.append(f"floor {floor}  {{at_left{floor}}}[{{left{floor}}}]  [{{right{floor}}}]{{at_right{floor}}}")
    return {"view": [view(rows, cells)]}
