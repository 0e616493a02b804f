"""A folder as a set of puzzles, with a manifest or without. See `docs/puzzle-sets.md`."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path

from puzzles.board import Board
from puzzles.inline import QUANTIFIERS, inline_formula
from puzzles.puzzle import KINDS, MOST_CHOICES, Coaching, Prediction, Puzzle, PuzzleSet
from puzzles.themes import Theme, theme_of
from puzzles.toml_reader import TomlTable
from solvers.errors import InputError, located
from solvers.files.input import source_name
from solvers.formula import Formula
from solvers.text import printable
lazy from puzzles.board_file import open_board
lazy from puzzles.families.encoder import BadParameter
lazy from puzzles.recipes import encode
lazy from solvers.formats.formulas import load_formula, parse_formula

MANIFEST = "puzzles.toml"
FORMULA_SUFFIX = re.compile(r"\.(?:qdimacs|dimacs|q?cnf|qcir|qcsp|qbf)(?:\.(?:gz|xz|bz2))?$", re.IGNORECASE)

_PUZZLE_KEYS = (
    *("name", "title", "story", "hint", "lesson", "side", "truth", "difficulty", "engine", "graph", "coach"),
    *("file", "prefix", "clauses", "board", "recipe"),
)
_VERSION_2_KEYS = ("kind", "assist", "by_hand", "retired", "rules", "formula", "values", "picture", "predict", "task")


def read_set(folder: Path, is_bundled: bool = False) -> PuzzleSet:
    """Read a folder as a set of puzzles, by its manifest if it has one.

    A bundled puzzle is addressed by its id, and any other by its folder and name.
    """
    folder = folder.resolve()
    name = printable(folder.name)
    home = name if is_bundled else str(folder)
    try:
        files = sorted(folder.iterdir())
    except OSError as error:
        raise InputError(located(source_name(folder), None, f"cannot be read: {error.strerror}.")) from None
    if manifest := next((path for path in files if path.name.lower() == MANIFEST), None):
        return _read_manifest(manifest, name, home)
    puzzles = tuple(
        _file_as_puzzle(path, name) for path in files if FORMULA_SUFFIX.search(path.name) and path.is_file()
    )
    if not puzzles:
        raise InputError(located(source_name(folder), None, f"there is no formula and no {MANIFEST} in this folder."))
    return PuzzleSet(name, name, source_name(folder), puzzles)


def _file_as_puzzle(path: Path, set_name: str) -> Puzzle:
    name = printable(path.name)
    return Puzzle(f"{set_name}/{name}", str(path), name, partial(_load_file, path), assist=True)


def _read_manifest(path: Path, name: str, home: str) -> PuzzleSet:
    """Read a manifest as a set of puzzles. Their ids start with `name`, and their addresses with `home`."""
    table = TomlTable.read(path)
    table.allow("version", "title", "description", "puzzle")
    puzzles: dict[str, Puzzle] = {}
    for entry in table.tables("puzzle"):
        puzzle = _read_puzzle(entry, name, home)
        if puzzles.setdefault(puzzle.id, puzzle) is not puzzle:
            raise entry.error("name", "another puzzle has this name")
    listed = tuple(puzzle for puzzle in puzzles.values() if not puzzle.retired)
    retired = tuple(puzzle for puzzle in puzzles.values() if puzzle.retired)
    if not listed:
        raise table.error("puzzle", f"there is no [[puzzle]] in it{' that is not retired' if retired else ''}")
    return PuzzleSet(name, table.text("title", name), table.text("description"), listed, retired)


def _read_puzzle(entry: TomlTable, set_name: str, home: str) -> Puzzle:
    """Read and check one `[[puzzle]]` entry. Its formula is loaded only when the puzzle is opened."""
    entry.allow(*_PUZZLE_KEYS, from_version_2=_VERSION_2_KEYS)
    name = entry.text("name", FORMULA_SUFFIX.sub("", Path(entry.text("file")).name) or None)
    if not name or "/" in name:
        raise entry.error("name", "a name is not empty and has no '/'")
    if (side := entry.text("side").lower()) and side not in QUANTIFIERS:
        raise entry.error("side", '\'side\' is "exists" or "forall"')
    if (difficulty := entry.get("difficulty", int)) not in (None, 1, 2, 3, 4, 5):
        raise entry.error("difficulty", "'difficulty' runs from 1 to 5")
    if (kind := entry.text("kind", "play").lower()) not in KINDS:
        raise entry.error("kind", f"'kind' is one of {', '.join(KINDS)}")
    file, picture = entry.get("file", str), entry.get("picture", str)
    recipe = (entry.get("recipe", dict) or {}) if _is_made_by_recipe(entry) else {}
    theme = theme_of(recipe, QUANTIFIERS.get(side)) if recipe else Theme()
    return Puzzle(
        id=f"{set_name}/{name}",
        address=f"{home}/{name}",
        title=entry.text("title", name),
        load=partial(_load_entry, entry, name, f"{set_name}/{name}"),
        story=entry.text("story", theme.story),
        hint=entry.text("hint", theme.hint),
        lesson=entry.text("lesson"),
        side=QUANTIFIERS.get(side),
        truth=entry.get("truth", bool),
        difficulty=difficulty,
        engine=entry.text("engine") or None,
        shows_graph=bool(entry.get("graph", bool)),
        coach=tuple(
            Coaching(tuple(line.text("when").split()), line.text("say", None)) for line in entry.tables("coach")
        ),
        recipe=recipe,
        file=entry.folder / file if file else None,
        picture=entry.folder / picture if picture else None,
        kind=kind,
        assist=bool(entry.get("assist", bool)) if "assist" in entry.data else entry.version == 1,
        by_hand=bool(entry.get("by_hand", bool)),
        retired=bool(entry.get("retired", bool)),
        rules=entry.text("rules", theme.rules),
        predictions=tuple(map(_read_prediction, entry.tables("predict"))),
        task=entry.table("task") or TomlTable({}, entry.path, entry.version),
    )


def _read_prediction(table: TomlTable) -> Prediction:
    """Read and check one multiple-choice question of a puzzle's `predict` list."""
    table.allow("ask", "choices", "answer", "because")
    choices, answer = tuple(table.texts("choices")), table.get("answer", int) or 0
    if not 2 <= len(choices) <= MOST_CHOICES:
        raise table.error("choices", f"give from 2 to {MOST_CHOICES} 'choices'")
    if not 1 <= answer <= len(choices):
        raise table.error("answer", "'answer' is the number of the right choice, from 1")
    return Prediction(table.text("ask", None), choices, answer, table.text("because"))


