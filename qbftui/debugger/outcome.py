"""The event that ends every run."""

from collections.abc import Mapping
from typing import Any

from solvers.engines.events import Event

RESULT = "result"
TRUTH_WORDS = {True: "true", False: "false", None: "unknown"}


def outcome_event(truth: bool | None, stats: Mapping[str, int], note: str = "", **more: Any) -> Event:
    return Event(RESULT, note=note, data={"truth": truth, "stats": dict(stats), **more})
