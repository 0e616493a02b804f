"""Where each screen's panes go, by the room that there is."""

from textual.geometry import Size

from qbftui.ui.screens.position import PositionPanes
from qbftui.ui.widgets.deck import Column, Row, Slot
from qbftui.ui.widgets.pane import Pane


def stacked(*panes: Pane) -> list[Slot]:
    return [Slot(1, [pane]) for pane in panes]


def trace_layout(
    size: Size, shared: PositionPanes, events: Pane, rules: Pane, tree: Pane, view: Pane, counters: Pane
) -> list[Column]:
    state, extras = [shared.formula, *shared.graph], [tree, view, counters]
    if size.width >= 170 and size.height >= 30:
        return [
            Column(5, [Slot(3, [events]), Slot(2, [view])]),
            Column(4, stacked(*state, shared.trail)),
            Column(4, [Slot(2, [tree]), Slot(1.5, [counters]), Slot(1.2, [rules])]),
        ]
    if size.width >= 110 and size.height >= 24:
        return [
            Column(6, [Slot(3, [events]), Slot(2, extras)]),
            Column(5, [Slot(3, state), Slot(2, [shared.trail, rules])]),
        ]
    return [Row(9, stacked(events)), Row(10, [Slot(6, [*state, shared.trail, rules]), Slot(5, extras)])]


def browser_layout(size: Size, sets: Pane, items: Pane, preview: Pane) -> list[Column]:
    if size.width >= 110:
        return [Column(27, stacked(sets)), Column(42, stacked(items)), Column(size.width - 69, stacked(preview))]
    return [Column(27, stacked(sets)), Column(size.width - 27, stacked(items, preview))]
