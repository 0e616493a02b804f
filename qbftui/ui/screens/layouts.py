"""A layout of panes that several screens share."""

from qbftui.ui.widgets.deck import DeckSlot
from qbftui.ui.widgets.pane import Pane


def stacked(*panes: Pane) -> list[DeckSlot]:
    """Give each pane a slot of the same height."""
    return [DeckSlot(1, [pane]) for pane in panes]
