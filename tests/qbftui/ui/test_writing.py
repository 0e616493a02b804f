"""The screens of strategies and repairs."""

import subprocess
import sys

import pytest
from textual import events

from puzzles.catalogue import bundled_set, find_puzzle
from qbftui.playing.attempts import open_attempt
from qbftui.playing.request import Request
from qbftui.playing.store import Medal, Store
from qbftui.ui.app import QbfApp, screen_for
from qbftui.ui.screens.browser import BrowserScreen
from qbftui.ui.screens.editor import WritingScreen
from qbftui.ui.styled_text import plain
from tests.support.outside import ROOT
from tests.support.screens import SMALL, browser_app, click_on, press, running, screen_text, until


def writing_app(address):
    return QbfApp(lambda: screen_for(open_attempt(find_puzzle(address)), Request(address)))


async def shows(pilot, text):
    await until(pilot, lambda: text in screen_text(pilot.app))


async def test_a_strategy_is_completed_beaten_turn_by_turn_mended_and_won():
    async with running(writing_app("strategies/forecast"), SMALL) as pilot:
        editor = pilot.app.screen.editor
        await pilot.press("c", "l", "tab", "enter", "r", "i", "a", "n")
        await shows(pilot, "Line 2, column 8: 'rian' is not declared. Did you mean 'rain'?")
        marked = [span for span in editor.get_line(1).spans if span.style.underline]
        assert [(span.start, span.end) for span in marked] == [(7, 11)]
        await pilot.press("ctrl+w", "0", "ctrl+r")
        await shows(pilot, "you break “stay dry”")
        await shows(pilot, '✗ rule "stay dry"')
        await pilot.press("shift+tab", "left", "left")
        assert all(text in screen_text(pilot.app) for text in ("∃ pack = 1", "∀ rain = ?", "2 of 4 turns"))
        await pilot.press("i", "backspace", "r", "a", "tab", "enter", "enter")
        await shows(pilot, "★ solved")
        assert editor.text == "pack = cloudy\nopen = rain\n"
        assert "yours: 2 symbols · shortest known: 2 symbols" in screen_text(pilot.app)
        await press(pilot, "enter")
        await shows(pilot, "The porch light")
    assert Store.shared().medals() == {"strategies/forecast": Medal.CLEAN}


async def test_a_repair_is_found_accused_and_rewritten_from_the_browser():
    repairs = bundled_set("repairs")._replace(puzzles=(find_puzzle("repairs/umbrella"),))
    async with running(browser_app([repairs]), SMALL) as pilot:
        await press(pilot, "enter")
        await shows(pilot, "Set up a play")
        await pilot.press("enter")
        await shows(pilot, "by the story too")
        await pilot.press("t", "up", "enter")
        await shows(pilot, "Found.")
        await click_on(pilot, "stay dry")
        await pilot.press("enter", "y", *["left"] * len("umbrella"), "backspace", "ctrl+r")
        await shows(pilot, "★ solved")
        await press(pilot, "escape")
        assert isinstance(pilot.app.screen, BrowserScreen)
        assert "★ Wet through" in screen_text(pilot.app)


async def test_in_the_editor_letters_are_text_and_text_is_never_markup():
    async with running(writing_app("strategies/copycat"), SMALL) as pilot:
        screen = pilot.app.screen
        await pilot.press("tab", *"qhRNsz")
        await pilot.resize_terminal(120, 36)
        await pilot.press("q")
        pilot.app.post_message(events.Paste(" `[/b]\x1b[2J`\r\n[bold]"))
        await shows(pilot, "[bold]")
        assert screen.editor.text == "x = qhRNszq `[/b]�[2J`\n[bold]"
        await pilot.press("f4")
        assert screen.editor.text == "x = "
        await pilot.press("ctrl+z", "question_mark")
        assert "how many of them hold" in screen_text(pilot.app)
        assert screen.attempt.draft.text.endswith("[bold]")
        await pilot.press("escape", "f2", "y")
        assert "no star" in screen_text(pilot.app)


_KILLED_WHILE_TYPING = """
import asyncio, os, signal
from tests.qbftui.ui.test_writing import writing_app

async def main():
    async with writing_app("strategies/porch-light").run_test() as pilot:
        await pilot.press(*"dark &")
        os.kill(os.getpid(), signal.SIGKILL)

asyncio.run(main())
"""


async def test_a_half_written_answer_survives_a_kill():
    assert subprocess.run([sys.executable, "-c", _KILLED_WHILE_TYPING], cwd=ROOT, timeout=120).returncode == -9
    async with running(writing_app("strategies/porch-light"), SMALL) as pilot:
        assert isinstance(pilot.app.screen, WritingScreen)
        assert "1  lamp = dark &" in screen_text(pilot.app)


async def test_a_half_written_answer_is_offered_among_the_unfinished():
    async with running(writing_app("strategies/adder"), SMALL) as pilot:
        await pilot.press("a", "0")
    async with running(app := browser_app(), SMALL) as pilot:
        await press(pilot, "U")
        await shows(pilot, "s2 = a0")
        assert isinstance(app.screen, WritingScreen)


async def test_of_several_broken_duties_the_one_that_decides_is_marked():
    async with running(app := writing_app("repairs/too-late"), SMALL) as pilot:
        await press(pilot, "up", "up")
        assert "o4 <= left3 ← broken first" in " ".join(" ".join(map(plain, app.screen.formula_pane.lines)).split())


@pytest.mark.parametrize(("size", "least_rows"), [((80, 24), 8), ((120, 36), 18), ((200, 50), 32)])
async def test_a_strategy_gives_its_scene_most_of_the_room(size, least_rows):
    async with running(app := writing_app("strategies/two-guards"), size):
        play, formula = app.screen.play_pane, app.screen.formula_pane
        assert "█" in screen_text(app)
        assert (play.size.width >= formula.size.width, play.size.height >= least_rows) == (True, True)
        assert len(formula.lines) <= formula.size.height


async def test_a_missing_rule_needs_only_its_expression():
    async with running(writing_app("repairs/poltergeist"), SMALL) as pilot:
        screen = pilot.app.screen
        screen.attempt.accuse(screen.attempt.task.suspects.index("missing"))
        screen.begin_step()
        screen.editor.insert("act != flick -> lamp1 == lamp0")
        await pilot.pause()
        await pilot.press("ctrl+r")
        await shows(pilot, "solved")
        assert screen.editor.text == "rule: act != flick -> lamp1 == lamp0"


async def test_a_small_play_pane_shows_the_scene_and_every_move():
    async with running(app := writing_app("strategies/fox"), SMALL):
        assert all(text in screen_text(app) for text in ("day 4", "look4=?", "fox4=?"))
