"""Where each screen's panes go, by the room that there is."""

from collections.abc import Sequence

from textual.geometry import Size

from qbftui.ui.screens.position import PositionPanes
from qbftui.ui.widgets.deck import Column, Row, Slot
from qbftui.ui.widgets.pane import Pane


def _stacked(*panes: Pane) -> list[Slot]:
    return [Slot(1, [pane]) for pane in panes]


def play_layout(size: Size, shared: PositionPanes, strategy: Pane, board: Sequence[Pane]) -> list[Column]:
    formula, side = shared.formula, [*shared.graph, shared.trail, strategy]
    is_roomy = size.width >= 100 and size.height >= 18
    if board and is_roomy:
        return [Column(3, _stacked(*board)), Column(4, _stacked(formula)), Column(4, _stacked(*side))]
    if board:
        return [Column(4, _stacked(*board)), Column(5, [Slot(1, [formula, *side])])]
    if size.width >= 170:
        return [Column(1, _stacked(formula)), Column(1, _stacked(*side[:-1])), Column(1, _stacked(strategy))]
    return [Column(1, _stacked(formula)), Column(1.1, _stacked(*side) if is_roomy else [Slot(1, side)])]


def trace_layout(
    size: Size, shared: PositionPanes, events: Pane, rules: Pane, tree: Pane, view: Pane, counters: Pane
) -> list[Column]:
    state, extras = [shared.formula, *shared.graph], [tree, view, counters]
    if size.width >= 170 and size.height >= 30:
        return [
            Column(5, [Slot(3, [events]), Slot(2, [view])]),
            Column(4, _stacked(*state, shared.trail)),
            Column(4, [Slot(2, [tree]), Slot(1.5, [counters]), Slot(1.2, [rules])]),
        ]
    if size.width >= 110 and size.height >= 24:
        return [
            Column(6, [Slot(3, [events]), Slot(2, extras)]),
            Column(5, [Slot(3, state), Slot(2, [shared.trail, rules])]),
        ]
    return [Row(9, _stacked(events)), Row(10, [Slot(6, [*state, shared.trail, rules]), Slot(5, extras)])]


def browser_layout(size: Size, sets: Pane, items: Pane, preview: Pane) -> list[Column]:
    if size.width >= 110:
        return [Column(27, _stacked(sets)), Column(42, _stacked(items)), Column(size.width - 69, _stacked(preview))]
    return [Column(27, _stacked(sets)), Column(size.width - 27, _stacked(items, preview))]
