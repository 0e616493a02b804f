"""Reads and writes AIGER circuits without latches, as text (`aag`) and as binary (`aig`)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from io import BytesIO

from solvers.errors import InputError, located
from solvers.files.encodings import decode
from solvers.text import quoted

_SYMBOL = re.compile(r"([io]\d{1,18})\s+(.+)", re.IGNORECASE)


@dataclass
class Aiger:
    """An and-inverter graph.

    Literal 2v is variable v, 2v + 1 is its complement, and 0 is false. `symbols` has keys such as `i0` and `o3`.
    """

    inputs: list[int] = field(default_factory=list)
    outputs: list[int] = field(default_factory=list)
    gates: dict[int, tuple[int, int]] = field(default_factory=dict)
    symbols: dict[str, str] = field(default_factory=dict)
    comment: str = ""
    lines: dict[int, int] = field(default_factory=dict, compare=False)
    """The line of each gate, if the circuit was read from text."""


def write_aiger(aiger: Aiger, binary: bool) -> bytes:
    """Return a circuit as an AIGER file. For `binary`, inputs and then gates must be numbered 2, 4, … in order."""
    largest = max([0, *aiger.inputs, *aiger.gates]) // 2
    counts = f"{largest} {len(aiger.inputs)} 0 {len(aiger.outputs)} {len(aiger.gates)}"
    head = [f"aig {counts}", *aiger.outputs] if binary else [f"aag {counts}", *aiger.inputs, *aiger.outputs]
    data = bytearray("".join(f"{line}\n" for line in head).encode())
    for gate, (one, other) in aiger.gates.items():
        larger, smaller = (one, other) if one > other else (other, one)
        if not binary:
            data += b"%d %d %d\n" % (gate, larger, smaller)
            continue
        for delta in (gate - larger, larger - smaller):
            while delta > 0x7F:
                data.append(delta & 0x7F | 0x80)
                delta >>= 7
            data.append(delta)
    tail = [*(f"{key} {name}" for key, name in aiger.symbols.items()), "c", aiger.comment]
    return bytes(data) + "".join(f"{line}\n" for line in tail).encode()


def read_aiger(data: bytes, source: str, variables: int = 0) -> Aiger:
    """Read an AIGER file, text or binary.

    Binary inputs take no room, so the header may claim only as many as `variables` plus the size of the file.
    """
    binary = data.startswith(b"aig ")
    return _AigerReader(BytesIO(data if binary else decode(data).text.encode()), source).read(
        binary, variables + len(data)
    )


class _AigerReader:
    def __init__(self, stream: BytesIO, source: str) -> None:
        self.stream = stream
        self.source = source
        self.line = 0
        self.lines = self._lines()

    def _lines(self) -> Iterator[str]:
        """Yield the stripped lines that are not blank, and keep count of the line number."""
        for raw in self.stream:
            self.line += 1
            if text := raw.decode(errors="replace").strip():
                yield text

    def error(self, message: str) -> InputError:
        return InputError(located(self.source, self.line, message))

    def numbers(self, count: int, what: str) -> list[int]:
        """Read the next line as exactly `count` numbers. `what` names them in an error."""
        if (text := next(self.lines, None)) is None:
            raise self.error(f"the file ends where {what} should be. Is it cut off?")
        words = text.split()
        if len(words) != count or not all(word.isdecimal() and len(word) < 19 for word in words):
            raise self.error(f"{quoted(text)} should be {what}.")
        return [int(word) for word in words]

    def read(self, binary: bool, most_inputs: int) -> Aiger:
        """Read the header, the inputs, the outputs, the gates and the symbols."""
        header = next(self.lines, "")
        if not (match := re.fullmatch(r"a[ai]g((?:\s+\d{1,10}){5})(?:\s+0)*", header, re.IGNORECASE)):
            problem = f"{quoted(header)} is not an AIGER header" if header else "the file is empty"
            raise self.error(f"{problem}. Expected 'aag M I L O A'.")
        _, input_count, latches, output_count, gate_count = map(int, match[1].split())
        if latches:
            raise self.error(
                "this circuit has latches. A formula or a strategy must be combinational: unroll it first."
            )
        if binary and input_count > most_inputs:
            raise self.error(f"the header gives {input_count:,} inputs, which is more than this file can use.")
        aiger = Aiger()
        defined: set[int] = set()

        def define(literal: int) -> int:
            """Record the literal of a new input or gate and return it. Raise an error if it cannot be one."""
            if literal < 2 or literal % 2 or literal in defined:
                raise self.error(f"{literal} cannot be defined here: it must be even, above 0 and new.")
            defined.add(literal)
            return literal

        for place in range(input_count):
            aiger.inputs.append(define(2 * place + 2 if binary else self.numbers(1, "an input")[0]))
        aiger.outputs = [self.numbers(1, "an output")[0] for _ in range(output_count)]
        for place in range(gate_count):
            gate, one, other = self.binary_gate(2 * (input_count + place + 1)) if binary else self.numbers(3, "a gate")
            aiger.gates[define(gate)] = one, other
            aiger.lines[gate] = 0 if binary else self.line
        for text in self.lines:
            if text[0] in "cC":
                aiger.comment = self.stream.read().decode(errors="replace").strip()
            elif match := _SYMBOL.fullmatch(text):
                aiger.symbols[match[1].lower()] = match[2]
            else:
                raise self.error(f"{quoted(text)} is not a symbol. Does the header count too few gates?")
        return aiger

    def binary_gate(self, gate: int) -> list[int]:
        """Read the two deltas of a binary and-gate, and return its literal and those of its inputs."""
        larger = gate - self.delta()
        smaller = larger - self.delta()
        if smaller < 0:
            raise self.error(f"the binary data of gate {gate} is damaged.")
        return [gate, larger, smaller]

    def delta(self) -> int:
        """Read one variable-length number of the binary format."""
        value = 0
        for shift in range(0, 70, 7):
            if not (byte := self.stream.read(1)):
                break
            value |= (byte[0] & 0x7F) << shift
            if byte[0] < 0x80:
                return value
        raise self.error("the binary gates are damaged or cut off.")
