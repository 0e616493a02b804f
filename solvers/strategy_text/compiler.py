"""From a strategy in text to functions, on one formula."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from solvers.formula import Gate, Player, Value
from solvers.notation import choices, numbers
from solvers.notation.choices import Spelled
from solvers.notation.conditions import compiler_for
from solvers.notation.errors import NotationError, Place, closest
from solvers.notation.gates import FALSE, TRUE, needed_by
from solvers.notation.moves import show_range
from solvers.notation.numbers import Number
from solvers.notation.scope import FormulaScope, Term
from solvers.recursion import Recursion, recurse
from solvers.strategy import logic
from solvers.strategy.strategy import Strategy
from solvers.strategy_text.parser import StrategyLine, StrategyText
from solvers.text import quoted


class IllegalStrategy(NotationError):
    """The text makes sense, but the game does not allow what it says."""


class Risk(NamedTuple):
    """A line that may pick what is no option of its value. It does so in the plays in which `literal` holds."""

    value: Value
    literal: int
    place: Place
    number: Number | None = None
    """What the line computes, if its value is a number."""

    def complaint(self, true: Container[int]) -> str:
        """Say what the line would set and what it may set, given the true literals of a play and of its gates."""
        name, labels = self.value.name, Spelled(self.value).range
        allowed = f"{labels[0]} to {labels[-1]}" if labels else f"one of {show_range(self.value)}"
        if not self.number:
            return f"{name} would be none of its options; it must be {allowed}"
        number = self.number.offset + sum(weight for weight, bit in self.number.weighted if bit in true)
        return f"{name} would be {number}; it must be {allowed}"


@dataclass
class Proposal:
    """A compiled strategy, which has functions for all but the `omitted` variables and may read those.

    `gates` stand on top of the formula and compute the `risks`.
    """

    strategy: Strategy
    omitted: tuple[int, ...] = ()
    risks: list[Risk] = field(default_factory=list)
    gates: Mapping[int, Gate] = field(default_factory=dict)


def propose(scope: FormulaScope, text: StrategyText, player: Player | None = None) -> Proposal:
    """Compile a text to a strategy. Without a `player`, it is for the one that the text names or first moves for."""
    return _Proposer(FormulaScope(scope.formula, scope.outline), text, player or text.player).proposal()


class _Proposer:
    def __init__(self, scope: FormulaScope, text: StrategyText, player: Player | None) -> None:
        self.scope = scope
        self.text = text
        self.formula = scope.formula
        self.prefix = scope.formula.game_prefix
        self.compiler = compiler_for(scope, text.characters)
        self.gates = self.compiler.gates
        self.strategy = Strategy(player or self.first_mover())
        self.lines: dict[int, StrategyLine] = {}
        self.literals: dict[int, int] = {}
        self.risks: list[Risk] = []
        self.nodes: dict[int, logic.Node | None] = {TRUE: logic.TRUE}

    def first_mover(self) -> Player:
        if not self.text.moves:
            raise NotationError(Place(self.text.source), "there is no move in it. Write lines such as 'x = a & !b'.")
        return self.formula.prefix.owner(self.target(self.text.moves[0])[0])

    def proposal(self) -> Proposal:
        """Compile all definitions and moves, and return the strategy with what it omits and risks."""
        for line in self.text.definitions:
            if line.name in self.scope:
                raise NotationError(line.place, f"{quoted(line.name)} is already a name. Choose another.")
            self.scope.meanings[line.name] = line.expression
        for line in self.text.definitions:
            with self.compiler.statement(line.place):
                self.compiler.compile(line.expression)
        for line in self.text.moves:
            with self.compiler.statement(line.place):
                self.compile_move(line)
        self.strategy.functions = {variable: recurse(self.node(variable)) for variable in self.literals}
        omitted = [v for v in self.prefix.variables_of(self.strategy.player) if v not in self.literals]
        gates = needed_by(
            [each for risk in self.risks for each in (risk.literal, *(risk.number or Number(0)).bits)], self.gates.made
        )
        return Proposal(self.strategy, tuple(omitted), self.risks, gates)

    def target(self, line: StrategyLine) -> tuple[int, ...]:
        """Return the variables that a line sets. Raise a `NotationError` for an unknown name."""
        if value := self.scope.values.get(line.name):
            return value.variables
        if variable := self.scope.variable(line.name):
            return (variable,)
        problem = f"{quoted(line.name)} is no variable of {self.formula.source}."
        raise NotationError(line.place, problem, closest(line.name, self.scope.names))

    def compile_move(self, line: StrategyLine) -> None:
        """Compile one move's line, and check that the player may set it and reads nothing played later."""
        variables, player = self.target(line), self.strategy.player
        if variables[0] not in self.prefix.depths or self.prefix.owner(variables[0]) is not player:
            raise IllegalStrategy(line.place, f"it sets {line.name}, which is not {player.symbol}'s to play")
        if earlier := next((self.lines[variable] for variable in variables if variable in self.lines), None):
            raise NotationError(line.place, f"line {earlier.place.line} sets {quoted(earlier.name)} already. Keep one.")
        value = self.scope.values.get(line.name)
        term, latest = self.compiler.compile(line.expression, Spelled(value) if value else None)
        if latest.depth > self.prefix.depth(variables[0]):
            place = next((part.place for part in line.expression.parts() if part.atom == latest.name), line.place)
            raise IllegalStrategy(place, f"the move {line.name} reads {latest.name}, which is played later")
        literals = self.spell(value, line, term) if value else [self.bit(line, term)]
        self.lines.update(dict.fromkeys(variables, line))
        self.literals.update(zip(variables, literals, strict=True))

    def bit(self, line: StrategyLine, term: Term) -> int:
        """Return the literal that a line gives a Boolean move. A number that is 0 or 1 will do."""
        if isinstance(term, Number) and (term.offset, term.most) == (0, 1):
            return term.bits[0]
        return self.compiler.condition(line.expression, term)

    def spell(self, value: Value, line: StrategyLine, term: Term) -> Iterator[int]:
        """Yield the literal that a line gives each of a value's variables."""
        gates, target = self.gates, Spelled(value)
        if target.range:
            number = self.compiler.number(line.expression, term)
            first, last = Number(target.range[0]), Number(target.range[-1])
            outside = gates.any_of((numbers.less(gates, number, first), numbers.less(gates, last, number)))
            yield from numbers.bits_above(gates, number, first.offset, len(value.variables))
        else:
            picks = self.picks(target, line, term)
            moves = {label: value.move(option) for label in picks if (option := value.labelled(label))}
            outside = -gates.any_of(picks[label] for label in moves)
            if not target.is_numeric:
                outside = gates.any_of(picks[label] for label in picks if label not in moves)
            for place in range(len(value.variables)):
                yield gates.any_of(picks[label] for label, move in moves.items() if move[place] > 0)
        if outside != FALSE:
            picked = self.compiler.number(line.expression, term) if target.is_numeric else None
            picked = picked and picked._replace(bits=tuple(map(gates.own, picked.bits)))
            self.risks.append(Risk(value, gates.own(outside), line.place, picked))

    def picks(self, target: Spelled, line: StrategyLine, term: Term) -> dict[str, int]:
        """Return, for each option's label, the literal that is true when a line picks it."""
        if target.is_numeric:
            number = self.compiler.number(line.expression, term)
            return {label: numbers.equal(self.gates, number, Number(int(label))) for label in target.labels}
        choice: choices.Choice = self.compiler.choice(line.expression, term)
        return {label: choice.literal(self.gates, label) for label in choice.labels}

    def node(self, literal: int, line: StrategyLine | None = None) -> Recursion[logic.Node]:
        """Return a literal in terms of what the strategy does not set. `line` is the one that reads it."""
        variable = abs(literal)
        if variable not in self.nodes:
            self.nodes[variable] = None
            self.nodes[variable] = yield self.expand(variable, self.lines.get(variable, line))
        if (node := self.nodes[variable]) is None:
            assert line
            raise IllegalStrategy(line.place, f"the move {line.name} depends on itself")
        return node if literal > 0 else -node

    def expand(self, variable: int, line: StrategyLine | None) -> Recursion[logic.Node]:
        """Build a variable's node: from its line if the strategy sets it, or else as an input or a gate."""
        if variable in self.literals:
            return (yield self.node(self.literals[variable], line))  # type: ignore[no-any-return]
        if variable in self.prefix.depths:
            return self.strategy.logic.read(variable)
        circuit = self.formula.circuit
        gate = circuit.gates[variable] if circuit and variable in circuit.gates else self.gates.made[variable]
        inputs = []
        for each in gate.inputs:
            inputs.append((yield self.node(each, line)))
        graph = self.strategy.logic
        if gate.kind in ("and", "or"):
            return graph.all_of(inputs) if gate.kind == "and" else graph.any_of(inputs)
        return graph.xor(*inputs) if gate.kind == "xor" else graph.choose(*inputs)
