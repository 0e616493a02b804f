"""What `play` and `trace` share: the panes that show a position, linked by the selected variable."""

from collections.abc import Callable, Collection, Sequence

from qbftui.game.history import Cause
from qbftui.game.outlines import bare_outline, is_small, speaks_in_rules
from qbftui.game.position import CircuitPosition, ClausePosition, Position
from qbftui.ui.screens.base import DeckScreen, key
from qbftui.ui.styled_text import DIM, Line, Piece, clipped
from qbftui.ui.widgets.clauses_pane import ClausesPane
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.trail_pane import Origin, TrailPane
from solvers.formula import Outline
lazy from qbftui.ui.screens.dialogs import ReportDialog, as_entries
lazy from qbftui.ui.widgets.game_rules_pane import GameRulesPane
lazy from qbftui.ui.widgets.gates_pane import GatesPane
lazy from qbftui.ui.widgets.graph_pane import MOST_CLAUSES, GraphPane
lazy from qbftui.ui.widgets.rules_pane import RulesPane

_TYPED_ROWS, _WRAP_SLACK = 2, 16
POSITION_KEYS = (key("c", "toggle_clauses", "clauses", "Switch between rules and values, and bare clauses and bits"),)


def _bare_pane(position: Position, open_first: bool) -> ClausesPane | GatesPane:
    if isinstance(position, CircuitPosition):
        return GatesPane(position)
    assert isinstance(position, ClausePosition)
    return ClausesPane(position, open_first)


class PositionPanes:
    """The Formula, Trail and Graph panes of one position."""

    def __init__(
        self,
        position: Position,
        origin: Callable[[int], Origin],
        with_graph: bool,
        open_first: bool = True,
        cause: Callable[[int], Cause] | None = None,
        rules: GameRulesPane | None = None,
    ) -> None:
        def cause_in_origin(place: int) -> Cause:
            is_choice, _, clause, _ = origin(place)
            return Cause(is_choice, clause)

        self.bare = _bare_pane(position, open_first)
        self.rules = rules or RulesPane(position, open_first)
        self.formula: ClausesPane | GatesPane | RulesPane | GameRulesPane = self.bare
        """The one of those two that is in use."""
        if speaks_in_rules(position.formula, position.outline):
            self.formula = self.rules
        self.trail = TrailPane(position, origin, cause or cause_in_origin)
        self.graph: list[GraphPane] = []
        """The Graph pane, if there is one."""
        if with_graph and isinstance(position, ClausePosition) and len(position.formula.clauses) <= MOST_CLAUSES:
            self.graph.append(GraphPane(position))

    @property
    def spare(self) -> Pane:
        return self.rules if self.formula is self.bare else self.bare

    def position_changed(self) -> None:
        self.formula.position_changed()
        self.trail.position_changed()

    def light(self, variables: Collection[int], clause: int | None, scroll: bool) -> None:
        """Highlight these variables in all panes, and `clause` in the Formula pane."""
        self.formula.light(variables, clause, scroll)
        self.trail.lit = variables
        self.trail.refresh()
        for pane in self.graph:
            pane.show(variables)


