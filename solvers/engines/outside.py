"""Other people's solvers as engines: found on PATH by name, or given as a command."""

import os
import re
import shutil
import subprocess
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial

from solvers.engines.engine import Engine
from solvers.engines.result import Verdict
from solvers.errors import EngineFailure
from solvers.formats.qdimacs import write_qdimacs
from solvers.formula import Formula
from solvers.processes.commands import run_command, split_command
from solvers.runs.run import Run
from solvers.text import printable

_MOVE_FLAGS = {"depqbf": ["--qdo"], "caqe": ["--qdo"], "qute": ["--partial-certificate"], "rareqs": []}
_MOVE_LINE = re.compile(r"^[Vv]\s(.*)", re.MULTILINE)
_LITERAL = re.compile(r"(?<!\S)[-+]?[0-9]{1,18}(?!\S)")


def find_program(name: str) -> str | None:
    """Where a known solver is, under its own name or the one that the package pyqbf gives it."""
    return shutil.which(name) or shutil.which(f"pyqbf_{name}")


def require_program(name: str) -> str:
    if not (program := find_program(name)):
        raise EngineFailure(f"{name} is not on PATH. Install it, or give its command as 'cmd:/path/to/{name} {{}}'.")
    return program


@cache
def _depqbf_version(program: str) -> float:
    """The versions count as decimal fractions do: 5.01, 6.0, 6.01, 6.03."""
    with suppress(OSError, subprocess.SubprocessError):
        banner = subprocess.run([program, "--version"], capture_output=True, stdin=subprocess.DEVNULL, timeout=5)
        if match := re.search(rb"DepQBF ([0-9]+(?:\.[0-9]+)?)", banner.stdout + banner.stderr):
            return float(match[1])
    return 0


def depqbf_flags(program: str, for_proof: bool = False) -> list[str]:
    """What this version needs in order to print a move or a proof. Each aborts on the flags of the others."""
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
        ask = partial(_ask, name, command(), run)
        truth, claimed = ask(formula)
        return Verdict(truth, _winning_move(ask, formula, truth, claimed))

    return Engine(name, decide, idea="an outside solver", source="")


def _ask(name: str, words: Sequence[str], run: Run, formula: Formula) -> tuple[bool, list[int]]:
    """The solver's verdict and whatever literals it printed. It gets a tidy file, as solvers are strict."""
    renumbered, original = formula.renumbered()
    if not renumbered.clauses or not all(renumbered.clauses):
        return not renumbered.clauses, []
    run.counters["calls"] += 1
    outcome = run_command(words, write_qdimacs(renumbered), run.tick)
    if outcome.truth is None:
        raise EngineFailure(f"{name} gave no answer: it {outcome.describe()}.")
    printed = (int(word) for line in _MOVE_LINE.findall(outcome.output) for word in _LITERAL.findall(line))
    return outcome.truth, [original[literal] for literal in printed if literal in original]


def _winning_move(
    ask: Callable[[Formula], tuple[bool, list[int]]], formula: Formula, truth: bool, claimed: list[int]
) -> Iterator[int]:
    """A printed move may be partial, and no default is safe for the rest: each guess is put to the solver again."""
    unset = list(formula.game_prefix.blocks[0].variables) if formula.game_prefix.blocks else []
    while unset:
        printed = {abs(literal): literal for literal in claimed}
        whole = [printed.get(variable, -variable) for variable in unset]
        partial_move = [printed[variable] for variable in unset if variable in printed]
        for move in filter(None, (whole, partial_move, [-unset[0]], [unset[0]])):
            answer, claimed = ask(formula.restrict(move))
            if answer == truth:
                break
        else:
            raise EngineFailure("the outside solver contradicts itself: by its own word, no move wins.")
        yield from move
        formula, done = formula.restrict(move), set(map(abs, move))
        unset = [variable for variable in unset if variable not in done]
