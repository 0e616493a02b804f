"""A profile, or two side by side, as lines of a given width."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from qbftui.debugger.outcome import TRUTH_WORDS
from qbftui.debugger.profile.summary import TREND_LENGTH, Period, Profile, ProfileRow
from qbftui.debugger.profile.tallies import NO_BLOCK, Tally
from solvers.text import counted

Subject = Literal["block", "rule", "variable", "step"]

_BARS = " ▁▂▃▄▅▆▇█"
_COLUMNS = {
    "tries": "tries",
    "forced": "forced",
    "conflicts": "confl",
    "solutions": "solut",
    "refinements": "refin",
    "learned": "learnt",
}
_MOST_TELLING_FIRST = ("tries", "refinements", "conflicts", "solutions", "learned", "forced")
_NOTES = {
    "rule": "A rule counts the steps that use it. Those of learned constraints are in no row.",
    "variable": "A variable counts all that happens, in any block, while it is the latest decision.",
}
_CELL = 7
_NARROWEST_NAME = 17


class TableLine(NamedTuple):
    text: str
    role: Literal["title", "heading", "row", "finding"] = "row"
    trend: str = ""
    target: tuple[Subject, int] | None = None
    """What a row is about: a `ProfileRow.key`, or the step at which a period starts."""

    def __str__(self) -> str:
        return f"{self.text} {self.trend}".rstrip()


_BLANK = TableLine("")


def profile_lines(profiles: Sequence[Profile], width: int, most_rows: int, with_totals: bool = True) -> list[TableLine]:
    """Return the whole text of one profile, or of two side by side: titles, tables and findings."""
    tables = table_lines(profiles, width, most_rows, with_totals)
    return [*title_lines(profiles, width), *tables, _BLANK, *finding_lines(profiles, width)]


def title_lines(profiles: Sequence[Profile], width: int) -> Iterator[TableLine]:
    for profile in profiles:
        yield from (TableLine(line, "title") for line in textwrap.wrap(headline(profile), width))


def table_lines(
    profiles: Sequence[Profile], width: int, most_rows: int, with_totals: bool = True
) -> Iterator[TableLine]:
    """Yield the lines of the tables of one profile, or of two side by side."""
    if len(profiles) > 1 and with_totals:
        yield from _totals(profiles)
    yield from _table("block", profiles, [profile.blocks for profile in profiles], width, 4 * most_rows)
    yield from _table("rule", profiles, [profile.rules for profile in profiles], width, most_rows)
    yield from _table("variable", profiles, [profile.variables for profile in profiles], width, most_rows)
    if len(profiles) == 1 and len(profiles[0].periods) > 1:
        yield from _periods(profiles[0], width)


def finding_lines(profiles: Sequence[Profile], width: int) -> Iterator[TableLine]:
    for profile in profiles:
        for finding in profile.findings:
            text = f"{profile.engine}: {finding}" if len(profiles) > 1 else finding
            yield from (TableLine(line, "finding") for line in textwrap.wrap(text, width, subsequent_indent="  "))


def headline(profile: Profile) -> str:
    """Return the line with a run's engine, size, time and verdict."""
    time = f" in {_seconds(profile.total.effort)} of its own time" if profile.is_timed else ""
    size = counted(profile.total.steps, "step") + time
    if not profile.has_ended:
        return f"{profile.engine}: {size} so far"
    verdict = "no verdict" if profile.truth is None else TRUTH_WORDS[profile.truth]
    return f"{profile.engine}: {size}; {verdict}" + (f" ({profile.note})" if profile.note else "")


def _seconds(seconds: float) -> str:
    return f"{seconds:.1f} s" if seconds >= 1 else f"{1000 * seconds:.0f} ms"


def _short(count: float) -> str:
    """Return a count that fits a table's cell, such as `1,234`, `250k` or `·` for zero."""
    if count < 100_000:
        return f"{count:,.0f}" if count else "·"
    return f"{count / 1e3:.0f}k" if count < 10_000_000 else f"{count / 1e6:.0f}M"


def _fitted(name: str, width: int) -> str:
    """Pad or cut a name to exactly this width."""
    return name.ljust(width) if len(name) <= width else f"{name[: width - 1]}…"


def _cells(words: Sequence[str], width: int = _CELL) -> str:
    return "".join(word.rjust(width) for word in words)


def _counts(tally: Tally, columns: Sequence[str]) -> list[str]:
    return [_short(getattr(tally, column)) for column in columns]


def _used_columns(tallies: Sequence[Tally]) -> list[str]:
    return [column for column in _COLUMNS if any(getattr(tally, column) for tally in tallies)]


