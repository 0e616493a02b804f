"""Spell out a learned clause or cube as resolutions and reductions, and explain the backjump that follows it."""

from collections.abc import Iterator

from qbftui.debugger.narration import Because, Mark, by_rule, label
from qbftui.debugger.timeline import Timeline
from solvers.checking.proofs.calculus import Calculus, Literals, Unsound
from solvers.formula import EXISTS, FORALL
from solvers.outline.statements import is_small
from solvers.runs.events import ASSIGNMENTS, EventKind

_WIDEST_CAPTION = 24


def derivation_lines(timeline: Timeline, index: int) -> list[Because]:
    """Return the derivation of a learned constraint, or nothing if its parents cannot be resolved.

    If they give another constraint than the solver claims, the derivation ends in that one.
    """
    constraint = timeline.constraint(index)
    if not constraint.parents:
        return []
    try:
        rows = [*_DerivationReplay(timeline, index).rows()]
    except Unsound:
        return []
    width = min(_WIDEST_CAPTION, max(len(caption) for caption, _ in rows))
    return [line.after(f"{caption:{width}}  ") for caption, line in rows]


def backjump_lines(timeline: Timeline, index: int) -> Iterator[Because]:
    """Yield why learning stopped at this constraint and where the search jumps, if it then forces a literal."""
    constraint, show, prefix = timeline.constraint(index), timeline.formula.show_value, timeline.formula.prefix
    forcing = timeline.next_of(ASSIGNMENTS, constraint.step) or 0
    follows_a_jump = forcing > 1 and timeline.event(forcing - 1).kind == EventKind.BACKTRACK
    if not follows_a_jump or timeline.event(forcing).clause != index:
        return
    forced, level = timeline.event(forcing).literals[0], timeline.tree.depth_at(forcing)
    yield Because(0, f"it is asserting, so resolution stops: back at level {level} it forces {show(forced)}", forcing)
    keeper, depth = prefix.owner(forced), prefix.depth(forced)
    awaited = {abs(each) for each in constraint.literals if prefix.owner(each) is keeper or prefix.depth(each) < depth}
    still_set = [entry for entry in timeline.trail(forcing - 1) if abs(entry.literal) in awaited]
    if still_set and timeline.tree.depth_at(still_set[-1].step) == level:
        literal, step = still_set[-1]
        yield Because(0, f"the jump goes no further, since forcing it needs {show(literal)}, of level {level}", step)


class _DerivationReplay:
    """Repeats a derivation. Events do not say where the solver reduced, so it reduces as early as it can."""

    def __init__(self, timeline: Timeline, index: int) -> None:
        self._timeline = timeline
        self._formula = timeline.formula
        self._learned = timeline.constraint(index)
        self._calculus = Calculus(self._formula.prefix, FORALL if self._learned.is_cube else EXISTS)

    def rows(self) -> Iterator[tuple[str, Because]]:
        """Yield a caption and a constraint for each parent, resolution and reduction."""
        indices, goal = self._learned.parents, frozenset(self._learned.literals)
        parents = [frozenset(self._timeline.constraint(index).literals) for index in indices]
        try:
            pivots = self._calculus.check(goal, parents).pivots
        except Unsound:
            goal, (pivots, _) = self._calculus.resolve(parents)
        offered = frozenset().union(*parents)
        kept = {literal for literal in goal if -literal not in offered or -literal in goal}
        current: Literals = frozenset()
        for place, (index, parent) in enumerate(zip(indices, parents, strict=True)):
            previous, following = pivots[max(0, place - 1) : place], pivots[place : place + 1]
            pivot = (*previous, *following, 0)[0]
            yield self._parent_row(index, parent, pivot)
            if struck := parent - self._calculus.reduce(parent) - kept - {pivot, -pivot}:
                yield self._reduction_row(parent, struck, pivot)
            current |= parent - struck
            if previous:
                current -= {pivot, -pivot}
                next_pivot = (*following, 0)[0]
                yield f"resolve on {self._formula.name(pivot)}", self._line(current, next_pivot)
                if struck := current - self._calculus.reduce(current) - (kept if following else goal):
                    yield self._reduction_row(current, struck, next_pivot)
                    current -= struck

    def _parent_row(self, index: int, literals: Literals, pivot: int) -> tuple[str, Because]:
        """Return the caption and line for a parent of the derivation, with its source line and its rule."""
        line = self._line(literals, pivot)
        number = self._formula.line(index) if index < len(self._formula.clauses) else 0
        source = f" (line {number})" if number else ""
        step = self._timeline.constraint(index).step or line.step
        text = line.text + ("" if is_small(self._formula) else by_rule(self._timeline, index))
        return label(self._timeline, index) + source, line._replace(text=text, step=step)

    def _reduction_row(self, literals: Literals, struck: Literals, pivot: int) -> tuple[str, Because]:
        """Return the caption and line for a reduction that removes the `struck` literals."""
        caption = f"reduce {self._timeline.show_literal(min(struck))}" if len(struck) == 1 else "reduce"
        return caption, self._line(literals, pivot, struck)

    def _line(self, literals: Literals, pivot: int, struck: Literals = frozenset()) -> Because:
        """Write a constraint in prefix order. The next pivot is marked, and struck literals stand in brackets."""
        joint, empty = (" ∧ ", "⊤") if self._learned.is_cube else (" ∨ ", "⊥")
        text, marks = "", []
        for literal in sorted(literals, key=lambda each: (self._formula.prefix.depth(each), abs(each), each)):
            word = self._timeline.show_literal(literal)
            word = f"[{word}]" if literal in struck else word
            text += joint if text else ""
            if literal in struck or abs(literal) == pivot:
                marks.append(Mark(len(text), len(text) + len(word), is_struck=literal in struck))
            text += word
        if struck and struck == literals:
            text += f"  leaves {empty}"
        return Because(1, text or empty, self._learned.step, tuple(marks))
