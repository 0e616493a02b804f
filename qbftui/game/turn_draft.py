"""A draft of a turn that consists of several Boolean variables."""

from dataclasses import dataclass, field

from qbftui.game.position import Literals, Position


def switches(position: Position) -> list[int]:
    """Return the variables of the turn to come if it can be drafted: there are several, and they spell no value."""
    variables = position.open_moves()
    return variables if len(variables) > 1 and position.outline.value_of.keys().isdisjoint(variables) else []


@dataclass
class TurnDraft:
    """Values that the user is trying out, and has not played yet. A variable is false until it is switched on."""

    variables: list[int]
    on: set[int] = field(default_factory=set)
    given: set[int] = field(default_factory=set)
    """The variables that were given a value by `give`."""
    is_touched: bool = False

    @property
    def literals(self) -> Literals:
        return tuple(variable if variable in self.on else -variable for variable in self.variables)

    @property
    def is_complete(self) -> bool:
        """Whether every variable was given its value in turn, so that nothing is left to confirm."""
        return len(self.given) == len(self.variables)

    def switch(self, variable: int) -> None:
        """Give a variable its other value."""
        self.on ^= {variable}
        self.is_touched = True

    def give(self, variable: int, value: bool) -> None:
        """Set a variable, as `t` and `f` do."""
        if (variable in self.on) != value:
            self.switch(variable)
        self.given.add(variable)
        self.is_touched = True
