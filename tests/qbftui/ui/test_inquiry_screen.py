"""Finding an encoding's mistake by hand, on other people's encodings."""

import re

from click.testing import CliRunner

from qbftui import Play, check, explain, load
from qbftui.cli.main import qbftui
from qbftui.playing.example_files import first_failing_play
from qbftui.playing.request import Request
from qbftui.playing.session import Session
from qbftui.ui.app import QbfApp
from qbftui.ui.screens.play import PlayScreen
from tests.support.outside import CORPUS, needs_corpus
from tests.support.screens import SMALL, answer, click_on, play_app, press, running, screen_text

BULE = CORPUS / "mistakes" / "bule"
# Gravity looks up instead of down, in lines 187 to 206.
UPSIDE_DOWN = BULE / "p04-T.qdimacs.xz"
FIRST_STONE = "exists -won(0) move(1)=2\nexpect board(3,1,1) -board(3,2,0) -board(3,2,-1)\nwinner exists\n"


@needs_corpus
async def test_objecting_leads_to_the_faulty_rule_and_the_game_becomes_a_test(tmp_path):
    plays = tmp_path / "game.plays"
    async with running(play_app(UPSIDE_DOWN), SMALL) as pilot:
        assert "board(→,↑,0)" in screen_text(pilot.app)
        await press(pilot, "f", "f", "2", "enter", "i", "x")
        assert "Why is board(3,1,1) = 0?" in screen_text(pilot.app)
        await press(pilot, "down", "down", "enter")
        assert "The mistake is at line 189" in screen_text(pilot.app)
        await press(pilot, "S")
        await answer(pilot, "enter", str(plays))
    assert not check(load(UPSIDE_DOWN), plays=plays).ok
    assert check(load(BULE / "right-T.qdimacs.xz"), plays=plays).ok


@needs_corpus
async def test_a_file_that_holds_no_plays_is_left_alone(tmp_path):
    (notes := tmp_path / "notes.txt").write_text("my notes\n")
    async with running(play_app(UPSIDE_DOWN)) as pilot:
        await press(pilot, "i", "S")
        await answer(pilot, "enter", str(notes))
        assert "nothing was saved" in screen_text(pilot.app)
    assert notes.read_text() == "my notes\n"


@needs_corpus
async def test_arrows_steps_and_clicks_select_values():
    async with running(play_app(UPSIDE_DOWN)) as pilot:
        await press(pilot, "i", "right", "right", "down")
        assert "Why is board(2,1,-1) = 1?" in screen_text(pilot.app)
        await press(pilot, "right_square_bracket")
        assert "Why is board(2,1,0) = 0?" in screen_text(pilot.app)
        await click_on(pilot, "won(1)")
        assert "won(1) has no value yet" in screen_text(pilot.app)


@needs_corpus
async def test_a_failing_play_opens_at_its_first_wrong_value(tmp_path):
    (plays := tmp_path / "game.plays").write_text(f"plays 1\n{FIRST_STONE}{FIRST_STONE}")
    session = Session.open(Request(str(UPSIDE_DOWN), propagate=False))
    failing = first_failing_play(str(plays), session.game.formula)
    async with running(QbfApp(lambda: PlayScreen(session, failing=failing))) as pilot:
        assert "line 3: ∃ should win this play" in " ".join(screen_text(pilot.app).split())
        assert "The mistake is at line 189" in screen_text(pilot.app)


@needs_corpus
def test_in_lines_the_failing_play_is_played_out(tmp_path):
    (plays := tmp_path / "game.plays").write_text(f"plays 1\n{FIRST_STONE}")
    result = CliRunner().invoke(qbftui, ["play", str(UPSIDE_DOWN), "--plays", str(plays), "--plain"])
    assert "∃ should win this play" in result.stderr
    assert "result: forall wins" in result.stdout


# White's move colours its cell black, in line 69.
WRONG_COLOUR = CORPUS / "mistakes" / "qsage" / "p15-F.qcir.xz"


@needs_corpus
async def test_a_lifted_encoding_shows_the_state_of_any_cell():
    async with running(play_app(WRONG_COLOUR, side="forall")) as pilot:
        await press(pilot, "2", "enter", "i")
        await answer(pilot, "C", "move2=3")
        assert "give a value for position" in screen_text(pilot.app).lower()
        await press(pilot, "escape")
        for cell, occupied in ((2, 1), (15, 0)):
            await answer(pilot, "C", f"position={cell}")
            await answer(pilot, "slash", "predicate[2,0]")
            assert f"This is the cell position = {cell}" in screen_text(pilot.app)
            assert f"Why is predicate[2,0] = {occupied}?" in screen_text(pilot.app)


@needs_corpus
def test_a_rule_that_forces_the_wrong_value_comes_first_though_it_needs_earlier_rules():
    play = "exists move1=1\nforall move2=2\nexists move3=8\nassert position == 2 -> predicate[2,1]\nwinner forall"
    formula = load(WRONG_COLOUR)
    (failure,) = check(formula, plays=f"plays 1\n{play}\n").failures
    assert 69 in [rule.line for rule in failure.rules[:3]]


# The frame axiom of white's move, in line 81, is not connected to the output.
NO_FRAME = CORPUS / "mistakes" / "qsage" / "p14-F.qcir.xz"


@needs_corpus
async def test_a_failing_play_shows_the_gate_that_the_output_does_not_read(tmp_path):
    play = "exists move1=8\nforall move2=9\nexists move3=4\nwinner forall"
    (plays := tmp_path / "game.plays").write_text(f"plays 1\n{play}\n")
    session = Session.open(Request(str(NO_FRAME), propagate=False))
    failing = first_failing_play(str(plays), session.game.formula)
    async with running(QbfApp(lambda: PlayScreen(session, failing=failing))) as pilot:
        assert "the output does not depend on it" in screen_text(pilot.app)
        assert "line 81" in screen_text(pilot.app)


@needs_corpus
def test_a_number_that_helpers_spell_is_shown_whole_and_can_be_played():
    formula = load(NO_FRAME)
    lines = explain(formula).lines
    turns = [re.findall(r"(\w+) = (\d+)", line) for line in lines if re.match(r"  [∃∀] move", line)]
    assert [name for name, _ in turns[-1]] == ["move3", "goal_path_1", "goal_path_2", "goal_path_3"]
    play = Play().exists(dict(turns[0])).forall(dict(turns[1])).exists(dict(turns[2])).winner("exists")
    assert check(formula, plays=play).ok
