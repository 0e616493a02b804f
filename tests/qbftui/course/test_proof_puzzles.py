"""The bundled proof puzzles, in lines and on the screen."""

import pytest
from click.testing import CliRunner

from puzzles.catalogue import bundled_set, find_puzzle
from qbftui.cli.main import qbftui
from qbftui.playing.attempts import open_attempt
from qbftui.playing.grading import grade
from qbftui.playing.request import Request
from qbftui.playing.store import Medal, Store
from qbftui.ui.app import QbfApp, screen_for
from tests.support.oracle import beats_every_reply, truth_by_enumeration
from tests.support.screens import SMALL, answer, press, running, screen_text

PROOFS = bundled_set("proofs").puzzles


def in_lines(address, text):
    return CliRunner().invoke(qbftui, ["play", address, "--plain"], input=text, catch_exceptions=False)


def proof_app(address):
    return QbfApp(lambda: screen_for(open_attempt(find_puzzle(address)), Request(address)))


@pytest.mark.parametrize("puzzle", PROOFS, ids=lambda puzzle: puzzle.id)
def test_the_answer_proves_the_stated_truth_with_no_idle_step_and_its_strategy_wins(puzzle):
    attempt, (formula, _) = open_attempt(puzzle), puzzle.load()
    attempt.start(Store.shared())
    steps = attempt.task.answer.splitlines()
    for step in steps:
        attempt.step(step)
    assert (attempt.medal, attempt.verdict.size) == (Medal.CLEAN, len(steps))
    assert truth_by_enumeration(formula) is puzzle.truth
    assert beats_every_reply(formula, attempt.strategy())
    assert (grade(puzzle, steps).verdict, grade(puzzle, [*steps[:-1], "resolve 1 1"]).verdict) == ("right", "wrong")


def test_in_lines_illegal_steps_and_dead_ends_are_free():
    result = in_lines("proofs/tautology", "resolve 1 2\nnonsense\nresolve 3 4\nresolve 2 3\nresolve 4 6\nreduce 7\n")
    assert result.stderr.count("error: ") == 2
    assert "It has 3 steps: the shortest known." in result.stdout
    assert result.stdout.endswith("result: solved\n")
    assert Store.shared().medal("proofs/tautology") is Medal.CLEAN


def test_a_hint_costs_the_star_and_half_a_proof_earns_nothing():
    assert in_lines("proofs/last-word", "hint\nresolve 1 2\n").stdout.endswith("result: unfinished\n")
    in_lines("proofs/last-word", "resolve 1 2\nreduce 3 u\n")
    assert Store.shared().medal("proofs/last-word") is Medal.WON


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ('clauses = ["x", "-x"]\ntask.answer = ["reduce 1"]', "line 2: .*the 'answer' is no proof"),
        ('clauses = ["x ∨ x"]\nside = "forall"', "the formula is true"),
        ('clauses = ["x", ""]', "none of them empty"),
    ],
)
def test_a_teachers_mistake_is_an_error_with_its_line(tmp_path, lines, words):
    manifest = f'version = 2\n[[puzzle]]\nname = "p"\nkind = "proof"\nprefix = "∃x"\n{lines}\n'
    (tmp_path / "puzzles.toml").write_text(manifest)
    with pytest.raises(Exception, match=words):
        open_attempt(find_puzzle(f"{tmp_path}/p"))


async def test_picking_and_reducing_completes_a_proof_whose_strategy_can_be_played():
    async with running(proof_app("proofs/reduce-first"), SMALL) as pilot:
        await press(pilot, "enter", "down", "enter")
        assert "tautology is forbidden" in screen_text(pilot.app)
        await press(pilot, "r", "home", "r", "enter", "up", "enter")
        assert "★ proved" in screen_text(pilot.app)
        assert "u = x" in screen_text(pilot.app)
        await press(pilot, "p", "t")
        assert "u=1" in screen_text(pilot.app)
        assert "you lost" in screen_text(pilot.app)


async def test_an_unfinished_proof_opens_as_it_was_left():
    async with running(proof_app("proofs/copycat")) as pilot:
        await answer(pilot, "c", "u x")
        await answer(pilot, "c", "-u -x")
        await press(pilot, "u")
    async with running(proof_app("proofs/copycat")) as pilot:
        assert pilot.app.screen.attempt.draft.text.splitlines()[0] == "cube u x"
        assert "¬u ∧ ¬x" not in screen_text(pilot.app)


def test_a_cube_can_be_typed_with_and_and_not():
    steps = "cube u and x\nreduce 3\ncube not u ∧ ¬x\nreduce 5\nresolve 4 6\n"
    assert in_lines("proofs/copycat", steps).stdout.endswith("result: solved\n")
