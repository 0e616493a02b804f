"""The quantifier lines of a QDIMACS file, as they are read."""

from itertools import pairwise

from solvers.errors import InputError, located
from solvers.formula import EXISTS, FORALL, Player, PrefixLine

_ADJECTIVES = {EXISTS: "existential", FORALL: "universal"}


class PrefixReader:
    """Collects quantifier blocks, and reports variables that are quantified twice."""

    def __init__(self, source: str) -> None:
        self.blocks: list[tuple[Player, list[int]]] = []
        self.quantified: dict[int, tuple[int, int]] = {}
        """Each variable's block and line."""
        self.open_line = 0
        """Where a quantifier line starts that still waits for its 0."""
        self._source = source
        self._starts: list[tuple[int, int]] = []  # For each quantifier line, how many variables precede it.

    def start_line(self, player: Player, line: int) -> None:
        """Begin a quantifier line, which continues the last block if that is the same player's."""
        if not self.blocks or self.blocks[-1][0] is not player:
            self.blocks.append((player, []))
        self.open_line = line
        self._starts.append((line, len(self.quantified)))

    def take_all(self, variables: list[int], line: int) -> None:
        """Add variables to the open block, in bulk unless one is already quantified."""
        new = dict.fromkeys(variables, (len(self.blocks) - 1, line))
        if new.keys().isdisjoint(self.quantified.keys()):
            self.quantified |= new
            self.blocks[-1][1].extend(new)
            return
        for variable in variables:
            self.take(variable, line)

    def take(self, number: int, line: int) -> None:
        """Add a variable to the open block, or close the block at a 0."""
        if number == 0:
            self.open_line = 0
            return
        if line != self.open_line and (number < 0 or number in self.quantified):  # This is the first clause.
            raise self._error(self.open_line, "this quantifier line lacks its final 0. Add it.")
        if number < 0:
            raise self._error(line, f"{number} cannot be quantified. List variables without a sign.")
        player, members = self.blocks[-1]
        if number not in self.quantified:
            self.quantified[number] = (len(self.blocks) - 1, line)
            members.append(number)
            return
        block, first_line = self.quantified[number]
        if block != len(self.blocks) - 1:
            here, there = _ADJECTIVES[player], _ADJECTIVES[self.blocks[block][0]]
            clash = f"is {here} here but {there} on" if here != there else "is already in the block on"
            raise self._error(line, f"variable {number} {clash} line {first_line}. Keep it in one block.")

    def lines(self) -> list[PrefixLine]:
        """Return each quantifier line that has variables, with its line number."""
        variables = tuple(self.quantified)
        starts = [*self._starts, (0, len(variables))]
        return [PrefixLine(line, variables[start:end]) for (line, start), (_, end) in pairwise(starts) if start < end]

    def _error(self, line: int, message: str) -> InputError:
        return InputError(located(self._source, line, message))
