"""What is kept between runs: progress, settings and unfinished games, in one SQLite file.

Every change is a transaction of its own, so a kill loses nothing and two copies can share the file.
"""

import json
import os
import sqlite3
import time
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from enum import IntEnum
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

lazy import platformdirs

from qbftui.playing import database
from qbftui.playing.backlog import Backlog, Change
from solvers.files.input import source_name

FILE_NAME = "qbftui.sqlite"
_WIN_VERSION = 1


class Medal(IntEnum):
    NONE = 0
    WON = 1
    CLEAN = 2
    """Won with no help of any kind."""


MEDAL_GLYPHS = {Medal.NONE: "·", Medal.WON: "✓", Medal.CLEAN: "★"}


class SavedGame(NamedTuple):
    key: str
    title: str
    saved: float
    data: Any


class WinRecord(NamedTuple):
    """When and how a puzzle was won. It is kept as a setting, so that earlier releases can still open the store."""

    first_won: str = ""
    """The local date of the first win, as in 2030-01-31. Earlier releases did not record it."""
    answer: tuple[str, ...] = ()
    """The lines of a written answer, or a line for each move of a game, as in `exists a ¬b`."""


def home() -> Path:
    """Return the folder for the user's data: `QBFTUI_HOME`, or the platform's default."""
    if chosen := os.environ.get("QBFTUI_HOME"):
        return Path(chosen).expanduser()
    return platformdirs.user_data_path("qbftui", appauthor=False)


