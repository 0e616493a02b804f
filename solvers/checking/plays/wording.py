"""The text that explains why an example play fails."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from solvers.checking.demand_text import show_rule_part
from solvers.checking.plays.examples import Examples, PlayLine
from solvers.checking.plays.failures import BlamedRule, ClueKind, FailureKind, PlayFailure
from solvers.errors import located
from solvers.formula import EXISTS, FORALL, Formula, Outline
from solvers.outline.wording.plays import show_values
from solvers.text import counted, listed, shortened

_MOST_TURNS = 12
_MOST_CLUES = 6
_MOST_RULES_OF_A_CLUE = 4
_MOST_VALUES = 8

_HEADINGS = {
    ClueKind.BROKEN: "The play's values break this rule:",
    ClueKind.COMPUTES: "The formula computes another value:",
    ClueKind.FORCES: "This rule forbids the right value:",
    ClueKind.LET_OFF: "These rules could have demanded it, but were let off:",
    ClueKind.UNUSED: "This would have stopped ∃, but the output does not depend on it:",
    ClueKind.ASSUMPTION: "The formula holds that ∀ broke this assumption:",
    ClueKind.MET: "These rules are likely to be the goal, and they are met:",
}
_LEADS = {ClueKind.LET_OFF: "let off by", ClueKind.MET: "met by"}


def summary(examples: Examples, failures: Sequence[PlayFailure]) -> list[str]:
    """Return the lines that count the plays and their failures."""
    total = len(examples.plays)
    if failures:
        kinds = ", ".join(f"{count:,} {kind}" for kind, count in Counter(each.kind for each in failures).items())
        failing = len({id(failure.play) for failure in failures})
        return [f"failed: {failing:,} of {counted(total, 'play')} ({kinds})"]
    wins = Counter(play.winner for play in examples.plays)
    lines = [f"passed: {counted(total, 'play')} ({wins[EXISTS]:,} won by ∃, {wins[FORALL]:,} by ∀)"]
    if not wins[FORALL]:
        lines.append("  Add a play that ∀ wins. Without one, a formula that lacks a rule passes too.")
    if not wins[EXISTS]:
        lines.append("  Add a play that ∃ wins. Without one, a formula that demands too much passes too.")
    return lines


def failure_lines(examples: Examples, failure: PlayFailure) -> list[str]:
    """Return a result line for a failure, and below it the play and the evidence, indented."""
    wording = FailureWording(examples, failure)
    headline = located(examples.source, failure.line_number, wording.headline())
    return [f"{failure.kind}: {headline}", *(f"  {line}" for line in (*wording.play(), *wording.evidence()))]


class FailureWording:
    """The parts of the text about one failure."""

    def __init__(self, examples: Examples, failure: PlayFailure) -> None:
        self.formula: Formula = examples.formula
        self.outline: Outline = examples.outline
        self.failure = failure

    def headline(self) -> str:
        """Return a sentence that says what is wrong."""
        failure = self.failure
        if failure.kind is FailureKind.ORDER:
            return self._misplacement()
        value = self._value(failure.literal) if failure.literal else "what this line states"
        if failure.kind is FailureKind.REJECTED:
            return f"∃ should win this play, but the formula refuses {value if failure.line else 'it'}."
        if failure.line:
            return f"∀ should win this play, but ∃ wins by going against {value}."
        return f"∀ should win this play, but ∃ wins{' with all its values' if failure.play.expectations else ''}."

    def variable(self) -> str | None:
        """Return the name of the misplaced move, or of the value that is refused or evaded."""
        return self._name(self.failure.literal) if self.failure.literal else None

    def _misplacement(self) -> str:
        """Return the sentence for a move that the prefix gives to the wrong player, or at the wrong time."""
        failure, prefix = self.failure, self.formula.game_prefix
        name = self._name(failure.literal)
        if not failure.other_move:
            owner = prefix.owner(failure.literal)
            return f"{name} is a move of {owner.opponent.symbol}, but the prefix gives it to {owner.symbol}."
        other = self._name(failure.other_move)
        if failure.other_play:
            return f"{name} depends on ∀'s move {other}, but the prefix has it before that move."
        if prefix.depth(failure.literal) < prefix.depth(failure.other_move):
            return f"{name} is played after {other}, but the prefix has it before."
        return f"{name} is played before {other}, but the prefix has it after."

    def play(self) -> Iterator[str]:
        """Yield the play's turns, its winner and the line at which it fails, with their numbers."""
        play, failing = self.failure.play, self.failure.line
        winner = PlayLine(None, (), play.winner_line, f"winner {play.winner}")
        shown = [*(line for line in play.lines if line.player or line is failing), winner]
        marked = shown.index(failing or winner)
        start = max(0, min(marked - _MOST_TURNS // 2, len(shown) - _MOST_TURNS))
        for line in shown[start : start + _MOST_TURNS]:
            mark = ">" if line is shown[marked] else " "
            yield f"{mark} {line.number:{len(str(winner.number))}} | {shortened(line.text, 66)}"

    def evidence(self) -> Iterator[str]:
        """Yield the lines that name the rules or the lines of the prefix."""
        failure = self.failure
        if failure.kind is FailureKind.ORDER:
            yield from self._prefix_lines()
            return
        if failure.chosen:
            player = self.formula.game_prefix.owner(failure.chosen[0])
            yield f"Of what the play leaves open, {player.symbol} picks {self._values(failure.chosen)}."
        by_clue: dict[int, list[BlamedRule]] = {}
        for suspect in failure.blamed:
            by_clue.setdefault(id(suspect.clue), []).append(suspect)
        groups, heading = list(by_clue.values()), ""
        for suspects in groups[:_MOST_CLUES]:
            if heading != (heading := self._heading(suspects[0].clue.kind, len(groups))):
                yield heading
            yield from self._clue_lines(suspects)
        if len(groups) > _MOST_CLUES:
            yield f"  and {counted(len(groups) - _MOST_CLUES, 'more rule')}"
        yield from self._advice()

    def _heading(self, kind: ClueKind, count: int) -> str:
        if kind is ClueKind.BROKEN and count > 1:
            return "With the play's values these rules cannot all hold. The most suspect first:"
        return _HEADINGS[kind]

    def _clue_lines(self, suspects: list[BlamedRule]) -> Iterator[str]:
        """Yield the lines for one clue: its first few rules, and the values that decide it."""
        first, *others = suspects
        yield f"  {self.statement(first)}"
        yield from (f"    {self.statement(suspect)}" for suspect in others[: _MOST_RULES_OF_A_CLUE - 1])
        is_one_of_many = first.clue.kind is ClueKind.BROKEN and len(self.failure.clues) > 1
        if first.clue.literals and not is_one_of_many:
            yield f"    {self.reason(first)}"

    def statement(self, suspect: BlamedRule) -> str:
        """Return the rule as its author stated it, or else the clause or gate of it that matters here."""
        return show_rule_part(self.formula, self.outline, suspect.rule, suspect.clause, suspect.gate)

    def reason(self, suspect: BlamedRule) -> str:
        """Return the values that break a rule or satisfy it, as in `let off by won(2) = 1`."""
        clue = suspect.clue
        return f"{_LEADS.get(clue.kind, 'with')} {self._values(clue.literals)}" if clue.literals else ""

    def _advice(self) -> Iterator[str]:
        """Yield a sentence on what to try next, if there is one for this kind of failure."""
        failure = self.failure
        kinds = {clue.kind for clue in failure.clues}
        if failure.kind is FailureKind.REJECTED:
            if len(failure.clues) > 1:
                yield "State more of the real game's values with `expect`, and fewer rules will be left."
        elif failure.literal and not failure.line:
            name = self._name(failure.literal)
            yield f"The assertions read {name}, which ∃ may pick. If it ranges over positions, ∀ must pick it."
        elif failure.literal and kinds <= {ClueKind.LET_OFF, ClueKind.FORCES}:
            opening = "If these rules are right, the" if kinds else "No rule can demand it: the"
            yield f"{opening} rule that sets {self._name(failure.literal)} here is missing."
        elif not failure.line and kinds <= {ClueKind.MET}:
            if failure.play.expectations:
                yield "So the goal is too weak, or a rule against one of the moves is missing."
            else:
                yield "State the real game's values with `expect`, to find the first that ∃ gets wrong."

    def _prefix_lines(self) -> Iterator[str]:
        """Yield the owner, block and line of a misplaced move, and of the move that it conflicts with."""
        failure = self.failure
        if other := failure.other_play:
            yield f"The play at line {other.first_line} differs first in that move, and needs the other value."
        for literal in filter(None, (failure.literal, failure.other_move)):
            prefix = self.formula.game_prefix
            line = next((each.line for each in self.formula.prefix_lines if abs(literal) in each.variables), 0)
            block = f"block {prefix.depth(literal) + 1} of {len(prefix.blocks)}"
            place = f" ({self.formula.source}, line {line})" if line else ""
            yield f"{self._name(literal)} is {prefix.owner(literal).symbol}'s, in {block}{place}."

    def _name(self, literal: int) -> str:
        """Return the name of a literal's variable, or of its value if that is how the play speaks of it."""
        value = self.outline.spelled_by.get(abs(literal))
        texts = (line.text for line in self.failure.play.lines)
        return (
            value.name if value and any(_has_word(text, value.name) for text in texts) else self.formula.name(literal)
        )

    def _value(self, literal: int) -> str:
        """Return `name = value` for a literal, with the whole value if the play states that by its name."""
        value = self.outline.spelled_by.get(abs(literal))
        option = value.option(self.failure.play.line_of) if value and value.name == self._name(literal) else None
        return f"{value.name} = {option.label}" if value and option else self.formula.show_value(literal)

    def _values(self, literals: Sequence[int]) -> str:
        """Return literals as text. Bits that the play states are shown as their whole value."""
        stated = self.failure.play.line_of
        words = [self._value(literal) for literal in literals if literal in stated]
        if others := [literal for literal in literals if literal not in stated]:
            words.insert(0, show_values(self.formula, Outline(values=self.outline.all_values), others, _MOST_VALUES))
        return listed(list(dict.fromkeys(words)), _MOST_VALUES)


def _has_word(text: str, word: str) -> bool:
    return word in text and bool(re.search(rf"(?<!\w){re.escape(word)}`?(?![\w.(\[])", text))
