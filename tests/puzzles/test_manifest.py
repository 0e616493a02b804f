import pytest

from puzzles.board_file import read_board, write_board
from puzzles.families import planning
from puzzles.manifest import read_set
from qbftui import load
from solvers.errors import InputError

MANIFEST = """version = 1
[[puzzle]]
name = "first"
prefix = "forall a exists x"
clauses = ["a x"]

[[puzzle]]
file = "second.cnf"
side = "exists"
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "second.cnf").write_text("p cnf 1 1\n1 0\n")
    return tmp_path


def test_a_folder_with_no_manifest_is_a_set_of_its_formulas(folder):
    (folder / "notes.txt").write_text("not a formula")
    assert [puzzle.load()[0].clauses for puzzle in read_set(folder).puzzles] == [[(1,)]]


def test_a_users_puzzle_is_opened_by_its_folder_and_name(folder):
    (folder / "puzzles.toml").write_text(MANIFEST)
    assert [load(puzzle.address).clauses for puzzle in read_set(folder).puzzles] == [[(1, 2)], [(1,)]]


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        (("version = 1", "version = 3"), "line 1: this qbftui reads files that start with 'version = 1'"),
        (('side = "exists"', 'side = "me"'), "line 9: puzzle 2: 'side' is"),
        (('side = "exists"', 'sied = "exists"'), "line 9: puzzle 2: 'sied' is no key"),
        (('side = "exists"', 'kind = "play"'), "line 9: puzzle 2: 'kind' needs 'version = 2'"),
        (('"first"', "1"), "line 3: puzzle 1: 'name' must be text"),
        (('"first"', '"second"'), "another puzzle has this name"),
        (('"a x"', '"a y"'), "line 5: puzzle 1: 'y' is in a clause but not in the prefix"),
        (('"first"', "first"), "not TOML.*line 3"),
    ],
)
def test_a_faulty_manifest_is_refused_with_its_line(folder, change, complaint):
    (folder / "puzzles.toml").write_text(MANIFEST.replace(*change))
    with pytest.raises(InputError, match=complaint):
        [puzzle.load() for puzzle in read_set(folder).puzzles]


def test_a_board_reads_back_as_it_was_written(tmp_path):
    formula, board = planning.hanoi("AB")
    (tmp_path / "board.toml").write_text(write_board(board, formula), encoding="utf-8")
    assert read_board(tmp_path / "board.toml", formula) == board


def test_a_manifest_in_a_code_page_is_refused_and_not_garbled(tmp_path):
    (tmp_path / "puzzles.toml").write_bytes('version = 1\ntitle = "Игры"\n'.encode("cp1251"))
    with pytest.raises(InputError, match="line 2: this is not UTF-8"):
        read_set(tmp_path)


def test_a_retired_puzzle_opens_but_is_not_listed(folder):
    (folder / "puzzles.toml").write_text(MANIFEST.replace("version = 1", "version = 2") + "retired = true\n")
    assert [puzzle.title for puzzle in read_set(folder).puzzles] == ["first"]
    assert load(folder / "second").clauses == [(1,)]


def test_a_set_of_version_1_keeps_the_screens_help_and_one_of_version_2_asks_for_it(folder):
    (folder / "puzzles.toml").write_text(MANIFEST)
    assert [puzzle.assist for puzzle in read_set(folder).puzzles] == [True, True]
    (folder / "puzzles.toml").write_text(MANIFEST.replace("version = 1", "version = 2") + "assist = true\n")
    assert [puzzle.assist for puzzle in read_set(folder).puzzles] == [False, True]


def test_a_task_knows_its_folder_and_its_lines(folder):
    task = 'kind = "repair"\n[puzzle.task]\nsize = "big"\n'
    (folder / "puzzles.toml").write_text(MANIFEST.replace("version = 1", "version = 2") + task)
    puzzle = read_set(folder).puzzles[1]
    assert (puzzle.kind, puzzle.task.folder, puzzle.file) == ("repair", folder, folder / "second.cnf")
    with pytest.raises(InputError, match="line 12: puzzle 2: task: 'size' must be a whole number"):
        puzzle.task.get("size", int)


@pytest.mark.parametrize(
    ("lines", "complaint"),
    [
        ('recipe = { family = "chess" }', "line 4: puzzle 1: 'chess' is no family"),
        ('recipe = { family = "nim", heaps = 3 }', "heaps should be something like '1,2,2'"),
        ('recipe = { family = "nim", size = 3 }', "nim has no 'size'"),
        ('recipe = { family = "hanoi", start = "AD" }', "line 4: puzzle 1: give a peg"),
        ('values = ["x"]\nprefix = "exists x_1 forall x_2"', "line 4: puzzle 1: the value 'x' needs"),
        ('predict = [{ ask = "?", choices = ["a", "b"], answer = 3 }]', "'answer' is the number of the right choice"),
    ],
)
def test_a_faulty_recipe_value_or_prediction_is_refused(tmp_path, lines, complaint):
    (tmp_path / "puzzles.toml").write_text(f'version = 2\n[[puzzle]]\nname = "one"\n{lines}\n')
    with pytest.raises(InputError, match=complaint):
        read_set(tmp_path).puzzles[0].load()


def test_variables_that_are_named_after_a_value_are_its_options(tmp_path):
    lines = 'values = ["hub"]\nprefix = "exists hub_red hubs hub_blue"'
    (tmp_path / "puzzles.toml").write_text(f'version = 2\n[[puzzle]]\nname = "one"\n{lines}\n')
    stated = load(tmp_path / "one").stated
    assert (stated.values[0].options, stated.moves) == ((("red", (1, -3)), ("blue", (-1, 3))), {2})


def test_a_puzzles_formula_can_be_typed_and_a_mistake_in_it_gets_its_line(folder):
    manifest = 'version = 2\n[[puzzle]]\nname = "typed"\nformula = "∀a ∃x (a ∨ {})"\n'
    (folder / "puzzles.toml").write_text(manifest.format("¬x"))
    assert read_set(folder).puzzles[0].load()[0].clauses == [(1, -2)]
    (folder / "puzzles.toml").write_text(manifest.format(""))
    with pytest.raises(InputError, match=r"puzzles.toml, line 4: .*expected a name"):
        read_set(folder).puzzles[0].load()
