import re

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from qbftui import load, loads
from qbftui.cli.main import qbftui
from solvers.errors import InputError
from tests.solvers.notation.nested import NAMES, SPELLINGS, holds, in_smtlib, random_nested, truth, written
from tests.support.formulas import random_formula, rngs

EQUALITY = "forall x exists y (x | y) & (!x | !y)"


def verdict(formula):
    """By playing the game out, and stopping wherever the matrix is decided."""

    def wins(true, variables):
        if formula.circuit:
            known = formula.circuit.evaluate(true)
            if {formula.circuit.output, -formula.circuit.output} & known:
                return formula.circuit.output in known
        elif not variables:
            return all(set(clause) & set(true) for clause in formula.clauses)
        outcomes = (wins([*true, sign * variables[0]], variables[1:]) for sign in (1, -1))
        return any(outcomes) if formula.prefix.is_existential(variables[0]) else all(outcomes)

    return wins([], formula.game_prefix.variables)


def assert_truth(text, expected):
    formula = loads(text)
    if len(formula.game_prefix.variables) <= 11:
        assert verdict(formula) == expected, text


def closed(rng):
    formula = random_nested(rng, 3)
    for name in rng.sample(NAMES, rng.randint(1, 3)):
        formula = rng.choice(["forall", "forall", "exists"]), (name,), formula
    return formula


@given(rngs())
def test_a_nested_formula_means_the_same_in_every_spelling(rng):
    formula = closed(rng)
    for spelling in rng.sample(list(SPELLINGS.values()), 3):
        assert_truth(written(formula, spelling, rng), truth(formula))


@given(rngs())
def test_the_prenex_form_that_is_shown_reads_back_with_the_same_truth(rng):
    formula = closed(rng)
    assert_truth(loads(written(formula, SPELLINGS["ascii"], rng)).typed.prenex, truth(formula))


@given(rngs())
def test_quantifiers_work_in_the_rules_assumptions_and_lets_of_a_file(rng):
    rule, assumption, let = (random_nested(rng, 2) for _ in range(3))
    texts = [written(each, SPELLINGS["ascii"] | {"subscript": ""}, rng) for each in (let, assumption, rule)]
    text = "qbf 1\nexists a\nforall b c\nlet d = {}\nassume ({}) | b & c\nrule ({}) <-> (forall a: d) & (b | !b)"
    matrix = ("implies", ("or", assumption, ("and", "b", "c")), ("iff", rule, let))
    assert_truth(text.format(*texts), holds(("exists", ("a",), ("forall", ("b", "c"), matrix)), {}))


@given(rngs())
def test_limboole_means_what_its_manual_says(rng):
    matrix = random_nested(rng, 3, False, ("iff", "implies", "or", "and", "not"))
    prefix = [(rng.choice(["forall", "exists"]), name) for name in NAMES]
    spelling = SPELLINGS["ascii"] | {"or": rng.choice("|/"), "subscript": rng.choice(["", "-1.x[2]", "$@"])}
    quantifiers = [f"{'#' if player == 'forall' else '?'}{name}{spelling['subscript']}" for player, name in prefix]
    text = rng.choice(" \n").join([*quantifiers, written(matrix, spelling, rng)])
    for player, name in reversed(prefix):
        matrix = player, (name,), matrix
    assert_truth(f"% A comment.\n{text}", truth(matrix))


@given(rngs())
def test_smtlib_means_the_same(rng):
    formula = closed(rng)
    majority = "(define-fun majority ((a Bool) (c Bool) (x Bool)) Bool (or (and a c) (and x (or a c))))"
    declarations = "(declare-const a Bool) (declare-fun |b| () Bool)\n(declare-const c Bool)"
    assert_truth(f"; Hers.\n(set-logic UF)\n{declarations}{majority}(assert {in_smtlib(formula, rng)})", truth(formula))


@given(rngs())
def test_a_prenex_cnf_becomes_exactly_its_clauses(rng):
    formula = random_formula(rng, 6)
    clauses = [clause for clause in formula.clauses if clause] or [formula.prefix.variables[:1]]
    if not formula.prefix.variables:
        return
    prefix = " ".join(player.symbol + ",".join(f"x{v}" for v in block) for player, block in formula.prefix)
    typed = loads(f"{prefix} " + " ∧ ".join(f"({formula.show_clause(clause)})" for clause in clauses))
    assert typed.circuit is None
    assert [*map(typed.show_clause, typed.clauses)] == [*map(formula.show_clause, clauses)]
    assert [(player, [*map(typed.name, block)]) for player, block in typed.prefix] == [
        (player, [*map(formula.name, block)]) for player, block in formula.prefix
    ]


