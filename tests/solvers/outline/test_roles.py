"""Values and helpers: what is guessed, and that a guess does no harm."""

from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, settings

from solvers.formats.formulas import load_formula, parse_formula
from solvers.formula import Formula, Outline
from solvers.outline.inference.finder import find_outline
from tests.solvers.outline.drawing import dressed_formulas
from tests.solvers.outline.generators import STYLES, Marks
from tests.support.formulas import qdimacs
from tests.support.oracle import matrix_holds, truth_by_enumeration
from tests.support.outside import CORPUS, needs_corpus


def settings_of(variables):
    return (set(each) for each in product(*((variable, -variable) for variable in variables)))


def moves(formula):
    outline = find_outline(formula)
    inputs = formula.game_prefix.variables
    plain = [formula.name(v) for v in inputs if v not in outline.helpers and v not in outline.value_of]
    return [value.name for value in outline.values] + plain


def named(names, text):
    return qdimacs(" / ".join([*(f"c VarName {n} : {name}" for n, name in enumerate(names.split(), 1)), text]))


@settings(max_examples=200)
@given(dressed_formulas())
def test_no_guessed_value_hides_a_legal_move(formula):
    outline = find_outline(formula)
    assert outline.helpers.isdisjoint(outline.value_of)
    assert len(outline.value_of) == sum(len(value.variables) for value in outline.values)
    assert len({value.name for value in outline.values}) == len(outline.values)
    for value in outline.values:
        assert len({formula.prefix.depth(variable) for variable in value.variables}) == 1
        offered = [set(value.move(option)) for option in value.options]
        others = [variable for variable in formula.game_prefix.variables if variable not in value.variables]
        for setting in settings_of(value.variables):
            if setting in offered:
                continue
            assert formula.prefix.owner(value.variables[0]) == "exists"
            if formula.circuit:
                assert not any(matrix_holds(formula, setting | rest) for rest in settings_of(others))
            else:
                assert any(all(-literal in setting for literal in clause) for clause in formula.clauses)


@settings(max_examples=200)
@given(dressed_formulas())
def test_definitions_run_forwards_and_cost_exists_nothing(formula):
    outline = find_outline(formula)
    waiting = set(outline.definitions)
    assert waiting <= outline.helpers
    for output, gate in outline.definitions.items():
        assert waiting.isdisjoint(map(abs, gate.inputs))
        assert formula.prefix.owner(output) == "exists"
        assert all(formula.prefix.depth(each) <= formula.prefix.depth(output) for each in gate.inputs)
        waiting.remove(output)
    if formula.circuit:
        return
    for play in settings_of(formula.prefix.variables):
        if matrix_holds(formula, play):
            for output, gate in outline.definitions.items():
                play -= {output, -output}
                play.add(output if gate.value(play) else -output)
            assert matrix_holds(formula, play)
    forced = [clause for output, gate in outline.definitions.items() for clause in gate.definition(output)]
    assert truth_by_enumeration(Formula(formula.prefix, [*formula.clauses, *forced])) == truth_by_enumeration(formula)


@pytest.mark.parametrize("style", [*STYLES, None])
def test_the_moves_are_values_and_the_state_is_helpers(style):
    marks = Marks(style)
    outline = find_outline(marks.formula())
    assert set(outline.value_of) == marks.variables("bar", "put")
    assert [len(value.options) for value in outline.values] == [8, 6] * 5
    assert outline.helpers == marks.variables("shut", "held")


def test_a_state_is_a_helper_without_its_frame():
    marks = Marks("x3_b2", slip=lambda marks, step, line, cell, clause: (1, -1) if line == "frame" else None)
    assert find_outline(marks.formula()).helpers == marks.variables("shut", "held")


def test_a_nameless_state_is_a_helper_without_its_effect():
    marks = Marks(slip=lambda marks, step, line, cell, clause: (1, -1) if line == "effect" and step > 1 else None)
    assert find_outline(marks.formula()).helpers == marks.variables("shut", "held")


def test_a_move_is_not_defined_by_the_change_that_it_makes():
    def slip(marks, step, line, cell, clause):
        return (clause[0], -marks.held(step - 1, cell)) if line == "open" else None

    marks = Marks(slip=slip)
    outline = find_outline(marks.formula())
    assert set(outline.definitions) == marks.variables("shut", "held")
    assert set(outline.value_of) == marks.variables("bar", "put")


