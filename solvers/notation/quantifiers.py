"""Moves the quantifiers inside an expression to its front, by the prenexing that QCIR's quantifier gates get.

The operators above the quantifiers become the gates of a netlist. Each largest part with no quantifier in it becomes
one gate that reads the bound variables in that part. After prenexing, the gates are turned back into an expression.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from solvers.errors import InputError
from solvers.formula import EXISTS, FORALL, Gate, Player
from solvers.formula.netlist import Netlist, Reference, WireDefinition
from solvers.formula.prenexing import MOST_ADDED_WIRES, Prenexed, prenex
from solvers.notation.errors import NotationError
from solvers.notation.expression import COMPARISONS, QUANTIFIERS, Expression, substituted
from solvers.recursion import Recursion, recurse

_GATES = {"&": "and", "|": "or", "->": "or", "^": "xor", "<->": "xor", "!=": "xor", "==": "xor", "if": "ite"}
_OPERATORS = {"and": "&", "or": "|", "ite": "if"}
_CONDITIONS = ("truth", "!", "&", "|", "^", "->", "<->", *COMPARISONS, *QUANTIFIERS)
_MOST_PRIMES = 2


class PrenexForm(NamedTuple):
    """A quantifier-free `matrix`, and the names of the variables in front of it, each with its level."""

    variables: list[tuple[int, str]]
    matrix: Expression


def player_at(level: int) -> Player:
    """Return who sets the variables of a level: ∃ the even ones and ∀ the odd."""
    return FORALL if level % 2 else EXISTS


def has_quantifier(expression: Expression) -> bool:
    """Return whether there is a quantifier anywhere in an expression."""
    return any(part.operator in QUANTIFIERS for part in expression.parts())


def binders(expression: Expression) -> set[Expression]:
    """Return the names that stand after a quantifier."""
    return {variable for part in expression.parts() if part.operator in QUANTIFIERS for variable in part.operands[:-1]}


def free_uses(expression: Expression) -> list[Expression]:
    """Return the uses of names that no quantifier binds, from left to right."""
    bound = binders(expression)
    return [part for part in expression.parts() if part.operator == "name" and not part.binder and part not in bound]


class FreshNames:
    """Hands out names that are not taken yet: `x`, then `x'`, `x''`, `x@3` and so on."""

    def __init__(self, taken: Iterable[str]) -> None:
        self.taken = set(taken)
        self._tried: Counter[str] = Counter()

    def like(self, name: str) -> str:
        """Return a new name for a variable that was written as `name`."""
        fresh = name
        while fresh in self.taken:
            self._tried[name] += 1
            copy = self._tried[name]
            fresh = name + "'" * copy if copy <= _MOST_PRIMES else f"{name}@{copy}"
        self.taken.add(fresh)
        return fresh


def prenex_form(expression: Expression, names: FreshNames, polarity: int = 1) -> PrenexForm:
    """Return an expression's prenex form. With `polarity` -1 the quantifiers are those of its negation."""
    translation = _Translation(expression)
    output = recurse(translation.wire(expression))
    output = output if polarity > 0 else output.negated()
    netlist = Netlist(expression.place.source, gates=translation.gates, output=output)
    try:
        prenexed = prenex(netlist)
    except InputError as error:
        raise NotationError(expression.place, str(error).removeprefix(f"{netlist.source}: ")) from None
    return translation.read_back(prenexed, names, polarity)


