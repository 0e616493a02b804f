"""The panes that only `trace` has: events, the search tree, counters, and the engine's own view."""

from bisect import bisect_right
from collections.abc import Callable, Collection, Sequence
from itertools import chain, pairwise

from qbftui.debugger.cursor import Cursor
from qbftui.debugger.narration import rule_text, sentence
from qbftui.debugger.outcome import RESULT
from qbftui.debugger.search_tree import ROOT
from qbftui.debugger.timeline import Timeline
from qbftui.game.notation import show_values
from qbftui.ui.ink import BAD, BOLD, DIM, FAINT, GOOD, PLAYER, WARN, Line, Piece, spread, symbol
from qbftui.ui.widgets.pane import LinesPane, Pane
from solvers.formula import Player
from solvers.text import counted, printable

_LOOKS = {
    "decide": ("◆", BOLD),
    "force": ("→", ""),
    "infer": ("→", ""),
    "conflict": ("✗", BAD),
    "solution": ("✓", GOOD),
    "backtrack": ("↩", DIM),
    "learn": ("+", "$text-primary"),
    "rule": ("§", DIM),
    "unsound": ("✗", f"bold {BAD}"),
    RESULT: ("■", BOLD),
}
_VIEWS = {
    "scc": ("Components", ("component", "condition")),
    "qcdcl": ("Learned", ("learn", "restart")),
    "proof": ("Derived", ("learn", "unsound")),
    "depqbf": ("Derived", ("learn", "unsound")),
    "cegar": ("Candidates", ("decide", "refine")),
    "circuit": ("Candidates", ("decide", "refine")),
    "expansion": ("Expansions", ("expand",)),
    "unfold": ("Valuations", ("valuation", "infer", "split")),
    "unfold-poly": ("Valuations", ("valuation", "infer", "split")),
    "subset-dp": ("Table", ("entry",)),
}
_OTHER_VIEW = ("Branches", ("case", "bto", "backtrack", "learn", "simplify"))
_BARS = " ▁▂▃▄▅▆"


class RunPane(Pane):
    """A pane whose rows lead to steps of the run."""

    def __init__(self, cursor: Cursor) -> None:
        super().__init__()
        self.run = cursor

    def follow(self) -> None:
        """Catch up with the cursor."""
        self.redraw()
        self.reveal(self.current_row())

    def current_row(self) -> int:
        return self.count() - 1

    def step_in(self, row: int) -> int:
        raise NotImplementedError


class EventsPane(RunPane):
    heading = "Events"
    keeps_cursor = True

    def __init__(self, cursor: Cursor, kinds: Collection[str] = ()) -> None:
        super().__init__(cursor)
        self.show_only(kinds)

    def show_only(self, kinds: Collection[str]) -> None:
        self.kinds = kinds
        self._filtered: list[int] = []
        self._filtered_to = 0

    @property
    def steps(self) -> Sequence[int]:
        timeline = self.run.timeline
        if not self.kinds:
            return range(len(timeline) + 1)
        if self._filtered_to < len(timeline):
            new = (timeline.steps_of.get(kind, ())[timeline.count(kind, self._filtered_to) :] for kind in self.kinds)
            self._filtered += sorted(chain.from_iterable(new))
            self._filtered_to = len(timeline)
        return self._filtered

    def count(self) -> int:
        return len(self.steps)

    def current_row(self) -> int:
        return bisect_right(self.steps, self.run.step) - 1

    def step_in(self, row: int) -> int:
        return self.steps[row]

    def summary(self) -> str:
        return f"only {', '.join(self.kinds)}" if self.kinds else ""

    def words(self, step: int) -> str:
        return sentence(self.run.timeline, step)

    def row(self, index: int) -> Line:
        step, timeline = self.steps[index], self.run.timeline
        glyph, ink = _LOOKS.get(timeline.event(step).kind, ("•", WARN)) if step else ("■", DIM)
        mark = Piece("●", BAD) if self.run.breakpoint_at(step) else Piece("▶" if step == self.run.step else " ", BOLD)
        number = Piece(f"{step:>{len(str(max(len(timeline), 99)))}} ", DIM)
        return [mark, number, Piece(f"{glyph} {self.words(step)}", FAINT if step > self.run.step else ink)]


class EnginePane(EventsPane):
    """The events in which an engine differs from the others, up to the current step."""

    keeps_cursor = False
    placeholder = "None so far."

    def __init__(self, cursor: Cursor) -> None:
        self.heading, kinds = _VIEWS.get(cursor.timeline.engine, _OTHER_VIEW)
        super().__init__(cursor, kinds)

    def count(self) -> int:
        return bisect_right(self.steps, self.run.step)

    def summary(self) -> str:
        return f"{self.count():,} so far"

    def words(self, step: int) -> str:
        return super().words(step).removeprefix("learn ").removeprefix("table entry ").removeprefix("component ")


