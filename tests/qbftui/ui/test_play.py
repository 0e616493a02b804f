import os
import signal
from itertools import product

import pytest

from benchmarks.workloads import pigeonhole
from puzzles.families.random_models import model_a
from qbftui.playing.store import Medal, Store
from qbftui.ui.widgets.clauses_pane import ClausesPane
from solvers.formats.qdimacs import write_qdimacs
from tests.support.outside import INPUTS
from tests.support.processes import are_gone
from tests.support.screens import SMALL, answer, click_on, play_app, press, running, screen_text, settle, until


def key_for(value):
    return "t" if value else "f"


async def test_a_whole_game_as_exists_earns_a_star_and_shows_the_lesson():
    async with running(app := play_app("tutorial/first-move"), SMALL) as pilot:
        assert "you can still win" in screen_text(app)
        await press(pilot, "f")
        assert "★ You win" in screen_text(app)
        assert "Lesson: " in screen_text(app)
        await press(pilot, "enter")
        assert "The save" in screen_text(app)
        child = app.screen.session.worker.child.pid
    assert Store().medals() == {"tutorial/first-move": Medal.CLEAN}
    assert are_gone([child])


async def test_a_whole_game_as_forall_with_a_hint_counts_for_less():
    async with running(app := play_app("tutorial/turn-order")) as pilot:
        await press(pilot, "h", "y")
        assert "Hint: Make a differ from x." in screen_text(app)
        await press(pilot, key_for(-1 in app.screen.game.assignment))
        assert "✓ You win" in screen_text(app)
        assert "is false" in screen_text(app)
    assert Store().medals() == {"tutorial/turn-order": Medal.WON}


async def test_a_slip_is_punished_reviewed_and_retried():
    async with running(app := play_app("tutorial/look-ahead", assist=True)) as pilot:
        game = app.screen.game
        await press(pilot, "f")
        assert "∀ can force a win" in screen_text(app)
        while not game.winner:
            await press(pilot, "t")
        assert "you lost" in screen_text(app)
        await press(pilot, "v")
        assert "x = 1 would have won" in screen_text(app)
        await press(pilot, "enter")
        assert (len(game.moves), "you can still win" in screen_text(app)) == (1, True)
        await press(pilot, "r")
        assert game.winner == "forall"


@pytest.mark.parametrize("key", ["u", "R"])
async def test_after_taking_a_move_back_the_other_value_goes_to_the_same_variable(key):
    async with running(app := play_app("tutorial/pure-literals", side="both")) as pilot:
        await press(pilot, "right", "t", key, "f")
        assert app.screen.game.assignment[0] == -2


async def test_the_engines_moves_for_the_user_are_marked_as_such():
    async with running(app := play_app("hard/equality-3", side="both")) as pilot:
        await press(pilot, "e", "y")
        assert "played by the engine, for you" in screen_text(app)
        assert "played by you" not in screen_text(app)


async def test_a_puzzles_solution_is_hidden_until_asked_for():
    async with running(app := play_app("tutorial/strategy")) as pilot:
        assert "xor" not in screen_text(app)
        await press(pilot, "s", "y")
        assert "x = a xor b" in screen_text(app)
        assert "∃ wins · cegar · checked ✓" in screen_text(app)


async def test_the_panes_are_linked_and_the_mouse_plays():
    async with running(app := play_app("tutorial/forced-moves", side="both")) as pilot:
        await click_on(pilot, "push = 1")
        await click_on(pilot, "forced by clause 2")
        assert "▶2 ✓ ¬d1 ∨ d2" in screen_text(app)
        await click_on(pilot, "undo")
        await click_on(pilot, "vase")
        assert "[vase]" in screen_text(app)


async def test_at_80_by_24_panes_fold_into_tabs():
    async with running(app := play_app("tutorial/strategy"), SMALL) as pilot:
        assert "opponent’s move" in screen_text(app)
        await click_on(pilot, "Strategy")
        assert "is hidden" in screen_text(app)
        await press(pilot, "shift+tab", "z")
        assert "opponent’s move" in screen_text(app)
        assert " ∨ " not in screen_text(app)


