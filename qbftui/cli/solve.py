"""`qbftui solve`."""

import json
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from time import monotonic

import click

from qbftui.cli.common import ENGINE, SECONDS, formula_argument, json_option, max_size_option, open_formula, warn
from solvers.engines.registry import find_engine
from solvers.engines.result import Result
from solvers.engines.run import Limits
from solvers.errors import LimitReached, located
from solvers.formats.files import MEBIBYTE, source_name
from solvers.formula import Formula, Prefix

_EXIT_STATUS = {True: 10, False: 20, None: 0}
_ANSWER = {True: 1, False: 0, None: -1}
_GRACE = 0.1


@click.command("solve")
@formula_argument
@click.option("--engine", type=ENGINE, default="auto", show_default=True, help="See `qbftui engines`.")
@click.option("--timeout", type=SECONDS, help="Give up after this long, reading and certificate included.")
@click.option("--memory", type=click.IntRange(min=1), metavar="MIB", help="Give up beyond this much memory.")
@click.option("--jobs", type=click.IntRange(min=1), metavar="N", help="Cores for `auto`.  [default: all]")
@click.option("--certificate", metavar="CERT", help="Write the winner's strategy: .aag or .aig (AIGER), or .txt.")
@json_option
@max_size_option
def command(
    source: str,
    engine: str,
    timeout: float | None,
    memory: int | None,
    jobs: int | None,
    certificate: str | None,
    as_json: bool,
    size_limit: int,
) -> None:
    """Decide a formula. Exits 10 if it is true, 20 if it is false, 0 if unknown."""
    started = monotonic()
    limits = Limits(timeout, memory and memory * MEBIBYTE, jobs)

    def what_is_left() -> Limits:
        return limits if timeout is None else replace(limits, seconds=timeout - (monotonic() - started))

    formula = Formula(Prefix(), [])
    try:
        with _deadline(timeout):
            formula = open_formula(source, size_limit)
            result = find_engine(engine).solve(formula, what_is_left())
    except LimitReached as limit:
        result = Result(None, find_engine(engine).name, monotonic() - started, {}, stopped=str(limit))
    click.echo(_as_json(result) if as_json else _as_qdimacs(result, formula))
    if certificate and result.truth is None:
        warn(located(source_name(certificate), None, "not written, as there is no verdict."))
    elif certificate:
        _certify(certificate, formula, result, what_is_left())
    raise SystemExit(_EXIT_STATUS[result.truth])


@contextmanager
def _deadline(seconds: float | None) -> Iterator[None]:
    """Engines watch the clock themselves. This covers the stretches that do not, such as reading."""
    if seconds is None or seconds > 1e8 or not hasattr(signal, "setitimer"):
        yield
        return

    def expire(*_: object) -> None:
        raise LimitReached("out of time")

    before = signal.signal(signal.SIGALRM, expire)
    signal.setitimer(signal.ITIMER_REAL, seconds + _GRACE)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def _certify(path: str, formula: Formula, result: Result, limits: Limits) -> None:
    from solvers.formats.certificates import save_certificate

    try:
        save_certificate(path, formula, result.build_strategy(limits))
    except LimitReached as limit:
        warn(located(source_name(path), None, f"not written: {limit}. Another engine may do better."))


def _as_qdimacs(result: Result, formula: Formula) -> str:
    lines = [f"s cnf {_ANSWER[result.truth]} {formula.largest_variable} {len(formula.clauses)}"]
    lines += (f"V {literal} 0" for literal in result.move or ())
    # Where the numbers are ours and not the file's, say what they stand for.
    move, words = set(result.move or ()), formula.circuit.words if formula.circuit else ()
    lines += (f"c {formula.show_value(literal)}" for literal in result.move or () if abs(literal) in words)
    lines += (f"c {domain.name} = {value.label}" for domain in formula.domains if (value := domain.value(move)))
    return "\n".join(lines)


def _as_json(result: Result) -> str:
    return json.dumps(
        {
            "truth": result.truth,
            "engine": result.engine,
            "seconds": round(result.seconds, 6),
            "stats": result.stats,
            "move": result.move,
            "stopped": result.stopped or None,
        }
    )
