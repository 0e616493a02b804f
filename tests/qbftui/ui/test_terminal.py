"""The real program in a real pseudo-terminal."""

import os
import select
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

from tests.support.processes import are_gone, descendants, eventually

pty = pytest.importorskip("pty", reason="needs pseudo-terminals")


@contextmanager
def on_a_terminal(*arguments, piped):
    ours, theirs = pty.openpty()
    environment = os.environ | {"TERM": "xterm-256color", "COLUMNS": "100", "LINES": "30", "PYTHONUTF8": "1"}
    command = [sys.executable, "-m", "qbftui", *arguments]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=theirs, stderr=theirs, env=environment)
    process.stdin.write(piped.encode())
    process.stdin.close()
    seen = bytearray()

    def shows(text):
        while select.select([ours], [], [], 0)[0]:
            seen.extend(os.read(ours, 1 << 16))
        return text.encode() in seen

    try:
        yield process, shows, lambda keys: os.write(ours, keys.encode())
    finally:
        process.kill()
        process.wait()
        os.close(ours)
        os.close(theirs)


@pytest.mark.parametrize("ending", ["q", "\x03", "kill"])
def test_a_piped_formula_is_played_with_keys_from_the_terminal_and_no_child_is_left(ending):
    with on_a_terminal("play", "-", "--as", "forall", piped="p cnf 2 1\na 1 2 0\n1 -2 0\n") as (
        process,
        shows,
        type_in,
    ):
        eventually(lambda: shows("you can still win"))
        children = descendants(process.pid)
        type_in("ft")
        eventually(lambda: shows("You win"))
        if ending == "kill":
            process.kill()
        else:
            type_in(ending)
        eventually(lambda: shows("Traceback") or process.poll() is not None)
        assert process.returncode == (-signal.SIGKILL if ending == "kill" else 0)
        assert children
        assert eventually(lambda: are_gone(children))
