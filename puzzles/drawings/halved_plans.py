"""Hanoi by squaring: for each level, the towers at the start of its stretch, halfway and at the end."""

from puzzles.drawings.parts import Data, case, cell, otherwise, slot, view
from puzzles.families.encoder import Encoding
from puzzles.families.planning import PEGS

_COLOURS = ("red", "yellow", "green", "blue", "forall")


def hanoi_squaring(_: Encoding, start: str, levels: int) -> Data:
    discs = range(1, len(start) + 1)
    let = {}
    for disc, peg in zip(discs, start.upper(), strict=True):
        let[f"low1.disc{disc}"] = f'"{peg}"'
        let[f"high1.disc{disc}"] = '"C"'
        for level in range(1, levels):
            low, middle, high = (f"{state}.disc{disc}" for state in _states(level))
            let[f"low{level + 1}.disc{disc}"] = f'if half{level} == "first" then {low} else {middle}'
            let[f"high{level + 1}.disc{disc}"] = f'if half{level} == "first" then {middle} else {high}'
    return {"let": let, "view": [_as_towers(discs, levels), _as_letters(discs, levels)]}


def _states(level: int) -> tuple[str, str, str]:
    return f"low{level}", f"mid{level}", f"high{level}"


def _arrows(level: int, levels: int) -> list[Data]:
    """Each shows the most moves that its half may take."""
    moves = f" {1 << levels - level} "
    arrows = []
    for half in ("first", "second"):
        doubted = case(f'half{level} == "{half}"', moves.center(5, "━") + "▶", "forall")
        arrows.append(cell(f"{half}{level}", doubted, otherwise(moves.center(5, "─") + "▸", "faint")))
    return arrows


def _row(level: int, states: list[str]) -> str:
    low, middle, high = states
    return " ".join((low, slot(f"first{level}"), middle, slot(f"second{level}"), high))


def _as_towers(discs: range, levels: int) -> Data:
    rows, cells = [], []
    for level in range(1, levels + 1):
        cells += _arrows(level, levels)
        for state in _states(level):
            cells += (cell(f"{state}{peg}", otherwise(peg, "dim")) for peg in PEGS)
            for disc in reversed(discs):
                name, colour = f"{state}.disc{disc}", _COLOURS[disc - 1]
                cases = (case(f'{name} == "{peg}"', str(disc), colour, on=f"{state}{peg}") for peg in PEGS)
                cells.append(cell(f"{state}disc{disc}", *cases))
        bases = [" ".join(slot(f"{state}{peg}") for peg in PEGS) for state in _states(level)]
        rows += [""] * (len(discs) + (level > 1))
        rows.append(_row(level, bases))
    return view(rows, cells)


def _as_letters(discs: range, levels: int) -> Data:
    rows, cells = ["each disc's peg, smallest first"], []
    for level in range(1, levels + 1):
        cells += _arrows(level, levels)
        pegs = ["".join(slot(f"{state}.disc{disc}") for disc in discs) for state in _states(level)]
        rows += ["", _row(level, pegs)]
    return view(rows, cells)
