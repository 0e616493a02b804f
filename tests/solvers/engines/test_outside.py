import random
import re

import pytest

from qbftui import Game, QbfError, load, solve
from solvers.engines.registry import find_engine
from solvers.errors import EngineFailure
from solvers.runs.run import Limits
from tests.support.engines import assert_solves
from tests.support.formulas import qdimacs, random_formula
from tests.support.oracle import truth_by_enumeration
from tests.support.outside import needs_depqbf, run_qbftui
from tests.support.processes import scripted_solver

ONLY_ONE_MOVE = "e 10 20 30 0 / a 40 0 / 10 40 0 / -20 40 0 / 30 20 0"


@needs_depqbf
def test_depqbf_gives_right_verdicts_moves_and_strategies():
    rng = random.Random(5)
    for _ in range(25):
        assert_solves(find_engine("depqbf"), random_formula(rng, 5))


@needs_depqbf
def test_a_whole_game_against_depqbf():
    game = Game(load("boards/hex-empty"), "forall", "depqbf")
    while game.reply() is not None and not game.winner:
        game.play(*game.hint().move)
    assert game.winner == "exists"
    assert not any(move.note for move in game.moves)


@pytest.mark.parametrize("printed", ["", "V 1 0", "v 1 -2 0", "V  +1 -2 ?3", "V -1 0\\nV 4 0", "s cnf 0 1 1"])
def test_a_missing_partial_or_wrong_move_is_completed_by_solving_again(printed, tmp_path):
    body = f"from qbftui import load, solve\nprint('{printed}')\nsys.exit(10 if solve(load(path)).truth else 20)"
    assert find_engine(scripted_solver(tmp_path, body)).solve(qdimacs(ONLY_ONE_MOVE)).move == (10, -20, 30)


@pytest.mark.parametrize(
    ("command", "complaint"),
    [
        ("cmd:/no/such/solver", "cannot be run: No such file"),
        ("cmd:sh -c 'kill -SEGV $$'", "killed by signal 11"),
        ("cmd:sh -c 'printf \"\\033[2Jhello\"'", r"gave no answer: it exited with status 0, saying '�\[2Jhello'"),
        ("cmd:yes", "printed over 64 MiB"),
        ("caqe", "caqe is not on PATH"),
    ],
)
def test_a_broken_solver_gets_a_clear_message_and_the_game_goes_on(command, complaint, monkeypatch):
    monkeypatch.setattr("solvers.engines.outside.find_program", lambda name: None)
    with pytest.raises(EngineFailure, match=complaint):
        find_engine(command).solve(qdimacs(ONLY_ONE_MOVE))
    game = Game(load("tutorial/copycat"), opponent=command, side="exists")
    assert game.reply()
    assert game.moves[0].note.startswith("a guess: ")


def test_a_hanging_solver_is_stopped_at_the_time_limit():
    assert find_engine("cmd:sh -c 'sleep 600'").solve(qdimacs(ONLY_ONE_MOVE), Limits(0.2)).stopped == "out of time"


def test_a_command_is_never_given_to_a_shell(tmp_path):
    with pytest.raises(EngineFailure):
        find_engine(f"cmd:true ; touch {tmp_path}/ran $(touch {tmp_path}/ran)").solve(qdimacs(ONLY_ONE_MOVE))
    assert not (tmp_path / "ran").exists()


def test_a_printed_move_that_loses_is_reported_by_solve_and_in_play(tmp_path):
    body = "from qbftui import load, solve\nprint('V -1 0')\nsys.exit(10 if solve(load(path)).truth else 20)"
    solver, text = scripted_solver(tmp_path, body), "p cnf 2 2\ne 1 0\na 2 0\n1 2 0\n1 -2 0\n"
    done = run_qbftui("solve", "-", "--engine", solver, stdin=text)
    assert (done.returncode, done.stdout.splitlines()[1]) == (10, "V 1 0")
    assert "printed the move x1 = 0, which loses" in done.stderr
    game = Game(qdimacs(text), "forall", solver, propagate=False)
    assert game.reply() == (1,)
    assert "which loses" in game.moves[0].note


@pytest.mark.parametrize("verdict", ["exit 10", "grep -q ^a $0 && exit 10; exit 20"])
def test_a_solver_that_contradicts_itself_in_play_leaves_a_formula_that_it_gets_wrong(verdict, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    formula = qdimacs("e 1 0 / a 2 0 / e 3 0 / 1 2 3 0 / -1 2 3 0 / 2 -3 0")
    game = Game(formula, "forall", f"cmd:sh -c '{verdict}'", propagate=False)
    game.reply()
    game.play(-2)
    game.reply()
    saved = re.search(r"contradicts itself. The formula is saved as (\S+)\.", game.moves[-1].note)[1]
    assert "says that this formula is true" in (tmp_path / saved).read_text()
    assert truth_by_enumeration(load(saved)) is False


def test_a_wrong_verdict_in_play_is_reported_and_its_formula_saved(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    game = Game(qdimacs("e 1 0 / a 2 0 / 1 2 0 / 1 -2 0"), "forall", "cmd:sh -c 'exit 20'", propagate=False)
    game.reply()
    saved = re.search(r"said that ∀ wins here, which is wrong. The formula is saved as (\S+)", game.moves[0].note)[1]
    assert truth_by_enumeration(load(saved)) is True


def test_a_function_is_refused_as_an_engine_or_an_opponent():
    with pytest.raises(QbfError, match="by its name, not as a function"):
        solve(qdimacs(ONLY_ONE_MOVE), engine=lambda formula: True)
    with pytest.raises(QbfError, match="a name or a Strategy, not a function"):
        Game(qdimacs(ONLY_ONE_MOVE), opponent=lambda game: ())