def test_a_starting_state_that_exists_chooses_is_no_helper():
    marks = Marks("x3_b2", slip=lambda marks, step, line, cell, clause: (1, -1) if line == "start" else None)
    assert moves(marks.formula())[-6:] == [f"held0_{cell}" for cell in ("a1", "a2", "b1", "b2", "c1", "c2")]


def test_none_is_an_option_where_the_formula_allows_it():
    text = "p cnf 3 3 / e 1 2 3 0 / -1 -2 0 / -1 -3 0 / -2 -3 0"
    (value,) = find_outline(named("go_left_3 go_right_3 go_up_3", text)).values
    assert (value.name, [option.label for option in value.options]) == ("go_3", ["left", "right", "up", "none"])
    (value,) = find_outline(named("go_left_3 go_right_3 go_up_3", f"{text} / 1 2 3 0")).values
    assert [option.label for option in value.options] == ["left", "right", "up"]


@pytest.mark.parametrize(
    "names", ["x1 x2 x3", "flag0 flag1 flag2", "X1_b1 X1_b2 X1_b3", "rabbit0 rabbit1 rabbit2", "bit1 bit2 bit3"]
)
def test_independent_flags_are_no_number(names):
    assert moves(named(names, "p cnf 3 3 / a 1 2 3 0 / 1 2 3 0 / -1 2 -3 0 / 1 -2 -3 0")) == names.split()


@pytest.mark.parametrize("names", ["n_b0 n_b1 n_b2", "n_bit1 n_bit2 n_bit3", "nBit0 nBit1 nBit2"])
def test_names_that_say_bit_are_a_number(names):
    (value,) = find_outline(named(names, "p cnf 3 1 / a 1 2 3 0 / 1 2 3 0")).values
    assert (value.name, value.option({1, 2, -3}).label) == ("n", "3")


def test_the_last_country_to_be_coloured_is_still_a_move():
    countries, colours = "abcdef", ["red", "green", "blue", "pink"]
    names = [f"{country}_{colour}" for country in countries for colour in colours]
    clauses = [f"{' '.join(str(4 * n + k) for k in range(1, 5))} 0" for n in range(6)]
    clauses += [f"-{a} -{b} 0" for a in range(1, 25) for b in (a + 4, a + 8) if b < 25]
    assert not find_outline(named(" ".join(names), " / ".join([f"p cnf 24 {len(clauses)}", *clauses]))).helpers


def test_a_copy_in_a_small_formula_stays_a_move():
    assert moves(qdimacs("p cnf 2 2 / a 1 0 / e 2 0 / 1 -2 0 / -1 2 0")) == ["x1", "x2"]


def test_what_is_stated_to_be_a_move_is_one():
    marks = Marks("x3_b2")
    formula = replace(marks.formula(), stated=Outline(moves=frozenset(marks.variables("held", "put"))))
    outline = find_outline(formula)
    assert (outline.helpers, set(outline.value_of)) == (marks.variables("shut"), marks.variables("bar"))


@pytest.mark.parametrize(
    ("first", "second", "third", "expected"),
    [
        ("Moves:", "", "witness", ["move1", "move2"]),
        ("action of the robot", "the adversary's action", "auxiliary variables", ["action1", "action2"]),
        ("Alice's move", "Bob", "Alice again", ["move1", "bob[0]", "bob[1]", "alice_again[0]", "alice_again[1]"]),
        ("inputs", "outputs", "Tseitin variables", ["inputs[0]", "inputs[1]", "outputs[0]", "outputs[1]"]),
    ],
)
def test_comments_above_the_prefix_tell_moves_from_helpers(first, second, third, expected):
    text = f"# {first}\nexists(1, 2)\n# {second}\nforall(3, 4)\n# {third}\nexists(5, 6)\noutput(7)\n7 = or(1, 3, 5)"
    assert moves(parse_formula(text)) == expected


@needs_corpus
def test_a_public_hex_file_is_played_by_its_moves_alone():
    formula = load_formula(CORPUS / "authored" / "LN_hein_04_3x3_05_SAT.qcir")
    assert moves(formula) == ["move1", "move2", "move3", "move4", "move5"]
