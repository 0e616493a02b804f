import json
from itertools import product

import pytest
from click.testing import CliRunner
from hypothesis import given

from benchmarks.workloads import pigeonhole
from qbftui import loads, solve
from qbftui.cli.solve import command
from solvers.counting import all_moves
from solvers.counting.all_moves import all_winning_moves
from solvers.counting.enumeration import enumerate_moves
from solvers.errors import LimitReached
from solvers.formats.qdimacs import write_qdimacs
from solvers.formula import EXISTS, Formula, Player, Prefix
from solvers.runs.run import Limits, Run
from tests.support.formulas import circuits, formulas
from tests.support.oracle import truth_by_enumeration

games = formulas() | circuits() | circuits(max_inputs=3).map(lambda each: Formula(each.prefix, each.clauses))

COATS = """qbf 1
exists coat in none light heavy
exists hat
exists layers in 0..4
forall rain
rule "dry": !rain | coat != none
rule "warm": coat == heavy | layers >= 3
"""


def assert_are_all_that_win(found, formula):
    player, block = formula.game_prefix.blocks[0]
    moves = list(product(*((variable, -variable) for variable in block)))
    winning = [move for move in moves if Player.winning(truth_by_enumeration(formula, move)) is player]
    assert (found.total, found.is_listed, found.stopped) == (len(winning), True, "")
    assert sorted(move for cube in found.cubes for move in moves if set(cube) <= set(move)) == sorted(winning)


def run_solve(text, *options):
    return CliRunner().invoke(command, ["-", "--all-moves", *options], input=text)


def independent_pairs(count):
    """3 ** count moves win, and no fewer than 2 ** count cubes hold them."""
    return Formula(Prefix([(EXISTS, range(1, 2 * count + 1))]), [(v, v + 1) for v in range(1, 2 * count, 2)])


def no_room(*arguments):
    raise LimitReached("out of memory")


@given(games)
def test_the_cubes_hold_each_winning_move_once(formula):
    assert_are_all_that_win(all_winning_moves(formula, solve(formula), Limits()), formula)


@pytest.mark.parametrize("with_gates", [False, True])
@given(games)
def test_enumeration_finds_the_same(with_gates, formula):
    assert_are_all_that_win(enumerate_moves(formula, (), 1000, with_gates, Run()), formula)


@pytest.mark.parametrize("has_room", [True, False])
def test_values_are_counted_by_their_options_and_not_by_their_codes(has_room, monkeypatch):
    if not has_room:
        monkeypatch.setattr(all_moves, "_by_diagrams", no_room)
    formula = loads(COATS)
    assert all_winning_moves(formula, solve(formula), Limits()).total == 2 * (5 + 2)


def test_moves_are_told_in_values():
    outcome = run_solve(COATS)
    assert outcome.exit_code == 10
    assert outcome.stdout.splitlines()[-4:] == [
        "c 14 winning first moves for ∃",
        "c   coat = light, layers = 3",
        "c   coat ∈ {light, heavy}, layers = 4",
        "c   coat = heavy, layers ∈ {0, 1, 2, 3}",
    ]


def test_a_count_is_exact_where_the_cubes_are_too_many_to_list(monkeypatch):
    monkeypatch.setattr(all_moves, "MOST_CUBES", 100)
    found = json.loads(run_solve(write_qdimacs(independent_pairs(50)), "--json").stdout)["all_moves"]
    assert (found["count"], found["exact"], found["complete"]) == (3**50, True, False)
    assert len(found["cubes"]) == 100


def test_a_count_that_runs_out_of_time_says_so_and_keeps_what_it_found(monkeypatch):
    monkeypatch.setattr(all_moves, "_by_diagrams", no_room)
    outcome = run_solve(write_qdimacs(independent_pairs(50)), "--timeout", "1", "--engine", "cegar")
    assert outcome.exit_code == 10
    assert "c incomplete (out of time): at least " in outcome.stdout


def test_a_first_player_who_loses_has_none():
    outcome = run_solve("p cnf 2 2\ne 1 0\na 2 0\n1 2 0\n-1 2 0\n")
    assert (outcome.exit_code, outcome.stdout) == (20, "s cnf 0 2 2\nc 0 winning first moves for ∃\n")


def test_with_no_verdict_nothing_is_claimed():
    formula = pigeonhole()
    assert all_winning_moves(formula, solve(formula, "cegar", timeout=0.05), Limits()).stopped == "out of time"
