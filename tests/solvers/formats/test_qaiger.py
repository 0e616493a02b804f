from hypothesis import given
from hypothesis import strategies as st

from solvers.formats.aiger import Aiger, write_aiger
from solvers.formats.formulas import read_formula
from tests.support.formulas import rngs
from tests.support.oracle import truth_by_enumeration


@given(rngs(), st.booleans())
def test_a_circuit_has_the_truth_that_its_levels_give_it(rng, binary):
    levels = {2 * variable: rng.randrange(4) for variable in range(1, 4)}
    gates = {gate: (rng.randrange(gate), rng.randrange(gate)) for gate in range(8, 16, 2)}
    output = rng.randrange(16)
    symbols = {f"i{place}": f"{level} in{place}" for place, level in enumerate(levels.values())}

    def value(literal, true):
        plain = literal & ~1
        return (all(value(part, true) for part in gates[plain]) if plain in gates else plain in true) != literal % 2

    def truth(inputs, true):
        if not inputs:
            return value(output, true)
        outcomes = [truth(inputs[1:], true), truth(inputs[1:], {*true, inputs[0]})]
        return all(outcomes) if levels[inputs[0]] % 2 else any(outcomes)

    formula = read_formula(write_aiger(Aiger([*levels], [output], gates, symbols), binary), "f")
    assert truth_by_enumeration(formula) == truth(sorted(levels, key=levels.get), set())
    assert [formula.name(variable) for variable in (1, 2, 3)] == ["in0", "in1", "in2"]
