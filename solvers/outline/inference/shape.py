"""Rules from shape, for statements without names: their kind, their signs, their blocks and their numbers' spacing."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence

from solvers.formula import Formula
from solvers.outline.inference.pattern_split import split_rows
from solvers.outline.statements import GATE_KINDS, Statement
from solvers.outline.wording.clauses import show_statement

_MOST_GROUPS = 80
_MOST_TO_SPLIT = 5_000
_LONG = 6
_MOST_SHOWN = 6
_GATE_NOUNS = {"and": "and-gates", "or": "or-gates", "xor": "xor-gates", "ite": "if-then-else gates"}


def group_by_shape(formula: Formula, statements: list[Statement], tick: Callable[[], None]) -> list[list[Statement]]:
    """Group nameless statements as finely as still leaves few enough groups to look through."""
    if len(statements) <= _MOST_TO_SPLIT:
        groups = _grouped(statements, lambda statement: _build(formula, statement), tick)
        if len(groups) <= _MOST_GROUPS:
            parts = [part for group in groups for part in _by_spacing(group, tick)]
            return parts if len(parts) <= _MOST_GROUPS else groups
    depths = formula.prefix.depths

    def kind_in_block(statement: Statement) -> Hashable:
        return _kind(statement), max(map(depths.__getitem__, statement.literals), default=0)

    groups = _grouped(statements, kind_in_block, tick)
    return groups if len(groups) <= _MOST_GROUPS else _grouped(statements, _kind, tick)


def shape_name(formula: Formula, group: Sequence[Statement]) -> str:
    """Return a name for a group, such as `and-gates like x9 ↔ x1 ∧ ¬x2`. A single statement is its own name."""
    kind, literals = group[0][:2]
    if not literals:
        return "an empty clause" if len(group) == 1 else "empty clauses"
    example = show_statement(formula, group[0], _MOST_SHOWN)
    if len(group) == 1:
        return example
    if kind == "at most one":
        return f"groups like {example}"
    if kind in GATE_KINDS and all(len(each.literals) == 2 for each in group):
        return f"copies like {example}"
    noun = _GATE_NOUNS.get(kind) or ("facts" if len(literals) == 1 else "clauses")
    return f"{noun} like {example}"


def _grouped(
    statements: list[Statement], key: Callable[[Statement], Hashable], tick: Callable[[], None]
) -> list[list[Statement]]:
    """Group the statements that have equal keys, in the order of their first appearance."""
    groups: defaultdict[Hashable, list[Statement]] = defaultdict(list)
    for statement in statements:
        tick()
        groups[key(statement)].append(statement)
    return list(groups.values())


def _kind(statement: Statement) -> Hashable:
    """Return a coarse grouping key: a gate's kind and width, or how many literals of a short clause are positive."""
    kind, literals, _, direction = statement
    if kind != "clause" or len(literals) > 3:
        return kind, direction, min(len(literals), 4 if kind in GATE_KINDS else _LONG)
    return kind, len(literals), sum([literal > 0 for literal in literals])


def _build(formula: Formula, statement: Statement) -> Hashable:
    """Return a grouping key: a statement's kind and its literals' blocks, and for a short one also their signs."""
    kind, literals = statement[:2]
    depths = formula.prefix.depths
    if kind in GATE_KINDS or len(literals) > _LONG:
        return _kind(statement), depths[literals[0]], frozenset(map(depths.__getitem__, literals))
    return kind, *((depths[literal], literal > 0) for literal in literals)


def _by_spacing(group: list[Statement], tick: Callable[[], None]) -> Iterator[list[Statement]]:
    """Split a group by the gaps between its statements' variables.

    A loop over variables that were numbered in rows leaves the same gaps between them each time round.
    """
    columns = list(zip(*(map(abs, statement.literals[:_LONG]) for statement in group), strict=False))
    for rows in split_rows(columns, range(len(group)), tick):
        yield [group[row] for row in rows]
