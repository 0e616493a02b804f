"""QRP, the resolution traces that DepQBF writes."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from solvers.errors import InputError, located
from solvers.formula import EXISTS, FORALL, Clause, Formula, Player, Prefix
from solvers.text import quoted

_HEADER = re.compile(r"p\s+qrp\s+(\d{1,18})\s+(\d{1,18})", re.IGNORECASE)
_NUMBER = re.compile(r"-?\d{1,18}")
_START = re.compile(r"(?:\s|c[^\n]*+)*+p\s+b?qrp\s", re.IGNORECASE)
_RESULTS = {"sat": True, "unsat": False}


class ProofStep(NamedTuple):
    """A clause or a cube: the format does not say which. With no parents it is an input clause or an initial cube."""

    number: int
    literals: Clause
    parents: tuple[int, ...]
    line: int
    is_input: bool


def is_qrp(text: str) -> bool:
    return bool(_START.match(text))


class QrpReader:
    """Reads the prefix and the input clauses at once, and the steps as they are asked for."""

    def __init__(self, lines: Iterable[str], source: str) -> None:
        self.source = source
        self.claim: bool | None = None
        """The truth that the proof's last line states, once that is read."""
        self._line = 0
        self._lines = iter(lines)
        self._blocks: list[tuple[Player, Clause]] = []
        self._steps = self._read_steps()
        self._opening: list[ProofStep] = []
        for step in self._steps:
            self._opening.append(step)
            if not step.is_input and len(step.parents) != 1:  # Reductions of inputs stand among the inputs.
                break
        inputs = [step for step in self._opening if step.is_input]
        quantified = {variable for _, variables in self._blocks for variable in variables}
        free = sorted({abs(literal) for step in inputs for literal in step.literals} - quantified)
        clauses, lines_of = [step.literals for step in inputs], [step.line for step in inputs]
        self.formula = Formula(Prefix([(EXISTS, free), *self._blocks]), clauses, source=source, lines=lines_of)

    def steps(self) -> Iterator[ProofStep]:
        yield from self._opening
        yield from self._steps

    def _error(self, message: str) -> InputError:
        return InputError(located(self.source, self._line, message))

    def _statements(self) -> Iterator[str]:
        for line in self._lines:
            self._line += 1
            if (text := line.strip()) and text[0] not in "cC":
                yield text

    def _read_steps(self) -> Iterator[ProofStep]:
        statements = self._statements()
        header = next(statements, "")
        if not (match := _HEADER.fullmatch(header)):
            raise self._error(f"{quoted(header)} should read 'p qrp <variables> <clauses>'. Binary QRP is not read.")
        last_input = int(match[2])  # Tautologies use up a number unseen, and reductions push the rest along.
        reading_inputs = True
        for text in statements:
            keyword, *words = text.lower().split()
            if keyword == "r":
                if len(words) != 1 or words[0] not in _RESULTS:
                    raise self._error(f"{quoted(text)} should read 'r SAT' or 'r UNSAT'.")
                self.claim = _RESULTS[words[0]]
                return
            if keyword in ("a", "e"):
                self._take_block(FORALL if keyword == "a" else EXISTS, self._numbers(words))
                continue
            number, *rest = self._numbers([keyword, *words])
            if rest.count(0) != 2 or rest[-1]:
                raise self._error("a step reads '<number> <literals> 0 <parents> 0'. Is the file cut off?")
            literals, parents = tuple(rest[: rest.index(0)]), tuple(rest[rest.index(0) + 1 : -1])
            last_input += len(parents) == 1
            reading_inputs &= number <= last_input and len(parents) <= 1
            yield ProofStep(number, literals, parents, self._line, reading_inputs and not parents)

    def _take_block(self, player: Player, numbers: list[int]) -> None:
        variables = tuple(numbers[:-1])
        known = {variable for _, block in self._blocks for variable in block}
        if numbers[-1:] != [0] or min(variables, default=1) < 1 or len({*variables} - known) < len(variables):
            raise self._error("a quantifier line lists new, positive variables and ends with 0.")
        self._blocks.append((player, variables))

    def _numbers(self, words: list[str]) -> list[int]:
        if bad := next((word for word in words if not _NUMBER.fullmatch(word)), None):
            raise self._error(f"{quoted(bad)} is not a number.")
        return [*map(int, words)]
