"""Guessing which variables are the bits of a number. Flags that a person would set one by one are left alone.

A number needs names that say `bit` or count from `b0`. Or it needs clauses or gates that decode several of its codes,
that compare it with another number, or that never mention its bits apart.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain

from solvers.formula import Clause, Family, Formula, Gate, Index, Value
from solvers.outline.inference.comparisons import Pairs
from solvers.outline.names import Names, split_name
from solvers.outline.statements import is_small
from solvers.outline.value_names import name_and_labels
from solvers.outline.values import number

_WIDEST_NUMBER = 32
_WIDEST_LINE = 12
_ENOUGH_CODES = 3
_CLAUSES_OF_A_XOR = 4


def named_numbers(
    formula: Formula, names: Names, gates: Mapping[int, Gate], tick: Callable[[], None]
) -> Iterator[Value]:
    """Yield the numbers whose bits' names differ in a counting index, and say `bit` or are read as one number."""
    marked: list[Clause] = []
    unmarked: list[Clause] = []
    for family in names.families:
        for place, slot in enumerate(family.slots):
            tick()
            for bits in _counted_groups(formula, names, family, place) if slot.is_number else ():
                is_marked = _says_bit(family, place, names.indices[bits[0]][place])
                if gates.keys().isdisjoint(bits) and (is_marked or names.is_own(bits[0]) or not gates):
                    (marked if is_marked else unmarked).append(bits)
    spellings = _spellings(formula, [*marked, *unmarked], tick)
    is_said = set(marked)
    uses = Counter(map(abs, chain.from_iterable(formula.clauses)) if spellings else ())
    for bits in marked if is_small(formula) else (*marked, *unmarked):
        codes = _decoded_codes(names, gates, bits, spellings[bits])
        if bits in is_said or len(codes) >= _ENOUGH_CODES or _act_as_one(names, bits, spellings[bits], uses):
            yield number(name_and_labels(formula, bits, "number")[0], _lowest_first(bits, codes))


def decoded_numbers(formula: Formula, names: Names, gates: Mapping[int, Gate]) -> Iterator[Value]:
    """Yield the numbers whose bits several and-gates read together, each gate with other signs."""
    whole = {tuple(sorted(each.variables)) for each in (*formula.prefix, *formula.prefix_lines)}
    for bits, found in _codes(gates).items():
        if len(found) < _ENOUGH_CODES or any(map(names.is_own, bits)):
            continue
        is_a_run = len(bits) > 2 and bits[-1] - bits[0] == len(bits) - 1
        if (bits in whole or is_a_run) and 2 * len(found) > 2 ** len(bits):
            yield number(_number_name(formula, bits), _lowest_first(bits[::-1], found))


def compared_numbers(
    formula: Formula, names: Names, gates: Mapping[int, Gate], comparisons: Iterable[Pairs]
) -> Iterator[Value]:
    """Yield the numbers that gates compare with each other, the widest first.

    A frame axiom compares flags in the same way. So vectors that are linked by comparisons count as numbers only if
    one of them is ∀'s, or is also compared with several constants.
    """
    classes = [] if is_small(formula) or formula.stated.rules else compared_classes(formula, comparisons)
    codes = _codes(gates) if classes else {}
    found = []
    for vectors in sorted(classes, key=lambda vectors: -len(vectors[0])):
        model = vectors[0]
        pooled = {
            frozenset(bit if own in code else -bit for bit, own in zip(model, bits, strict=True))
            for bits in vectors
            for code in codes.get(tuple(sorted(bits)), ())
        }
        is_decoded = len(pooled) >= _ENOUGH_CODES and (len(model) > 2 or len(vectors) == 2)
        if is_decoded or any(bits[0] in formula.prefix.universals for bits in vectors):
            is_reversed = _lowest_first(model if names.is_own(model[0]) else model[::-1], pooled) != model
            found += [number(_number_name(formula, bits), bits[::-1] if is_reversed else bits) for bits in vectors]
    uses, seen = Counter(value.name for value in found), Counter[str]()
    for value in found:
        seen[value.name] += 1
        yield value._replace(name=f"{value.name}_{seen[value.name]}") if uses[value.name] > 1 else value


def compared_classes(formula: Formula, comparisons: Iterable[Pairs]) -> list[list[Clause]]:
    """Return the vectors that are compared, in classes that comparisons link. Each vector lies in one block."""
    depths = formula.prefix.depths
    classes: dict[Clause, list[Clause]] = {}
    for pairs in comparisons:
        one, other = zip(*pairs, strict=True)
        is_wide = 2 <= len(pairs) <= _WIDEST_NUMBER and len({*one, *other}) == 2 * len(pairs)
        if is_wide and all(len({depths[bit] for bit in bits}) == 1 for bits in (one, other)):
            joined, absorbed = classes.setdefault(one, [one]), classes.setdefault(other, [other])
            if joined is not absorbed:
                joined += absorbed
                classes.update(dict.fromkeys(absorbed, joined))
    return [sorted(vectors) for vectors in {id(each): each for each in classes.values()}.values()]