@pytest.mark.parametrize(
    ("text", "prenex"),
    [
        ("∀x∃y.x∨y", "∀x ∃y: x ∨ y"),
        ("∀x.∃y[y↔x]", "∀x ∃y: y ↔ x"),
        ("∀x, x ∨ ¬x", "∀x: x ∨ ¬x"),
        ("forall x y\nexists z\nz <-> x & y", "∀x y ∃z: z ↔ x ∧ y"),
        ("For all x there exists y such that x = y.", "∀x ∃y: x == y"),
        ("Φ = ∀x∈{0,1} ∃y∈{0,1}: x̄ ∨ ȳ", "∀x ∃y: ¬x ∨ ¬y"),
        (r"$\forall x_{1}~\exists \alpha_{1,2}\, (\bar{x}_1 \vee \overline{\alpha_{1,2}})$", None),
        ("forall in exists out (in <- out)", "∀in ∃out: out → `in`"),
        ("#comment\n# x is hers\nforall x (x | x)", "∀x: x ∨ x"),
        ("∃x∀u∃y {{x,u,y},{¬x,¬u},{¬y}}", "∃x ∀u ∃y: (x ∨ u ∨ y) ∧ (¬x ∨ ¬u) ∧ ¬y"),
        ("∀x y {{x}, {y}} ∨ {x ∧ y}", "∀x y: (x ∧ y) ∨ (x ∧ y)"),
        ("∃{a,b} ∀{u} . {{a,u},{¬b}}", "∃a b ∀u: (a ∨ u) ∧ ¬b"),
        ("c & !d", "∃c d: c ∧ ¬d"),
        ("a-b & 1c", "∃a-b 1c: `a-b` ∧ `1c`"),
        ("!(forall a: a) & exists a: a", "∃a a': ¬a ∧ a'"),
        ("x & forall x exists x: x", "∃x ∀x' ∃x'': x ∧ x''"),
    ],
)
def test_what_people_type_is_read(text, prenex):
    assert loads(text).typed.prenex == (prenex or "∀x_1 ∃alpha[1,2]: ¬x_1 ∨ ¬alpha[1,2]")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (EQUALITY, None),
        ("∀x ∃y (x ∨ y) → x", None),
        ("∀x (x ∨ z)", "z is free, so existential and outermost"),
        ("#x (x | z)", "limboole .* -s"),
        ("exists p forall x (x) -> p", None),
        ("∃x (x) → ∀y (y)", "'∃' reaches as far right as it can"),
        ("∃p (¬∀x (x) ∧ p)", r"over all of \(x ∧ p\).* write \(∀x: x\)"),
        ("∀x ∀y (xy ∨ y)", "If xy means x ∧ y, write that"),
        ("∃x y (x ∧ x'y)", "If x'y means ¬x ∧ y"),
        ("∀x₁ ∃y (x_1 ↔ y)", "Did you mean x₁"),
        ("(∀x: x) ∨ x", "outside the scope of its quantifier"),
        ("∃a b c: a & b | c", r"read as \(a & b\) \| c"),
        ("∃a b c: a -> b -> c", r"read as a -> \(b -> c\)"),
        ("∃a b c: a = b & c", r"read as \(a == b\) & c"),
        ("∃a b: a ^ b", "exclusive or"),
        (r"\forall x~(x \lor x)", "'~' is read as a space"),
    ],
)
def test_a_warning_says_which_reading_was_taken(text, warning):
    warnings = loads(text).warnings
    assert re.search(warning, " ".join(warnings)) if warning else not warnings


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("∀x P(x)", "column 4: 'P' is not a function"),
        ("∀x ∃y (x v y)", r"Write '\|' for or"),
        ("∀x ∃y (x + y)", r"Write '\|' for or"),
        ("∀x ∀y (x̄ȳ ∨ x)", "write '∧' between"),
        ("∀x ∀y {x, {y}}", "only literals"),
        ("∀x ∀y {x ∧ y, y}", "only literals"),
        ("∀x [x ∨ x)", r"expected an operator or '\]'"),
        ("forall x\nexists y\n(x | y", "line 3, column 1: this '.' is never closed"),
        ("forall x\nrule x", "'qbf 1'"),
        ("forall n in 0..3 n > 1", "'qbf 1'"),
        (r"\forall x \lnto x", r"Did you mean '\\lnot'"),
        ("qbf 1\nrule forall q: q\nrule q", "line 3, column 6: 'q' is not declared"),
        (
            " <-> ".join(f"(forall x{n}: x{n} <-> " for n in range(30)).replace("<->  <->", "<->") + "y" + ")" * 30,
            "large",
        ),
        ("(declare-const n Int)(assert (> n 0))", "Only Bool is read"),
        ("(declare-fun f (Bool) Bool)(assert (f true))", "uninterpreted function"),
        ("(push 1)\n(assert false)(pop 1)", "'push' command cannot be read"),
        ("aag 1 1 0 1 0\n2\n2\n", "need levels .* 'i0 0 name'"),
        ("aag 2 1 0 1 0\n2\n4\ni0 0\n", "literal 4 is neither"),
    ],
    ids=lambda value: value[:20],
)
def test_a_refusal_names_its_cause(text, error, monkeypatch):
    monkeypatch.setattr("solvers.formula.prenexing.MOST_ADDED_WIRES", 2_000)
    with pytest.raises(InputError, match=error):
        loads(text)


