"""The Graph pane: the implication graph of the clauses that have two literals left."""

from collections.abc import Collection, Mapping, Sequence

from puzzles.pictures.canvas import BLANK, Canvas
from puzzles.pictures.graph import draw_graph
from qbftui.game.position import ClausePosition
from qbftui.ui.styled_text import DIM, FAINT, WARN, Line, Piece, joined, plain, width_of, wrapped
from qbftui.ui.widgets.pane import LinesPane
from qbftui.ui.widgets.terms import term
from solvers.formula import Clause
from solvers.formula.implications import ImplicationGraph
from solvers.text import counted

MOST_CLAUSES = 1_000
_MOST_EDGES_DRAWN = 20
_NARROWEST = 20


class GraphPane(LinesPane):
    """Draws the implication graph, with equivalent literals as one node. A graph too large to draw is listed."""

    heading = "Graph"
    placeholder = "No open clause has two literals left."

    def __init__(self, position: ClausePosition) -> None:
        super().__init__()
        self.position = position
        self.draft: Sequence[int] = ()
        """Literals that the user is trying out, in the order of the prefix."""
        self._lit: Collection[int] = ()

    def show(self, lit: Collection[int]) -> None:
        """Draw the position's graph, and highlight the variables `lit`."""
        self._lit = lit
        formula, remainders = self.position.formula, self._remainders()
        binary = [clause for clause in _down_to_two(remainders, self.draft) if len(clause) == 2]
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
        width = max(_NARROWEST, self.size.width - 1)
        lines = drawn if fits else [row for line in _listed(labels, edges) for row in wrapped(line, width)]
        self.show_lines(lines, counted(2 * len(binary), "arrow"))

    def _remainders(self) -> list[Clause]:
        """Return the unsatisfied clauses without their false literals.

        After the game, return them as they stood when they first formed a 2-CNF.
        """
        position, trail = self.position, self.position.trail
        if not position.winner:
            return [trail.remainder(index) for index in trail.clauses if not trail.satisfied[index]]
        return _down_to_two(list(trail.clauses.values()), position.literals)

    def _label(self, literals: Sequence[int]) -> Line:
        formula = self.position.formula
        true = self.position.true if self.position.winner else self.draft
        terms = ([term(formula, formula.show_literal(each), (each,), true, self._lit)] for each in literals)
        return joined(terms, Piece(" ⇄ ", WARN))

    def shows_cursor(self) -> bool:
        return False

    def action_move(self, rows: int) -> None:
        self.scroll_relative(y=rows, animate=False)

    def on_resize(self) -> None:
        self.show(self._lit)


def _down_to_two(clauses: list[Clause], literals: Sequence[int]) -> list[Clause]:
    """Simplify clauses by one literal after another, until none of them has more than two literals."""
    for literal in literals:
        if all(len(clause) <= 2 for clause in clauses):
            break
        still_open = (clause for clause in clauses if literal not in clause)
        clauses = [tuple(each for each in clause if each != -literal) for clause in still_open]
    return clauses


def _listed(labels: Mapping[int, Line], edges: Mapping[int, Sequence[int]]) -> list[Line]:
    """List each node with its successors. Arrows only lead down the list."""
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
