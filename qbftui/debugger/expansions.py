"""Rebuild the expanded formula of the `expansion` engine from its events."""

from collections.abc import Iterator

from qbftui.debugger.narration import Because, show_values
from qbftui.debugger.timeline import Timeline
from solvers.formula import EXISTS, Clause, Formula
from solvers.runs.events import EventKind
from solvers.text import counted

_MOST_COPIES = 8
_MOST_CLAUSES = 40
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")

Branch = frozenset[int]
"""The opponent's counter-moves from the current position on, one for each block that has been expanded."""


def expanded_formula(timeline: Timeline, step: int) -> Iterator[Because]:
    """Yield the formula that the player who expands at this step must now win, one copy for each line of play."""
    formula = timeline.formula
    player = formula.prefix.blocks[timeline.event(step).data["block"]].player.opponent
    played = {entry.literal for entry in timeline.trail(step)}
    made_at = _branches(timeline, step)
    numbers = {branch: number for number, branch in enumerate(made_at, 1)}
    leaves = [branch for branch in [*made_at][-_MOST_COPIES:] if not any(branch < other for other in made_at)]

    goal = "satisfy every copy" if player is EXISTS else "falsify a clause in every copy"
    after = f" after {show_values(timeline, sorted(played, key=abs))}" if played else ""
    yield Because(1, f"the expanded formula{after}, in which {player.symbol} must {goal}", step)
    if len(made_at) > _MOST_COPIES:
        yield Because(2, counted(len(made_at) - _MOST_COPIES, "earlier expansion"), step)
    for branch in leaves:
        true, when = played | branch, made_at[branch]
        values = show_values(timeline, sorted(branch, key=abs), 12)
        yield Because(2, f"copy {numbers[branch]}{' (new)' if when == step else ''}, for {values}", when)
        tags = _copy_tags(formula, branch, numbers)
        clauses = [formula.prefix.reduce(clause) for clause in formula.normal_clauses.values()]
        texts = [*dict.fromkeys(_instance(formula, clause, true, tags) for clause in filter(true.isdisjoint, clauses))]
        for text in texts[:_MOST_CLAUSES] or ["⊤, since every clause is satisfied"]:
            yield Because(3, text, when)
        if len(texts) > _MOST_CLAUSES:
            yield Because(3, f"and {counted(len(texts) - _MOST_CLAUSES, 'more clause')}", when)


def _branches(timeline: Timeline, step: int) -> dict[Branch, int]:
    """Return the step that made each branch in the current position, in order."""
    prefix, size, branches = timeline.formula.prefix, timeline.sizes[step], {}
    first = timeline.count(EventKind.EXPAND, timeline.tree.opened[timeline.tree.node_at(step)])
    for each in timeline.steps_of[EventKind.EXPAND][first : timeline.count(EventKind.EXPAND, step)]:
        if timeline.sizes[each] == size and (counter_move := timeline.event(each).literals):
            candidate = timeline.trail(max(0, each - 2))[size:]  # The step between them takes the candidate back.
            earlier = [literal for literal, _ in candidate if prefix.owner(literal) is prefix.owner(counter_move[0])]
            branches[frozenset([*earlier, *counter_move])] = each
    return branches


def _copy_tags(formula: Formula, branch: Branch, numbers: dict[Branch, int]) -> list[str]:
    """Return, for each block, the number of the expansion that made this branch's copy of it, as a superscript."""
    depth = formula.prefix.depth
    blocks = range(len(formula.prefix.blocks))
    outer_parts = (frozenset(literal for literal in branch if depth(literal) < block) for block in blocks)
    return [str(numbers.get(part, "")).translate(_SUPERSCRIPTS) for part in outer_parts]


def _instance(formula: Formula, clause: Clause, true: set[int], tags: list[str]) -> str:
    """Return a clause as text, without its false literals and with each variable tagged by its copy."""
    left = (literal for literal in clause if -literal not in true)
    return " ∨ ".join(formula.show_literal(literal) + tags[formula.prefix.depth(literal)] for literal in left) or "⊥"