async def test_a_move_is_typed_and_a_bad_one_is_not_lost():
    async with running(app := play_app("hard/equality-3", side="both")) as pilot:
        await answer(pilot, "m", "bit1 nobody")
        assert "there is no variable 'nobody'" in screen_text(app)
        await press(pilot, *["backspace"] * 7, "enter")
        await answer(pilot, "m", "-bit2 bit3=1")
        assert app.screen.game.assignment == (1, -2, 3)


async def test_a_boards_strategy_is_a_tree_of_its_moves_with_the_line_played_marked():
    async with running(app := play_app("boards/edge-reply")) as pilot:
        assert "if ∀" not in screen_text(app)
        await press(pilot, "s", "y", *"eee")
        marked = [row for row in screen_text(app).splitlines() if "▶" in row]
        moves = [move.label for _, move in app.screen.position.board.state(app.screen.position.true).history]
        assert f"if ∀ {moves[-2]} → ∃ {moves[-1]}  ∃ has won" in marked[-1]


async def test_a_board_is_played_by_arrows_and_by_clicks():
    async with running(app := play_app("boards/edge-reply")) as pilot:
        await press(pilot, "down", "enter")
        assert app.screen.game.position.board.state(app.screen.position.true).history[0][1].label == "c2"
        board = app.screen.panes.picture.content_region
        for x, y in product(range(board.x, board.right, 5), range(board.y, board.bottom, 3)):
            if len(app.screen.game.moves) < 4:
                await pilot.click(offset=(x, y))
                await settle(pilot)
        assert len(app.screen.game.position.board.state(app.screen.position.true).history) >= 3


async def test_names_stay_text_in_every_pane_and_dialog():
    async with running(app := play_app(INPUTS / "names-with-brackets.qdimacs", side="both")) as pilot:
        assert "at[/x] ∨ ¬[b]�[2Jmove" in screen_text(app)
        await press(pilot, "t", "v")
        assert "at[/x] = 1" in screen_text(app)


async def test_find_help_and_the_palette():
    async with running(app := play_app("refutations/one-four-three"), SMALL) as pilot:
        await answer(pilot, "slash", "carry4.64")
        assert "carry4.64 is set later" in screen_text(app)
        await answer(pilot, "slash", "#213")
        assert "Clause 213" in screen_text(app)
        await press(pilot, "question_mark")
        assert "Keys here" in screen_text(app)
        await press(pilot, "escape", "ctrl+p", *"engine finish")
        await until(pilot, lambda: "Key: e" in screen_text(app))
        await press(pilot, "enter")
        await until(pilot, lambda: "Give up the ★?" in screen_text(app))
        await press(pilot, "y")
        await until(pilot, lambda: "You win" in screen_text(app))


async def test_after_an_edit_one_key_replays_the_moves_that_are_still_legal(tmp_path):
    path = tmp_path / "f.qdimacs"
    path.write_text("c 1 a\nc 2 b\nc 3 c\np cnf 3 2\ne 1 2 3 0\n-1 -2 3 0\n1 2 3 0\n")
    async with running(app := play_app(path, propagate=False)) as pilot:
        await press(pilot, "t", "t")
        path.write_text("p cnf oops")
        await press(pilot, "l")
        assert "line 1" in screen_text(app).replace("\n ", "")
        path.write_text("c 1 c\nc 2 a\nc 3 b\np cnf 3 1\ne 1 2 0\na 3 0\n1 -2 3 0\n")
        await press(pilot, "l")
        assert app.screen.game.assignment == (2,)
        assert "1 of 2 moves are still legal" in screen_text(app)


async def test_a_broken_assertion_can_be_stepped_into(tmp_path):
    (tmp_path / "expected").write_text("-x\n")
    async with running(app := play_app("tutorial/copycat", assertions=str(tmp_path / "expected"))) as pilot:
        await press(pilot, "enter")
        assert app.screen.game.assignment[:2] == (1, 2)


