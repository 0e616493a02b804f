"""Assertions: one clause a line, in the formula's names or numbers, that its author expects of every play."""

import re
from typing import NamedTuple

from solvers.errors import InputError, located
from solvers.formats.files import Source, read_text, source_name
from solvers.formula import Clause, Formula
from solvers.text import quoted

_HEADER = re.compile(r"p\s+cnf\s", re.IGNORECASE)


class Assertion(NamedTuple):
    clause: Clause
    source: str
    line: int


def load_assertions(source: Source, formula: Formula) -> list[Assertion]:
    name = source_name(source)
    assertions = []
    for line, text in enumerate(read_text(source).text.split("\n"), 1):
        words = [word for word in re.split(r"(?:^|\s)#", text)[0].split() if word not in ("∨", "|")]
        if not words or _HEADER.match(text.strip()):
            continue
        if words[0] in ("c", "C") and not formula.find_literal(words[0]):  # A DIMACS comment, unless c is a name.
            continue
        words = words[:-1] if words[-1] == "0" else words
        literals = [formula.find_literal(word) or 0 for word in words]
        if not all(literals):
            unknown = words[literals.index(0)]
            raise InputError(located(name, line, f"{quoted(unknown)} is no variable of {formula.source}."))
        assertions.append(Assertion(tuple(literals), name, line))
    if not assertions:
        raise InputError(located(name, None, "there is no assertion in it. Write one clause a line."))
    return assertions
