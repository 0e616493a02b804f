"""Outlines that people write, and that qbftui writes for them."""

import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solvers.errors import InputError
from solvers.formats.formula_json import formula_from_json, formula_to_json
from solvers.formats.formulas import parse_formula
from solvers.outline.files.reader import with_outline_file, with_outline_lines
from solvers.outline.files.writer import write_outline
from solvers.outline.inference.finder import find_outline
from tests.solvers.outline.drawing import dressed_formulas
from tests.solvers.outline.generators import Marks
from tests.support.formulas import qdimacs
from tests.support.outside import ROOT

FIXTURE = ROOT / "tests" / "fixtures" / "v2" / "marks.outline"
MARKS = Marks("x3_b2")
FORMULA = MARKS.formula()
CIRCUIT = parse_formula("exists(a, b)\noutput(h)\ng = and(a, b)\nh = or(g, -a)")


def stating(text, formula=FORMULA):
    return with_outline_lines(formula, enumerate(text.split("\n"), 1), "my.outline")


def parts(outline):
    """Without the definitions, of which a small formula gets more once its helpers are stated."""
    return outline.rules, outline.values, outline.helpers


def test_a_file_states_a_part_and_the_rest_is_guessed():
    formula = with_outline_file(FORMULA, FIXTURE)
    outline = find_outline(formula)
    values = {value.name: [option.label for option in value.options] for value in outline.values}
    assert list(values) == ["pair", "bar1", "bar2", "put2", "bar3", "put3", "bar4", "put4", "bar5", "last"]
    assert values["bar4"] == ["a1", "a2", "b1", "b2", "c1", "c2", "pass"]
    assert values["last"] == ["a1", "a2", "b1", "b2", "c1", "c2", "none"]
    assert values["pair"] == ["neither", "at least a2"]
    assert formula.name(1) == "corner"
    assert MARKS.numbers["put", 1, 0] in outline.helpers
    assert outline.helpers.isdisjoint({1, 2, 3, 10, 11})
    start, one_mark = outline.rule_of[0], outline.rule_of[MARKS.sources.index((2, "one"))]
    assert (start.section, start.name, start.text) == ("The start", "empty board", "no cell is held")
    assert (one_mark.section, one_mark.name, len(one_mark.clauses)) == ("", "one mark", 16)
    assert sorted(index for rule in outline.rules for index in rule.clauses) == list(range(len(formula.clauses)))


def test_a_file_wins_over_what_the_formula_states():
    first = stating("outline 1\nnumber n = 7..9\nhelpers 1 2\nrule a = clauses 1 2\nrule b = clauses 3")
    stated = stating("outline 1\nnumber m = 7 8\nmoves 2\nrule c = clauses 2", first).stated
    assert [each.name for each in (*stated.values, *stated.rules)] == ["m", "b", "c"]
    assert stated.helpers == {1}


@pytest.mark.parametrize("selection", ["gates g", "lines 3", "clauses 1..3", "over a b g"])
def test_a_circuits_rule_has_its_gates_however_it_is_selected(selection):
    (rule,) = stating(f"outline 1\nrule both = {selection}", CIRCUIT).stated.rules
    assert (list(map(CIRCUIT.name, rule.gates)), rule.clauses) == (["g"], [0, 1, 2])


def test_a_stated_rule_still_knows_its_siblings():
    rule = find_outline(stating("outline 1\nrule carry = over held1_* held2_*")).rules
    assert next(each for each in rule if each.name == "carry").pattern == "held[t-1,c] → held[t,c]"


@pytest.mark.parametrize(
    ("lines", "complaint"),
    [
        ("helper 1", "'helper' is no keyword"),
        ("helpers hold0_a1", "no variable 'hold0_a1'. Did you mean 'held0_a1'?"),
        ("helpers zz*", "no variable's name matches 'zz*'"),
        ("helpers 1..99999999999", "no variable 112"),
        ("number n = 1 7", "are in different blocks"),
        ("number n = 1 2 in a b c d e", "2 bits cannot spell 5 options"),
        ("number n = 1 2\nchoice m = 2 3", "'held0_a2' is already part of 'n'"),
        ("choice n = 1 2 in a", "2 variables but 1 option"),
        ("choice n{t} = put1_*", "must hold {t} once"),
        ("value v = 1 2", "'v' has no options"),
        ("value v = 1 2\noption a = 1\noption b = 2", "one setting spells both 'a' and 'b'"),
        ("option a = 1", "belongs below a 'value'"),
        ("rule r = clauses 9999", "there is no clause 9999"),
        ("rule r = clauses 1..3\nrule s = clauses 3", "is already in the rule on line 2"),
        ("rule r = lines 1", "'r' holds no clause"),
        ("rule r = gates 1", "is no gate"),
        ('rule "r = clauses 1', "not closed"),
        ("name held0_a2 = 1", "already the name of variable 2"),
    ],
)
def test_a_mistake_is_told_with_its_line(lines, complaint):
    with pytest.raises(InputError) as error:
        stating(f"outline 1\n{lines}")
    assert str(error.value).startswith(f"my.outline, line {lines.count(chr(10)) + 2}: ")
    assert complaint in str(error.value)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "empty"),
        ("helpers 1", "starts with"),
        ("outline 2", "reads 'outline 1'"),
        ("outline 1 for 3 clauses", "has"),
    ],
)
def test_the_first_line_gives_the_version(text, complaint):
    with pytest.raises(InputError, match=complaint):
        stating(text)


KEYWORDS = [
    "name",
    "number",
    "choice",
    "value",
    "option",
    "helpers",
    "moves",
    "section",
    "rule",
    "says",
    "holds",
    "duty",
    "defines",
]
WORDS = [
    "a",
    "b",
    "g",
    "h",
    "1",
    "2",
    "0",
    "-1",
    "1..2",
    "3..1",
    "*",
    "{t}",
    "a{t}",
    "=",
    "=",
    "in",
    "or",
    "none",
    "clauses",
    "lines",
    "gates",
    "over",
    '""',
    '"a"',
    '-"a"',
    "-a",
    "#",
    "\\",
    '"',
    "forall",
]


@given(st.lists(st.tuples(st.sampled_from(KEYWORDS), st.lists(st.sampled_from(WORDS), max_size=6)), max_size=3))
def test_any_text_is_an_outline_or_a_clear_error(lines):
    try:
        formula = stating("\n".join(["outline 1", *(" ".join([first, *rest]) for first, rest in lines)]), CIRCUIT)
    except InputError:
        return
    assert len(find_outline(formula).rule_of) == len(formula.clauses)


def test_comments_state_an_outline_and_a_mistake_there_only_warns():
    text = "c qbftui: outline 1 / c qbftui: helpers {} / p cnf 2 1 / e 1 2 0 / 1 2 0"
    assert find_outline(qdimacs(text.format(2))).helpers == {2}
    assert "line 2: the formula has no variable 3" in qdimacs(text.format(3)).warnings[0]


@given(dressed_formulas())
def test_a_written_outline_reads_back(formula):
    outline = find_outline(formula)
    assert parts(find_outline(stating(write_outline(formula, outline), formula))) == parts(outline)


@given(dressed_formulas(), st.booleans())
def test_a_stored_formula_keeps_its_outline(formula, is_stated):
    if formula.circuit:
        formula = replace(formula, lines=[0] * len(formula.clauses))  # As its gates have them.
    outline = find_outline(formula)
    formula = replace(formula, stated=outline) if is_stated else formula
    stored = formula_from_json(json.loads(json.dumps(formula_to_json(formula))))
    assert parts(find_outline(stored)) == parts(outline)
