"""Driving the screens with Textual's Pilot."""

import asyncio
from contextlib import asynccontextmanager
from time import monotonic

from qbftui.debugger.inputs import open_subject
from qbftui.playing.request import Request
from qbftui.playing.session import Session
from qbftui.ui.app import QbfApp
from qbftui.ui.screens.browser import BrowserScreen
from qbftui.ui.screens.dialogs import Waiting
from qbftui.ui.screens.play import PlayScreen
from qbftui.ui.screens.trace import TraceScreen

SMALL, MEDIUM, WIDE = (80, 24), (120, 36), (200, 50)


def play_app(source, **options):
    return QbfApp(lambda: PlayScreen(Session.open(Request(str(source), **options))))


def trace_app(source, engine=None, rival=None):
    subject = open_subject(str(source), 1 << 30)
    return QbfApp(lambda: TraceScreen(subject.start(engine), rival and subject.start(rival), subject.warnings))


def browser_app(sets=()):
    return QbfApp(lambda: BrowserScreen(sets))


def is_busy(app):
    screen = app.screen
    if isinstance(screen, PlayScreen):
        return not screen.session.worker.is_idle or not screen.has_started
    if isinstance(screen, TraceScreen):
        runs = filter(None, (screen.run, screen.other))
        return screen.run.is_checking or any(
            run.is_moving or (not run.is_complete and len(run.timeline) < run.step + 200) for run in runs
        )
    return isinstance(screen, Waiting)


async def until(pilot, condition):
    deadline = monotonic() + 60
    while not condition():
        assert monotonic() < deadline, screen_text(pilot.app)
        await asyncio.sleep(0.01)
    await pilot.pause()


async def settle(pilot):
    """Wait until the engines have nothing more to say."""
    await pilot.pause()
    while is_busy(pilot.app):
        await until(pilot, lambda: not is_busy(pilot.app))


async def press(pilot, *keys):
    for key in keys:
        await pilot.press(key)
        await settle(pilot)


async def answer(pilot, key, text):
    """Open a question with a key, and replace whatever it suggests by this text."""
    await pilot.press(key)
    pilot.app.screen.query_one("Input").value = text
    await press(pilot, "enter")


def screen_rows(app):
    return [strip.text for strip in app.screen._compositor.render_strips()]


def screen_text(app):
    return "\n".join(screen_rows(app))


async def click_on(pilot, text, times=1):
    """Click on the first place where the screen shows this text."""
    y, row = next((y, row) for y, row in enumerate(screen_rows(pilot.app)) if text in row)
    await pilot.click(offset=(row.index(text), y), times=times)
    await settle(pilot)


@asynccontextmanager
async def running(app, size=MEDIUM):
    async with app.run_test(size=size) as pilot:
        await settle(pilot)
        yield pilot
