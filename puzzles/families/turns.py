"""From a board's rules to a formula: ∃ wins the formula exactly if it can force a win within the turns.

A turn is a few bits that spell a move. Everything else is defined from them by gates, so propagation plays it.
An illegal move loses, and once ∃ has won, `won/t` satisfies all clauses of later turns.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from puzzles.board import EMPTY, Board, BoardMove, Turn
from puzzles.families.encoder import FALSE, TRUE, Encoder, Encoding, require
from solvers.formula import EXISTS, FORALL, Player

MARKS = {EXISTS: "X", FORALL: "O"}
Pattern = Mapping[str, str]


class Action(NamedTuple):
    label: str
    cell: str | None
    needs: Pattern
    marks: Pattern


class Words(NamedTuple):
    """The names of a game's rules on legal moves and on winning. `{who}` stands for a player's mark."""

    legal: str
    """What a move must be: `{who} marks an empty cell`."""
    goal: str
    """What wins: `{who} has three in a row`."""


@dataclass
class Rules:
    """A player wins on making one of its `goals`, or with `stuck_loses` on leaving the other no move."""

    picture: Sequence[str]
    start: Pattern
    actions: Sequence[Action]
    goals: Mapping[Player, Sequence[Pattern]]
    words: Words
    stuck_loses: bool = False


def alternating(first: str, turns: int) -> list[Player]:
    """Return who moves in each turn, given whether X or O starts."""
    require(first.upper() in MARKS.values(), "X or O moves first.")
    return [EXISTS if (turn % 2 == 0) == (first.upper() == "X") else FORALL for turn in range(turns)]


def encode_game(rules: Rules, players: Sequence[Player]) -> Encoding:
    """Encode a board game as a formula, with one turn for each of `players`."""
    require(bool(rules.actions and players), "there is no move to make.")
    width = max(1, (len(rules.actions) - 1).bit_length())
    moves = tuple(
        BoardMove(action.label, f"{code:0{width}b}", *action[1:]) for code, action in enumerate(rules.actions)
    )
    game = _Unrolling(rules, moves)
    turns = tuple(game.take_turn(player, number, width) for number, player in enumerate(players, 1))
    game.encoder.unless = FALSE
    game.encoder.section = "the goal"
    game.encoder.rule(f"{rules.words.goal.format(who=MARKS[EXISTS])} by move {len(turns)}")
    game.encoder.add(game.won)
    return game.encoder.done(Board(tuple(rules.picture), dict(rules.start), moves, turns))


class _Unrolling:
    def __init__(self, rules: Rules, moves: Sequence[BoardMove]) -> None:
        self.rules = rules
        self.moves = moves
        self.encoder = Encoder()
        self.won = FALSE
        self.state = dict.fromkeys(rules.start.items(), TRUE)
        """For a cell and a mark, the literal that says that it stands there now."""
        asked: list[Pattern] = [Turn((), mark).resolve(move.needs) for move in moves for mark in MARKS.values()]
        asked += (goal for goals in rules.goals.values() for goal in goals)
        self.facts = sorted({fact for pattern in asked for fact in pattern.items()})

    def holds(self, pattern: Pattern) -> list[int]:
        """Return the literals that are all true when the board matches a pattern."""
        return [self.state.get(fact, FALSE) for fact in pattern.items()]

    def take_turn(self, player: Player, number: int, width: int) -> Turn:
        """Add the variables and clauses of one turn."""
        encoder, mark = self.encoder, MARKS[player]
        legal_move, goal = (words.format(who=mark) for words in self.rules.words)
        encoder.unless = self.won
        encoder.section = f"move {number}"
        turn = Turn(tuple(encoder.variables(player, (f"{mark}{number}.{bit}" for bit in range(width)))), mark)
        encoder.rule("the bits of the move spell the choice")
        made = [
            encoder.all_of(
                f"{mark}{number}:{_word(move.label)}", [*turn.literals(move), *self.holds(turn.resolve(move.needs))]
            )
            for move in self.moves
        ]
        encoder.rule("the rest of the board stays as it was")
        self.state = {fact: self.next_fact(fact, turn, made, number) for fact in self.facts}
        encoder.rule(f"whether {goal}")
        wins = self.winning_ways(player, number)
        encoder.rule(legal_move)
        if player is EXISTS:
            encoder.add(*made)
        else:
            legal = encoder.any_of(f"{mark}{number}:legal", made)
            encoder.rule(f"{MARKS[EXISTS]} loses if {goal}")
            for way in wins:
                encoder.add(-legal, -way)
            wins = [-legal]
        encoder.unless = FALSE
        encoder.rule("once won, the game is over")
        self.won = encoder.any_of(f"won/{number}", [self.won, *wins])
        return turn

    def next_fact(self, fact: tuple[str, str], turn: Turn, made: list[int], number: int) -> int:
        """Return a literal that says whether a cell has a mark after this turn."""
        cell, mark = fact
        name = f"{'free' if mark == EMPTY else _word(mark) if mark.isalnum() else 'on'}@{cell}/{number}"
        placing, removing = [], []
        for move, literal in zip(self.moves, made, strict=True):
            becomes = turn.resolve(move.marks).get(cell)
            if becomes == mark:
                placing.append(literal)
            elif becomes and turn.resolve(move.needs).get(cell, mark) == mark:
                removing.append(-literal)
        stays = self.encoder.all_of(f"still-{name}" if placing else name, [self.state.get(fact, FALSE), *removing])
        return self.encoder.any_of(name, [stays, *placing])

    def winning_ways(self, player: Player, number: int) -> list[int]:
        """Return a literal for each way in which the player can have won after this turn."""
        encoder, mark = self.encoder, MARKS[player]
        if self.rules.stuck_loses:
            rival = Turn((), MARKS[player.opponent])
            options = (
                encoder.all_of(f"open:{_word(m.label)}/{number}", self.holds(rival.resolve(m.needs)))
                for m in self.moves
            )
            return [encoder.all_of(f"{rival.mark}-stuck/{number}", [-option for option in options])]
        goals = self.rules.goals.get(player, ())
        return [encoder.all_of(f"{mark}:{'-'.join(goal)}/{number}", self.holds(goal)) for goal in goals]


def _word(label: str) -> str:
    return label.replace(" ", "_")