@given(rngs(), st.sampled_from([*SPELLINGS, "smt"]))
@settings(max_examples=60)
def test_a_damaged_text_is_read_or_refused_in_printable_words(rng, spelling):
    formula = closed(rng)
    text = f"(assert {in_smtlib(formula, rng)})" if spelling == "smt" else written(formula, SPELLINGS[spelling], rng)
    for _ in range(10):
        damaged = list(text)
        for _ in range(rng.randint(1, 3)):
            place = rng.randrange(len(text))
            damaged[place : place + rng.randint(0, 3)] = rng.choice(
                [*text.split(), *'()[]`"|-*,.:#?%=\\\n\0\x1b²1', ""]
            )
        try:
            message = " ".join(loads("".join(damaged)).warnings)
        except InputError as error:
            message = str(error)
        assert message.isprintable()


@pytest.mark.parametrize("command", ["solve", "explain", "outline", "engines", "trace --plain", "solve --engine scc"])
def test_a_command_takes_a_typed_formula(command):
    outcome = CliRunner().invoke(qbftui, [*command.split(), EQUALITY], catch_exceptions=False)
    assert (outcome.exit_code in (0, 10), outcome.stderr) == (True, "")


@pytest.mark.parametrize(
    "name",
    [
        "forall.qbf",
        "exists-x",
        "hard/kbkf-0x",
        "a&b.qdimacs",
        "R&D/x",
        "this and that.qcir",
        "my file (1)",
        "x",
        "true",
    ],
)
def test_a_mistyped_file_name_is_no_such_file(name):
    with pytest.raises(InputError, match="no such file"):
        load(name)


def test_a_subscript_can_be_typed_as_a_digit():
    assert loads("∀x₁ ∃x₂ (x₂ ∨ x₁) ∧ x₃").find_literal("-x1") == -2


@pytest.mark.parametrize("text", ["∀x₁x₂. x₁ ∨ x₂", "forall xy (x | y)", r"\forall x_1x_2 (x_1 \lor x_2)"])
def test_variables_that_run_together_after_a_quantifier_are_read_apart(text):
    formula = loads(text)
    assert [(player, len(variables)) for player, variables in formula.prefix] == [("forall", 2)]
    assert "is read as" in formula.warnings[0]


@pytest.mark.parametrize("text", ["∀x∃y (x ∨ y)(¬x ∨ ¬y)", "(∀x)(∃y)(x ∨ y)(¬x ∨ ¬y)"])
def test_brackets_side_by_side_are_a_conjunction(text):
    assert list(loads(text).clauses) == [(1, 2), (-1, -2)]


def test_the_gate_of_the_whole_matrix_has_a_name_of_its_own():
    formula = loads("∀matrix ∃y (matrix ↔ y)")
    assert formula.name(formula.circuit.output) == "matrix'"


def test_an_argument_that_may_be_a_formula_is_told_how_to_write_quantifiers():
    with pytest.raises(InputError, match=r"no such file.* forall or exists"):
        load("A x E y (x | y)")
