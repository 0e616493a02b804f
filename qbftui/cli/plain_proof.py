"""`qbftui play --plain` for a proof puzzle: one step in each line, for scripts and screen readers."""

import sys
from collections.abc import Callable, Iterable
from contextlib import closing

import click

from qbftui.course.proof_task import rule_paragraphs
from qbftui.playing.attempt_at_proof import ProofAttempt
from qbftui.playing.store import Store
from solvers.errors import QbfError
from solvers.text import printable

_COMMANDS = "At any time: undo, hint, answer, show, restart, help, quit."


def prove_in_lines(attempt: ProofAttempt) -> None:
    """Run a proof puzzle in lines. A script starts afresh, and a person resumes their draft."""
    with closing(attempt):
        attempt.start(Store.shared(), keeps_draft=bool(sys.stdin and sys.stdin.isatty()))
        if attempt.is_won:
            attempt.restart()
        click.echo("\n".join(filter(None, (f"{attempt.puzzle.id}: {attempt.puzzle.title}", attempt.puzzle.story))))
        _show(attempt)
        _instruct(attempt)
        for line in sys.stdin or ():
            if (text := printable(line.lstrip("\ufeff").strip())) == "quit":
                break
            try:
                _take(attempt, text)
            except QbfError as error:
                click.echo(f"error: {error}", err=True)
            if attempt.is_won:
                _congratulate(attempt)
                break
        click.echo(f"result: {'solved' if attempt.is_won else 'unfinished'}")


def _take(attempt: ProofAttempt, text: str) -> None:
    """Handle one line of input: a command or a step."""
    commands: dict[str, Callable[[], None]] = {
        "undo": attempt.undo,
        "restart": attempt.restart,
        "hint": lambda: click.echo(f"hint: {attempt.hint()}"),
        "answer": lambda: _say_indented(attempt.reveal()),
        "show": lambda: _show(attempt),
        "help": lambda: _instruct(attempt),
    }
    if text in commands:
        commands[text]()
    elif text and not text.startswith("#"):
        attempt.step(text)
        _show(attempt, start=len(attempt.proof.lines))


def _show(attempt: ProofAttempt, start: int = 0) -> None:
    """Print the proof's lines from a number on, or the prefix and all of them."""
    proof = attempt.proof
    if not start:
        blocks = (f"{block.player} {' '.join(map(proof.formula.name, block.variables))}" for block in proof.prefix)
        _say_indented(blocks)
    for number, line in enumerate(proof.lines, 1):
        if number >= start:
            origin = f"  ({proof.origin(line)})" if proof.origin(line) else ""
            click.echo(printable(f"{number:>3}  {proof.show(line)}{origin}"))


def _instruct(attempt: ProofAttempt) -> None:
    """Print the rules of the calculus, and how to type a step."""
    for name, text in rule_paragraphs(attempt.proof):
        click.echo(f"{name}: {text}")
    cube = ", or cube a -b" * attempt.proof.uses_cubes
    click.echo(f"Type a step, as in: resolve 3 5, or reduce 7{cube}. {_COMMANDS}")


def _congratulate(attempt: ProofAttempt) -> None:
    """Print praise, the strategy that the finished proof holds, and the puzzle's lesson."""
    click.echo(attempt.praise())
    click.echo(f"The proof holds this winning strategy of {attempt.proof.keeper.opponent.symbol} (checked):")
    _say_indented(attempt.strategy_lines())
    if attempt.puzzle.lesson:
        click.echo(attempt.puzzle.lesson)


def _say_indented(lines: Iterable[str]) -> None:
    for line in lines:
        click.echo(f"  {printable(line)}".rstrip())
