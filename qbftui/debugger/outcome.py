"""What a run sends besides its steps: word of its progress, the event that ends it, and the winner's strategy."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from qbftui.game.outlines import outline_for_play
from solvers.errors import EngineFailure, LimitReached
from solvers.formula import Formula
from solvers.runs.events import Event, EventKind
from solvers.runs.run import Limits, Run
from solvers.strategy.strategy import Strategy
lazy from solvers.strategy.checker import find_flaw
lazy from solvers.strategy_text.readable import read_strategy, reading_lines

TRUTH_WORDS = {True: "true", False: "false", None: "unknown"}
OUT_OF_TIME = "out of time"

_SECONDS_FOR_THE_WORDS = 2.0


class Status(NamedTuple):
    """How far the work behind the events has come."""

    text: str
    is_sound: bool = False
    """Whether a whole proof has been checked, and holds."""


Message = Event | Status | Strategy
"""A strategy is sent only if the checker has passed it."""


def outcome_event(truth: bool | None, stats: Mapping[str, int], note: str = "", **more: Any) -> Event:
    """Return the `RESULT` event that ends a run."""
    return Event(EventKind.RESULT, note=note, data={"truth": truth, "stats": dict(stats), **more})


def packed(event: Event) -> tuple[Any, ...]:
    """Return the fields of an event, in a form that pickles."""
    return tuple(event) if event.data else event[:-1]


def ending(
    formula: Formula, result: Event, build: Callable[[Callable[[], None]], Strategy], seconds: float
) -> Iterator[Message]:
    """Yield a run's result, with as much of the winner's strategy as can be built and checked in time."""
    if not seconds:
        yield result
        return
    words: dict[str, Any] = {}
    strategy = None
    tick = Run(Limits(seconds)).tick
    with suppress(LimitReached, EngineFailure):
        strategy = build(tick)
        words["checked"] = find_flaw(formula, strategy, tick) is None
    if strategy and words.get("checked") is not False:
        words["strategy"] = _in_words(formula, strategy)
    if strategy and words.get("checked"):
        yield strategy
    yield result._replace(data={**result.data, **words})


def _in_words(formula: Formula, strategy: Strategy) -> list[str]:
    """Return a strategy as lines of text, or only its size if that takes too long."""
    tick = Run(Limits(_SECONDS_FOR_THE_WORDS)).tick
    try:
        readings = read_strategy(formula, strategy, tick, outline=outline_for_play(formula, tick))
    except LimitReached:
        return [f"{len(strategy.logic.nodes):,} gates: too many to put in words"]
    return list(reading_lines(readings))
