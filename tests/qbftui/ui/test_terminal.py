"""The real program in a real pseudo-terminal."""

import os
import signal
import sys

import pytest

from tests.support.processes import are_gone, descendants, eventually
from tools.terminal import Terminal


@pytest.mark.parametrize("ending", ["q", "\x03", "kill"])
def test_a_piped_formula_is_played_with_keys_from_the_terminal_and_no_child_is_left(ending):
    command = [sys.executable, "-m", "qbftui", "play", "-", "--as", "forall"]
    with Terminal(command, piped="p cnf 2 1\na 1 2 0\n1 -2 0\n") as terminal:
        process = terminal.process
        terminal.seconds_until("you can still win")
        children = descendants(process.pid)
        terminal.press("ft").seconds_until("You win")
        if ending == "kill":
            process.kill()
        else:
            terminal.press(ending)
        eventually(lambda: terminal.read(0.05) or process.poll() is not None)
        assert process.returncode == (-signal.SIGKILL if ending == "kill" else 0)
        assert children
        assert eventually(lambda: are_gone(children))


def test_keys_that_arrive_together_go_to_the_question_that_the_first_one_opens():
    with Terminal([sys.executable, "-m", "qbftui", "trace", "hard/kbkf-6", "--engine", "qdpll"]) as terminal:
        terminal.seconds_until("about to start")
        terminal.press("g30\rg217\r").seconds_until("step 217 of")


def test_bytes_that_are_not_utf8_are_skipped():
    with Terminal([sys.executable, "-m", "qbftui", "trace", "hard/kbkf-6", "--engine", "qdpll"]) as terminal:
        terminal.seconds_until("about to start")
        os.write(terminal._ours, b"\xffg\xe930\r")
        terminal.seconds_until("step 30 of", most=30)
