"""Draw random positions of the games and themes, and print those that need thought, as rows of `puzzles/mined.tsv`."""

import json
from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import Any

import click

from puzzles.families.encoder import BadParameter
from puzzles.recipes import encode
from qbftui.course.naive import is_obvious
from qbftui.course.rating import PositionOracle, rate
from solvers.formula import EXISTS, FORALL

Recipe = dict[str, Any]

_PLACES = """
    Accra Aleppo Amman Ankara Athens Austin Arles Lagos Lima Lisbon Lyon Leeds Liverpool Lugano Luanda Naples Nassau
    Natal Nicosia Nantes Nagano Newton Oslo Osaka Ottawa Oran Orleans Orlando Odessa Seoul Sofia Sapporo Salzburg
    Santiago Sendai Samos Sedan Sheffield
""".split()  # noqa: SIM905
_SORTERS = ("12,34,13,24,23", "12,45,35,34,25,14,13,24,23", "12,34,56,13,25,46,12,34,56,23,45,34")
_PRIMES = (3, 5, 7, 11, 13, 17, 19, 23, 29, 31)


def _grid(rng: Random, rows: int, columns: int, signs: str) -> str:
    squares = rng.sample(signs.ljust(rows * columns, "."), rows * columns)
    return "/".join("".join(squares[row * columns :][:columns]) for row in range(rows))


def _stones(rng: Random, size: int, count: int) -> Recipe:
    first = rng.choice("XO")
    marks = ("OX" if first == "X" else "XO") * count
    return {"position": _grid(rng, size, size, marks[:count]), "first": first}


def _hex(rng: Random) -> Recipe:
    is_small = rng.random() < 0.3
    stones = _stones(rng, 3, rng.randint(1, 2)) if is_small else _stones(rng, 4, rng.randint(5, 7))
    return stones | {"turns": rng.choice((5, 7)) + (stones["first"] == "O")}


def _sizes(rng: Random, count: int, largest: int, most: int) -> str:
    while sum(sizes := sorted(rng.choices(range(1, largest + 1), k=count), reverse=True)) > most:
        pass
    return ",".join(map(str, sizes))


def _geography(rng: Random) -> Recipe:
    places = sorted(rng.sample(_PLACES, rng.randint(9, 12)))
    return {"places": ",".join(places), "letter": rng.choice(places)[0], "first": rng.choice("XO")}


def _stacks(rng: Random, blocks: str) -> str:
    letters = rng.sample(blocks, len(blocks))
    text = "".join(letter + "," * (rng.random() < 0.3) for letter in letters)
    return ",".join(sorted(text.rstrip(",").split(",")))


def _faulty_sorter(rng: Random) -> Recipe:
    network = rng.choice(_SORTERS).split(",")
    one, other = rng.sample(range(len(network)), 2)
    network[one], network[other] = network[other], network[one]
    if rng.random() < 0.5:
        del network[rng.randrange(len(network))]
    return {"network": ",".join(network)}


def _product(rng: Random) -> Recipe:
    factors = rng.choices(_PRIMES, k=2)
    return {"number": factors[0] * factors[1], "bits": max(factors).bit_length()}


def _switches(rng: Random) -> Recipe:
    owner = rng.choice((EXISTS, FORALL))
    order = f"s{rng.randint(3, 8)},{rng.choice(('e3', 'e4', 'e1,a1,e3', 'a2,e4'))}"
    return {"order": order, "owner": str(owner), "fixed": rng.randint(0, 4), "seed": rng.randrange(10_000)}


def _maze(rng: Random) -> Recipe:
    rows, columns = rng.choice(((2, 3), (2, 4), (3, 3), (3, 4)))
    return {"rooms": _grid(rng, rows, columns, "G" + "#" * rng.randint(1, rows * columns // 3))}


def _lights(rng: Random) -> Recipe:
    rows, columns = rng.choice(((2, 4), (3, 3), (3, 4), (3, 6), (4, 5), (5, 5)))
    return {"lamps": _grid(rng, rows, columns, "*" * rng.randint(2, rows * columns // 2))}


_SAMPLERS: dict[str, Callable[[Random], Recipe]] = {
    "tic-tac-toe": lambda rng: _stones(rng, 3, rng.randint(1, 4)),
    "hex": _hex,
    "nim": lambda rng: {"heaps": _sizes(rng, rng.randint(2, 4), 6, 12), "first": rng.choice("XO")},
    "chomp": lambda rng: {"rows": _sizes(rng, rng.randint(2, 4), 6, 13), "first": rng.choice("XO")},
    "geography": _geography,
    "hanoi": lambda rng: {"start": "".join(rng.choices("ABC", k=rng.randint(3, 4)))},
    "blocks": lambda rng: {"start": _stacks(rng, "ABCD"), "goal": _stacks(rng, "ABCD")},
    "maze": _maze,
    "lights": _lights,
    "stalls": lambda rng: {"animals": rng.randint(4, 8), "seed": rng.randrange(10_000)},
    "sorting": _faulty_sorter,
    "prime": _product,
    "switches": _switches,
}
_PLANS = ("hanoi", "blocks", "maze")
_LONGEST_PLAN = 9
_SIDES = dict.fromkeys((*_PLANS, "lights"), EXISTS) | dict.fromkeys(("stalls", "sorting"), FORALL)


def _with_fewest_steps(recipe: Recipe) -> Recipe:
    plans = (recipe | {"steps": steps} for steps in range(1, _LONGEST_PLAN + 1))
    return next((plan for plan in plans if PositionOracle(*encode(plan)).side is EXISTS), recipe | {"steps": 1})


def mine(family: str, tries: int, rng: Random) -> Iterator[str]:
    """Draw random positions of a family, and yield a row for each that needs thought."""
    drawn = {json.dumps({"family": family} | _SAMPLERS[family](rng)): None for _ in range(tries)}
    for recipe in map(json.loads, drawn):
        try:
            recipe = _with_fewest_steps(recipe) if family in _PLANS else recipe
            encoding = encode(recipe)
        except BadParameter:
            continue
        side = PositionOracle(*encoding).side
        if side == (_SIDES.get(family) or recipe.get("owner", side)):
            rating = rate(*encoding)
            if rating.thoughts and not is_obvious(*encoding):
                yield f"{rating.level}\t{side}\t{json.dumps(recipe)}"


@click.command(help=__doc__)
@click.argument("families", nargs=-1, type=click.Choice([*_SAMPLERS]))
@click.option("--tries", default=50, help="How many positions of each family to draw.")
@click.option("--seed", default=0)
def main(families: Sequence[str], tries: int, seed: int) -> None:
    for family in families or _SAMPLERS:
        for row in mine(family, tries, Random(seed)):
            click.echo(row)


if __name__ == "__main__":
    main()
