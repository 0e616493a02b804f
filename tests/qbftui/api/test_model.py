import shutil
import subprocess
import sys
from functools import reduce
from itertools import product
from operator import xor

import pytest
from hypothesis import given, settings
from pysat.formula import CNF, CNFPlus, IDPool

import qbftui
from tests.solvers.notation.meaning import random_game
from tests.support.formulas import rngs
from tests.support.oracle import matrix_holds, truth_by_enumeration
from tests.support.outside import ROOT, needs_depqbf, truth_by_depqbf


def coat_model():
    model = qbftui.Model()
    rain = model.forall("rain")
    coat = model.exists("coat", ["none", "light", "heavy"])
    model.rule("stay dry", ~rain | (coat != "none"))
    return model


@pytest.mark.parametrize(
    "say",
    [
        lambda a, b, m, n: (a & b) | (a ^ True),
        lambda a, b, m, n: (False | a) & (True ^ b) & (True & (m != n)),
        lambda a, b, m, n: m * n - 2 * m >= 1 - n,
        lambda a, b, m, n: (-m < n) == (a != b),
        lambda a, b, m, n: sum([a, b, m > 0]) <= n,
        lambda a, b, m, n: (3 + m * 2 > a * n) ^ (a > b),
    ],
)
def test_an_expression_means_what_python_makes_of_the_same_words(say):
    model = qbftui.Model()
    moves = model.forall("a"), model.forall("b"), model.exists("m", range(-2, 3)), model.exists("n", [0, 1, 4])
    model.rule("it", say(*moves))
    formula = model.formula()
    m, n = formula.stated.values
    for a, b, one, other in product((1, -1), (2, -2), m.options, n.options):
        expected = say(a > 0, b > 0, int(one.label), int(other.label))
        assert matrix_holds(formula, [a, b, *one.literals, *other.literals]) == expected


def test_a_model_is_the_formula_that_the_notation_gives():
    model = qbftui.Model()
    a, b, pick = model.forall("a"), model.forall("b"), model.exists("pick", ["a", "b"])
    both = model.let("both", model.all(a, [b]))
    model.assume("few", model.count(each for each in (a, b)) < 2)
    model.rule("right", both.implies(a.iff(b)) & model.any([pick == model.if_then_else(a, "a", "b")]))
    formula = model.formula()
    lines = [
        f"{'let' if not r.holds else 'rule' if r.duty == 'exists' else 'assume'} {r.text}" for r in formula.stated.rules
    ]
    assert qbftui.loads("\n".join(["qbf 1", "forall a b", "exists pick in a b", *lines])).clauses == formula.clauses


def test_a_rule_remembers_where_it_was_made():
    (rule,) = coat_model().formula().stated.rules
    assert rule.origin.endswith(f"test_model.py, line {coat_model.__code__.co_firstlineno + 4}")
    assert rule.origin in str(qbftui.check(coat_model().formula(), "coat = none"))


def test_deep_and_much_shared_expressions_are_no_trouble():
    model = qbftui.Model()
    a, b = model.forall("a"), model.forall("b")
    deep = reduce(xor, [b] * 10_000, a)
    for _ in range(200):
        deep = (deep & b) | (deep & ~b)
    model.rule("same", deep == a)
    assert truth_by_enumeration(model.formula())
    assert len(repr(deep)) < 3_000


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        (lambda model, a, coat: a and a, "Use &"),
        (lambda model, a, coat: model.rule("r", a | coat == "none"), "not true or false"),
        (lambda model, a, coat: model.rule("r", coat == "hevy"), r"test_model.py, line \d+: .*mean 'heavy'"),
        (lambda model, a, coat: model.assume("r", coat == "none"), "∃ could win by breaking it"),
        (lambda model, a, coat: model.exists("a"), "already declared"),
        (lambda model, a, coat: model.exists("b", "abc"), "a list or a range"),
        (lambda model, a, coat: model.exists("b", []), "no options"),
        (lambda model, a, coat: model.rule("r", [a]), "not a list"),
        (lambda model, a, coat: model.rule(a, "r"), "title comes first"),
        (lambda model, a, coat: a & qbftui.Model().forall("a"), "another model"),
    ],
)
def test_a_slip_is_told_and_leaves_the_model_usable(slip, words):
    model = qbftui.Model()
    a, coat = model.forall("a"), model.exists("coat", ["none", "heavy"])
    with pytest.raises(qbftui.QbfError, match=words):
        slip(model, a, coat)
    model.rule("fine", a == (coat == "heavy"))
    assert truth_by_enumeration(model.formula())


