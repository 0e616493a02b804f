from qbftui.ui.screens.outline_dialog import OutlineDialog
from tests.support.screens import SMALL, answer, play_app, press, running, screen_text

NAMELESS = "p cnf 6 2\ne 1 2 3 4 0\na 5 0\ne 6 0\n1 2 5 6 0\n3 4 -6 0\n"


async def test_variables_are_named_as_a_value_or_hidden_and_the_file_serves_next_time(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "f.qdimacs").write_text(NAMELESS)
    async with running(app := play_app("f.qdimacs"), SMALL) as pilot:
        await press(pilot, "V", "space", "space")
        await answer(pilot, "n", "step")
        await press(pilot, "space", "space", "x", "s", "enter")
        await press(pilot, "right")
        assert "enter  step = 1" in screen_text(app)
    async with running(app := play_app("f.qdimacs", outline="f.outline", side="both"), SMALL) as pilot:
        await answer(pilot, "m", "step=2")
        assert {-1, 2} <= set(app.screen.game.assignment)
        assert app.screen.game.winner or app.screen.game.to_move == "forall"


async def test_a_value_across_blocks_is_refused_and_changes_are_not_dropped_unawares(tmp_path):
    (tmp_path / "f").write_text(NAMELESS)
    async with running(app := play_app(tmp_path / "f")) as pilot:
        await press(pilot, "V", "x", "b", "end", "space")
        await answer(pilot, "o", "pick")
        assert "must all be of one block" in screen_text(app)
        await press(pilot, "escape", "escape")
        assert isinstance(app.screen, OutlineDialog)
        assert "Not saved yet" in screen_text(app)
