"""The command under closed streams, narrow encodings, limits and job control, and its shell completion."""

import json
import os
import signal
import subprocess
import sys

import psutil
import pytest
from click.shell_completion import ShellComplete

from benchmarks.workloads import pigeonhole
from qbftui.cli.main import qbftui
from solvers.formats.qdimacs import write_qdimacs
from solvers.processes.commands import WATCHDOG
from solvers.processes.portfolio import cpu_quotas
from tests.support.processes import are_gone, eventually

QBFTUI = [sys.executable, "-m", "qbftui"]


def in_shell(script, *arguments):
    return subprocess.run(["sh", "-c", script, "sh", *QBFTUI, *arguments], capture_output=True, text=True)


def test_a_closed_output_leaves_the_exit_status():
    run = in_shell('"$@" >&-', "solve", "tutorial/copycat")
    assert (run.returncode, run.stderr) == (10, "")


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_quantifiers_are_spelt_out_where_the_encoding_lacks_them(encoding):
    script = "from qbftui.cli.streams import *; import click; prepare_streams(); click.echo('∀a∃b. ∃ wins: a ∨ b, ж')"
    run = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, env=os.environ | {"PYTHONIOENCODING": encoding}
    )
    assert run.stdout.strip() == b"forall a exists b. exists wins: a | b, ?"


def test_bdd_says_unknown_when_address_space_runs_out(tmp_path):
    (tmp_path / "hard.cnf").write_text(write_qdimacs(pigeonhole()))
    run = in_shell('ulimit -v 160000; "$@"', "solve", tmp_path / "hard.cnf", "--engine", "bdd", "--json")
    assert (run.returncode, json.loads(run.stdout)["stopped"], run.stderr) == (0, "out of memory", "")


@pytest.mark.parametrize("options", [["--jobs", "1"], ["--engine", "cmd:sh -c 'sleep 600; true' {}"]])
def test_ctrl_z_stops_the_engines_and_fg_resumes_them(options, tmp_path):
    (tmp_path / "hard.cnf").write_text(write_qdimacs(pigeonhole()))
    command = psutil.Popen([*QBFTUI, "solve", tmp_path / "hard.cnf", *options], process_group=0)

    def engines():
        return [child for child in command.children(recursive=True) if WATCHDOG not in child.cmdline()]

    def awake():
        return [engine for engine in engines() if engine.status() != psutil.STATUS_STOPPED]

    try:
        eventually(lambda: len(command.children(recursive=True)) >= 3)
        for _ in range(2):
            command.send_signal(signal.SIGTSTP)
            eventually(lambda: command.status() == psutil.STATUS_STOPPED and not awake())
            command.send_signal(signal.SIGCONT)
            eventually(awake)
        pids = [engine.pid for engine in engines()]
    finally:
        command.kill()
        command.wait()
    assert eventually(lambda: are_gone(pids))


@pytest.mark.parametrize(
    ("group", "files", "quotas"),
    [
        ("0::/a/b", {"a/cpu.max": "150000 100000", "a/b/cpu.max": "max 100000"}, [1.5]),
        ("3:cpu,cpuacct:/gone", {"cpu,cpuacct/cpu.cfs_quota_us": "50", "cpu,cpuacct/cpu.cfs_period_us": "100"}, [0.5]),
        ("1:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100"}, []),
    ],
)
def test_a_containers_cpu_quota_is_read(group, files, quotas, tmp_path):
    paths = {"proc/self/cgroup": group} | {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in paths.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    assert list(cpu_quotas(tmp_path)) == quotas


def completions(line):
    *words, incomplete = line.split(" ")
    items = ShellComplete(qbftui, {}, "qbftui", "").get_completions(words, incomplete)
    return [item.value if item.type == "plain" else item.type for item in items]


def test_the_shell_is_offered_files_puzzles_and_engines(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tut.qdimacs").touch()
    assert {"tut.qdimacs", "tutorial/first-move"} <= set(completions("play tut"))
    assert completions("solve my") == completions("solve x --certificate c") == ["file"]
    assert completions("solve x --engine ce") == ["cegar"]
    assert completions("play x --opponent gr") == ["greedy"]
