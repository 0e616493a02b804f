"""Typing a formula in the browser's editor, and how a typed formula is shown."""

from textual import events

from qbftui import load
from qbftui.playing.store import Store
from qbftui.ui.screens.trace import TraceScreen
from tests.support.screens import SMALL, answer, browser_app, play_app, press, running, screen_text, until

FORMULA = "forall x exists y (x | y) & (!x | !y)"


async def type_in(pilot, text, expected):
    pilot.app.post_message(events.Paste(text))
    await until(pilot, lambda: expected in screen_text(pilot.app))


async def test_a_mistake_is_marked_while_typing_and_the_mended_formula_is_played_and_traced():
    async with running(app := browser_app(), SMALL) as pilot:
        await press(pilot, "E")
        await type_in(pilot, "forall x exists y (x | ) & y", "Line 1, column 24")
        assert [span.start for span in app.screen.editor.get_line(0).spans if span.style.underline] == [23]
        await press(pilot, "f7")
        await type_in(pilot, FORMULA, "This is a formula")
        await type_in(pilot, " & (", "The order of play")
        assert "2 clauses" not in screen_text(app)
        await press(pilot, *["backspace"] * 4)
        await until(pilot, lambda: "2 clauses" in screen_text(app))
        await press(pilot, "ctrl+r")
        assert app.screen.formula.clauses == [(1, 2), (-1, -2)]
        await press(pilot, "escape", "ctrl+t")
        assert isinstance(app.screen, TraceScreen)


async def test_a_draft_is_kept_and_saved_as_a_file_that_reads_back(tmp_path):
    async with running(browser_app(), SMALL) as pilot:
        await press(pilot, "E")
        await type_in(pilot, FORMULA, "This is a formula")
    async with running(app := browser_app(), SMALL) as pilot:
        await press(pilot, "E")
        assert app.screen.editor.text == FORMULA
        await answer(pilot, "ctrl+s", str(tmp_path / "mine.qbf"))
        await answer(pilot, "ctrl+s", str(tmp_path / "mine.qbf"))
        assert "already exists" in screen_text(app)
    assert load(tmp_path / "mine.qbf").clauses == [(1, 2), (-1, -2)]


async def test_the_screen_shows_the_formula_as_typed_and_as_played_also_after_resuming():
    async with running(app := play_app("exists p q: (p | q) & !exists x (x & p & q)", side="both")) as pilot:
        assert "As typed   exists p q: (p | q) & !exists x (x & p & q)" in screen_text(app)
        assert "Played as  ∃p q ∀x" in screen_text(app)
        await press(pilot, "t")
    assert len(Store().saved_games()) == 1
    async with running(app := browser_app()) as pilot:
        await press(pilot, "U")
        assert "As typed   exists p q:" in screen_text(app)
