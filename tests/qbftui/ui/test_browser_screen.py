from qbftui.playing.store import Store
from qbftui.ui.app import QbfApp
from qbftui.ui.screens.browser import BrowserScreen
from tests.support.screens import (
    SMALL,
    answer,
    browser_app,
    press,
    running,
    screen_text,
    settle,
    until,
)


async def test_enter_starts_the_tutorial_and_a_win_shows_in_the_browser():
    async with running(app := browser_app(), SMALL) as pilot:
        await press(pilot, "enter", "f", "escape")
        assert "★ Tea or cake" in screen_text(app)
        await press(pilot, "N")
        assert app.screen.puzzle.id == "tutorial/penalty-save"


async def test_only_a_first_start_is_welcomed_and_led_to_the_first_lesson():
    async with running(app := QbfApp(lambda: BrowserScreen(greets=True)), SMALL) as pilot:
        assert "Welcome" in screen_text(app)
        await press(pilot, "enter")
        assert app.screen.puzzle.id == "tutorial/first-move"
    async with running(app := QbfApp(lambda: BrowserScreen(greets=True)), SMALL):
        assert isinstance(app.screen, BrowserScreen)


async def test_a_game_that_was_left_is_resumed_in_another_run():
    async with running(app := browser_app()) as pilot:
        await answer(pilot, "slash", "nim xor")
        await press(pilot, "enter", "enter")
        left_at = app.screen.game.assignment
    async with running(app := browser_app()) as pilot:
        await press(pilot, "U")
        assert (app.screen.puzzle.id, app.screen.game.assignment) == ("boards/nim-xor", left_at)
        assert len(Store().saved_games()) == 1


async def test_a_papers_puzzle_opens_in_trace_with_its_engine():
    async with running(app := browser_app()) as pilot:
        await answer(pilot, "slash", "rintanen-2")
        await press(pilot, "T", "y")
        assert app.screen.timeline.engine == "unfold"


async def test_the_daily_puzzle_opens():
    async with running(app := browser_app()) as pilot:
        await press(pilot, "right", "enter")
        assert app.screen.puzzle.id.startswith("day/")


async def test_with_a_home_that_cannot_be_written_the_game_plays_and_says_so(home):
    home.write_text("a file is in the way")
    async with running(app := browser_app()) as pilot:
        assert "Progress is not being saved" in screen_text(app)
        await press(pilot, "enter", "f")
        assert "You win" in screen_text(app)


async def test_the_theme_is_remembered():
    async with running(app := browser_app()) as pilot:
        app.theme = "qbftui-light"
        await until(pilot, lambda: Store().setting("theme"))
    assert browser_app().theme == "qbftui-light"


async def test_running_out_of_memory_behind_a_progress_dialog_is_reported():
    def exhaust(progress):
        raise MemoryError

    async with running(browser_app()) as pilot:
        pilot.app.screen.wait_for("Reading", exhaust, print)
        await settle(pilot)
        assert "Out of memory" in screen_text(pilot.app)
