import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from qbftui.playing.keeping import keep
from qbftui.playing.sitting import Request, Sitting
from qbftui.playing.store import FILE_NAME, Medal, Store
from tests.support.processes import eventually

WRITER = """
import itertools, sys, time
from qbftui.playing.store import Medal, Store
store = Store()
for number in itertools.count():
    store.award(f"{sys.argv[1]}{number}", Medal.WON)
    print(store.notice or number, flush=True)
    time.sleep(0.002)  # SQLite's locks are not fair: a writer that never rests starves the other.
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


def test_what_is_won_while_another_program_holds_the_file_is_saved_once_it_lets_go(home, monkeypatch):
    monkeypatch.setattr("qbftui.playing.store._SECONDS_FOR_A_LOCK", 0)
    store = Store()
    with closing(sqlite3.connect(home / FILE_NAME)) as other:
        other.execute("BEGIN EXCLUSIVE")
        store.award("a", Medal.WON)
        assert "locked" in store.notice
    store.award("b", Medal.CLEAN)
    assert (Store().medals(), store.notice) == ({"a": Medal.WON, "b": Medal.CLEAN}, "")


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


def test_an_unfinished_game_is_resumed_where_it_stood_and_a_finished_one_is_forgotten(home):
    store, sitting = Store(), Sitting.open(Request("tutorial/look-ahead", opponent="greedy"))
    sitting.game.replay([[1], [2]])
    keep(sitting, store)
    resumed, lost = Sitting.resumed(store.saved_games()[0].data)
    assert (resumed.game.assignment, resumed.game.side, resumed.game.setup.opponent, lost) == (
        (1, 2),
        "exists",
        "greedy",
        0,
    )
    while sitting.game.reply() is not None and not sitting.game.winner:
        sitting.game.play(*sitting.game.hint().move)
    keep(sitting, store)
    assert (store.saved_games(), store.medals()) == ([], {"tutorial/look-ahead": Medal.WON})
