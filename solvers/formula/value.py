"""A value: Boolean variables that together spell one thing, such as a colour, a number or a cell of a board."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from typing import NamedTuple, overload


class Option(NamedTuple):
    """One choice for a value. It is chosen when all of `literals` are true."""

    label: str
    literals: tuple[int, ...]


@dataclass(frozen=True)
class BinaryOptions(Sequence[Option]):
    """Options numbered in binary, lowest bit first, and made only when asked for.

    A code past the last label spells the last one, so that no setting of the variables is an illegal move.
    """

    variables: tuple[int, ...]
    labels: tuple[str, ...] | range

    def __len__(self) -> int:
        return len(self.labels)

    @overload
    def __getitem__(self, code: int) -> Option: ...

    @overload
    def __getitem__(self, code: slice) -> list[Option]: ...

    def __getitem__(self, code: int | slice) -> Option | list[Option]:
        codes = range(len(self))
        if isinstance(code, slice):
            return [self[each] for each in codes[code]]
        code = codes[code]
        literals = (variable if code >> place & 1 else -variable for place, variable in enumerate(self.variables))
        return Option(str(self.labels[code]), tuple(literals))

    def spelled_by(self, true: Container[int]) -> Option | None:
        """Return the option that these true literals encode, or None if a bit is unset."""
        if not all(variable in true or -variable in true for variable in self.variables):
            return None
        code = sum(1 << place for place, variable in enumerate(self.variables) if variable in true)
        return self[min(code, len(self) - 1)]

    def labelled(self, label: str) -> Option | None:
        """Return the option with this label, or None if there is none."""
        is_number = isinstance(self.labels, range) and label.removeprefix("-").isdecimal() and len(label) < 30
        wanted = int(label) if is_number else label
        if isinstance(self.labels, range) and not is_number:
            return None
        return self[self.labels.index(wanted)] if wanted in self.labels else None  # type: ignore[arg-type]


class Value(NamedTuple):
    """Boolean variables that together encode one of several options.

    Its variables are all of one block, and no setting of them spells two options.
    """

    name: str
    variables: tuple[int, ...]
    options: Sequence[Option]

    @property
    def is_one_hot(self) -> bool:
        """Whether each option has a variable of its own."""
        return len(self.options) == len(self.variables)

    def option(self, true: Container[int]) -> Option | None:
        """Return the option that these true literals encode, or None if they do not decide it yet."""
        if isinstance(self.options, BinaryOptions):
            return self.options.spelled_by(true)
        return next((option for option in self.options if all(lit in true for lit in option.literals)), None)

    def labelled(self, label: str) -> Option | None:
        """Return the option with this label, or None if there is none."""
        if isinstance(self.options, BinaryOptions):
            return self.options.labelled(label)
        return next((option for option in self.options if option.label == label), None)

    def move(self, option: Option) -> tuple[int, ...]:
        """Return the literals, one for each of the value's variables, that choose an option."""
        true = set(option.literals)
        return tuple(variable if variable in true else -variable for variable in self.variables)
