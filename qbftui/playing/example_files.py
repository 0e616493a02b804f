"""Files of example plays, as the play screen uses them: it opens the play that fails, and adds the user's own."""

from pathlib import Path
from typing import NamedTuple

from solvers.checking.plays.checker import check_plays
from solvers.checking.plays.examples import ExamplePlay, Examples
from solvers.checking.plays.failures import ClueKind, FailureKind, PlayFailure
from solvers.checking.plays.reader import load_plays, parse_plays
from solvers.checking.plays.wording import FailureWording, summary
from solvers.checking.plays.writer import HEADER, Play
from solvers.errors import InputError, located
from solvers.files.input import source_name
from solvers.files.output import write_errors
from solvers.formula import Formula, Outline
from solvers.notation.gates import needed_by
from solvers.outline.demands import demands_in_order, keep_in_order
from solvers.outline.inference.finder import find_outline
from solvers.runs.run import Run
from solvers.sat import Sat


class FailingPlay(NamedTuple):
    """What a file of plays has to show. With no `literals`, it has only the `headline`."""

    headline: str
    literals: tuple[int, ...] = ()
    """A value for each variable: the play's moves, and what the formula makes of them."""
    expected: tuple[int, ...] = ()
    """The literals that the real game has."""


def first_failing_play(path: str, formula: Formula) -> FailingPlay:
    """Check a file of plays, and return the first play in it that fails."""
    examples = load_plays(path, formula, find_outline(formula))
    failure = min(check_plays(examples, Run()), key=lambda each: each.line_number, default=None)
    if failure is None:
        return FailingPlay(f"{examples.source}: {summary(examples, [])[0]}. There is none to open.")
    headline = located(examples.source, failure.line_number, FailureWording(examples, failure).headline())
    if failure.kind is FailureKind.ORDER:
        return FailingPlay(headline)
    literals = _completed(examples, failure)
    return FailingPlay(headline, literals, _expected(examples, failure.play, literals))


def _completed(examples: Examples, failure: PlayFailure) -> tuple[int, ...]:
    """Complete a play so that it keeps the formula's rules for as long as it can, and then its own expectations.

    If a gate that nothing reads would have stopped ∃, the completion is one in which that gate is false.
    """
    formula, play, sat = examples.formula, failure.play, Sat(lambda: None)
    gates = {**(formula.circuit.gates if formula.circuit else {}), **examples.gates}
    sat.add_all(clause for number, gate in gates.items() for clause in gate.definition(number))
    fixed = [(literal,) for literal in (*play.given(formula.game_prefix), *failure.chosen)]
    expected = [(literal,) for line in play.expectations for literal in line.literals]
    unread = [(-clue.demands[0].head,) for clue in failure.clues if clue.kind is ClueKind.UNUSED]
    keep_in_order(sat, [*fixed, *demands_in_order(formula, examples.outline), *unread, *expected])
    return tuple(sat.values(formula.game_prefix.variables))


def _expected(examples: Examples, play: ExamplePlay, literals: tuple[int, ...]) -> tuple[int, ...]:
    """Return the literals that a play's expectations imply, given ∀'s values among `literals`."""
    stated = [literal for line in play.expectations for literal in line.literals]
    gates, sat = needed_by(stated, examples.gates), Sat(lambda: None)
    sat.add_all(clause for number, gate in gates.items() for clause in gate.definition(number))
    universal = filter(examples.formula.prefix.universals.__contains__, literals)
    sat.add_all((literal,) for literal in (*stated, *play.moves, *universal))
    read = {abs(literal) for literal in stated}.union(*(map(abs, gate.inputs) for gate in gates.values()))
    candidates = sat.values(sorted(read - gates.keys())) if sat.solve() else []
    return tuple(literal for literal in candidates if not sat.solve([sat.literal(-literal)]))


def add_play(path: str, play: Play, formula: Formula, outline: Outline) -> None:
    """Append a play to a file of plays, or start that file. A file that holds anything else is left alone."""
    file = Path(path)
    with write_errors(path):
        before = file.read_bytes().decode(errors="replace") if file.is_file() else ""
    addition = f"\n{play}" if before.strip() else f"{HEADER}\n\n{play}"
    try:
        parse_plays(before + addition, formula, outline, source_name(path))
    except InputError as error:
        raise InputError(f"nothing was saved, since it would not read as plays of this formula. {error}") from None
    with write_errors(path), file.open("a", encoding="utf-8") as stream:
        stream.write(addition)
