from qbftui.playing.store import Medal, Store
from tests.support.screens import SMALL, click_on, play_app, press, running, screen_text


async def test_a_click_on_a_place_names_it():
    async with running(app := play_app("boards/geography-world"), SMALL) as pilot:
        await click_on(pilot, "· Luanda")
        assert app.screen.game.position.board.state(app.screen.game.position.true).history[0][1].label == "Luanda"


async def test_a_click_on_a_hole_puts_the_pigeon_there():
    async with running(app := play_app("bug-hunts/five-pigeons"), SMALL) as pilot:
        await click_on(pilot, "· │ · │  ")
        assert app.screen.formula.find_literal("ada@3") in app.screen.game.assignment


async def test_the_chosen_move_is_drawn_before_it_is_made():
    async with running(app := play_app("boards/edge-reply"), SMALL) as pilot:
        before = app.export_screenshot()
        await press(pilot, "down")
        assert app.export_screenshot() != before
        assert not app.screen.game.moves


async def test_the_graph_follows_a_draft_of_the_switches():
    async with running(app := play_app("implications/sabotage"), SMALL) as pilot:
        assert "lamp → bell" not in screen_text(app)
        await press(pilot, "space")
        assert "lamp → bell" in screen_text(app)
        assert not app.screen.game.moves


async def test_a_papers_game_starts_after_its_questions():
    async with running(app := play_app("papers/apt-figure"), SMALL) as pilot:
        await press(pilot, "t", "m", "e")
        assert app.screen.game.assignment == ()
        await press(pilot, "3", "2", "t", "t", "f")
    assert Store().medals() == {"papers/apt-figure": Medal.CLEAN}


async def test_the_panes_show_the_position_that_a_question_is_about():
    async with running(app := play_app("papers/qcdcl-learns"), SMALL) as pilot:
        for _ in range(2):
            assert app.screen.game.moves == []
            assert "∃ a=0 b=0  ▸  ∀ u=0  ▸  ∃ c d" in screen_text(app)
            assert "3 ✓ ¬a ∨ ¬u ∨ d" in screen_text(app)
            await press(pilot, "1", "1", "1")
            assert app.screen.game.moves[0].player == "exists"
            await press(pilot, "R")
