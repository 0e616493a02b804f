import pytest

from solvers.formula import EXISTS, Formula, Prefix, RuleKind
from solvers.outline.inference.finder import find_outline
from solvers.outline.names import split_numbers
from solvers.outline.siblings import sibling_rows
from tests.solvers.outline.generators import Marks


def falling_stones(style):
    """One block of ∃, in which a stone stays where it is from step to step, and marks its row as used."""
    names = [style.format(x=x, t=t) for t in range(4) for x in range(3)] + [f"used({t})" for t in range(4)]
    clauses = [(-(3 * t + x + 1), 3 * t + x + 4) for t in range(3) for x in range(3)]
    clauses += [(-(3 * t + x + 1), 13 + t) for t in range(4) for x in range(3)]
    return Formula(Prefix([(EXISTS, range(1, 17))]), clauses, dict(enumerate(names, 1)))


@pytest.mark.parametrize("style", ["on({x},{t})", "on[{t}][{x}]", "on_t{t}_{x}"])
def test_time_is_the_index_along_which_values_are_handed_on(style):
    time = find_outline(falling_stones(style)).time
    assert [time.step_of(variable) for variable in range(1, 17)] == [0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 0, 1, 2, 3]
    assert (time.shift(-2, 2), time.shift(11, 1), time.previous[5]) == (-8, None, 2)


def test_a_family_writes_its_names_back():
    formula = Marks("x3_b2").formula()
    families = find_outline(formula).family_of
    assert families
    assert all(family.written(family.members[each]) == formula.name(each) for each, family in families.items())


def test_a_minus_is_a_sign_only_after_punctuation():
    assert split_numbers("at(-1,2) x-3") == (("at(", ",", ") x-", ""), (-1, 2, 3))


def test_siblings_are_the_clauses_of_one_line_of_the_generator():
    formula = falling_stones("on({x},{t})")
    groups = sibling_rows(formula, find_outline(formula))
    assert sorted(map(list, groups)) == [list(range(9)), list(range(9, 21))]


def test_a_rule_has_a_kind():
    formula = Formula(Prefix([(EXISTS, [1, 2, 3])]), [(1, 2, 3), (-1, -2), (-1, -3), (-2, -3)])
    kinds = {tuple(rule.clauses): rule.kind for rule in find_outline(formula).rules}
    assert kinds == {(0,): RuleKind.CONSTRAINT, (1, 2, 3): RuleKind.AT_MOST_ONE}
