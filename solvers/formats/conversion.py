"""The same formula as clauses, as a circuit or under other numbers, with its stated outline carried along."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count

from solvers.formula import BinaryOptions, Circuit, Formula, Gate, Option, Outline, Prefix, Rule, RuleKind, Value
from solvers.outline.statements import JOINING, circuit_statements

_SPARSE = 10
_FEW_GAPS = 10_000


def as_circuit(formula: Formula) -> Formula:
    """Convert a formula to a circuit of and-gates and or-gates. Its stated rules must cover every clause.

    Each clause becomes an or-gate, under an and-gate for its rule.
    """
    if formula.circuit:
        return _plain_circuit(formula, formula.circuit)
    first = max(formula.prefix.variables, default=0) + 1
    gates = {first + index: _plain_gate(Gate("or", clause)) for index, clause in enumerate(formula.clauses)}
    rules = []
    for rule in formula.stated.rules:
        own = tuple(first + index for index in rule.clauses)
        holds = first + len(gates)
        gates[holds] = Gate("and", own)
        rules.append(Rule(rule.name, (), rule.section, (*own, holds), rule.text, holds, origin=rule.origin))
    output = first + len(gates)
    gates[output] = Gate("and", tuple(rule.holds for rule in rules))
    joining = Rule(JOINING, (), gates=(output,), kind=RuleKind.JOINING)
    return _with_circuit(formula, Circuit(gates, output), [*rules, joining], len(rules))


def _plain_circuit(formula: Formula, circuit: Circuit) -> Formula:
    """Rewrite a circuit with only and-gates and or-gates, since QuAbS reads no others.

    The output becomes a gate too, since Qute takes no negation or variable there.
    """
    fresh = count(max(formula.prefix.variables) + 1)
    parts = {number: _and_or_gates(number, gate, fresh) for number, gate in circuit.gates.items()}
    gates = {number: _plain_gate(gate) for each in parts.values() for number, gate in each.items()}
    last = formula.stated.rules.index(formula.stated.rule_of[len(formula.clauses) - 1])
    rules = [
        replace(rule, gates=tuple(number for gate in rule.gates for number in parts[gate]))
        for rule in formula.stated.rules
    ]
    output = circuit.output
    if output not in gates:
        output = next(fresh)
        gates[output] = Gate("and", (circuit.output,))
        rules[last] = replace(rules[last], gates=(*rules[last].gates, output))
    return _with_circuit(formula, Circuit(gates, output), rules, last)


def _and_or_gates(number: int, gate: Gate, fresh: Iterator[int]) -> dict[int, Gate]:
    """Return and-gates and or-gates that compute a gate. The last has its number, and the others `fresh` ones."""
    if gate.kind in ("and", "or"):
        return {number: gate}
    test, then, otherwise = gate.inputs if gate.kind == "ite" else (gate.inputs[0], -gate.inputs[1], gate.inputs[1])
    branches = {next(fresh): Gate("and", (test, then)), next(fresh): Gate("and", (-test, otherwise))}
    return branches | {number: Gate("or", tuple(branches))}


def _plain_gate(gate: Gate) -> Gate:
    """Return an equal and-gate or or-gate that has no variable twice, which Qute can get wrong."""
    inputs = tuple(dict.fromkeys(gate.inputs))
    if len(set(map(abs, inputs))) < len(inputs):
        return Gate("or" if gate.kind == "and" else "and", ())
    return Gate(gate.kind, inputs)


def _with_circuit(formula: Formula, circuit: Circuit, rules: Sequence[Rule], output_rule: int) -> Formula:
    """Return the formula with this circuit. Each rule gets its gates' clauses, and `output_rule` the output's."""
    result = Formula.of_circuit(formula.game_prefix, circuit)
    clauses_of = {each.literals[0]: each.clauses for each in circuit_statements(result) if each.kind != "output"}
    stated = []
    for place, rule in enumerate(rules):
        clauses = [index for gate in rule.gates for index in clauses_of.pop(gate, ())]
        stated.append(replace(rule, clauses=clauses + [len(result.clauses) - 1] * (place == output_rule)))
    return replace(result, names=formula.names, stated=replace(formula.stated, rules=tuple(stated)))


def as_clauses(formula: Formula) -> Formula:
    """Convert a formula to clauses, with a helper for each gate. A circuit that `as_circuit` made is undone."""
    formula = replace(formula, declared_variables=0)
    if not (circuit := formula.circuit):
        return formula
    rules = [rule for rule in formula.stated.rules if rule.kind is not RuleKind.JOINING]
    if not _is_rules_of_clauses(formula, circuit, rules):
        return replace(formula, circuit=None)
    clause_gates = sorted(gate for rule in rules for gate in rule.gates[:-1])
    indices = {gate: index for index, gate in enumerate(clause_gates)}
    rules = [replace(rule, clauses=[indices[gate] for gate in rule.gates[:-1]], gates=(), holds=0) for rule in rules]
    clauses = [circuit.gates[gate].inputs for gate in clause_gates]
    return Formula(formula.game_prefix, clauses, formula.names, stated=replace(formula.stated, rules=tuple(rules)))


def _is_rules_of_clauses(formula: Formula, circuit: Circuit, rules: list[Rule]) -> bool:
    """Return whether a circuit is one that `as_circuit` made from clauses: an and-gate of or-gates for each rule."""
    gates = circuit.gates
    if circuit.output not in gates or gates[circuit.output][:2] != ("and", tuple(rule.holds for rule in rules)):
        return False
    for rule in rules:
        if not rule.gates or rule.holds != rule.gates[-1] or gates[rule.holds][:2] != ("and", rule.gates[:-1]):
            return False
        clauses = [gates[gate] for gate in rule.gates[:-1]]
        if not clauses or any(kind != "or" or gates.keys() & map(abs, inputs) for kind, inputs, _ in clauses):
            return False
    return all(formula.names.get(gate, f"g{gate}") == f"g{gate}" for gate in gates)


def densely_numbered(formula: Formula) -> Formula:
    """Return the formula renumbered from 1 if its variables' numbers are far apart, and else unchanged.

    Solvers allocate room for every number up to the largest. Each variable keeps its name.
    """
    variables = formula.prefix.variables
    if max(variables, default=0) <= _SPARSE * len(variables) + _FEW_GAPS:
        return formula
    new = {sign * old: sign * number for number, old in enumerate(variables, 1) for sign in (1, -1)} | {0: 0}

    def renumber(literals: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(map(new.__getitem__, literals))

    prefix = Prefix((player, renumber(members)) for player, members in formula.game_prefix)
    if circuit := formula.circuit:
        gates = {new[number]: Gate(gate.kind, renumber(gate.inputs)) for number, gate in circuit.gates.items()}
        dense = Formula.of_circuit(prefix, Circuit(gates, new[circuit.output]))
    else:
        dense = Formula(prefix, list(map(renumber, formula.clauses)))
    old = formula.stated
    stated = Outline(
        tuple(replace(rule, gates=renumber(rule.gates), holds=new[rule.holds]) for rule in old.rules),
        tuple(_renumbered_value(value, renumber) for value in old.values),
        frozenset(renumber(tuple(old.helpers))),
        moves=frozenset(renumber(tuple(old.moves))),
    )
    return replace(dense, names={new[variable]: formula.name(variable) for variable in variables}, stated=stated)


def _renumbered_value(value: Value, renumber: Callable[[tuple[int, ...]], tuple[int, ...]]) -> Value:
    name, variables, options = value
    if isinstance(options, BinaryOptions):
        return Value(name, renumber(variables), replace(options, variables=renumber(options.variables)))
    return Value(name, renumber(variables), tuple(Option(label, renumber(literals)) for label, literals in options))
