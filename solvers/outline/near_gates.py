"""Variables that follow from earlier ones by clauses that are almost a gate's."""

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from functools import cached_property

from solvers.formula import Clause, Formula, Gate
from solvers.formula.definitions import Definition
from solvers.outline.gates import with_positive_output
from solvers.outline.names import Names

_MOST_OF_A_FAMILY = 3 / 4
_MOST_OF_THE_NAMELESS = 1 / 2


class NearGateFinder:
    def __init__(self, formula: Formula, names: Names, tick: Callable[[], None]) -> None:
        self.formula = formula
        self.names = names
        self.tick = tick
        self.place = {variable: place for place, variable in enumerate(formula.prefix.variables)}
        self._last: dict[int, int] = {}

    def half_gates(self, taken: Container[int]) -> dict[int, Definition]:
        """Those of the last block with only the direction that matters, as Plaisted and Greenbaum write them."""
        prefix = self.formula.prefix
        if not prefix.blocks:
            return {}
        open_ones = [v for v in prefix.blocks[-1].variables if v not in taken and prefix.is_existential(v)]
        found = {}
        for variable in open_ones:
            self.tick()
            if definition := self._half_gate(variable) or self._half_gate(-variable):
                found[variable] = with_positive_output(definition)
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
        """The variables that are an and-gate or an or-gate unless some earlier literal, such as `game over`, holds."""
        for variable in candidates:
            self.tick()
            if self._is_guarded(variable) or self._is_guarded(-variable):
                yield variable

    def lasting(self, candidates: Iterable[int], followers: Container[int]) -> set[int]:
        """The variables that keep an earlier helper's truth, and need it or some earlier cause: a state, by shape."""
        found: set[int] = set()
        for variable in candidates:
            self.tick()
            sources = (-literal for clause in self._ending_in(variable) if len(clause) == 2 for literal in clause)
            kept = {source for source in sources if source in followers or source in found}
            if kept and not all(map(kept.isdisjoint, self._ending_in(-variable))):
                found.add(variable)
        return found

    def _half_gate(self, output: int) -> Definition | None:
        """All that this literal implies, if that is a conjunction or a disjunction of earlier literals."""
        indices, clauses = self._occurrences[-output], self._ending_in(-output)
        if len(clauses) < len(indices) or not self._occurrences[output]:
            return None
        inputs = tuple(literal for clause in clauses for literal in clause if literal != -output)
        if len(inputs) < 2 or (len(clauses) > 1 and set(map(len, clauses)) != {2}):
            return None
        family = self.names.family.get(abs(output))
        if family and len(clauses) == 1 and any(self.names.family.get(abs(each)) is family for each in inputs):
            return None
        return Definition(output, Gate("and" if len(clauses) > 1 else "or", inputs), tuple(indices))

    def _is_guarded(self, output: int) -> bool:
        triples = {frozenset(clause) for clause in self._ending_in(-output) if len(clause) == 3}
        for clause in self._ending_in(output) if len(triples) > 1 else ():
            others = [literal for literal in clause if literal != output]
            for guard in others if 2 < len(others) <= len(triples) + 1 else ():
                if all(each == guard or frozenset((-output, guard, -each)) in triples for each in others):
                    return True
        return False

    def _ending_in(self, literal: int) -> list[Clause]:
        """The clauses in which this is the literal that is set last."""
        clauses, place = self.formula.normal_clauses, self.place
        indices = self._occurrences[literal]
        for index in indices:
            if index not in self._last:
                self._last[index] = max([place[abs(each)] for each in clauses[index]])
        return [clauses[index] for index in indices if self._last[index] == place[abs(literal)]]

    @cached_property
    def _occurrences(self) -> Mapping[int, list[int]]:
        """For a literal, the indices of its clauses."""
        found: defaultdict[int, list[int]] = defaultdict(list)
        for index, clause in self.formula.normal_clauses.items():
            self.tick()
            for literal in clause:
                found[literal].append(index)
        return found
