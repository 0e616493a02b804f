"""The formulas that the user has typed in the editor, kept as one setting of the store."""

import json
from contextlib import suppress

from qbftui.playing.store import Store

VERSION = 1
_SETTING = f"formula drafts {VERSION}"
"""The version is part of the name, so that no release overwrites drafts that it cannot read."""


def formula_drafts(store: Store) -> dict[str, str]:
    """Return the text of each draft by its key, the most recently changed first."""
    with suppress(ValueError, AttributeError, RecursionError):
        return {key: str(text) for key, text in json.loads(store.setting(_SETTING) or "{}").items()}
    return {}


def save_formula_draft(store: Store, key: str, text: str) -> None:
    """Keep a draft under its key, or forget it if its text is blank."""
    others = formula_drafts(store)
    others.pop(key, None)
    store.set_setting(_SETTING, json.dumps({key: text} | others if text.strip() else others))
