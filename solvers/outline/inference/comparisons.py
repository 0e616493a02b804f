"""Finding the gates that compare two vectors of variables for equality, bit by bit."""

from collections.abc import Callable, Mapping

from solvers.formula import Gate

Pairs = tuple[tuple[int, int], ...]


def conjuncts(gates: Mapping[int, Gate], literal: int) -> tuple[int, ...]:
    """Return the literals that this one is the conjunction of, or none if it is no and-gate or negated or-gate."""
    gate = gates.get(abs(literal))
    if not gate or gate.kind != ("and" if literal > 0 else "or"):
        return ()
    return gate.inputs if literal > 0 else tuple([-each for each in gate.inputs])


def find_comparisons(gates: Mapping[int, Gate], tick: Callable[[], None]) -> dict[int, Pairs]:
    """Map each gate literal that says "these pairs of variables are equal" to the pairs, the lower variable first.

    The gates must come after their inputs. A conjunction of two comparisons of several bits is not one itself.
    """
    equal: dict[int, Pairs] = {}
    for number, gate in gates.items():
        inputs = gate.inputs
        if len(inputs) < 2 or (gate.kind != "xor" and abs(inputs[0]) not in gates):
            continue
        tick()
        literal = -number if gate.kind == "or" else number
        if differing := _xor_inputs(gates, literal):
            a, b = differing
            equal[literal if a * b < 0 else -literal] = ((min(abs(a), abs(b)), max(abs(a), abs(b))),)
            continue
        parts = conjuncts(gates, literal) if equal else ()
        if parts and all(part in equal for part in parts) and sum(len(equal[part]) > 1 for part in parts) < 2:
            equal[literal] = tuple(sorted({pair for part in parts for pair in equal[part]}))
    return equal


def _xor_inputs(gates: Mapping[int, Gate], literal: int) -> tuple[int, ...]:
    """Return the two input literals that this literal is the xor of, as one gate or as `¬(a ∧ b) ∧ ¬(¬a ∧ ¬b)`."""
    kind, inputs, _ = gates[abs(literal)]
    if kind != "xor":
        if len(parts := conjuncts(gates, literal)) != 2 or len(inputs := conjuncts(gates, -parts[0])) != 2:
            return ()
        if set(conjuncts(gates, -parts[1])) != {-inputs[0], -inputs[1]}:
            return ()
    a, b = map(abs, inputs)
    return inputs if a != b and a not in gates and b not in gates else ()
