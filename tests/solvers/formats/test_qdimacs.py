import bz2
import csv
import gzip
import lzma
import random
import tracemalloc

import pytest
from hypothesis import given

from solvers.errors import InputError
from solvers.files.output import write_whole
from solvers.formats.formulas import load_formula, parse_formula
from solvers.formats.qdimacs import write_qdimacs
from tests.support.formulas import formulas, qdimacs
from tests.support.oracle import truth_by_enumeration
from tests.support.outside import INPUTS

ROWS = list(csv.DictReader((INPUTS / "expected.tsv").read_text().splitlines(), delimiter="\t"))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_files_as_people_save_them_give_their_result(row):
    try:
        formula = load_formula(INPUTS / row["file"])
        result, said = str(truth_by_enumeration(formula)).lower(), " ".join(formula.warnings)
    except InputError as error:
        result, said = "error", str(error)
    assert result == row["result"]
    assert row["stderr_mentions"] in said.replace(row["file"], "")
    assert bool(said) == bool(row["stderr_mentions"])


@given(formulas())
def test_what_is_written_reads_back_the_same(formula):
    again = parse_formula(write_qdimacs(formula))
    assert (again.prefix, again.clauses, again.warnings) == (formula.prefix, formula.clauses, ())


@pytest.mark.parametrize("odd_line", ["7 0", "\t+7  -08 0 ", "1 0 2 0", "5000000000 0", "4001 0", "0", "c", "", "1 -0"])
def test_clauses_read_in_bulk_are_those_read_word_by_word(odd_line):
    rng = random.Random(0)
    plain = [f"{rng.randint(1, 4000)} -{rng.randint(1, 4000)}\t{rng.randint(1, 4000)} 0" for _ in range(6000)]
    lines = ["p cnf 4000 12000", f"e {' '.join(map(str, range(2, 4001)))} 0", *plain, odd_line, *plain]
    in_bulk, by_word = parse_formula("\n".join(lines)), parse_formula(" c\n".join(lines))
    assert (in_bulk, in_bulk.lines, in_bulk.warnings) == (by_word, by_word.lines, by_word.warnings)
    assert set(in_bulk.free_variables) == {abs(x) for clause in in_bulk.clauses for x in clause} - set(range(2, 4001))


def test_a_name_in_a_guessed_encoding_gets_a_warning(tmp_path):
    (tmp_path / "old").write_bytes("c für\nc VarName 1 : schön\n".encode("cp1252") + b"p cnf 1 0\ne 1 0\n")
    formula = load_formula(tmp_path / "old")
    assert (formula.names, len(formula.warnings)) == ({1: "schön"}, 1)
    assert "line 2: this is not UTF-8" in formula.warnings[0]


def test_a_clause_knows_the_line_that_it_starts_on():
    formula = qdimacs("c hello / p cnf 2 3 / 1 / 2 0 -1 0 /  / -2 0")
    assert list(formula.lines) == [3, 4, 6]


@pytest.mark.parametrize(
    ("comments", "names"),
    [
        ("c VarName   1 : left door", {1: "left door"}),
        ("c varname 2 b", {2: "b"}),
        ("c 1 a / c 2 b", {1: "a", 2: "b"}),
        ("c a 1 / c b 2 / c c 3", {1: "a", 2: "b", 3: "c"}),
        ("c 3 clauses follow / c seed 2", {}),
        ("c 2 -> 1 / c 4 -> 2 / c 6 -> 3", {}),
        ("c variables 3 / c clauses 1", {}),
        ("c 1 same / c 2 same", {1: "same@1", 2: "same@2"}),
        ("c VarName 1 : a\x1b[2J", {1: "a�[2J"}),
    ],
)
def test_names_come_from_comments_but_prose_does_not(comments, names):
    assert qdimacs(f"{comments} / p cnf 3 1 / 1 2 3 0").names == names
    assert qdimacs(f"p cnf 3 1 / 1 2 3 0 / {comments}").names == names


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("p cnf 2 2 / 1 0 / 1_0 2 0", "line 3: '1_0' is not a literal"),
        ("p cnf 2 2 / 1 0 / a 2 0 / 2 0", "line 3: a quantifier line after the first clause"),
        ("p cnf 1 1 / 1 0 / p cnf 1 1 / 1 0", "line 3: a second header"),
        ("p wcnf 1 1 2 / 2 1 0", "line 1: the header"),
        ("p cnf 2 1 / e -1 0 / 1 0", "line 2: -1 cannot be quantified"),
        ("p cnf 2 1 / e 1 2 / 1 2 0", "line 2: this quantifier line lacks its final 0"),
        ("p cnf 3 1 / e 1 0 / a 2 0 / e 1 0 / 1 2 0", "line 4: variable 1 is already in the block on line 2"),
        ("p cnf 2 1 / e 1 2", "line 2: the file ends inside this block"),
        ("c only talk", "empty, but for comments"),
    ],
)
def test_what_has_no_one_meaning_is_refused_with_its_line(text, complaint):
    with pytest.raises(InputError, match=complaint):
        qdimacs(text)


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lambda data: lzma.compress(data, preset=0)])
def test_input_over_the_limit_is_refused_without_being_held(pack, tmp_path):
    path = tmp_path / "bomb"
    path.write_bytes(pack(b"p cnf 0 0\n" + b" " * (24 << 20)))
    tracemalloc.start()
    with pytest.raises(InputError, match=r"limit of 16 MiB.*--max-size"):
        load_formula(path, size_limit=16 << 20)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 << 20
    assert load_formula(path, size_limit=25 << 20).clauses == []


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "out").write_text("old")
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_whole(tmp_path / "out", "new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"out": "old"}
