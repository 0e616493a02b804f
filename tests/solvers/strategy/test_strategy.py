import pytest

from qbftui import QbfError, solve
from tests.support.formulas import qdimacs as parse

COPYCAT = "p cnf 2 2 / a 1 0 / e 2 0 / 1 -2 0 / -1 2 0"
AS_A_CIRCUIT = "forall(1) / exists(2) / output(-3) / 3 = xor(1, 2)"


@pytest.mark.parametrize("engine", ["auto", "qcdcl"])
@pytest.mark.parametrize("text", [COPYCAT, AS_A_CIRCUIT])
def test_a_strategy_answers_for_its_own_variables_only(text, engine):
    strategy = solve(parse(text), engine).strategy
    assert (strategy.play([2], [1]), strategy.play([2], [-1])) == ((2,), (-2,))
    with pytest.raises(QbfError, match="variable 1 is ∀'s"):
        strategy.play([2, 1])
    for unknown in (3, 0, "x2"):
        with pytest.raises(QbfError, match="not the number of a variable"):
            strategy.play([unknown])
