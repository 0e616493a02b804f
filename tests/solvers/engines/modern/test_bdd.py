"""`bdd`'s two methods, on every position of a game, judged by enumeration."""

import subprocess
import sys
from dataclasses import replace
from itertools import product
from unittest.mock import patch

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from benchmarks.workloads import pigeonhole
from qbftui import load
from solvers.engines.engine import _without_gates
from solvers.engines.modern.bdd import attempts, search, solved_game
from solvers.engines.modern.bdd.elimination import Elimination
from solvers.engines.modern.gate_graph import gate_graph
from solvers.engines.registry import find_engine
from solvers.errors import LimitReached
from solvers.formula import EXISTS, FORALL, Formula, Player, Prefix
from solvers.runs.run import Limits, Run
from solvers.strategy.checker import find_flaw
from solvers.strategy_text.readable import read_strategy, reading_lines
from tests.support.engines import assert_solves, assert_traces
from tests.support.formulas import circuits, formulas, qdimacs, rngs
from tests.support.oracle import beats_every_reply, truth_by_enumeration
from tests.support.outside import CORPUS, needs_corpus

BDD = find_engine("bdd")


def as_clauses(circuit):
    return Formula(circuit.prefix, circuit.clauses)


games = formulas() | circuits() | circuits(max_inputs=3).map(as_clauses)
SEARCH = replace(BDD, algorithm=attempts.search_only)
each_method = pytest.mark.parametrize("engine", [BDD, SEARCH], ids=["elimination", "search"])


def a_position(formula, rng):
    """Whole blocks and part of the next, short of the last block."""
    played = []
    for _, block in formula.game_prefix.blocks[:-1]:
        chosen = block if rng.random() < 0.7 else rng.sample(block, rng.randrange(len(block)))
        played += [rng.choice((variable, -variable)) for variable in chosen]
        if chosen is not block:
            break
    return played


def open_block(formula, played):
    unset = [(player, [v for v in block if v not in map(abs, played)]) for player, block in formula.game_prefix]
    return next((player, block) for player, block in unset if block)


@given(games)
def test_the_search_gives_the_right_truth_move_and_strategy(formula):
    assert_solves(SEARCH, formula)
    assert_traces(SEARCH, formula)


@given(games)
def test_a_strategy_by_search_wins_a_game_that_elimination_solved(formula):
    with patch.object(solved_game, "_LARGEST_DIAGRAM_WIRED", 0), patch.object(solved_game, "_FEWEST_BLOCKS", 1):
        assert_solves(BDD, formula)


@each_method
@given(games, rngs())
def test_a_solved_game_answers_for_later_positions(engine, formula, rng):
    solution = engine.solve(formula).solution
    played = a_position(formula, rng)
    try:
        verdict = solution.verdict(played, Run())
    except LimitReached:
        assert open_block(formula, played)[1][0] in formula.prefix.blocks[-1].variables  # Where gates are recovered.
        return
    assert verdict.truth == truth_by_enumeration(formula, played)
    mover, block = open_block(formula, played)
    if mover is Player.winning(verdict.truth):
        move = [variable if variable in verdict.move else -variable for variable in block]
        assert truth_by_enumeration(formula, played + move) == verdict.truth
    rest = formula.restrict(played)
    assert beats_every_reply(rest, _without_gates(verdict.strategy, rest, Run()))


@each_method
@given(formulas() | circuits(), rngs())
def test_a_solved_game_counts_the_winning_moves(engine, formula, rng):
    played = a_position(formula, rng)
    mover, block = open_block(formula, played)
    solution = engine.solve(formula).solution
    assume(formula.circuit or not gate_graph(formula, lambda: None, formula.prefix.blocks[-1].variables).gates)
    moves = list(product(*((variable, -variable) for variable in block)))
    winning = [move for move in moves if Player.winning(truth_by_enumeration(formula, [*played, *move])) is mover]
    found = solution.winning_moves(played, (), 1000, Run())
    assert found.total == len(winning)
    assert sorted(move for cube in found.cubes for move in moves if set(cube) <= set(move)) == sorted(winning)
    assert set(solution.stubborn_moves(played, Run())) <= set(moves)


@each_method
@pytest.mark.parametrize("trap", [1, -1])
def test_the_stubborn_move_is_the_one_after_which_the_winner_can_slip(engine, trap):
    formula = qdimacs(f"a 1 0 / e 2 3 0 / a 4 0 / e 5 0 / {-trap} 2 4 5 0 / {-trap} 2 4 -5 0")
    assert engine.solve(formula).solution.stubborn_moves((), Run()) == [(trap,)]


