"""The SQLite file behind the store: opening it, telling damage, and a copy in memory for when it cannot be written."""

import sqlite3
from contextlib import closing, suppress
from itertools import count
from pathlib import Path

VERSION = 1

_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS progress (puzzle TEXT PRIMARY KEY, medal INTEGER NOT NULL);
CREATE TABLE IF NOT EXISTS settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS games (key TEXT PRIMARY KEY, title TEXT NOT NULL, saved REAL NOT NULL, data TEXT NOT NULL);
PRAGMA user_version = {VERSION};
COMMIT;
"""
_TABLES = {"progress", "settings", "games"}
_SECONDS_FOR_A_LOCK = 0.05


class Damaged(sqlite3.DatabaseError):
    """The file is not a whole store."""


def is_damage(error: Exception) -> bool:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    return isinstance(error, Damaged) or code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


def open_file(path: Path, is_patient: bool = True) -> sqlite3.Connection:
    """Open the store's file for writing. Raise an error from `sqlite3` or the system if that fails."""
    path.parent.mkdir(parents=True, exist_ok=True)
    connection = sqlite3.connect(path, timeout=_SECONDS_FOR_A_LOCK if is_patient else 0, isolation_level=None)
    try:
        _prepare(connection)
    except sqlite3.Error:
        connection.close()
        raise
    return connection


def _prepare(connection: sqlite3.Connection) -> None:
    """Check a database's version and integrity, and create its tables if it is new."""
    (version,) = connection.execute("PRAGMA user_version").fetchone()
    if version > VERSION:
        raise sqlite3.NotSupportedError("it is from a newer qbftui")
    tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
    is_new = not tables and not version
    is_whole = connection.execute("PRAGMA quick_check").fetchone() == ("ok",)
    if not is_whole or not (is_new or tables >= _TABLES):  # ANALYZE and other tools add tables of their own.
        raise Damaged("it is damaged")
    connection.execute("PRAGMA synchronous = NORMAL")
    connection.executescript(_SCHEMA)  # This writes, so a read-only file shows now and not at the first move.


def set_aside(path: Path) -> Path:
    """Rename a damaged file and its journal, and return the file's new path."""
    names = (path.with_name(f"{path.name}.damaged-{number}") for number in count(1))
    aside = next(name for name in names if not name.exists())
    path.rename(aside)
    with suppress(FileNotFoundError):
        Path(f"{path}-journal").rename(f"{aside}-journal")
    return aside


def copy_in_memory(path: Path) -> sqlite3.Connection:
    """Return a database in memory that holds as much of the file as can be read."""
    memory = sqlite3.connect(":memory:", isolation_level=None)
    memory.executescript(_SCHEMA)
    address = f"{path.absolute().as_uri()}?mode=ro"
    with (
        suppress(sqlite3.Error, OSError),
        closing(sqlite3.connect(address, uri=True, timeout=_SECONDS_FOR_A_LOCK)) as file,
    ):
        if file.execute("PRAGMA user_version").fetchone() == (VERSION,):
            for table in sorted(_TABLES):
                for row in file.execute(f"SELECT * FROM {table}"):
                    memory.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(row))})", row)
    return memory
