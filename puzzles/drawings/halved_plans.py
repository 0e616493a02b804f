"""Hanoi by squaring: for each level, the towers at the start of its stretch, halfway and at the end."""

from collections.abc import Iterator

from puzzles.drawings.parts import RAINBOW, Data, box, case, cell, label, line, otherwise, scene, slot, view
from puzzles.families.encoder import Encoding
from puzzles.families.planning import PEGS


def hanoi_squaring(_: Encoding, start: str, levels: int) -> Data:
    """Draw a row of three positions for each level, with the half that ∀ doubts."""
    discs = range(1, len(start) + 1)
    let = {}
    for disc, peg in zip(discs, start.upper(), strict=True):
        let[f"low1.disc{disc}"] = f'"{peg}"'
        let[f"high1.disc{disc}"] = '"C"'
        for level in range(1, levels):
            low, middle, high = (f"{state}.disc{disc}" for state in _states(level))
            let[f"low{level + 1}.disc{disc}"] = f'if half{level} == "first" then {low} else {middle}'
            let[f"high{level + 1}.disc{disc}"] = f'if half{level} == "first" then {middle} else {high}'
    return {
        "let": let,
        "scene": scene(_as_shapes(discs, levels), smallest=1),
        "view": [_as_towers(discs, levels), _as_letters(discs, levels)],
    }


def _states(level: int) -> tuple[str, str, str]:
    return f"low{level}", f"mid{level}", f"high{level}"


def _arrows(level: int, levels: int) -> list[Data]:
    """Return a level's two arrows, each with the most moves that its half may take."""
    moves = f" {1 << levels - level} "
    arrows = []
    for half in ("first", "second"):
        doubted = case(f'half{level} == "{half}"', moves.center(5, "━") + "▶", "forall")
        arrows.append(cell(f"{half}{level}", doubted, otherwise(moves.center(5, "─") + "▸", "faint")))
    return arrows


def _row(level: int, states: list[str]) -> str:
    low, middle, high = states
    return " ".join((low, slot(f"first{level}"), middle, slot(f"second{level}"), high))


def _as_shapes(discs: range, levels: int) -> Iterator[Data]:
    """Yield the scene's shapes: for each level, three sets of towers with arrows between them."""
    spacing = len(discs) + 1
    for level in range(1, levels + 1):
        y = level * (len(discs) + 3)
        for index, state in enumerate(_states(level)):
            left = index * (3 * spacing + 2)
            for x, peg in zip(range(left, left + 3 * spacing, spacing), PEGS, strict=True):
                yield line([(x, y), (x, y + 0.5 - len(discs))], "faint")
                yield label((x, y + 1), peg)
                here = [f'{state}.disc{disc} == "{peg}"' for disc in discs]
                for disc in discs:
                    larger = ", ".join(f"set.{state}.disc{each} & {here[each - 1]}" for each in discs[disc - 1 :])
                    for height in range(len(discs) - disc + 1):
                        when = f"{here[disc - 1]} & count({larger}) == {height + 1}"
                        yield box((x, y - height), (disc + 0.5, 1), RAINBOW[disc - 1], when=when)
        for index, half in enumerate(("first", "second"), 1):
            at, text = (index * (3 * spacing + 2) - spacing / 2 - 1, y - 1), f"{1 << levels - level}▶"
            yield label(at, text)
            yield label(at, text, "forall", when=f'half{level} == "{half}"')


def _as_towers(discs: range, levels: int) -> Data:
    """Return the text view that stacks the discs' numbers on their pegs."""
    rows, cells = [], []
    for level in range(1, levels + 1):
        cells += _arrows(level, levels)
        for state in _states(level):
            cells += (cell(f"{state}{peg}", otherwise(peg, "dim")) for peg in PEGS)
            for disc in reversed(discs):
                name, colour = f"{state}.disc{disc}", RAINBOW[disc - 1]
                cases = (case(f'{name} == "{peg}"', str(disc), colour, on=f"{state}{peg}") for peg in PEGS)
                cells.append(cell(f"{state}disc{disc}", *cases))
        bases = [" ".join(slot(f"{state}{peg}") for peg in PEGS) for state in _states(level)]
        rows += [""] * (len(discs) + (level > 1))
        rows.append(_row(level, bases))
    return view(rows, cells)


def _as_letters(discs: range, levels: int) -> Data:
    """Return the smallest text view, which gives each disc's peg as a letter."""
    rows, cells = ["each disc's peg, smallest first"], []
    for level in range(1, levels + 1):
        cells += _arrows(level, levels)
        pegs = ["".join(slot(f"{state}.disc{disc}") for disc in discs) for state in _states(level)]
        rows += ["", _row(level, pegs)]
    return view(rows, cells)
