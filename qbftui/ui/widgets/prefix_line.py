"""The prefix on one line, around the move that matters now. A value is one word, and helpers are left out."""

from collections.abc import Collection, Sequence

from qbftui.game.position import Position
from qbftui.ui.styled_text import CHOSEN, DIM, FAINT, PLAYER, Line, Piece, clipped, joined, symbol, width_of
from solvers.formula import Block

_ARROW = Piece("  ▸  ", FAINT)
_SHORT_ARROW = Piece(" ▸ ", FAINT)
_MORE = [Piece("…", FAINT)]
_MOST_SHOWN = 60


def prefix_line(position: Position, selected: Collection[int], width: int) -> Line:
    """Return the prefix as one line. If it is too long, other blocks shrink to their sizes and far ones go."""
    if not position.prefix.blocks:
        return [Piece("There are no variables.", DIM)]
    chosen = next((variable for variable in selected if variable in position.prefix.depths), None)
    blocks = _blocks_of_moves(position, selected)
    if sum(len(block.variables) for block in blocks.values()) <= _MOST_SHOWN:
        words = [[symbol(player), *_words(position, moves, selected)] for player, moves in blocks.values()]
        for arrow in (_ARROW, _SHORT_ARROW):
            if width_of(whole := joined(words, arrow)) <= width:
                return whole
    wanted = position.prefix.depth(chosen) if chosen else position.depth
    place = next((place for place, depth in enumerate(blocks) if depth >= wanted), len(blocks) - 1)
    return _around(position, list(blocks.values()), place, selected, width)


def _blocks_of_moves(position: Position, selected: Collection[int]) -> dict[int, Block]:
    """Return the blocks by depth, without helpers, and with one variable for each value."""
    outline, blocks = position.outline, dict(enumerate(position.prefix.blocks))
    if not (outline.helpers or outline.values):
        return blocks
    hidden = outline.helpers.difference(selected).union(*(value.variables[1:] for value in outline.values))
    with_moves = {}
    for depth, (player, variables) in blocks.items():
        if moves := tuple(variable for variable in variables if variable not in hidden):
            with_moves[depth] = Block(player, moves)
    return with_moves or blocks


def _around(position: Position, blocks: Sequence[Block], place: int, selected: Collection[int], width: int) -> Line:
    """Return the prefix around the block at `place`, with its neighbours folded and far blocks left out."""
    reach = max(1, width // 50)
    first, end = max(0, place - reach), place + reach + 2
    before = [_MORE] * (first > 0) + [_folded(position, block) for block in blocks[first:place]]
    after = [_folded(position, block) for block in blocks[place + 1 : end]] + [_MORE] * (end < len(blocks))
    room = width - width_of(joined([*before, [], *after], _SHORT_ARROW)) - 1
    middle = [symbol(blocks[place].player), *_window(position, blocks[place].variables, selected, room)]
    return clipped(joined([*before, middle, *after], _SHORT_ARROW), width)


def _folded(position: Position, block: Block) -> Line:
    """Return a block as its only move, or as its quantifier and size."""
    player, variables = block
    if len(variables) == 1:
        return [symbol(player), *_words(position, variables, ())]
    return [Piece(f"{player.symbol}×{len(variables):,}", PLAYER[player], f"select({variables[0]})")]


def _window(position: Position, variables: tuple[int, ...], selected: Collection[int], room: int) -> Line:
    """Return as many moves around the selected one as fit, with counts of those left out on either side."""
    place = next((variables.index(variable) for variable in selected if variable in variables), 0)
    line: Line = []
    for size in range(1, _MOST_SHOWN):
        start = max(0, min(place - (size - 1) // 3, len(variables) - size))
        beyond = max(0, len(variables) - start - size)
        wider = [
            Piece(f" {start:,}‹" if start else "", DIM),
            *_words(position, variables[start : start + size], selected),
            Piece(f" ›{beyond:,}" if beyond else "", DIM),
        ]
        if line and width_of(wider) > room:
            break
        line = wider
        if not (start or beyond):
            break
    return line


def _words(position: Position, variables: tuple[int, ...], selected: Collection[int]) -> Line:
    """Return these moves as clickable words, the selected ones in brackets and the played ones dim."""
    line: Line = []
    for variable in variables:
        text, is_set = _word(position, variable)
        style = DIM if is_set else PLAYER[position.prefix.owner(variable)]
        if variable in selected:
            text, style = f"[{text}]", f"{style} {CHOSEN}"
        line += [Piece(", " if line and position.board else " ", FAINT), Piece(text, style, f"select({variable})")]
    return line


def _word(position: Position, variable: int) -> tuple[str, bool]:
    """Return a move's text, such as `a=1` or `coat=heavy`, and whether it is set."""
    name = position.move_name(variable)
    if not (value := position.outline.value_of.get(variable)):
        is_set = position.is_set(variable)
        return f"{name}={int(variable in position.true)}" if is_set else name, is_set
    if not (option := value.option(position.true)):
        return name, False
    return option.label if position.board else f"{name}={option.label}", True
