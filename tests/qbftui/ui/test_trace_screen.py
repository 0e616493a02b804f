from qbftui.playing.store import Store
from qbftui.ui.screens.play import PlayScreen
from tests.qbftui.debugger.test_proofs import REFUTATION
from tests.qbftui.debugger.test_run_check import FORCED_TOO_EARLY
from tests.support.screens import (
    SMALL,
    WIDE,
    answer,
    click_on,
    press,
    running,
    screen_text,
    trace_app,
    until,
)


async def test_stepping_breaking_and_asking_why():
    async with running(app := trace_app("hard/kbkf-3"), SMALL) as pilot:
        run = app.screen.run
        await press(pilot, "right", "right", "left")
        assert run.step == 1
        await answer(pilot, "b", "conflict")
        await press(pilot, "full_stop")
        assert run.step == run.timeline.steps_of["conflict"][0]
        await press(pilot, "w")
        assert "is a decision of" in screen_text(app)
        await press(pilot, "down", "down", "enter")
        assert run.timeline.event(run.step).kind in ("decide", "force")
        await answer(pilot, "g", "end")
        assert "the formula is false" in screen_text(app)


async def test_events_are_filtered_searched_and_played():
    async with running(app := trace_app("hard/kbkf-3", "qcdcl"), WIDE) as pilot:
        run = app.screen.run
        await answer(pilot, "k", "conflict")
        await press(pilot, "down")
        assert run.step in run.timeline.steps_of["conflict"]
        await answer(pilot, "slash", "backjump to level 0")
        assert run.timeline.tree.depth_at(run.step) == 0
        await press(pilot, *["plus"] * 5, "space")
        await until(pilot, lambda: run.step == len(run.timeline))
        assert "∀ wins · qcdcl · checked ✓" in screen_text(app)


async def test_the_tree_is_jumped_by_and_the_user_takes_over_and_comes_back():
    async with running(app := trace_app("hard/kbkf-3", "qdpll"), WIDE) as pilot:
        trace = app.screen
        await click_on(pilot, "│ ∀ guard1 = 1" if "│ ∀ guard1 = 1" in screen_text(app) else "∀ guard1 = 1  ", times=2)
        assert trace.timeline.event(step := trace.run.step).literals == (3,)
        await press(pilot, "p")
        assert isinstance(app.screen, PlayScreen)
        assert 3 in app.screen.game.assignment
        await press(pilot, "t", "escape")
        assert (app.screen, trace.run.step, Store().saved_games()) == (trace, step, [])


async def test_two_engines_side_by_side_and_the_export(tmp_path):
    async with running(app := trace_app("hard/kbkf-3", "qcdcl", "qdpll")) as pilot:
        await press(pilot, "d")
        assert "they part at decision" in screen_text(app)
        await press(pilot, "a")
        assert "qdpll vs qcdcl" in screen_text(app)
        await answer(pilot, "D", str(tmp_path / "run"))
        assert sorted(path.name for path in tmp_path.glob("*.dot")) == ["run-implications.dot", "run-tree.dot"]


async def test_a_spoiled_proof_opens_at_its_unsound_step(tmp_path):
    (tmp_path / "proof").write_text(REFUTATION.replace("3 2 0 1 2 0", "3 3 0 1 0").replace(" / ", "\n"))
    async with running(app := trace_app(tmp_path / "proof")):
        assert app.screen.timeline.event(app.screen.run.step).kind == "unsound"


async def test_an_unsound_recording_opens_at_its_first_unsound_step(tmp_path):
    (tmp_path / "run.jsonl").write_text(FORCED_TOO_EARLY)
    async with running(app := trace_app(tmp_path / "run.jsonl"), SMALL) as pilot:
        assert app.screen.run.step == 1
        assert "Step 1 is unsound: the clause is not unit" in screen_text(app)
        await press(pilot, "right", "Y", "w")
        assert "position: no variable is set" in screen_text(app)


async def test_a_student_reads_the_idea_and_the_terms_and_switches_the_engine():
    async with running(app := trace_app("hard/kbkf-3"), SMALL) as pilot:
        assert "QCDCL decides variables in the order of the prefix" in screen_text(app)
        await press(pilot, "x")
        assert app.screen.timeline.event(app.screen.run.step).kind == "conflict"
        await press(pilot, "right", "question_mark")
        assert "Terms on the screen" in screen_text(app)
        assert "An OR of literals" in screen_text(app)
        await press(pilot, "escape", "e", "down", "enter")
        assert (app.screen.timeline.engine, len(app.screen_stack)) == ("qdpll", 2)
