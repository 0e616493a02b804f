"""`qbftui play --plain`: the game in lines, for scripts and screen readers."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from typing import Any

import click

from qbftui.analysis.results import Hint, Reviewed
from qbftui.cli.common import warn
from qbftui.game.commentary import ending
from qbftui.game.moves import IllegalMove, show_move
from qbftui.game.position import ClausePosition
from qbftui.playing.keeping import keep
from qbftui.playing.session import Session
from qbftui.playing.sitting import Sitting
from qbftui.playing.store import Store
from solvers.errors import QbfError
from solvers.text import counted, listed

_HELP = (
    "Type t or f for the next variable, or several at once: a -b c=0. Or one of: hint, finish (the engine ends your"
    " move), undo, redo, show, why, review, help, quit."
)
_MOST_LISTED = 30


def play_in_lines(sitting: Sitting) -> None:
    with closing(Session(sitting.game, analyse=False)) as session:
        _PlainGame(sitting, session).play()


def _typed_lines(sitting: Sitting) -> Iterator[str]:
    """From standard input, unless the formula came that way: then from the terminal, if there is one."""
    if sitting.request.source != "-":
        yield from sys.stdin or ()
        return
    with suppress(OSError), open(os.ctermid(), errors="replace") as terminal:
        yield from terminal


class _PlainGame:
    def __init__(self, sitting: Sitting, session: Session) -> None:
        self.sitting = sitting
        self.session = session
        self.game, self.formula = sitting.game, sitting.game.formula
        self.told = 0
        self.hints: list[str] = []
        self.commands: dict[str, Callable[[], None]] = {
            "hint": self.hint,
            "finish": self.finish,
            "undo": self.undo,
            "redo": self.redo,
            "show": self.show,
            "why": lambda: self.ask("explain", self.say_all, False),
            "review": lambda: self.ask("review", self.say_review, self.game.moves),
            "help": lambda: click.echo(_HELP),
        }

    def play(self) -> None:
        game, lines = self.game, _typed_lines(self.sitting)
        self.introduce()
        self.settle()
        while not game.winner:
            self.prompt()
            if (text := next(lines, None)) is None or (text := text.strip().lstrip("\ufeff")) == "quit":
                break
            try:
                self.take(text)
            except QbfError as error:
                click.echo(f"error: {error}", err=True)
        if game.winner:
            click.echo(ending(game.position))
        if self.sitting.is_solved and self.sitting.puzzle and self.sitting.puzzle.lesson:
            click.echo(self.sitting.puzzle.lesson)
        click.echo(" ".join(["assignment:", *map(str, game.assignment)]))
        click.echo(f"result: {f'{game.winner} wins' if game.winner else 'unfinished'}")

    def introduce(self) -> None:
        game, puzzle = self.game, self.sitting.puzzle
        size = f"{counted(len(self.formula.game_prefix.variables), 'variable')}"
        sides = {"both": "You play both sides", "none": f"{game.setup.opponent_name} plays both sides"}
        you = sides.get(game.side) or f"You play {game.side} against {game.setup.opponent_name}"
        click.echo(f"{self.formula.source}: {size}. {you}. Type help for help.")
        if puzzle and puzzle.story:
            click.echo(puzzle.story)
        if self.sitting.assertions:
            self.ask("check_assertions", lambda report: self.say_all(report.lines), self.sitting.assertions)

    def take(self, text: str) -> None:
        if text in self.commands and not self.formula.find_literal(text):
            self.commands[text]()
        elif text.startswith(":") and text[1:] in self.commands:  # For when a variable has a command's name.
            self.commands[text[1:]]()
        elif text and not text.startswith("#"):
            self.game.play(text)
            self.settle()

    def settle(self) -> None:
        """Tell what has happened, let the opponent reply, and tell that too."""
        self.hints = []
        self.tell_news()
        self.session.resume()
        self.wait()
        self.tell_news()
        if self.sitting.puzzle or sys.stdin.isatty():
            keep(self.sitting, Store.shared())

    def wait(self) -> None:
        self.session.wait()
        if self.session.trouble:
            warn(self.session.trouble)
            self.session.trouble = ""

    def tell_news(self) -> None:
        position, formula = self.game.position, self.formula
        moves = {move.start: move for move in self.game.moves}
        for place, (literal, reason) in enumerate(position.steps[self.told :], self.told):
            if move := moves.get(place):
                note = f" ({move.note})" if move.note else ""
                click.echo(f"{move.player} plays {show_move(move.literals, position, _MOST_LISTED)}{note}")
            elif reason is not None and not position.board:
                clause = formula.show_clause(formula.clauses[reason], 12)
                click.echo(f"  {formula.show_value(literal)} is forced by {formula.cite(reason)}: {clause}")
        self.told = len(position.steps)

    def prompt(self) -> None:
        position, puzzle = self.game.position, self.sitting.puzzle
        if position.board:
            self.say_all(position.board.drawn(position.true))
        if puzzle and (advice := puzzle.coaching(self.formula, position.true)):
            click.echo(advice)
        if options := position.options():
            click.echo(f"{self.game.to_move} to choose: {listed([option.label for option in options], _MOST_LISTED)}")
        else:
            click.echo(f"{self.game.to_move} to set: {listed([*map(self.formula.name, self.game.playable)], 12)}")

    def ask(self, job: str, receiver: Callable[[Any], None], *arguments: Any) -> None:
        self.sitting.helped = True
        self.session.ask(job, receiver, *arguments)
        self.wait()

    def say_all(self, lines: list[str]) -> None:
        click.echo("\n".join(lines))

    def say_review(self, moves: list[Reviewed]) -> None:
        for move, shown, winner, mistake in moves:
            verdict = f"{winner} can win" if winner else "not known who can win"
            click.echo(f"{move.player} played {shown}: {verdict}. {mistake}".rstrip())

    def hint(self) -> None:
        def take(hint: Hint) -> None:
            self.hints = self.sitting.hint_stages(hint)

        if not self.hints:
            self.ask("hint", take)
        if self.hints:
            click.echo(f"hint: {self.hints.pop(0)}")

    def finish(self) -> None:
        self.sitting.helped = True
        self.session.finish_block()
        self.wait()
        self.settle()

    def undo(self) -> None:
        if not self.game.undo():
            raise IllegalMove("there is nothing to undo.")
        self.sitting.helped = True
        self.told = len(self.game.position.steps)
        self.settle()

    def redo(self) -> None:
        if not self.game.redo():
            raise IllegalMove("there is nothing to redo.")
        self.settle()

    def show(self) -> None:
        position, formula = self.game.position, self.formula
        if isinstance(position, ClausePosition):
            trail = position.trail
            still_open = (index for index in trail.clauses if not trail.satisfied[index])
            self.say_all([f"{formula.cite(i)}: {formula.show_clause(trail.remainder(i))}" for i in still_open])
        elif circuit := formula.circuit:
            values = circuit.evaluate(position.true)
            self.say_all([f"open: {formula.cite_constraint(x)}" for x in circuit.constraints if x not in values])
