"""Making values, and guessing those that are one of many.

A guess hides no legal move. Every setting of a binary value is an option, and a setting of a one-of-many value that
is none breaks a clause that holds nothing but its variables.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from solvers.formula import BinaryOptions, Clause, Formula, Option, Value
from solvers.outline.names import Names
lazy from solvers.outline.value_names import name_and_labels


def choices(formula: Formula, names: Names, groups: Iterable[Clause], clauses: Iterable[Clause]) -> Iterator[Value]:
    """Yield ∃'s one-hot values, from groups of which at most one may be true. Those of exactly one come first."""
    positive: set[frozenset[int]] = set()
    negative_pairs: list[Clause] = []
    for clause in clauses:
        if clause and min(clause) > 0:
            positive.add(frozenset(clause))
        elif len(clause) == 2 and max(clause) < 0:
            negative_pairs.append(clause)
    pairs = [(min(-a, -b), max(-a, -b)) for a, b in negative_pairs if frozenset((-a, -b)) in positive]
    groups = [*groups, *(pair for pair in pairs if _are_two_options(formula, names, *pair))]
    for group in sorted(groups, key=lambda group: frozenset(group) not in positive):
        if formula.prefix.is_existential(group[0]):
            name, labels = name_and_labels(formula, group, "choice")
            yield one_of(name, group, labels, or_none=frozenset(group) not in positive)


def one_of(name: str, variables: Clause, labels: Sequence[str], or_none: bool) -> Value:
    """Return the value that has a variable for each option."""
    none = tuple(-variable for variable in variables)
    options = [Option(label, (*none[:place], -none[place], *none[place + 1 :])) for place, label in enumerate(labels)]
    if or_none:
        options.append(Option("none" if "none" not in labels else "none_of_these", none))
    return Value(name, variables, tuple(options))


def number(name: str, bits: Clause) -> Value:
    """Return the value that these bits spell, lowest first."""
    return Value(name, bits, BinaryOptions(bits, range(2 ** len(bits))))


def distinct(formula: Formula, given: Sequence[Value], guesses: Iterable[Value]) -> list[Value]:
    """Return the guesses that lie in one block and overlap no earlier value, under names that nothing else has."""
    used = {variable for value in given for variable in value.variables}
    taken = Counter([*formula.names.values(), *(value.name for value in given)])
    depths = formula.game_prefix.depths
    kept = []
    for value in guesses:
        blocks = set(map(depths.get, value.variables))
        if used.isdisjoint(value.variables) and len(blocks) == 1 and None not in blocks:
            used.update(value.variables)
            name = value.name
            while name in taken or formula.find_literal(name):
                taken[value.name] += 1
                name = f"{value.name}_{taken[value.name]}"
            taken[name] += 1
            kept.append(value._replace(name=name))
    return kept


def _are_two_options(formula: Formula, names: Names, a: int, b: int) -> bool:
    """Return whether two variables look like options of one value: of one family and block, one index apart."""
    family = names.family.get(a)
    if not family or family is not names.family.get(b) or formula.prefix.depth(a) != formula.prefix.depth(b):
        return False
    differences = sum(x != y for x, y in zip(names.indices[a], names.indices[b], strict=True))
    return differences == 1 and (len(family.slots) > 1 or not family.slots[0].is_number)
