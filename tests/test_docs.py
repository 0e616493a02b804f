"""The manual is run: its commands, their output, its Python, its links, and the API and options that it lists."""

import doctest
import inspect
import os
import re
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest
from hypothesis import given

import qbftui
from puzzles.catalogue import SET_NAMES
from qbftui.cli.main import COMMANDS
from solvers.engines.registry import ENGINE_NAMES
from solvers.runs.events import KINDS
from tests.support.engines import assert_solves
from tests.support.formulas import formulas, qdimacs
from tests.support.oracle import truth_by_enumeration
from tests.support.outside import ROOT

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}
BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def text_of(page):
    return PAGES[page].read_text(encoding="utf-8")


def run_in(folder, command):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path, "COLUMNS": "100"}  # The pages show lines of that width.
    options = {"cwd": folder, "env": environment, "input": "", "encoding": "utf-8", "timeout": 120}
    process = subprocess.run(command, shell=True, capture_output=True, **options)
    assert (process.returncode in (0, 3, 10, 20), process.stderr) == (True, ""), command
    return process.stdout


def as_pattern(output):
    """A … stands for some text in a line, and alone on one for any lines."""
    lines = output.splitlines(keepends=True)
    return "".join("(?:.*\n)*" if line == "…\n" else re.escape(line).replace("…", ".*") for line in lines)


@pytest.mark.parametrize("page", [page for page in PAGES if re.search(r"(?m)^(\$ |qbftui \w)", text_of(page))])
def test_the_commands_run_and_print_what_the_page_shows(page, tmp_path):
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "docs" / "examples")
    for language, file, content in BLOCK.findall(text_of(page)):
        if file:
            (tmp_path / file).parent.mkdir(exist_ok=True)
            (tmp_path / file).write_text(content, encoding="utf-8")
        for command in re.findall(r"(?m)^qbftui.*", content) if language == "sh" else ():
            run_in(tmp_path, command)
        for command, output in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", content):
            printed = run_in(tmp_path, command)
            assert re.fullmatch(as_pattern(output), printed), printed


def test_the_python_example_runs():
    failed, attempted = doctest.testfile(str(PAGES["python.md"]), module_relative=False, encoding="utf-8")
    assert attempted > failed == 0


@given(formulas(max_variables=5))
def test_the_example_engine_is_right(formula):
    (code,) = (content for language, _, content in BLOCK.findall(text_of("architecture.md")) if language == "python")
    module = {}
    exec(code, module)
    assert_solves(module["ENGINE"], formula)


def test_the_counter_examples_have_the_truth_that_the_page_gives():
    rows = re.findall(r"(?m)^\| `([\w-]+)` \|.*\| ([∀∃].*?) (\(.*\)) \| (true|false) \|$", text_of("engines.md"))
    assert rows
    for engine, prefix, matrix, truth in rows:
        text = "\n".join([*(f"{block} 0" for block in prefix.split()), matrix.replace(")", " 0\n")])
        numbers = {name: f" {number}" for number, name in enumerate("uvxyz", 1)}
        text = text.translate(str.maketrans(numbers | {"∀": "a", "∃": "e", "(": "", "∨": ""})).replace("¬ ", "-")
        formula = qdimacs(f"p cnf 5 {matrix.count('(')}\n{text}")
        assert qbftui.solve(formula, engine).truth is truth_by_enumeration(formula) is (truth == "true"), matrix


def test_the_public_names_and_their_parameters_are_those_of_the_manual():
    headings = dict(re.findall(r"(?m)^## `(\w+)(\(.*\))?`", text_of("python.md")))
    assert sorted(headings) == sorted(qbftui.__all__)
    for name in filter(headings.get, headings):
        signature = inspect.signature(getattr(qbftui, name))
        bare = [parameter.replace(annotation=parameter.empty) for parameter in signature.parameters.values()]
        assert str(inspect.Signature(bare)) == headings[name]


def test_every_member_in_the_manual_exists():
    formula = qbftui.load("tutorial/copycat")
    result = qbftui.solve(formula)
    things = {"formula": formula, "result": result, "strategy": result.strategy, "game": qbftui.Game(formula)}
    things |= {"model": qbftui.Model(), "report": qbftui.check(formula, result.strategy)}
    tables = dict(re.findall(r"\| on a (\w+) \|.*\n((?:\|.*\n)+)", text_of("python.md")))
    assert tables.keys() == things.keys()
    for kind, rows in tables.items():
        assert set(re.findall(r"(?m)^\| `(\w+)", rows)) <= set(dir(things[kind]))


@pytest.mark.parametrize("name", COMMANDS)
def test_a_commands_options_are_those_of_the_manual(name):
    (row,) = re.findall(rf"(?m)^\| `qbftui {name}\b.*\|(.*)\|$", text_of("commands.md"))
    parameters = import_module(f"qbftui.cli.{name}").command.params
    options = {word for each in parameters for word in (*each.opts, *each.secondary_opts) if word.startswith("--")}
    assert set(re.findall(r"--[\w-]+", row)) == options - {"--max-size"}


@pytest.mark.parametrize(
    ("pages", "names"),
    [
        (["engines.md", "solving.md", "preprocessing.md"], ENGINE_NAMES),
        (["recordings.md"], KINDS),
        (["puzzles.md"], SET_NAMES),
    ],
)
def test_nothing_is_missing_from_its_page(pages, names):
    text = "".join(map(text_of, pages))
    assert [name for name in names if f"`{name}`" not in text] == []


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text_of(page)):
        target = PAGES[page].parent / file if file else PAGES[page]
        headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
        anchors = [re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-")) for heading in headings]
        assert not anchor or anchor in anchors, file
