"""The deck: the container that lays out a screen's panes. Where room is short, panes share a slot as tabs."""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from textual import events
from textual.geometry import Size
from textual.widget import Widget

from qbftui.ui.widgets.pane import Pane, TabChosen


class DeckSlot(NamedTuple):
    """A place for one pane, or for several as tabs. `weight` is its share of the column's height."""

    weight: float
    panes: Sequence[Pane]


class Column(NamedTuple):
    """Slots from top to bottom. `weight` is the column's share of the deck's width."""

    weight: float
    slots: Sequence[DeckSlot]


class DeckRow(Column):
    """Slots from left to right. A deck has either rows or columns."""


def _shares(total: int, weights: Sequence[float]) -> list[tuple[int, int]]:
    """Divide a length in proportion to the weights, and return the start and length of each part."""
    edges = [round(total * reached / sum(weights)) for reached in accumulate(weights, initial=0)]
    return [(start, end - start) for start, end in pairwise(edges)]


class Deck(Widget):
    """Lays out panes as `arrange` says for its size. A `spare` pane is hidden until `swap` brings it in."""

    def __init__(
        self, panes: Sequence[Pane], arrange: Callable[[Size], Sequence[Column]], spare: Sequence[Pane] = ()
    ) -> None:
        super().__init__(*panes, *spare)
        self.panes = list(panes)
        self.is_zoomed = False
        self._arrange_at = arrange
        self._by_recency = list(panes)
        for pane in (*panes, *spare):
            pane.display = False

    def on_resize(self) -> None:
        self.place()

    def place(self) -> None:
        """Position the panes, showing the most recently used one of each slot."""
        size = self.size
        columns = (
            [Column(1, [DeckSlot(1, self.panes)])] if self.is_zoomed or size.width < 60 else self._arrange_at(size)
        )
        turn = -1 if isinstance(columns[0], DeckRow) else 1
        across, along = size[::turn]
        shown = []
        for (x, width), column in zip(_shares(across, [c.weight for c in columns]), columns, strict=True):
            for (y, height), slot in zip(_shares(along, [s.weight for s in column.slots]), column.slots, strict=True):
                pane = min(slot.panes, key=self._by_recency.index)
                pane.styles.offset = (x, y) if turn > 0 else (y, x)
                pane.styles.width, pane.styles.height = (width, height)[::turn]
                pane.set_tabs(slot.panes)
                shown.append(pane)
        for pane in self.panes:
            if pane.display != (pane in shown):
                pane.display = pane in shown
                pane.redraw()
        if self.screen.focused is not self.current:
            self.current.focus(scroll_visible=False)

    @property
    def current(self) -> Pane:
        """The pane that has the focus."""
        return self._by_recency[0]

    def bring_forward(self, pane: Pane) -> None:
        """Show a pane, and give it the focus."""
        self._by_recency.remove(pane)
        self._by_recency.insert(0, pane)
        self.place()

    def swap(self, old: Pane, new: Pane) -> None:
        """Put a spare pane in the place of another."""
        for panes in (self.panes, self._by_recency):
            panes[panes.index(old)] = new
        old.display = False
        self.place()

    def prefer(self, pane: Pane) -> None:
        """Show a pane instead of the others in its slot, without giving it the focus."""
        self._by_recency.remove(pane)
        self._by_recency.insert(1, pane)

    def cycle(self, step: int) -> None:
        """Move the focus to the next pane, or with a `step` of -1 to the previous one."""
        self.bring_forward(self.panes[(self.panes.index(self.current) + step) % len(self.panes)])

    def toggle_zoom(self) -> None:
        """Give the focused pane the whole deck, or restore the layout."""
        self.is_zoomed = not self.is_zoomed
        self.place()

    def on_tab_chosen(self, message: TabChosen) -> None:
        self.bring_forward(message.pane)

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        if isinstance(event.widget, Pane) and event.widget.has_focus and event.widget.display:
            self._by_recency.remove(event.widget)
            self._by_recency.insert(0, event.widget)
