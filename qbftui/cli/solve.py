"""The `qbftui solve` command."""

import sys
from dataclasses import replace
from time import monotonic
from typing import Any
lazy import json

import click

from qbftui.cli.common import ENGINE, SECONDS, formula_argument, json_option, max_size_option, open_formula, warn
from qbftui.cli.interrupts import Expired, OutOfMemory, deadline, exit_at_once, memory_budget
from solvers.engines.registry import find_engine
from solvers.engines.result import Result
from solvers.errors import LimitReached, located
from solvers.files.input import MEBIBYTE, FileTooLarge, source_name
from solvers.files.output import check_outputs
from solvers.formula import Formula, Prefix
from solvers.runs.run import Limits
lazy from qbftui.cli.all_moves import AllMoves
lazy from solvers.formats.certificates import save_certificate

_EXIT_STATUS = {True: 10, False: 20, None: 0}
_ANSWER = {True: 1, False: 0, None: -1}
_GRACE = 0.2


@click.command("solve")
@formula_argument
@click.option(
    "--engine",
    type=ENGINE,
    default="auto",
    show_default=True,
    help="Solve with this engine; `qbftui engines` lists them.",
)
@click.option(
    "--timeout", type=SECONDS, help="Give up after this many seconds, which include reading and the certificate."
)
@click.option(
    "--memory",
    type=click.IntRange(min=1),
    metavar="MIB",
    help="Give up if all processes together use more memory than this.",
)
@click.option(
    "--jobs", type=click.IntRange(min=1), metavar="N", help="Let `auto` use this many cores. By default it uses all."
)
@click.option("--certificate", metavar="CERT", help="Write the winner's strategy: .aag or .aig (AIGER), or .txt.")
@click.option("--all-moves", is_flag=True, help="Also list and count every winning first move.")
@json_option
@max_size_option
def command(
    source: str,
    engine: str,
    timeout: float | None,
    memory: int | None,
    jobs: int | None,
    certificate: str | None,
    all_moves: bool,
    as_json: bool,
    size_limit: int,
) -> None:
    """Decide a formula. The exit status is 10 if it is true, 20 if it is false, and 0 if that is unknown."""
    started, stats = monotonic(), dict[str, int]()
    most_bytes = memory and memory * MEBIBYTE

    def seconds_left(grace: float = 0) -> float | None:
        return None if timeout is None else timeout + grace - (monotonic() - started)

    def limits() -> Limits:
        """Return the engine's limits, which end a little after the command's own deadline."""
        return Limits(seconds_left(_GRACE), most_bytes, jobs, progress=stats.update)

    def find_all_moves(result: Result) -> AllMoves:
        """Return all winning first moves, or only the result's own if a limit is reached."""
        try:
            with deadline(seconds_left(_GRACE), budget):
                return AllMoves.find(formula, result, replace(limits(), seconds=seconds_left(), progress=None))
        except Expired as limit:
            return AllMoves.only_one(formula, result, str(limit))

    def answer(result: Result) -> None:
        """Print the result as QDIMACS output or JSON, with all moves if they were asked for, and any warnings."""
        if not as_json:
            click.echo(_as_qdimacs(result, formula))
        moves = find_all_moves(result) if all_moves and result.truth is not None else None
        if as_json:
            click.echo(json.dumps(_as_json(result) | ({"all_moves": moves and moves.as_json()} if all_moves else {})))
        elif moves:
            click.echo("\n".join(f"c {line}" for line in moves.lines()))
        if result.warning:
            warn(f"{result.warning}. The move shown is another, which it says wins.")
        if result.truth is None and not as_json and sys.stderr.isatty():
            warn(f"no verdict: {result.stopped}.")
        if certificate and result.truth is None:
            warn(located(source_name(certificate), None, "not written, as there is no verdict."))

    formula, budget = Formula(Prefix(), []), memory_budget(most_bytes)
    try:
        with deadline(seconds_left(_GRACE), budget):
            formula = _read(source, size_limit, most_bytes)
        check_outputs(certificate)
        with deadline(seconds_left(), budget):
            result = find_engine(engine).solve(formula, limits())
    except Expired as limit:
        answer(Result(None, find_engine(engine).name, monotonic() - started, stats, stopped=str(limit)))
        exit_at_once(_EXIT_STATUS[None])
    answer(result)
    if certificate and result.truth is not None:
        try:
            with deadline(seconds_left(), budget):
                _certify(certificate, formula, result, limits())
        except (LimitReached, Expired) as limit:
            warn(located(source_name(certificate), None, f"not written: {limit}. Another engine may do better."))
            exit_at_once(_EXIT_STATUS[result.truth])
    raise SystemExit(_EXIT_STATUS[result.truth])


def _read(source: str, size_limit: int, most_bytes: int | None) -> Formula:
    """Load a formula, and raise OutOfMemory for a file that cannot fit in the memory limit.

    A file is held twice at first, as bytes and as text, and faster than memory is measured.
    """
    if most_bytes is None or most_bytes // 2 >= size_limit:
        return open_formula(source, size_limit)
    try:
        return open_formula(source, most_bytes // 2)
    except FileTooLarge:
        raise OutOfMemory from None


def _certify(path: str, formula: Formula, result: Result, limits: Limits) -> None:
    save_certificate(path, formula, result.build_strategy(limits))


def _as_qdimacs(result: Result, formula: Formula) -> str:
    """Return a result in the QDIMACS output format, with comments that give the move by name."""
    lines = [f"s cnf {_ANSWER[result.truth]} {formula.largest_variable} {len(formula.clauses)}"]
    lines += (f"V {literal} 0" for literal in result.move or ())
    # Where the numbers are ours and not the file's, say what they stand for.
    move, words = set(result.move or ()), formula.circuit.words if formula.circuit else ()
    values = formula.domains or formula.stated.values
    bits = {variable for value in values for variable in value.variables}
    named = [literal for literal in result.move or () if abs(literal) in words and abs(literal) not in bits]
    lines += (f"c {formula.show_value(literal)}" for literal in named)
    lines += (f"c {value.name} = {option.label}" for value in values if (option := value.option(move)))
    if formula.typed and result.truth is not None and sys.stdout and sys.stdout.isatty():
        lines.append(f"c the formula is {str(result.truth).lower()}")
    return "\n".join(lines)


def _as_json(result: Result) -> dict[str, Any]:
    """Return a result as the data that `solve --json` prints."""
    return {
        "truth": result.truth,
        "engine": result.engine,
        "seconds": round(result.seconds, 6),
        "stats": result.stats,
        "move": result.move,
        "stopped": result.stopped or None,
    }
