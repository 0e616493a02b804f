"""The Graph pane: the implication graph of the clauses that have two literals left."""

from collections.abc import Collection

from qbftui.game.position import ClausePosition
from qbftui.ui.styled_text import FAINT, WARN, Line, Piece, joined
from qbftui.ui.widgets.pane import LinesPane
from qbftui.ui.widgets.terms import term
from solvers.formula.implications import ImplicationGraph
from solvers.text import counted

MOST_CLAUSES = 1_000


class GraphPane(LinesPane):
    """A row for each strong component, with its successors. Edges only ever lead down the list."""

    heading = "Graph"
    placeholder = "No open clause has two literals left."

    def __init__(self, position: ClausePosition) -> None:
        super().__init__()
        self.position = position

    def show(self, lit: Collection[int]) -> None:
        formula, trail = self.position.formula, self.position.trail
        remainders = (trail.remainder(index) for index in trail.clauses if not trail.satisfied[index])
        binary = [clause for clause in remainders if len(clause) == 2]
        graph = ImplicationGraph(formula.prefix.variables, binary)
        components = graph.components()

        def literals(vertices: list[int], separator: str) -> Line:
            terms = (term(formula, formula.show_literal(x), (x,), (), lit) for x in map(graph.literal, vertices))
            return joined(([each] for each in terms), Piece(separator, WARN if "⇄" in separator else FAINT))

        lines: list[Line] = []
        for number in reversed(range(len(components))):
            members = sorted(components.members(number))
            targets = sorted({target for vertex in members for target in graph.successors(vertex)} - set(members))
            if targets or len(members) > 1:
                arrow = Piece(" → " if targets else "")
                lines.append([Piece(" "), *literals(members, " ⇄ "), arrow, *literals(targets, ", ")])
        self.show_lines(lines, counted(2 * len(binary), "edge"))
