"""Where a timeline's events come from: an engine in a child process, or a file."""

import subprocess
from collections.abc import Iterator, Mapping
from contextlib import suppress
from io import TextIOWrapper
from itertools import islice
from time import monotonic
from typing import Any, Protocol

from qbftui.debugger.outcome import RESULT, outcome_event
from qbftui.debugger.proofs import proof_events
from solvers.engines.events import Event, Observer
from solvers.engines.registry import find_engine
from solvers.engines.result import Result
from solvers.engines.run import Limits, Run
from solvers.errors import EngineFailure, InputError, LimitReached
from solvers.formats.qdimacs import write_qdimacs
from solvers.formats.qrp import QrpReader
from solvers.formula import Formula
from solvers.running.child import Child, Parent
from solvers.running.commands import started
from solvers.running.outside import is_depqbf_6, require_program
from solvers.strategy.reading import read_strategy, reading_lines

_BATCH = 500
_LITERALS_A_BATCH = 20_000
_SECONDS_A_BATCH = 0.05
_SECONDS_FOR_THE_STRATEGY = 2.0
_DEPQBF_FLAGS = ["--trace", "--dep-man=simple", "--traditional-qcdcl", "--no-qbce-dynamic"]
_DEPQBF_6_FLAGS = ["--no-dynamic-nenofex", "--no-trivial-falsity", "--no-trivial-truth"]


class Feed(Protocol):
    def pull(self, timeout: float) -> list[Event] | None:
        """Some more events: an empty list if none came in time, and None if there will be no more."""

    def close(self) -> None: ...


class FileFeed:
    def __init__(self, events: Iterator[Event]) -> None:
        self._events = events
        self._error: InputError | None = None

    def pull(self, timeout: float) -> list[Event] | None:
        if self._error:
            raise self._error
        batch: list[Event] = []
        try:
            batch.extend(islice(self._events, _BATCH))
        except InputError as error:  # The events before a damaged line are still good, and go first.
            self._error = error
            return batch
        return batch or None

    def close(self) -> None:
        self._events = iter(())


class LiveFeed:
    """The child stays one batch ahead of what has been pulled, so an endless run costs only what is looked at."""

    def __init__(self, formula: Formula, engine: str, with_strategy: bool = True) -> None:
        find_engine(engine).require(formula)
        if engine == "depqbf":
            require_program(engine)
        self.child = Child(_serve, formula, engine, with_strategy)
        self.child.send(True)
        self._ended = False

    def pull(self, timeout: float) -> list[Event] | None:
        if self._ended:
            return None
        if (batch := self.child.receive(timeout)) is None:
            return []
        self.child.send(True)
        self._ended = batch[-1][0] == RESULT
        return [Event(*fields) for fields in batch]

    def close(self) -> None:
        self._ended = True
        self.child.close()


class _Batcher:
    def __init__(self, parent: Parent) -> None:
        self.parent = parent
        self.batch: list[tuple[Any, ...]] = []
        self.literal_count = 0
        self.sent_at = monotonic()

    def add(self, event: Event) -> None:
        self.batch.append(tuple(event) if event.data else event[:-1])
        self.literal_count += len(event.literals)
        if len(self.batch) >= _BATCH or self.literal_count >= _LITERALS_A_BATCH or event.kind == RESULT:
            self.send()

    def send_if_stale(self, counters: Mapping[str, int]) -> None:
        if self.batch and monotonic() > self.sent_at + _SECONDS_A_BATCH:
            self.send()

    def send(self) -> None:
        self.parent.receive()
        self.parent.send(self.batch)
        self.batch, self.literal_count, self.sent_at = [], 0, monotonic()


def _serve(parent: Parent, formula: Formula, engine: str, with_strategy: bool) -> None:
    batcher = _Batcher(parent)
    if engine == "depqbf":
        _prove_with_depqbf(formula, batcher.add)
        return
    result = find_engine(engine).solve(formula, Limits(progress=batcher.send_if_stale), batcher.add)
    if batcher.batch:
        batcher.send()
    more = _strategy_in_words(formula, result) if with_strategy else {}
    batcher.add(outcome_event(result.truth, result.stats, result.stopped, **more))


def _strategy_in_words(formula: Formula, result: Result) -> dict[str, Any]:
    from solvers.strategy.checker import find_flaw  # Only the child needs python-sat.

    words: dict[str, Any] = {}
    limits = Limits(_SECONDS_FOR_THE_STRATEGY)
    with suppress(LimitReached, EngineFailure):
        strategy = result.build_strategy(limits)
        words["strategy"] = list(reading_lines(formula, read_strategy(formula, strategy)))
        words["checked"] = find_flaw(formula, strategy, Run(limits).tick) is None
    return words


def _prove_with_depqbf(formula: Formula, observer: Observer) -> None:
    """DepQBF allocates up to the largest variable, so it works on a copy that is numbered densely."""
    program = require_program("depqbf")
    words = [program, *_DEPQBF_FLAGS, *(_DEPQBF_6_FLAGS if is_depqbf_6(program) else ())]
    dense, original = formula.renumbered()
    with started(words, write_qdimacs(dense), subprocess.PIPE) as process:
        assert process.stdout
        proof = QrpReader(TextIOWrapper(process.stdout, errors="replace"), "depqbf's proof")
        for event in proof_events(proof, formula, original):
            observer(event)
