"""Other people's solvers as engines: found on PATH by name, or given as a command."""

import os
import re
import shutil
import subprocess
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from tempfile import NamedTemporaryFile

from solvers.engines.engine import Engine
from solvers.engines.result import Verdict
from solvers.errors import EngineFailure
from solvers.formats.qdimacs import write_qdimacs
from solvers.formula import Formula, Player
from solvers.processes.commands import run_command, split_command
from solvers.runs.run import Limits, Run
from solvers.text import listed, printable
lazy from solvers.engines.modern import cegar

_MOVE_FLAGS = {"depqbf": ["--qdo"], "caqe": ["--qdo"], "qute": ["--partial-certificate"], "rareqs": []}
_SECONDS_TO_FIND_THE_WRONG_ANSWER = 2


def find_program(name: str) -> str | None:
    """Return the path of a known solver, under its own name or the one that the package pyqbf gives it."""
    return shutil.which(name) or shutil.which(f"pyqbf_{name}")


def require_program(name: str) -> str:
    if not (program := find_program(name)):
        raise EngineFailure(f"{name} is not on PATH. Install it, or give its command as 'cmd:/path/to/{name} {{}}'.")
    return program


@cache
def _depqbf_version(program: str) -> float:
    """Return DepQBF's version. Its numbers count as decimal fractions do: 5.01, 6.0, 6.01, 6.03."""
    with suppress(OSError, subprocess.SubprocessError):
        banner = subprocess.run([program, "--version"], capture_output=True, stdin=subprocess.DEVNULL, timeout=5)
        if match := re.search(rb"DepQBF ([0-9]+(?:\.[0-9]+)?)", banner.stdout + banner.stderr):
            return float(match[1])
    return 0


def depqbf_flags(program: str, for_proof: bool = False) -> list[str]:
    """Return the flags that this version needs to print a move or a proof. It aborts on those of others."""
    version = _depqbf_version(program)
    if version < 6:
        return []
    no_helper = "--no-dynamic-bloqqer" if version < 6.02 else "--no-dynamic-nenofex"
    return [no_helper, "--no-trivial-falsity", "--no-trivial-truth"] if for_proof else [no_helper]


def known_command(name: str) -> list[str]:
    program = require_program(name)
    extra = depqbf_flags(program) if name == "depqbf" else []
    return [program, *_MOVE_FLAGS[name], *extra]


def named_engine(name: str) -> Engine:
    return _engine(name, partial(known_command, name))


def command_engine(command: str) -> Engine:
    words = split_command(command)
    return _engine(printable(os.path.basename(words[0])), lambda: words)


def _engine(name: str, command: Callable[[], Sequence[str]]) -> Engine:
    def decide(formula: Formula, run: Run) -> Verdict:
        return _Interview(name, command(), run).verdict(formula)

    return Engine(name, decide, idea="an outside solver", source="")


class _Interview:
    """Asks an outside solver for a verdict, and then for enough further verdicts to be sure of its move."""

    def __init__(self, name: str, words: Sequence[str], run: Run) -> None:
        self._name = name
        self._words = words
        self._run = run
        self._warning = ""

    def verdict(self, formula: Formula) -> Verdict:
        """Return the solver's verdict, with a confirmed winning move if the first player wins."""
        truth, printed = self._ask(formula)
        if formula.game_prefix.first_player is not Player.winning(truth):
            return Verdict(truth)
        move = [*self._winning_move(formula, truth, printed)]
        return Verdict(truth, move, warning=self._warning)

    def _ask(self, formula: Formula) -> tuple[bool, list[int]]:
        """Return the solver's verdict and the literals that it printed. It gets a tidy file, as solvers are strict."""
        renumbered, original = formula.renumbered()
        if not renumbered.clauses or not all(renumbered.clauses):
            return not renumbered.clauses, []
        self._run.counters["calls"] += 1
        outcome = run_command(self._words, write_qdimacs(renumbered), self._run.tick)
        if outcome.truth is None:
            raise EngineFailure(f"{self._name} gave no answer: it {outcome.describe()}.")
        return outcome.truth, [original[literal] for literal in outcome.move if literal in original]

    def _winning_move(self, formula: Formula, truth: bool, claimed: list[int]) -> Iterator[int]:
        """Yield a whole first move. A printed one may be partial or wrong, so each guess goes back to the solver."""
        unset = list(formula.game_prefix.blocks[0].variables) if formula.game_prefix.blocks else []
        while unset:
            values = {abs(literal): literal for literal in claimed}
            whole = tuple(values.get(variable, -variable) for variable in unset)
            printed = tuple(values[variable] for variable in unset if variable in values)
            for move in filter(None, dict.fromkeys([whole, printed, (-unset[0],), (unset[0],)])):
                answer, claimed = self._ask(formula.restrict(move))
                if answer == truth:
                    break
                if move == printed and not self._warning:
                    words = listed([*map(formula.show_value, printed)])
                    self._warning = f"{self._name} printed the move {words}, which loses by its own verdict"
            else:
                branches = [(formula.restrict([literal]), not truth) for literal in (unset[0], -unset[0])]
                raise EngineFailure(report_contradiction(self._name, [(formula, truth), *branches]))
            yield from move
            formula, done = formula.restrict(move), set(map(abs, move))
            unset = [variable for variable in unset if variable not in done]


def report_contradiction(name: str, answers: Sequence[tuple[Formula, bool]]) -> str:
    """Save a formula that a solver got wrong, and return a sentence that says where.

    `answers` are verdicts that cannot all be right. If `cegar` cannot tell in time which is wrong, the first is saved.
    """
    limits = Limits(_SECONDS_TO_FIND_THE_WRONG_ANSWER / len(answers))
    wrong = (answer for answer in answers if cegar.ENGINE.solve(answer[0], limits).truth is (not answer[1]))
    return f"{name} contradicts itself. {save_misjudged(name, *next(wrong, answers[0]))}"


def save_misjudged(name: str, formula: Formula, said: bool) -> str:
    """Save a formula on which a solver gave a wrong verdict, and return a sentence that says where."""
    text = write_qdimacs(formula.renumbered()[0], [f"{name} says that this formula is {str(said).lower()}"])
    try:
        with NamedTemporaryFile("wb", prefix="contradiction-", suffix=".qdimacs", delete=False) as file:
            file.write(text.encode())
    except OSError as error:
        return f"The formula could not be saved: {error.strerror}."
    return f"The formula is saved as {file.name}."
