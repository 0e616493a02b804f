"""Direct moves on the play screen, what a loss shows, and what costs the star."""

import re

import pytest

from puzzles.catalogue import find_puzzle
from qbftui.playing.request import Request
from qbftui.playing.store import Medal, Store
from qbftui.ui.navigation import OpenPuzzle
from qbftui.ui.screens import editor_keys, play_keys
from qbftui.ui.screens.proof import ProofScreen
from qbftui.ui.screens.replay import ReplayScreen
from tests.support.outside import ROOT
from tests.support.screens import SMALL, browser_app, play_app, press, running, screen_rows, screen_text, settle, until


async def test_arrows_move_by_direction_on_the_board():
    async with running(app := play_app("boards/edge-reply"), SMALL) as pilot:
        visited = [app.screen.cursor.option.label]
        for key in ("down", "down", "left", "up", "left"):
            await press(pilot, key)
            visited.append(app.screen.cursor.option.label)
        assert visited == ["c1", "c2", "c3", "b3", "b2", "a2"]


async def test_digits_choose_a_number():
    async with running(app := play_app("refutations/thirty-five"), SMALL) as pilot:
        await press(pilot, "5", "enter", "7", "enter")
        assert app.screen.game.winner == "forall"


async def test_a_turn_of_switches_is_a_draft_until_enter():
    async with running(app := play_app("implications/sabotage"), SMALL) as pilot:
        await press(pilot, "space", "right", "space", "left", "space")
        assert not app.screen.game.moves
        await press(pilot, "enter")
        assert app.screen.game.moves[0].literals == (-1, 2, -3, -4, -5)


@pytest.mark.parametrize("source", [ROOT / "docs/examples/stones.qdimacs", "exists a b: a & b", "exists a: a & !a"])
async def test_a_game_is_not_over_before_the_user_has_moved(source):
    async with running(app := play_app(source), SMALL) as pilot:
        assert (app.screen.game.winner, app.screen.game.assignment) == (None, ())
        assert "Forced already" in screen_text(app)
        await press(pilot, "a")
        assert app.screen.game.user == "forall"


async def test_the_users_winning_move_is_not_made_for_them():
    async with running(app := play_app("tutorial/penalty-save"), SMALL) as pilot:
        assert not app.screen.game.winner
        await press(pilot, *("t" if ball > 0 else "f" for ball in app.screen.game.assignment))
        assert app.screen.game.winner == "exists"


async def test_after_a_loss_w_replays_the_losing_move_for_free_and_keeps_the_winning_one_secret():
    async with running(app := play_app("boards/edge-reply"), SMALL) as pilot:
        play = app.screen
        await press(pilot, "down", "enter")
        while not play.game.winner:
            await press(pilot, "enter")
        await press(pilot, "w")
        assert isinstance(app.screen, ReplayScreen)
        assert "c2  was the losing move" in screen_text(app)
        assert "would have won" not in screen_text(app)
        await press(pilot, "right")
        assert re.search(r"∀ answers \w\d\. \w+", screen_text(app))
        await press(pilot, "enter")
        assert (play.game.moves, play.session.score.why_no_star(play.game)) == ([], "")


@pytest.mark.parametrize("key", "hsweAT")
async def test_help_that_is_declined_costs_nothing(key):
    async with running(app := play_app("boards/edge-reply"), SMALL) as pilot:
        await press(pilot, key)
        assert "Give up the ★?" in screen_text(app)
        await press(pilot, "n")
        assert not app.screen.session.score.is_helped
    assert not Store().has_seen_answer("boards/edge-reply")


async def test_a_wrong_prediction_is_given_as_the_reason_for_a_missing_star():
    async with running(app := play_app("papers/apt-figure"), SMALL) as pilot:
        await press(pilot, "1", "1", "t", "t", "f")
        assert "a prediction was wrong" in screen_text(app)
    assert Store().medals() == {"papers/apt-figure": Medal.WON}


async def test_the_first_lesson_previews_its_moves_in_the_words_that_it_teaches():
    async with running(app := play_app("tutorial/first-move"), SMALL):
        assert "wishes are called clauses" in screen_text(app)
        assert "tea = 1  needs cake = 0, and then clause 3 is false: you lose" in screen_text(app)