class Store:
    """The user's progress, settings and saved games. Its methods never raise an error and never wait long.

    When the file cannot be used, it goes on in memory with a backlog of changes. If even the backlog cannot be kept,
    `notice` says so.
    """

    def __init__(self, folder: Path | None = None) -> None:
        self.path = (folder or home()) / FILE_NAME
        self.notice = self._taken_notice = ""
        self._backlog = Backlog(self.path)
        self._obstacle: Exception | None = None
        """Why the connection is to a copy in memory, if it is."""
        self._connection = self._connect()

    @staticmethod
    def shared() -> Store:
        """Return this process's store for the user's data folder."""
        return _store_in(home())

    def take_notice(self) -> str:
        """Return the notice about trouble with saving, unless it has been returned before."""
        taken, self._taken_notice = self._taken_notice, self.notice
        return "" if taken == self.notice else self.notice

    def _connect(self) -> sqlite3.Connection:
        try:
            return self._connect_to_file()
        except (OSError, sqlite3.Error) as error:
            return self._connect_to_memory(error)

    def _connect_to_file(self) -> sqlite3.Connection:
        """Open the file and write the backlog to it. Set a damaged file aside, and start a new one."""
        notice = ""
        try:
            file = database.open_file(self.path, is_patient=self._obstacle is None)
        except sqlite3.Error as error:
            if not database.is_damage(error):
                raise
            aside = source_name(database.set_aside(self.path))
            notice = f"Your saved progress was damaged. It is kept as {aside}, and a new file begins."
            file = database.open_file(self.path)
        try:
            self._apply_backlog(file)
        except sqlite3.Error:
            file.close()
            raise
        self._backlog.clear()
        self._obstacle, self.notice = None, notice
        return file

    def _connect_to_memory(self, obstacle: Exception) -> sqlite3.Connection:
        """Return a copy of the store in memory, with the backlog applied, since `obstacle` blocks the file."""
        memory = database.copy_in_memory(self.path)
        self._apply_backlog(memory)
        self._obstacle = obstacle
        if not _is_lock(obstacle):
            self._give_notice(obstacle)
        return memory

    def _apply_backlog(self, connection: sqlite3.Connection) -> None:
        """Apply the pending changes in one transaction."""
        if self._backlog.changes:
            connection.execute("BEGIN IMMEDIATE")
            for change in self._backlog.changes:
                change.apply(connection)
            connection.execute("COMMIT")

    def _give_notice(self, error: Exception) -> None:
        reason = error.strerror if isinstance(error, OSError) else str(error)
        self.notice = f"Progress is not being saved: {source_name(self.path)} cannot be written ({reason})."

    def _recover_from(self, error: sqlite3.Error) -> None:
        self._connection.close()
        self._connection = self._connect() if database.is_damage(error) else self._connect_to_memory(error)

    def _rows(self, query: str, *values: str) -> list[Any]:
        """Return the rows of a query. After a database error, reconnect and try once more."""
        try:
            return self._connection.execute(query, [*map(_storable, values)]).fetchall()
        except sqlite3.Error as error:
            self._recover_from(error)
            return self._connection.execute(query, [*map(_storable, values)]).fetchall()

    def _change(self, kind: str, *values: str | float) -> None:
        """Write one change. While the file is unavailable, also add it to the backlog and try the file again."""
        change = Change(kind, tuple(map(_storable, values)))
        try:
            change.apply(self._connection)
        except sqlite3.Error as error:
            self._recover_from(error)
            change.apply(self._connection)
        if self._obstacle:
            self._backlog.add(change)
            self._catch_up()

    def _catch_up(self) -> None:
        """Try to switch from memory back to the file. If that fails, save the backlog beside it."""
        try:
            file = self._connect_to_file()
        except OSError, sqlite3.Error:
            try:
                self._backlog.write()
            except OSError as error:
                self._give_notice(error)
        else:
            self._connection.close()
            self._connection = file

    def medals(self) -> dict[str, Medal]:
        rows = self._rows("SELECT puzzle, medal FROM progress WHERE medal IN (1, 2)")
        return {puzzle: Medal(medal) for puzzle, medal in rows}

    def medal(self, puzzle: str) -> Medal:
        """Return the best medal that a puzzle has earned."""
        rows = self._rows("SELECT medal FROM progress WHERE puzzle = ? AND medal IN (1, 2)", puzzle)
        return Medal(rows[0][0]) if rows else Medal.NONE

    def award(self, puzzle: str, medal: Medal, answer: Sequence[str] = ()) -> None:
        """Record a win, with the moves or the lines that won it. A better medal, and its answer, are kept."""
        held, earlier = self.medal(puzzle), self.win_record(puzzle)
        self._change("award", puzzle, int(medal))
        if medal >= held or not earlier.answer:
            first_won = earlier.first_won if held else date.today().isoformat()
            record = {"version": _WIN_VERSION, "first_won": first_won, "answer": [*answer]}
            self.set_setting(f"win {puzzle}", json.dumps(record))

    def win_record(self, puzzle: str) -> WinRecord:
        """Return when and how a puzzle was won. The record is empty if it is missing, damaged or of a later version."""
        with suppress(ValueError, KeyError, TypeError, RecursionError):
            data = json.loads(self.setting(f"win {puzzle}") or "null")
            if data["version"] == _WIN_VERSION:
                return WinRecord(str(data["first_won"]), tuple(map(str, data["answer"])))
        return WinRecord()

    def has_seen_answer(self, puzzle: str) -> bool:
        return self.setting(f"seen {puzzle}") is not None

    def note_answer_seen(self, puzzle: str) -> None:
        self.set_setting(f"seen {puzzle}", "yes")

    def setting(self, name: str) -> str | None:
        return next((value for (value,) in self._rows("SELECT value FROM settings WHERE name = ?", name)), None)

    def set_setting(self, name: str, value: str) -> None:
        self._change("set", name, value)

    def saved_games(self) -> list[SavedGame]:
        """Return the unfinished games, the latest first."""
        games = []
        for key, title, saved, data in self._rows("SELECT key, title, saved, data FROM games ORDER BY saved DESC"):
            with suppress(ValueError, RecursionError):
                games.append(SavedGame(key, title, saved, json.loads(data)))
        return games

    def save_game(self, key: str, title: str, data: object) -> None:
        self._change("save", key, title, time.time(), json.dumps(data))

    def forget_game(self, key: str) -> None:
        self._change("forget", key)

    def close(self) -> None:
        self._connection.close()


_store_in = lru_cache(maxsize=1)(Store)


def _storable(value: str | float) -> str | float:
    """Replace what SQLite cannot store in a text, such as the undecodable bytes of a file name."""
    return value.encode(errors="replace").decode() if isinstance(value, str) else value


def _is_lock(error: Exception) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED)
