"""Building a `Model` of 100,000 gates, beside loading the same circuit as QCIR.

python -m benchmarks.building
"""

import random
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

import qbftui
from benchmarks.measuring import milliseconds, print_table
from solvers.formula import Formula

_GATES = 100_000
_INPUTS = 200


def build(gates_a_rule: int) -> Formula:
    """Build a model in which each gate reads the one before it and an input, so a rule is as deep as it is large."""
    rng, model = random.Random(0), qbftui.Model()
    inputs = [(model.forall if index < _INPUTS // 2 else model.exists)(f"v{index}") for index in range(_INPUTS)]
    for rule in range(_GATES // gates_a_rule):
        wire = inputs[-1]
        for step in range(gates_a_rule):
            other = inputs[rng.randrange(_INPUTS - 1)]
            wire = wire ^ other if step % 3 == 2 else wire | ~other if step % 3 else wire & other
        model.rule(f"rule {rule}", wire)
    return model.formula()


def as_bare_qcir(formula: Formula) -> str:
    """Write a circuit as QCIR with no names and no outline, which is the quickest form to load."""
    assert formula.circuit
    lines = [f"{player}({', '.join(map(str, variables))})" for player, variables in formula.game_prefix]
    lines.append(f"output({formula.circuit.output})")
    for number, gate in formula.circuit.gates.items():
        lines.append(f"{number} = {gate.kind}({', '.join(map(str, gate.inputs))})")
    return "\n".join(["#QCIR-G14", *lines])


def best_of_three(work: Callable[[], object]) -> float:
    """Return the least CPU time of three runs."""
    times = []
    for _ in range(3):
        started = process_time()
        work()
        times.append(process_time() - started)
    return min(times)


def main() -> None:
    rows = []
    with TemporaryDirectory() as folder:
        path = Path(folder, "circuit.qcir")
        for gates_a_rule in (_GATES, 100, 2):
            formula = build(gates_a_rule)
            assert formula.circuit
            gates = len(formula.circuit.gates)
            path.write_text(as_bare_qcir(formula), encoding="utf-8")
            del formula
            built, loaded = best_of_three(partial(build, gates_a_rule)), best_of_three(partial(qbftui.load, path))
            times = milliseconds(built), milliseconds(loaded), f"{built / loaded:.1f}"
            rows.append((f"{_GATES // gates_a_rule:,}", f"{gates:,}", *times))
    print_table(["rules", "gates", "Model (CPU)", "QCIR (CPU)", "ratio"], rows)


if __name__ == "__main__":
    main()
