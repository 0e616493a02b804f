"""`qbftui play --plain` for a strategy or a repair: the same steps in lines, for scripts and screen readers."""

import re
import sys
from collections.abc import Callable
from contextlib import closing
from pkgutil import resolve_name

import click

from qbftui.course.task_moves import blocks_of, declared, told
from qbftui.playing.attempt import Attempt
from qbftui.playing.attempt_at_repair import RepairAttempt
from qbftui.playing.attempts import ANSWERED_KINDS
from qbftui.playing.draft import AttemptStage
from qbftui.playing.store import Store
from solvers.errors import QbfError
from solvers.text import printable, quoted

_HOW = {
    AttemptStage.FIND: "Type its moves, as in: a=1 n=3 -b. The others keep their values. Type none if there is none.",
    AttemptStage.ACCUSE: "Type its number.",
    AttemptStage.WRITE: "Type your lines. An empty line, or test, tests them.",
}
_COMMANDS = "At any time: hint, answer, show, notation, restart, help, quit."


def write_in_lines(attempt: Attempt) -> None:
    """Run the `--plain` front end of the attempt's kind of puzzle."""
    resolve_name(ANSWERED_KINDS[attempt.puzzle.kind].plain)(attempt)


def edit_in_lines(attempt: Attempt) -> None:
    """Run a strategy or repair puzzle in lines. A script starts afresh, and a person resumes their draft."""
    with closing(attempt):
        attempt.start(Store.shared(), keeps_draft=bool(sys.stdin and sys.stdin.isatty()))
        _PlainAttempt(attempt).run()


class _PlainAttempt:
    """The line-by-line dialogue for a strategy or repair puzzle."""

    def __init__(self, attempt: Attempt) -> None:
        self.attempt = attempt
        self.lines: list[str] = []
        """Those typed since the last test."""
        self.commands: dict[str, Callable[[], None]] = {
            "test": self.test,
            "keep": self.keep,
            "hint": lambda: click.echo(f"hint: {attempt.hint()}"),
            "answer": lambda: _say_indented(attempt.reveal()),
            "show": self.show,
            "notation": self.say_notation,
            "restart": self.restart,
            "help": self.instruct,
        }

    def run(self) -> None:
        """Print the puzzle, handle lines of input until it is solved or they end, and print the result."""
        attempt = self.attempt
        click.echo(f"{attempt.puzzle.id}: {attempt.puzzle.title}")
        for text in filter(None, (attempt.puzzle.story, attempt.puzzle.rules)):
            click.echo(text)
        self.show()
        self.instruct()
        for line in sys.stdin or ():
            if (text := printable(line.lstrip("\ufeff").strip())) == "quit":
                break
            self.try_to(self.take, text)
            if attempt.is_won:
                break
        else:
            self.try_to(self.take, "")
        click.echo(f"result: {'solved' if attempt.is_won else 'unfinished'}")

    def try_to(self, take: Callable[[str], None], text: str) -> None:
        """Call `take` on a line of input, and print any `QbfError` instead of raising it."""
        try:
            take(text)
        except QbfError as error:
            click.echo(f"error: {error}", err=True)

    def take(self, text: str) -> None:
        """Handle one line of input: a command, a claim, or part of the answer."""
        attempt = self.attempt
        if command := self.commands.get(text.removeprefix(":")):
            command()
        elif attempt.draft.step is AttemptStage.WRITE:
            self.write(text)
        elif text and not text.startswith("#"):
            assert isinstance(attempt, RepairAttempt)
            click.echo(
                self.find(attempt, text) if attempt.draft.step is AttemptStage.FIND else self.accuse(attempt, text)
            )
            self.instruct()

    def show(self) -> None:
        """Print the puzzle's formula."""
        attempt = self.attempt
        if isinstance(attempt, RepairAttempt):
            for number, part in enumerate(attempt.task.parts, 1):
                for place, line in enumerate(
                    part.split("\n") if part else ["(a rule is missing)"] * attempt.task.is_hunt
                ):
                    click.echo(f"{'' if place else number:>3}  {printable(line)}")
            return
        _say_indented([f"{block[0].player} {declared(block)}" for block in blocks_of(attempt.model.moves)])
        _say_indented([*attempt.model.statements])

    def instruct(self) -> None:
        """Print what to type at this stage, and the current draft if there is one."""
        attempt = self.attempt
        click.echo(f"{attempt.instruction} {_HOW[attempt.draft.step]} {_COMMANDS}")
        if attempt.draft.step is AttemptStage.WRITE and attempt.draft.text.strip():
            click.echo("What you type replaces this text, unless you say keep:")
            _say_indented(attempt.draft.text.split("\n"))

    def say_notation(self) -> None:
        _say_indented([f"{example:20}{meaning}" for example, meaning in self.attempt.task.reference])
        click.echo("\n".join(self.attempt.task.notes))

    def keep(self) -> None:
        """Take up the saved draft, so that further lines are added to it."""
        self.lines = self.attempt.draft.text.split("\n")

    def restart(self) -> None:
        self.attempt.restart()
        self.lines = []
        self.instruct()

    def find(self, attempt: RepairAttempt, text: str) -> str:
        """Claim the play that a line describes, and return the reply."""
        if text == "none":
            return attempt.claim_no_play()
        moves = {move.name: move for move in attempt.model.moves}
        for word in re.sub(r"\s*=\s*", "=", text).split():
            name, _, label = word.removesuffix(",").partition("=")
            if not label and name not in moves and name[:1] in ("-", "!", "¬"):
                name, label = name[1:], "0"
            if name not in moves:
                raise QbfError(f"{quoted(name)} is no move of this formula.")
            attempt.set_move(moves[name], label or "1")
        self.say_play()
        click.echo(f"As written, {attempt.model.ending(attempt.play)}.")
        return attempt.claim_play()

    def accuse(self, attempt: RepairAttempt, text: str) -> str:
        """Accuse the rule that a line gives by its number or name, and return the reply."""
        numbers = {str(part + 1): part for part in range(len(attempt.task.parts))}
        words = {word: part for part, word in enumerate(attempt.task.suspects)}
        if (part := (words | numbers).get(text.strip('"'))) is None:
            raise QbfError(f"type a number from 1 to {len(numbers)}. `show` lists them.")
        return attempt.accuse(part)

    def write(self, text: str) -> None:
        """Add a line to the answer. An empty line tests the answer instead."""
        if text:
            self.lines.append(text)
            self.attempt.write("\n".join(self.lines))
        elif self.lines:
            self.test()

    def test(self) -> None:
        """Test the answer, and print the verdict."""
        attempt = self.attempt
        if attempt.draft.step is not AttemptStage.WRITE:
            raise QbfError(f"there is nothing to test yet. {attempt.instruction}")
        self.lines = []
        attempt.test()
        while not (verdict := attempt.poll(timeout=1)):
            pass
        if verdict.kind == "unreadable":
            raise QbfError(verdict.words)
        if attempt.is_won:
            click.echo("\n".join(filter(None, (attempt.praise(), attempt.puzzle.lesson))))
        else:
            click.echo(verdict.words)
            self.say_play()

    def say_play(self) -> None:
        """Print the attempt's current play, and its picture if the puzzle has one."""
        attempt = self.attempt
        _say_indented(told(attempt.model.moves, attempt.play))
        if attempt.play and attempt.picture:
            _say_indented(attempt.picture.lines(set(attempt.play)))


def _say_indented(lines: list[str]) -> None:
    for line in lines:
        click.echo(f"  {printable(line)}".rstrip())
