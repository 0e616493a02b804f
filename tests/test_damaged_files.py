"""Every reader, on damaged copies of valid files: an answer or a message, and never a traceback."""

import gzip
import random
import re
import shutil

import pytest
from click.testing import CliRunner
from hypothesis import settings

from puzzles.manifest import read_set
from puzzles.pictures.lookup import find_picture
from qbftui import Game, QbfError, load, solve
from qbftui.cli.main import qbftui
from qbftui.debugger import run_check
from qbftui.debugger.inputs import open_subject
from qbftui.debugger.reasons import why_step
from qbftui.debugger.takeover import game_at
from qbftui.playing.attempts import open_attempt
from solvers.formats.assertions import load_assertions
from solvers.formats.certificates import save_certificate
from solvers.formats.qdimacs import write_qdimacs
from solvers.runs.run import Limits, Run
from tests.qbftui.debugger.test_proofs import BINARY, PROOF, REFUTATION
from tests.solvers.outline.generators import Marks
from tests.support.outside import INPUTS, ROOT, VERSION_1, VERSION_2, VERSION_3
from tests.support.runs import whole

ODD_WORDS = [*b'0 -1 1 2 7 -0 1.5 1e99 null true [] {} [0] [[]] "" "x" x - ( ) = , ; # $ {1} \0 \xff \x1b[2J'.split()]
ODD_WORDS += [b"9" * 30, b"9" * 5000, b"", b"\n"]


def damaged(data, rng):
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        lines, place = data.splitlines(keepends=True) or [b""], rng.randrange(len(data) + 1)
        words = [*re.finditer(rb'"[^"\n]*"|\[[^][\n]*\]|-?\w+', data)]
        kind = rng.choice(["cut", "byte", "lose", "repeat", "move", *["word"] * 10 * bool(words)])
        if kind == "word":
            word, other = rng.choice(words), rng.choice([rng.choice(words)[0], rng.choice(ODD_WORDS)])
            data = data[: word.start()] + other + data[word.end() :]
        elif kind in ("cut", "byte"):
            data = data[:place] + (rng.randbytes(1) + data[place + 1 :] if kind == "byte" else b"")
        else:
            line = rng.choice(lines) if kind == "repeat" else lines.pop(rng.randrange(len(lines)))
            lines.insert(rng.randint(0, len(lines)), b"" if kind == "lose" else line)
            data = b"".join(lines)
    return data


def command(*words):
    outcome = CliRunner().invoke(qbftui, [*map(str, words)], catch_exceptions=False)
    assert "\x1b" not in outcome.output
    if outcome.exit_code == 1:
        raise QbfError(outcome.stderr)


def play_out(formula, board=None, puzzle=None):
    game = Game(formula, "none", "random", board=board)
    game.reply()
    assert game.winner
    picture = find_picture(formula, board, puzzle)
    assert not picture or picture.lines(game.position.true)


def use_formula(path):
    command("explain", path)
    play_out(load(path))


def use_certificate(path):
    command("check", "tutorial/strategy", path)


def use_assertions(path):
    load_assertions(path, load("tutorial/strategy"))


def use_outlined_formula(path):
    command("outline", path, "--all")
    command("convert", path, "-o", path.with_name("converted.qdimacs"))
    use_formula(path)


def use_strategy_text(path):
    command("check", path.with_name("coat.qbf"), path)


def use_expressions(path):
    command("check", path.with_name("coat.qbf"), "--assert", path, "--every-win")


def use_outline(path):
    command("outline", path.parents[1] / "marks.qdimacs", "--outline", path, "--all")


def use_tasks(path):
    for puzzle in read_set(path.parent).puzzles:
        if puzzle.kind != "play":
            task = open_attempt(puzzle).task
            assert task.judge(task.answer, Limits(60)).kind


def use_run(path):
    command("trace", path, "--tree", path.with_name("tree"), "--graph", path.with_name("graph"))
    subject = open_subject(str(path), 1 << 20)
    play_out(subject.formula)
    timeline = whole(subject.start())
    assert all(why_step(timeline, step) for step in range(len(timeline) + 1))
    game_at(timeline, min(1, len(timeline)))


def use_set(path):
    found = read_set(path.parent)
    for puzzle in found.puzzles + found.retired:
        play_out(*puzzle.load(), puzzle)


SAMPLES = {
    "stones.qdimacs": use_formula,
    "stones.gz": use_formula,
    "negated-quantifier.qcir": use_formula,
    "no-header-capitals.qcir": use_formula,
    "colours.qcsp": use_formula,
    "plan.aag": use_certificate,
    "plan.aig": use_certificate,
    "expected.txt": use_assertions,
    "refutation.qrp": use_run,
    "proof.qrp": use_run,
    "clauses.jsonl": use_run,
    "circuit.jsonl": use_run,
    "domains.jsonl": use_run,
    "set/puzzles.toml": use_set,
    "set/nim.board.toml": use_set,
    "binary.qrp": use_run,
    "v2/outlined.jsonl": use_run,
    "v2/coat.qbf": use_outlined_formula,
    "v2/weather.qcir": use_outlined_formula,
    "v2/coat-plan.txt": use_strategy_text,
    "v2/coat-expected.txt": use_expressions,
    "v2/marks.outline": use_outline,
    "v2/set/puzzles.toml": use_set,
    "v2/set/crates.picture.toml": use_set,
    "v2/writing/puzzles.toml": use_tasks,
    "v2/writing/door.qbf": use_tasks,
    "v3/scene/signal.picture.toml": use_set,
}


class CheckInThisProcess:
    """Stands in for `RunCheck`, whose child process takes longer to start than a small recording takes to check."""

    error, is_running = None, False

    def __init__(self, file, seconds=None):
        self.report = run_check._check(file, Run(Limits(seconds)))

    def poll(self, timeout=0):
        pass

    def close(self):
        pass


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr("qbftui.debugger.inputs.RunCheck", CheckInThisProcess)
    for source in (VERSION_1, INPUTS, ROOT / "docs" / "examples"):
        shutil.copytree(source, tmp_path, dirs_exist_ok=True)
    shutil.copytree(VERSION_2, tmp_path / "v2")
    shutil.copytree(VERSION_3, tmp_path / "v3")
    (tmp_path / "binary.qrp").write_bytes(BINARY)
    (tmp_path / "marks.qdimacs").write_text(write_qdimacs(Marks("x3_b2").formula()))
    (tmp_path / "stones.gz").write_bytes(gzip.compress((tmp_path / "stones.qdimacs").read_bytes(), mtime=0))
    for name, text in (("refutation.qrp", REFUTATION), ("proof.qrp", PROOF), ("expected.txt", "a -b / 1 -2 0 # so")):
        (tmp_path / name).write_text(text.replace(" / ", "\n"))
    formula = load("tutorial/strategy")
    for name in ("plan.aag", "plan.aig"):
        save_certificate(tmp_path / name, formula, solve(formula).strategy)
    return tmp_path


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_is_used_or_refused_in_a_line(name, folder):
    path, refusals = folder / name, []
    clean = path.read_bytes()
    SAMPLES[name](path)
    for seed in range(2 * settings().max_examples):
        path.write_bytes(damaged(clean, random.Random(seed)))
        try:
            SAMPLES[name](path)
        except QbfError as error:
            refusals.append(str(error).strip().rpartition("\n")[2])
    assert refusals
    assert [message for message in refusals if not message.isprintable() or len(message) > 500] == []
