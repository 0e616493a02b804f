"""Finding an encoding's mistake by objecting to a value, and following its reasons back.

This is algorithmic debugging (Shapiro, 1983). The user knows the real game, and says which values are wrong. The
search ends at a rule whose premises are right and whose conclusion is wrong, or at a wrong value that no rule forces.
"""

from collections.abc import Collection, Iterable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from solvers.checking.constraints import ConstraintSystem, Demand
from solvers.checking.reasons import Fact, Reasoner, RuleInPlay
from solvers.formula import EXISTS, FORALL, Formula, Outline, Player
from solvers.notation.moves import IllegalMove
from solvers.outline.demands import complete_play
from solvers.text import listed


class Ground(Enum):
    """The kind of answer to a question "why?"."""

    BROKEN = auto()
    """∀ has won, because a constraint is false."""
    ASSUMPTION = auto()
    """∃ has won, because ∀ has broken an assumption."""
    ALL_KEPT = auto()
    """∃ has won, because every constraint holds."""
    UNFINISHED = auto()
    """Nobody has won yet."""
    FORCED = auto()
    """Rules force the value from others of its own step and of earlier ones."""
    NEEDED = auto()
    """Only a rule that reads later values forces it."""
    CHOSEN = auto()
    """∃ could have given it another value."""
    MOVE_OF_FORALL = auto()


class Answer(NamedTuple):
    """Why a value is as it is, or why the game ended as it did."""

    ground: Ground
    rules: list[RuleInPlay]
    near_misses: list[RuleInPlay]
    """The rules that could have demanded another value."""
    motives: Sequence[RuleInPlay] = ()
    """For a choice of ∃'s, the later rules that another value would break."""
    unread: Sequence[RuleInPlay] = ()
    """The gates that would have objected, if the output depended on them."""

    @property
    def premises(self) -> list[Fact]:
        return list(dict.fromkeys(fact for rule in (*self.rules, *self.near_misses) for fact in rule.premises))