class _Translation:
    """Translates an expression into the gates of a netlist, and the prenexed netlist back."""

    def __init__(self, expression: Expression) -> None:
        self.gates: dict[str, WireDefinition] = {}
        self._whole = expression
        self._wires: dict[Expression, str] = {}
        self._parts: dict[str, Expression] = {}
        self._reads: dict[Expression, list[Expression]] = {}
        """For each largest quantifier-free part, the bound variables in it."""
        self._is_quantified: dict[Expression, bool] = {}
        self._bound: set[Expression] = set()
        self._parts_left = MOST_ADDED_WIRES + 2 * sum(1 for _ in expression.parts())

    def wire(self, part: Expression) -> Recursion[Reference]:
        """Return the wire for a condition, adding its gate and those below it."""
        operator, operands = part.operator, part.operands
        if part in self._wires:
            return Reference(self._wires[part])
        if not (yield self._survey(part)):
            binders = dict.fromkeys(use.binder for use in self._spend(part) if use.binder)
            self._reads[part] = [variable for variable in binders if variable in self._bound]
            return self._add(part, "and", [Reference(self._name(variable)) for variable in self._reads[part]])
        if operator == "!":
            return (yield self.wire(operands[0])).negated()  # type: ignore[no-any-return]
        if operator in QUANTIFIERS:
            self._bound.update(operands[:-1])
            return self._add(part, operator, [(yield self.wire(operands[-1]))], operands[:-1])
        compares_numbers = operator in ("==", "!=") and not any(side.operator in _CONDITIONS for side in operands)
        if operator not in _GATES or compares_numbers:
            return self._add(part, "and", [(yield self.wire(_with_quantifiers_named(part)))])
        inputs: list[Reference] = []
        for operand in operands:
            inputs.append((yield self.wire(operand)))
        if operator in ("->", "<->", "=="):
            side = 0 if operator == "->" else 1
            inputs[side] = inputs[side].negated()
        return self._add(part, _GATES[operator], inputs)

    def _survey(self, part: Expression) -> Recursion[bool]:
        """Return whether a part has a quantifier in it."""
        if part not in self._is_quantified:
            found = part.operator in QUANTIFIERS
            for operand in part.operands:
                found |= yield self._survey(operand)
            self._is_quantified[part] = found
        return self._is_quantified[part]

    def _spend(self, part: Expression) -> list[Expression]:
        """Return the subexpressions of a part, and count them against the limit on copies."""
        parts = list(part.parts())
        self._parts_left -= len(parts) // 2
        if self._parts_left < 0:
            problem = "moving the quantifiers to the front makes the formula too large. Give it in prenex form."
            raise NotationError(self._whole.place, problem)
        return parts

    def _name(self, part: Expression) -> str:
        """Return the name of the wire for a subexpression, and allot one if it has none."""
        wire = self._wires.setdefault(part, f"w{len(self._wires)}")
        self._parts[wire] = part
        return wire

    def _add(self, part: Expression, kind: str, inputs: list[Reference], bound: Iterable[Expression] = ()) -> Reference:
        """Add the netlist gate for a subexpression, and return a reference to it."""
        self.gates[self._name(part)] = WireDefinition(kind, tuple(inputs), tuple(map(self._name, bound)), 0)
        return Reference(self._name(part))

    def read_back(self, prenexed: Prenexed, names: FreshNames, polarity: int) -> PrenexForm:
        """Return the prenexed circuit as an expression, with a name of its own for each variable."""
        prefix, circuit = prenexed.formula.game_prefix, prenexed.formula.circuit
        assert circuit
        parts = {number: self._parts.get(wire) for number, wire in prenexed.origins.items()}
        built: dict[int, Expression] = {}
        for variable in sorted(prefix.variables):  # In the order of the text, so the first use keeps its name.
            written = self._parts[prenexed.origins[variable]]
            built[variable] = replace(written, atom=names.like(str(written.atom)))
        for number, gate in circuit.gates.items():
            built[number] = self._expression(gate, parts[number], built)
        first_level = int(prefix.first_player is FORALL)
        variables = [(first_level + prefix.depth(each), str(built[each].atom)) for each in prefix.variables]
        return PrenexForm(variables, _signed(circuit.output * polarity, built))

    def _expression(self, gate: Gate, part: Expression | None, built: dict[int, Expression]) -> Expression:
        """Return the expression for a gate that is a copy of `part`, or that prenexing added."""
        if part is not None and part in self._reads:
            self._spend(part)
            renamed = {old: built[new].atom for old, new in zip(self._reads[part], gate.inputs, strict=True)}
            return substituted(
                part, lambda use: replace(use, atom=renamed[use.binder]) if use.binder in renamed else None
            )
        if part and part.operator == "->":
            return replace(part, operands=(_signed(-gate.inputs[0], built), _signed(gate.inputs[1], built)))
        operands = tuple(_signed(literal, built) for literal in gate.inputs)
        place = (part or operands[0]).place
        return operands[0] if len(operands) == 1 else Expression(_OPERATORS[gate.kind], operands, place=place)


def _signed(literal: int, built: dict[int, Expression]) -> Expression:
    """Return the expression for a literal, negated if the literal is negative. A double negation cancels."""
    expression = built[abs(literal)]
    if literal > 0:
        return expression
    return (
        expression.operands[0] if expression.operator == "!" else Expression("!", (expression,), place=expression.place)
    )


def _with_quantifiers_named(comparison: Expression) -> Expression:
    """Rewrite a comparison such as `count(Q, a) > 1`, where Q is quantified, as `∃t: (t <-> Q) & count(t, a) > 1`."""
    place = comparison.place
    variables: list[Expression] = []
    definitions: list[Expression] = []

    def named(part: Expression) -> Expression | None:
        """Return a new variable that is defined to equal a quantified part, or None for any other part."""
        if part.operator not in QUANTIFIERS:
            return None
        variables.append(Expression("name", atom="holds", place=part.place))
        use = replace(variables[-1], binder=variables[-1])
        definitions.append(Expression("<->", (use, part), place=part.place))
        return use

    plain = substituted(comparison, named)
    return Expression("exists", (*variables, Expression("&", (*definitions, plain), place=place)), place=place)
