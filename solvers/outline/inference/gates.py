"""The gates that a formula's clauses define, read forwards: from the moves to what follows from them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Mapping

from solvers.formula import Family, Formula, Gate
from solvers.formula.definitions import Definition, find_definitions
from solvers.outline.names import Names
from solvers.outline.statements import is_small


class GateFinder:
    """Finds gate definitions, each with a positive output of ∃'s and inputs that are quantified no later."""

    def __init__(self, formula: Formula, names: Names, tick: Callable[[], None]) -> None:
        self.formula = formula
        self.names = names
        self.tick = tick
        self.place = {variable: place for place, variable in enumerate(formula.prefix.variables)}

    def whole_gates(self, exclusive: Container[int]) -> dict[int, Definition]:
        """Return the gates that are defined in both directions. `exclusive` may be options of a one-hot value."""
        readings: defaultdict[int, dict[int, Definition]] = defaultdict(dict)
        for reading in find_definitions(self.formula, self.tick):
            is_wide = reading.gate.kind == "and" and len(reading.gate.inputs) > 1
            readings[reading.clauses[0] if is_wide else min(reading.clauses)][abs(reading.output)] = reading
        found: dict[int, Definition] = {}
        defined_families: set[Family] = set()
        depths, family = self.formula.prefix.depths, self.names.family

        def fitness(output: int) -> tuple[int, ...]:
            is_open = output in family or output not in found  # An encoder may number a gate before its inputs.
            is_like_others = family.get(output) in defined_families
            return depths[output], output not in exclusive, is_open, is_like_others, self.place[output]

        for choices in sorted(readings.values(), key=len):  # Those that can be read one way only come first.
            self.tick()
            outputs = self._possible_outputs(choices)
            if len(outputs) == 1 and outputs[0] in found and outputs[0] not in family:  # It has another definition.
                outputs = [each for each in choices if each not in found and each not in family]
            if not outputs:
                continue
            output = max(outputs, key=fitness) if len(outputs) > 1 else outputs[0]
            if output not in found and self._is_forwards(choices[output], exclusive):
                found[output] = with_positive_output(choices[output])
                if output in family:
                    defined_families.add(family[output])
        if is_small(self.formula):
            return {output: each for output, each in found.items() if self._serves_a_small_formula(each)}
        return found

    def _possible_outputs(self, choices: dict[int, Definition]) -> list[int]:
        """Return the variables that may be the output of an ambiguous definition.

        `Exactly one of a, b, c` reads as a gate for each. With `¬a` in the place of `a`, it is meant as a's.
        """
        output, gate, _ = next(iter(choices.values()))
        if len(choices) == 1 or gate.kind != "and":
            return list(choices)
        clause = (output, *(-literal for literal in gate.inputs))
        if len(clause) > 2:
            signs = Counter(literal > 0 for literal in clause)
            return [abs(literal) for literal in clause if signs[literal > 0] == 1 and abs(literal) in choices]
        depths = self.formula.prefix.depths
        is_either_or = clause[0] * clause[1] > 0 and depths[clause[0]] == depths[clause[1]]
        return [] if is_either_or and all(variable in self.names.family for variable in choices) else list(choices)

    def _is_forwards(self, reading: Definition, exclusive: Container[int]) -> bool:
        """Return whether a definition computes an existential from inputs that are quantified no later."""
        output, gate, _ = reading
        prefix = self.formula.prefix
        latest = max(map(prefix.depths.__getitem__, gate.inputs))
        # A move's precondition, effect and frame also say that it is made when a fact holds that did not before.
        is_a_change = output in exclusive and len(gate.inputs) == 2 and gate.inputs[0] * gate.inputs[1] < 0
        return prefix.is_existential(output) and latest + is_a_change <= prefix.depths[output]

    def _serves_a_small_formula(self, definition: Definition) -> bool:
        """Return whether a definition counts as a helper's in a small formula.

        There, to copy a variable or to compute one for its own sake is the very move that is asked for.
        """
        uses = sum(definition.output in map(abs, clause) for clause in self.formula.normal_clauses.values())
        is_stated = definition.output in self.formula.stated.helpers
        return is_stated or (len(definition.gate.inputs) > 1 and uses > len(definition.clauses))


def in_order(gates: Mapping[int, Gate], tick: Callable[[], None]) -> dict[int, Gate]:
    """Sort gates so that each comes after its inputs. One that would close a cycle is left out."""
    ordered: dict[int, Gate] = {}
    seen: set[int] = set()
    for root in gates:
        if root in seen:
            continue
        seen.add(root)
        path = {root: iter(gates[root].inputs)}
        while path:
            tick()
            output = next(reversed(path))
            for variable in map(abs, path[output]):
                if variable in path:
                    path.popitem()
                    break
                if variable in gates and variable not in seen:
                    seen.add(variable)
                    path[variable] = iter(gates[variable].inputs)
                    break
            else:
                path.popitem()
                ordered[output] = gates[output]
    return ordered


def with_positive_output(definition: Definition) -> Definition:
    """Return an and- or or-definition with a positive output, by De Morgan's law if it was negative."""
    output, gate, clauses = definition
    if output > 0:
        return definition
    inputs = tuple(-literal for literal in gate.inputs)
    return Definition(-output, Gate("or" if gate.kind == "and" else "and", inputs), clauses)
