"""Writing any formula as QDIMACS or QCIR that solvers take as it is, with its names and its outline in comments."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solvers.errors import InputError, located
from solvers.files.output import Target, check_outputs, write_whole
from solvers.formats.conversion import as_circuit, as_clauses, densely_numbered
from solvers.formats.qdimacs import write_qdimacs
from solvers.formula import Circuit, Formula
from solvers.outline.files.reader import MARK
from solvers.outline.files.writer import outline_lines
from solvers.outline.inference.finder import find_outline
from solvers.text import printable

FORMATS = ("qdimacs", "qcir")


def save_formula(formula: Formula, path: Target, form: str | None = None) -> None:
    """Write a formula to a file in one of `FORMATS`, by default the one that the path ends with."""
    form = form or format_of(path)
    check_outputs(path)
    write_whole(path, converted(formula, form))


def format_of(path: Target) -> str:
    """Return the one of `FORMATS` that a path's suffix names, or raise `InputError`."""
    suffix = os.path.splitext(path)[1].lower().removeprefix(".")
    if suffix not in FORMATS:
        advice = "the name must end in .qdimacs or .qcir, which says what to write."
        raise InputError(located(printable(os.fspath(path)), None, advice))
    return suffix


def converted(formula: Formula, form: str) -> str:
    """Return a formula's text in one of `FORMATS`, with its whole outline stated in comments."""
    outline = find_outline(formula)
    moves = frozenset(formula.game_prefix.variables) - outline.helpers - outline.value_of.keys()
    formula = densely_numbered(replace(formula, domains=(), stated=replace(outline, moves=moves)))
    formula = as_circuit(formula) if form == "qcir" else as_clauses(formula)
    comments = [f"{MARK} {line}" for line in outline_lines(formula, formula.stated)]
    if formula.circuit:
        return "".join(f"{line}\n" for line in _qcir_lines(formula, formula.circuit, comments))
    return write_qdimacs(formula, comments)


def _qcir_lines(formula: Formula, circuit: Circuit, comments: Sequence[str]) -> Iterator[str]:
    """Yield a circuit's lines in QCIR, with numbers for names, which every solver reads."""
    yield "#QCIR-G14"
    yield from (f"# {comment}" for comment in comments)
    for variable in formula.prefix.variables:
        name = formula.names.get(variable)
        if name and not (variable in circuit.gates and name == f"g{variable}"):
            yield f"#VarName {variable} : {printable(name)}"
    for player, variables in formula.game_prefix:
        yield f"{player}({', '.join(map(str, variables))})"
    yield f"output({circuit.output})"
    for number, gate in circuit.gates.items():
        yield f"{number} = {gate.kind}({', '.join(map(str, gate.inputs))})"
