"""`.qcsp`: quantified constraint problems, as `docs/formats.md` defines them.

qcsp 1
domain red green blue
forall a
exists b
not a=red b=red
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from solvers.errors import InputError, located
from solvers.files.input import comment_lines
from solvers.formula import Clause, Formula, Option, Player, Prefix, Value
from solvers.text import listed, printable, quoted

VERSION = 1
_LARGEST_DOMAIN = 1_000
_MOST_OPTIONS = 1_000_000
"""Variables times values."""

Constraint = Sequence[tuple[str, str]]
"""Pairs of a variable and a value that must not all hold."""


def constraint_problem(
    values: Sequence[str], blocks: Iterable[tuple[Player, Iterable[str]]], constraints: Iterable[Constraint]
) -> Formula:
    """Encode a constraint problem, with a few bits for each variable and a clause for each constraint."""
    width = (len(values) - 1).bit_length()
    domains: dict[str, Value] = {}
    prefix: list[tuple[Player, Clause]] = []
    codes = list(_prefix_code(values, tuple(range(1, width + 1))))
    for player, names in blocks:
        for name in names:
            bits = tuple(range(len(domains) * width + 1, (len(domains) + 1) * width + 1))
            own = {sign * place: sign * bit for place, bit in enumerate(bits, 1) for sign in (1, -1)}
            options = tuple(Option(label, tuple(map(own.__getitem__, code))) for label, code in codes)
            domains[name] = Value(name, bits, options)
            prefix.append((player, bits))
    places = {value: place for place, value in enumerate(values)}
    clauses = [
        tuple(-literal for name, value in constraint for literal in domains[name].options[places[value]].literals)
        for constraint in constraints
    ]
    bit_names = {v: f"{name}.{place}" for name, domain in domains.items() for place, v in enumerate(domain.variables)}
    return Formula(Prefix(prefix), clauses, bit_names, domains=tuple(domains.values()))


def _prefix_code(values: Sequence[str], bits: Clause, code: Clause = ()) -> Iterator[Option]:
    """Yield an option for each value, such that every assignment to `bits` spells exactly one of them."""
    if len(values) == 1:
        yield Option(values[0], code)
        return
    half = (len(values) + 1) // 2
    yield from _prefix_code(values[:half], bits[1:], (*code, -bits[0]))
    yield from _prefix_code(values[half:], bits[1:], (*code, bits[0]))


def write_qcsp(formula: Formula, comments: Iterable[str] = ()) -> str:
    """Return a constraint problem as the text of a `.qcsp` file."""
    lines = [line for comment in comments for line in comment_lines("#", comment)]
    lines.append(f"qcsp {VERSION}")
    lines.append(f"domain {' '.join(value.label for value in formula.domains[0].options)}")
    for player, variables in formula.prefix:
        lines.append(f"{player} {' '.join(dict.fromkeys(formula.domain_of[v].name for v in variables))}")
    for clause in formula.normal_clauses.values():
        lines.append(" ".join(["not", *(term.replace(" ≠ ", "=") for term, _ in formula.terms(clause))]))
    return "\n".join(lines) + "\n"


def read_qcsp(lines: Iterable[str], source: str) -> Formula:
    """Parse a `.qcsp` file. `source` names it in errors."""
    reader = _QcspReader(source)
    for reader.line, text in enumerate(lines, 1):
        if words := re.sub(r"\s*=\s*", "=", printable(text.partition("#")[0])).replace(",", " ").split():
            reader.take(words[0].lower(), words[1:])
    if not reader.values:
        raise InputError(located(source, None, "there is no 'domain' line. Is the file cut off?"))
    formula = constraint_problem(list(reader.values), reader.blocks, reader.constraints)
    return replace(formula, source=source, lines=reader.lines)


class _QcspReader:
    def __init__(self, source: str) -> None:
        self.source = source
        self.line = 0
        self.values: dict[str, None] = {}
        self.blocks: list[tuple[Player, list[str]]] = []
        self.declared: dict[str, int] = {}
        self.constraints: list[Constraint] = []
        self.lines: list[int] = []

    def error(self, message: str) -> InputError:
        return InputError(located(self.source, self.line, message))

    def take(self, keyword: str, words: list[str]) -> None:
        """Read one line, by its keyword."""
        if keyword == "qcsp":
            if words != [str(VERSION)]:
                raise self.error(f"this qbftui reads 'qcsp {VERSION}', not {quoted(' '.join(['qcsp', *words]))}.")
        elif keyword == "domain":
            self.take_domain(words)
        elif keyword in ("exists", "forall"):
            self.take_block(Player(keyword), words)
        elif keyword == "not":
            self.constraints.append([self.pair(word) for word in words])
            self.lines.append(self.line)
        else:
            raise self.error(f"{quoted(keyword)} is no keyword. Start with domain, exists, forall or not.")
        if len(self.declared) * len(self.values) > _MOST_OPTIONS:
            size = f"{len(self.declared):,} variables of {len(self.values):,} values each"
            raise self.error(f"{size} are over the limit of {_MOST_OPTIONS:,} values in all.")

    def take_domain(self, words: list[str]) -> None:
        """Read the `domain` line: a number of values, or their names."""
        if self.values:
            raise self.error("a second 'domain' line. All variables share one domain.")
        if len(words) == 1 and words[0].isdecimal() and len(words[0]) < 5:
            words = [str(value) for value in range(int(words[0]))]
        if not 2 <= len(set(words)) == len(words) <= _LARGEST_DOMAIN:
            raise self.error(f"a domain is a size from 2 to {_LARGEST_DOMAIN:,}, or that many different values.")
        self.values = dict.fromkeys(words)

    def take_block(self, player: Player, names: list[str]) -> None:
        """Declare the variables of a quantifier line."""
        for name in names:
            if name in self.declared:
                raise self.error(f"{quoted(name)} is already quantified on line {self.declared[name]}.")
            if "=" in name:
                raise self.error(f"{quoted(name)} cannot be a variable's name, as it holds '='.")
            self.declared[name] = self.line
        self.blocks.append((player, names))

    def pair(self, word: str) -> tuple[str, str]:
        """Parse `variable=value`, and check that both exist."""
        name, equals, value = word.partition("=")
        if not equals:
            raise self.error(f"{quoted(word)} should read variable=value.")
        if name not in self.declared:
            raise self.error(f"{quoted(name)} is not quantified above. Add it to an exists or forall line.")
        if value not in self.values:
            known = listed([*map(quoted, self.values)]) or "none is given above"
            raise self.error(f"{quoted(value)} is not in the domain ({known}).")
        return name, value
