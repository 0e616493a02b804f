"""A play as people tell it: a short list of moves, and of what became true."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise, takewhile

from solvers.formula import Formula, Outline
from solvers.outline.forwards import block_depths as block_depths
from solvers.outline.names import has_name as has_name
from solvers.text import listed

_MOST_NEWS = 5


def show_values(formula: Formula, outline: Outline, literals: Collection[int], most: int = 6) -> str:
    """Return literals as text, such as `mx1 = b2, a = 1`.

    Of many bits only the true ones are named. Helpers are shown only if there is nothing else.
    """
    moves = _worth_showing(formula, outline, literals)
    true = set(moves)
    words: dict[str, None] = {}
    bits = []
    for literal in moves:
        value = outline.spelled_by.get(abs(literal))
        option = value.option(true) if value else None
        if value and option:
            words[f"{value.name} = {option.label}"] = None
        else:
            bits.append(literal)
    if len(bits) <= most + 1:
        return listed([*words, *map(formula.show_value, bits)], most)
    ones = [literal for literal in bits if literal > 0]
    zeros = len(bits) - len(ones)
    shown = listed([*words, *map(formula.show_value, ones[: most + 1])], most, len(words) + len(ones))
    if not zeros:
        return shown
    return f"{shown}, and 0 for the other {zeros:,}" if shown else f"0 for all {zeros:,}"


def show_moves(formula: Formula, outline: Outline, play: Iterable[int], most: int = 6) -> list[str]:
    """Return a line for each block in which a move was made: `∃ mx1 = b2`."""
    return list(_moves_by_block(formula, outline, list(play), most).values())


def show_play(formula: Formula, outline: Outline, play: Iterable[int], most: int = 6) -> list[str]:
    """Return the moves, each with the named helpers that became true by it: `∃ mx1 = b2 → X1_b2`."""
    literals = list(play)
    moves = _moves_by_block(formula, outline, literals, most)
    news = _news_by_block(formula, outline, literals)
    width = min(40, max(map(len, moves.values()), default=0))
    lines = []
    for depth, following in pairwise([*moves, len(formula.prefix.blocks)]):
        names = [name for each in range(depth, following) for name in news.get(each, ())]
        lines.append(f"{moves[depth]:{width}}  →  {listed(names, _MOST_NEWS)}" if names else moves[depth])
    return lines


def _worth_showing(formula: Formula, outline: Outline, literals: Collection[int]) -> list[int]:
    """Return the literals that are not ∃'s helpers, or all if none is left.

    ∀'s helpers are shown, since in a lifted encoding they say which cell is checked.
    """
    universals = formula.prefix.universals
    return [each for each in literals if abs(each) not in outline.helpers or abs(each) in universals] or list(literals)


def _moves_by_block(formula: Formula, outline: Outline, play: Sequence[int], most: int) -> dict[int, str]:
    """Return the text of each block's move, such as `∃ mx1 = b2`, by the block's depth."""
    prefix = formula.game_prefix
    played = [literal for literal in play if literal in prefix.depths]
    moves = _worth_showing(formula, outline, played)
    by_block = defaultdict(list)
    for literal in sorted(moves, key=prefix.depth):
        by_block[prefix.depth(literal)].append(literal)
    return {
        depth: f"{prefix.blocks[depth].player.symbol} {show_values(formula, outline, literals, most)}"
        for depth, literals in by_block.items()
    }


def _news_by_block(formula: Formula, outline: Outline, play: Sequence[int]) -> dict[int, list[str]]:
    """Return the names of the true helpers and gates, less those that only carry on from the step before.

    A number that ∃'s helpers spell is given whole.
    """
    depths = block_depths(formula)
    circuit = formula.circuit
    true = circuit.evaluate(play) if circuit else set(play)
    computed = outline.helpers.union(circuit.gates if circuit else ())
    computed -= {abs(rule.holds) for rule in outline.rules}
    named = [variable for variable in formula.prefix.variables if variable in computed and has_name(formula, variable)]
    early = _ahead_of_their_move(formula, outline)
    news: defaultdict[int, list[str]] = defaultdict(list)
    for variable in named:
        value = outline.spelled_by.get(variable)
        option = value.option(true) if value and not value.is_one_hot else None
        names = news[depths[variable] - (variable in early)]
        if value and option:
            if variable == value.variables[0] and variable not in formula.prefix.universals:
                names.append(f"{value.name} = {option.label}")
        elif variable in true and outline.time.previous.get(variable) not in true:
            names.append(formula.name(variable))
    return news


def _ahead_of_their_move(formula: Formula, outline: Outline) -> set[int]:
    """Return the helpers that are listed before their block's first move, and so follow from the opponent's last."""
    inner = formula.game_prefix.blocks[1:]
    return {variable for block in inner for variable in takewhile(outline.helpers.__contains__, block.variables)}
