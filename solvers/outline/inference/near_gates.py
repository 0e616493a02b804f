"""Variables that follow from earlier ones by clauses that are almost a gate's."""

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import takewhile

from solvers.formula import Clause, Formula, Gate
from solvers.formula.definitions import Definition
from solvers.outline.inference.gates import with_positive_output
from solvers.outline.names import Names

_MOST_OF_A_FAMILY = 3 / 4
_MOST_OF_THE_NAMELESS = 1 / 2


class NearGateFinder:
    """Finds helpers whose clauses define them in one direction only, or only under a condition."""

    def __init__(self, formula: Formula, names: Names, tick: Callable[[], None]) -> None:
        self.formula = formula
        self.names = names
        self.tick = tick
        self.place = {variable: place for place, variable in enumerate(formula.prefix.variables)}
        self._variables: dict[int, list[int]] = {}

    def half_gates(self, taken: Container[int]) -> dict[int, Definition]:
        """Return the last block's definitions that have only the needed direction (Plaisted and Greenbaum)."""
        prefix = self.formula.prefix
        if not prefix.blocks:
            return {}
        open_ones = [v for v in prefix.blocks[-1].variables if v not in taken and prefix.is_existential(v)]
        found: dict[int, Definition] = {}
        claimed: set[int] = set()
        for variable in (*open_ones, *reversed(open_ones)):  # An encoder may number a gate before its inputs.
            self.tick()
            if variable in found:
                continue
            definition = self._half_gate(variable, found, claimed) or self._half_gate(-variable, found, claimed)
            if definition and not self._only_excludes(definition, taken):
                found[variable] = with_positive_output(definition)
                claimed.update(definition.clauses)
        # One variable can look so by chance. Nearly all of its family, or most of the nameless, do not.
        family = self.names.family.get
        earlier = [v for _, block in prefix.blocks[:-1] for v in block if v not in taken and family(v)]
        sizes, hits = Counter(map(family, open_ones + earlier)), Counter(map(family, found))
        meant = {
            each
            for each, count in hits.items()
            if count > 1 and count >= (_MOST_OF_A_FAMILY if each else _MOST_OF_THE_NAMELESS) * sizes[each]
        }
        return {variable: definition for variable, definition in found.items() if family(variable) in meant}

    def guarded(self, candidates: Iterable[int]) -> Iterator[int]:
        """Yield the variables that are gates unless some earlier literal, such as `game over`, holds."""
        for variable in candidates:
            self.tick()
            if self._is_guarded(variable) or self._is_guarded(-variable):
                yield variable

    def lasting(self, candidates: Iterable[int], followers: Container[int]) -> set[int]:
        """Return the variables that look like state: each keeps an earlier helper's truth, or needs a cause."""
        found: set[int] = set()
        for variable in candidates:
            self.tick()
            sources = (-literal for clause in self._ending_in(variable) if len(clause) == 2 for literal in clause)
            kept = {source for source in sources if source in followers or source in found}
            if kept and not all(map(kept.isdisjoint, self._ending_in(-variable))):
                found.add(variable)
        return found

    def _half_gate(self, output: int, gates: Container[int], claimed: set[int]) -> Definition | None:
        """Return all that a literal implies, if that is a conjunction or a disjunction of earlier literals."""
        indices = self._occurrences[-output]
        if not self._occurrences[output] or not claimed.isdisjoint(indices):
            return None
        clauses = [self.formula.normal_clauses[index] for index in indices]
        for index in indices:
            later = takewhile(lambda variable: variable != abs(output), self._latest_first(index))
            if not all(variable in gates for variable in later):
                return None
        inputs = tuple(literal for clause in clauses for literal in clause if literal != -output)
        if len(inputs) < 2 or (len(clauses) > 1 and set(map(len, clauses)) != {2}):
            return None
        family = self.names.family.get(abs(output))
        if family and len(clauses) == 1 and any(self.names.family.get(abs(each)) is family for each in inputs):
            return None
        return Definition(output, Gate("and" if len(clauses) > 1 else "or", inputs), tuple(indices))

    def _only_excludes(self, definition: Definition, taken: Container[int]) -> bool:
        """Return whether a definition is really a constraint between moves.

        `Not if a neighbour has this colour` restricts a move, and only looks like a gate for the last one.
        """
        output, gate, _ = definition
        are_moves = (
            each < 0 and -each not in taken and self.formula.prefix.is_existential(each) for each in gate.inputs
        )
        return output > 0 and all(are_moves)

    def _is_guarded(self, output: int) -> bool:
        """Return whether clauses make this literal an and-gate whenever some guard literal is false."""
        triples = {frozenset(clause) for clause in self._ending_in(-output) if len(clause) == 3}
        for clause in self._ending_in(output) if len(triples) > 1 else ():
            others = [literal for literal in clause if literal != output]
            for guard in others if 2 < len(others) <= len(triples) + 1 else ():
                if all(each == guard or frozenset((-output, guard, -each)) in triples for each in others):
                    return True
        return False

    def _ending_in(self, literal: int) -> list[Clause]:
        """Return the clauses in which this is the literal that is set last."""
        indices = (index for index in self._occurrences[literal] if self._latest_first(index)[0] == abs(literal))
        return [self.formula.normal_clauses[index] for index in indices]

    def _latest_first(self, index: int) -> list[int]:
        if index not in self._variables:
            variables = map(abs, self.formula.normal_clauses[index])
            self._variables[index] = sorted(variables, key=self.place.__getitem__, reverse=True)
        return self._variables[index]

    @cached_property
    def _occurrences(self) -> Mapping[int, list[int]]:
        """For a literal, the indices of its clauses."""
        found: defaultdict[int, list[int]] = defaultdict(list)
        for index, clause in self.formula.normal_clauses.items():
            self.tick()
            for literal in clause:
                found[literal].append(index)
        return found
