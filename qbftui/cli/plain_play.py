"""`qbftui play --plain`: the game in lines, for scripts and screen readers."""

import re
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from itertools import pairwise

import click

from qbftui.analysis.results import Reviewed
from qbftui.cli.common import keyboard_path, warn
from qbftui.game.commentary import ending
from qbftui.game.game import Reserve
from qbftui.game.moves import Move, names_a_value, show_move
from qbftui.game.outlines import speaks_in_rules
from qbftui.game.position import ClausePosition
from qbftui.playing.session import Session
from qbftui.playing.store import Store
from solvers.errors import QbfError
from solvers.formula.trail import Step
from solvers.text import counted, listed

_HELP = (
    "Type t or f for the next variable, or several at once: a -b c=0 coat=heavy. Or one of: hint, finish (the engine"
    " ends your move), undo, redo, show, why, review, help, quit."
)
_MOST_LISTED = 30


def play_in_lines(session: Session) -> None:
    """Play a session's game on standard input and output, and close the session."""
    session.game.set_reserve(Reserve.NOTHING)
    with closing(session):
        _PlainGame(session).play()


def _is_interactive() -> bool:
    return bool(sys.stdin and sys.stdin.isatty())


def _typed_lines(session: Session) -> Iterator[str]:
    """Yield the user's lines from standard input, or from the terminal if the formula came through a pipe."""
    if session.request.source != "-":
        yield from sys.stdin or ()
        return
    with suppress(OSError), open(keyboard_path(), errors="replace") as terminal:
        yield from terminal


