"""After a wanted change, look at the report and then run `pytest --snapshot-update`."""

import pytest

from tests.support.screens import SMALL, WIDE, browser_app, play_app, press, settle, trace_app

SCENES = {
    "play": (lambda: play_app("hard/kbkf-3", side="both"), "fts"),
    "board": (lambda: play_app("boards/hex-four"), ["right"]),
    "trace": (lambda: trace_app("hard/kbkf-3", "qdpll"), "xx"),
    "browser": (browser_app, ["right"]),
}


@pytest.mark.parametrize("size", [SMALL, WIDE], ids=["80x24", "200x50"])
@pytest.mark.parametrize("scene", SCENES)
def test_screen(snap_compare, scene, size, monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
    make, keys = SCENES[scene]

    async def run_before(pilot):
        await settle(pilot)
        await press(pilot, *keys)

    assert snap_compare(make(), terminal_size=size, run_before=run_before)