async def test_the_engine_plays_both_sides_to_the_end():
    async with running(app := play_app("tutorial/turn-order", side="none")) as pilot:
        await until(pilot, lambda: "∀ won" in screen_text(app))
        assert len(app.screen.game.moves) == 2


@pytest.mark.parametrize("how", ["escape", "kill"])
async def test_keys_are_answered_while_an_engine_thinks_and_the_game_outlives_it(how, tmp_path):
    (tmp_path / "hard").write_text(write_qdimacs(pigeonhole()))
    async with (app := play_app(tmp_path / "hard", side="exists", think=600)).run_test() as pilot:
        await until(pilot, lambda: "thinking 1 s" in screen_text(app))
        session = app.screen.session
        await pilot.press("c", "end")
        assert f"Clause {len(session.game.formula.clauses)}" in screen_text(app)
        if how == "escape":
            await pilot.press("escape")
        while not session.game.moves:
            os.kill(session.worker.child.pid, signal.SIGKILL)
            await pilot.pause(0.2)
        await until(
            pilot, lambda: {"escape": "a guess: you stopped", "kill": "killed by signal 9"}[how] in screen_text(app)
        )
        assert session.game.is_users_turn


async def test_only_visible_rows_are_made(tmp_path, monkeypatch):
    (tmp_path / "big").write_text(write_qdimacs(model_a("e50,a50,e9000", 20_000).formula))
    made, row = set(), ClausesPane.row
    monkeypatch.setattr(ClausesPane, "row", lambda pane, index: made.add(index) or row(pane, index))
    async with play_app(tmp_path / "big", think=0).run_test() as pilot:
        await settle(pilot)
        await press(pilot, "c", "end")
    assert 19_999 in made
    assert len(made) < 100


async def test_a_typed_number_is_an_option_of_the_selected_value_before_it_is_a_variable():
    async with running(app := play_app("refutations/thirty-five"), SMALL) as pilot:
        await answer(pilot, "m", "5")
        assert "p=5 [q]" in screen_text(app)


async def test_a_preview_does_not_run_into_the_text_that_it_replaces():
    async with running(app := play_app("bug-hunts/ring-road"), SMALL):
        assert "┤ hub: red ├" in screen_text(app)


async def test_the_graph_is_still_there_when_the_lesson_speaks_of_it():
    async with running(app := play_app("tutorial/arrows"), SMALL) as pilot:
        await press(pilot, "f", "f")
        assert all(words in screen_text(app) for words in ("Lesson", "6 arrows"))


async def test_perfect_meets_a_threat_even_in_a_lost_game():
    async with running(app := play_app("boards/pincer"), SMALL) as pilot:
        await answer(pilot, "m", "b2")
        assert "∀ b2  ▸  ∃ b3" in screen_text(app)


async def test_on_a_puzzles_board_why_shows_best_play_and_costs_the_star():
    async with running(app := play_app("boards/edge-reply"), SMALL) as pilot:
        await press(pilot, "w", "y")
        assert all(words in screen_text(app) for words in ("With best play ∃ wins", "The goal is reached: X has three"))
        await press(pilot, "escape", "e", "e", "e")
        assert "No ★: you were shown the best play" in screen_text(app)


async def test_the_arrows_do_not_leap_to_the_far_end_of_a_plan():
    async with running(app := play_app("planning/open-floor"), SMALL) as pilot:
        await press(pilot, "left")
        assert all(words in screen_text(app) for words in ("enter  step1 = left", "› step2"))


async def test_a_puzzle_offers_to_resume_the_game_that_was_left():
    async with running(app := play_app("boards/hex-four"), SMALL) as pilot:
        assert "U resumes it" not in screen_text(app)
        await press(pilot, "enter")
        left_at = app.screen.game.assignment
    async with running(app := play_app("boards/hex-four"), SMALL) as pilot:
        assert "U resumes it" in screen_text(app)
        await press(pilot, "U")
        assert app.screen.game.assignment == left_at
