"""What is kept between runs: progress, settings and unfinished games, in one SQLite file.

Every change is a transaction of its own, so a kill loses nothing and two copies can share the file.
"""

import json
import os
import sqlite3
import time
from contextlib import closing, suppress
from enum import IntEnum
from functools import lru_cache
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from solvers.formats.files import source_name

VERSION = 1
FILE_NAME = "qbftui.sqlite"

_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS progress (puzzle TEXT PRIMARY KEY, medal INTEGER NOT NULL);
CREATE TABLE IF NOT EXISTS settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS games (key TEXT PRIMARY KEY, title TEXT NOT NULL, saved REAL NOT NULL, data TEXT NOT NULL);
PRAGMA user_version = {VERSION};
COMMIT;
"""
_TABLES = {"progress", "settings", "games"}
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
_SECONDS_FOR_A_LOCK = 5.0


class Medal(IntEnum):
    NONE = 0
    WON = 1
    CLEAN = 2
    """Won against `perfect`, with no hint and no undo."""


MEDAL_GLYPHS = {Medal.NONE: "·", Medal.WON: "✓", Medal.CLEAN: "★"}


class SavedGame(NamedTuple):
    key: str
    title: str
    saved: float
    data: Any


class _Damaged(Exception):
    pass


def home() -> Path:
    if chosen := os.environ.get("QBFTUI_HOME"):
        return Path(chosen).expanduser()
    import platformdirs

    return platformdirs.user_data_path("qbftui", appauthor=False)


class Store:
    """It never fails: when the file cannot be used it goes on in memory, and `notice` says so.

    Changes made in memory reach the file with the first later change that finds it usable again.
    """

    def __init__(self, folder: Path | None = None) -> None:
        self.path = (folder or home()) / FILE_NAME
        self.notice = ""
        self._unsaved: list[tuple[str, tuple[object, ...]]] | None = None
        self._connection = self._open()

    @staticmethod
    def shared() -> "Store":
        """The one store of this process for the user's data folder."""
        return _store_in(home())

    def _open(self) -> sqlite3.Connection:
        try:
            try:
                return self._open_file()
            except _Damaged:
                self._set_aside()
                return self._open_file()
        except (OSError, sqlite3.Error, _Damaged) as error:
            return self._open_in_memory(error)

    def _open_file(self) -> sqlite3.Connection:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        patience = _SECONDS_FOR_A_LOCK if self._unsaved is None else 0
        connection = sqlite3.connect(self.path, timeout=patience, isolation_level=None)
        try:
            self._prepare(connection)
        except (sqlite3.Error, _Damaged) as error:
            connection.close()
            if _is_damage(error):
                raise _Damaged from None
            raise
        return connection

    def _prepare(self, connection: sqlite3.Connection) -> None:
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        if version > VERSION:
            raise sqlite3.NotSupportedError("it is from a newer qbftui")
        tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
        is_whole = connection.execute("PRAGMA quick_check").fetchone() == ("ok",)
        if not is_whole or (tables != _TABLES and (tables or version)):
            raise _Damaged
        connection.execute("PRAGMA synchronous = NORMAL")
        connection.executescript(_SCHEMA)  # This writes, so a read-only file shows now and not at the first move.

    def _set_aside(self) -> None:
        names = (self.path.with_name(f"{FILE_NAME}.damaged-{number}") for number in count(1))
        aside = next(name for name in names if not name.exists())
        self.path.rename(aside)
        with suppress(FileNotFoundError):
            Path(f"{self.path}-journal").rename(f"{aside}-journal")
        self.notice = f"Your saved progress was damaged. It is kept as {source_name(aside)}, and a new file begins."

    def _open_in_memory(self, cause: Exception) -> sqlite3.Connection:
        memory = sqlite3.connect(":memory:", isolation_level=None)
        memory.executescript(_SCHEMA)
        with (
            suppress(sqlite3.Error, OSError),
            closing(sqlite3.connect(f"{self.path.absolute().as_uri()}?mode=ro", uri=True, timeout=0)) as file,
        ):
            for table in sorted(_TABLES) if file.execute("PRAGMA user_version").fetchone() == (VERSION,) else ():
                for row in file.execute(f"SELECT * FROM {table}"):
                    memory.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(row))})", row)
        reason = cause.strerror if isinstance(cause, OSError) else str(cause) or "it is damaged"
        self.notice = f"Progress is not being saved: {source_name(self.path)} cannot be written ({reason})."
        self._unsaved = []
        return memory

    def _run(self, statement: str, *values: object) -> list[Any]:
        try:
            return self._connection.execute(statement, values).fetchall()
        except sqlite3.Error as error:
            self._connection.close()
            self._connection = self._open() if _is_damage(error) else self._open_in_memory(error)
            return self._connection.execute(statement, values).fetchall()

    def _change(self, statement: str, *values: object) -> None:
        values = tuple(v.encode(errors="replace").decode() if isinstance(v, str) else v for v in values)
        self._run(statement, *values)
        if self._unsaved is not None:
            self._unsaved.append((statement, values))
            with suppress(OSError, sqlite3.Error, _Damaged):
                self._catch_up(self._unsaved)

    def _catch_up(self, changes: list[tuple[str, tuple[object, ...]]]) -> None:
        with closing(self._open_file()) as file:
            file.execute("BEGIN IMMEDIATE")
            for change in changes:
                file.execute(*change)
            file.execute("COMMIT")
        self._connection.close()
        self._unsaved, self.notice = None, ""
        self._connection = self._open()

    def medals(self) -> dict[str, Medal]:
        rows = self._run("SELECT puzzle, medal FROM progress WHERE medal IN (1, 2)")
        return {puzzle: Medal(medal) for puzzle, medal in rows}

    def award(self, puzzle: str, medal: Medal) -> None:
        statement = "INSERT INTO progress VALUES (?, ?) ON CONFLICT DO UPDATE SET medal = max(medal, excluded.medal)"
        self._change(statement, puzzle, int(medal))

    def setting(self, name: str) -> str | None:
        return next((value for (value,) in self._run("SELECT value FROM settings WHERE name = ?", name)), None)

    def set_setting(self, name: str, value: str) -> None:
        self._change("INSERT OR REPLACE INTO settings VALUES (?, ?)", name, value)

    def saved_games(self) -> list[SavedGame]:
        """The latest first."""
        rows = self._run("SELECT key, title, saved, data FROM games WHERE json_valid(data) ORDER BY saved DESC")
        return [SavedGame(key, title, saved, json.loads(data)) for key, title, saved, data in rows]

    def save_game(self, key: str, title: str, data: object) -> None:
        self._change("INSERT OR REPLACE INTO games VALUES (?, ?, ?, ?)", key, title, time.time(), json.dumps(data))

    def forget_game(self, key: str) -> None:
        self._change("DELETE FROM games WHERE key = ?", key)

    def close(self) -> None:
        self._connection.close()


_store_in = lru_cache(maxsize=1)(Store)


def _is_damage(error: Exception) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE
