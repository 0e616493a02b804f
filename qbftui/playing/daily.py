"""The daily puzzle's streak, and the line with which a win is shared."""

from datetime import date, timedelta

from puzzles.puzzle import Puzzle
from puzzles.themes import theme_of
from qbftui.playing.store import MEDAL_GLYPHS, Medal, Store


def medal_of_day(store: Store, day: date) -> Medal:
    """Return the medal for a day's puzzle if it was won on that day.

    A win that an earlier release stored has no date, and counts.
    """
    address = f"day/{day}"
    is_on_time = store.win_record(address).first_won in ("", day.isoformat())
    return store.medal(address) if is_on_time else Medal.NONE


def streak(store: Store, today: date) -> int:
    """Count the days in a row whose puzzle was won, up to today. If today's is still open, count up to yesterday."""
    last = today if medal_of_day(store, today) else today - timedelta(1)
    days = 0
    while medal_of_day(store, last - timedelta(days)):
        days += 1
    return days


def share_line(store: Store, puzzle: Puzzle) -> str:
    """Return a line that tells others of a win of a daily puzzle and gives no move away. Otherwise return nothing."""
    medal = store.medal(puzzle.address)
    if not (medal and puzzle.is_bundled and puzzle.set_name == "day"):
        return ""
    day = date.fromisoformat(puzzle.id.removeprefix("day/"))
    parts = [f"{MEDAL_GLYPHS[medal]} {theme_of(puzzle.recipe, puzzle.side).title} {puzzle.dots}"]
    if medal_of_day(store, day):
        parts.append(f"{streak(store, day)}-day streak")
    return " · ".join([*parts, f"qbftui play {puzzle.id}"])
