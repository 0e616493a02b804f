"""The command among the user's own files, with its streams redirected, and without what only POSIX has."""

import os
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.support.processes import eventually
from tools.terminal import Terminal

FORMULA = "p cnf 2 1\na 1 2 0\n1 -2 0\n"
SCRIPT = Path(sysconfig.get_path("scripts"), "qbftui")
WITHOUT_POSIX = """
import os, signal, sys
for name in "ttyname ctermid killpg fork nice sched_getaffinity setsid getuid".split():
    delattr(os, name)
for name in "setitimer pthread_kill SIGALRM SIGKILL SIGUSR1 SIGSTOP SIGCONT".split():
    delattr(signal, name)
from qbftui.cli.main import main
main()
"""


def python(*words, folder=None, **environment):
    command = [sys.executable, *map(str, words)]
    options = {"cwd": folder, "env": os.environ | environment, "start_new_session": True}
    return subprocess.run(command, input=FORMULA, capture_output=True, encoding="utf-8", timeout=120, **options)


def plant(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text("raise SystemExit('the wrong file was imported')")


@pytest.mark.parametrize("start", [["-m", "qbftui"], [SCRIPT]], ids=["module", "script"])
def test_the_command_and_its_children_import_nothing_from_the_current_folder(start, tmp_path):
    plant(tmp_path, "solvers.py", "puzzles/__init__.py", "click.py", "pickle.py")
    outcome = python(*start, "trace", "tutorial/copycat", "--plain", folder=tmp_path, PYTHONPATH=".")
    assert (outcome.returncode, outcome.stderr) == (0, "")
    assert outcome.stdout.endswith("result: true\n")


@pytest.mark.parametrize("name", ["solvers.py", "puzzles.py", "solvers/__init__.py"])
def test_importing_names_the_file_that_is_in_the_way(name, tmp_path):
    plant(tmp_path, name)
    assert f"ImportError: {tmp_path / name} hides" in python("-c", "import qbftui", folder=tmp_path).stderr


def test_a_folder_of_puzzles_is_not_in_the_way(tmp_path):
    (tmp_path / "puzzles").mkdir()
    assert python("-c", "import qbftui; qbftui.load('tutorial/copycat')", folder=tmp_path).returncode == 0


def test_a_program_that_changes_folder_still_starts_children(tmp_path):
    plant(tmp_path / "work", "solvers.py", "pickle.py")
    program = """
import os
from solvers.processes.child import Child, Parent
os.chdir("work")
with Child(Parent.send, "alive") as child:
    print(child.receive())"""
    assert python("-c", program, folder=tmp_path).stdout == "alive\n"


@pytest.mark.parametrize(
    ("words", "status"), [("solve - --timeout 100 --memory 500", 20), ("trace - --plain", 0), ("play - --plain", 0)]
)
def test_commands_run_without_what_only_posix_has(words, status):
    outcome = python("-c", WITHOUT_POSIX, *words.split())
    assert (outcome.returncode, outcome.stderr) == (status, "")


def test_with_standard_error_in_a_log_the_screen_is_on_the_terminal_and_warnings_in_the_log(tmp_path):
    formula, log = tmp_path / "f", tmp_path / "log"
    formula.write_text(FORMULA.replace("2 1", "2 5", 1))
    script = 'exec "$0" -m qbftui trace "$1" 2> "$2"'
    with Terminal(["sh", "-c", script, sys.executable, formula, log]) as terminal:
        terminal.seconds_until("x1")
        eventually(lambda: terminal.press("q").read(0.3) or terminal.process.poll() is not None)
    assert "may be cut off" in log.read_text()
    assert "\x1b" not in log.read_text()