def test_a_position_with_too_many_moves_is_left_to_elimination(monkeypatch):
    formula = qdimacs("e 1 0 / a 2 0 / e 3 0 / a 4 0 / e 5 0 / 2 3 4 5 0 / 2 3 4 -5 0 / -2 -3 1 0 / -1 2 -3 4 0")
    eliminate_block, calls = Elimination.eliminate_block, []

    def failing_once(self, run):
        calls.append(self.depth)
        if len(calls) == 2:
            raise MemoryError
        eliminate_block(self, run)

    monkeypatch.setattr(Elimination, "eliminate_block", failing_once)
    monkeypatch.setattr(search, "_MOST_MOVES_TRIED", 0)
    events = []
    verdict = attempts.solve(formula, Run(observer=events.append))
    assert verdict.truth == truth_by_enumeration(formula)
    assert "there are too many moves to search" in [event.note for event in events]


def equality(size):
    """∃x ∀u ∃t: ∀ wins by copying x, which takes search exponential time."""
    xs, us, ts = (range(1 + size * block, 1 + size * (block + 1)) for block in range(3))
    clauses = [each for x, u, t in zip(xs, us, ts, strict=True) for each in ((x, u, -t), (-x, -u, -t))]
    return Formula(Prefix([(EXISTS, xs), (FORALL, us), (EXISTS, ts)]), [*clauses, tuple(ts)])


def test_its_strategies_are_short_enough_to_read():
    formula = equality(40)
    strategy = BDD.solve(formula).strategy
    assert find_flaw(formula, strategy) is None
    assert list(reading_lines(read_strategy(formula, strategy))) == [f"x{40 + i} = x{i}" for i in range(1, 41)]


def test_events_from_its_own_process_tell_each_elimination():
    events = []
    result = BDD.solve(equality(10), observer=events.append)
    assert [event.kind for event in events[:2]] + [events[-1].kind] == ["order", "diagram", "conflict"]
    eliminations = [event for event in events if event.kind == "eliminate"]
    assert sum(len(event.literals) for event in eliminations) == result.stats["eliminated"] >= 20
    assert max(event.data["nodes"] for event in eliminations) == result.stats["nodes"]


def test_it_gives_up_when_every_order_outgrows_the_memory():
    run = Run(Limits(memory=100_000))
    run.tick = lambda: None  # Only the room of the diagrams is to stop it.
    with pytest.raises(LimitReached, match="out of memory"):
        attempts.solve(pigeonhole(), run)
    assert run.counters["restarts"] >= 2


def test_a_question_that_outgrows_the_room_of_the_solving_gets_more(monkeypatch):
    monkeypatch.setattr(attempts, "_FIRST_ROOM", 256)
    pairs = [(variable, variable + 12) for variable in range(1, 13)]
    clauses = [clause for a, b in pairs for clause in ((a, -b), (-a, b))]
    formula = Formula(Prefix([(EXISTS, range(1, 25))]), clauses)
    monkeypatch.setattr("solvers.engines.modern.bdd.layouts.force", lambda order, *_: order)
    run = Run()
    solution = attempts.solve(formula, run, recover_gates=False).solution
    assert run.counters["restarts"] == 0
    assert solution.winning_moves((), (), 0, Run()).total == 2**12


def test_a_diagram_deeper_than_the_usual_stack_is_no_crash():
    variables = range(1, 60_001)
    formula = Formula(Prefix([(FORALL, variables)]), [tuple(variables)])
    assert BDD.solve(formula).truth is False


@needs_corpus
@pytest.mark.parametrize(("name", "truth"), [("D-4x4_8", True), ("hex-hein_19_5x5-09", False), ("B-2x4_13", False)])
def test_board_games_are_solved(name, truth):
    assert BDD.solve(load(CORPUS / "games" / f"{name}.qcir.xz"), Limits(120)).truth is truth


@pytest.mark.parametrize("name", ["pre-bdd", "pre-circuit", "pre-expansion"])
@given(st.data())
def test_any_winner_of_a_race_can_be_asked_for_by_name(name, data):
    assert assert_solves(find_engine(name), data.draw(formulas())).engine == name


@pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -v")
def test_it_works_within_a_gigabyte_of_address_space():
    command = 'ulimit -v 1000000; exec "$0" -m qbftui solve boards/nim-five --engine bdd'
    truth = find_engine("cegar").solve(load("boards/nim-five")).truth
    assert subprocess.run(["sh", "-c", command, sys.executable], capture_output=True).returncode == (
        10 if truth else 20
    )