def test_from_clauses_takes_what_pysat_holds():
    pool = IDPool()
    a, x, free = pool.id("a"), pool.id("x"), pool.id(("free", 1))
    cnf = CNF(from_clauses=[[a, -x], [-a, x], [free]])
    formula = qbftui.from_clauses([("forall", [a]), ("exists", [x])], cnf, pool.id2obj)
    assert (formula.clauses, len(formula.warnings)) == ([(1, -2), (-1, 2), (3,)], 1)
    assert list(formula.prefix) == [("exists", (3,)), ("forall", (1,)), ("exists", (2,))]
    assert qbftui.check(formula, "x = a")


def with_cardinality():
    cnf = CNFPlus()
    cnf.append([[1, 2], 1], is_atmost=True)
    return cnf


@pytest.mark.parametrize(
    ("prefix", "clauses", "words"),
    [
        ([("all", [1])], [], "block 1 should be a pair"),
        ([("forall", [1]), ("exists", [1])], [], "twice"),
        ([("forall", [-1])], [], "negative"),
        ([], [[1], [2, 0]], "clause 2 has a 0"),
        ([], [1, 2], "clause 1 should be a list"),
        ([], [[1.5]], "whole numbers"),
        ([], with_cardinality(), "cardinality"),
    ],
)
def test_from_clauses_refuses_what_is_no_formula(prefix, clauses, words):
    with pytest.raises(qbftui.QbfError, match=words):
        qbftui.from_clauses(prefix, clauses)


@pytest.mark.parametrize("suffix", ["qdimacs", "qcir"])
def test_a_saved_model_is_checked_in_the_same_words(suffix, tmp_path):
    qbftui.save(coat_model().formula(), tmp_path / f"f.{suffix}")
    formula = qbftui.load(tmp_path / f"f.{suffix}")
    assert qbftui.check(formula, "coat = if rain then light else none")
    report = qbftui.check(formula, "coat = none")
    assert (report.ok, report.moves) == (False, {"rain": True, "coat": "none"})
    qbftui.save(formula, tmp_path / "plan.txt", strategy=qbftui.solve(formula).strategy)
    assert qbftui.check(formula, tmp_path / "plan.txt", assertions="rain -> coat != none").verdict == "holds"


@pytest.fixture
def example(tmp_path):
    for name in ("tic_tac_toe.py", "test_tic_tac_toe.py"):
        shutil.copy(ROOT / "docs" / "examples" / name, tmp_path)
    return tmp_path


def test_the_manuals_tic_tac_toe_is_short_and_passes_its_authors_tests(example):
    assert len((example / "tic_tac_toe.py").read_text(encoding="utf-8").splitlines()) < 40
    run = subprocess.run([sys.executable, "-m", "pytest"], cwd=example, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout


@needs_depqbf
@pytest.mark.parametrize(("noughts", "truth"), [(["a2"], True), (["b2"], False)])
def test_depqbf_agrees_with_what_is_known_of_tic_tac_toe(example, noughts, truth):
    module = {}
    exec((example / "tic_tac_toe.py").read_text(encoding="utf-8"), module)
    qbftui.save(module["tic_tac_toe"](["a1"], noughts, depth=5), example / "f.qdimacs")
    assert truth_by_depqbf((example / "f.qdimacs").read_text(encoding="utf-8")) is truth


@needs_depqbf
@settings(max_examples=25)
@given(rngs())
def test_depqbf_gives_a_saved_formula_the_truth_that_the_design_does(tmp_path_factory, rng):
    game, path = random_game(rng), tmp_path_factory.mktemp("saved") / "f.qdimacs"
    qbftui.save(qbftui.loads(game.text), path)
    assert truth_by_depqbf(path.read_text(encoding="utf-8")) == (game.winner() == "exists")


def test_a_model_will_do_for_its_formula(tmp_path):
    model = qbftui.Model()
    model.rule("copy", model.forall("a").iff(model.exists("x")))
    qbftui.save(model, tmp_path / "copy.qcir")
    assert qbftui.solve(model).truth is qbftui.explain(model).truth is qbftui.check(model, "x = a").ok is True
    with pytest.raises(qbftui.QbfError, match=r"qbftui\.load"):
        qbftui.solve("copy.qcir")


def counting(slip_at):
    """∃ must copy each of ∀'s bits. At one step the comparison is left out."""
    model, fine = qbftui.Model(), True
    for step in range(6):
        shown, said = model.forall(f"shown{step}"), model.exists(f"said{step}")
        fine = model.let(f"fine{step}", model.all(fine, shown) if step == slip_at else model.all(fine, shown.iff(said)))
    model.rule("all is copied", fine)
    return model


@pytest.mark.parametrize("suffix", ["qcir", "qdimacs"])
def test_a_slip_at_one_step_of_a_saved_model_is_told_from_its_siblings(suffix, tmp_path):
    assert qbftui.solve(counting(None)).truth
    qbftui.save(counting(3), path := tmp_path / f"model.{suffix}")
    first = qbftui.explain(qbftui.load(path), 60).rules[0]
    assert (first.name, "differs from the rules like it" in first.evidence[0]) == ("fine3", True)
