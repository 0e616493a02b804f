"""How each rule of the outline stands in a position, and which rules bear on a variable."""

from collections import defaultdict
from collections.abc import Collection, Container, Iterable
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from qbftui.game.position import CircuitPosition, ClausePosition, Position
from solvers.formula import Circuit, Rule

_MOST_OCCURRENCES_FOLLOWED = 5_000
_LARGEST_GOAL = 8


class Standing(NamedTuple):
    """The state of a rule: of its `size` clauses or gates, `open` are not yet satisfied or computed."""

    open: int
    size: int
    is_broken: bool = False

    @staticmethod
    def of_all(parts: Iterable[Standing]) -> Standing:
        opens, sizes, broken = zip(*parts, strict=True)
        return Standing(sum(opens), sum(sizes), any(broken))


class RuleStates:
    """The state of each rule of the outline in a position. A rule is known by its index in the outline.

    With `blames`, the rule that a lost game breaks is found by computing forwards from the moves.
    """

    def __init__(self, position: Position, blames: bool) -> None:
        self.position = position
        self.outline = position.outline
        self.true: Container[int] = ()
        """The true literals, of gates too."""
        self.broken: set[int] = set()
        self._blames = blames
        self._places = {id(rule): place for place, rule in enumerate(self.outline.rules)}
        self._standings: dict[int, Standing] = {}
        self.position_changed()

    def position_changed(self) -> None:
        """Forget the rules' cached states, after the position has changed."""
        position = self.position
        self._standings = {}
        if isinstance(position, CircuitPosition):  # A solver's trail may also hold gates, and its word counts.
            self.true = position.values.difference([-literal for literal in position.true]).union(position.true)
        else:
            self.true = position.true
        fault = position.broken() if self._blames else None
        if fault and fault.rule:
            self.true, self.broken = fault.true, {self._places[id(fault.rule)]}
        elif isinstance(position, ClausePosition):
            self.broken = self.holding_clauses(position.trail.conflicts)
        else:
            self.broken = set()
        self._is_recomputed = fault is not None

    def holding_clauses(self, indices: Iterable[int]) -> set[int]:
        """Return the indices of the rules that these clauses belong to. Only the first few thousand are looked at."""
        rule_of = self.outline.rule_of
        return {self._places[id(rule_of[index])] for index in islice(indices, _MOST_OCCURRENCES_FOLLOWED)}

    def bearing_on(self, variables: Collection[int]) -> set[int]:
        """Return the indices of the rules whose open clauses or gates contain one of these variables."""
        if not isinstance(position := self.position, ClausePosition):
            return {place for variable in variables for place in self._readers.get(variable, ())}
        literals = (sign * variable for variable in variables for sign in (1, -1))
        return self.holding_clauses(index for lit in literals for index in position.trail.open_clauses_with(lit))

    @cached_property
    def _readers(self) -> dict[int, set[int]]:
        """For each variable or gate of a circuit, the indices of the rules that define or read it."""
        circuit = self.position.formula.circuit
        assert circuit
        readers = defaultdict(set)
        for place, rule in enumerate(self.outline.rules):
            inputs = (literal for gate in rule.gates for literal in circuit.gates[gate].inputs)
            for literal in (rule.holds, *rule.gates, *inputs):
                readers[abs(literal)].add(place)
        return readers

    def standing(self, place: int) -> Standing:
        """Return the state of the rule with this index, which is cached until the position changes."""
        if place not in self._standings:
            rule, circuit = self.outline.rules[place], self.position.formula.circuit
            standing = self._gate_standing(circuit, rule) if circuit else self._clause_standing(rule)
            self._standings[place] = standing._replace(is_broken=standing.is_broken or place in self.broken)
        return self._standings[place]

    def _clause_standing(self, rule: Rule) -> Standing:
        """Return how many of a rule's clauses are still open."""
        assert isinstance(self.position, ClausePosition)
        if self._is_recomputed and self.true is not self.position.true:
            satisfied = sum(map(self.is_satisfied, rule.clauses))
        else:
            satisfied = sum(map(self.position.trail.satisfied.__getitem__, rule.clauses))
        if self._blames and len(rule.clauses) <= _LARGEST_GOAL:
            satisfied -= sum(map(self._is_only_demanded, rule.clauses))
        return Standing(len(rule.clauses) - satisfied, len(rule.clauses))

    def _is_only_demanded(self, index: int) -> bool:
        """Return whether a clause is satisfied only by a helper that it forced, and that no move has earned yet."""
        position = self.position
        clause = position.formula.clauses[index]
        true = [literal for literal in clause if literal in position.true]
        has_one_sign = len({literal > 0 for literal in clause}) == 1
        if len(true) != 1 or not has_one_sign or position.steps[position.true[true[0]]].reason != index:
            return False
        variables, next_move = position.prefix.variables, position.open_moves()[:1]
        is_helper = abs(true[0]) in self.outline.helpers
        return is_helper and bool(next_move) and variables.index(abs(true[0])) > variables.index(next_move[0])

    def _gate_standing(self, circuit: Circuit, rule: Rule) -> Standing:
        """Return the state of a circuit's rule: whether it holds, or else how many of its gates are undecided."""
        if wanted := rule.holds or (0 if rule.gates else circuit.output):
            return Standing(int(wanted not in self.true), 1, -wanted in self.true)
        still_open = sum(gate not in self.true and -gate not in self.true for gate in rule.gates)
        return Standing(still_open, len(rule.gates))

    def is_satisfied(self, index: int) -> bool:
        return any(literal in self.true for literal in self.position.formula.clauses[index])

    def is_false(self, index: int) -> bool:
        return all(-literal in self.true for literal in self.position.formula.clauses[index])
