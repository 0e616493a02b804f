"""Whole runs as timelines, without a child process."""

from qbftui.debugger.cursor import Cursor
from qbftui.debugger.feeds import FileFeed
from qbftui.debugger.outcome import outcome_event
from qbftui.debugger.timeline import Timeline
from solvers.engines.registry import find_engine


def events_of(formula, engine):
    events = []
    result = find_engine(engine).solve(formula, observer=events.append)
    return [*events, outcome_event(result.truth, result.stats)]


def cursor_over(formula, events, engine="a solver"):
    return Cursor(Timeline(formula, engine), FileFeed(iter(events)))


def run_of(formula, engine):
    return cursor_over(formula, events_of(formula, engine), engine)


def moved(cursor, move, *arguments):
    move(*arguments)
    cursor.finish_move()
    return cursor.step


def whole(cursor):
    moved(cursor, cursor.to_end)
    return cursor.timeline
