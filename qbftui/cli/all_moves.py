"""What `qbftui solve --all-moves` adds to the answer."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from qbftui.game.outlines import outline_for_play
from solvers.counting.all_moves import all_winning_moves
from solvers.counting.wording import show_cubes, shown_variables
from solvers.engines.result import Result
from solvers.engines.solution import WinningMoves
from solvers.errors import LimitReached
from solvers.formula import Formula, Outline
from solvers.runs.run import Limits, Run
from solvers.text import printable

_SHARE_FOR_THE_OUTLINE = 0.3
_MOST_BITS_WRITTEN_OUT = 10_000  # Python refuses to write numbers of more than 4,300 digits.


class AllMoves(NamedTuple):
    """A formula's winning first moves, ready to be printed."""

    formula: Formula
    outline: Outline
    moves: WinningMoves

    @staticmethod
    def find(formula: Formula, result: Result, limits: Limits) -> AllMoves:
        """Count and list the winning first moves. They are named by the outline, if that is found quickly."""
        run, outline = Run(limits), Outline(values=formula.stated.values or formula.domains)
        if result.move:
            with suppress(LimitReached):
                hurried = Run(replace(limits, seconds=_SHARE_FOR_THE_OUTLINE * run.seconds_left))
                outline = outline_for_play(formula, hurried.tick)
        moves = all_winning_moves(formula, result, replace(limits, seconds=run.seconds_left))
        return AllMoves(formula, outline, moves)

    @staticmethod
    def only_one(formula: Formula, result: Result, stopped: str) -> AllMoves:
        """Return just the move of the result, for when counting was stopped."""
        moves = WinningMoves(1, [result.move], stopped=stopped) if result.move else WinningMoves(0, [])
        return AllMoves(formula, Outline(values=formula.stated.values or formula.domains), moves)

    def as_json(self) -> dict[str, Any]:
        """Return the `all_moves` object of `solve --json`."""
        moves = self.moves
        return {
            "count": moves.total if moves.total.bit_length() <= _MOST_BITS_WRITTEN_OUT else hex(moves.total),
            "exact": not moves.stopped,
            "complete": moves.is_listed and not moves.stopped,
            "stopped": moves.stopped or None,
            "cubes": moves.cubes,
            "moves": show_cubes(self.formula, self.outline, moves.cubes),
        }

    def lines(self) -> list[str]:
        """Return the count and the moves as lines of text."""
        moves, prefix = self.moves, self.formula.game_prefix
        if not moves.total:
            return [f"0 winning first moves for {prefix.first_player.symbol}"]
        count = f"{_written(moves.total)} winning first move{'' if moves.total == 1 else 's'}"
        heading = f"{count} for {prefix.first_player.symbol}"
        if moves.stopped:
            heading = f"incomplete ({moves.stopped}): at least {heading}"
        lines = [heading, *(f"  {printable(line)}" for line in show_cubes(self.formula, self.outline, moves.cubes))]
        if moves.total > len(lines) - 1 and not any("∈" in line for line in lines):
            lines.append("what a line leaves out may be anything")
        if not moves.is_listed:
            lines.append(f"incomplete list: these are the first {len(moves.cubes):,} cubes")
        if hidden := len(prefix.blocks[0].variables) - len(shown_variables(self.formula, self.outline)):
            lines.append(f"helpers ({hidden:,}) are counted but not shown; --json has whole cubes")
        return lines


def _written(number: int) -> str:
    """Return a count as text: in full, or as a power of two if it is too long to print."""
    bits = number.bit_length()
    return str(number) if bits <= _MOST_BITS_WRITTEN_OUT else f"2^{bits - 1} or more"