class PositionScreen(DeckScreen):
    """The base class of the screens that show a position."""

    def __init__(self, position: Position, shared: PositionPanes, panes: Sequence[Pane]) -> None:
        super().__init__(panes, spare=[shared.spare])
        self.position = position
        self.formula = position.formula
        self.outline = position.outline
        """The position has it too, except while a large formula is shown bare."""
        self.shared = shared
        self.selected: Collection[int] = ()
        self._wants_rules = not is_small(self.formula)

    def typed_lines(self, width: int) -> list[Line]:
        """Return a typed formula as the user wrote it, and in the prenex form that is played."""
        if not (typed := self.formula.typed):
            return []
        forms = {typed.as_typed: "As typed  "} | {typed.prenex: "Played as "}
        lines = ([Piece(f"{label} ", DIM), Piece(text)] for text, label in forms.items())
        return [clipped(line, width * _TYPED_ROWS - _WRAP_SLACK) for line in lines]

    def take_outline(self, outline: Outline) -> None:
        """Show the formula through a new outline, which was found late or changed by the user."""
        self.outline = outline
        self._show_formula()

    def action_toggle_clauses(self) -> None:
        if not self.outline.rules:
            self.say("The formula's rules are still being found.")
            return
        self._wants_rules = not self._wants_rules
        self._show_formula()

    def _show_formula(self) -> None:
        """Switch the Formula pane to rules or to bare clauses, whichever the user wants."""
        shared = self.shared
        is_bare = not self._wants_rules and not is_small(self.formula)
        self.position.outline = bare_outline(self.formula) if is_bare else self.outline
        before, shared.formula = shared.formula, shared.rules if self._wants_rules else shared.bare
        self.outline_changed()
        self.deck.swap(before, shared.formula)

    def outline_changed(self) -> None:
        self.shared.position_changed()
        self.select(self.selected)

    def select(self, variables: Collection[int], clause: int | None = None, scroll: bool = True) -> None:
        """Highlight these variables, and a clause, throughout the screen."""
        self.selected = variables
        self.shared.light(variables, clause, scroll)
        self.redraw_banners()

    def action_select(self, variable: int) -> None:
        self.notice = []
        value = self.position.outline.value_of.get(variable)
        self.select(value.variables if value else (variable,))

    def on_pane_picked(self, message: Pane.Picked) -> None:
        pane, row, shared = message.pane, message.row, self.shared
        if row >= pane.count():
            return
        if message.opened and isinstance(pane, RulesPane | TrailPane) and pane.toggle_fold(row):
            return
        if pane is shared.trail:
            origin, literal = shared.trail.origin(shared.trail.place_in(row)), shared.trail.literal_in(row)
            self.select((abs(literal),), origin.clause)
            self.tell(f"{self.formula.show_value(literal)}: {origin.words}", message.opened)
        elif pane is shared.formula:
            self.tell(shared.formula.detail(row), message.opened)

    def tell(self, text: str, in_full: bool) -> None:
        """Show text under the panes, or with `in_full` in a dialog."""
        if in_full:
            self.show_dialog(ReportDialog("In full", as_entries([f" {text}"])))
        else:
            self.say(text)

    def find_advice(self) -> str:
        return f"A variable's name, #N for clause N, or any text in the {self.deck.current.heading} pane."

    def action_find_next(self) -> None:
        number = self.wanted.removeprefix("#")
        is_clause_number = number != self.wanted and number.isdecimal() and len(number) < 12
        if isinstance(self.shared.bare, ClausesPane) and is_clause_number:
            self._find_clause(self.shared.bare, int(number) - 1)
        elif (variable := self._variable_named(self.wanted)) and self.deck.current in self.position_panes():
            self._find_variable(variable)
        else:
            super().action_find_next()

    def _variable_named(self, name: str) -> int | None:
        values = (value.variables[0] for value in self.position.outline.values if value.name == name)
        literal = self.formula.find_literal(name) if name else None
        return abs(literal) if literal else next(values, None)

    def _find_clause(self, pane: ClausesPane, index: int) -> None:
        """Switch to the bare clauses, and select the one with this index or the nearest to it."""
        if self.shared.formula is not pane:
            self.action_toggle_clauses()
        self.deck.bring_forward(pane)
        if pane.count():
            pane.pick(pane.row_of(min(max(index, 0), pane.count() - 1)))

    def _find_variable(self, variable: int) -> None:
        """Select a variable, and scroll to its first row, or to its next if it was already selected."""
        pane = self.shared.formula
        is_again = variable in self.selected
        self.action_select(variable)
        if (row := pane.row_with(variable, pane.cursor if is_again else -1)) is not None:
            pane.reveal(row)

    def position_panes(self) -> Sequence[Pane]:
        """Return the panes in which finding a name selects its variable."""
        return self.deck.panes
