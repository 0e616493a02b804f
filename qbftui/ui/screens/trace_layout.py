"""The panes of the trace screen, and where they go by the room that there is."""

from collections.abc import Sequence

from textual.geometry import Size

from qbftui.debugger.cursor import Cursor
from qbftui.ui.screens.position import PositionPanes
from qbftui.ui.widgets.counters_pane import CountersPane
from qbftui.ui.widgets.deck import Column, DeckRow, DeckSlot
from qbftui.ui.widgets.event_panes import EnginePane, EventsPane, FoundRulesPane
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.profile_pane import ProfilePane
from qbftui.ui.widgets.tree_pane import TreePane


class TracePanes:
    """The panes of the trace screen. All but Counters and Profile show only the run of the first cursor."""

    def __init__(self, shared: PositionPanes, cursors: Sequence[Cursor], profile_seconds: float | None) -> None:
        self.shared = shared
        shared.trail.placeholder = "No variable is set."
        self.events = EventsPane(cursors[0])
        self.strategy = FoundRulesPane(cursors[0])
        self.tree = TreePane(cursors[0])
        self.engine = EnginePane(cursors[0])
        self.counters = CountersPane(cursors)
        self.profile = ProfilePane(cursors, profile_seconds)

    def in_order(self) -> list[Pane]:
        state = [self.shared.formula, *self.shared.graph, self.shared.trail]
        return [self.events, *state, self.strategy, self.tree, self.engine, self.counters, self.profile]

    def follow(self) -> None:
        """Bring the run's panes up to date with the current step."""
        for pane in (self.events, self.tree, self.engine, self.strategy, self.counters):
            pane.follow()

    def layout(self, size: Size) -> list[Column]:
        """Return the columns of panes for a size. The profile shares the events' place, since it needs the width."""
        state, trail = [self.shared.formula, *self.shared.graph], self.shared.trail
        main, extras = [self.events, self.profile], [self.tree, self.engine, self.counters]
        if size.width >= 170 and size.height >= 30:
            return [
                Column(5, [DeckSlot(3, main), DeckSlot(2, [self.engine])]),
                Column(4, [DeckSlot(1, [pane]) for pane in (*state, trail)]),
                Column(4, [DeckSlot(2, [self.tree]), DeckSlot(1.5, [self.counters]), DeckSlot(1.2, [self.strategy])]),
            ]
        if size.width >= 110 and size.height >= 24:
            return [
                Column(6, [DeckSlot(3, main), DeckSlot(2, extras)]),
                Column(5, [DeckSlot(3, state), DeckSlot(2, [trail, self.strategy])]),
            ]
        return [
            DeckRow(9, [DeckSlot(1, main)]),
            DeckRow(10, [DeckSlot(6, [*state, trail, self.strategy]), DeckSlot(5, extras)]),
        ]
