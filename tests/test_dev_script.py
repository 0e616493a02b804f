"""`./dev`, with a stand-in for Python."""

import os
import shutil
import subprocess

import pytest

from tests.support.outside import ROOT

STAND_IN = """#!/bin/sh
case $2 in
    venv) mkdir -p "$3/bin"; for name in python pip qbftui pytest; do cp "$0" "$3/bin/$name"; done ;;
    pip) for last; do :; done; echo "install ${last##*/}" ;;
esac
"""


def script(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)
    return path


@pytest.fixture
def installs(tmp_path):
    project = tmp_path / "project"
    environment = os.environ | {"PYTHON": str(script(tmp_path / "python", STAND_IN)), "QBFTUI_VENV": ""}
    script(project / "pyproject.toml", "one")
    shutil.copy(ROOT / "dev", project)
    shutil.copy(ROOT / ".python-version", project)

    def run(*words):
        said = subprocess.run([project / "dev", *words], env=environment, capture_output=True, text=True, check=True)
        return [line.removeprefix("install ") for line in said.stderr.splitlines() if line.startswith("install ")]

    return run


def test_playing_installs_only_the_product_and_a_tool_the_rest(installs, tmp_path):
    assert [installs(), installs("qbftui"), installs("pytest"), installs("pytest")] == [
        ["project"],
        [],
        ["project[dev]"],
        [],
    ]
    (tmp_path / "project" / "pyproject.toml").write_text("two")
    assert [installs("pytest"), installs("qbftui")] == [["project[dev]"], []]
