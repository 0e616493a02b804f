"""Checking that the prefix gives each move to the right player at the right time."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from solvers.checking.plays.examples import ExamplePlay, PlayLine
from solvers.checking.plays.failures import FailureKind, PlayFailure
from solvers.checking.plays.referee import Referee
from solvers.formula import EXISTS, FORALL, Prefix


def misplaced_move(play: ExamplePlay, prefix: Prefix) -> PlayFailure | None:
    """Return a failure if the prefix gives a move to the other player, or has two turns in the other order."""
    for turn in play.turns:
        if literal := next((each for each in turn.literals if prefix.owner(each) is not turn.player), 0):
            return PlayFailure(play, FailureKind.ORDER, turn, literal)
    turns = [turn for turn in play.turns if turn.literals]
    depths = [[*map(prefix.depth, turn.literals)] for turn in turns]
    if all(max(earlier) <= min(later) for earlier, later in pairwise(depths)):
        return None

    def crossed(turn: PlayLine, literal: int, lines: Iterable[PlayLine]) -> list[int]:
        """For each of these lines that the prefix has on the other side of a move, a literal that shows it."""
        found = []
        for line in lines:
            side, moves = line.number - turn.number, filter(prefix.depths.__contains__, line.literals)
            found.append(next((each for each in moves if (prefix.depth(each) - prefix.depth(literal)) * side < 0), 0))
        return [*filter(None, found)]

    def evidence(move: tuple[PlayLine, int]) -> tuple[int, bool, int, int]:
        """Return a key that is greatest for the move that is most likely to be misplaced.

        Of two moves in the wrong order either may be misplaced. Blame the one that disagrees with more.
        """
        turn, literal = move
        is_apart = sum(prefix.depth(each) == prefix.depth(literal) for each in turn.literals) < len(turn.literals)
        return len(crossed(*move, turns)), is_apart, len(crossed(*move, play.expectations)), turn.number

    turn, literal = max(((turn, literal) for turn in turns for literal in turn.literals), key=evidence)
    return PlayFailure(play, FailureKind.ORDER, turn, literal, other_move=crossed(turn, literal, turns)[0])


def early_values(plays: Iterable[ExamplePlay], referee: Referee) -> Iterator[PlayFailure]:
    """Yield a failure for each variable of state that is quantified before a move of ∀ on which it depends.

    No single play shows this. It takes two plays that ∃ wins, that are the same until ∀ chooses differently, and
    that then expect opposite values of an earlier variable, each of which is the only one with which ∃ wins.
    """
    prefix = referee.system.formula.game_prefix
    seen: dict[tuple[frozenset[int], int], tuple[ExamplePlay, PlayLine]] = {}
    tried: set[int] = set()
    for play in plays:
        for turn, before, literal in _expected_too_early(play, prefix):
            seen.setdefault((before, literal), (play, turn))
            other, other_turn = seen.get((before, -literal), (None, turn))
            move = next((each for each in turn.literals if -each in other_turn.literals), 0)
            if not (other and move) or abs(literal) in tried:
                continue
            tried.add(abs(literal))
            swapped = [*play.given(prefix), -literal], [*other.given(prefix), literal]
            if not any(map(referee.exists_wins, swapped)):
                yield PlayFailure(play, FailureKind.ORDER, play.line_of[literal], literal, (), (), move, other)


def _expected_too_early(play: ExamplePlay, prefix: Prefix) -> Iterator[tuple[PlayLine, frozenset[int], int]]:
    """Yield each turn of ∀, the moves before it, and each later expected literal that is quantified before it."""
    before: list[int] = []
    turns: list[tuple[int, PlayLine, frozenset[int]]] = []
    for line in play.lines:
        if line.player is FORALL and line.literals:
            turns.append((min(map(prefix.depth, line.literals)), line, frozenset(before)))
        if line.player:
            before += line.literals
            continue
        for literal in line.literals if turns else ():
            depth = prefix.depths.get(literal, len(prefix.blocks))
            if depth < turns[-1][0] and prefix.owner(literal) is EXISTS and literal not in before:
                yield from ((turn, moves, literal) for turn_depth, turn, moves in turns if depth < turn_depth)
