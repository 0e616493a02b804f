"""What finding the outline costs, beside loading the formula: `python -m benchmarks.outline [CLAUSES ...]`."""

import random
import sys
from collections.abc import Callable, Iterator
from itertools import combinations
from time import process_time

from benchmarks.measuring import milliseconds, print_table
from solvers.formats.formulas import parse_formula
from solvers.outline.inference.finder import find_outline

_CELLS = 25
_CLAUSES_A_STEP = _CELLS * (_CELLS - 1) // 2 + 10 * _CELLS
_REPEATS = 3


def game(size: int, named: bool) -> str:
    """∃ marks a cell at each step, and ∀ bars one, in binary."""
    numbers: dict[str, int] = {}
    prefix, body = [], []

    def block(letter: str, names: list[str]) -> list[int]:
        variables = [numbers.setdefault(name, len(numbers) + 1) for name in names]
        prefix.append(f"{letter} {' '.join(map(str, variables))} 0")
        return variables

    before = block("e", [f"held[0][{cell}]" for cell in range(_CELLS)])
    for step in range(1, size // _CLAUSES_A_STEP + 1):
        bits = block("a", [f"bar{step}_b{bit}" for bit in range(5)])
        shut, put, held = (
            block("e", [f"{stem}[{step}][{cell}]" for cell in range(_CELLS)]) for stem in ("shut", "put", "held")
        )
        body += [f"c step number {step}"] * named
        body += (f"{' '.join(map(str, clause))} 0" for clause in _step(bits, shut, put, before, held))
        before = held
    names = [f"c VarName {number} : {name}" for name, number in numbers.items() if named]
    count = size // _CLAUSES_A_STEP * _CLAUSES_A_STEP
    return "\n".join([*names, f"p cnf {len(numbers)} {count}", *prefix, *body])


def _step(bits: list[int], shut: list[int], put: list[int], before: list[int], held: list[int]) -> Iterator[list[int]]:
    yield from ([-a, -b] for a, b in combinations(put, 2))
    for cell in range(_CELLS):
        code = [bit if cell >> place & 1 else -bit for place, bit in enumerate(bits)]
        yield [shut[cell], *(-bit for bit in code)]
        yield from ([-shut[cell], bit] for bit in code)
        yield from ([-put[cell], -shut[cell]], [-put[cell], held[cell]], [-before[cell], held[cell]])
        yield [-held[cell], before[cell], put[cell]]


def gates(size: int, as_qcir: bool) -> str:
    """Return a random circuit of and-gates, at three clauses each."""
    rng, count = random.Random(1), size // 3 + 100
    inputs = " ".join(map(str, range(1, 101)))
    wired = [
        (gate, *(rng.choice((1, -1)) * each for each in rng.sample(range(1, gate), 2))) for gate in range(101, count)
    ]
    if as_qcir:
        body = (f"{gate} = and({a}, {b})" for gate, a, b in wired)
        return "\n".join([f"forall({inputs.replace(' ', ', ')})", f"output({count - 1})", *body])
    prefix = [f"p cnf {count} {3 * len(wired)}", f"a {inputs} 0", f"e {' '.join(map(str, range(101, count)))} 0"]
    return "\n".join([*prefix, *(f"{-gate} {a} 0\n{-gate} {b} 0\n{gate} {-a} {-b} 0" for gate, a, b in wired)])


FORMULAS: dict[str, Callable[[int], str]] = {
    "a game, with names and comments": lambda size: game(size, named=True),
    "the same, with neither": lambda size: game(size, named=False),
    "gates as nameless clauses": lambda size: gates(size, as_qcir=False),
    "the same as QCIR": lambda size: gates(size, as_qcir=True),
}


def measure(text: str, repeats: int) -> list[object]:
    """Return the least processor time of a few runs, each on a freshly loaded formula."""
    loading, outlining = [], []
    for _ in range(repeats):
        started = process_time()
        formula = parse_formula(text)
        loaded = process_time()
        rules = len(find_outline(formula).rules)
        loading.append(loaded - started)
        outlining.append(process_time() - loaded)
    load, outline = min(loading), min(outlining)
    return [
        f"{len(formula.clauses):,}",
        f"{rules:,}",
        milliseconds(load),
        milliseconds(outline),
        f"{outline / load:.1f}",
    ]


def main() -> None:
    sizes = [int(word) for word in sys.argv[1:]] or [100_000, 1_000_000]
    rows = (
        [title, *measure(make(size), _REPEATS if size < 500_000 else 1)]
        for size in sizes
        for title, make in FORMULAS.items()
    )
    print_table(["formula", "clauses", "rules", "loading", "outline", "ratio"], rows)


if __name__ == "__main__":
    main()
