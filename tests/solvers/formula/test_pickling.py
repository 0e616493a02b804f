import pickle

from tests.support.formulas import qdimacs


def test_a_formula_is_sent_the_same_whatever_has_been_asked_of_it():
    formula = qdimacs("p cnf 2 1 / a 1 0 / e 2 0 / 1 2 0")
    fresh = pickle.loads(pickle.dumps(formula))
    before = pickle.dumps(fresh)
    assert (fresh.normal_clauses, fresh.prefix.depth(-2), fresh.find_literal("x1")) == ({0: (1, 2)}, 1, 1)
    assert pickle.dumps(fresh) == before
    assert fresh == formula