def commented_numbers(moves: Mapping[str, Clause], names: Names) -> Iterator[Value]:
    """Yield a number for each nameless line of the prefix that a comment calls a move, with its highest bit first."""
    for name, variables in moves.items():
        if 2 <= len(variables) <= _WIDEST_LINE and not any(map(names.is_own, variables)):
            yield number(name, variables[::-1])


def _number_name(formula: Formula, bits: Clause) -> str:
    return name_and_labels(formula, tuple(sorted(bits)), "number")[0]


def _codes(gates: Mapping[int, Gate]) -> Mapping[Clause, set[frozenset[int]]]:
    """Map each set of variables that some and-gate reads, none of them a gate, to the settings that are so tested."""
    codes: defaultdict[Clause, set[frozenset[int]]] = defaultdict(set)
    for kind, inputs, _ in gates.values():
        if kind == "and" and 2 <= len(inputs) <= _WIDEST_LINE and gates.keys().isdisjoint(map(abs, inputs)):
            codes[tuple(sorted(map(abs, inputs)))].add(frozenset(inputs))
    return codes


def _counted_groups(formula: Formula, names: Names, family: Family, place: int) -> Iterator[Clause]:
    """Yield the members of one block that differ only in this index, where that counts up from 0 or 1."""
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
    """Return whether a family's names say that an index counts bits, as `n_b0`, `nBits[3][0]` and `bit0` do.

    `bit1` does not, since it is as likely the first of some flags.
    """
    slot = family.slots[place]
    stem = [word.lower() for word in split_name(family.stem)[1::2]]
    if slot.label:
        return slot.label.lower() == "bit" or (slot.label.lower() == "b" and first == 0)
    is_last = place == len(family.slots) - 1
    return is_last and stem[-1:] in (["bit"], ["bits"]) and (len(stem) > 1 or first == 0)


def _spellings(formula: Formula, groups: Sequence[Clause], tick: Callable[[], None]) -> Mapping[Clause, list[Clause]]:
    """Return, for each group, the clauses that hold all of it and something else."""
    starting: defaultdict[int, list[Clause]] = defaultdict(list)
    for bits in groups:
        starting[bits[0]].append(bits)
    starts = {sign * variable for variable in starting for sign in (1, -1)}
    found: defaultdict[Clause, list[Clause]] = defaultdict(list)
    for clause in formula.clauses if groups else ():
        if len(clause) > 2 and not starts.isdisjoint(clause):
            tick()
            variables = set(map(abs, clause))
            for bits in (bits for variable in variables for bits in starting.get(variable, ())):
                if len(variables) > len(bits) and variables.issuperset(bits):
                    found[bits].append(clause)
    return found


def _code(bits: Clause, clause: Clause) -> frozenset[int]:
    """Return the setting of the bits under which the rest of the clause must hold."""
    return frozenset(-literal for literal in clause if abs(literal) in bits)


def _decoded_codes(
    names: Names, gates: Mapping[int, Gate], bits: Clause, clauses: Sequence[Clause]
) -> set[frozenset[int]]:
    """Return the settings that each imply a variable of their own, all in one other family."""
    by_head: defaultdict[int, set[frozenset[int]]] = defaultdict(set)
    for clause in clauses:
        code = _code(bits, clause)
        for literal in clause:
            if literal > 0 and names.family.get(literal) is not names.family[bits[0]]:
                by_head[literal].add(code)
    by_family: defaultdict[Family | None, set[frozenset[int]]] = defaultdict(set)
    for head, codes in by_head.items():
        if len(codes) == 1 and (head in names.family or head in gates):
            by_family[names.family.get(head)] |= codes
    return max(by_family.values(), key=len, default=set())


def _act_as_one(names: Names, bits: Clause, clauses: Sequence[Clause], uses: Mapping[int, int]) -> bool:
    """Return whether bits count from 0, and never appear apart in many clauses. A xor's do so in only four."""
    if len(clauses) <= _CLAUSES_OF_A_XOR or any(uses[bit] != len(clauses) for bit in bits):
        return False
    return 0 in names.indices[bits[0]] and len({_code(bits, clause) for clause in clauses}) >= _ENOUGH_CODES


def _lowest_first(bits: Clause, codes: set[frozenset[int]]) -> Clause:
    """Return the bits lowest first: reversed if the codes in use are smaller that way, as encoders count from 0."""

    def total(order: Clause) -> int:
        return sum(1 << place for code in codes for place, bit in enumerate(order) if bit in code)

    return min(bits, bits[::-1], key=total) if len(codes) >= _ENOUGH_CODES else bits
