"""Carrying a strategy from one encoding of a game to another, over the moves that they share."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from solvers.errors import InputError
from solvers.formula import BinaryOptions, Formula, Value
from solvers.notation.errors import closest
from solvers.notation.scope import FormulaScope
from solvers.strategy.logic import FALSE, Logic, Node
from solvers.strategy.strategy import Strategy
from solvers.text import quoted

_MOST_OPTIONS_MATCHED = 1 << 12


class Shared(NamedTuple):
    """One move, as the first formula has it and as the second does."""

    first: Value
    second: Value


def shared_by_name(first: FormulaScope, second: FormulaScope, words: Iterable[str]) -> list[Shared]:
    """Return the moves with these names or numbers. Raise if one cannot be shared."""
    pairs = []
    for word in dict.fromkeys(words):
        ours, theirs = _move(first, word), _move(second, word)
        if not (ours and theirs):
            lacking = second if ours else first
            meant = closest(word, lacking.names)
            advice = f" Did you mean {quoted(meant)}?" if meant else ""
            raise InputError(f"{quoted(word)} is no move of {lacking.formula.source}.{advice}")
        if problem := _mismatch(first, second, Shared(ours, theirs)):
            raise InputError(f"{quoted(word)} cannot be shared: {problem}.")
        pairs.append(Shared(ours, theirs))
    return pairs


def shared_by_default(first: FormulaScope, second: FormulaScope, helpers: bool = False) -> list[Shared]:
    """Return the moves that have one name in both. A number counts only in a block or prefix line that both have."""
    one, other = first.formula, second.formula
    common = _groups(one) & _groups(other)
    same_number = {variable for group in common for variable in group}
    pairs = [Shared(value, second.values[name]) for name, value in first.values.items() if name in second.values]
    pairs = [pair for pair in pairs if not _mismatch(first, second, pair)]
    in_values = {variable for pair in pairs for variable in pair.first.variables}
    for variable in (each for each in one.game_prefix.variables if each not in in_values):
        theirs = second.variable(one.names[variable]) if variable in one.names else None
        if not theirs and variable in same_number and not (variable in one.names and variable in other.names):
            theirs = variable
        if theirs and theirs in other.game_prefix.depths:
            pairs.append(Shared(_bit(first, variable), _bit(second, theirs)))
    pairs = [pair for pair in pairs if not _mismatch(first, second, pair)]
    return [pair for pair in pairs if helpers or not _is_helper(first, second, pair)]


def shared_bits(first: FormulaScope, second: FormulaScope, pairs: Iterable[tuple[int, int]]) -> list[Shared]:
    """Return pairs of variables as shared moves."""
    return [Shared(_bit(first, ours), _bit(second, theirs)) for ours, theirs in pairs]


def carried(strategy: Strategy, first: FormulaScope, pairs: Sequence[Shared]) -> tuple[Strategy, list[int]]:
    """Return the strategy on the second formula's shared moves, and the unshared variables that it reads.

    Those are taken to be false.
    """
    logic, prefix = Logic(), first.formula.prefix
    own = [pair for pair in pairs if prefix.owner(pair.first.variables[0]) is strategy.player]
    inputs: dict[int, Node] = {}
    for ours, theirs in (pair for pair in pairs if prefix.owner(pair.first.variables[0]) is not strategy.player):
        inputs |= _respelled(logic, theirs, ours, {variable: logic.read(variable) for variable in theirs.variables})
    roots = [strategy.function(variable) for pair in own for variable in pair.first.variables]
    nodes: dict[Node, Node] = {}
    for node in strategy.logic.cone(roots):
        content = strategy.logic.nodes[node]
        copy = inputs.get(content, FALSE) if isinstance(content, int) else logic.all_of(nodes[part] for part in content)
        nodes[node], nodes[-node] = copy, -copy
    functions: dict[int, Node] = {}
    for ours, theirs in own:
        functions |= _respelled(logic, ours, theirs, {v: nodes[strategy.function(v)] for v in ours.variables})
    unshared = [variable for variable in strategy.logic.support(roots) if variable not in inputs]
    return Strategy(strategy.player, logic, functions), unshared


def _groups(formula: Formula) -> set[tuple[int, ...]]:
    """Return the variables of each block, and of each prefix line of the file."""
    return {group.variables for groups in (formula.game_prefix.blocks, formula.prefix_lines) for group in groups}


def _move(scope: FormulaScope, word: str) -> Value | None:
    """Return the value or variable with this name or number, or None if it is no move."""
    if word in scope.values:
        return scope.values[word]
    variable = scope.variable(word)
    return _bit(scope, variable) if variable and variable in scope.formula.game_prefix.depths else None


def _bit(scope: FormulaScope, variable: int) -> Value:
    """Return a single variable as a value with the options 0 and 1."""
    return Value(scope.formula.name(variable), (variable,), BinaryOptions((variable,), range(2)))


def _is_helper(first: FormulaScope, second: FormulaScope, pair: Shared) -> bool:
    """Return whether both formulas have it as a helper. What one encoding leaves to the player, the other may force."""
    return pair.first.variables[0] in first.outline.helpers and pair.second.variables[0] in second.outline.helpers


def _mismatch(first: FormulaScope, second: FormulaScope, pair: Shared) -> str:
    """Return why a pair cannot be shared, or nothing if it can."""
    ours, theirs = pair
    owners = first.formula.prefix.owner(ours.variables[0]), second.formula.prefix.owner(theirs.variables[0])
    if owners[0] is not owners[1]:
        return (
            f"it is {owners[0].symbol}'s in {first.formula.source} and {owners[1].symbol}'s in {second.formula.source}"
        )
    if _are_spelled_alike(ours, theirs):
        return ""
    is_small = len(ours.options) == len(theirs.options) <= _MOST_OPTIONS_MATCHED
    if is_small and {option.label for option in ours.options} == {option.label for option in theirs.options}:
        return ""
    return "its options are not the same in both"


def _are_spelled_alike(one: Value, other: Value) -> bool:
    """Return whether two values are binary encodings of the same options, with equally many bits."""
    if not (isinstance(one.options, BinaryOptions) and isinstance(other.options, BinaryOptions)):
        return False
    return one.options.labels == other.options.labels and len(one.variables) == len(other.variables)


def _respelled(logic: Logic, source: Value, target: Value, bits: Mapping[int, Node]) -> dict[int, Node]:
    """Return the bits with which `target` spells the option that `source` spells with these."""
    if _are_spelled_alike(source, target):
        return {theirs: bits[ours] for ours, theirs in zip(source.variables, target.variables, strict=True)}
    *others, last = source.options
    spells = {
        option.label: logic.all_of(bits[each] if each > 0 else -bits[-each] for each in option.literals)
        for option in others
    }
    spells[last.label] = -logic.any_of(node for label, node in spells.items() if label != last.label)
    return {
        variable: logic.any_of(spells[option.label] for option in target.options if variable in option.literals)
        for variable in target.variables
    }
