"""Which move is selected: a variable, or one option of a value. The arrow keys walk through all of a block's."""

from collections.abc import Collection

from qbftui.game.position import Position
from solvers.formula import Option, Value


class MoveCursor:
    def __init__(self, position: Position) -> None:
        self.position = position
        self.variable: int | None = None
        self.options: list[Option] = []
        self.chosen = 0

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
        self.variable, self.options, self.chosen = None, [], 0

    def point_at(self, variable: int, played: Collection[int] = ()) -> None:
        """With `played`, at the option that those literals made."""
        self.variable, self.options = variable, self.position.options(variable)
        true = {*played, *self.position.true} if played else set()
        self.chosen = next((place for place, each in enumerate(self.options) if true.issuperset(each.literals)), 0)

    def advance(self) -> None:
        """After a move: to the next open one of the same block, or else to the first that can be made."""
        position, previous = self.position, self.variable or 0
        stops = self._stops()
        is_same_block = position.prefix.depths.get(previous) == position.depth
        later = [variable for variable in stops if is_same_block and variable > previous]
        if stops:
            self.point_at((later or stops)[0])
        else:
            self.clear()

    def step(self, direction: int) -> None:
        if 0 <= self.chosen + direction < len(self.options):
            self.chosen += direction
            return
        stops = self._stops()
        here = self._place_among(stops)
        if here is not None and self.options and not 0 <= here + direction < len(stops):
            self.chosen = (self.chosen + direction) % len(self.options)  # And not to the far end of the block.
            return
        self.point_at(stops[0 if here is None else (here + direction) % len(stops)])
        if direction < 0 and self.options:
            self.chosen = len(self.options) - 1

    def neighbours(self) -> tuple[int | None, int | None]:
        """A variable of the move before the selected one, and of the move after it."""
        stops = self._stops()
        here = self._place_among(stops)
        if here is None:
            return None, None
        return stops[here - 1] if here else None, stops[here + 1] if here + 1 < len(stops) else None

    def _place_among(self, stops: list[int]) -> int | None:
        return next((place for place, variable in enumerate(stops) if variable in self.variables), None)

    def _stops(self) -> list[int]:
        """A variable for each move that is open. A value's first open one stands for it."""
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
