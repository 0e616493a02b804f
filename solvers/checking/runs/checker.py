"""Find the first unsound step of a recorded run.

A step that the textbook's rules allow is accepted as it stands. A step that cites a clause which does not say what
it claims is unsound. For any other step an engine is asked whether it changes who wins; if no answer comes in time,
the step is left unchecked.

A solver that learns dependencies decides and forces out of order on purpose, and relies only on what it then derives
by resolution. So a move that changes who wins is first only a suspect. It is blamed if the run acts on a conflict or
solution beneath it without deriving anything, or goes wrong later.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, starmap
from typing import NamedTuple

from solvers.checking.proofs.calculus import Unsound
from solvers.checking.runs.constraints import RunConstraints
from solvers.checking.runs.referee import RunReferee
from solvers.checking.runs.report import RunFault, RunReport
from solvers.formula import EXISTS, FORALL, Formula, Player
from solvers.formula.trail import PureTrail
from solvers.runs.events import KINDS, Event, EventKind, mention

_WRONG_VERDICT = "the verdict is wrong"
_MOST_IMPLIED_CLAIMS = 2_000
"""Each keeps a copy of the trail, and would cost a question to the engine."""


class _Assignment(NamedTuple):
    literal: int
    is_decision: bool
    is_safe: bool
    """Whether setting the variable at this point is known not to change who wins."""


class _Blame(Exception):
    """Raised with an earlier step's `RunFault`, once a later step shows that it mattered."""


def check_run(
    formula: Formula,
    events: Callable[[], Iterable[Event]],
    seconds: float,
    tick: Callable[[], None] = lambda: None,
    learns_dependencies: bool = False,
) -> RunReport:
    """Check a run up to its first unsound step. `seconds` limits the questions to the engine.

    `events` returns the well-formed events from their start. If every step passes and yet the verdict is wrong, they
    are checked again without the benefit of the doubt, to find the step at which the winner changed.
    """
    referee = RunReferee(formula, seconds, tick)
    checker = _RunChecker(formula, referee, tick, learns_dependencies)
    fault = checker.first_fault(events())
    if fault and fault.reason == _WRONG_VERDICT and referee.was_asked:
        strict = RunReferee(formula, seconds, tick)
        strict.is_lenient = False
        fault = _RunChecker(formula, strict, tick, learns_dependencies).first_fault(events()) or fault
    winner = referee.winner() if fault else None
    truth = None if winner is None else winner is EXISTS
    return RunReport(checker.step, fault, checker.unchecked, truth, [*starmap(RunFault, checker.excused.items())])


