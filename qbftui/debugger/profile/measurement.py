"""Making a run's profile: here and now, from a timeline's events, or in a child process that reports as it goes."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from time import monotonic

from qbftui.debugger.outcome import Message, outcome_event
from qbftui.debugger.profile.findings import findings
from qbftui.debugger.profile.profiler import Profiler
from qbftui.debugger.profile.summary import Profile, summarise
from qbftui.debugger.recording import Recorder
from qbftui.debugger.runs import AnyRun, EngineRun, RecordedRun
from qbftui.debugger.timeline import Timeline
from solvers.engines.registry import find_engine
from solvers.errors import InputError, QbfError
from solvers.formula import Formula, Outline
from solvers.processes.worker import WorkerProcess
from solvers.processes.worker_server import WorkerRun
from solvers.runs.events import Event
from solvers.runs.run import Limits, Run

_SECONDS_BETWEEN_REPORTS = 0.4
_SLOW_SECONDS = 0.3
_MOST_SECONDS_FOR_OTHERS = 1.5


class Measurement:
    """A run at full speed under a profiler. Its `profile` can be read at any time, also after an interrupt."""

    def __init__(self, run: AnyRun, formula: Formula, outline: Outline) -> None:
        self._run = run
        self._name = run.name
        self._profiler = Profiler(formula, outline, run.clock)
        self._suggestions: list[str] = []

    @property
    def profile(self) -> Profile:
        profile = finished_profile(self._profiler, self._name)
        profile.findings += self._suggestions
        return profile

    def take(self, seconds: float | None, report: Callable[[Profile], None], recorder: Recorder | None = None) -> None:
        """Run for at most so many seconds and profile the run. Call `report` now and then with the profile so far."""
        profiler = self._profiler
        next_report = monotonic() + _SECONDS_BETWEEN_REPORTS

        def report_if_due(counters: Mapping[str, int]) -> None:
            """Report the profile so far if it is time to, at intervals that keep the cost of reporting small."""
            nonlocal next_report
            if (started := monotonic()) > next_report:
                with profiler.paused():
                    report(self.profile)
                next_report = monotonic() + max(_SECONDS_BETWEEN_REPORTS, 20 * (monotonic() - started))

        def record_too(message: Message) -> None:
            profiler(message)
            if recorder and isinstance(message, Event):
                with profiler.paused():
                    recorder.record([message])

        try:
            self._run.tell(record_too if recorder else profiler, Limits(seconds, progress=report_if_due))
        finally:
            if not profiler.result:
                profiler.end(outcome_event(None, {}, "it stops early"))

    def try_other_engines(self) -> None:
        """Suggest another engine after a slow run, if it decides the formula in a fraction of the time."""
        profile = self.profile
        if not isinstance(self._run, EngineRun) or profile.total.effort < _SLOW_SECONDS:
            return
        limits = Limits(min(_MOST_SECONDS_FOR_OTHERS, profile.total.effort / 3))
        with suppress(QbfError):
            result = find_engine("auto").solve(self._run.formula, limits)
            if result.truth is not None and result.engine != self._name:
                evidence = f"it decided this formula in {result.seconds:.2f} s"
                self._suggestions.append(f"The engine {result.engine} may suit better: {evidence}.")


def finished_profile(profiler: Profiler, engine: str) -> Profile:
    """Return the summary of a profiler's counts, with its findings."""
    profile = summarise(profiler, engine)
    profile.findings = findings(profiler, profile)
    return profile


def profile_of(timeline: Timeline, last_step: int) -> Profile:
    """Return the profile of a timeline up to a step. Effort is counted in steps, since it has no times."""
    profiler = Profiler(timeline.formula, timeline.outline)
    for step in range(1, last_step + 1):
        profiler(timeline.event(step))
    return finished_profile(profiler, timeline.engine)


class BackgroundProfile:
    """A profile that a child process makes by repeating a run.

    Runs repeat exactly, so its steps are those of the run that is being watched.
    """

    def __init__(self, run: AnyRun, formula: Formula, outline: Outline, seconds: float | None) -> None:
        self.latest: Profile | None = None
        self.error: QbfError | None = None
        bare = run if isinstance(run, RecordedRun) else replace(run, strategy_seconds=0)
        self._worker = WorkerProcess(partial(_prepare, bare, formula, outline))
        self._worker.submit(partial(_measure, seconds))

    @property
    def is_over(self) -> bool:
        return bool(self.error or (self.latest and self.latest.has_ended))

    def poll(self) -> bool:
        """Take in the child's latest profile, and return whether anything has changed."""
        before = self.latest, self.error
        try:
            while not self.is_over and (reply := self._worker.poll()):
                self.latest = reply.value
        except QbfError as error:
            self.error = error
        if self.is_over:
            self.close()
        return self.latest is not before[0] or self.error is not before[1]

    def close(self) -> None:
        self._worker.close()


def _prepare(subject: AnyRun, formula: Formula, outline: Outline, run: Run) -> Measurement:
    return Measurement(subject, formula, outline)


def _measure(seconds: float | None, measurement: Measurement, run: WorkerRun) -> Profile:
    """Profile a run in the worker, sending interim profiles, and return the final one."""
    with suppress(InputError):  # A damaged line ends the profile, and the run's own feed reports it.
        measurement.take(seconds, run.send_interim)
        measurement.try_other_engines()
    return measurement.profile
