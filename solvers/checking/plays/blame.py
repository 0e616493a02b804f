"""Finding where a failing play and the formula part, and which constraints have a share in it."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cached_property

from solvers.checking.constraints import Demand, IsTrue
from solvers.checking.plays.examples import ExamplePlay
from solvers.checking.plays.expansion import Expansion
from solvers.checking.plays.failures import Clue, ClueKind, FailureKind, PlayFailure
from solvers.checking.plays.referee import Referee
from solvers.formula import EXISTS, FORALL, Player

# Other plays serve as evidence of what the goal is, and of what is true whenever ∃ wins. A few are enough.
_MOST_WITNESSES = 12
# A value may occur in any number of rules. Those that came nearest to demanding it are named.
_MOST_EXCUSES = 4


class Diagnoser:
    """Explains failing plays. Those that `passed` show which rules are the goal."""

    def __init__(self, referee: Referee, passed: Sequence[ExamplePlay]) -> None:
        self.referee = referee
        self.system = referee.system
        self.prefix = self.system.formula.game_prefix
        self.passed = passed

    def diagnose(self, play: ExamplePlay) -> PlayFailure:
        """Explain a play that has the wrong winner."""
        return self._rejected(play) if play.winner is EXISTS else self._accepted(play)

    def _rejected(self, play: ExamplePlay) -> PlayFailure:
        """Find the earliest minimal set of constraints that the play breaks, and the latest value that it takes."""
        stated = list(play.line_of)
        expansion = self.referee.refutation(stated)
        if expansion is None:
            return PlayFailure(play, FailureKind.REJECTED)
        core = expansion.broken_constraints(stated)
        needed = expansion.needed_literals(core, stated)
        clues = self._broken(expansion, stated, core)
        literal = max(reversed(needed), key=self._place, default=0)
        line = play.line_of.get(literal)
        causes = [clue.literals for clue in clues]
        if gate := next((each for each in reversed(needed) if each in self.system.demands), 0):
            others = [each for each in needed if each != gate]
            computing, true = self._computing(gate, expansion.assignment(others, core, falsifying=[gate]), others)
            clues += computing
            causes.append(true)
            if literal in self.system.assertion_gates:
                literal = next(iter(self._choices_against(true, others)), 0)
        chosen = next(filter(None, (self._open(each, expansion) for each in causes)), [])
        return PlayFailure(play, FailureKind.REJECTED, line, literal, clues, chosen)

    def _choices_against(self, true: list[int], stated: list[int]) -> list[int]:
        """Return the negations of those `true` literals that are ∃'s and that are not stated, the latest first."""
        wrong = [-each for each in true if self.prefix.owner(each) is EXISTS and each not in stated]
        return sorted(wrong, key=self._place, reverse=True)

    def _open(self, literals: Sequence[int], expansion: Expansion) -> list[int]:
        """Return those literals whose variable is a universal that the play leaves unset, in the order of play."""
        return sorted((each for each in literals if abs(each) in expansion.open_universals), key=self._place)

    def _broken(self, expansion: Expansion, stated: list[int], core: list[Demand]) -> list[Clue]:
        """Return a clue for each constraint of a minimal core, the last first."""
        return [self._clue(expansion, stated, core, constraint) for constraint in reversed(core)]

    def _clue(self, expansion: Expansion, stated: list[int], core: list[Demand], constraint: Demand) -> Clue:
        """Return why one constraint of a minimal core is false when the others hold."""
        others = [each for each in core if each is not constraint]
        is_true = expansion.assignment(stated, others, falsifying=constraint.literals)
        demands, leaves = self.system.justify(constraint, is_true, stated)
        return Clue(ClueKind.BROKEN, demands, self._true_under(leaves, is_true))

    def _true_under(self, leaves: Sequence[int], is_true: IsTrue) -> list[int]:
        """Return the negations of these false literals. A bit of one of ∀'s numbers brings the other bits along."""
        true = []
        for leaf in leaves:
            value = self.system.outline.spelled_by.get(abs(leaf)) if leaf in self.prefix.universals else None
            true += [each if is_true(each) else -each for each in value.variables] if value else [-leaf]
        return list(dict.fromkeys(true))

    def _computing(self, literal: int, is_true: IsTrue, given: Sequence[int]) -> tuple[list[Clue], list[int]]:
        """Return a clue if the formula's gates make an expected literal false, and the true literals behind that."""
        demands, leaves = self.system.justify(Demand((literal,)), is_true, given)
        true = self._true_under(leaves, is_true)
        own = [demand for demand in demands if demand.clause is not None]
        return [Clue(ClueKind.COMPUTES, own, true)] if own else [], true

    def _accepted(self, play: ExamplePlay) -> PlayFailure:
        """Find the first expectation that ∃ cannot keep and still win, and the constraints that let it go."""
        given = play.given(self.prefix)
        expected = [literal for literal in play.line_of if literal not in given]

        def loses_keeping(count: int) -> bool:
            return not self.referee.exists_wins([*given, *expected[: count + 1]])

        count = bisect_left(range(len(expected)), True, key=loses_keeping)
        kept = [*given, *expected[:count]]
        if count == len(expected):
            return self._weak_goal(play, kept)
        literal, line = expected[count], play.line_of[expected[count]]
        expansion = self.referee.refutation([*kept, literal])
        if expansion is None:
            return PlayFailure(play, FailureKind.ACCEPTED, line, literal)
        nearest = expansion.most_kept(kept, expected[count + 1 :])
        is_true = expansion.assignment(nearest, falsifying=[literal])
        computing, causes = self._computing(literal, is_true, kept)
        wrong = self._choices_against(causes, kept)
        let_off = self._let_off(wrong, is_true, kept)
        forcing = [] if computing else self._forcing(expansion, [*kept, literal], wrong)
        # The goal forbids the right value too, and rightly so.
        is_goal = any(clue.demands[0] in demands for clue in forcing for demands in self._goal)
        rules = [*let_off, *forcing] if is_goal else [*forcing, *let_off]
        clues = [*self._broken_assumptions(is_true), *self._unused(kept), *computing, *rules]
        evaded = next(iter(wrong), 0) if literal in self.system.assertion_gates else literal
        return PlayFailure(play, FailureKind.ACCEPTED, line, evaded, clues, self._open(causes, expansion))

    def _forcing(self, expansion: Expansion, stated: list[int], right: list[int]) -> list[Clue]:
        """Return a clue for the last constraint that it takes to forbid the `stated` literals.

        It must do so by itself, or else be the only one that can object to a `right` value.
        """
        core = expansion.broken_constraints(stated)
        against = {-literal for literal in right}
        reading = (each for each in core if any(against & {*part.literals} for part in self.system.cone([each])))
        if not core or (len(core) > 1 and next(reading, None) is not core[-1]):
            return []
        return [self._clue(expansion, stated, core, core[-1])._replace(kind=ClueKind.FORCES)]

    def _let_off(self, wrong: list[int], is_true: IsTrue, kept: list[int]) -> list[Clue]:
        """Return a clue for each rule that came near to demanding one of these false literals."""
        misses = self.system.near_misses(wrong, is_true, kept)[:_MOST_EXCUSES]
        return [Clue(ClueKind.LET_OFF, demands, self._true_under(leaves, is_true)) for demands, leaves in misses]

    def _weak_goal(self, play: ExamplePlay, stated: list[int]) -> PlayFailure:
        """Return the failure for a play that ∃ should lose, but wins even with all the expected values."""
        expansion = self.referee.expansion(stated)
        is_true = expansion.assignment(stated)
        clues = self._broken_assumptions(is_true) or self._unused(stated)
        if not clues:
            by_rule: dict[int, Clue] = {}
            for demands in self._goal:
                true = [each for each in demands[0].literals if is_true(each)]
                clue = Clue(ClueKind.MET, demands, true)
                by_rule.setdefault(id(self.system.rule_of(demands[0].clause)), clue)
            clues = list(by_rule.values())
        first_open = min(map(self._place, expansion.open_universals), default=len(self.system.places))
        moves = (each for each in self.prefix.variables_of(EXISTS) if each not in self.system.demands)
        left_out = (each for each in moves if each not in play.line_of and -each not in play.line_of)
        chosen = [each if is_true(each) else -each for each in left_out if self._place(each) < first_open]
        # Lifted assertions range over ∀'s position variables. If ∃ may pick those, it picks where nothing is wrong.
        asserted = self.system.read_by_assertions(stated)
        picked = (each for each in chosen if abs(each) in asserted and expansion.allows([*stated, -each]))
        return PlayFailure(play, FailureKind.ACCEPTED, None, next(picked, 0), clues, chosen)

    @cached_property
    def _goal(self) -> list[Sequence[Demand]]:
        """The constraints that stop ∃ in the plays that it rightly loses, or without such plays a guess."""
        found = []
        for play in self._witnesses(FORALL):
            stated = list(play.line_of)
            if (expansion := self.referee.refutation(stated)) is not None:
                clues = self._broken(expansion, stated, expansion.broken_constraints(stated))
                found += [clue.demands for clue in clues]
        return found or [self.system.cone([constraint]) for constraint in self._likely_goals()]

    def _likely_goals(self) -> list[Demand]:
        """Return the last constraints. Of plain clauses, prefer those that demand that something ends up true."""
        last = self.system.constraints[::-1]
        if not self.system.gates:
            depth = len(self.prefix.blocks) - 1
            inner = (each for each in last if all(self.prefix.depth(lit) == depth for lit in each.literals))
            last = [each for each in inner if min(each.literals, default=0) > 0] or last
        return last[:_MOST_EXCUSES]

    def _witnesses(self, winner: Player) -> list[ExamplePlay]:
        """Return the first few passing plays that this player wins."""
        return [play for play in self.passed if play.winner is winner][:_MOST_WITNESSES]

    def _broken_assumptions(self, is_true: IsTrue) -> list[Clue]:
        """Return a clue for the first of ∀'s duties that is broken, since that alone lets ∃ win."""
        broken = min((holds for holds in self.system.assumptions if not is_true(holds)), key=self._place, default=0)
        if not broken:
            return []
        demands, leaves = self.system.justify(Demand((broken,)), is_true, ())
        return [Clue(ClueKind.ASSUMPTION, demands[1:], [-leaf for leaf in leaves])] if demands[1:] else []

    def _unused(self, stated: list[int]) -> list[Clue]:
        """Return a clue for a gate that nothing reads, and that would have stopped ∃ if it were a constraint."""
        stopping = (gate for gate in self._forgotten if not self.referee.exists_wins([*stated, gate]))
        gate = next(stopping, 0)
        return [Clue(ClueKind.UNUSED, self.system.cone(self.system.demands[gate]))] if gate else []

    @cached_property
    def _forgotten(self) -> list[int]:
        """The gates that nothing reads, and that ∃ can satisfy in the plays that it should win."""
        return [gate for gate in self.system.unread_gates if all(self._wins_with(gate))]

    def _wins_with(self, gate: int) -> Iterator[bool]:
        """Yield, for a few passing plays that ∃ wins, whether ∃ still wins if this gate must be true."""
        return (self.referee.exists_wins([*play.line_of, gate]) for play in self._witnesses(EXISTS))

    def _place(self, literal: int) -> int:
        """Return the position of a literal's variable in the order of play."""
        return self.system.places[abs(literal)]
