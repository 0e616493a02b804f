"""A matrix as a list of constraints over gates, whether it was written as clauses, as a circuit or in the notation.

A plain clause is a constraint as it stands. A circuit's constraints are the conjuncts of its output, and Tseitin
clauses are read as the circuit that they define. A gate is kept as the clauses that its literal implies, so that one
walk explains a false clause, a false gate of any kind and a false assertion.
"""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from solvers.formula import EXISTS, FORALL, Clause, Formula, Gate, Outline, Rule, RuleKind
from solvers.notation.gates import needed_by
from solvers.outline.forwards import forward_order

IsTrue = Callable[[int], bool]
"""An assignment: it says whether a literal is true. Of an open variable, neither literal is."""


class Demand(NamedTuple):
    """A disjunction of `literals`. It must hold if the gate literal `head` does, or always if it is a constraint.

    `clause` is its index in the formula, and None in an assertion. `joins` are the demands that lead from the output
    down to a constraint, the nearest first.
    """

    literals: Clause
    clause: int | None = None
    head: int = 0
    joins: tuple[Demand, ...] = ()

    def is_false(self, is_true: IsTrue) -> bool:
        """Return whether all its literals are false."""
        return all(is_true(-literal) for literal in self.literals)


class Justification(NamedTuple):
    """Why a demand is false: the false `demands` from it downwards, and the false literals that they rest on."""

    demands: list[Demand]
    leaves: list[int]


