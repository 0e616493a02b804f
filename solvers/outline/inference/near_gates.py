"""Variables that follow from earlier ones by clauses that are almost a gate's."""

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from functools import cached_property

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
        variables = formula.prefix.variables
        self.place = {sign * variable: place for place, variable in enumerate(variables) for sign in (1, -1)}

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
            sources = (-literal for clause in self._ending_in[variable] if len(clause) == 2 for literal in clause)
            kept = {source for source in sources if source in followers or source in found}
            if kept and not all(map(kept.isdisjoint, self._ending_in[-variable])):
                found.add(variable)
        return found

    def _half_gate(self, output: int, gates: Container[int], claimed: set[int]) -> Definition | None:
        """Return all that a literal implies, if that is a conjunction or a disjunction of earlier literals."""
        indices = self._occurrences[-output]
        if not self._occurrences[output] or not claimed.isdisjoint(indices):
            return None
        place, own = self.place, self.place[output]
        clauses: list[Clause] = []
        for clause in map(self.formula.normal_clauses.__getitem__, indices):
            if any(place[literal] > own and abs(literal) not in gates for literal in clause):
                return None
            if clauses and not len(clause) == len(clauses[0]) == 2:
                return None
            clauses.append(clause)
        inputs = tuple(literal for clause in clauses for literal in clause if literal != -output)
        if len(inputs) < 2:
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
        triples = {frozenset(clause) for clause in self._ending_in[-output] if len(clause) == 3}
        for clause in self._ending_in[output] if len(triples) > 1 else ():
            others = [literal for literal in clause if literal != output]
            for guard in others if 2 < len(others) <= len(triples) + 1 else ():
                if all(each == guard or frozenset((-output, guard, -each)) in triples for each in others):
                    return True
        return False

    @cached_property
    def _ending_in(self) -> Mapping[int, list[Clause]]:
        """For a literal, the clauses in which it is the one that is set last."""
        found: defaultdict[int, list[Clause]] = defaultdict(list)
        for clause in filter(None, self.formula.normal_clauses.values()):
            self.tick()
            found[max(clause, key=self.place.__getitem__)].append(clause)
        return found

    @cached_property
    def _occurrences(self) -> Mapping[int, list[int]]:
        """For a literal, the indices of its clauses."""
        found: defaultdict[int, list[int]] = defaultdict(list)
        for index, clause in self.formula.normal_clauses.items():
            self.tick()
            for literal in clause:
                found[literal].append(index)
        return found
