"""The selected move, and the user's draft of their turn."""

from collections.abc import Collection

from qbftui.game.position import Literals, Position
from qbftui.game.turn_draft import TurnDraft, switches
from solvers.formula import Option, Value

_DIRECTIONS = {(0, -1): "up", (0, 1): "down", (-1, 0): "left", (1, 0): "right"}
_MOST_DIGITS = 29


class MoveCursor:
    """Points at a variable, or at one option of a value.

    With `always_drafts`, a turn of several variables begins as a draft. Otherwise the first switch makes it one.
    """

    def __init__(self, position: Position, always_drafts: bool = False) -> None:
        self.position = position
        self.variable: int | None = None
        self.options: list[Option] = []
        self.chosen = 0
        self.typed = ""
        """The digits typed since the selection last moved."""
        self.draft: TurnDraft | None = None
        self._switches: list[int] = []
        """The variables of this turn, if it can be drafted."""
        self._always_drafts = always_drafts

    @property
    def value(self) -> Value | None:
        return self.position.outline.value_of.get(self.variable) if self.variable else None

    @property
    def option(self) -> Option | None:
        return self.options[self.chosen] if self.options else None

    @property
    def variables(self) -> tuple[int, ...]:
        if self.value:
            return self.value.variables
        return (self.variable,) if self.variable else ()

    @property
    def is_typed(self) -> bool:
        """Whether it is on a value that is still wholly open, and has too many options to list."""
        value, position = self.value, self.position
        is_due = self.variable in position.prefix.depths and position.prefix.depth(self.variable or 0) == position.depth
        return bool(value and is_due and not self.options and not any(map(position.is_set, value.variables)))

    def clear(self) -> None:
        self.variable, self.options, self.chosen, self.typed = None, [], 0, ""
        self.draft, self._switches = None, []

    def point_at(self, variable: int, played: Collection[int] = ()) -> None:
        """Select a variable's move. Of its options, select the one that the literals `played` spell, or the first."""
        self.variable, self.options, self.typed = variable, self.position.options(variable), ""
        true = {*played, *self.position.true} if played else set()
        self.chosen = next((place for place, each in enumerate(self.options) if true.issuperset(each.literals)), 0)

    def return_to(self, move: Literals) -> None:
        """Select a move that was just taken back. A turn that was played as a draft becomes that draft again."""
        self.point_at(abs(move[0]), move)
        if {*map(abs, move)} == {*self._switches}:
            self.draft = TurnDraft(self._switches, {lit for lit in move if lit > 0}, is_touched=True)

    def choose(self, place: int) -> None:
        """Select another of the options on show."""
        self.chosen, self.typed = place, ""

    def option_towards(self, dx: int, dy: int) -> int | None:
        """Return the index of the option named after an arrow key, if all the options are directions."""
        labels = self._labels
        is_compass = set(labels) <= set(_DIRECTIONS.values()) and len(labels) > 2
        return labels.index(_DIRECTIONS[dx, dy]) if is_compass and _DIRECTIONS[dx, dy] in labels else None

    @property
    def _labels(self) -> list[str]:
        return [option.label.rpartition(" = ")[2] for option in self.options]

    def advance(self) -> None:
        """Select the next open move of the same block, or else the first that can be made. Call it after a move."""
        position, previous = self.position, self.variable or 0
        stops = self._open_moves()
        is_same_block = position.prefix.depths.get(previous) == position.depth
        later = [variable for variable in stops if is_same_block and variable > previous]
        if stops:
            self.point_at((later or stops)[0])
        else:
            self.clear()
        self._switches = switches(position)
        self.clear_draft()

    def step(self, direction: int) -> None:
        """Select the next option or move in the order of the prefix, or with -1 the previous one."""
        self.typed = ""
        if 0 <= self.chosen + direction < len(self.options):
            self.chosen += direction
            return
        stops = self._open_moves()
        here = self._place_among(stops)
        if here is not None and self.options and not 0 <= here + direction < len(stops):
            self.chosen = (self.chosen + direction) % len(self.options)  # And not to the far end of the block.
            return
        self.point_at(stops[0 if here is None else (here + direction) % len(stops)])
        if direction < 0 and self.options:
            self.chosen = len(self.options) - 1

    def neighbours(self) -> tuple[int | None, int | None]:
        """Return a variable of the move before the selected one, and one of the move after it."""
        stops = self._open_moves()
        here = self._place_among(stops)
        if here is None:
            return None, None
        return stops[here - 1] if here else None, stops[here + 1] if here + 1 < len(stops) else None

    def _place_among(self, stops: list[int]) -> int | None:
        return next((place for place, variable in enumerate(stops) if variable in self.variables), None)

    def _open_moves(self) -> list[int]:
        """Return one variable for each open move. A value is represented by its first open variable."""
        position = self.position
        playable = position.due_variables()
        if position.board and (turn := position.board.state(position.true).turn):
            playable = [variable for variable in playable if variable in turn.variables] or playable
        if not position.outline.values:
            return playable
        by_move: dict[str | int, int] = {}
        for variable in playable:
            value = position.outline.value_of.get(variable)
            by_move.setdefault(value.name if value else variable, variable)
        return list(by_move.values())

    # Typing a number

    @property
    def takes_digits(self) -> bool:
        """Whether the selected move is a number."""
        return self.is_typed or any(label.isdecimal() for label in self._labels)

    @property
    def is_on_typed_number(self) -> bool:
        """Whether the selected option is the number that was typed."""
        return bool(self.options) and self._labels[self.chosen] == self.typed

    def type_digit(self, digit: str) -> None:
        """Add a digit to the typed number. If no option begins with the digits so far, start a new number."""
        can_grow = any(label.startswith(self.typed) and label != self.typed for label in self._labels)
        self.type_number(self.typed + digit if can_grow or self.is_typed else digit)

    def type_number(self, digits: str) -> None:
        """Take these digits as typed, and select the option that they name, if there is one."""
        self.typed = digits[:_MOST_DIGITS]
        if self.typed in (labels := self._labels):
            self.chosen = labels.index(self.typed)

    # Drafting

    @property
    def can_draft(self) -> bool:
        """Whether the selected variable can be switched in a draft."""
        return self.variable in self._switches

    def clear_draft(self) -> None:
        self.draft = TurnDraft(self._switches) if self._switches and self._always_drafts else None

    def switch(self) -> None:
        """Switch the selected variable in the draft, starting one if need be."""
        assert self.variable
        self.draft = self.draft or TurnDraft(self._switches)
        self.draft.switch(self.variable)
