"""`convert` keeps truth, names and outline."""

import pytest
from hypothesis import given, settings

from solvers.formats.export import FORMATS, converted
from solvers.formats.formulas import load_formula, parse_formula
from solvers.notation.formula_text import read_notation
from solvers.outline.inference.finder import find_outline
from solvers.outline.statements import JOINING
from tests.solvers.outline.drawing import dressed_formulas
from tests.solvers.outline.generators import Marks
from tests.support.encodings import encodings
from tests.support.formulas import qdimacs
from tests.support.oracle import truth_by_enumeration
from tests.support.outside import ROOT, VERSION_1, needs_depqbf, truth_by_depqbf

WEATHER = """qbf 1
forall rain windy
exists coat in none light heavy
exists layers in 1..3
let soaked = rain & coat == none
assume "no storms": !(rain & windy)
rule "stay dry – always": !soaked
rule "stay warm": if windy then layers >= 2 else count(rain, coat == heavy) <= layers
"""


def through(formula, *forms):
    for form in forms:
        formula = parse_formula(converted(formula, form))
        assert not formula.warnings
    return formula


def as_people_see_it(formula):
    outline = find_outline(formula)
    inputs = [variable for variable in formula.game_prefix.variables if variable not in outline.helpers]
    rules = [(rule.section, rule.name, rule.text, rule.duty) for rule in outline.rules if rule.name != JOINING]
    return rules, outline.values, [formula.name(variable) for variable in inputs]


@needs_depqbf
@settings(max_examples=60)
@given(dressed_formulas())
def test_depqbf_finds_the_same_truth(formula):
    truth = truth_by_enumeration(formula)
    assert truth_by_depqbf(converted(formula, "qdimacs")) == truth
    assert truth_by_depqbf(converted(through(formula, "qcir"), "qdimacs")) == truth


@given(dressed_formulas())
def test_names_and_outline_survive(formula):
    for form in FORMATS:
        result = through(formula, form)
        assert as_people_see_it(result) == as_people_see_it(formula)
        assert formula.names.items() <= result.names.items()
    assert truth_by_enumeration(result) == truth_by_enumeration(formula)


@given(encodings(["circuit", "notation"]))
def test_a_circuit_is_written_with_only_and_gates_and_or_gates(sample):
    result = through(sample.formula, "qcir")
    assert {gate.kind for gate in result.circuit.gates.values()} <= {"and", "or"}
    assert truth_by_enumeration(result) == truth_by_enumeration(sample.formula)


def test_clauses_come_back_from_a_circuit_as_they_were():
    formula = Marks("x3_b2").formula()
    result = through(formula, "qcir", "qdimacs")
    assert (result.prefix, result.clauses, result.names) == (formula.prefix, formula.clauses, formula.names)
    before, after = find_outline(formula), find_outline(result)
    assert [(rule.pattern, rule.clauses) for rule in after.rules] == [
        (each.pattern, each.clauses) for each in before.rules
    ]
    assert after.helpers == before.helpers


@pytest.mark.parametrize("forms", [["qdimacs"], ["qcir"], ["qcir", "qdimacs"]])
def test_the_notation_and_constraint_problems_keep_their_outlines(forms):
    for formula in (read_notation(WEATHER, "weather.qbf"), load_formula(VERSION_1 / "colours.qcsp")):
        assert as_people_see_it(through(formula, *forms)) == as_people_see_it(formula)


@pytest.mark.parametrize("output", ["a", "-a", "-g"])
def test_a_circuit_is_written_in_the_plain_form_that_qute_needs(output):
    circuit = through(
        parse_formula(f"forall(a)\noutput({output})\ng = and(a, a, -a, h)\nh = xor(a, -a)"), "qcir"
    ).circuit
    assert circuit.output in circuit.gates
    assert all(len(set(map(abs, gate.inputs))) == len(gate.inputs) for gate in circuit.gates.values())


def test_a_converted_file_of_this_version_opens_whole():
    formula = load_formula(ROOT / "tests" / "fixtures" / "v2" / "weather.qcir")
    assert as_people_see_it(formula) == as_people_see_it(read_notation(WEATHER))


def test_huge_numbers_become_names():
    result = through(qdimacs("p cnf 999999999999 1 / a 999999999999 0 / e 5 0 / 5 999999999999 0"), "qdimacs")
    assert (result.clauses, result.names) == ([(2, 1)], {1: "x999999999999", 2: "x5"})
