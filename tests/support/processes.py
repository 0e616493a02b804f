"""Waiting on other processes, and solvers with planted faults."""

import shlex
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil

from tests.support.outside import ROOT


def eventually(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)
    return value


def _is_alive(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def descendants(pid):
    with suppress(psutil.NoSuchProcess):
        return [child.pid for child in psutil.Process(pid).children(recursive=True) if _is_alive(child.pid)]
    return []


def are_gone(pids):
    return not any(map(_is_alive, pids))


def scripted_solver(folder, body):
    """A command whose Python `body` has the file's `path`, and can import the project and its tests."""
    script = Path(folder, "solver.py")
    script.write_text(f"import sys\nsys.path.insert(0, {str(ROOT)!r})\npath = sys.argv[1]\n{body}\n")
    return f"{shlex.quote(sys.executable)} {shlex.quote(str(script))} {{}}"
