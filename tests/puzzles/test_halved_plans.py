"""A plan by squaring exists just if a shortest plan, found by breadth-first search, fits its moves."""

from itertools import product

import pytest

from puzzles.families.encoder import BadParameter
from puzzles.families.halved_plans import blocks_squaring, hanoi_squaring
from qbftui import solve


def fewest_moves(start, goal, successors):
    frontier, moves = {start}, 0
    while goal not in frontier:
        frontier = {after for state in frontier for after in successors(state)}
        moves += 1
    return moves


def hanoi_moves(pegs):
    for disc, peg in product(range(len(pegs)), "ABC"):
        if pegs[disc] not in pegs[:disc] and peg not in pegs[:disc]:
            yield pegs[:disc] + peg + pegs[disc + 1 :]


def blocks_moves(stacks):
    for source in stacks:
        for target in (stacks - {source}) | {""}:
            yield frozenset(filter(None, stacks - {source, target} | {source[:-1], target + source[-1]}))


@pytest.mark.parametrize("levels", [1, 2, 3])
@pytest.mark.parametrize("start", ["CCC", "BBC", "BBA", "ABC", "CBA", "AAA"])
def test_hanoi(start, levels):
    fits = fewest_moves(start, "CCC", hanoi_moves) <= 2**levels
    assert solve(hanoi_squaring(start, levels).formula, "cegar").truth == fits


@pytest.mark.parametrize("levels", [1, 2])
@pytest.mark.parametrize(("start", "goal"), [("A,B,C", "ABC"), ("AC,B", "CBA"), ("ABC", "BAC"), ("ABC", "ACB")])
def test_blocks(start, goal, levels):
    fits = fewest_moves(frozenset(start.split(",")), frozenset(goal.split(",")), blocks_moves) <= 2**levels
    assert solve(blocks_squaring(start, goal, levels).formula, "cegar").truth == fits


@pytest.mark.parametrize(("start", "levels"), [("AD", 2), ("", 2), ("AA", 0), ("AA", 31)])
def test_parameters_that_make_no_puzzle_are_refused(start, levels):
    with pytest.raises(BadParameter):
        hanoi_squaring(start, levels)
