"""The panes of `trace` that list events: all of them, the engine's own, and the rules of the strategy."""

from bisect import bisect_right
from collections.abc import Collection, Sequence
from itertools import chain

from qbftui.debugger.cursor import Cursor
from qbftui.debugger.narration import rule_text, sentence
from qbftui.debugger.runs import PROOF_NAMES
from qbftui.ui.styled_text import BAD, BOLD, DIM, FAINT, GOOD, WARN, Line, Piece, symbol
from qbftui.ui.widgets.pane import Pane
from solvers.formula import Player
from solvers.runs.events import EventKind
from solvers.text import counted, printable

_LOOKS: dict[str, tuple[str, str]] = {
    EventKind.DECIDE: ("◆", BOLD),
    EventKind.FORCE: ("→", ""),
    EventKind.INFER: ("→", ""),
    EventKind.CONFLICT: ("✗", BAD),
    EventKind.SOLUTION: ("✓", GOOD),
    EventKind.BACKTRACK: ("↩", DIM),
    EventKind.LEARN: ("+", "$text-primary"),
    EventKind.RULE: ("§", DIM),
    EventKind.UNSOUND: ("✗", f"bold {BAD}"),
    EventKind.RESULT: ("■", BOLD),
}
_VIEWS = {
    "scc": ("Components", (EventKind.COMPONENT, EventKind.CONDITION)),
    "qcdcl": ("Learned", (EventKind.LEARN, EventKind.MERGE, EventKind.DEPENDENCY, EventKind.RESTART)),
    "proof": ("Derived", (EventKind.LEARN, EventKind.UNSOUND)),
    "depqbf": ("Derived", (EventKind.LEARN, EventKind.UNSOUND)),
    "cegar": ("Candidates", (EventKind.DECIDE, EventKind.REFINE)),
    "pre-cegar": ("Candidates", (EventKind.SIMPLIFY, EventKind.DECIDE, EventKind.REFINE)),
    "bdd": ("Diagrams", (EventKind.ORDER, EventKind.DIAGRAM, EventKind.ELIMINATE, EventKind.RESTART)),
    "circuit": ("Candidates", (EventKind.DECIDE, EventKind.REFINE)),
    "expansion": ("Expansions", (EventKind.EXPAND,)),
    "unfold": ("Valuations", (EventKind.VALUATION, EventKind.INFER, EventKind.SPLIT)),
    "subset": ("Table", (EventKind.ENTRY,)),
}
_OTHER_VIEW = ("Branches", (EventKind.CASE, EventKind.BTO, EventKind.BACKTRACK, EventKind.LEARN, EventKind.SIMPLIFY))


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
        """Return the row that belongs to the current step."""
        return self.count() - 1

    def step_in(self, row: int) -> int:
        """Return the step that a row leads to."""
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
        """The numbers of the steps that are listed: all of them, or those of the chosen kinds."""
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
        glyph, style = _LOOKS.get(timeline.event(step).kind, ("•", WARN)) if step else ("■", DIM)
        if timeline.fault and timeline.fault.step == step:
            glyph, style = "✗ unsound:", f"bold {BAD}"
        elif timeline.is_unchecked(step):
            glyph += " unchecked:"
        mark = Piece("●", BAD) if self.run.breakpoint_at(step) else Piece("▶" if step == self.run.step else " ", BOLD)
        number = Piece(f"{step:>{len(str(max(len(timeline), 99)))}} ", DIM)
        return [mark, number, Piece(f"{glyph} {self.words(step)}", FAINT if step > self.run.step else style)]


class EnginePane(EventsPane):
    """The events in which an engine differs from the others, up to the current step."""

    keeps_cursor = False
    placeholder = "None so far."

    def __init__(self, cursor: Cursor) -> None:
        engine = cursor.timeline.engine
        family = engine.partition("-")[0]  # The variants of `unfold` and `subset` tell the same kinds of event.
        self.heading, kinds = _VIEWS.get(engine) or _VIEWS.get(family, _OTHER_VIEW)
        super().__init__(cursor, kinds)

    def count(self) -> int:
        return bisect_right(self.steps, self.run.step)

    def summary(self) -> str:
        return f"{self.count():,} so far"

    def words(self, step: int) -> str:
        return super().words(step).removeprefix("learn ").removeprefix("table entry ").removeprefix("component ")


class FoundRulesPane(EnginePane):
    """The rules of both players that the engine has found so far, and at the end the winner's whole strategy."""

    placeholder = "No rule so far. The winner's strategy is shown at the end of the run."

    def __init__(self, cursor: Cursor) -> None:
        super().__init__(cursor)
        self.heading = "Strategy"
        self.show_only((EventKind.RULE,))
        if cursor.timeline.engine in PROOF_NAMES:
            self.placeholder = (
                "A sound proof without long-distance steps holds a strategy. It is shown here once built."
            )

    @property
    def _final(self) -> Sequence[object]:
        """A proof has no rules on the way, so its strategy is shown at every step."""
        timeline = self.run.timeline
        is_due = self.run.step == len(timeline) or timeline.engine in PROOF_NAMES
        return timeline.result.data.get("strategy", ()) if timeline.result and is_due else ()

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
        return [symbol(Player(event.data["player"])), Piece(f" {rule_text(self.run.timeline, event)}")]
