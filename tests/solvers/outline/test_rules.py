"""Rules: one for each line of a generator, whatever its style."""

import random
from collections import defaultdict
from dataclasses import replace

import pytest
from hypothesis import given

from solvers.formats.formulas import load_formula, parse_formula
from solvers.formula import EXISTS, FORALL, Formula, Prefix
from solvers.outline.inference.finder import find_outline
from tests.solvers.outline.drawing import dressed_formulas
from tests.solvers.outline.generators import STYLES, Marks
from tests.support.formulas import qdimacs
from tests.support.outside import CORPUS, needs_corpus


def partition(labels):
    parts = defaultdict(list)
    for index, label in enumerate(labels):
        parts[label].append(index)
    return sorted(parts.values())


def clauses_by_rule(formula):
    return sorted(list(rule.clauses) for rule in find_outline(formula).rules)


@given(dressed_formulas())
def test_every_clause_is_in_exactly_one_rule(formula):
    rules = find_outline(formula).rules
    assert sorted(index for rule in rules for index in rule.clauses) == list(range(len(formula.clauses)))
    assert all(rule.name for rule in rules)
    if formula.circuit:
        assert sorted(gate for rule in rules for gate in rule.gates) == sorted(formula.circuit.gates)


@pytest.mark.parametrize("style", STYLES)
def test_a_rule_is_one_line_of_the_generator_within_a_section(style):
    marks = Marks(style)
    assert clauses_by_rule(marks.formula()) == partition(marks.sources)


@pytest.mark.parametrize("style", STYLES)
def test_without_comments_a_rule_spans_the_steps(style):
    marks = Marks(style, comments=False)
    assert clauses_by_rule(marks.formula()) == partition(line for _, line in marks.sources)


SLIPS = {
    "sign": lambda marks, step, cell, clause: (clause[0], -clause[1], clause[2]),
    "dropped": lambda marks, step, cell, clause: (clause[0], clause[2]),
    "step": lambda marks, step, cell, clause: (clause[0], marks.held(step - 2, cell), clause[2]),
    "cell": lambda marks, step, cell, clause: (clause[0], marks.held(step - 1, (cell + 1) % 6), clause[2]),
}


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("kind", SLIPS)
@pytest.mark.parametrize(("cells", "comments"), [(range(6), False), ([2], True), ([2], False)])
def test_a_slip_is_kept_apart_from_its_siblings(style, kind, cells, comments):
    def slip(marks, step, line, cell, clause):
        return SLIPS[kind](marks, step, cell, clause) if (step, line) == (3, "frame") and cell in cells else None

    marks = Marks(style, comments, slip)
    for clauses in clauses_by_rule(marks.formula()):
        assert len({marks.sources[index][1] for index in clauses}) == 1


def test_siblings_share_a_pattern_and_a_slip_differs_in_one_term():
    def slip(marks, step, line, cell, clause):
        return SLIPS["step"](marks, step, cell, clause) if (step, line) == (3, "frame") else None

    marks = Marks("x3_b2", slip=slip)
    outline = find_outline(marks.formula())
    two, three, four = (
        outline.rule_of[marks.sources.index(source)] for source in [(2, "frame"), (3, "slip"), (4, "frame")]
    )
    assert (three.section, three.name) == ("step 3", "held3[c] → held1[c] ∨ put3[c]")
    assert two.pattern == four.pattern == "held[t,c] → held[t-1,c] ∨ put[t,c]"
    assert set(three.terms) ^ set(four.terms) == {"held[t-1,c]", "held[t-2,c]"}


def test_patterns_read_as_what_they_say():
    names = [rule.name for rule in find_outline(Marks("x3_b2").formula()).rules if rule.section == "step 2"]
    assert names[:4] == ["some put2[·]", "at most one of put2[·]", "shut2[c] ↔ bar2 = ·", "put2[c] → ¬shut2[c]"]


def test_the_order_of_a_clauses_literals_does_not_matter():
    marks, rng = Marks("x[3][2]"), random.Random(1)
    formula = marks.formula()
    shuffled = replace(formula, clauses=[tuple(rng.sample(clause, len(clause))) for clause in formula.clauses])
    assert clauses_by_rule(shuffled) == partition(marks.sources)


def test_without_names_comments_give_sections_and_shape_gives_gates():
    rules = [rule for rule in find_outline(Marks().formula()).rules if rule.section == "step 1"]
    assert [(rule.name.split(" x")[0], len(rule.gates)) for rule in rules[1:]] == [
        ("at most one of", 0),
        ("and-gates like", 6),
        ("clauses like", 0),
        ("or-gates like", 6),
    ]


def test_banners_dead_clauses_and_closing_comments_are_no_headings():
    text = "c title / p cnf 3 4 / e 1 2 3 0 / 1 0 / c ***** / c == one == / 2 0 / c 1 2 0 / 3 0 / c end of one / 1 2 0"
    rules = find_outline(qdimacs(text)).rules
    assert [(rule.name, list(rule.clauses)) for rule in rules] == [("x1", [0]), ("one", [1, 2]), ("x1 ∨ x2", [3])]


def test_a_comment_on_every_clause_does_not_make_a_rule_of_each():
    body = [f"c link number {n} to the next\n-{n} {n + 1} 0" for n in range(1, 50)]
    (rule,) = find_outline(parse_formula("\n".join(["p cnf 50 49", *body]))).rules
    assert rule.name == "link number · to the next"


def test_a_repeated_heading_is_known_by_the_one_above_it():
    body = ["# ply one", "# legal", "3 = or(1, 2)", "# won", "4 = and(1, 2)"]
    body += ["# ply two", "# legal", "5 = or(3, 4)", "# won", "6 = and(3, 5)"]
    rules = find_outline(parse_formula("\n".join(["exists(1, 2)", "output(6)", *body]))).rules
    assert [(rule.section, rule.name, rule.gates) for rule in rules if rule.gates] == [
        ("ply one", "legal", (3,)),
        ("ply one", "won", (4,)),
        ("ply two", "legal", (5,)),
        ("ply two", "won", (6,)),
    ]


@pytest.mark.parametrize("name", [None, lambda v: f"v{v}", lambda v: "".join("abcdefghij"[int(d)] for d in str(v))])
def test_a_large_formula_without_structure_has_few_rules(name):
    rng = random.Random(2)
    clauses = [
        tuple(v * rng.choice((1, -1)) for v in rng.sample(range(1, 500), rng.randint(2, 9))) for _ in range(3000)
    ]
    names = {variable: name(variable) for variable in range(1, 500)} if name else {}
    formula = Formula(Prefix([(FORALL, range(1, 100)), (EXISTS, range(100, 500))]), clauses, names)
    assert len(find_outline(formula).rules) < 100


def test_tick_can_stop_the_work():
    def tick():
        raise TimeoutError

    with pytest.raises(TimeoutError):
        find_outline(Marks().formula(), tick)


@needs_corpus
def test_a_nameless_circuit_in_clauses_reads_as_gates():
    formula = load_formula(CORPUS / "apps" / "s713_d4_s.qdimacs.xz")
    rules = find_outline(formula).rules
    assert len(rules) < 40
    assert sum(len(rule.clauses) for rule in rules if rule.gates) > 0.85 * len(formula.clauses)
