"""Draw the pictures of the screens that the README and the docs show: `python -m tools.screenshots`."""

import asyncio
import os
import re
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from qbftui.debugger.inputs import formula_subject
from qbftui.playing.request import Request
from qbftui.playing.session import Session
from qbftui.sources import load
from qbftui.ui.app import QbfApp
from qbftui.ui.screens.base import DeckScreen
from qbftui.ui.screens.browser import BrowserScreen
from qbftui.ui.screens.play import PlayScreen
from qbftui.ui.screens.trace import TraceScreen

IMAGES = Path(__file__).parents[1] / "docs" / "images"

_SECONDS_FOR_THE_ENGINE = 1.0
_WEB_FONT = re.compile(r",\s*url\(.*?\) format\(.*?\)")


async def picture(screen: Callable[[], DeckScreen], size: tuple[int, int], keys: str) -> str:
    app = QbfApp(screen)
    async with app.run_test(size=size) as pilot:
        await pilot.pause(2 * _SECONDS_FOR_THE_ENGINE)
        for key in keys.split():
            await pilot.press(key)
            await pilot.pause(_SECONDS_FOR_THE_ENGINE)
        return _WEB_FONT.sub("", app.export_screenshot(title="qbftui"))


def main() -> None:
    pictures: dict[str, tuple[Callable[[], DeckScreen], tuple[int, int], str]] = {
        "browser": (BrowserScreen, (120, 26), "right right right right down"),
        "play": (lambda: PlayScreen(Session.open(Request("boards/edge-reply"))), (110, 28), "A right enter right s"),
        "trace": (lambda: TraceScreen(formula_subject(load("hard/kbkf-3")).start()), (120, 32), "x x x x"),
    }
    IMAGES.mkdir(exist_ok=True)
    with TemporaryDirectory() as home:
        os.environ["QBFTUI_HOME"] = home
        for name, shot in pictures.items():
            (IMAGES / f"{name}.svg").write_text(asyncio.run(picture(*shot)), encoding="utf-8")


if __name__ == "__main__":
    main()