class _PlainGame:
    """The line-by-line dialogue for a game."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.game, self.formula = session.game, session.game.formula
        self.told = 0
        self.commands: dict[str, Callable[[], None]] = {
            "hint": lambda: session.hint(lambda text, has_more: click.echo(f"hint: {text}")),
            "finish": session.finish_block,
            "undo": session.undo,
            "redo": session.redo,
            "show": self.show,
            "why": lambda: session.explain(self.say_all),
            "review": lambda: session.review(self.say_review),
            "help": lambda: click.echo(_HELP),
        }

    def play(self) -> None:
        """Play the game to its end or the end of the input, and print the result."""
        game, lines = self.game, _typed_lines(self.session)
        self.introduce()
        self.start()
        self.settle()
        while not game.winner:
            self.prompt()
            if (text := next(lines, None)) is None or (text := text.strip().lstrip("\ufeff")) == "quit":
                break
            try:
                self.take(text)
                self.settle()
            except QbfError as error:
                click.echo(f"error: {error}", err=True)
        if game.winner:
            self.draw()
            click.echo(ending(game.position))
        if self.session.medal and self.session.puzzle and self.session.puzzle.lesson:
            click.echo(self.session.puzzle.lesson)
        if shared := self.session.share_line:
            click.echo(f"To share: {shared}")
        click.echo(" ".join(["assignment:", *map(str, game.assignment)]))
        click.echo(f"result: {f'{game.winner} wins' if game.winner else 'unfinished'}")

    def introduce(self) -> None:
        """Print the formula's size, the sides, and a puzzle's story."""
        game, puzzle = self.game, self.session.puzzle
        size = f"{counted(len(self.formula.game_prefix.variables), 'variable')}"
        sides = {"both": "You play both sides", "none": f"{game.setup.opponent_name} plays both sides"}
        against = f" against {game.setup.opponent_name}" if game.has_opponent else ""
        you = sides.get(game.side) or f"You play {game.side}{against}"
        click.echo(f"{self.formula.source}: {size}. {you}. Type help for help.")
        if puzzle and puzzle.story:
            click.echo(puzzle.story)
        if puzzle and puzzle.rules:
            click.echo(puzzle.rules)

    def start(self) -> None:
        """Start the session. A script's games are not kept, but its puzzles' medals are."""
        session = self.session
        is_saved = session.puzzle or _is_interactive()
        session.sets_helpers = _is_interactive()
        session.start(Store.shared() if is_saved else None, analyse=False)
        if session.assertions:
            session.check_assertions(lambda report: self.say_all(report.lines))

    def take(self, text: str) -> None:
        """Handle one line of input: a command, a prediction or a move."""
        if text in self.commands and not self.formula.find_literal(text):
            self.commands[text]()
        elif text.startswith(":") and text[1:] in self.commands:  # For when a variable has a command's name.
            self.commands[text[1:]]()
        elif (predicted := re.fullmatch(r":?predict ([0-9])", text)) and self.session.quiz.predictions:
            self.session.predict(int(predicted[1]))
            click.echo(self.session.quiz.verdict())
        elif text and not text.startswith("#"):
            self.move(text)

    def move(self, text: str) -> None:
        """Make a typed move. Once a script names a value, helpers are set for it from then on."""
        session, position = self.session, self.game.position
        if not session.sets_helpers and not position.board and names_a_value(text, position):
            session.sets_helpers = True
            session.reconsider()
            self.settle()
        session.play(text)

    def settle(self) -> None:
        """Print what has happened, wait for the opponent's reply and other background work, and print that too."""
        worker = self.session.worker
        self.tell_news()
        worker.wait()
        if worker.trouble:
            warn(worker.trouble)
            worker.trouble = ""
        self.tell_news()

    def tell_news(self) -> None:
        """Print the moves and forced values since the last call."""
        position = self.game.position
        start = min(self.told, len(position.steps))
        moves = {move.start: move for move in self.game.moves if move.start >= start}
        for begin, end in pairwise(sorted({start, *moves, len(position.steps)})):
            if move := moves.get(begin):
                self.tell_move(move)
            if not position.board:
                self.tell_forced([step for step in position.steps[begin:end] if step.reason is not None])
        self.told = len(position.steps)

    def tell_move(self, move: Move) -> None:
        """Print one move. Of a move that sets only several helpers, print just their number."""
        position, note = self.game.position, f" ({move.note})" if move.note else ""
        if position.outline.helpers.issuperset(map(abs, move.literals)) and len(move.literals) > 1:
            click.echo(f"  {counted(len(move.literals), 'helper')} of {move.player} set{note}")
        else:
            click.echo(f"{move.player} plays {show_move(move.literals, position, _MOST_LISTED)}{note}")

    def tell_forced(self, steps: list[Step]) -> None:
        """Print forced values with their clauses, or in a large formula grouped by rule."""
        formula, outline = self.formula, self.game.position.outline
        if not speaks_in_rules(formula, outline):
            for literal, reason in steps:
                assert reason is not None
                clause = formula.show_clause(formula.clauses[reason], 12)
                click.echo(f"  {formula.show_value(literal)} is forced by {formula.cite(reason)}: {clause}")
            return
        true_by_rule = defaultdict(list)
        for literal, reason in steps:
            if literal > 0 and reason is not None:
                rule = outline.rule_of[reason]
                true_by_rule[rule.section or rule.name].append(formula.name(literal))
        for title, names in true_by_rule.items():
            click.echo(f"  {listed(names)} true, by “{title}”")

    def draw(self) -> None:
        """Print the position's picture, if the game has one."""
        if picture := self.session.picture:
            self.say_all(picture.lines(self.game.position.true))

    def prompt(self) -> None:
        """Print the picture, any question or advice, and the moves that are open."""
        position, puzzle = self.game.position, self.session.puzzle
        self.draw()
        self.say_all(self.session.quiz.lines())
        if puzzle and (advice := puzzle.coaching(self.formula, position.true)):
            click.echo(advice)
        if options := position.options():
            click.echo(f"{self.game.to_move} to choose: {listed([option.label for option in options], _MOST_LISTED)}")
        else:
            names = dict.fromkeys(map(position.move_name, position.due_variables()))
            click.echo(f"{self.game.to_move} to set: {listed([*names], 12)}")

    def say_all(self, lines: list[str]) -> None:
        for line in lines:
            click.echo(line)

    def say_review(self, moves: list[Reviewed]) -> None:
        for _, move, shown, winner, mistake in moves:
            verdict = f"{winner} can win" if winner else "not known who can win"
            click.echo(f"{move.player} played {shown}: {verdict}. {mistake}".rstrip())

    def show(self) -> None:
        """Print the clauses or constraints that are still open."""
        position, formula = self.game.position, self.formula
        if isinstance(position, ClausePosition):
            trail = position.trail
            still_open = (index for index in trail.clauses if not trail.satisfied[index])
            self.say_all([f"{formula.cite(i)}: {formula.show_clause(trail.remainder(i))}" for i in still_open])
        elif circuit := formula.circuit:
            values = circuit.evaluate(position.true)
            self.say_all([f"open: {formula.cite_constraint(x)}" for x in circuit.constraints if x not in values])
