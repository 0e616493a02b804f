"""The prefix on one line, around the variable that matters now."""

from collections.abc import Collection

from qbftui.game.position import Position
from qbftui.ui.styled_text import CHOSEN, DIM, FAINT, PLAYER, Line, Piece, clipped, joined, symbol, width_of
from solvers.formula import Block

_ARROW = Piece("  ▸  ", FAINT)
_SHORT_ARROW = Piece(" ▸ ", FAINT)
_MORE = [Piece("…", FAINT)]
_MOST_SHOWN = 60


def prefix_line(position: Position, selected: Collection[int], width: int) -> Line:
    """Every variable if that fits. Otherwise other blocks shrink to their sizes, and far ones go."""
    blocks = position.prefix.blocks
    if not blocks:
        return [Piece("There are no variables.", DIM)]
    if position.board:
        return _turns_line(position, width)
    chosen = next((v for v in selected if v in position.prefix.depths), None)
    if len(position.prefix.variables) <= _MOST_SHOWN:
        whole = joined(([symbol(b.player), *_variables(position, b.variables, selected)] for b in blocks), _ARROW)
        if width_of(whole) <= width:
            return whole
    depth = position.prefix.depth(chosen) if chosen else min(position.depth, len(blocks) - 1)
    reach = max(1, width // 50)
    first, end = max(0, depth - reach), depth + reach + 2
    before = [_MORE] * (first > 0) + [_folded(block) for block in blocks[first:depth]]
    after = [_folded(block) for block in blocks[depth + 1 : end]] + [_MORE] * (end < len(blocks))
    room = width - width_of(joined([*before, [], *after], _SHORT_ARROW)) - 1
    block = blocks[depth]
    middle = [symbol(block.player), *_window(position, block, chosen or block.variables[0], selected, room)]
    return clipped(joined([*before, middle, *after], _SHORT_ARROW), width)


def _folded(block: Block) -> Line:
    player, variables = block
    return [Piece(f"{player.symbol}×{len(variables):,}", PLAYER[player], f"select({variables[0]})")]


def _window(position: Position, block: Block, centre: int, selected: Collection[int], room: int) -> Line:
    """As many variables around one as there is room for, and how many there are on either side."""
    place = block.variables.index(centre)
    line: Line = []
    for size in range(1, _MOST_SHOWN):
        start = max(0, min(place - (size - 1) // 3, len(block.variables) - size))
        hidden = start, max(0, len(block.variables) - start - size)
        wider = _variables(position, block.variables[start : start + size], selected)
        wider = [
            Piece(f" {hidden[0]:,}‹" * bool(hidden[0]), DIM),
            *wider,
            Piece(f" ›{hidden[1]:,}" * bool(hidden[1]), DIM),
        ]
        if line and width_of(wider) > room:
            break
        line = wider
        if not any(hidden):
            break
    return line


def _variables(position: Position, variables: tuple[int, ...], selected: Collection[int]) -> Line:
    formula, line = position.formula, []
    for variable in variables:
        domain = formula.domain_of.get(variable)
        if domain and variable != domain.variables[0]:
            continue
        text, style = domain.name if domain else formula.name(variable), PLAYER[formula.prefix.owner(variable)]
        if position.is_set(variable):
            option = domain and domain.option(position.true)
            text, style = f"{text}={option.label if option else int(variable in position.true)}", DIM
        if variable in selected:
            text, style = f"[{text}]", f"{style} {CHOSEN}"
        line += [Piece(" "), Piece(text, style, f"select({variable})")]
    return line


def _turns_line(position: Position, width: int) -> Line:
    """A board's prefix is mostly helper variables, so its turns stand for it."""
    assert position.board
    state = position.board.state(position.true)
    made = {turn: move.label for turn, move in state.history}
    parts: list[Line] = []
    for turn in position.board.turns:
        owner, is_due = position.prefix.owner(turn.variables[0]), turn == state.turn and not position.winner
        text = made.get(turn) or (f"[{turn.mark}]" if is_due else turn.mark)
        style = DIM if turn in made else f"{PLAYER[owner]} {CHOSEN * is_due}"
        parts.append([symbol(owner), Piece(" "), Piece(text, style)])
    return clipped(joined(parts, _SHORT_ARROW), width)
