"""A QRP proof as a run: every step is checked, and becomes an event."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from qbftui.debugger.outcome import outcome_event
from solvers.engines.events import Event, mention
from solvers.formats.qrp import ProofStep, QrpReader
from solvers.formula import EXISTS, FORALL, Formula


class _Derived(NamedTuple):
    place: int
    literals: frozenset[int]
    is_cube: bool


class _Unsound(Exception):
    """A step does not follow. The text says why."""


def proof_events(proof: QrpReader, formula: Formula, original: Mapping[int, int] | None = None) -> Iterator[Event]:
    """The steps up to the first unsound one, in terms of `formula`, whose literals `original` may map back to."""
    checker = _Checker(formula)
    for step in proof.steps():
        if original:
            step = step._replace(literals=tuple(original.get(literal, literal) for literal in step.literals))
        try:
            if event := checker.take(step):
                yield event
        except _Unsound as cause:
            known = [literal for literal in step.literals if literal in formula.prefix.depths]
            note = f"step {step.number} (line {step.line} of the proof) is unsound: {cause}"
            yield Event("unsound", tuple(known), note=note, data={"line": step.line, "step": step.number})
            yield outcome_event(None, {}, f"step {step.number} is unsound")
            return
    if proof.claim is not None and proof.claim is not checker.proved:
        missing = f"the proof claims {'SAT' if proof.claim else 'UNSAT'}"
        yield Event("unsound", note=f"{missing}, but derives no empty {'cube' if proof.claim else 'clause'}")
        yield outcome_event(None, {}, "its last line is not proved")
    else:
        yield outcome_event(checker.proved, {}, "the proof ends early" if checker.proved is None else "")


class _Checker:
    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.prefix = formula.prefix
        self.inputs = {frozenset(clause): index for index, clause in reversed(list(enumerate(formula.clauses)))}
        self.derived: dict[int, _Derived] = {}
        self.next_index = len(formula.clauses)
        self.proved: bool | None = None

    def take(self, step: ProofStep) -> Event | None:
        literals = frozenset(step.literals)
        if step.number in self.derived:
            raise _Unsound("its number is already taken")
        if unknown := literals - self.prefix.depths.keys():
            raise _Unsound(f"variable {abs(min(unknown))} is not in the formula")
        if missing := [number for number in step.parents if number not in self.derived]:
            raise _Unsound(f"its parent {missing[0]} is no earlier step")
        parents = [self.derived[number] for number in step.parents]
        is_cube = parents[0].is_cube if parents else not step.is_input
        if not step.is_input:
            self.check(literals, parents)
        elif literals not in self.inputs:
            raise _Unsound("it is no clause of the formula")
        if not literals:
            self.proved = is_cube
        if step.is_input:
            self.derived[step.number] = _Derived(self.inputs[literals], literals, False)
            return None
        self.derived[step.number] = _Derived(self.next_index, literals, is_cube)
        self.next_index += 1
        data = {"cube": is_cube, "parents": [parent.place for parent in parents]}
        return Event("learn", step.literals, self.next_index - 1, f"step {step.number} of the proof", data)

    def check(self, literals: frozenset[int], parents: list[_Derived]) -> None:
        if not parents:
            self.check_initial_cube(literals)
            return
        if len(parents) > 2 or parents[0].is_cube != parents[-1].is_cube:
            raise _Unsound("it needs one parent or two, both clauses or both cubes")
        is_cube = parents[0].is_cube
        if any(-literal in parent.literals for parent in parents for literal in parent.literals):
            raise _Unsound("a parent is a tautology, from which nothing may be reduced or resolved")
        offered = parents[0].literals | parents[-1].literals
        one, other = (self.reduced(parent.literals, is_cube) for parent in (parents[0], parents[-1]))
        clashes = {literal for literal in one if -literal in other}
        if len(parents) == 2 and len(clashes) != 1:
            raise _Unsound(f"its parents clash on {mention(sorted(map(abs, clashes))) or 'no variable'}, not on one")
        pivots = clashes | {-literal for literal in clashes}
        if extra := literals - (offered - pivots):
            raise _Unsound(f"it has {mention(sorted(extra))}, which its parents do not give")
        if lost := self.reduced((one | other) - pivots, is_cube) - literals:
            raise _Unsound(f"it drops {mention(sorted(lost))}, which reduction may not remove")

    def check_initial_cube(self, literals: frozenset[int]) -> None:
        if clash := [literal for literal in literals if literal > 0 and -literal in literals]:
            raise _Unsound(f"the initial cube sets {mention(clash[:1])} both ways")
        for index, clause in self.formula.normal_clauses.items():
            if literals.isdisjoint(clause):
                raise _Unsound(f"the initial cube does not satisfy clause {index + 1}")

    def reduced(self, literals: frozenset[int], is_cube: bool) -> frozenset[int]:
        keeper, depth = FORALL if is_cube else EXISTS, self.prefix.depth
        last = max((depth(literal) for literal in literals if self.prefix.owner(literal) is keeper), default=-1)
        return frozenset(literal for literal in literals if depth(literal) <= last)
