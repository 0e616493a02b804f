"""The trace screen's profile, its rules, and playing against a proof."""

from qbftui.debugger import inputs
from qbftui.debugger.narration import sentence
from qbftui.ui.screens.play import PlayScreen
from tests.qbftui.debugger.test_proofs import LONG, PROOF, as_bytes
from tests.support.outside import ENCODINGS
from tests.support.screens import SMALL, answer, click_on, press, running, screen_text, trace_app, until


async def test_a_row_of_the_profile_leads_to_its_events():
    async with running(app := trace_app("hard/kbkf-3", "qdpll"), SMALL) as pilot:
        await press(pilot, "percent_sign")
        await until(pilot, lambda: "4 ∀ guard2" in screen_text(app))
        await click_on(pilot, "4 ∀ guard2", times=2)
        run, visited = app.screen.run, []
        for _ in range(3):
            visited.append(run.step)
            await press(pilot, "full_stop")
        tries = [step for step in run.timeline.steps_of["decide"] if "guard2" in sentence(run.timeline, step)]
        assert visited == tries[:3]
        assert "∀ tries guard2" in screen_text(app)


async def test_two_profiles_stand_side_by_side():
    async with running(app := trace_app("hard/kbkf-3", "qdpll", "cegar"), SMALL) as pilot:
        await press(pilot, "percent_sign")
        await until(pilot, lambda: "in all" in screen_text(app) and "Enter on a row" in screen_text(app))
        assert any("qdpll" in row and "│  cegar" in row for row in screen_text(app).splitlines())


async def test_a_proofs_strategy_is_shown_checked_and_played_against(tmp_path):
    (tmp_path / "proof").write_bytes(as_bytes(PROOF))
    async with running(app := trace_app(tmp_path / "proof"), SMALL) as pilot:
        assert "x2 = x1" in screen_text(app)
        assert "checked ✓" in screen_text(app)
        await press(pilot, "P")
        await until(pilot, lambda: isinstance(app.screen, PlayScreen))
        await press(pilot, "t")
        assert (set(app.screen.game.assignment), app.screen.game.winner) == ({1, 2}, "exists")


async def test_a_long_distance_proof_says_why_it_cannot_be_played_against(tmp_path):
    (tmp_path / "proof").write_bytes(as_bytes(LONG))
    async with running(app := trace_app(tmp_path / "proof")) as pilot:
        await press(pilot, "P")
        await until(pilot, lambda: "holds no plain strategy" in screen_text(app))


async def test_an_outline_that_comes_late_names_rules_and_takes_breakpoints(monkeypatch):
    monkeypatch.setattr(inputs, "MOST_CLAUSES_WAITED_FOR", 10)
    async with running(app := trace_app(ENCODINGS / "wrong-sign.qdimacs", "qdpll")) as pilot:
        await until(pilot, lambda: app.screen.outline.rules)
        await answer(pilot, "b", "rule:O move at 2")
        await press(pilot, "full_stop")
        assert 'of "O move at 2' in screen_text(app)
