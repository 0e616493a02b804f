"""Random keys, clicks and resizes on every screen, without waiting for the engines. Any exception fails the test."""

import os
from random import Random

import pytest

from benchmarks.workloads import pigeonhole
from puzzles.families.random_models import qcsp
from qbftui.ui.screens.base import SHARED_KEYS, DeckScreen
from qbftui.ui.screens.browser import BrowserScreen
from qbftui.ui.screens.dialogs import ReportDialog
from qbftui.ui.screens.play import PlayScreen
from qbftui.ui.screens.repair_screen import RepairScreen
from qbftui.ui.screens.trace import TraceScreen
from solvers.formats.qcsp import write_qcsp
from solvers.formats.qdimacs import write_qdimacs
from tests.qbftui.ui.test_writing import writing_app
from tests.support.outside import INPUTS
from tests.support.screens import browser_app, play_app, trace_app

BOUND = {
    binding.key.split(",")[0]
    for keys in (SHARED_KEYS, PlayScreen.KEYS, TraceScreen.KEYS, BrowserScreen.KEYS, RepairScreen.KEYS)
    for binding in keys
}
KEYS = [
    *sorted(BOUND - {"q", "ctrl+o"}),
    *["enter", "escape", "up", "down", "tab", "t", "f"] * 3,
    "shift+tab",
    "pagedown",
    "end",
    "home",
    "1",
    "x",
]
SIZES = [(80, 24), (120, 36), (200, 50), (59, 15), (20, 6), (100, 10)]
APPS = {
    "browser": browser_app,
    "clauses": lambda: play_app("implications/banquet"),
    "board": lambda: play_app("boards/geography"),
    "circuit": lambda: play_app(INPUTS / "negated-quantifier.qcir", side="both"),
    "domains": lambda: play_app("problem.qcsp"),
    "nothing": lambda: play_app(INPUTS / "nothing-at-all.qdimacs"),
    "watching": lambda: play_app("tutorial/a-real-game", side="none"),
    "thinking": lambda: play_app("hard.qdimacs", think=1),
    "strategy": lambda: writing_app("strategies/heavy-coin"),
    "repair": lambda: writing_app("repairs/turnstile"),
    "story": lambda: writing_app("repairs/pairs-1"),
    "trace": lambda: trace_app("hard/kbkf-3", "qcdcl", "unfold"),
    "trace-scc": lambda: trace_app("papers/apt-condition-ii"),
    "trace-circuit": lambda: trace_app(INPUTS / "negated-quantifier.qcir", "cegar"),
    "trace-domains": lambda: trace_app("problem.qcsp"),
    "trace-endless": lambda: trace_app("hard.qdimacs", "qdpll"),
}
SEED = os.environ.get("QBFTUI_MONKEY_SEED", "0")


@pytest.mark.parametrize("name", APPS)
async def test_nothing_that_a_user_does_ends_in_a_traceback_or_a_hang(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "hard.qdimacs").write_text(write_qdimacs(pigeonhole()))
    (tmp_path / "problem.qcsp").write_text(write_qcsp(qcsp(seed=3).formula))
    rng, app = Random(name + SEED), APPS[name]()
    monkeypatch.setattr(app, "action_quit", lambda: None)
    async with app.run_test() as pilot:
        for _ in range(40):
            if (chance := rng.random()) < 0.08:
                await pilot.resize_terminal(*rng.choice(SIZES))
            elif chance < 0.3:
                await pilot.click(
                    offset=(rng.randrange(app.size.width), rng.randrange(app.size.height)), times=rng.choice((1, 1, 2))
                )
            elif not isinstance(app.screen, DeckScreen) and chance < 0.6:
                await pilot.press("escape")
            else:
                await pilot.press(rng.choice(KEYS))
        await pilot.resize_terminal(120, 36)
        for _ in range(5):
            if not isinstance(app.screen, DeckScreen):
                await pilot.press("escape")
        assert isinstance(app.screen, DeckScreen), "a dialog would not close"
        await pilot.press("f1")
        assert any(isinstance(screen, ReportDialog) and screen.pane.heading == "Help" for screen in app.screen_stack)
