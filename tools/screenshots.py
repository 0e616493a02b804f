"""Draw the pictures of the screens that the README and the docs show: `python -m tools.screenshots`."""

import asyncio
import os
import runpy
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from qbftui.debugger.inputs import formula_subject
from qbftui.playing.request import Request
from qbftui.playing.session import Session
from qbftui.sources import load
from qbftui.ui.app import QbfApp
from qbftui.ui.screens.base import DeckScreen
from qbftui.ui.screens.browser import BrowserScreen
from qbftui.ui.screens.play import PlayScreen
from qbftui.ui.screens.trace import TraceScreen
from tools.svg import animation, finished

DOCS = Path(__file__).parents[1] / "docs"

_SECONDS_FOR_THE_ENGINE = 1.0
_SECONDS_A_FRAME, _SECONDS_AT_THE_END = 1.6, 4.0


class Shot(NamedTuple):
    """A screen, and the keys to press on it. A frame is taken after each group of keys; several make an animation."""

    screen: Callable[[], DeckScreen]
    size: tuple[int, int]
    keys: tuple[str, ...]


async def record(shot: Shot) -> str:
    """Run the app, and return the SVG of its frames."""
    app, frames = QbfApp(shot.screen), []
    async with app.run_test(size=shot.size) as pilot:
        await pilot.pause(2 * _SECONDS_FOR_THE_ENGINE)
        for group in shot.keys:
            for key in group.split():
                await pilot.press(key)
                await pilot.pause(_SECONDS_FOR_THE_ENGINE)
            frames.append(finished(app.export_screenshot(title="qbftui")))
    *early, last = frames
    return animation([*((each, _SECONDS_A_FRAME) for each in early), (last, _SECONDS_AT_THE_END)]) if early else last


def game(source: str) -> Callable[[], DeckScreen]:
    return lambda: PlayScreen(Session.open(Request(source)))


def write_pile(folder: str) -> str:
    """Write the faulty encoding of the guide to debugging, and return its path."""
    path = Path(folder) / "pile.qdimacs"
    with path.open("w") as file, redirect_stdout(file):
        runpy.run_path(str(DOCS / "examples" / "pile.py"))
    return str(path)


def main() -> None:
    with TemporaryDirectory() as home:
        os.environ["QBFTUI_HOME"] = home
        shots = {
            "browser": Shot(BrowserScreen, (120, 26), ("pagedown down down",)),
            "game": Shot(
                game("boards/hex-four"), (104, 30), ("", "right down enter", "down enter", "right enter", "w")
            ),
            "play": Shot(game("boards/edge-reply"), (110, 28), ("right enter right",)),
            "inquiry": Shot(game(write_pile(home)), (104, 18), ("enter i x down down enter",)),
            "trace": Shot(lambda: TraceScreen(formula_subject(load("hard/kbkf-3")).start()), (120, 32), ("x x x",)),
        }
        for name, shot in shots.items():
            (DOCS / "images" / f"{name}.svg").write_text(asyncio.run(record(shot)), encoding="utf-8")


if __name__ == "__main__":
    main()
