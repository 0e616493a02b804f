"""After a wanted change, run `pytest --snapshot-update -n0`, and look at the pictures that it rewrites."""

import re

import pytest
from syrupy.extensions.image import SVGImageSnapshotExtension

from tests.support.screens import SMALL, WIDE, browser_app, play_app, press, running, trace_app

SCENES = {
    "play": (lambda: play_app("hard/kbkf-3", side="both"), "fts"),
    "board": (lambda: play_app("boards/hex-four"), ["right"]),
    "trace": (lambda: trace_app("hard/kbkf-3", "qdpll"), "xx"),
    "browser": (browser_app, ["down"]),  # Not the daily tab, which shows the date.
}


@pytest.mark.parametrize("size", [SMALL, WIDE], ids=["80x24", "200x50"])
@pytest.mark.parametrize("scene", SCENES)
async def test_screen(snapshot, scene, size, monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
    make, keys = SCENES[scene]
    async with running(make(), size) as pilot:
        await press(pilot, *keys)
        picture = re.sub(r"\bterminal-\d+-", "terminal-", pilot.app.export_screenshot())
    assert picture == snapshot(extension_class=SVGImageSnapshotExtension)
