"""Assertions: what a formula's author expects of every play. Each line is a clause, or else an expression."""

import re
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from solvers.errors import InputError, located
from solvers.files.input import Source, read_text, source_name
from solvers.formula import Clause, Formula, Gate
from solvers.notation.errors import NotationError, Place, closest
from solvers.text import printable, quoted
lazy from solvers.notation.compiler import Compiler
lazy from solvers.notation.conditions import compile_condition, compiler_for
lazy from solvers.notation.scope import FormulaScope
lazy from solvers.notation.tokens import is_keyword
lazy from solvers.outline.inference.finder import find_outline

_HEADER = re.compile(r"p\s+cnf\s", re.IGNORECASE)
_LITERAL = re.compile(r"[-−¬!~+]?([^-−¬!~+*&^|<>=`∧∨⊕→↔≠≤≥]+)")


class Assertion(NamedTuple):
    """A clause that every play should satisfy, with its place in the file.

    An expression is a clause of one literal: the last of its `gates`, which stand on top of the formula.
    """

    clause: Clause
    source: str
    line: int
    text: str
    gates: Mapping[int, Gate]


def load_assertions(source: Source, formula: Formula) -> list[Assertion]:
    return parse_assertions(read_text(source).text, formula, source_name(source))


def parse_assertions(text: str, formula: Formula, source: str = "assertions") -> list[Assertion]:
    """Parse a text with one assertion on each line. Raise `InputError` if there is none."""
    reader = _AssertionReader(formula, source, len(text))
    assertions = [found for line, each in enumerate(text.split("\n"), 1) if (found := reader.read(each, line))]
    if not assertions:
        raise InputError(located(source, None, "there is no assertion in it. Write a clause or an expression a line."))
    return assertions


class _AssertionReader:
    def __init__(self, formula: Formula, source: str, characters: int) -> None:
        self.formula = formula
        self.source = source
        self.characters = characters

    @cached_property
    def compiler(self) -> Compiler:
        """The compiler for expressions. It is made on demand, since it needs the outline and plain clauses do not."""
        return compiler_for(FormulaScope(self.formula, find_outline(self.formula)), self.characters)

    def read(self, text: str, line: int) -> Assertion | None:
        """Read one line as a clause or an expression. Return None for a comment or a blank line."""
        words = [word for word in re.split(r"(?:^|\s)#", text)[0].split() if word not in ("∨", "|")]
        if not words or _HEADER.match(text.strip()):
            return None
        if words[0] in ("c", "C") and not self.formula.find_literal(words[0]):
            return self.comment(words[0], text, line)
        words = words[:-1] if words[-1] == "0" else words
        clause = tuple(self.formula.find_literal(word) or 0 for word in words)
        if all(clause):
            return Assertion(clause, self.source, line, self.formula.show_clause(clause), {})
        try:
            return self.expression(text, line)
        except NotationError as error:
            raise self.unknown_in_clause(words, text, line) or error from None

    def comment(self, word: str, text: str, line: int) -> Assertion | None:
        """Return None for a DIMACS comment, unless the line is an expression about a value that is called c."""
        values = (*self.formula.stated.values, *self.formula.domains)
        is_about_a_value = any(value.name == word for value in values) and re.match(r"\s*\w\s+[-+*=!<>≠≤≥]+\s", text)
        return self.expression(text, line) if is_about_a_value and re.search(r"==|!=|[<>≠≤≥]", text) else None

    def expression(self, text: str, line: int) -> Assertion:
        """Compile a line as an expression of the notation, and return it as an assertion."""
        holds, gates, _ = compile_condition(self.compiler, text, self.source, line)
        written = text if "`" in text or '"' in text else text.partition("#")[0]
        return Assertion((holds,), self.source, line, printable(written.strip()), gates)

    def unknown_in_clause(self, words: list[str], text: str, line: int) -> NotationError | None:
        """Return an error for the first unknown name in a line that was meant as a clause, or None."""
        matches = [_LITERAL.fullmatch(word) for word in words]
        names = [match[1] for match in matches if match and not is_keyword(match[1])]
        unknown = [name for name in names if name not in self.compiler.scope]
        if len(names) < len(words) or not unknown or any(name.count("(") != name.count(")") for name in names):
            return None
        column = next(match.start() for match in re.finditer(r"\S+", text) if match[0].endswith(unknown[0])) + 1
        problem = f"{quoted(unknown[0])} is no variable of {self.formula.source}."
        return NotationError(Place(self.source, line, column), problem, closest(unknown[0], self.compiler.scope.names))
