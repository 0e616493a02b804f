"""A long seeded run of engines beside `depqbf`, on formulas too large to enumerate.

Each verdict must be depqbf's, each first move must win by depqbf, and the checker must accept each strategy.
"""

import subprocess
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from random import Random
from time import monotonic

import click

from benchmarks.measuring import print_table
from solvers.engines.engine import Engine
from solvers.engines.modern import auto_race
from solvers.engines.modern.bdd.attempts import search_only
from solvers.engines.registry import find_engine
from solvers.formats.qdimacs import write_qdimacs
from solvers.formula import EXISTS, FORALL, Circuit, Formula, Gate, Prefix
from solvers.formula.circuit import GateKind
from solvers.runs.run import Limits
from solvers.strategy.checker import find_flaw

_ARITIES: dict[GateKind, int] = {"and": 2, "or": 3, "xor": 2, "ite": 3}
_SECONDS_A_FORMULA = 60


def _prefix(rng: Random, count: int) -> Prefix:
    return Prefix((FORALL if rng.random() < 0.3 else EXISTS, [variable]) for variable in range(1, count + 1))


def _signed(rng: Random, variables: Sequence[int]) -> tuple[int, ...]:
    return tuple(rng.choice((variable, -variable)) for variable in variables)


def random_clauses(rng: Random) -> Formula:
    """Draw a random prenex CNF."""
    prefix = _prefix(rng, rng.randint(12, 40))
    existentials = prefix.variables_of(EXISTS) or prefix.variables
    count = rng.randint(len(existentials), 3 * len(existentials))
    clauses = (_signed(rng, [*rng.choices(existentials, k=2), *rng.sample(prefix.variables, 2)]) for _ in range(count))
    return Formula(prefix, list(clauses))


def random_circuit(rng: Random) -> Formula:
    """Draw a random circuit. Half are returned as Tseitin clauses, from which the gates can be recovered."""
    prefix = _prefix(rng, rng.randint(10, 24))
    wires, gates = list(prefix.variables), {}
    for _ in range(rng.randint(20, 60)):
        kind = rng.choice(list(_ARITIES))
        inputs = rng.sample(wires if rng.random() < 0.5 else wires[-10:], _ARITIES[kind])
        wires.append(len(wires) + 1)
        gates[wires[-1]] = Gate(kind, _signed(rng, inputs))
    gates[len(wires) + 1] = Gate("and", _signed(rng, rng.sample(wires[-10:], 2)))
    formula = Formula.of_circuit(prefix, Circuit(gates, len(wires) + 1))
    return formula if rng.random() < 0.5 else Formula(formula.prefix, formula.clauses)


def truth_by_depqbf(formula: Formula) -> bool:
    bare = Formula(formula.prefix, formula.clauses)
    if not bare.clauses or () in bare.clauses:
        return not bare.clauses
    status = subprocess.run(["depqbf"], input=write_qdimacs(bare), text=True, capture_output=True).returncode
    return {10: True, 20: False}[status]


def fault(engine: Engine, formula: Formula, truth: bool) -> str | None:
    """Describe what is wrong with an engine's verdict or strategy, or return None."""
    result = engine.solve(formula, Limits(_SECONDS_A_FORMULA))
    if result.truth != truth:
        return f"the verdict is {result.truth} {result.stopped}"
    if result.move and truth_by_depqbf(formula.restrict(result.move)) != truth:
        return "the move loses"
    flaw = find_flaw(formula, result.build_strategy(Limits(_SECONDS_A_FORMULA)))
    return flaw.message if flaw else None


def engine_named(name: str) -> Engine:
    """Return an engine, or `race` or `bdd-search`: parts of `auto` and `bdd` that small formulas never reach."""
    if name == "race":
        return replace(find_engine("auto"), algorithm=auto_race.race)
    if name == "bdd-search":
        return replace(find_engine("bdd"), algorithm=search_only)
    return find_engine(name)


@click.command(help=__doc__)
@click.argument("names", nargs=-1, metavar="[ENGINE]...")
@click.option("--seconds", default=100.0, show_default=True)
@click.option("--seed", default=0, show_default=True, help="That of the first formula.")
def main(names: Sequence[str], seconds: float, seed: int) -> None:
    engines = {name: engine_named(name) for name in names or ("bdd", "bdd-search", "race")}
    truths, ends = Counter[bool](), monotonic() + seconds
    while monotonic() < ends:
        formula = (random_circuit if seed % 2 else random_clauses)(Random(seed))
        truth = truth_by_depqbf(formula)
        for name, engine in engines.items():
            if found := fault(engine, formula, truth):
                raise click.ClickException(f"{name}, with --seed {seed}: {found}")
        truths[truth] += 1
        seed += 1
    print_table(["engines that agree", "true", "false"], [[", ".join(engines), truths[True], truths[False]]])


if __name__ == "__main__":
    main()