def _load_file(path: Path) -> tuple[Formula, None]:
    return load_formula(path), None


def _load_entry(entry: TomlTable, name: str, source: str) -> tuple[Formula, Board | None]:
    """Return an entry's formula and its board, if any. The formula is inline, typed, generated or in a file."""
    board = None
    if "prefix" in entry.data:
        formula = inline_formula(entry)
    elif "formula" in entry.data:
        formula = _typed_formula(entry)
    elif _is_made_by_recipe(entry):
        formula, board = _from_recipe(entry)
    else:
        formula = load_formula(entry.folder / (entry.get("file", str) or f"{name}.qdimacs"))
    formula = replace(formula, source=source)
    if board_file := entry.get("board", str):
        return open_board(entry.folder / board_file, formula)
    return formula, board


def _typed_formula(entry: TomlTable) -> Formula:
    try:
        return parse_formula(entry.text("formula"))
    except InputError as error:
        raise entry.error("formula", str(error).removesuffix(".")) from None


def _is_made_by_recipe(entry: TomlTable) -> bool:
    """Return whether an entry's formula is generated from its recipe.

    In version 1 a recipe was only a note on where the file came from.
    """
    return entry.version > 1 and "recipe" in entry.data and entry.data.keys().isdisjoint(("file", "prefix", "formula"))


def _from_recipe(entry: TomlTable) -> tuple[Formula, Board | None]:
    try:
        return encode(entry.get("recipe", dict) or {})
    except BadParameter as error:
        raise entry.error("recipe", str(error).rstrip(".")) from None
