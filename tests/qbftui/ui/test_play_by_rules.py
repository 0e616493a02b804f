"""The play screen on formulas of real size: rules, values and helpers."""

import os

import pytest

from puzzles.families.random_models import model_a
from qbftui.playing.store import Medal, Store
from solvers.formats.qdimacs import write_qdimacs
from tests.support.outside import CORPUS, ENCODINGS, needs_corpus
from tests.support.screens import SMALL, answer, play_app, press, running, screen_text, until

WEATHER = """qbf 1
forall rain
exists coat in none light heavy
exists layers in 0..999
exists hat
rule "stay dry": !rain | coat != none
rule "stay warm": layers > 500 & hat
"""


def flowing(app):
    return " ".join(screen_text(app).split())


@pytest.fixture
def weather(tmp_path):
    (tmp_path / "weather.qbf").write_text(WEATHER)
    return tmp_path / "weather.qbf"


async def test_an_encoding_is_shown_by_its_rules_and_played_by_its_values():
    async with running(app := play_app(ENCODINGS / "right-7.qdimacs")) as pilot:
        assert "∃ [mx1] ▸ ∀ o2 ▸ ∃ mx3" in flowing(app)
        assert "at most one of mx1[·]" in screen_text(app)
        await press(pilot, *["right"] * 4, "enter")
        assert "∃ mx1 = b2 played by you" in flowing(app)
        assert "X1_b2 +" in screen_text(app)
        assert "[mx3]" in screen_text(app)
        await press(pilot, "u")
        assert "enter mx1 = b2" in flowing(app)


async def test_one_key_gives_the_bare_clauses_and_bits_and_takes_them_away():
    async with running(app := play_app(ENCODINGS / "right-7.qdimacs")) as pilot:
        await press(pilot, "c")
        assert "¬mx1_a1 ∨ ¬mx1_a2" in screen_text(app)
        await press(pilot, "f", "c")
        assert "mx1 = a2 a3 b1" in flowing(app)


async def test_enter_opens_a_rule_once_the_user_has_moved_to_it():
    async with running(app := play_app(ENCODINGS / "right-7.qdimacs")) as pilot:
        await press(pilot, "down", "enter")
        assert "mx1 = a1 → mx1 ≠ a2" in screen_text(app)
        assert app.screen.game.moves == []


@needs_corpus
async def test_hex_is_played_by_its_move_variables_alone():
    async with running(app := play_app(CORPUS / "authored" / "LN_hein_04_3x3_05_SAT.qcir"), SMALL) as pilot:
        game = app.screen.game
        for _ in range(3):
            winning = app.screen.session.judgement.move
            while not set(app.screen.cursor.option.literals) <= set(winning):
                await press(pilot, "right")
            await press(pilot, "enter")
        assert game.winner == "exists"
        await press(pilot, "u")
        assert "[move5]" in screen_text(app)


async def test_values_are_chosen_or_typed_and_the_ending_names_the_rule(weather):
    async with running(app := play_app(weather, side="both"), SMALL) as pilot:
        await press(pilot, "t", "right", "enter")
        assert "type one of 0, 1, 2, …, 999" in screen_text(app)
        await press(pilot, "enter", *"1000", "enter")
        assert "layers cannot be '1000'" in screen_text(app)
        await press(pilot, "backspace", "enter")
        assert "coat=light layers=100" in screen_text(app)
        assert "could not keep the rule “stay warm” (line 7)" in flowing(app)


async def test_a_large_formulas_outline_comes_after_its_first_screen(tmp_path):
    (tmp_path / "big").write_text(write_qdimacs(model_a("e50,a50,e900", 2_500).formula))
    async with running(app := play_app(tmp_path / "big", think=0)):
        assert app.screen.session.worker.setup.outline.rules
        assert "c for clauses" in screen_text(app)


async def test_an_edit_of_the_file_is_noticed(weather):
    async with running(app := play_app(weather, side="both")) as pilot:
        await answer(pilot, "m", "rain")
        weather.write_text(WEATHER.replace("stay dry", "keep dry"))
        os.utime(weather, (1, 1))
        await until(pilot, lambda: "The file has changed" in screen_text(app))
        await press(pilot, "l")
        assert "keep dry" in screen_text(app)
        assert "The file has changed" not in screen_text(app)


GIVEAWAYS = ("wins", "can still win", "can force a win", "is pure", "forces", "leaves")


async def test_past_the_first_lessons_a_puzzle_gives_nothing_away():
    async with running(app := play_app("hard/kbkf-3")) as pilot:
        while not app.screen.game.winner:
            assert [words for words in GIVEAWAYS if words in screen_text(app).partition("╭")[2]] == []
            assert "your move" in screen_text(app).splitlines()[0]
            await press(pilot, "t")
    assert not Store().has_seen_answer("hard/kbkf-3")


async def test_one_key_turns_the_help_on_at_the_price_of_the_star():
    async with running(app := play_app("hard/kbkf-3")) as pilot:
        await press(pilot, "A", "y")
        assert "you can still win" in screen_text(app)
        await press(pilot, "A", "R")
        while not app.screen.game.winner:
            await press(pilot, "t" if app.screen.session.judgement.move[0] > 0 else "f")
    assert Store().medals() == {"hard/kbkf-3": Medal.WON}
