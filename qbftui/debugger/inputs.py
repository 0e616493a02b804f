"""What `trace` can open: a formula to run an engine on, a recorded run, or a proof."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import IO

from qbftui.debugger.cursor import Cursor
from qbftui.debugger.feeds import Feed, FileFeed, LiveFeed
from qbftui.debugger.late_outline import MOST_CLAUSES_WAITED_FOR
from qbftui.debugger.recording import Recorder, Recording, is_recording
from qbftui.debugger.runs import DEPQBF_CAVEAT, AnyRun, DepqbfRun, EngineRun, ProofRun, RecordedRun
from qbftui.debugger.stored import START, in_plain_lines, store
from qbftui.debugger.timeline import Timeline
from qbftui.game.outlines import bare_outline, outline_for_play
from qbftui.sources import is_file, open_source
from solvers.engines.registry import find_engine
from solvers.errors import InputError, located
from solvers.files.encodings import decode
from solvers.files.input import Progress, source_name, unpacked
from solvers.formats.formulas import formula_in
from solvers.formats.qrp import is_proof
from solvers.formula import Formula, Outline
lazy from qbftui.debugger.run_check import RunCheck
lazy from solvers.checking.formula_match import formula_mismatch
lazy from solvers.engines.modern.auto import contenders
lazy from solvers.engines.outside import require_program


@dataclass
class Subject:
    """What `trace` has opened: a formula, and perhaps a finished run of it.

    `engine` is the default if there is no `finished` run. `warnings` may grow later.
    """

    formula: Formula
    engine: str
    warnings: list[str]
    finished: ProofRun | RecordedRun | None = None

    @property
    def source(self) -> str:
        """The name of the file that holds the steps, or else that of the formula."""
        return self.finished.file.name if self.finished else self.formula.source

    @cached_property
    def outline(self) -> Outline:
        return outline_for_play(self.formula)

    def run(self, engine: str | None = None, strategy_seconds: float = 0, all_steps: bool = False) -> AnyRun:
        """Return the finished run, or a new one if there is none or an engine is named."""
        if isinstance(self.finished, ProofRun) and not engine:
            return replace(self.finished, strategy_seconds=strategy_seconds, all_steps=all_steps)
        if self.finished and not engine:
            return self.finished
        engine = engine or self.engine
        if engine == "depqbf":
            require_program(engine)
            if DEPQBF_CAVEAT not in self.warnings:
                self.warnings.append(DEPQBF_CAVEAT)
            return DepqbfRun(self.formula, strategy_seconds)
        engine = contenders(self.formula)[0] if engine == "auto" else engine
        find_engine(engine).require(self.formula)
        return EngineRun(self.formula, engine, strategy_seconds)

    def start(
        self,
        run: AnyRun | str | None = None,
        record: str | None = None,
        on_screen: bool = True,
        check_seconds: float | None = None,
    ) -> Cursor:
        """Start a run, or the engine with this name, and return a cursor on it. A recording's check starts too.

        A screen must not wait, so there a proof is checked in a child, and a large formula's outline comes later.
        """
        if run is None or isinstance(run, str):
            run = self.run(run, strategy_seconds=2)
        recorder = Recorder(record, self.formula, run.name) if record else None
        feed: Feed
        if isinstance(run, RecordedRun) or (isinstance(run, ProofRun) and not on_screen):
            feed = FileFeed(run.messages())
        else:
            feed = LiveFeed(run)
        is_late = on_screen and len(self.formula.clauses) > MOST_CLAUSES_WAITED_FOR
        outline = bare_outline(self.formula) if is_late else self.outline
        cursor = Cursor(Timeline(self.formula, run.name, outline), feed, recorder, run)
        if isinstance(run, RecordedRun):
            cursor.check = RunCheck(run.file, check_seconds)
        return cursor


def formula_subject(formula: Formula, engine: str | None = None) -> Subject:
    """Return the subject for tracing a formula, with this engine or the default for its kind."""
    return Subject(formula, engine or ("subset-dp" if formula.domains else "qcdcl-textbook"), list(formula.warnings))


def open_subject(
    source: str, size_limit: int, progress: Progress | None = None, proved: Formula | None = None
) -> Subject:
    """Open a puzzle, a formula, a recording or a proof. A run or a proof must be of `proved`, if that is given."""
    if not is_file(source):
        formula, _, puzzle = open_source(source)
        return formula_subject(formula, puzzle.engine if puzzle else None)
    name = source_name(source)
    with unpacked(source, size_limit) as file:
        if subject := finished_subject(file, name, proved):
            return subject
        file.seek(0)
        return formula_subject(formula_in(decode(file.read()), name, progress))


def finished_subject(file: IO[bytes], name: str, proved: Formula | None = None) -> Subject | None:
    """Open a recording or a proof. Return None if the file holds neither."""
    file = in_plain_lines(file)
    start = file.read(START)
    file.seek(0)
    if is_recording(start):
        recording = Recording(file, name)
        recorded = RecordedRun(store(file, name), recording.engine, [])
        return Subject(_recorded_formula(recording, proved), recording.engine, recorded.warnings, recorded)
    if not is_proof(file):
        return None
    run = ProofRun(store(file, name), formula=proved)
    with run.file.open() as stream:
        proof = run.opened(stream)
    return Subject(proof.formula, run.name, proof.warnings, replace(run, reading=proof.reading))


def _recorded_formula(recording: Recording, given: Formula | None) -> Formula:
    """Return a recording's formula, with the names of the `given` one. Raise an error if the two differ."""
    formula = recording.formula
    if given is None:
        return formula
    if mismatch := formula_mismatch(formula, given):
        problem = f"this is a run on another formula than {given.source}: {mismatch}. Check the solver's parser."
        raise InputError(located(recording.source, 1, problem))
    names = {variable: name for variable, name in given.names.items() if variable in formula.prefix.depths}
    return replace(formula, names=names or formula.names, source=given.source)
