"""The kinds of run. Each can be told from its start any number of times, here or in a child process."""

import subprocess
import threading
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from time import perf_counter, thread_time
from typing import IO, ClassVar

from qbftui.debugger.outcome import OUT_OF_TIME, Message, ending, outcome_event
from qbftui.debugger.recording import Recording
from qbftui.debugger.stored import START, StoredFile
from solvers.checking.proofs.inputs import OpenedProof, ProofReading
from solvers.engines.registry import ENGINE_NAMES, find_engine
from solvers.errors import InputError, LimitReached
from solvers.formats.bqrp import BinaryQrpReader, is_binary_proof
from solvers.formats.qdimacs import write_qdimacs
from solvers.formats.qrp import QrpReader
from solvers.formula import Formula
from solvers.runs.run import Limits, Run
from solvers.strategy.strategy import Strategy
lazy from qbftui.debugger.proof_events import ProofTeller
lazy from solvers.engines.outside import depqbf_flags, require_program
lazy from solvers.processes.commands import started

Listener = Callable[[Message], None]
Clock = Callable[[], float]

PROOF_NAMES = ("proof", "depqbf")
"""The runs whose steps are those of a proof."""

DEPQBF_FLAGS = ("--trace", "--dep-man=simple", "--traditional-qcdcl", "--no-qbce-dynamic")
DEPQBF_CAVEAT = (
    "to write a proof, DepQBF runs without its dependency scheme, QPUP learning and blocked clause elimination."
    " That can take it from hundredths of a second to minutes, so this is not the run that `solve` makes."
)


@dataclass(frozen=True)
class EngineRun:
    """A run of an engine on a formula."""

    formula: Formula
    engine: str
    strategy_seconds: float = 0

    @property
    def clock(self) -> Clock:
        """The clock by which to profile this run.

        It is processor time, which other programs do not disturb, unless the engine works in a process of its own.
        """
        name = self.engine.partition(":")[0]
        return thread_time if name in ENGINE_NAMES and name != "bdd" else perf_counter

    @property
    def name(self) -> str:
        return find_engine(self.engine).name

    def tell(self, listen: Listener, limits: Limits) -> None:
        """Run the engine, and send its events and its result to `listen`."""
        result = find_engine(self.engine).solve(self.formula, limits, listen)

        def build(tick: Callable[[], None]) -> Strategy:
            return result.build_strategy(replace(limits, seconds=None, progress=lambda counters: tick()))

        last = outcome_event(result.truth, result.stats, result.stopped)
        for message in ending(self.formula, last, build, self.strategy_seconds):
            listen(message)


@dataclass(frozen=True)
class DepqbfRun:
    """A run of DepQBF, seen through its proof. It is not timed, since most of the time goes to checking steps."""

    formula: Formula
    strategy_seconds: float = 0
    name: ClassVar[str] = "depqbf"
    clock: ClassVar[None] = None

    def tell(self, listen: Listener, limits: Limits) -> None:
        """Run DepQBF, and send each checked step of its proof and then the result to `listen`.

        DepQBF allocates up to the largest variable, so it works on a copy that is numbered densely.
        """
        program = require_program("depqbf")
        words = [program, *DEPQBF_FLAGS, *depqbf_flags(program, for_proof=True)]
        dense, original = self.formula.renumbered()
        run = Run(limits)
        with started(words, write_qdimacs(dense), subprocess.PIPE) as process:
            assert process.stdout
            alarm = threading.Timer(min(run.seconds_left, threading.TIMEOUT_MAX), process.kill)
            alarm.daemon = True
            alarm.start()
            try:
                proof = OpenedProof(QrpReader(process.stdout, "depqbf's proof"), trust_header=True)
                messages = ProofTeller(proof, self.formula, original).messages(True, self.strategy_seconds)
                _pass_on(messages, listen, run)
            except InputError:
                if run.seconds_left > 0:
                    raise
                listen(outcome_event(None, {}, OUT_OF_TIME))
            finally:
                alarm.cancel()


@dataclass(frozen=True)
class ProofRun:
    """A run that checks and replays a proof file."""

    file: StoredFile
    all_steps: bool = False
    strategy_seconds: float = 0
    formula: Formula | None = None
    """The formula that the user gave with the proof, if any."""
    reading: ProofReading | None = None
    name: ClassVar[str] = "proof"
    clock: ClassVar[None] = None

    def opened(self, stream: IO[bytes]) -> OpenedProof:
        """Open the proof in this stream with the reader for its format, text or binary."""
        is_binary = is_binary_proof(stream.read(START))
        stream.seek(0)
        reader = (BinaryQrpReader if is_binary else QrpReader)(stream, self.file.name)
        return OpenedProof(reader, self.formula, self.reading)

    def messages(self) -> Iterator[Message]:
        """Check the proof, and yield its events and status messages."""
        with self.file.open() as stream:
            teller = ProofTeller(self.opened(stream))
            yield from teller.messages(self.all_steps, self.strategy_seconds, lambda: stream.tell() / self.file.size)

    def tell(self, listen: Listener, limits: Limits) -> None:
        _pass_on(self.messages(), listen, Run(limits))


@dataclass(frozen=True)
class RecordedRun:
    """A run that replays a recording."""

    file: StoredFile
    name: str
    warnings: list[str]
    """Is added to when the end is read."""
    clock: ClassVar[None] = None

    def messages(self) -> Iterator[Message]:
        """Yield the recording's events, and then add its warnings to `warnings`."""
        with self.file.open() as stream:
            recording = Recording(stream, self.file.name)
            yield from recording.events()
            self.warnings.extend(warning for warning in recording.warnings if warning not in self.warnings)

    def tell(self, listen: Listener, limits: Limits) -> None:
        _pass_on(self.messages(), listen, Run(limits))


AnyRun = EngineRun | DepqbfRun | ProofRun | RecordedRun


def _pass_on(messages: Iterator[Message], listen: Listener, run: Run) -> None:
    """Send each message to `listen`. If the run reaches a limit, end with a result that has no verdict."""
    with closing(messages):  # type: ignore[type-var]
        try:
            for message in messages:
                run.tick()
                listen(message)
        except LimitReached as stop:
            listen(outcome_event(None, {}, str(stop)))
