"""What a generator emits, with each clause or gate still tied to the statement that made it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple


class Wire(NamedTuple):
    """A literal. Its first index, if it has any, is the step."""

    kind: str
    indices: tuple[int, ...]
    is_positive: bool = True

    def __neg__(self) -> Wire:
        return self._replace(is_positive=not self.is_positive)

    def __abs__(self) -> Wire:
        return self._replace(is_positive=True)


Term = Wire | list[Wire]
"""One argument of a statement: a literal, or a comprehension of them."""


def kinds(names: str) -> list[Callable[..., Wire]]:
    def kind(name: str) -> Callable[..., Wire]:
        return lambda *indices: Wire(name, indices)

    return [kind(name) for name in names.split()]


def spelling(bits: Iterable[Wire], code: int) -> list[Wire]:
    """Return the literals that are true when these bits, lowest first, spell the code."""
    return [bit if code >> place & 1 else -bit for place, bit in enumerate(bits)]


class Emitted(NamedTuple):
    """A clause, or with an `output` a gate."""

    statement: str
    step: int
    terms: tuple[tuple[Wire, ...], ...]
    heading: str
    output: Wire | None = None
    operator: str = ""

    @property
    def literals(self) -> list[Wire]:
        return [literal for term in self.terms for literal in term]


class Quantified(NamedTuple):
    quantifier: str
    statement: str
    step: int
    variables: tuple[Wire, ...]


class Style(NamedTuple):
    """`name` is None for a file of bare numbers. Variables are numbered in the prefix's order, by kind or by use."""

    name: Callable[[Wire], str] | None
    has_comments: bool
    numbering: Literal["prefix", "kind", "use"] = "prefix"
    merges_blocks: bool = False
    names_gates: bool = True


@dataclass
class Encoding:
    style: Style
    prefix: list[Quantified] = field(default_factory=list)
    matrix: list[Emitted] = field(default_factory=list)
    step: int = 0
    heading: str = ""

    def steps(self, steps: Iterable[int]) -> Iterator[int]:
        for self.step in steps:
            yield self.step
        self.step = -1

    def exists(self, statement: str, variables: Iterable[Wire]) -> None:
        self.prefix.append(Quantified("exists", statement, self.step, tuple(variables)))

    def forall(self, statement: str, variables: Iterable[Wire]) -> None:
        self.prefix.append(Quantified("forall", statement, self.step, tuple(variables)))

    def clause(self, statement: str, *terms: Term) -> None:
        self.matrix.append(Emitted(statement, self.step, _tuples(terms), self.heading))

    def gate(self, output: Wire, operator: str, *terms: Term) -> None:
        """The last gate is the circuit's output."""
        statement = f"{output.kind} = {operator} of {len(terms)}"
        self.matrix.append(Emitted(statement, self.step, _tuples(terms), self.heading, output, operator))


def _tuples(terms: Sequence[Term]) -> tuple[tuple[Wire, ...], ...]:
    return tuple(tuple(term) if isinstance(term, list) else (term,) for term in terms)
