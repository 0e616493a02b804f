"""What `play` and `trace` share: the panes that show a position, linked by the selected variable."""

from collections.abc import Callable, Collection, Sequence

from qbftui.game.position import CircuitPosition, ClausePosition, Position
from qbftui.ui.screens.base import DeckScreen
from qbftui.ui.screens.dialogs import Report, as_entries
from qbftui.ui.widgets.clauses_pane import ClausesPane
from qbftui.ui.widgets.gates_pane import GatesPane
from qbftui.ui.widgets.graph_pane import MOST_CLAUSES, GraphPane
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.trail_pane import Origin, TrailPane


def _formula_pane(position: Position, open_first: bool) -> ClausesPane | GatesPane:
    if isinstance(position, CircuitPosition):
        return GatesPane(position)
    assert isinstance(position, ClausePosition)
    return ClausesPane(position, open_first)


class PositionPanes:
    def __init__(
        self, position: Position, origin: Callable[[int], Origin], with_graph: bool, open_first: bool = True
    ) -> None:
        self.formula = _formula_pane(position, open_first)
        self.trail = TrailPane(position, origin)
        self.graph: list[GraphPane] = []
        """The Graph pane, if there is one."""
        if with_graph and isinstance(position, ClausePosition) and len(position.formula.clauses) <= MOST_CLAUSES:
            self.graph.append(GraphPane(position))

    def position_changed(self) -> None:
        self.formula.position_changed()
        self.trail.position_changed()

    def light(self, variables: Collection[int], clause: int | None, scroll: bool) -> None:
        self.formula.light(variables, clause, scroll)
        self.trail.lit = variables
        self.trail.refresh()
        for pane in self.graph:
            pane.show(variables)


class PositionScreen(DeckScreen):
    def __init__(self, position: Position, shared: PositionPanes, panes: Sequence[Pane]) -> None:
        super().__init__(panes)
        self.position = position
        self.formula = position.formula
        self.shared = shared
        self.selected: Collection[int] = ()

    def select(self, variables: Collection[int], clause: int | None = None, scroll: bool = True) -> None:
        self.selected = variables
        self.shared.light(variables, clause, scroll)
        self.redraw_banners()

    def action_select(self, variable: int) -> None:
        self.notice = []
        domain = self.formula.domain_of.get(variable)
        self.select(domain.variables if domain else (variable,))

    def on_pane_picked(self, message: Pane.Picked) -> None:
        pane, row, shared = message.pane, message.row, self.shared
        if row >= pane.count():
            return
        if pane is shared.trail:
            origin, literal = shared.trail.origin(shared.trail.place_in(row)), shared.trail.literal_in(row)
            self.select((abs(literal),), origin.clause)
            self.tell(f"{self.formula.show_value(literal)}: {origin.words}", message.opened)
        elif pane is shared.formula:
            self.tell(shared.formula.detail(row), message.opened)

    def tell(self, text: str, in_full: bool) -> None:
        if in_full:
            self.show_dialog(Report("In full", as_entries([f" {text}"])))
        else:
            self.say(text)

    def find_advice(self) -> str:
        return f"A variable's name, #N for clause N, or any text in the {self.deck.current.heading} pane."

    def action_find_next(self) -> None:
        pane, number = self.shared.formula, self.wanted.removeprefix("#")
        literal = self.formula.find_literal(self.wanted) if self.wanted else None
        if isinstance(pane, ClausesPane) and number != self.wanted and number.isdecimal() and len(number) < 12:
            self.deck.bring_forward(pane)
            pane.pick(pane.row_of(min(max(int(number), 1), pane.count()) - 1) if pane.count() else 0)
        elif literal and self.deck.current in self.position_panes():
            is_again = abs(literal) in self.selected
            self.action_select(abs(literal))
            if (row := pane.row_with(abs(literal), pane.cursor if is_again else -1)) is not None:
                pane.reveal(row)
        else:
            super().action_find_next()

    def position_panes(self) -> Sequence[Pane]:
        """The panes in which finding a name means selecting its variable."""
        return self.deck.panes
