"""QCIR-G14 as it is really written: perhaps with no header, in capitals, and with gates in any order."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain

from solvers.errors import InputError, located
from solvers.formats.names import distinct, take_names
from solvers.formula import EXISTS, Comment, Formula, Player, PrefixLine
from solvers.formula.netlist import Netlist, Reference, WireDefinition, is_number
from solvers.formula.prenexing import prenex
from solvers.text import listed, printable, quoted
lazy from solvers.notation.errors import closest

_NAME = r"[^\s(),;=#-][^\s(),;=#]*"
_STATEMENT = re.compile(rf"(?:({_NAME})\s*=\s*)?([A-Za-z]+)\s*\(([^()]*)\)\s*;?")
_REFERENCE = re.compile(rf"(-?)\s*({_NAME})")
_ARITIES = {"and": None, "or": None, "xor": 2, "ite": 3, "exists": 1, "forall": 1}
_HEADER = re.compile(r"\s*qcir-", re.IGNORECASE)


def read_qcir(lines: Iterable[str], source: str) -> Formula:
    """Parse QCIR into a prenex circuit. `source` names the file in errors."""
    reader = _QcirReader(source)
    for reader.line, text in enumerate(lines, 1):
        statement, hash_sign, comment = text.partition("#")
        if statement := statement.strip():
            reader.take(statement)
            if hash_sign:
                reader.trailing_comments.append(Comment(reader.line, comment.strip()))
        elif hash_sign:
            reader.take_comment(comment)
    return reader.finish()


class _QcirReader:
    def __init__(self, source: str) -> None:
        self.source = source
        self.line = 0
        self.netlist = Netlist(source)
        self.declared: dict[str, int] = {}
        self.free: list[str] = []
        self.comments: list[Comment] = []
        self.trailing_comments: list[Comment] = []  # These name no variable.
        self.prefix_lines: list[tuple[int, list[str]]] = []

    def error(self, message: str) -> InputError:
        return InputError(located(self.source, self.line, message))

    def take_comment(self, comment: str) -> None:
        if not _HEADER.match(comment):
            self.comments.append(Comment(self.line, comment.strip()))

    def take(self, statement: str) -> None:
        """Read one statement: a quantifier block, the output or a gate."""
        if not (match := _STATEMENT.fullmatch(statement)):
            cut_off = statement.count("(") > statement.count(")")
            advice = "Its ')' is missing." if cut_off else "Expected a line such as 'g = and(a, -b)'."
            raise self.error(f"{quoted(statement)} is not QCIR. {advice}")
        name, keyword, arguments = match[1], match[2].lower(), match[3]
        if name:
            self.take_gate(name, keyword, arguments)
        elif keyword == "output":
            self.take_output(*self.references(arguments, "output", 1))
        elif keyword == "depend":
            raise self.error("'depend' belongs to DQCIR, and so to DQBF, which is another logic. Only QBF is read.")
        elif keyword in ("exists", "forall", "free"):
            names = list(dict.fromkeys(self.variables(arguments)))
            for each in names:
                self.declare(each)
            self.prefix_lines.append((self.line, names))
            if keyword == "free":
                self.free += names
            else:
                self.netlist.blocks.append((Player(keyword), names))
        else:
            raise self.error(f"{quoted(keyword)} needs a name, as in 'g = {keyword}(…)', or is no keyword of QCIR.")

    def take_output(self, output: Reference) -> None:
        """Record the circuit's output. Raise an error if another one was already given."""
        if not self.netlist.output:
            self.netlist.output, self.netlist.output_line = output, self.line
        elif output != self.netlist.output:
            raise self.error(f"a second output; the first is on line {self.netlist.output_line}. Keep one.")

    def take_gate(self, name: str, kind: str, arguments: str) -> None:
        """Read a gate's definition, and check its kind and number of inputs."""
        if kind not in _ARITIES:
            raise self.error(f"{quoted(kind)} is no gate. QCIR has {', '.join(_ARITIES)}.")
        bound: list[str] = []
        if kind in ("exists", "forall"):
            variables, semicolon, arguments = arguments.partition(";")
            if not semicolon:
                raise self.error(f"a quantifier gate reads '{kind}(variables; gate)'. The ';' is missing.")
            bound = self.variables(variables)
        inputs = self.references(arguments, kind, _ARITIES[kind])
        gate = WireDefinition(kind, inputs, tuple(dict.fromkeys(bound)), self.line)
        if (earlier := self.netlist.gates.get(name)) is None:
            self.declare(name)
            self.netlist.gates[name] = gate
        elif (earlier.kind, earlier.inputs, earlier.bound) != (gate.kind, gate.inputs, gate.bound):
            raise self.error(f"{quoted(name)} is already declared on line {earlier.line}, as another gate. Keep one.")

    def declare(self, name: str) -> None:
        """Record the line that declares a variable or gate. Raise an error if it is declared twice."""
        if name in self.declared:
            raise self.error(f"{quoted(name)} is already declared on line {self.declared[name]}. Keep one.")
        self.declared[name] = self.line

    def references(self, arguments: str, kind: str, arity: int | None = None) -> tuple[Reference, ...]:
        """Parse a comma-separated list of names, each perhaps negated."""
        references = []
        for word in arguments.split(",") if arguments.strip() else ():
            if not (match := _REFERENCE.fullmatch(word.strip())):
                raise self.error(f"{quoted(word.strip())} is not a name. Separate names with single commas.")
            references.append(Reference(match[2], -1 if match[1] else 1))
        if arity is not None and len(references) != arity:
            raise self.error(f"{kind} takes {arity} input{'s' * (arity > 1)}, not {len(references)}.")
        return tuple(references)

    def variables(self, arguments: str) -> list[str]:
        """Parse a quantifier's comma-separated variables, none of which may be negated."""
        references = self.references(arguments, "")
        if any(reference.sign < 0 for reference in references):
            raise self.error("a quantified variable cannot be negated. Remove the '-'.")
        return [reference.name for reference in references]

    def require_known_output(self, output: str) -> None:
        """Refuse an output that is neither a gate nor a declared variable. As a free variable it would always win."""
        if output not in self.declared:
            self.line = self.netlist.output_line
            meant = closest(output, self.netlist.gates)
            advice = f"Did you mean {quoted(meant)}?" if meant else "Is it mistyped, or is the file cut off?"
            raise self.error(f"the output {quoted(output)} is defined nowhere, and is not quantified. {advice}")

    def finish(self) -> Formula:
        """Check that the file is complete, and build its formula."""
        if not self.netlist.output:
            raise InputError(located(self.source, None, "there is no 'output(…)' line. Is the file cut off?"))
        self.netlist.blocks.insert(0, (EXISTS, self.free))
        self.require_known_output(self.netlist.output.name)
        formula, numbers, undeclared, _ = prenex(self.netlist)
        warnings = []
        if undeclared:
            names = listed([printable(name) for name in undeclared])
            message = f"{names}: neither quantified nor defined, so free: existential and outermost."
            warnings.append(located(self.source, min(undeclared.values()), message))
        assert formula.circuit
        gates = self.netlist.gates
        # A number in a comment can only mean a wire that the file knows by that number.
        written = chain(numbers, gates, *(gate.bound for gate in gates.values()))
        numbered = {int(name) for name in written if is_number(name)}
        numbered.intersection_update(formula.prefix.variables)
        stated, comments = take_names(self.comments, numbered, numbered.difference(formula.circuit.gates))
        return replace(
            formula,
            names=distinct({**formula.names, **stated}, formula.prefix.depths, preferred=formula.circuit.words),
            source=self.source,
            warnings=tuple(warnings),
            comments=sorted(comments + self.trailing_comments),
            prefix_lines=[
                PrefixLine(line, tuple(map(numbers.__getitem__, names))) for line, names in self.prefix_lines if names
            ],
        )