class Inquiry:
    """The questions that the user has asked about one play, and what they have said of its values."""

    def __init__(self, formula: Formula, outline: Outline, literals: Iterable[int]) -> None:
        self.system = ConstraintSystem(formula, outline, {})
        self.reasoner = Reasoner(self.system, literals)
        self.path: list[Fact] = []
        """The facts that were asked about, each a premise of the one before. With none, the question is who won."""
        self.is_right: dict[Fact, bool] = {}
        """What the user has said of some facts."""
        self._outcome = self._why_it_ended()
        self.answer = self._outcome

    @property
    def winner(self) -> Player | None:
        """Who has won this play."""
        return {Ground.BROKEN: FORALL, Ground.UNFINISHED: None}.get(self._outcome.ground, EXISTS)

    @property
    def cell(self) -> list[Fact]:
        """The values of ∀'s position variables. In a lifted encoding they pick the cell that the state is about."""
        picking = sorted(self.system.outline.helpers & self.system.formula.prefix.universals)
        return [*dict.fromkeys(filter(None, map(self.reasoner.fact, picking)))]

    def at_cell(self, literals: Collection[int]) -> Inquiry:
        """Return an inquiry into the same moves, with these values for ∀'s position variables."""
        formula, outline, prefix = self.system.formula, self.system.outline, self.system.formula.game_prefix
        picking = [each for fact in self.cell for each in fact.literals]
        variables = {*map(abs, literals)}
        if not variables or len(variables) < len({*literals}) or variables.difference(map(abs, picking)):
            raise IllegalMove(f"give a value for {listed([fact.name for fact in self.cell])}.")
        depth = min(map(prefix.depth, picking))
        played = (each for each in self.reasoner.true if each in prefix.depths and -each not in literals)
        kept = [each for each in played if prefix.depth(each) < depth or prefix.owner(each) is FORALL]
        return Inquiry(formula, outline, complete_play(formula, outline, [*kept, *literals], lambda: None))

    @property
    def subject(self) -> Fact | None:
        """The fact that the answer is about."""
        return self.path[-1] if self.path else None

    @property
    def is_disputed(self) -> bool:
        """Whether the user has objected to the subject. Asking who won counts as doubting that."""
        return self.is_right.get(self.subject) is False if self.subject else self.winner is not None

    @property
    def is_settled(self) -> bool:
        """Whether the subject is wrong and all its premises are right, so that the mistake is here."""
        premises = self.answer.premises
        return self.is_disputed and bool(self.subject or self.answer.rules) and all(map(self.is_right.get, premises))

    def ask(self, fact: Fact | None) -> None:
        """Start again from a fact, or with None from the outcome."""
        self._go_to([fact] if fact else [])

    def follow(self, premise: Fact) -> None:
        """Ask about one of the answer's premises."""
        self._go_to([*self.path, premise])

    def go_back(self) -> None:
        self._go_to(self.path[:-1])

    def toggle_objection(self, fact: Fact) -> None:
        """Say that a fact is wrong, or take that back."""
        if self.is_right.pop(fact, True):
            self.is_right[fact] = False

    def expect(self, literals: Iterable[int]) -> None:
        """Judge the play's values by those of the real game, and ask about the earliest that is wrong."""
        for literal in literals:
            if (fact := self.reasoner.fact(abs(literal))) and (-literal in fact.literals or len(fact.literals) == 1):
                self.is_right[fact] = literal in fact.literals
        wrong = (fact for fact, is_right in self.is_right.items() if not is_right)
        self.ask(min(wrong, key=lambda fact: self.system.places[abs(fact.literals[0])], default=None))

    def confirm_premises(self) -> None:
        """Say that all the answer's premises are right."""
        self.is_right.update(dict.fromkeys(self.answer.premises, True))

    def _go_to(self, path: list[Fact]) -> None:
        self.path = path
        self.answer = self._why(path[-1]) if path else self._outcome

    def _why_it_ended(self) -> Answer:
        """Return why the play has its winner: a broken constraint or assumption, or none. It may be unfinished."""
        if broken := self.reasoner.broken_constraint():
            return Answer(Ground.BROKEN, [broken], [])
        if any(self.reasoner.true.isdisjoint(constraint.literals) for constraint in self.system.constraints):
            return Answer(Ground.UNFINISHED, [], [])
        if assumption := self.reasoner.broken_assumption():
            return Answer(Ground.ASSUMPTION, [assumption], [])
        return Answer(Ground.ALL_KEPT, [], [], unread=self.reasoner.unread_gates())

    def _why(self, fact: Fact) -> Answer:
        """Answer with a rule against each other value, if all have one, and with the near misses if not."""
        if fact.literals[0] in self.system.formula.prefix.universals:
            return Answer(Ground.MOVE_OF_FORALL, [], [])
        forcing = [self._forcing(changed) for changed in self.reasoner.alternatives(fact)]
        forwards = [[rule for rule in rules if not self._looks_ahead(rule, fact)] for rules in forcing]
        if all(forwards):
            return Answer(Ground.FORCED, _first_of_each(forwards), [])
        near_misses = [rule for rule in self.reasoner.near_misses(fact) if not self._looks_ahead(rule, fact)]
        needing = _first_of_each(forcing) if all(forcing) else []
        # In a game that ∃ has won, its needs are no reasons: a rule should have stopped it.
        if needing and self.winner is not EXISTS:
            return Answer(Ground.NEEDED, needing, near_misses)
        return Answer(Ground.CHOSEN, [], near_misses, needing, self.reasoner.unread_gates(fact.literals))

    def _forcing(self, literals: list[int]) -> list[RuleInPlay]:
        """Return the rules that keep these literals from all changing, less those that would lead in a circle."""
        return [rule for rule in self.reasoner.forcing(*literals) if set(rule.premises).isdisjoint(self.path)]

    def _looks_ahead(self, rule: RuleInPlay, fact: Fact) -> bool:
        return any(self.reasoner.is_later(premise, fact) for premise in rule.premises)


def _first_of_each(alternatives: list[list[RuleInPlay]]) -> list[RuleInPlay]:
    """Return the first rule of each list. One that comes up several times has the premises of all."""
    merged: dict[Demand, RuleInPlay] = {}
    for rule, *_ in alternatives:
        earlier = merged.setdefault(rule.demands[0], rule)
        merged[rule.demands[0]] = earlier._replace(premises=[*dict.fromkeys(earlier.premises + rule.premises)])
    return list(merged.values())
