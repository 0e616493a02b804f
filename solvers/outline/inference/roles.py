"""Which variables are moves, which of those spell values, and which are helpers.

A guessed helper is a variable of ∃'s that is one of these:
- a gate over variables quantified no later, perhaps in one direction only, or unless some guard holds;
- part of a state that is carried from step to step;
- a decoded number;
- named like one, as `aux7` is.

Small formulas get fewer guesses: up to `_FEW_CLAUSES` only whole gates, and if `is_small` only gates that other
clauses use.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from solvers.formula import EXISTS, BinaryOptions, Circuit, Clause, Formula, Gate, Outline, Value
from solvers.formula.definitions import Definition
from solvers.outline.comments import PrefixNotes, prefix_notes
from solvers.outline.inference.comparisons import Pairs, find_comparisons
from solvers.outline.inference.exclusions import find_exclusions
from solvers.outline.inference.gates import GateFinder, in_order
from solvers.outline.inference.near_gates import NearGateFinder
from solvers.outline.inference.numbers import commented_numbers, compared_numbers, decoded_numbers, named_numbers
from solvers.outline.inference.states import decoded_variables, framed_states, state_variables
from solvers.outline.names import Names
from solvers.outline.statements import Statement
from solvers.outline.values import choices, distinct

_FEW_CLAUSES = 40  # In no more than these, what looks like a state or half a gate is often chance.
_TRUE = Gate("and", ())


class Roles(NamedTuple):
    """An outline that has no rules yet, with the gates and exclusions that were found among the clauses."""

    outline: Outline
    statements: Sequence[Statement] = ()


def find_roles(formula: Formula, names: Names, tick: Callable[[], None]) -> Roles:
    """Find the values, the helpers and the definitions of a formula."""
    if formula.domains:
        return Roles(_settle(formula, [], set()))
    circuit = formula.circuit
    outline, statements = _in_circuit(formula, circuit, names, tick) if circuit else _in_clauses(formula, names, tick)
    chosen = outline.moves.union(outline.spelled_by)
    states = [each for each in framed_states(formula, outline.comparisons.values()) if chosen.isdisjoint(each.members)]
    helpers = outline.helpers.union(*(state.members for state in states))
    return Roles(replace(outline, helpers=helpers, families=(*names.families, *states)), statements)


def _in_circuit(formula: Formula, circuit: Circuit, names: Names, tick: Callable[[], None]) -> Roles:
    """Find the values and helpers of a circuit. All its gates are helpers."""
    notes = prefix_notes(formula)
    clauses = list(_demanded_clauses(circuit))
    groups = [each.literals for each in find_exclusions(enumerate(clauses), formula.prefix, names, tick)]
    comparisons = find_comparisons(circuit.gates, tick)
    guesses = list(choices(formula, names, groups, clauses))
    guesses += _numbers(formula, names, circuit.gates, comparisons, notes, tick)
    outline = _settle(formula, guesses, _said_helpers(formula, names, notes))
    helpers = outline.helpers.union(circuit.gates)
    return Roles(replace(outline, helpers=helpers, definitions=circuit.gates, comparisons=comparisons))


def _in_clauses(formula: Formula, names: Names, tick: Callable[[], None]) -> Roles:
    """Find the values and helpers of a CNF, with the gates and at-most-one groups that its clauses encode."""
    notes = prefix_notes(formula)
    exclusions = list(find_exclusions(formula.normal_clauses.items(), formula.prefix, names, tick))
    groups = [each.literals for each in exclusions]
    found = GateFinder(formula, names, tick).whole_gates({variable for group in groups for variable in group})
    gates = in_order({output: definition.gate for output, definition in found.items()}, tick)
    comparisons = find_comparisons(gates, tick)
    guesses = list(choices(formula, names, groups, formula.normal_clauses.values()))
    guesses += _numbers(formula, names, gates, comparisons, notes, tick)
    followers = _said_helpers(formula, names, notes).union(found)
    constants = _stated_constants(formula)
    halves: dict[int, Definition] = {}
    if len(formula.clauses) > _FEW_CLAUSES:
        followers, halves = _loose_followers(formula, names, guesses, gates, followers, tick)
        constants |= _starting_state(formula, names, followers, gates)
    for group in groups:
        is_a_start = _TRUE in map(constants.get, group)  # That sets the others false.
        if is_a_start or 2 * len(followers.intersection(group)) > len(group):
            followers.update(filter(formula.prefix.is_existential, group))
    outline = _settle(formula, guesses, followers.union(constants))
    gates = constants | gates | {output: half.gate for output, half in halves.items()}
    definitions = {output: gate for output, gate in gates.items() if output in outline.helpers}
    definitions = in_order(definitions, tick) if halves else definitions
    one_way = {output: _direction(formula, half) for output, half in halves.items() if output in definitions}
    statements = [
        Statement(gate.kind, (output, *gate.inputs), clauses, one_way.get(output, 0))
        for output, gate, clauses in (found | halves).values()
        if output in definitions
    ]
    comparisons = {literal: pairs for literal, pairs in comparisons.items() if abs(literal) in definitions}
    outline = replace(outline, definitions=definitions, one_way=one_way, comparisons=comparisons)
    return Roles(outline, exclusions + statements)


def _loose_followers(
    formula: Formula,
    names: Names,
    guesses: Sequence[Value],
    gates: Mapping[int, Gate],
    known: set[int],
    tick: Callable[[], None],
) -> tuple[set[int], dict[int, Definition]]:
    """Return the known helpers with those that no whole gate defines, and the half gates among those."""
    followers = set(known)
    if names.families:
        followers |= state_variables(formula, names, guesses, tick)
        followers |= decoded_variables(formula, names, guesses, tick)
    chosen = {variable for value in (*formula.stated.values, *guesses) for variable in value.variables}
    taken = followers | chosen | formula.stated.moves
    existentials = formula.prefix.variables_of(EXISTS)
    open_ones = [variable for variable in existentials if variable not in taken]
    finder = NearGateFinder(formula, names, tick)
    followers.update(finder.guarded(open_ones))
    states = finder.lasting((variable for variable in open_ones if variable not in names.family), followers)
    followers |= states
    halves = finder.half_gates(chosen | states | gates.keys())
    if followers.union(halves).issuperset(existentials):
        return followers, {}  # They are all that ∃ has to choose.
    return followers.union(halves), halves


def _said_helpers(formula: Formula, names: Names, notes: PrefixNotes) -> set[int]:
    return notes.helpers.union(filter(formula.prefix.is_existential, names.called_helpers))


def _numbers(
    formula: Formula,
    names: Names,
    gates: Mapping[int, Gate],
    comparisons: Mapping[int, Pairs],
    notes: PrefixNotes,
    tick: Callable[[], None],
) -> Iterator[Value]:
    """Yield the guessed numbers, with the better evidence first."""
    yield from (value for value in commented_numbers(notes.moves, names) if gates.keys().isdisjoint(value.variables))
    yield from named_numbers(formula, names, gates, tick)
    yield from compared_numbers(formula, names, gates, comparisons.values())
    yield from decoded_numbers(formula, names, gates)


def _settle(formula: Formula, guesses: list[Value], followers: set[int]) -> Outline:
    """Decide the values and the helpers. What is stated stands. A guess is a move unless most of it is `followers`."""
    stated = formula.stated
    followers = followers - stated.moves - stated.value_of.keys()
    moves = [
        value
        for value in guesses
        if stated.helpers.isdisjoint(value.variables)
        and stated.moves.isdisjoint(value.variables)
        and 2 * len(followers.intersection(value.variables)) <= len(value.variables)
    ]
    given = [*stated.values, *(each for each in formula.domains if stated.value_of.keys().isdisjoint(each.variables))]
    values = [*given, *distinct(formula, given, moves)]
    place = {variable: place for place, variable in enumerate(formula.prefix.variables)} if values else {}
    values.sort(key=lambda value: min(map(place.__getitem__, value.variables), default=0))
    followers.difference_update(variable for value in values for variable in value.variables)
    helpers = stated.helpers.union(followers)
    numbers = (
        each for each in guesses if isinstance(each.options, BinaryOptions) and helpers.issuperset(each.variables)
    )
    helper_values = tuple(distinct(formula, values, numbers))
    return Outline(values=tuple(values), helpers=helpers, moves=stated.moves, helper_values=helper_values)


def _starting_state(formula: Formula, names: Names, followers: set[int], gates: Mapping[int, Gate]) -> dict[int, Gate]:
    """Return the variables of the initial state, as constants.

    Those are set by a unit clause and caused by nothing, and are of a family of helpers, or nameless and read by a
    gate.
    """
    states = {names.family.get(variable) for variable in followers}
    read = {abs(literal) for gate in gates.values() for literal in gate.inputs}
    constants = {}
    for unit in (clause[0] for clause in formula.normal_clauses.values() if len(clause) == 1):
        family = names.family.get(abs(unit))
        is_state = family in states if family else abs(unit) in read
        if is_state and abs(unit) not in followers and formula.prefix.is_existential(unit):
            constants[abs(unit)] = Gate("and" if unit > 0 else "or", ())
    return constants


def _stated_constants(formula: Formula) -> dict[int, Gate]:
    """Return the gates without inputs, which clauses can only give as a unit in the rule that defines them."""
    constants = {}
    for rule in formula.stated.rules:
        gates = set(rule.gates)
        for clause in map(formula.clauses.__getitem__, rule.clauses if gates else ()):
            if len(clause) == 1 and abs(clause[0]) in gates and formula.prefix.is_existential(clause[0]):
                constants[abs(clause[0])] = Gate("and" if clause[0] > 0 else "or", ())
    return constants


def _demanded_clauses(circuit: Circuit) -> Iterator[Clause]:
    """Yield the clauses over its inputs that a circuit's output plainly implies."""
    for literal in circuit.constraints:
        gate = circuit.gates.get(abs(literal))
        if gate and gate.kind in ("and", "or") and circuit.gates.keys().isdisjoint(map(abs, gate.inputs)):
            yield gate.inputs if literal > 0 else tuple(-each for each in gate.inputs)


def _direction(formula: Formula, half: Definition) -> int:
    """Return 1 if a one-way definition's output implies its inputs' function, and -1 for the converse."""
    return -1 if half.output in formula.clauses[half.clauses[0]] else 1
