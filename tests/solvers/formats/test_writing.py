"""No output replaces an input, or anything but a regular file."""

import os
import stat
import subprocess
import sys

import pytest

from solvers.errors import InputError
from solvers.files.input import read_bytes
from solvers.files.output import check_outputs, inputs_protected, open_output, write_whole
from tests.support.outside import run_qbftui

FORMULA = "p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n"


@pytest.fixture
def formula(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "f").write_text(FORMULA)
    return tmp_path / "f"


@pytest.mark.parametrize("name", ["f", "./f", "link", "hard"])
@pytest.mark.parametrize("write", [lambda name: write_whole(name, "x"), open_output])
def test_an_input_is_refused_under_any_name(name, write, formula):
    os.symlink("f", "link")
    os.link("f", "hard")
    with inputs_protected():
        read_bytes("f")
        with pytest.raises(InputError, match="is an input"):
            write(name)
    assert formula.read_text() == FORMULA


def test_a_program_may_rewrite_what_it_has_read_unless_it_says_otherwise(formula):
    read_bytes("f")
    write_whole("f", "new")
    with pytest.raises(InputError, match="is an input"):
        write_whole("f", "newer", inputs=["f"])
    assert formula.read_text() == "new"


@pytest.mark.parametrize(
    "command",
    [
        "solve f --certificate f",
        "trace f --plain --record f",
        "trace f --plain --tree f",
        "shrink f --against false -o f",
    ],
)
def test_no_command_overwrites_its_input(command, formula):
    assert run_qbftui(*command.split()).returncode in (1, 2)
    assert formula.read_text() == FORMULA


def test_a_file_on_standard_input_is_an_input_too(formula):
    with formula.open() as stdin:
        command = [sys.executable, "-m", "qbftui", "solve", "-", "--certificate", "f"]
        assert "is an input" in subprocess.run(command, stdin=stdin, capture_output=True, text=True).stderr
    assert formula.read_text() == FORMULA


@pytest.mark.parametrize(("name", "mode"), [("/dev/stdout", "a"), ("/dev/stdout", "r+"), ("log", "a"), ("-", "a")])
def test_a_certificate_on_standard_output_follows_what_is_there(name, mode, formula):
    log = formula.with_name("log")
    log.write_text("earlier\n")
    with log.open(mode) as stdout:
        stdout.seek(0, os.SEEK_END)
        subprocess.run([sys.executable, "-m", "qbftui", "solve", "f", "--certificate", name], stdout=stdout)
    assert log.read_text().startswith("earlier\ns cnf 1 2 1\naag ")


def test_any_open_descriptor_is_added_to(formula):
    os.symlink("/dev/fd", "descriptors")
    with formula.open("a") as file:
        write_whole(f"/dev/fd/{file.fileno()}", "one\n")
        with open_output(f"descriptors/{file.fileno()}") as output:
            output.write(b"two\n")
    assert formula.read_text() == f"{FORMULA}one\ntwo\n"


def test_a_pipe_stays_a_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        write_whole(tmp_path / "pipe", "through")
        assert pipe.read() == b"through"
    assert (tmp_path / "pipe").is_fifo()


def test_a_link_stays_a_link_and_its_file_stays_private(formula):
    os.symlink("f", "link")
    formula.chmod(0o600)
    write_whole("link", "new")
    assert (os.readlink("link"), formula.read_text(), stat.S_IMODE(formula.stat().st_mode)) == ("f", "new", 0o600)


@pytest.mark.parametrize("name", [".", "missing/", "missing/file", "loop"])
def test_what_cannot_be_written_is_left_as_it_is(name, formula):
    os.symlink("loop", "loop")
    with pytest.raises(InputError, match="cannot be written"):
        write_whole(name, "x")
    assert sorted(os.listdir()) == ["f", "loop"]


def test_two_outputs_may_share_a_stream_but_not_a_file(formula):
    check_outputs("-", "-", None, "one", "two")
    with pytest.raises(InputError, match="two outputs"):
        check_outputs("one", "./one")
