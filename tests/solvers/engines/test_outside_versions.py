"""Each version of DepQBF gets its own flags, and a system without POSIX still runs a solver."""

import os

import pytest

from solvers.engines.outside import depqbf_flags
from solvers.engines.registry import find_engine
from solvers.runs.run import Limits
from tests.support.formulas import qdimacs
from tests.support.processes import are_gone, scripted_solver

FORMULA = "p cnf 2 1 / a 1 0 / e 2 0 / 1 2 0"


@pytest.mark.parametrize(
    ("version", "flags"),
    [
        ("5.01", "--qdo"),
        ("6.0", "--qdo --no-dynamic-bloqqer"),
        ("6.01", "--qdo --no-dynamic-bloqqer"),
        ("6.02", "--qdo --no-dynamic-nenofex"),
        ("6.03", "--qdo --no-dynamic-nenofex"),
    ],
)
def test_depqbf_gets_the_flags_of_its_version(version, flags, tmp_path, monkeypatch):
    mock = tmp_path / "depqbf"
    mock.write_text(f'#!/bin/sh\ncase "$*" in --version) echo "DepQBF {version}";; "{flags} /"*) exit 10;; esac\n')
    mock.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert find_engine("depqbf").solve(qdimacs(FORMULA)).truth is True
    assert depqbf_flags(str(mock), for_proof=True)[:1] == flags.split()[1:]


def test_without_a_posix_shell_a_solver_is_still_stopped_and_cleared_away(tmp_path, monkeypatch):
    monkeypatch.setattr("solvers.processes.commands._SHELL", str(tmp_path / "missing"))
    note = tmp_path / "note"
    body = f"import os, time\nopen({str(note)!r}, 'w').write(f'{{os.getpid()}} {{path}}')\ntime.sleep(100)"

    def stop_once_started(counters):
        if note.exists() and note.read_text():
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        find_engine(scripted_solver(tmp_path, body)).solve(qdimacs(FORMULA), Limits(progress=stop_once_started))
    pid, path = note.read_text().split(" ", 1)
    assert are_gone([int(pid)])
    assert not os.path.exists(path)
