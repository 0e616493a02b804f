"""An encoding as the file that its author would hand to a solver."""

from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

from benchmarks.planted.encoding import Encoding, Wire


class Written(NamedTuple):
    """`lines` gives the line of each clause or gate, and `words` what the file calls each variable."""

    text: str
    lines: list[int]
    words: dict[Wire, str]


def write(encoding: Encoding, right: Encoding) -> Written:
    """The variables are numbered as in the `right` encoding, since a mistake in a clause does not renumber them."""
    numbers = {variable: number for number, variable in enumerate(_in_order(right), 1)}
    name, output = encoding.style.name, encoding.matrix[-1].output
    words = {variable: name(variable) if name and output else str(number) for variable, number in numbers.items()}
    if not encoding.style.names_gates:
        words |= {row.output: f"g{place}" for place, row in enumerate(encoding.matrix) if row.output}

    def word(literal: Wire) -> str:
        return ("" if literal.is_positive else "-") + words[abs(literal)]

    if output:
        text = ["#QCIR-G14", *(f"{each}({', '.join(block)})" for each, block in _blocks(encoding, word))]
        text.append(f"output({word(output)})")
    else:
        text = [f"c {number} {name(variable)}" for variable, number in numbers.items()] if name else []
        text.append(f"p cnf {len(numbers)} {len(encoding.matrix)}")
        text += (f"{'e' if each == 'exists' else 'a'} {' '.join(block)} 0" for each, block in _blocks(encoding, word))
    lines = []
    for heading, rows in groupby(encoding.matrix, key=lambda row: row.heading):
        if heading and encoding.style.has_comments:
            text.append(f"{'#' if output else 'c'} {heading}")
        for row in rows:
            inputs = [*map(word, row.literals)]
            gate = row.output and f"{word(row.output)} = {row.operator}({', '.join(inputs)})"
            text.append(gate or " ".join([*inputs, "0"]))
            lines.append(len(text))
    return Written("\n".join(text) + "\n", lines, words)


def _in_order(encoding: Encoding) -> list[Wire]:
    variables = [variable for line in encoding.prefix for variable in line.variables]
    if encoding.style.numbering == "kind":
        variables.sort()
    elif encoding.style.numbering == "use":
        variables[:0] = (abs(literal) for row in encoding.matrix for literal in row.literals)
    return list(dict.fromkeys([*variables, *(row.output for row in encoding.matrix if row.output)]))


def _blocks(encoding: Encoding, word: Callable[[Wire], str]) -> Iterator[tuple[str, list[str]]]:
    for quantifier, lines in groupby(encoding.prefix, key=lambda line: line.quantifier):
        blocks = [[*map(word, line.variables)] for line in lines]
        if encoding.style.merges_blocks:
            blocks = [[variable for block in blocks for variable in block]]
        yield from ((quantifier, block) for block in blocks)
