"""A user's results on some puzzles, as JSON or CSV. Each win has its moves or answer, so it can be checked again."""

import csv
import io
import json
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from puzzles.puzzle import Puzzle
from qbftui.game.game import GameState
from qbftui.playing.store import Medal, Store
from solvers.errors import InputError, located
from solvers.files.input import read_text, source_name
from solvers.formula import Formula
from solvers.text import printable, quoted

VERSION = 1
MEDAL_NAMES = {Medal.NONE: None, Medal.WON: "won", Medal.CLEAN: "star"}

_CSV_COLUMNS = ("id", "title", "kind", "medal", "first_won", "answer", "version")
_FORMULA_STARTS = ("=", "+", "-", "@")
"""A spreadsheet computes a cell that starts with one of these, unless an apostrophe comes first."""


class PuzzleResult(NamedTuple):
    """What a file of results says of one puzzle."""

    id: str
    medal: Medal
    answer: tuple[str, ...]


def game_lines(game: GameState) -> list[str]:
    """Return a line for each move of a game, such as `exists a ¬b`."""
    return [" ".join([move.player, *(_word(game.formula, each) for each in move.literals)]) for move in game.moves]


def _word(formula: Formula, literal: int) -> str:
    """Return a literal's name, or its number if the name would not be read back as that literal."""
    name = formula.show_literal(literal)
    return name if name.split() == [name] and formula.find_literal(name) == literal else str(literal)


def result_of(store: Store, puzzle: Puzzle) -> dict[str, Any]:
    """Return the keys of `puzzles --json` that say how the user has done on a puzzle."""
    record = store.win_record(puzzle.address)
    medal = MEDAL_NAMES[store.medal(puzzle.address)]
    return {"medal": medal, "first_won": record.first_won or None, "answer": [*record.answer], "version": VERSION}


def as_csv(rows: Iterable[Mapping[str, Any]]) -> str:
    """Return the rows of `puzzles --json` as CSV. An answer is one cell of several lines."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_CSV_COLUMNS)
    for row in rows:
        cells = ("\n".join(row[key]) if key == "answer" else str(row[key] or "") for key in _CSV_COLUMNS)
        writer.writerow(f"'{cell}" if cell.startswith(_FORMULA_STARTS) else cell for cell in cells)
    return text.getvalue()


def read_results(path: str) -> list[PuzzleResult]:
    """Read what `puzzles --json` or `puzzles --csv` has written."""
    source = source_name(path)
    text = read_text(path).certain(source)
    try:
        rows = json.loads(text) if text.lstrip().startswith("[") else _csv_rows(text)
        results = [*map(_read_result, rows)]
    except json.JSONDecodeError as error:
        raise InputError(located(source, error.lineno, f"this is not JSON: {error.msg}.")) from None
    except ValueError as error:
        raise InputError(located(source, None, f"{error}.")) from None
    except KeyError, TypeError, AttributeError, RecursionError, csv.Error:
        results = []
    if not results:
        raise InputError(located(source, None, "this holds no results from `qbftui puzzles --json` or `--csv`."))
    return results


def _csv_rows(text: str) -> list[dict[str, Any]]:
    """Read the rows of a CSV file, which a spreadsheet may have saved with another delimiter."""
    delimiter = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    table = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    filled = [cells for cells in table if "".join(cells).strip()]
    columns = [name.strip().lower() for name in filled[0]] if filled else []
    rows = (dict(zip(columns, cells, strict=False)) for cells in filled[1:])
    return [row | {"id": row["id"].removeprefix("'"), "answer": row["answer"].splitlines()} for row in rows]


def _read_result(row: Mapping[str, Any]) -> PuzzleResult:
    """Convert one row of a file of results. Raise a `ValueError` for an unknown version or medal."""
    medals = {name: medal for medal, name in MEDAL_NAMES.items()}
    puzzle_id = printable(row["id"])
    if str(row["version"]) != str(VERSION):
        raise ValueError(f"the result of {quoted(puzzle_id)} is not of version {VERSION}, which this qbftui reads")
    if (name := row["medal"] or None) not in medals:
        raise ValueError(f"the medal of {quoted(puzzle_id)} must be won, star or empty")
    return PuzzleResult(puzzle_id, medals[name], tuple(map(printable, row["answer"])))
