"""A user's changes to a formula's values and helpers, on their way to an outline file."""

from collections.abc import Collection
from dataclasses import replace

from solvers.errors import QbfError
from solvers.formula import Formula, Outline, Value
from solvers.outline.files.writer import write_outline
from solvers.outline.value_names import name_and_labels
from solvers.outline.values import number, one_of
from solvers.text import quoted

_MOST_BITS = 24
_MOST_OPTIONS = 256


class OutlineDraft:
    """An outline being edited. `shown` is the whole, and `stated` is the part that goes into the file."""

    def __init__(self, formula: Formula, outline: Outline) -> None:
        self.formula = formula
        self.shown = Outline(values=outline.values, helpers=outline.helpers)
        self.stated = formula.stated

    @property
    def is_changed(self) -> bool:
        return self.stated is not self.formula.stated

    def suggested_name(self, variables: Collection[int]) -> str:
        return name_and_labels(self.formula, self._in_order(variables), "value")[0] if len(variables) > 1 else ""

    def name_value(self, name: str, variables: Collection[int], is_number: bool) -> None:
        """Group variables into a named value: a binary number, lowest bit first, or one variable for each option."""
        members, most = self._in_order(variables), _MOST_BITS if is_number else _MOST_OPTIONS
        if not 2 <= len(members) <= most:
            raise QbfError(f"Mark from 2 to {most} variables first, with the space bar.")
        if len(set(map(self.formula.prefix.depth, members))) > 1:
            raise QbfError("A value's variables must all be of one block.")
        others = (value.name for value in self.shown.values if set(value.variables).isdisjoint(members))
        if not name or name in others or self.formula.find_literal(name):
            raise QbfError(f"{quoted(name)} is taken. Choose another name." if name else "Give it a name.")
        labels = name_and_labels(self.formula, members, "value")[1]
        self._assign(members, value=number(name, members) if is_number else one_of(name, members, labels, True))

    def hide(self, variables: Collection[int]) -> None:
        """Make these variables helpers."""
        self._assign(variables, are_helpers=True)

    def make_moves(self, variables: Collection[int]) -> None:
        """Make each of these variables a move of its own."""
        self._assign(variables)

    def text(self) -> str:
        return write_outline(self.formula, self.stated)

    def _in_order(self, variables: Collection[int]) -> tuple[int, ...]:
        return tuple(variable for variable in self.formula.game_prefix.variables if variable in variables)

    def _assign(self, variables: Collection[int], value: Value | None = None, are_helpers: bool = False) -> None:
        """Make variables a value, helpers or single moves. A value that loses a variable falls apart into moves."""
        chosen = frozenset(variables)
        freed = {each for old in self.shown.values if not chosen.isdisjoint(old.variables) for each in old.variables}
        moves = (freed - chosen) | (frozenset() if value or are_helpers else chosen)

        def changed(outline: Outline) -> Outline:
            """Return an outline with this change applied."""
            kept = [old for old in outline.values if chosen.isdisjoint(old.variables)]
            return replace(
                outline,
                values=(*kept, value) if value else tuple(kept),
                helpers=outline.helpers | chosen if are_helpers else outline.helpers - chosen,
                moves=(outline.moves - chosen) | moves,
            )

        self.shown, self.stated = changed(self.shown), changed(self.stated)
