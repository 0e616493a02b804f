"""Layouts of panes that depend on the size of the terminal."""

from textual.geometry import Size

from qbftui.ui.widgets.deck import Column, DeckSlot
from qbftui.ui.widgets.pane import Pane


def stacked(*panes: Pane) -> list[DeckSlot]:
    """Give each pane a slot of the same height."""
    return [DeckSlot(1, [pane]) for pane in panes]


def browser_layout(size: Size, sets: Pane, items: Pane, preview: Pane) -> list[Column]:
    if size.width >= 110:
        return [Column(27, stacked(sets)), Column(42, stacked(items)), Column(size.width - 69, stacked(preview))]
    return [Column(27, stacked(sets)), Column(size.width - 27, stacked(items, preview))]
