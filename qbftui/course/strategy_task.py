"""A strategy puzzle: the user writes a line for each of their moves, and wins if no play beats them."""

from dataclasses import replace
from math import prod

from puzzles.puzzle import Puzzle
from qbftui.course.notation_help import REFERENCE, SIZE, WHO_WINS
from qbftui.course.task import AnswerVerdict, Task, TaskFormula
from solvers.checking.strategies import judge
from solvers.formula import EXISTS, FORALL, Formula
from solvers.notation.errors import NOWHERE, NotationError
from solvers.notation.printer import show_name
from solvers.notation.scope import FormulaScope
from solvers.outline.inference.finder import find_outline
from solvers.runs.run import Limits
from solvers.strategy_text.compiler import IllegalStrategy, Proposal, propose
from solvers.strategy_text.parser import StrategyText, parse_strategy
from solvers.text import listed, quoted

_MOST_PLAYS_COUNTED = 10**9


class StrategyTask(Task):
    """Judges a written strategy against every play of the opponent."""

    instruction = "Write a line for each move."
    reference = REFERENCE["strategy"]
    notes = (WHO_WINS, SIZE)

    def __init__(self, puzzle: Puzzle, formula: Formula) -> None:
        player, table = puzzle.side or EXISTS, puzzle.task
        table.allow("answer", "start", "write")
        is_in_notation = any(rule.holds for rule in formula.stated.rules)
        outline = formula.stated if is_in_notation else find_outline(formula)
        self.model = TaskFormula(formula, outline, helpers=formula.stated.helpers)
        self.player = player
        whole = formula.stated.values if is_in_notation else ()
        self._hidden = {formula.name(bit): value.name for value in whole for bit in value.variables}
        own = {move.name: move for move in self.model.moves if move.player is player}
        names = table.texts("write") or list(own)
        if not names:
            raise table.error("side", f"{player.symbol} has no move in this formula")
        if stray := next((name for name in names if name not in own), None):
            raise table.error("write", f"{quoted(stray)} is none of {player.symbol}'s moves, {listed(list(own))}")
        self.wanted = [own[name] for name in names]
        if table.texts("write"):  # Otherwise a guessed helper may be the very move that the puzzle is about.
            written = {variable for move in self.wanted for variable in move.value.variables}
            self.model = replace(self.model, helpers=outline.helpers - written)
        self.start = "\n".join(table.lines("start") or [f"{show_name(name)} = " for name in names])
        self.answer = "\n".join(table.lines("answer"))
        try:
            self.smallest = self.check(self.answer).size if self.answer else None
        except NotationError as error:
            raise table.error("answer", f"in line {error.line or 1} of it, {error.problem.rstrip('.')}") from None

    def check(self, text: str) -> AnswerVerdict:
        return AnswerVerdict("readable", size=self._read(text)[0].size)

    def test(self, text: str, limits: Limits) -> AnswerVerdict:
        """Judge whether a written strategy wins every play."""
        written, proposal = self._read(text)
        judgement = judge(self.model.formula, lambda: self.model.outline, proposal, limits)
        if judgement.wins:
            return AnswerVerdict("right", self._victory(), size=written.size)
        play = judgement.play or ()
        if judgement.verdict == "illegal":
            _, line, column = judgement.place or NOWHERE
            return AnswerVerdict(
                "wrong", f"that is no legal move: {judgement.message}.", line, column, written.size, play
            )
        if judgement.broken and not self.model.formula.circuit:
            play = tuple(judgement.broken.true)  # With the helpers as they follow, so that the rule is seen to fail.
        if judgement.rule:
            reason = f"you break “{judgement.rule.name}”"
        else:
            reason = "it makes the formula false" if self.player is EXISTS else "it keeps every rule"
        message = f"{self.player.opponent.symbol} beats it with this play: {reason}."
        return AnswerVerdict("wrong", message, size=written.size, play=play)

    def _victory(self) -> str:
        """Return the message for a winning strategy, with the number of plays that it beats where that is useful."""
        plays = prod(len(move.value.options) for move in self.model.moves if move.player is not self.player)
        has_illegal_plays = any(rule.duty is FORALL for rule in self.model.formula.stated.rules)
        if has_illegal_plays or not 2 < plays <= _MOST_PLAYS_COUNTED:
            return "No play beats it."
        return f"It wins all {plays:,} plays that {self.player.opponent.symbol} can try."

    def _read(self, text: str) -> tuple[StrategyText, Proposal]:
        """Parse and compile a strategy. Raise a `NotationError` if it is illegal or leaves out a wanted move."""
        written = parse_strategy(text)
        self._refuse_bits(written)
        try:
            proposal = propose(FormulaScope(self.model.formula, self.model.outline), written, self.player)
        except IllegalStrategy as illegal:
            raise NotationError(illegal.place, f"{illegal.problem}.") from None
        omitted = set(proposal.omitted)
        if missing := [move.name for move in self.wanted if not omitted.isdisjoint(move.value.variables)]:
            raise NotationError(NOWHERE, f"there is no line yet for {listed(missing)}.")
        return written, proposal

    def _refuse_bits(self, written: StrategyText) -> None:
        """Raise an error if a strategy uses single bits of a value.

        Two codes may spell one option, so such a strategy could be beaten by a difference that no play shows.
        """
        for line in (*written.moves, *written.definitions):
            read = [(str(part.atom), part.place) for part in line.expression.parts() if part.operator == "name"]
            for name, place in [(line.name, line.place), *read]:
                if value := self._hidden.get(name):
                    raise NotationError(place, f"in a puzzle, {quoted(value)} is used whole and not bit by bit.")
