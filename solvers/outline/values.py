"""Guessing which variables spell one thing.

A guess hides no legal move. Every setting of a binary value is an option, and a setting of a one-of-many value that
is none breaks a clause that holds nothing but its variables.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from solvers.formula import BinaryOptions, Clause, Formula, Gate, Option, Value
from solvers.outline.names import Family, Index, Names, split_name
from solvers.outline.statements import is_small
from solvers.outline.value_names import name_and_labels, nameless

_WIDEST_NUMBER = 32
_WIDEST_LINE = 12
_ENOUGH_CODES = 3


def choices(formula: Formula, names: Names, groups: Iterable[Clause], clauses: Iterable[Clause]) -> Iterator[Value]:
    """∃'s one-of-many values, from groups of which at most one may be true. Those of exactly one come first."""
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
    """The value that has a variable for each option."""
    none = tuple(-variable for variable in variables)
    options = [Option(label, (*none[:place], -none[place], *none[place + 1 :])) for place, label in enumerate(labels)]
    if or_none:
        options.append(Option("none" if "none" not in labels else "none_of_these", none))
    return Value(name, variables, tuple(options))


def number(name: str, bits: Clause) -> Value:
    """The value that these bits spell, lowest first."""
    return Value(name, bits, BinaryOptions(bits, range(2 ** len(bits))))


def named_numbers(
    formula: Formula, names: Names, gates: Mapping[int, Gate], tick: Callable[[], None]
) -> Iterator[Value]:
    """Variables whose names differ in a counting index, if those say `bit` or the formula decodes them."""
    marked: list[Clause] = []
    unmarked: list[Clause] = []
    for family in names.families:
        for place, slot in enumerate(family.slots):
            tick()
            for bits in _counted_groups(formula, names, family, place) if slot.is_number else ():
                if gates.keys().isdisjoint(bits):
                    is_marked = _says_bit(family, place, names.indices[bits[0]][place])
                    (marked if is_marked else unmarked).append(bits)
    codes = _codes(formula, names, gates, [*marked, *unmarked], tick)
    decoded = [bits for bits in unmarked if len(codes[bits]) >= _ENOUGH_CODES and not is_small(formula)]
    for bits in [*marked, *decoded]:
        yield number(name_and_labels(formula, bits, "number")[0], _lowest_first(bits, codes[bits]))


def decoded_numbers(formula: Formula, names: Names, gates: Mapping[int, Gate]) -> Iterator[Value]:
    """Nameless neighbours that several and-gates read together, each gate with other signs."""
    codes: defaultdict[Clause, set[frozenset[int]]] = defaultdict(set)
    for gate in gates.values():
        if gate.kind == "and" and 2 <= len(gate.inputs) <= _WIDEST_LINE:
            codes[tuple(sorted(map(abs, gate.inputs)))].add(frozenset(gate.inputs))
    whole = {tuple(sorted(each.variables)) for each in (*formula.prefix, *formula.prefix_lines)}
    for bits, found in codes.items():
        if len(found) < _ENOUGH_CODES or any(bit in gates or bit in names.family for bit in bits):
            continue
        is_a_run = len(bits) > 2 and bits[-1] - bits[0] == len(bits) - 1
        if (bits in whole or is_a_run) and 2 * len(found) > 2 ** len(bits):
            yield number(nameless(formula, bits), _lowest_first(bits[::-1], found))


def commented_numbers(lines: Sequence[tuple[str, Clause]], names: Names) -> Iterator[Value]:
    """Nameless lines of the prefix that a comment calls moves. Each reads as it is written, highest bit first."""
    for place, (word, variables) in enumerate(lines, 1):
        if 2 <= len(variables) <= _WIDEST_LINE and names.family.keys().isdisjoint(variables):
            noun = word.removesuffix("s") if word.startswith(("action", "choice", "decision")) else "move"
            yield number(f"{noun}{place}", variables[::-1])


def distinct(formula: Formula, given: Sequence[Value], guesses: Iterable[Value]) -> list[Value]:
    """The guesses that lie in one block and overlap no earlier value, under names that nothing else has."""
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
    family = names.family.get(a)
    if not family or family is not names.family.get(b) or formula.prefix.depth(a) != formula.prefix.depth(b):
        return False
    differences = sum(x != y for x, y in zip(names.indices[a], names.indices[b], strict=True))
    return differences == 1 and (len(family.slots) > 1 or not family.slots[0].is_number)


def _counted_groups(formula: Formula, names: Names, family: Family, place: int) -> Iterator[Clause]:
    """The members of one block that differ only in this index, where that counts up from 0 or 1."""
    groups: defaultdict[tuple[Index, ...], dict[Index, int]] = defaultdict(dict)
    for variable in family.members:
        indices = names.indices[variable]
        groups[indices[:place] + indices[place + 1 :]][indices[place]] = variable
    for group in groups.values():
        counts = range(len(group)) if 0 in group else range(1, len(group) + 1)
        is_counted = 2 <= len(group) <= _WIDEST_NUMBER and all(count in group for count in counts)
        if is_counted and len(set(map(formula.prefix.depth, group.values()))) == 1:
            yield tuple(group[count] for count in counts)


def _says_bit(family: Family, place: int, first: Index) -> bool:
    slot = family.slots[place]
    words = [word.lower() for word in split_name(slot.before)[1::2]]
    is_last = place == len(family.slots) - 1
    if words[-1:] in (["bit"], ["bits"]):
        return is_last or bool(slot.label)
    stem_says_so = family.stem.lower().endswith(("bit", "bits")) and {"bit", "bits"} & set(
        split_name(family.stem.lower())
    )
    return (slot.label.lower() == "b" and first == 0) or bool(is_last and stem_says_so)


def _codes(
    formula: Formula, names: Names, gates: Mapping[int, Gate], groups: Sequence[Clause], tick: Callable[[], None]
) -> Mapping[Clause, set[frozenset[int]]]:
    """For each group, its settings that imply a variable of their own, in another family."""
    starting: defaultdict[int, list[Clause]] = defaultdict(list)
    for bits in groups:
        starting[bits[0]].append(bits)
    starts = {sign * variable for variable in starting for sign in (1, -1)}
    implied: defaultdict[Clause, defaultdict[int, set[frozenset[int]]]] = defaultdict(lambda: defaultdict(set))
    for clause in formula.clauses if groups else ():
        if len(clause) < 3 or starts.isdisjoint(clause):
            continue
        tick()
        signed = {abs(literal): literal for literal in clause}
        for bits in (bits for variable in signed for bits in starting.get(variable, ())):
            if all(bit in signed for bit in bits):
                code = frozenset(-signed[bit] for bit in bits)
                for literal in clause:
                    if literal > 0 and names.family.get(literal) is not names.family[bits[0]]:
                        implied[bits][literal].add(code)
    codes: defaultdict[Clause, set[frozenset[int]]] = defaultdict(set)
    for bits, by_head in implied.items():
        by_family: defaultdict[Family | None, set[frozenset[int]]] = defaultdict(set)
        for head, found in by_head.items():
            if len(found) == 1 and (head in names.family or head in gates):
                by_family[names.family.get(head)] |= found
        codes[bits] = max(by_family.values(), key=len, default=set())
    return codes


def _lowest_first(bits: Clause, codes: set[frozenset[int]]) -> Clause:
    """Reversed if the codes in use are smaller that way, as an encoder counts up from 0."""

    def total(order: Clause) -> int:
        return sum(1 << place for code in codes for place, bit in enumerate(order) if bit in code)

    return min(bits, bits[::-1], key=total) if len(codes) >= _ENOUGH_CODES else bits
