"""Reads QAIGER: an AIGER circuit with one output, in which each input's symbol gives its quantifier level."""

import re
from dataclasses import replace

from solvers.errors import InputError, located
from solvers.formats.aiger import Aiger, read_aiger
from solvers.formats.names import distinct
from solvers.formula import EXISTS, FORALL, Formula
from solvers.formula.netlist import Netlist, Reference, WireDefinition
from solvers.formula.prenexing import prenex
from solvers.text import counted, printable

_LEVEL_AND_NAME = re.compile(r"([0-9]{1,9})(?:\s+(.+))?")
_CONSTANT = "false"


def read_qaiger(data: bytes, source: str) -> Formula:
    """Read a formula in QAIGER, as text or binary. Variable v of the circuit is variable v of the formula."""
    aiger = read_aiger(data, source)
    levels, names = _levels_and_names(aiger, source)
    if len(aiger.outputs) != 1:
        problem = f"this circuit has {counted(len(aiger.outputs), 'output')}, and a QAIGER formula has exactly one."
        raise InputError(located(source, None, f"{problem} Join them with and-gates."))
    netlist = Netlist(source, output=_wire(aiger.outputs[0]))
    for variable in sorted(levels, key=levels.__getitem__):
        netlist.blocks.append((FORALL if levels[variable] % 2 else EXISTS, [str(variable)]))
    if any(literal < 2 for literals in (aiger.outputs, *aiger.gates.values()) for literal in literals):
        netlist.gates[_CONSTANT] = WireDefinition("or", (), (), 0)
    for gate, inputs in aiger.gates.items():
        netlist.gates[str(gate // 2)] = WireDefinition("and", tuple(map(_wire, inputs)), (), aiger.lines.get(gate, 0))
    formula, _, undeclared, _ = prenex(netlist)
    for name, line in undeclared.items():
        raise InputError(located(source, line, f"literal {2 * int(name)} is neither an input nor a gate."))
    return replace(formula, source=source, names=distinct({**formula.names, **names}, formula.prefix.depths))


def _levels_and_names(aiger: Aiger, source: str) -> tuple[dict[int, int], dict[int, str]]:
    """Return the level of each input variable, and the names of those that have one."""
    levels, names = {}, {}
    for place, literal in enumerate(aiger.inputs):
        symbol = aiger.symbols.get(f"i{place}", "")
        if not (match := _LEVEL_AND_NAME.fullmatch(symbol)):
            name = printable(symbol[:30]) or "name"
            problem = (
                f"input {place} has no level. The inputs of a QAIGER formula need levels in the symbol table, as in "
                f"'i{place} 0 {name}' for ∃ or 'i{place} 1 {name}' for ∀: even levels are ∃'s, and higher ones are "
                "further in. If this is a certificate, put it after its formula: `qbftui check FORMULA CERT`."
            )
            raise InputError(located(source, None, problem))
        levels[literal // 2] = int(match[1])
        if match[2]:
            names[literal // 2] = printable(match[2])
    return levels, names


def _wire(literal: int) -> Reference:
    """Return the netlist reference for an AIGER literal."""
    return Reference(str(literal // 2) if literal > 1 else _CONSTANT, -1 if literal % 2 else 1)
