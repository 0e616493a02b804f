"""Strategies in files: AIGER in the dialects of QBFcert, CADET and QAIGER, and text in the notation."""

import os
from itertools import count

from solvers.errors import InputError, located
from solvers.files.input import Source
from solvers.files.output import write_whole
from solvers.formats.aiger import Aiger, read_aiger, write_aiger
from solvers.formula import EXISTS, FORALL, Formula, Player
from solvers.recursion import Recursion, recurse
from solvers.strategy.logic import FALSE, TRUE, Logic, Node
from solvers.strategy.strategy import Strategy
from solvers.text import quoted
lazy from solvers.outline.inference.finder import find_outline
lazy from solvers.strategy_text.writer import write_strategy

_COMMENTS = {EXISTS: "Skolem functions", FORALL: "Herbrand functions"}


def save_certificate(path: Source, formula: Formula, strategy: Strategy) -> None:
    """Write a strategy to a file: as binary AIGER for `.aig`, in the notation for `.txt`, else as ASCII AIGER."""
    suffix = os.path.splitext(path)[1].lower()
    if suffix == ".txt":
        write_whole(path, write_strategy(formula, find_outline(formula), strategy))
    else:
        write_whole(path, write_aiger(_to_aiger(formula, strategy, dense=suffix == ".aig"), suffix == ".aig"))


def _to_aiger(formula: Formula, strategy: Strategy, dense: bool) -> Aiger:
    """Convert a strategy to an AIGER circuit, with a symbol for each input and output.

    Variable v is literal 2v, as in QBFcert, unless the numbering must be `dense`, as for binary AIGER.
    """
    logic, prefix = strategy.logic, formula.game_prefix
    inputs, outputs = prefix.variables_of(strategy.player.opponent), prefix.variables_of(strategy.player)
    wires = {variable: 2 * (place if dense else variable) for place, variable in enumerate(inputs, 1)}
    aiger = Aiger(list(wires.values()), comment=_COMMENTS[strategy.player])
    fresh = count(2 * (len(inputs) if dense else formula.largest_variable) + 2, 2)
    literals = {TRUE: 1, FALSE: 0}
    for node in logic.cone(map(strategy.function, outputs)):
        content = logic.nodes[node]
        literal, *others = [wires[content]] if isinstance(content, int) else [literals[part] for part in content] or [1]
        for other in others:
            aiger.gates[gate := next(fresh)] = literal, other
            literal = gate
        literals[node], literals[-node] = literal, literal ^ 1
    for variable in outputs:
        function = literals[strategy.function(variable)]
        aiger.outputs.append(function if dense else 2 * variable)
        if not dense:
            aiger.gates[2 * variable] = function, 1
    words = formula.circuit.words if formula.circuit else ()
    for kind, variables in (("i", inputs), ("o", outputs)):
        aiger.symbols |= {f"{kind}{k}": formula.name(v) if v in words else str(v) for k, v in enumerate(variables)}
    return aiger


def certificate_in(data: bytes, formula: Formula, source: str) -> Strategy:
    """Read an AIGER certificate as a strategy. Whether it is legal and wins is left to the checker."""
    return _Import(read_aiger(data, source, len(formula.prefix.variables)), formula, source).strategy()


class _Import:
    """Converts an AIGER certificate to a strategy for a formula."""

    def __init__(self, aiger: Aiger, formula: Formula, source: str) -> None:
        self.aiger = aiger
        self.formula = formula
        self.source = source
        self.logic = Logic()
        self.nodes: dict[int, Node | None] = {0: FALSE}
        self.words = {formula.name(variable): variable for variable in formula.circuit.words} if formula.circuit else {}
        self.inputs = {literal: self.variable(f"i{place}", literal) for place, literal in enumerate(aiger.inputs)}

    def error(self, message: str) -> InputError:
        return InputError(located(self.source, None, message))

    def variable(self, key: str, literal: int) -> int:
        """Return the formula's variable that an AIGER input or output stands for, by its symbol or its literal."""
        if (symbol := self.aiger.symbols.get(key)) is None:
            if literal < 2 or literal % 2:
                raise self.error(f"output {key[1:]} has no symbol, and its literal {literal} names no variable.")
            return literal // 2
        level, _, rest = symbol.partition(" ")
        for name in (symbol, rest.strip()) if level.isdecimal() and rest else (symbol,):
            if name in self.words:  # Even one that looks like a number, such as 02.
                return self.words[name]
            if name.isdecimal() and len(name) < 19 and int(name):
                return int(name)
            if (variable := self.formula.find_literal(name)) and variable > 0:
                return variable
        raise self.error(f"the symbol {quoted(symbol)} is no variable of {self.formula.source}.")

    def strategy(self) -> Strategy:
        """Build the strategy from the circuit's outputs."""
        aiger, formula = self.aiger, self.formula
        functions: dict[int, Node] = {}
        for place, literal in enumerate(aiger.outputs):
            is_last = place == len(aiger.outputs) - 1
            is_verdict = aiger.symbols.get(f"o{place}") == "result" and not self.names_a_new_move("result", functions)
            if is_last and is_verdict:
                continue
            variable = self.variable(f"o{place}", literal)
            if variable in functions:
                raise self.error(f"two outputs set {formula.name(variable)}.")
            functions[variable] = recurse(self.node(literal))
        functions = functions or self.constant_gates()
        player = self.player(functions)
        gates = formula.circuit.gates if formula.circuit else ()
        return Strategy(player, self.logic, {v: node for v, node in functions.items() if v not in gates})

    def constant_gates(self) -> dict[int, Node]:
        """Return the constant values in a CADET certificate without outputs, where gate 2v is variable v."""
        prefix, gates = self.formula.prefix, self.aiger.gates
        if any(map(prefix.is_existential, self.inputs.values())):
            return {}
        constants = [variable for variable in prefix.variables_of(EXISTS) if max(gates.get(2 * variable, [2])) < 2]
        return {variable: recurse(self.node(2 * variable)) for variable in constants}

    def names_a_new_move(self, name: str, functions: dict[int, Node]) -> bool:
        """Return whether the formula has a variable of this name that no earlier output has set."""
        return name in self.words and self.words[name] not in functions

    def player(self, outputs: dict[int, Node]) -> Player:
        """Return whose strategy the certificate is, judging by its outputs, else its inputs, else its comment."""
        prefix = self.formula.prefix
        owners = [prefix.owner(variable) for variable in outputs if variable in prefix.depths]
        owners += (prefix.owner(variable).opponent for variable in self.inputs.values() if variable in prefix.depths)
        owners += (player for player, comment in _COMMENTS.items() if comment == self.aiger.comment)
        return owners[0] if owners else FORALL if prefix.variables_of(EXISTS) else EXISTS

    def node(self, literal: int) -> Recursion[Node]:
        """Translate an AIGER literal, and the gates below it, into a node of the strategy."""
        even = literal & ~1
        if even not in self.nodes:
            self.nodes[even] = None
            if even in self.inputs:
                self.nodes[even] = self.logic.read(self.inputs[even])
            elif even in self.aiger.gates:
                one, other = self.aiger.gates[even]
                self.nodes[even] = self.logic.all_of([(yield self.node(one)), (yield self.node(other))])
            else:
                raise self.error(f"literal {literal} is used, but is neither an input nor a gate.")
        if (node := self.nodes[even]) is None:
            raise self.error(f"gate {even} is defined in a cycle.")
        return -node if literal & 1 else node
