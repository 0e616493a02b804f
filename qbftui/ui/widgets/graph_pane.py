"""The Graph pane: the implication graph of the clauses that have two literals left."""

from collections.abc import Collection, Mapping, Sequence

from puzzles.pictures.canvas import BLANK, Canvas
from puzzles.pictures.graph import draw_graph
from qbftui.game.position import ClausePosition
from qbftui.ui.styled_text import DIM, FAINT, WARN, Line, Piece, joined, plain, width_of
from qbftui.ui.widgets.pane import LinesPane
from qbftui.ui.widgets.terms import term
from solvers.formula import Clause
from solvers.formula.implications import ImplicationGraph
from solvers.text import counted

MOST_CLAUSES = 1_000
_MOST_EDGES_DRAWN = 20


class GraphPane(LinesPane):
    """Literals that imply each other make one node. A graph that is too large to draw is listed, a node to a row."""

    heading = "Graph"
    placeholder = "No open clause has two literals left."

    def __init__(self, position: ClausePosition) -> None:
        super().__init__()
        self.position = position
        self._lit: Collection[int] = ()

    def show(self, lit: Collection[int]) -> None:
        self._lit = lit
        formula, trail = self.position.formula, self.position.trail
        remainders = [trail.remainder(index) for index in trail.clauses if not trail.satisfied[index]]
        binary = [clause for clause in remainders if len(clause) == 2]
        graph = ImplicationGraph(formula.prefix.variables, binary)
        components = graph.components()
        members = {node: sorted(components.members(node)) for node in reversed(range(len(components)))}
        node_of = {vertex: node for node, vertices in members.items() for vertex in vertices}
        edges = {
            node: sorted({node_of[target] for vertex in vertices for target in graph.successors(vertex)} - {node})
            for node, vertices in members.items()
        }
        reached = {target for targets in edges.values() for target in targets}
        edges = {node: targets for node, targets in edges.items() if targets or node in reached or members[node][1:]}
        labels = {node: self._label([*map(graph.literal, members[node])]) for node in edges}
        drawn = _drawn(labels, edges) if sum(map(len, edges.values())) <= _MOST_EDGES_DRAWN else []
        fits = drawn and max(map(width_of, drawn)) < self.size.width
        lines = drawn if fits else _listed(labels, edges)
        if waiting := self._waiting_arrows(remainders):
            lines += [[]] * bool(lines) + waiting
        self.show_lines(lines, counted(2 * len(binary), "arrow"))

    def _waiting_arrows(self, remainders: Sequence[Clause]) -> list[Line]:
        """The arrows that one value of this turn would add, if they are few. Their twins are left out."""
        formula, playable = self.position.formula, set(self.position.playable())
        lines = []
        for clause in (clause for clause in remainders if len(clause) == 3):
            later = sorted((literal for literal in clause if abs(literal) not in playable), key=lambda x: x > 0)
            if len(later) == 2:
                (switch,) = (-literal for literal in clause if abs(literal) in playable)
                condition = term(formula, formula.show_value(switch), (switch,), (), self._lit)
                arrow = [*self._label([-later[0]]), Piece(" → ", DIM), *self._label([later[1]])]
                lines.append([Piece(" if ", DIM), condition, Piece(":  ", DIM), *arrow])
        return lines if len(lines) <= _MOST_EDGES_DRAWN else []

    def _label(self, literals: Sequence[int]) -> Line:
        formula = self.position.formula
        terms = ([term(formula, formula.show_literal(each), (each,), (), self._lit)] for each in literals)
        return joined(terms, Piece(" ⇄ ", WARN))

    def shows_cursor(self) -> bool:
        return False

    def action_move(self, rows: int) -> None:
        self.scroll_relative(y=rows, animate=False)

    def on_resize(self) -> None:
        self.show(self._lit)


def _listed(labels: Mapping[int, Line], edges: Mapping[int, Sequence[int]]) -> list[Line]:
    """Arrows only ever lead down the list."""
    lines = []
    for node, targets in edges.items():
        if targets or len(labels[node]) > 1:
            ends = joined((labels[target][:1] for target in targets), Piece(", ", FAINT))
            lines.append([Piece(" "), *labels[node], Piece(" → " if targets else ""), *ends])
    return lines


def _drawn(labels: Mapping[int, Line], edges: Mapping[int, Sequence[int]]) -> list[Line]:
    lines: list[Line] = []
    for canvas in draw_graph({node: plain(label) for node, label in labels.items()}, edges):
        if lines and len(canvas.spans[1]) > 1:
            lines.append([])
        lines += (_row(canvas, y, labels) for y in canvas.spans[1])
    return lines


def _row(canvas: Canvas, y: int, labels: Mapping[int, Line]) -> Line:
    line, previous = [Piece(" ")], ""
    for x in canvas.spans[0]:
        glyph = canvas.get((x, y), BLANK)
        if not glyph.cell:
            line.append(Piece(glyph.text, DIM))
        elif glyph.cell != previous:
            line += labels[int(glyph.cell)]
        previous = glyph.cell
    return line