class ConstraintSystem:
    """A formula's constraints, in the order of play, and the gates that they and some assertions read."""

    def __init__(self, formula: Formula, outline: Outline, assertion_gates: Mapping[int, Gate]) -> None:
        self.formula = formula
        self.outline = outline
        self.assertion_gates = assertion_gates
        self._indices = {frozenset(clause): index for index, clause in reversed([*enumerate(formula.clauses)])}
        self.gates = formula.circuit.gates if formula.circuit else self._tseitin_gates()
        """The formula's gates by output literal, each after its inputs."""
        self.demands: dict[int, list[Demand]] = {}
        """For each literal of a gate, the demands whose conjunction it equals."""
        for output, gate in (*self.gates.items(), *assertion_gates.items()):
            self._define(output, gate)
        self.assumptions = {rule.holds: rule for rule in outline.rules if rule.holds and rule.duty is FORALL}
        """The rules that are ∀'s duty, by the literal that is true when they are kept."""
        self.constraints = sorted(self._flattened(self.roots()), key=self.lateness)

    def _tseitin_gates(self) -> dict[int, Gate]:
        """Return the innermost variables that clauses define in both directions.

        Each definition is verified against the clauses here, so that no verdict depends on the outline's guesses.
        """
        blocks = self.formula.prefix.blocks
        innermost = set(blocks[-1].variables) if blocks and blocks[-1].player is EXISTS else set()
        gates = {}
        for output, gate in self.outline.definitions.items():
            innermost.difference_update(map(abs, gate.inputs))  # What is read may not be defined later.
            clauses = map(frozenset, gate.definition(output))
            if abs(output) in innermost and all(clause in self._indices for clause in clauses):
                gates[output] = gate
                innermost.remove(abs(output))
        return gates

    def _define(self, output: int, gate: Gate) -> None:
        """Store a gate's defining clauses in `demands`, each under the gate literal that implies it."""
        self.demands[output], self.demands[-output] = [], []
        for clause in gate.definition(output):
            head = -clause[0]
            self.demands[head].append(Demand(clause[1:], self._indices.get(frozenset(clause)), head))

    def roots(self) -> list[Demand]:
        """Return the output of a circuit, or the clauses that define no gate."""
        if circuit := self.formula.circuit:
            return [Demand((circuit.output,), self._indices.get(frozenset([circuit.output])))]
        defining = {demand.clause for demands in self.demands.values() for demand in demands}
        clauses = self.formula.normal_clauses
        return [Demand(clauses[index], index) for index in sorted({*self._indices.values()} & {*clauses} - defining)]

    def _flattened(self, roots: list[Demand]) -> Iterator[Demand]:
        """Yield the conjuncts of these demands. A stated rule comes with the earlier assumptions that excuse it."""
        joining = {gate for rule in self.outline.rules if rule.kind is RuleKind.JOINING for gate in rule.gates}
        joining -= {abs(rule.holds) for rule in self.outline.rules}
        waiting = roots[::-1]
        seen: set[Clause] = set()
        while waiting:
            demand = waiting.pop()
            literals = demand.literals
            if literals in seen:
                continue
            seen.add(literals)
            inner = literals[0] if len(literals) == 1 else next((each for each in literals if abs(each) in joining), 0)
            if inner not in self.demands:
                yield demand
                continue
            others = tuple(literal for literal in literals if literal != inner)
            joins = (demand._replace(joins=()), *demand.joins)
            parts = reversed(self.demands[inner])
            waiting += (part._replace(literals=(*others, *part.literals), joins=joins) for part in parts)

    @cached_property
    def places(self) -> dict[int, int]:
        """For each variable its place in the order of play, and for each gate the last place that it reads."""
        places = forward_order(self.formula, self.outline)
        for output, gate in (*self.gates.items(), *self.assertion_gates.items()):
            places[abs(output)] = max((places[abs(literal)] for literal in gate.inputs), default=-1)
        return places

    def lateness(self, demand: Demand) -> int:
        """Return the place of the last variable that a demand depends on."""
        return max((self.places[abs(literal)] for literal in demand.literals), default=-1)

    def evaluate(self, literals: Iterable[int]) -> set[int]:
        """Return the true literals of a partial assignment, with every gate computed afresh from the variables."""
        true = {literal for literal in literals if literal not in self.demands}
        for output, gate in self.gates.items():
            if (value := gate.value(true)) is not None:
                true.add(output if value else -output)
        return true

    def assertion_gates_under(self, literals: Iterable[int]) -> Iterable[int]:
        """Return the gates of assertions that these literals depend on, each after its inputs."""
        return needed_by(literals, self.assertion_gates)

    def read_by_assertions(self, literals: Iterable[int]) -> set[int]:
        """Return the variables and gates that the assertions among these literals read."""
        gates = map(self.assertion_gates.__getitem__, self.assertion_gates_under(literals))
        return {abs(literal) for gate in gates for literal in gate.inputs}

    def rule_of(self, clause: int | None) -> Rule | None:
        """Return the rule that a clause belongs to, unless that only joins the stated rules."""
        rule = None if clause is None else self.outline.rule_of.get(clause)
        return None if rule is None or rule.kind is RuleKind.JOINING else rule

    def justify(self, demand: Demand, is_true: IsTrue, given: Container[int]) -> Justification:
        """Explain why a demand is false, down to variables and to gates whose values are `given`."""
        found = Justification([], [])
        waiting = [demand]
        seen: set[int] = set()
        while waiting:
            found.demands.append(demand := waiting.pop())
            for literal in (each for each in demand.literals if each not in seen and -each not in self.assumptions):
                seen.add(literal)
                parts = () if -literal in given else self.demands.get(literal, ())
                if false := next((part for part in parts if part.is_false(is_true)), None):
                    waiting.append(false)
                else:
                    found.leaves.append(literal)
        found.demands.sort(key=self.lateness, reverse=True)
        return found

    def cone(self, demands: Iterable[Demand]) -> list[Demand]:
        """Return these demands and all that their gates make in turn, the nearest first."""
        found = list(demands)
        seen: set[int] = set()
        for demand in found:
            for literal in demand.literals:
                if literal not in seen and -literal not in self.assumptions:
                    seen.add(literal)
                    found += self.demands.get(literal, ())
        return found

    @cached_property
    def _readers(self) -> dict[int, list[Demand]]:
        """For each literal, the demands at or below a constraint that contain it. A constraint has no head here."""
        readers = defaultdict(list)
        for demand in self.cone(constraint._replace(head=0) for constraint in self.constraints):
            for literal in demand.literals:
                readers[literal].append(demand)
        return readers

    @cached_property
    def unread_gates(self) -> list[int]:
        """The gates that no constraint and no other gate reads."""
        read = {abs(literal) for gate in self.gates.values() for literal in gate.inputs}
        read.update(abs(literal) for root in self.roots() for literal in root.literals)
        return [abs(output) for output in self.gates if abs(output) not in read]

    def constraints_with(self, literals: Iterable[int]) -> list[Demand]:
        """Return the constraints that contain one of these literals, in the order of play."""
        readers = (demand for literal in literals for demand in self._readers.get(literal, ()))
        found = {demand.literals for demand in readers if not demand.head}
        return [constraint for constraint in self.constraints if constraint.literals in found]

    def near_misses(self, literals: Iterable[int], is_true: IsTrue, given: Container[int]) -> list[Justification]:
        """Explain why each rule that could have demanded one of these false literals holds without it.

        The nearest come first: those that derive the literal from earlier variables, and that few others satisfy.
        """
        found = []
        for literal in literals:
            for chain, true in self._excuses(literal, is_true):
                reasons = [self.justify(Demand((-each,)), is_true, given) for each in true]
                demands = [*chain, *(demand for reason in reasons for demand in reason.demands[1:])]
                leaves = [leaf for reason in reasons for leaf in reason.leaves]
                looks_back = self.lateness(chain[0]) > self.places[abs(literal)]
                found.append(((looks_back, len(true)), Justification(demands, leaves)))
        by_rule: dict[int, Justification] = {}
        for _, miss in sorted(found, key=lambda pair: pair[0]):
            by_rule.setdefault(id(self.rule_of(miss.demands[0].clause)), miss)
        return list(by_rule.values())

    def _excuses(self, literal: int, is_true: IsTrue) -> Iterator[tuple[list[Demand], list[int]]]:
        """Yield each way in which the constraints could have required a false literal, and why they hold without it.

        A way is a chain of demands, from the first that holds down to the literal. It comes with the true literals
        of that first demand.
        """
        waiting: list[tuple[int, list[Demand]]] = [(literal, [])]
        seen = {literal}
        for false, chain in waiting:
            for demand in self._readers.get(false, ()):
                if true := list(filter(is_true, demand.literals)):
                    yield [demand, *chain], true
                elif demand.head not in seen:
                    seen.add(demand.head)
                    waiting.append((demand.head, [demand, *chain]))
