import os
import signal
import subprocess
import sys

import pytest

from benchmarks.workloads import pigeonhole
from solvers.errors import EngineFailure, InputError
from solvers.formats.qdimacs import write_qdimacs
from solvers.processes.child import Child
from tests.support.processes import are_gone, descendants, eventually


def double(parent, factor):
    print("a stray line, which must not reach the pipe")
    while True:
        if (number := parent.receive()) < 0:
            raise InputError("negative")
        parent.send(factor * number)


def test_a_child_answers_and_passes_on_its_error():
    with Child(double, 2) as child:
        child.send(21)
        assert child.receive() == 42
        child.send(-1)
        with pytest.raises(InputError, match="negative"):
            child.receive()


def test_a_child_that_is_killed_is_reported():
    with Child(double, 2) as child:
        os.kill(child.pid, signal.SIGKILL)
        with pytest.raises(EngineFailure, match="killed by signal 9"):
            child.receive()


def test_a_module_in_the_users_folder_does_not_shadow_ours_in_the_child(tmp_path, monkeypatch):
    (tmp_path / "pickle.py").write_text("raise SystemExit(3)")
    monkeypatch.chdir(tmp_path)
    with Child(double, 3) as child:
        child.send(1)
        assert child.receive() == 3


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.parametrize(
    "options", [["--jobs", "2"], ["--engine", "cmd:sh -c 'sleep 600; true' {}"]], ids=["race", "outside"]
)
def test_no_child_outlives_the_parent(how, options, tmp_path):
    (tmp_path / "hard.cnf").write_text(write_qdimacs(pigeonhole()))
    with subprocess.Popen(
        [sys.executable, "-m", "qbftui", "solve", tmp_path / "hard.cnf", *options], stderr=subprocess.PIPE
    ) as parent:
        wanted = 1 if "--jobs" in options else 3
        children = eventually(lambda: (found := descendants(parent.pid)) and len(found) >= wanted and found)
        parent.send_signal(how)
        assert parent.communicate()[1] == b""
    assert eventually(lambda: are_gone(children))
