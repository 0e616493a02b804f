"""The Graph pane: the implication graph of the clauses that have two literals left."""

from collections import deque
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
_MOST_LOOPS_COMPARED = 10
_NARROWEST = 20

type _Arrows = Mapping[int, Sequence[int]]


class GraphPane(LinesPane):
    """Draws the implication graph, with each loop as one node.

    Its arrows are listed instead if it is too large, or if a loop passes through a literal and its opposite.
    """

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
        arrows = {vertex: sorted(set(graph.successors(vertex))) for vertex in range(graph.size)}
        components = graph.components()
        members = {node: sorted(components.members(node)) for node in reversed(range(len(components)))}
        terms = [self._term(graph.literal(vertex)) for vertex in arrows]
        vicious = [_vicious_loop(each, arrows) for each in members.values() if each[0] ^ 1 in each]
        lines = [] if vicious else _drawn(members, arrows, terms)
        if not lines or max(map(width_of, lines)) >= self.size.width:
            loops = vicious or [_loop(each, arrows) for each in members.values() if len(each) > 1]
            lines = [[Piece(" Loop: ", f"bold {WARN}"), *_chain(loop, terms)] for loop in loops] + [[]] * bool(loops)
            lines += _listed([vertex for each in members.values() for vertex in each], arrows, terms)
            lines = [row for line in lines for row in wrapped(line, max(_NARROWEST, self.size.width - 1))]
        self.show_lines(lines, counted(2 * len(binary), "arrow"))

    def _remainders(self) -> list[Clause]:
        """Return the unsatisfied clauses without their false literals.

        After the game, return them as they stood when they first formed a 2-CNF.
        """
        position, trail = self.position, self.position.trail
        if not position.winner:
            return [trail.remainder(index) for index in trail.clauses if not trail.satisfied[index]]
        return _down_to_two(list(trail.clauses.values()), position.literals)

    def _term(self, literal: int) -> Piece:
        formula = self.position.formula
        true = self.position.true if self.position.winner else self.draft
        return term(formula, formula.show_literal(literal), (literal,), true, self._lit)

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


def _loop(stops: Sequence[int], arrows: _Arrows) -> list[int]:
    """Return a walk along the arrows that visits these vertices of one component, and ends where it began."""
    walk = [stops[0]]
    while walk[-1] != walk[0] or not set(walk) >= set(stops):
        wanted = set(stops).difference(walk) or {walk[0]}
        before, queue = {walk[-1]: walk[-1]}, deque([walk[-1]])
        while (vertex := queue.popleft()) not in wanted:
            fresh = [target for target in arrows[vertex] if target not in before]
            before |= dict.fromkeys(fresh, vertex)
            queue += fresh
        path = []
        while vertex != walk[-1]:
            path.append(vertex)
            vertex = before[vertex]
        walk += reversed(path)
    return walk


def _vicious_loop(component: Sequence[int], arrows: _Arrows) -> list[int]:
    """Return a short cycle through a literal and its negation, in a component that has both."""
    return min((_loop((vertex, vertex ^ 1), arrows) for vertex in component[::2][:_MOST_LOOPS_COMPARED]), key=len)


def _chain(walk: Sequence[int], terms: Sequence[Piece]) -> Line:
    """Return a loop as its literals joined by arrows."""
    if len(walk) == 3:
        return [terms[walk[0]], Piece(" ⇄ ", WARN), terms[walk[1]]]
    return joined(([terms[vertex]] for vertex in walk), Piece(" → ", WARN))


def _listed(vertices: Sequence[int], arrows: _Arrows, terms: Sequence[Piece]) -> list[Line]:
    """List each literal with the ends of its arrows."""
    ends = {vertex: joined(([terms[end]] for end in arrows[vertex]), Piece(", ", FAINT)) for vertex in vertices}
    return [[Piece(" "), terms[vertex], Piece(" → "), *line] for vertex, line in ends.items() if line]


def _drawn(members: Mapping[int, Sequence[int]], arrows: _Arrows, terms: Sequence[Piece]) -> list[Line]:
    """Draw the graph with each component as one node, a loop in brackets. Return nothing if it is too large."""
    node_of = {vertex: node for node, vertices in members.items() for vertex in vertices}
    edges = {
        node: sorted({node_of[target] for vertex in vertices for target in arrows[vertex]} - {node})
        for node, vertices in members.items()
    }
    if sum(map(len, edges.values())) > _MOST_EDGES_DRAWN:
        return []
    reached = {target for targets in edges.values() for target in targets}
    edges = {node: targets for node, targets in edges.items() if targets or node in reached or members[node][1:]}
    labels = {node: [terms[members[node][0]]] for node in edges}
    for node in (node for node in edges if members[node][1:]):
        labels[node] = [Piece("(", DIM), *_chain(_loop(members[node], arrows), terms), Piece(")", DIM)]
    lines: list[Line] = []
    for canvas in draw_graph({node: plain(label) for node, label in labels.items()}, edges):
        if lines and len(canvas.spans[1]) > 1:
            lines.append([])
        lines += (_row(canvas, y, labels) for y in canvas.spans[1])
    return lines


def _row(canvas: Canvas, y: int, labels: Mapping[int, Line]) -> Line:
    """Return one row of a drawn graph, with each node replaced by its styled label."""
    line, previous = [Piece(" ")], ""
    for x in canvas.spans[0]:
        glyph = canvas.get((x, y), BLANK)
        if not glyph.cell:
            line.append(Piece(glyph.text, DIM))
        elif glyph.cell != previous:
            line += labels[int(glyph.cell)]
        previous = glyph.cell
    return line
