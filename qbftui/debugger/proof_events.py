"""A proof as a run: every step is checked, and those that matter become events."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing
from functools import partial

from qbftui.debugger.outcome import TRUTH_WORDS, Message, Status, ending, outcome_event
from solvers.checking.proofs.calculus import OutOfOrder, Unsound
from solvers.checking.proofs.checker import ProofChecker
from solvers.checking.proofs.extraction import extract_strategy
from solvers.checking.proofs.inputs import OpenedProof
from solvers.checking.proofs.store import ASSUMED, CUBE, INPUT, LONG_DISTANCE
from solvers.errors import InputError
from solvers.formats.qrp import ProofStep
from solvers.formula import Formula
from solvers.runs.events import Event, EventKind
from solvers.text import counted

_STEPS_A_REPORT = 512


class ProofTeller:
    """Checks a proof, and turns its steps into events.

    `original` maps the proof's literals back to those of `formula`, if the proof is of a renumbered copy.
    """

    def __init__(
        self, proof: OpenedProof, formula: Formula | None = None, original: Mapping[int, int] | None = None
    ) -> None:
        self._proof = proof
        self._original = original
        self._checker = ProofChecker(formula or proof.formula, proof.reading.input_count)
        self._store = self._checker.store
        self._index_at = array("q")
        """By place, the index under which a step was told."""
        self._next_index = len(self._checker.formula.clauses)

    def messages(
        self, all_steps: bool, strategy_seconds: float, share_read: Callable[[], float] = lambda: 0
    ) -> Iterator[Message]:
        """Yield the proof's events: with `all_steps` each as it is checked, and else the needed ones at the end."""
        with closing(self._store):
            try:
                for count, step in enumerate(self._steps(), 1):
                    try:
                        place = self._checker.take(step)
                    except Unsound as cause:
                        yield from self._tell_unsound(step, cause, all_steps)
                        return
                    if all_steps:
                        yield from self._learn_events([place])
                    if count % _STEPS_A_REPORT == 0:
                        yield Status("" if all_steps else f"checking the proof: {share_read():.0%}")
            except InputError:
                yield from self._learn_events(() if all_steps else range(len(self._store)))
                raise
            yield from self._conclude(all_steps, strategy_seconds)

    def _steps(self) -> Iterator[ProofStep]:
        """Yield the proof's steps, with their literals mapped back to the original formula's."""
        for step in self._proof.steps():
            if original := self._original:
                step = step._replace(literals=tuple(original.get(literal, literal) for literal in step.literals))
            yield step

    def _learn_events(self, places: Iterable[int]) -> Iterator[Event]:
        """Yield a `LEARN` event for the stored step at each of these places. Input clauses only get their index."""
        store, index_at, depths = self._store, self._index_at, self._checker.formula.prefix.depths
        index_at.frombytes(bytes(index_at.itemsize * (len(store) - len(index_at))))
        for place in places:
            if store.traits[place] & INPUT:
                index_at[place] = self._checker.clause_at[place]
                continue
            number, literals, parents, pivots = store[place]
            index_at[place] = self._next_index
            self._next_index += 1
            is_cube = bool(store.traits[place] & CUBE)
            data = {"number": number, "cube": is_cube, "parents": [index_at[parent] for parent in parents]}
            if pivots:
                data["pivots"] = [*pivots]
            elif literals:
                data["block"] = max(map(depths.__getitem__, literals))
            if not parents:
                data["assumed" if store.traits[place] & ASSUMED else "initial"] = True
            yield Event(EventKind.LEARN, literals, index_at[place], data=data)

    def _tell_unsound(self, step: ProofStep, cause: Unsound, all_steps: bool) -> Iterator[Message]:
        """Yield the messages that end a proof at an unsound step: its ancestors, the fault, and no verdict."""
        parents = [place for place in map(self._store.place_of, step.parents) if place is not None]
        yield Status(f"step {step.number} does not follow")
        yield from self._learn_events(() if all_steps else self._store.needed_by(parents))
        subject = f"step {step.number} (line {step.line} of the proof)" if step.line else f"step {step.number}"
        fault, advice = "is unsound", ""
        if isinstance(cause, OutOfOrder) and step.is_cube is not None:
            fault, advice = "breaks the prefix's order", ". Qute's --rrs does that, and cannot be checked here"
        known = tuple(literal for literal in step.literals if literal in self._checker.formula.prefix.depths)
        data = {"line": step.line, "step": step.number, "parents": [self._index_at[place] for place in parents]}
        yield Event(EventKind.UNSOUND, known, note=f"{subject} {fault}: {cause}{advice}", data=data)
        yield outcome_event(None, {}, f"step {step.number} {fault}")

    def _conclude(self, all_steps: bool, strategy_seconds: float) -> Iterator[Message]:
        """Yield the messages that end a proof whose steps all hold: the needed steps, the strategy and the result."""
        checker, store, claim = self._checker, self._store, self._proof.reader.claim
        step_count = len(store) - len(checker.clause_at)
        if checker.conclusion is None:
            yield Status(f"{counted(step_count, 'step')} hold, but prove nothing")
            yield from self._learn_events(() if all_steps else range(len(store)))
            yield from self._tell_no_verdict()
            return
        if self._proof.reading.only_verdict not in (None, checker.proved):
            yield Status("the header and the steps disagree")
            note = "the steps hold only with another number of clauses than the header's, which may change the verdict"
            yield Event(EventKind.UNSOUND, note=f"{note}. --formula FILE settles it")
            yield outcome_event(None, {}, "the proof has two readings")
            return
        needed = store.needed_by([checker.conclusion])
        needed_count = sum(not store.traits[place] & INPUT for place in needed)
        size = f"{needed_count:,} of {counted(step_count, 'step')}"
        is_sound = claim in (None, checker.proved)
        yield Status(f"checked: {TRUTH_WORDS[checker.proved]} by {size}" if is_sound else "a wrong last line", is_sound)
        yield from self._learn_events(() if all_steps else needed)
        if not is_sound:
            yield from self._tell_no_verdict()
            return
        stats = {"steps": step_count, "needed": needed_count}
        if store.traits[checker.conclusion] & LONG_DISTANCE:
            yield outcome_event(checker.proved, stats, f"by long-distance resolution, in {size}", long_distance=True)
        else:
            result = outcome_event(checker.proved, stats, f"by Q-resolution, in {size}")
            yield from ending(checker.formula, result, partial(extract_strategy, checker, needed), strategy_seconds)

    def _tell_no_verdict(self) -> Iterator[Event]:
        """Yield the events that end a proof without a verdict, and say why it has none."""
        claim = self._proof.reader.claim
        if claim is not False and any(traits & ASSUMED for traits in self._store.traits):
            yield outcome_event(None, {}, "the solver starts from cubes of its own, which cannot be checked")
        elif claim is None:
            yield outcome_event(None, {}, "the proof ends early")
        else:
            missing = f"the proof claims {'SAT' if claim else 'UNSAT'}"
            yield Event(EventKind.UNSOUND, note=f"{missing}, but derives no empty {'cube' if claim else 'clause'}")
            yield outcome_event(None, {}, "its last line is not proved")
