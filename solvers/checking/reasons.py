"""Why a variable has its value in a play: the rules that force it, and those that could have made it different.

A rule forces a value if the play keeps the rule, and would break it with that one value changed. So each answer is a
fact about the formula and the play, whoever or whatever chose the values.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from solvers.checking.constraints import ConstraintSystem, Demand, Justification
from solvers.formula import Value
from solvers.outline.names import has_name

# A value may occur in any number of rules. Those that came nearest to demanding it are named.
_MOST_NEAR_MISSES = 4
# Each option takes one evaluation of the formula. A larger number is changed one bit at a time.
_MOST_OPTIONS_TRIED = 256


class Fact(NamedTuple):
    """A variable, a named gate or a number, with the value that it has and the true `literals` that say so."""

    name: str
    label: str
    literals: tuple[int, ...]

    def __str__(self) -> str:
        return f"{self.name} = {self.label}"


class RuleInPlay(NamedTuple):
    """A constraint or a gate, with the gates below it that matter, and the facts that decide it in this play."""

    demands: list[Demand]
    premises: list[Fact]


class Reasoner:
    """Answers questions about one play, which need not be finished."""

    def __init__(self, system: ConstraintSystem, literals: Iterable[int]) -> None:
        self.system = system
        self.true = system.evaluate(literals)
        formula, stated = system.formula, {abs(rule.holds) for rule in system.outline.rules}
        gates = (each for each in self.true if each in system.demands and abs(each) not in stated)
        self._named_gates = {each for each in gates if has_name(formula, abs(each))}

    def _number_of(self, variable: int) -> Value | None:
        """Return the value that this variable is a bit of, unless it is one-hot: such a bit speaks for itself."""
        value = self.system.outline.spelled_by.get(variable)
        return None if value is None or value.is_one_hot else value

    def fact(self, variable: int) -> Fact | None:
        """Return what the play says of a variable, or of the number that it is a bit of. None if it is open."""
        value = self._number_of(variable)
        if value and (option := value.option(self.true)):
            bits = [each if each in self.true else -each for each in value.variables]
            return Fact(value.name, option.label, tuple(filter(self.true.__contains__, bits)))
        literal = variable if variable in self.true else -variable
        return (
            Fact(self.system.formula.name(variable), str(int(literal > 0)), (literal,))
            if literal in self.true
            else None
        )

    def alternatives(self, fact: Fact) -> list[list[int]]:
        """Return, for each other value that a fact could have, the true literals that would have to change."""
        value = self._number_of(abs(fact.literals[0]))
        if not value or len(fact.literals) < len(value.variables) or len(value.options) > _MOST_OPTIONS_TRIED:
            return [[literal] for literal in fact.literals]
        others = (value.move(option) for option in value.options if option.label != fact.label)
        return [[-literal for literal in move if literal not in self.true] for move in others] or [[*fact.literals]]

    def forcing(self, literal: int, *others: int) -> Iterator[RuleInPlay]:
        """Yield each rule that would be broken if these true literals were false, in the order of play.

        A gate is forced by its definition.
        """
        if literal in self.system.demands:
            demands, leaves = self.system.justify(Demand((-literal,)), self._is_true, self._named_gates - {literal})
            yield self._rule(Justification([each for each in demands if each.head], leaves), literal)
            return
        changed = self._with_false({literal, *others})
        for constraint in self.system.constraints_with(self.true - changed):
            if constraint.is_false(changed.__contains__):
                found = self.system.justify(constraint, changed.__contains__, self._named_gates & changed)
                yield self._rule(found, literal)

    def near_misses(self, fact: Fact) -> list[RuleInPlay]:
        """Return the rules that could have demanded another value, each with the facts that satisfy it instead."""
        misses = self.system.near_misses([-literal for literal in fact.literals], self._is_true, self._named_gates)
        rules = (self._rule(miss, fact.literals[0]) for miss in misses)
        return [rule for rule in rules if rule.premises][:_MOST_NEAR_MISSES]

    def broken_constraint(self) -> RuleInPlay | None:
        """Return the earliest constraint that the play breaks, if there is one."""
        broken = next((each for each in self.system.constraints if each.is_false(self._is_true)), None)
        return broken and self._why_false(broken)

    def broken_assumption(self) -> RuleInPlay | None:
        """Return the earliest of ∀'s duties that the play breaks, if there is one."""
        broken = [holds for holds in self.system.assumptions if -holds in self.true and holds in self.system.demands]
        if not broken:
            return None
        parts = self.system.demands[min(broken, key=lambda holds: self.system.places[abs(holds)])]
        return next((self._why_false(part) for part in parts if part.is_false(self._is_true)), None)

    def unread_gates(self, changed: Iterable[int] = ()) -> list[RuleInPlay]:
        """Return the false gates that nothing reads. With `changed` literals, only those that the change makes true."""
        false = [gate for gate in self.system.unread_gates if -gate in self.true]
        if false and (flipped := set(changed)):
            false = [*filter(self._with_false(flipped).__contains__, false)]
        return [rule for gate in false[:_MOST_NEAR_MISSES] for rule in self.forcing(-gate)]

    def is_later(self, premise: Fact, fact: Fact) -> bool:
        """Return whether a premise is of a later step than a fact, or, if one has no step, of a later block.

        Beside the last step's state, a variable with no step is there to show that the goal is met.
        """
        steps = [self.system.outline.time.step_of(each.literals[0]) for each in (premise, fact)]
        if steps[0] is not None and steps[1] is not None:
            return steps[0] > steps[1]
        prefix = self.system.formula.prefix
        depths = [prefix.depths[each.literals[0]] for each in (premise, fact)]
        is_witness = steps[1] is not None and depths[0] == depths[1] == len(prefix.blocks) - 1
        return depths[0] > depths[1] or (is_witness and premise.literals[0] not in self.system.demands)

    def _with_false(self, literals: set[int]) -> set[int]:
        """Return the true literals of the play in which these are false instead."""
        return self.system.evaluate({*self.true - literals, *(-each for each in literals)})

    def _is_true(self, literal: int) -> bool:
        return literal in self.true

    def _why_false(self, demand: Demand) -> RuleInPlay:
        """Return a false constraint or gate, with the facts that make it false."""
        return self._rule(self.system.justify(demand, self._is_true, self._named_gates))

    def _rule(self, found: Justification, subject: int = 0) -> RuleInPlay:
        """Turn the false leaves of a justification into facts, without the `subject`, whose gates come first."""
        facts = dict.fromkeys(filter(None, map(self.fact, map(abs, found.leaves))))
        premises = [fact for fact in facts if subject not in fact.literals]
        premises.sort(key=lambda fact: self.system.places[abs(fact.literals[0])], reverse=True)
        joins = [join for demand in found.demands for join in demand.joins[:-2]]  # The last two state the output.
        below = sorted(found.demands[1:], key=lambda demand: abs(subject) not in map(abs, demand.literals))
        return RuleInPlay([*found.demands[:1], *below, *joins], premises)
