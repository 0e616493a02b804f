"""Two runs on one formula: where they first part."""

from typing import NamedTuple

from qbftui.debugger.narration import show_values
from qbftui.debugger.timeline import Timeline
from solvers.runs.events import EventKind


class Parting(NamedTuple):
    """The first decision that differs, counted from 1, and its step in each run: None in one that ended before."""

    decision: int
    steps: tuple[int | None, int | None]


class Comparison:
    """Finds the first decision at which two runs differ."""

    def __init__(self, one: Timeline, other: Timeline) -> None:
        self.timelines = one, other
        self._agreed = 0

    def parting(self) -> Parting | None:
        """Return the first decisions that differ, or None while the events so far show none."""
        while True:
            one, other = map(self._decision_step, self.timelines)
            if any(step is None and not run.result for step, run in zip((one, other), self.timelines, strict=True)):
                return None
            if one is None and other is None:
                return None
            if not one or not other or self.timelines[0].event(one).literals != self.timelines[1].event(other).literals:
                return Parting(self._agreed + 1, (one, other))
            self._agreed += 1

    def _decision_step(self, timeline: Timeline) -> int | None:
        """Return the step of a run's first decision that is not yet known to agree, or None if there is none."""
        steps = timeline.steps_of.get(EventKind.DECIDE, ())
        return steps[self._agreed] if self._agreed < len(steps) else None

    def sentence(self) -> str:
        """Return a sentence on where the two runs part."""
        if not (parting := self.parting()):
            finished = all(timeline.result for timeline in self.timelines)
            return "they make the same decisions" if finished else "none of their decisions differ so far"
        sides = [
            f"{run.engine} tries {show_values(run, run.event(step).literals, 3)} at step {step}"
            if step
            else f"{run.engine} has finished"
            for run, step in zip(self.timelines, parting.steps, strict=True)
        ]
        return f"they part at decision {parting.decision}: {', '.join(sides)}"
