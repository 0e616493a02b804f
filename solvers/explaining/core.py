"""A minimal false core: clauses, or a circuit's top-level constraints, that are false but need every member."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from solvers.engines.modern.cegar import Abstraction
from solvers.engines.registry import find_engine
from solvers.engines.run import Run
from solvers.errors import LimitReached
from solvers.formula import EXISTS, Formula, Gate, Prefix

_SHARE_OF_TIME_FOR_A_FIRST_CORE = 0.3


class Core(NamedTuple):
    """`members` are clause indices, or literals of a circuit. They are always false together."""

    members: list[int]
    is_minimal: bool


def members_of(formula: Formula) -> list[int]:
    return list(formula.circuit.constraints if formula.circuit else formula.normal_clauses)


def keep_only(formula: Formula, members: Sequence[int]) -> Formula:
    """The formula of just these members, without the variables that they do not use."""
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


def minimal_core(formula: Formula, run: Run) -> Core:
    """Delete members in ever smaller batches, as long as the rest stays false. The formula must be false."""
    members = members_of(formula)
    try:
        still_false, members = _choose_test(formula, members, run)
        batch = max(1, len(members) // 4)
        while True:
            tried: set[int] = set()
            while untried := [member for member in members if member not in tried][:batch]:
                tried.update(untried)
                dropped = set(untried)
                if (smaller := still_false([member for member in members if member not in dropped])) is not None:
                    members = smaller
            if batch == 1:
                return Core(members, True)
            batch = max(1, min(batch, len(members)) // 4)
    except LimitReached:
        return Core(members, False)


def _choose_test(formula: Formula, members: list[int], run: Run) -> tuple["_Switches | _Afresh", list[int]]:
    """One abstraction for all questions is far quicker, if it can refute the formula at all."""
    try:
        seconds = run.seconds_left * _SHARE_OF_TIME_FOR_A_FIRST_CORE
        switches = _Switches(formula, members, Run(replace(run.limits, seconds=seconds)))
        core = switches(members)
    except LimitReached:
        return _Afresh(formula, run), members
    switches.run = run
    return switches, members if core is None else core


class _Switches:
    """Each member gets an outermost variable that switches it on."""

    def __init__(self, formula: Formula, members: list[int], run: Run) -> None:
        self.run = run
        spare = max([formula.largest_variable, *(formula.circuit.gates if formula.circuit else ())]) + 1
        self.switches = {member: spare + 1 + place for place, member in enumerate(members)}
        prefix = formula.prefix
        if circuit := formula.circuit:
            clauses = [clause for number, gate in circuit.gates.items() for clause in gate.definition(number)]
            clauses += ((-switch, literal) for literal, switch in self.switches.items())
            prefix = Prefix([*formula.game_prefix, (EXISTS, circuit.gates)])
        else:
            clauses = [(-switch, *formula.normal_clauses[index]) for index, switch in self.switches.items()]
        # The spare variable keeps the block open, so that the switches are assumptions and come back in a core.
        switched = Formula(Prefix([(EXISTS, [spare, *self.switches.values()]), *prefix]), clauses)
        self.abstraction = Abstraction(switched, run)

    def __call__(self, members: list[int]) -> list[int] | None:
        """Some of these members that are false together, or None if all together are true."""
        if self.abstraction.solve(self.run, [self.switches[member] for member in members]).truth:
            return None
        blamed = set(self.abstraction.levels[0].blamed)
        return [member for member in members if self.switches[member] in blamed]


class _Afresh:
    def __init__(self, formula: Formula, run: Run) -> None:
        self.formula = formula
        self.run = run

    def __call__(self, members: list[int]) -> list[int] | None:
        return None if find_engine("auto").algorithm(keep_only(self.formula, members), self.run).truth else members