def _table(
    subject: Subject, profiles: Sequence[Profile], tables: Sequence[list[ProfileRow]], width: int, most: int
) -> Iterator[TableLine]:
    """Yield the table of blocks, rules or variables: the `most` rows with most effort, and the columns that fit."""
    shown = {row.key: row.name for rows in tables for row in _foremost(rows, most // len(tables))}
    if not shown:
        return
    keys = sorted(shown, key=lambda key: (key == NO_BLOCK, key)) if subject == "block" else [*shown]
    by_key = [{row.key: row for row in rows if row.key in shown} for rows in tables]
    trend_width = TREND_LENGTH + 1 if len(profiles) == 1 and width >= 72 else 0
    room = max(0, (width - _NARROWEST_NAME - trend_width) // len(profiles) // _CELL - 1)
    columns = [_fitting_columns([row.tally for row in rows.values()], room) for rows in by_key]
    name_width = width - trend_width - sum(_CELL * (len(each) + 1) for each in columns) - 2 * (len(profiles) - 1)
    name_width = min(name_width, max(_NARROWEST_NAME, *(len(name) + 1 for name in shown.values())))

    def line(name: str, groups: Sequence[Sequence[str]]) -> str:
        return _fitted(name, name_width) + " │".join(map(_cells, groups))

    yield _BLANK
    if len(profiles) > 1:
        names = (_fitted(f"  {p.engine}", _CELL * (len(each) + 1)) for p, each in zip(profiles, columns, strict=True))
        yield TableLine(" " * name_width + " │".join(names), "heading")
    measures = ["time" if profile.is_timed else "steps" for profile in profiles]
    headings = [[measure, *map(_COLUMNS.__getitem__, each)] for measure, each in zip(measures, columns, strict=True)]
    yield TableLine(line(f"by {subject}", headings), "heading", "over the run" if trend_width else "")
    for key in keys:
        groups = [*map(_row_cells, (rows.get(key) for rows in by_key), profiles, columns, strict=True)]
        trend = _bars(by_key[0][key].trend, subject == "block") if trend_width else ""
        yield TableLine(line(shown[key], groups), "row", trend, None if key == NO_BLOCK else (subject, key))
    yield from (TableLine(line, "heading") for line in textwrap.wrap(_NOTES.get(subject, ""), width))


def _foremost(rows: list[ProfileRow], most: int) -> list[ProfileRow]:
    """Return the `most` rows that have the most effort."""
    return sorted(rows, key=lambda row: -row.tally.effort)[:most]


def _fitting_columns(tallies: Sequence[Tally], room: int) -> list[str]:
    """Return the `room` most informative columns that are not all zero, in their usual order."""
    columns = _used_columns(tallies)
    kept = sorted(columns, key=_MOST_TELLING_FIRST.index)[:room]
    return [column for column in columns if column in kept]


def _row_cells(row: ProfileRow | None, profile: Profile, columns: Sequence[str]) -> list[str]:
    if row is None:
        return [""] * (len(columns) + 1)
    return [f"{row.tally.effort / (profile.total.effort or 1):.0%}", *_counts(row.tally, columns)]


def _bars(shares: Sequence[float], is_absolute: bool) -> str:
    """Return shares as a sparkline, scaled to the whole effort if `is_absolute` and else to their maximum.

    Blocks share out the whole. Rules and variables are many and small, so each is drawn to its own scale.
    """
    top = 1 if is_absolute else max(shares) or 1
    return "".join(_BARS[min(8, max(round(8 * share / top), share > top / 100))] for share in shares)


def _totals(profiles: Sequence[Profile]) -> Iterator[TableLine]:
    """Yield the table that compares the runs' total counts."""
    yield _BLANK
    yield TableLine(_fitted("in all", 12) + _cells([profile.engine[:12] for profile in profiles], 13), "heading")
    for column in ["steps", *_used_columns([profile.total for profile in profiles])]:
        yield TableLine(_fitted(column, 12) + _cells([f"{getattr(each.total, column):,}" for each in profiles], 13))


def _periods(profile: Profile, width: int) -> Iterator[TableLine]:
    """Yield the table that has a row for each quarter of the run."""
    columns = _fitting_columns([profile.total], max(0, (width - _NARROWEST_NAME - 14) // _CELL - 1))

    def line(name: str, words: Sequence[str], block: str) -> str:
        return f"{_fitted(name, _NARROWEST_NAME)}{_cells(words)}  {block}"

    yield _BLANK
    yield TableLine(line("over the run", ["steps", *map(_COLUMNS.__getitem__, columns)], "busiest"), "heading")
    for period in profile.periods:
        block = "no block" if period.busiest == NO_BLOCK else f"block {period.busiest + 1}"
        text = line(_span(period, profile.is_timed), _counts(period.tally, ["steps", *columns]), block)
        yield TableLine(text, target=("step", period.first_step))


def _span(period: Period, is_timed: bool) -> str:
    """Return a period's label: the time at which it ends, or in an untimed run its first step."""
    return (
        f"to {_seconds(period.start + period.tally.effort)}" if is_timed else f"from step {_short(period.first_step)}"
    )
