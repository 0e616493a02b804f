"""What tests need from outside the project. They skip without it, except in CI, where they must run."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
INPUTS = ROOT / "tests" / "inputs"
ENCODINGS = ROOT / "tests" / "encodings"
VERSION_1 = ROOT / "tests" / "fixtures" / "v1"
VERSION_2 = ROOT / "tests" / "fixtures" / "v2"
VERSION_3 = ROOT / "tests" / "fixtures" / "v3"
CORPUS = ROOT.parent / "shared" / "corpus"


def _needs(present, what):
    return pytest.mark.skipif(not present and not os.environ.get("QBFTUI_REQUIRE_ALL"), reason=f"needs {what}")


needs_corpus = _needs(CORPUS.is_dir(), "the public instances in ../shared/corpus")
needs_depqbf = _needs(shutil.which("depqbf"), "depqbf on PATH")
needs_abc = _needs(shutil.which("berkeley-abc"), "berkeley-abc on PATH")


def truth_by_depqbf(qdimacs_text):
    status = subprocess.run(["depqbf"], input=qdimacs_text, text=True, capture_output=True).returncode
    return {10: True, 20: False}[status]


def run_qbftui(*arguments, stdin="", **options):
    """The real command, in a process of its own."""
    command = [sys.executable, "-m", "qbftui", *map(str, arguments)]
    return subprocess.run(command, input=stdin, encoding="utf-8", capture_output=True, timeout=120, **options)
