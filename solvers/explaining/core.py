"""Finding a minimal false core: clauses or top-level constraints that are false together, and true without any one."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from solvers.engines.modern.cegar import Abstraction
from solvers.errors import LimitReached
from solvers.explaining.budget import Budget, VariantSolver
from solvers.formula import EXISTS, Clause, Formula, Gate, Prefix
from solvers.runs.run import Run

_SHARE_FOR_A_FIRST_CORE = 0.3

Test = Callable[[list[int]], list[int] | None]
"""Returns some of these members that are false together, or None if all together are true."""


class Core(NamedTuple):
    """`members` are clause indices, or literals of a circuit. They are always false together."""

    members: list[int]
    is_minimal: bool


def members_of(formula: Formula) -> list[int]:
    """List the indices of a formula's clauses, or the literals of a circuit's top-level constraints."""
    return list(formula.circuit.constraints if formula.circuit else formula.normal_clauses)


def keep_only(formula: Formula, members: Sequence[int]) -> Formula:
    """Return the formula of just these members, without the variables that they do not use."""
    if not (circuit := formula.circuit):
        clauses = [formula.normal_clauses[index] for index in members]
        used = {abs(literal) for clause in clauses for literal in clause}
        unused = () if formula.domains else set(formula.prefix.variables) - used
        return replace(formula, prefix=formula.prefix.without(unused), clauses=clauses, lines=())
    used = set(map(abs, members))
    for number, gate in reversed(list(circuit.gates.items())):
        if number in used:
            used.update(map(abs, gate.inputs))
    output = max([formula.largest_variable, *circuit.gates]) + 1
    gates = {number: gate for number, gate in circuit.gates.items() if number in used}
    inputs = formula.game_prefix.without(set(formula.game_prefix.variables) - used)
    smaller = replace(circuit, gates=gates | {output: Gate("and", tuple(members))}, output=output)
    return replace(Formula.of_circuit(inputs, smaller), names=formula.names)


def minimal_core(formula: Formula, solver: VariantSolver, likely: Collection[int] = ()) -> Core:
    """Shrink a false formula to a core. The search starts from `likely` clauses, which must be false together."""
    core = Core([member for member in members_of(formula) if not likely or member in likely], False)

    def afresh(members: list[int]) -> list[int] | None:
        return None if solver.solve(keep_only(formula, members)).truth else members

    with suppress(LimitReached):
        groups = {member: [(member,) if formula.circuit else formula.normal_clauses[member]] for member in core.members}
        for smaller in shrink(core.members, quickest_test(formula, groups, afresh, solver.budget)):
            core = smaller
    return core


def shrink(members: list[int], still_false: Test) -> Iterator[Core]:
    """Yield ever smaller cores. Members are deleted in ever smaller batches, the first ones first."""
    if (blamed := still_false(members)) is not None:
        members = blamed
        yield Core(members, False)
    batch = max(1, len(members) // 4)
    while True:
        tried: set[int] = set()
        while untried := [member for member in members if member not in tried][:batch]:
            tried.update(untried)
            dropped = set(untried)
            if (smaller := still_false([member for member in members if member not in dropped])) is not None:
                members = smaller
                yield Core(members, False)
        if batch == 1:
            yield Core(members, True)
            return
        batch = max(1, min(batch, len(members)) // 4)


def quickest_test(formula: Formula, groups: Mapping[int, Iterable[Clause]], afresh: Test, budget: Budget) -> Test:
    """Return an incremental test of groups of clauses if that can refute the formula in time, and else `afresh`."""
    with suppress(LimitReached, MemoryError), budget.share(_SHARE_FOR_A_FIRST_CORE):
        switches = _Switches(formula, groups, budget)
        switches(list(groups))
        return switches
    return afresh


class _Switches:
    """An incremental test, in which each group of clauses has an outermost selector variable that switches it on."""

    def __init__(self, formula: Formula, groups: Mapping[int, Iterable[Clause]], run: Run) -> None:
        self.run = run
        spare = max([formula.largest_variable, *(formula.circuit.gates if formula.circuit else ())]) + 1
        self.switches = {member: spare + 1 + place for place, member in enumerate(groups)}
        prefix, clauses = formula.prefix, []
        if circuit := formula.circuit:
            clauses = [clause for number, gate in circuit.gates.items() for clause in gate.definition(number)]
            prefix = Prefix([*formula.game_prefix, (EXISTS, circuit.gates)])
        for member, group in groups.items():
            run.tick()
            clauses += ((-self.switches[member], *clause) for clause in group)
        # The spare variable keeps the block open, so that the switches are assumptions and come back in a core.
        switched = Formula(Prefix([(EXISTS, [spare, *self.switches.values()]), *prefix]), clauses)
        self.abstraction = Abstraction(switched, run)

    def __call__(self, members: list[int]) -> list[int] | None:
        if self.abstraction.solve(self.run, [self.switches[member] for member in members]).truth:
            return None
        blamed = set(self.abstraction.levels[0].blamed)
        return [member for member in members if self.switches[member] in blamed]
