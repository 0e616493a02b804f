"""The search tree and the implication graph as DOT, for Graphviz."""

from collections.abc import Iterator

from qbftui.debugger.narration import label, show_values
from qbftui.debugger.search_tree import ROOT
from qbftui.debugger.timeline import Timeline
from solvers.engines.papers.classes import outside_2cnf
from solvers.formula import EXISTS, FORALL, Formula
from solvers.runs.events import OUTCOMES, EventKind

_COLOURS = {EXISTS: "palegreen", FORALL: "lightpink", None: "white"}
_SHAPES = {EXISTS: "ellipse", FORALL: "box"}


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def _graph(name: str, lines: Iterator[str]) -> str:
    return "".join([f"digraph {name} {{\n", *(f"  {line};\n" for line in lines), "}\n"])


def tree_as_dot(timeline: Timeline, step: int) -> str:
    """Return the search tree up to a step: ellipses for ∃'s and boxes for ∀'s, filled by who won below them."""
    tree, formula = timeline.tree, timeline.formula

    def lines() -> Iterator[str]:
        """Yield a DOT node for each decision, and the edge from its parent."""
        for node in range(tree.count_at(step)):
            literals = timeline.event(tree.opened[node]).literals if node != ROOT else ()
            owner, winner = formula.prefix.owner(literals[0]) if literals else None, tree.winner(node, step)
            text = f"{owner.symbol} {show_values(timeline, literals, 3)}" if owner else "start"
            text += f"\n{winner.symbol} wins" if winner else ""
            shape = _SHAPES[owner] if owner else "plaintext"
            yield f"n{node} [label={_quoted(text)}, shape={shape}, style=filled, fillcolor={_COLOURS[winner]}]"
            if node != ROOT:
                yield f"n{tree.parents[node]} -> n{node}"

    return _graph("search", lines())


def implications_as_dot(timeline: Timeline, step: int) -> str:
    """Return the implication graph of the trail at a step. For `scc`, return the whole formula's."""
    if timeline.engine == "scc" and not outside_2cnf(timeline.formula):
        return _graph("implications", _two_cnf_lines(timeline.formula))
    return _graph("implications", _trail_lines(timeline, step))


def _node(formula: Formula, literal: int, more: str = "") -> str:
    """Return the DOT node for a literal, shaped by its owner."""
    shape = _SHAPES[formula.prefix.owner(literal)]
    return f'"{literal}" [label={_quoted(formula.show_literal(literal))}, shape={shape}{more}]'


def _two_cnf_lines(formula: Formula) -> Iterator[str]:
    """Yield the DOT nodes and edges of a 2-CNF's implication graph."""
    yield from (_node(formula, literal) for literal in formula.prefix.depths)
    for index, clause in formula.normal_clauses.items():
        for one, other in dict.fromkeys([(clause[0], clause[-1]), (clause[-1], clause[0])] if clause else []):
            yield f'"{-one}" -> "{other}" [label="{index + 1}"]'


def _trail_lines(timeline: Timeline, step: int) -> Iterator[str]:
    """Yield a DOT node for each literal on the trail at a step, and edges from the literals that forced it."""
    set_at = dict(timeline.trail(step))

    def edges(index: int, target: str, before: int) -> Iterator[str]:
        """Yield an edge to `target` from each literal, set before that step, that made this constraint act."""
        constraint = timeline.constraint(index)
        for cause in (literal if constraint.is_cube else -literal for literal in constraint.literals):
            if set_at.get(cause, before) < before:
                yield f'"{cause}" -> "{target}" [label={_quoted(label(timeline, index))}]'

    for literal, when in set_at.items():
        event = timeline.event(when)
        yield _node(timeline.formula, literal, ", penwidth=3" if event.kind == EventKind.DECIDE else "")
        if event.clause is not None:
            yield from edges(event.clause, str(literal), when)
    if step and (event := timeline.event(step)).kind in OUTCOMES and event.clause is not None:
        yield f'"{event.kind}" [shape=octagon]'
        yield from edges(event.clause, event.kind, step)