@pytest.mark.parametrize("name", ["penalty-save", "penalty-shot", "forced-moves", "pure-literals", "the-bridge"])
async def test_later_lessons_say_nothing_that_tells_the_two_keys_apart(name):
    async with running(app := play_app(f"tutorial/{name}")):
        assert re.search(r"t  (\w+) = 1 *\n f  \1 = 0 *\n", screen_text(app))


async def test_the_opponent_is_named_in_plain_english():
    async with running(app := play_app("tutorial/penalty-save")):
        assert all(words in screen_text(app) for words in ("against a perfect player", "opponent’s move"))


async def test_in_a_proof_the_key_bar_says_what_enter_and_esc_do_to_a_pick():
    async with running(app := browser_app(), SMALL) as pilot:
        await open_puzzle(pilot, "proofs/reduce-first")
        await press(pilot, "enter")
        assert all(words in screen_text(app) for words in (" picked ", "enter drop pick", "esc drop pick"))
        await press(pilot, "enter")
        assert "picked" not in screen_text(app)
        await press(pilot, "enter", "down")
        assert "enter resolve" in screen_text(app)
        await press(pilot, "enter")
        assert "Get rid of u first." in " ".join(screen_text(app).split())
        assert "long-distance" not in screen_text(app)


async def test_a_small_editor_lists_restart_and_next():
    async with running(app := browser_app(), SMALL) as pilot:
        await open_puzzle(pilot, "strategies/eight-stones")
        assert all(words in screen_rows(app)[-1] for words in ("esc back", "F4 restart", "^n next", "F3 solution"))


def test_s_has_one_name_on_every_screen():
    keys = (*play_keys.KEYS, *editor_keys.KEYS, *ProofScreen.KEYS)
    assert [binding.description for binding in keys if binding.key_display == "s"] == ["solution"] * 3


async def test_left_and_right_jump_over_taken_cells_to_stay_in_their_row():
    async with running(app := play_app("boards/hex-four", side="both"), SMALL) as pilot:
        app.screen.play("b3")
        app.screen.play("c1")
        app.screen.action_choose(-app.screen.cursor.chosen)
        visited = [app.screen.cursor.option.label]
        for key in ("right", "left"):
            await press(pilot, key)
            visited.append(app.screen.cursor.option.label)
        assert visited == ["a1", "d1", "a1"]


async def test_the_cursor_stays_beside_the_users_last_move():
    async with running(app := play_app("boards/hex-four", side="both"), SMALL):
        app.screen.play("b3")
        app.screen.play("c1")
        assert app.screen.cursor.option.label in ("b2", "c3", "a4", "b4")


async def lose_and_ask_why(pilot, *moves):
    play = pilot.app.screen
    for move in moves:
        play.play(move)
        await settle(pilot)
    while not play.game.winner:
        await press(pilot, "enter")
    await press(pilot, "w")
    assert isinstance(pilot.app.screen, ReplayScreen)


async def test_r_restarts_from_the_replay():
    async with running(app := play_app("boards/edge-reply"), SMALL) as pilot:
        await lose_and_ask_why(pilot, "a2", "c1")
        await press(pilot, "R")
        assert app.screen.game.moves == []


async def test_a_bundled_puzzles_loss_names_the_rule_by_its_title_alone():
    async with running(app := play_app("riddles/two-eggs"), SMALL) as pilot:
        for floor in "5123":
            if not app.screen.game.winner:
                await press(pilot, floor, "enter")
        assert re.search(r"could not keep the rule “[^”]+”\. *\n", screen_text(app))


async def test_the_replay_marks_the_opponents_threats_on_the_board():
    async with running(app := play_app("boards/hold-the-draw"), SMALL) as pilot:
        await lose_and_ask_why(pilot, "b1")
        await press(pilot, "right")
        named = re.search(r"two winning moves, (\w+) and (\w+)", screen_text(app)).groups()
        assert app.screen.panes.picture.threats == named
        assert len(re.findall("! +!", screen_text(app))) == 2
        await press(pilot, "right")
        assert "Now ∃ can win with" in " ".join(screen_text(app).split())
        assert "! marks a threat" in screen_text(app)


async def open_puzzle(pilot, address):
    pilot.app.post_message(OpenPuzzle(find_puzzle(address), Request(address)))
    await until(pilot, lambda: address in screen_text(pilot.app) and pilot.app.screen.can_go_back)
