"""Changes that the store's file could not take yet, as when another program has locked it.

They wait in a file beside it, so that neither quitting nor a kill loses them. Whoever can next write takes them in.
"""

import json
import sqlite3
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from uuid import uuid4

VERSION = 1

_STATEMENTS = {
    "award": "INSERT INTO progress VALUES (?, ?) ON CONFLICT (puzzle) DO UPDATE SET medal = max(medal, excluded.medal)",
    "set": "INSERT OR REPLACE INTO settings VALUES (?, ?)",
    "save": "INSERT OR REPLACE INTO games VALUES (?, ?, ?, ?)",
    "forget": "DELETE FROM games WHERE key = ?",
}


class Change(NamedTuple):
    """One write to the store. The first of `values` is the row's key, and applying it twice does no harm."""

    kind: str
    values: tuple[str | float, ...]

    def apply(self, connection: sqlite3.Connection) -> None:
        connection.execute(_STATEMENTS[self.kind], self.values)

    def outdates(self, earlier: Change) -> bool:
        """Return whether this change makes an earlier one unnecessary."""
        if self.kind == "award":
            return self == earlier
        kinds = ("set",) if self.kind == "set" else ("save", "forget")
        return earlier.kind in kinds and earlier.values[0] == self.values[0]


class Backlog:
    """This process's changes, after those that others had left when it began."""

    def __init__(self, store: Path) -> None:
        self._own = store.with_name(f"{store.name}.pending-{uuid4().hex}")
        self._adopted: list[Path] = []
        self.changes: list[Change] = []
        with suppress(OSError):
            for path in sorted(store.parent.glob(f"{store.name}.pending-*"), key=lambda each: each.stat().st_mtime):
                self._adopt(path)

    def _adopt(self, path: Path) -> None:
        """Take over the changes in another process's pending file. Leave a damaged or newer file alone."""
        with suppress(OSError, ValueError, KeyError, TypeError):
            data = json.loads(path.read_bytes())
            changes = [Change(kind, tuple(values)) for kind, values in data["changes"]]
            if data["version"] == VERSION and all(map(_is_well_formed, changes)):
                self.changes += changes
                self._adopted.append(path)

    def add(self, change: Change) -> None:
        self.changes = [*(earlier for earlier in self.changes if not change.outdates(earlier)), change]

    def write(self) -> None:
        """Replace this process's pending file with the current changes."""
        draft = self._own.with_name(f".{self._own.name}")
        draft.write_text(json.dumps({"version": VERSION, "changes": self.changes}), encoding="utf-8")
        draft.replace(self._own)

    def clear(self) -> None:
        """Forget all changes, and delete the pending files that they came from."""
        for path in (self._own, *self._adopted):
            with suppress(OSError):
                path.unlink()
        self.changes, self._adopted = [], []


def _is_well_formed(change: Change) -> bool:
    is_plain = all(isinstance(value, str | float) or value in (1, 2) for value in change.values)
    return is_plain and _STATEMENTS[change.kind].count("?") == len(change.values)
