"""How `perfect` plays a lost position: the move after which most of the user's answers are mistakes."""

from collections.abc import Iterator
from itertools import product, takewhile
from random import Random
from time import process_time

from qbftui.analysis.position_solver import PositionSolver
from qbftui.game.position import Literals, Position
from qbftui.game.simple_play import appeal, greedy_move, random_move
from solvers.formula import EXISTS, FORALL, Player

_SECONDS = 0.05
_SECONDS_FOR_A_SOLVED_GAME = 0.5
_WIDEST_ENUMERATED = 3
_SAMPLES = 8
_MOST_OPTIONS = 16
_WIDEST_TIDIED = 40
_SHARE_GIVEN_FOR_VARIETY = 0.1
"""A move whose share of wrong answers is this close to the largest counts as just as testing."""


def most_testing_move(position: Position, solver: PositionSolver, rng: Random) -> Literals:
    """Return the move, in a lost position, after which the largest share of the user's answers are mistakes.

    Of moves that are nearly equal in that, take one that is unlike the player's last.
    """
    move = _most_testing(position, solver, rng)
    is_last = position.depth == len(position.prefix.blocks) - 1 and position.to_move is EXISTS
    return _tidied(position, move) if is_last and not position.options() and len(move) <= _WIDEST_TIDIED else move


def _tidied(position: Position, move: Literals) -> Literals:
    """Make each variable of ∃'s last move false if that breaks no more clauses. A true one would seem to matter."""

    def progress(literals: Literals) -> tuple[int, ...]:
        with position.trying(literals, propagate=0):
            return position.progress()

    for literal in move:
        without = tuple(-each if each == literal else each for each in move)
        if literal > 0 and progress(without) >= progress(move):
            move = without
    return move


def _most_testing(position: Position, solver: PositionSolver, rng: Random) -> Literals:
    """Sample moves and answers to them, and return the move after which most answers are mistakes."""
    player = position.prefix.blocks[position.depth].player
    if not position.options() and (stubborn := solver.stubborn_moves(position, _SECONDS_FOR_A_SOLVED_GAME)):
        return max(stubborn, key=lambda move: _staying_power(position, move, player)[0])
    deadline = process_time() + _SECONDS
    moves = [greedy_move(position, rng)]
    for move in _some_moves(position, rng):
        if process_time() > deadline - _SECONDS / 2:
            break
        moves.append(move)
    moves = list(dict.fromkeys(moves))
    slips: dict[Literals, list[bool]] = {move: [] for move in moves}
    trials = {move: _answers(position, move, rng) for move in moves}
    while trials and process_time() < deadline:  # In rounds, so that a cut-off leaves all moves equally tried.
        for move, answers in list(trials.items()):
            if (answer := next(answers, None)) is None or process_time() > deadline:
                del trials[move]
                continue
            with position.trying(move), position.trying(answer):
                slips[move].append(solver.probe(position, _SECONDS) is player)

    shares = {move: sum(slips[move]) / max(len(slips[move]), 1) for move in moves}
    good_enough = max(shares.values()) - _SHARE_GIVEN_FOR_VARIETY

    def room(move: Literals) -> tuple[float, ...]:
        goes_on, *rest = _staying_power(position, move, player)
        return shares[move] >= good_enough and goes_on and _is_a_change(position, move), shares[move], goes_on, *rest

    moves.sort(key=room, reverse=True)
    return _first_that_parries(position, moves) if position.board else moves[0]


def _is_a_change(position: Position, move: Literals) -> bool:
    """Return whether a move is unlike the player's last: it alters another number of cells, or is the other answer."""
    if board := position.board:
        marks, sizes = dict(board.start), []
        for turn, made in board.state({*position.true, *move}).history:
            after = turn.resolve(made.marks)
            sizes.append(len(after.items() - marks.items()))
            marks |= after
        return len(sizes) > 2 and sizes[-1] != sizes[-3]
    last = position.prefix.blocks[position.depth - 2].variables if position.depth >= 2 else ()
    return len(move) == len(last) == 1 and (move[0] > 0) != (last[0] in position.true)


def _first_that_parries(position: Position, moves: list[Literals]) -> Literals:
    """Return the first move that does not let the user win at once. Any other would look like a blunder."""
    deadline = process_time() + _SECONDS

    def ends_the_game(answer: Literals) -> bool:
        with position.trying(answer):
            return position.winner is not None

    for move in takewhile(lambda _: process_time() < deadline, moves):
        with position.trying(move):
            if not position.winner and not any(ends_the_game(option.literals) for option in position.options()):
                return move
    return moves[0]


def _staying_power(position: Position, move: Literals, player: Player) -> tuple[int, ...]:
    """Return a sort key for a losing move: whether the game goes on, whether ∀ leaves choices, and its appeal."""
    with position.trying(move):
        goes_on = position.winner is None
        choices = len(position.playable()) if player is FORALL else 0
    return goes_on, choices > 0, *appeal(position, move, player)


def _some_moves(position: Position, rng: Random) -> Iterator[Literals]:
    """Yield all moves if there are few, and otherwise a random sample."""
    block = position.playable()
    options = position.options()
    if options and (position.board or (len(options) <= _MOST_OPTIONS and len(options[0].literals) == len(block))):
        yield from (option.literals for option in rng.sample(options, len(options)))
    elif len(block) <= _WIDEST_ENUMERATED:
        yield from product(*((variable, -variable) for variable in block))
    else:
        yield from (random_move(position, rng) for _ in range(_SAMPLES))


def _answers(position: Position, move: Literals, rng: Random) -> Iterator[Literals]:
    """Yield some answers to a move, or none if it ends the game."""
    with position.trying(move):
        answers = [] if position.winner else list(_some_moves(position, rng))
    yield from answers
