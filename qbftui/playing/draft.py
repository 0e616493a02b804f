"""An attempt at a strategy or a repair, as the store keeps it.

It is a setting and not a saved game, since earlier releases try to resume every saved game.
"""

import json
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any

from qbftui.playing.store import Store

VERSION = 1


class AttemptStage(StrEnum):
    FIND = "find"
    ACCUSE = "accuse"
    WRITE = "write"


@dataclass
class Draft:
    """The saved state of an attempt: its step, its text, and what the user has claimed."""

    step: AttemptStage
    text: str
    play: dict[str, str] = field(default_factory=dict)
    """For each move that was set while looking for a mistake, its option."""
    accused: str = ""
    slipped: bool = False
    """A wrong claim was made, or in a lesson help was taken. Starting again clears it."""
    best: int | None = None
    """The size of the user's smallest strategy that won."""


def save_draft(store: Store, address: str, draft: Draft) -> None:
    store.set_setting(f"draft {address}", json.dumps({"version": VERSION, **asdict(draft)}))


def load_draft(store: Store, address: str) -> Draft | None:
    """Return a puzzle's saved draft, or None if there is none, it is damaged, or it is from a later release."""
    try:
        return _from_json(json.loads(store.setting(f"draft {address}") or "null"))
    except KeyError, TypeError, ValueError, AttributeError, OverflowError, RecursionError:
        return None


def _from_json(data: Any) -> Draft | None:
    """Return the draft that JSON data holds, or None if it is of another version."""
    if data["version"] != VERSION:
        return None
    play = {name: str(label) for name, label in data["play"].items()}
    best = None if data["best"] is None else int(data["best"])
    return Draft(AttemptStage(data["step"]), str(data["text"]), play, str(data["accused"]), bool(data["slipped"]), best)