class _RunChecker:
    """Replays a run's events on a trail of its own, and checks each step."""

    def __init__(
        self, formula: Formula, referee: RunReferee, tick: Callable[[], None], learns_dependencies: bool
    ) -> None:
        self.step = 0
        self.unchecked: list[int] = []
        self.excused: dict[int, str] = {}
        self._prefix = formula.prefix
        self._referee = referee
        self._tick = tick
        self._learns_dependencies = learns_dependencies
        self._constraints = RunConstraints(formula, referee, tick)
        self._trail = PureTrail(formula)
        self._assignments: list[_Assignment] = []
        self._move_ends: dict[int, int] = {}
        """For each decision, by the length of the trail before it, the length after it."""
        self._reasons: dict[int, int] = {}
        """For each variable, the constraint that last forced it."""
        self._winner: Player | None = None
        """Who is known to win the position on the trail."""
        self._refuted: dict[int, int] = {}
        """By length of the trail, a decision there that is known to lose."""
        self._outcome: Player | None = None
        """The winner of the latest conflict or solution, until something is derived from it or a variable is set."""
        self._suspects: dict[int, RunFault] = {}
        """By position on the trail, the moves that changed who wins."""
        self._first_suspect: RunFault | None = None
        self._has_learned = False
        self._implied_claims: list[tuple[int, Player, list[int]]] = []
        """The backtracks that seem to give up a position as won by a player, without showing it."""
        self._split_at: int | None = None
        """The length of the trail since which the solver has worked on one part of the formula at a time."""
        self._has_own_rules = False
        """Whether the solver has applied rules of its own, which may have rewritten the clauses that it cites."""
        self._is_simplified = False
        """Whether the steps are about another formula, of which only the verdict is the same."""

    def first_fault(self, events: Iterable[Event]) -> RunFault | None:
        """Replay the events, and return the first unsound step, or None if there is none."""
        try:
            for self.step, event in enumerate(events, 1):
                self._tick()
                self._take(event)
            if not self._has_learned:
                self._blame_any_suspect()
        except Unsound as cause:
            return self._first_suspect or RunFault(self.step, str(cause))
        except _Blame as blame:
            fault: RunFault = blame.args[0]
            return self._first_suspect or fault
        return None

    def _take(self, event: Event) -> None:
        """Check one event and apply it to the trail. Raise `Unsound` or `_Blame` at a fault."""
        match event.kind:
            case EventKind.DECIDE:
                self._decide(event.literals)
            case EventKind.FORCE if event.clause is not None:
                for literal in event.literals:
                    self._force(literal, event.clause)
            case EventKind.INFER:
                for literal in event.literals:
                    self._infer(literal)
            case EventKind.CONFLICT | EventKind.SOLUTION:
                self._end_branch(FORALL if event.kind == EventKind.CONFLICT else EXISTS, event.clause)
            case EventKind.BACKTRACK:
                self._backtrack(event.data["size"], event.data.get("winner") and Player(event.data["winner"]))
            case EventKind.LEARN:
                self._learn(event)
            case EventKind.DEPENDENCY:
                self._learns_dependencies, self._outcome = True, None
                self._suspects, self._first_suspect = {}, None
            case EventKind.RESTART:
                self._outcome = None
            case EventKind.SPLIT if self._split_at is None:
                self._split_at = len(self._trail)
            case EventKind.SIMPLIFY:
                self._is_simplified = True
            case EventKind.RESULT if event.data.get("truth") is not None:
                self._conclude(Player.winning(event.data["truth"]))
            case kind if kind == EventKind.CASE or kind not in KINDS:
                self._has_own_rules = True

    # Setting variables

    def _assign(self, literal: int, is_decision: bool, is_safe: bool) -> None:
        self._trail.assign(literal)
        self._assignments.append(_Assignment(literal, is_decision, is_safe))
        self._winner = self._outcome = None

    def _decide(self, literals: Sequence[int]) -> None:
        """Check a decision. Of a whole move, only the first literal that is out of order is put to the engine."""
        self._move_ends[len(self._trail)] = len(self._trail) + len(literals)
        in_order_at, is_safe = None, True
        for literal in literals:
            if is_safe and not self._learns_dependencies and self._prefix.depth(literal) != in_order_at:
                if earlier := self._open_before(literal):
                    doubt = f"{mention([abs(literal)])} is decided before {mention([earlier])}, which comes earlier"
                    self._assign(literal, True, self._keeps_the_winner([literal, -literal], doubt))
                    is_safe = False
                    continue
                in_order_at = self._prefix.depth(literal)
            self._assign(literal, True, is_safe and not self._learns_dependencies)

    def _open_before(self, literal: int) -> int | None:
        """Return an unset variable of the opponent's that is in an open clause and comes before this literal."""
        depth = self._prefix.depth(literal)
        blocks = self._prefix.blocks[1 - depth % 2 : depth : 2]
        return next(filter(self._trail.matters, chain.from_iterable(block.variables for block in blocks)), None)

    def _force(self, literal: int, index: int) -> None:
        """Check that the constraint at `index` propagates this literal, and assign the literal."""
        constraint = self._constraints[index]
        noun, keeper, owner = constraint.noun, constraint.keeper, self._prefix.owner(literal)
        variable, others = mention([abs(literal)]), self._unfalsified(index, literal)
        self._reasons[abs(literal)] = index
        is_miscited = True
        if owner is not keeper:
            is_lost = -literal in constraint.literals and not self._unfalsified(index)
            doubt = "" if is_lost else f"{variable} belongs to {owner.symbol}, whom a {noun} cannot force"
        elif literal not in constraint.literals:
            doubt = f"the {noun} does not have the literal {mention([literal if keeper is EXISTS else -literal])}"
            if index and literal in self._constraints[index - 1].literals:
                doubt += '. The one before it does, and "clause" counts from 0'
        elif others:
            doubt = f"the {noun} is not unit, since {self._state_of(others[0])}"
            is_miscited = self._prefix.owner(others[0]) is keeper or self._constraints.is_tautology(index)
            if not is_miscited and not self._trail.is_set(others[0]):
                doubt += f" and comes before {variable}"
        else:
            doubt = ""
        if doubt and is_miscited and not self._has_own_rules:
            raise Unsound(doubt)
        is_safe = not doubt or (not self._learns_dependencies and self._keeps_the_winner([literal], doubt))
        self._assign(literal, False, is_safe)

    def _unfalsified(self, index: int, forced: int = 0) -> list[int]:
        """Return the literals that keep a constraint from being lost, or from forcing `forced`. The keeper's are first.

        An open literal of the opponent's counts only if it comes before the forced one. Otherwise it can be reduced.
        """
        keeper, true = self._constraints[index].keeper, self._trail.true
        if self._constraints.is_tautology(index):
            literals = self._constraints[index].literals
            return [literal for literal in literals if -literal in literals and -literal not in true]
        literals_left = self._constraints.reduced(index)
        forced_depth = self._prefix.depth(forced) if forced else -1
        own, opponents = [], []
        for literal in literals_left:
            if literal == forced or -literal in true:
                continue
            if self._prefix.owner(literal) is keeper:
                own.append(literal)
            elif -literal not in literals_left if literal in true else self._prefix.depth(literal) < forced_depth:
                opponents.append(literal)
        return sorted(own, key=abs) + sorted(opponents, key=abs)

    def _state_of(self, literal: int) -> str:
        """Return text that says whether a literal's variable is true, false or not set."""
        variable, true = abs(literal), self._trail.true
        if not self._trail.is_set(literal):
            return f"{mention([variable])} is not set"
        return f"{mention([variable])} is {'true' if variable in true else 'false'}"

    def _infer(self, literal: int) -> None:
        """Check a literal that is set without a reason clause, and assign it.

        It must be pure, be the other branch of a refuted decision, or leave the winner as it is.
        """
        harmful = -literal if self._prefix.is_existential(literal) else literal
        is_pure = not self._trail.live[harmful]
        is_other_branch = self._refuted.get(len(self._trail)) == -literal
        is_safe = is_pure or is_other_branch or self._keeps_the_winner([literal], self._impurity(literal, harmful))
        self._assign(literal, False, is_safe)

    def _impurity(self, literal: int, harmful: int) -> str:
        """Return why the pure literal rule does not set a literal: an open clause has the `harmful` one."""
        index = next(index for index in self._trail.occurrences[harmful] if not self._trail.satisfied[index])
        aim = "∃ makes a pure literal true" if self._prefix.is_existential(literal) else "∀ makes a pure literal false"
        evidence = f"{aim}, and the open clause {index + 1} has {mention([harmful])}"
        return f"the pure literal rule does not give {mention([literal])}, since {evidence}"

    def _keeps_the_winner(self, choices: Sequence[int], doubt: str) -> bool:
        """Return whether limiting a player to these literals now leaves the winner as it is. If not, note a suspect."""
        if self._suspects:
            return False
        player, position = self._prefix.owner(choices[0]), [*self._trail.true]
        questions = [*((player, [*position, choice]) for choice in choices), (player.opponent, position)]
        answers = []
        for claimant, literals in questions:
            answers.append(None if self._is_simplified else self._referee.may_claim(claimant, literals))
            if answers[-1]:
                self.excused.setdefault(self.step, doubt)
                return True
        if None in answers:
            self._leave_unchecked()
            return True
        after = "with either value" if len(choices) > 1 else "after it"
        suspect = RunFault(self.step, f"{doubt}. {player.symbol} wins before this step, and loses {after}")
        self._suspects[len(position)] = suspect
        self._first_suspect = self._first_suspect or suspect
        return False

    def _blame_any_suspect(self) -> None:
        """Raise `_Blame` for the first move on the trail that changed who wins, if there is one."""
        for suspect in self._suspects.values():
            raise _Blame(suspect)

    def _leave_unchecked(self) -> None:
        """Record that the current step could not be checked."""
        if self.unchecked[-1:] != [self.step]:
            self.unchecked.append(self.step)

    # Claims about who wins

    def _end_branch(self, winner: Player, index: int | None) -> None:
        """Check a conflict or a solution, which may cite a clause or a cube."""
        if index is not None and self._constraints[index].keeper is winner.opponent:
            if left := self._unfalsified(index):
                verb = "is not lost" if winner is FORALL else "does not hold"
                doubt = f"the {self._constraints[index].noun} {verb}, since {self._state_of(left[0])}"
                if self._prefix.owner(left[0]) is not winner and not self._has_own_rules:
                    raise Unsound(doubt)
                self._check_claim(winner, doubt)
        elif winner is EXISTS and self._trail.open_count:
            self._check_claim(winner, f"clause {self._trail.satisfied.index(0) + 1} is not satisfied")
        elif winner is FORALL and not self._trail.conflicts:
            self._check_claim(winner, "no clause is lost")
        self._winner = self._outcome = winner

    def _check_claim(self, winner: Player, doubt: str) -> None:
        """Ask the engine whether this player wins the position on the trail. Raise `Unsound` if not."""
        holds = None if self._is_simplified else self._referee.may_claim(winner, [*self._trail.true])
        is_about_a_part = winner is EXISTS and self._split_at is not None
        if holds is False and not is_about_a_part:
            raise Unsound(f"{doubt}, and {winner.opponent.symbol} wins that position")
        if holds:
            self.excused.setdefault(self.step, doubt)
        else:
            self._leave_unchecked()

    def _backtrack(self, size: int, winner: Player | None) -> None:
        """Undo the trail to `size`. `winner` is said to win the outermost node that is left."""
        if winner or self._outcome:
            self._blame_any_suspect()
        if node_end := next(filter(None, map(self._move_ends.get, range(size, len(self._trail)))), None):
            self._undo_to(node_end)
            if winner and self._winner is not winner:
                self._check_claim(winner, f"it leaves a branch as won by {winner.symbol} before all replies are tried")
                self._winner = winner
            elif self._outcome and not self._winner and len(self._implied_claims) < _MOST_IMPLIED_CLAIMS:
                self._implied_claims.append((self.step, self._outcome, [*self._trail.true]))
        self._undo_to(size)
        if self._split_at is not None and size < self._split_at:
            self._split_at = None

    def _undo_to(self, size: int) -> None:
        """Take assignments back, and carry the known winner up as far as the rules of the game allow."""
        while len(self._assignments) > size:
            literal, is_decision, is_safe = self._assignments.pop()
            length = len(self._assignments)
            self._refuted.pop(length + 1, None)
            self._suspects.pop(length, None)
            self._move_ends.pop(length, None)
            if self._winner in (None, self._prefix.owner(literal)):
                continue
            has_other_value = is_decision and self._refuted.get(length) != -literal
            if is_decision and is_safe:
                self._refuted[length] = literal
            if has_other_value or not is_safe:
                self._winner = None
        self._trail.undo_to(size)

    def _learn(self, event: Event) -> None:
        """Check a learned clause or cube, and add it to the constraints."""
        self._is_simplified |= bool(event.data.get("assumed"))  # Qute can start from cubes over variables of its own.
        parents, is_cube = event.data.get("parents", ()), bool(event.data.get("cube"))
        if self._is_simplified:
            self._constraints.assume(event.literals, is_cube)
            self._leave_unchecked()
        elif not self._constraints.learn(event.literals, is_cube, parents, self._reasons.values()):
            self._leave_unchecked()
        self._has_learned, self._outcome = True, None

    def _conclude(self, winner: Player) -> None:
        """Check the verdict. If it is wrong, look for the backtrack at which the run gave up too early."""
        if self._constraints.proved is winner:
            return
        self._blame_any_suspect()
        self._undo_to(0)
        if self._winner is winner and not (self.unchecked or self._has_learned or self._referee.was_asked):
            return
        if (true_winner := self._referee.winner()) is None:
            self._leave_unchecked()
        elif true_winner is not winner:
            for step, claimant, literals in () if self._is_simplified else self._implied_claims:
                if self._referee.may_claim(claimant, literals) is False:
                    reason = f"it leaves a branch as won by {claimant.symbol}, and {claimant.opponent.symbol} wins it"
                    raise _Blame(RunFault(step, reason))
            raise Unsound(_WRONG_VERDICT)
        elif self._winner is not winner and not (self._has_learned or self._has_own_rules):
            self.excused.setdefault(self.step, "the verdict is right, but the search has not shown it")
