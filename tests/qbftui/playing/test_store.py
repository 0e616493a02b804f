import os
import re
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager

import pytest

from qbftui.playing.store import FILE_NAME, Medal, Store
from tests.support.processes import eventually

WRITER = """
import itertools, sys
from qbftui.playing.store import Medal, Store
store = Store()
for number in itertools.count():
    store.award(f"{sys.argv[1]}{number}", Medal.WON)
    print(store.notice or number, flush=True)
"""


def test_a_medal_is_never_lowered_and_users_text_stays_text(home):
    with closing(Store()) as store:
        for medal in (Medal.WON, Medal.CLEAN, Medal.WON):
            store.award("x'); DROP TABLE progress; --", medal)
    assert Store().medals() == {"x'); DROP TABLE progress; --": Medal.CLEAN}


def test_two_copies_that_are_killed_while_writing_lose_nothing(home, tmp_path):
    logs = {name: tmp_path / name for name in "ab"}
    with logs["a"].open("w") as a, logs["b"].open("w") as b:
        writers = [
            subprocess.Popen([sys.executable, "-c", WRITER, name], stdout=log)
            for name, log in zip(logs, (a, b), strict=True)
        ]
    try:
        eventually(lambda: all(log.read_text().count("\n") > 5 for log in logs.values()))
    finally:
        for writer in writers:
            writer.kill()
            writer.wait()
    store = Store()
    assert {name + number for name, log in logs.items() for number in log.read_text().split("\n")[:-1]} <= set(
        store.medals()
    )
    assert not store.notice


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: b"not a database" * 20,
        lambda data: data[:5000],
        lambda data: data[:4096] + b"\xff" * (len(data) - 4096),
    ],
)
def test_a_damaged_store_is_set_aside_and_never_overwritten(home, spoil):
    Store().close()
    damaged = spoil((home / FILE_NAME).read_bytes())
    for number in (1, 2):
        (home / FILE_NAME).write_bytes(damaged)
        with closing(Store()) as store:
            store.award("a", Medal.WON)
            assert f"damaged-{number}" in store.notice
    assert [path.read_bytes() for path in home.glob("*.damaged-*")] == [damaged, damaged]
    assert Store().medals() == {"a": Medal.WON}


LOCKS = {"a writer": ["BEGIN EXCLUSIVE"], "a reader": ["BEGIN", "SELECT * FROM progress"]}


@contextmanager
def locked(home, holder):
    with closing(sqlite3.connect(home / FILE_NAME, isolation_level=None)) as other:
        for statement in LOCKS[holder]:
            other.execute(statement).fetchall()
        yield


@pytest.mark.parametrize("holder", LOCKS)
def test_what_is_won_while_another_program_holds_the_file_is_saved_once_it_lets_go(home, holder):
    store = Store()
    with locked(home, holder):
        store.award("a", Medal.WON)
        assert store.medals() == {"a": Medal.WON}
    store.award("b", Medal.CLEAN)
    assert os.listdir(home) == [FILE_NAME]
    assert (Store().medals(), store.notice) == ({"a": Medal.WON, "b": Medal.CLEAN}, "")


@pytest.mark.parametrize("holder", LOCKS)
def test_quitting_while_the_file_is_locked_loses_nothing(home, holder):
    Store().close()
    with locked(home, holder), closing(Store()) as store:
        store.save_game("done", "A game", {})
        store.save_game("left", "Another", [1])
        store.award("a", Medal.CLEAN)
        store.award("a", Medal.WON)
        store.forget_game("done")
    later = Store()
    assert (later.medals(), [game.data for game in later.saved_games()]) == ({"a": Medal.CLEAN}, [[1]])
    assert os.listdir(home) == [FILE_NAME]


@pytest.mark.parametrize("text", ["{", '{"version": 2, "changes": []}', '{"version": 1, "changes": [["award", [[]]]]}'])
def test_a_backlog_that_cannot_be_used_is_left_alone(home, text):
    home.mkdir()
    (home / f"{FILE_NAME}.pending-1").write_text(text)
    assert Store().notice == ""
    assert (home / f"{FILE_NAME}.pending-1").read_text() == text


def test_a_store_that_was_analysed_is_not_damaged(home):
    with closing(Store()) as store:
        store.award("a", Medal.WON)
    with closing(sqlite3.connect(home / FILE_NAME)) as connection:
        connection.executescript("ANALYZE; CREATE TABLE notes (text)")
    store = Store()
    assert (store.medals(), store.notice) == ({"a": Medal.WON}, "")


def test_no_statement_needs_a_newer_sqlite_than_3_24(home):
    statements = []
    store = Store()
    store._connection.set_trace_callback(statements.append)
    store.award("a", Medal.WON)
    store.save_game("k", "title", {})
    store.saved_games()
    assert len(statements) == 6
    assert not re.search(r"ON CONFLICT DO|RETURNING|json_", " ".join(statements))


def test_a_store_from_a_newer_version_is_left_alone(home):
    home.mkdir()
    with closing(sqlite3.connect(home / FILE_NAME)) as connection:
        connection.execute("PRAGMA user_version = 2")
    before = (home / FILE_NAME).read_bytes()
    store = Store()
    store.award("a", Medal.WON)
    assert "newer" in store.notice
    assert (home / FILE_NAME).read_bytes() == before


def test_a_home_that_cannot_be_made_is_reported_and_the_store_works_in_memory(home):
    home.write_text("a file is in the way")
    store = Store()
    store.set_setting("theme", "nord")
    assert (store.setting("theme"), store.notice[:27]) == ("nord", "Progress is not being saved")


def test_a_read_only_store_still_shows_what_it_holds(home, monkeypatch):
    with closing(Store()) as store:
        store.award("a", Medal.CLEAN)
    connect = sqlite3.connect  # Permissions do not bind root, so the file is opened read-only instead.
    monkeypatch.setattr(
        "sqlite3.connect",
        lambda at, **how: (
            connect(f"file:{at}?mode=ro", uri=True, **how) if at == home / FILE_NAME else connect(at, **how)
        ),
    )
    store = Store()
    store.award("b", Medal.WON)
    assert (store.medals(), "readonly" in store.notice) == ({"a": Medal.CLEAN, "b": Medal.WON}, True)
