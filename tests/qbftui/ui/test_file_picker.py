import shutil

from puzzles.manifest import read_set
from qbftui.ui.screens.play import PlayScreen
from tests.support.outside import INPUTS
from tests.support.screens import browser_app, press, running, screen_text, until


async def open_picker(pilot, showing):
    await press(pilot, "ctrl+o")
    await until(pilot, lambda: showing in screen_text(pilot.app))


async def test_the_file_picker_opens_a_file_and_reports_a_bad_one(tmp_path, monkeypatch):
    shutil.copy(INPUTS / "crlf.qdimacs", tmp_path / "[b]good.qdimacs")
    shutil.copy(INPUTS / "web-page.qdimacs", tmp_path / "bad.qdimacs")
    monkeypatch.chdir(tmp_path)
    async with running(app := browser_app([read_set(tmp_path)])) as pilot:
        await open_picker(pilot, "  bad.qdimacs")
        await press(pilot, "end", "enter")
        assert "bad.qdimacs" in screen_text(app)
        assert not isinstance(app.screen, PlayScreen)
        await open_picker(pilot, "  [b]good.qdimacs")
        await press(pilot, "end", "up", "enter")
        assert "[b]good.qdimacs" in screen_text(app)
        assert isinstance(app.screen, PlayScreen)


async def test_the_file_picker_goes_up_and_plays_a_folder(tmp_path, monkeypatch):
    for name in ("here", "there"):
        (tmp_path / "top" / name).mkdir(parents=True)
    shutil.copy(INPUTS / "crlf.qdimacs", tmp_path / "top" / "there" / "homework.qdimacs")
    monkeypatch.chdir(tmp_path / "top" / "here")
    async with running(app := browser_app()) as pilot:
        await open_picker(pilot, "here")
        await press(pilot, "left")
        await until(pilot, lambda: "▸ there" in screen_text(app))
        await press(pilot, "end", "p")
        assert "homework" in screen_text(app)