class RulesPane(EnginePane):
    """The rules of both players that the engine has found so far, and at the end the winner's whole strategy."""

    placeholder = "No rule so far. The winner's strategy is shown at the end of the run."

    def __init__(self, cursor: Cursor) -> None:
        super().__init__(cursor)
        self.heading = "Strategy"
        self.show_only(("rule",))

    @property
    def _final(self) -> Sequence[object]:
        result = self.run.timeline.result
        return result.data.get("strategy", ()) if result and self.run.step == len(self.run.timeline) else ()

    def count(self) -> int:
        return len(self._final) or super().count()

    def current_row(self) -> int:
        return 0 if self._final else super().current_row()

    def step_in(self, row: int) -> int:
        return self.run.step if self._final else super().step_in(row)

    def summary(self) -> str:
        if not (self._final and (result := self.run.timeline.result)):
            return f"{counted(self.count(), 'rule')} so far"
        checked = "checked ✓" if result.data.get("checked") is True else "not checked"
        return f"{Player.winning(bool(result.data.get('truth'))).symbol} wins · {self.run.timeline.engine} · {checked}"

    def row(self, index: int) -> Line:
        if self._final:
            return [Piece(f" {printable(str(self._final[index]))}")]
        event = self.run.timeline.event(self.steps[index])
        return [symbol(Player(event.data["player"])), Piece(f" {rule_text(self.run.timeline.formula, event)}")]


class TreePane(RunPane):
    """Every decision in the order made, indented by depth, with who won below it and in how many nodes."""

    heading = "Tree"
    keeps_cursor = True

    def count(self) -> int:
        return len(self.run.timeline.tree.opened)

    def current_row(self) -> int:
        return self.run.timeline.tree.node_at(self.run.step)

    def step_in(self, row: int) -> int:
        return self.run.timeline.tree.opened[row]

    def summary(self) -> str:
        return f"depth {self.run.timeline.tree.depth_at(self.run.step)} · {counted(self.count() - 1, 'node')}"

    def row(self, index: int) -> Line:
        timeline, width = self.run.timeline, self.scrollable_content_region.width
        tree, end = timeline.tree, len(timeline)
        left: Line = [Piece("start", DIM)]
        if index != ROOT:
            levels = max(2, width // 6)  # A deep tree is shifted left, so that the cursor's neighbours stay apart.
            shift = max(0, tree.depths[min(self.cursor, self.count() - 1)] - levels + 1)
            indent = min(max(0, tree.depths[index] - 1 - shift), levels + 2)
            literals = timeline.event(tree.opened[index]).literals
            owner, is_ahead = timeline.formula.prefix.owner(literals[0]), tree.opened[index] > self.run.step
            text = f"{owner.symbol} {show_values(timeline.formula, literals, 3)}"
            left = [Piece("‹" * bool(shift) + "│ " * indent, FAINT), Piece(text, FAINT if is_ahead else PLAYER[owner])]
        winner = tree.winner(index, end)
        outcome = f"{winner.symbol} wins" if winner else "undone" if tree.is_closed(index, end) else "open"
        ink = PLAYER[winner] if winner and tree.is_closed(index, self.run.step) else FAINT
        return spread(
            left, [Piece(outcome, ink), Piece(f"{tree.size(index, end):>{len(str(self.count())) + 1}}", DIM)], width
        )


class CountersPane(LinesPane):
    """How often each kind of event has happened, and when. With a second run, both side by side."""

    heading = "Counters"

    def __init__(self, cursors: Sequence[Cursor]) -> None:
        super().__init__()
        self.cursors = cursors

    def on_resize(self) -> None:
        self.follow()

    def follow(self) -> None:
        if not self.display:
            return
        kinds = dict.fromkeys(kind for cursor in self.cursors for kind in cursor.timeline.steps_of if kind != RESULT)
        lines = [self._line("", lambda timeline, step: timeline.engine[:9], None)] if len(self.cursors) > 1 else []
        lines.append(self._line("steps", lambda timeline, step: f"{step:,}", None))
        lines.append(self._level("depth", lambda timeline, step: timeline.tree.depth_at(step)))
        lines.append(self._level("trail", lambda timeline, step: timeline.sizes[step]))
        lines += map(self._rate, kinds)
        self.show_lines(lines, "from the start to this step")

    def _level(self, name: str, level: Callable[[Timeline, int], int]) -> Line:
        return self._line(
            name, lambda t, step: f"{level(t, step):,}", lambda t, edges: [level(t, e) for e in edges[1:]]
        )

    def _rate(self, kind: str) -> Line:
        def counts(timeline: Timeline, edges: list[int]) -> list[int]:
            return [after - before for before, after in pairwise(timeline.count(kind, edge) for edge in edges)]

        return self._line(kind[:9], lambda timeline, step: f"{timeline.count(kind, step):,}", counts)

    def _line(
        self,
        name: str,
        value: Callable[[Timeline, int], str],
        series: Callable[[Timeline, list[int]], list[int]] | None,
    ) -> Line:
        room = max(0, (self.size.width - 10) // len(self.cursors) - 11)
        line = [Piece(f"{name:9}", DIM)]
        for cursor in self.cursors:
            buckets = min(room, cursor.step)
            edges = [cursor.step * k // max(buckets, 1) for k in range(buckets + 1)]
            values = series(cursor.timeline, edges) if series else []
            top = max(values, default=0) or 1
            bars = "".join(_BARS[-(-6 * each // top)] for each in values)
            line += [Piece(f"{value(cursor.timeline, cursor.step):>10} "), Piece(bars.ljust(room), "$text-primary")]
        return line
