"""What `trace` can open: a formula to run an engine on, a recorded run, or a proof."""

from typing import NamedTuple

from qbftui.debugger.cursor import Cursor
from qbftui.debugger.feeds import Feed, FileFeed, LiveFeed
from qbftui.debugger.proofs import proof_events
from qbftui.debugger.recording import Recorder, Recording, is_recording
from qbftui.debugger.timeline import Timeline
from qbftui.sources import is_file, open_source
from solvers.engines.modern.auto import contenders
from solvers.engines.registry import find_engine
from solvers.formats.files import Progress, read_text, source_name, split_lines
from solvers.formats.formulas import formula_in
from solvers.formats.qrp import QrpReader, is_qrp
from solvers.formula import Formula


class Subject(NamedTuple):
    """`engine` made the `finished` run if there is one, and is otherwise the default. `warnings` may grow later."""

    formula: Formula
    engine: str
    warnings: list[str]
    finished: Feed | None = None

    def start(self, engine: str | None = None, record: str | None = None, with_strategy: bool = True) -> Cursor:
        """The finished run, or a new one if there is none or an engine is named."""
        if self.finished and not engine:
            name, feed = self.engine, self.finished
        else:
            engine = engine or self.engine
            engine = contenders(self.formula)[0] if engine == "auto" else engine
            name, feed = find_engine(engine).name, LiveFeed(self.formula, engine, with_strategy)
        return Cursor(Timeline(self.formula, name), feed, Recorder(record, self.formula, name) if record else None)


def formula_subject(formula: Formula, engine: str | None = None) -> Subject:
    return Subject(formula, engine or ("subset-dp" if formula.domains else "qcdcl"), list(formula.warnings))


def open_subject(source: str, size_limit: int, progress: Progress | None = None) -> Subject:
    if not is_file(source):
        formula, _, puzzle = open_source(source)
        return formula_subject(formula, puzzle.engine if puzzle else None)
    file, name = read_text(source, size_limit), source_name(source)
    if is_recording(file.text):
        recording = Recording(file.certain(name), name)
        return Subject(recording.formula, recording.engine, recording.warnings, FileFeed(recording.events()))
    if is_qrp(file.text):
        proof = QrpReader(split_lines(file.text), name)
        return Subject(proof.formula, "proof", [], FileFeed(proof_events(proof, proof.formula)))
    return formula_subject(formula_in(file, name, progress))
