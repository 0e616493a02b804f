"""The Formula pane for a circuit, with the values of its gates in a position."""

from collections.abc import Collection, Container, Iterable

from qbftui.game.position import CircuitPosition
from qbftui.ui.styled_text import BAD, BOLD, DIM, FAINT, GOOD, LIT, WARN, Line, Piece, joined
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.terms import MOST_TERMS, term
from solvers.formula import Gate
from solvers.outline.comments import gate_titles


class GatesPane(Pane):
    """The output, and then the gates in the file's order under their headings. ✓ and ✗ mark top-level constraints."""

    heading = "Formula"

    def __init__(self, position: CircuitPosition) -> None:
        super().__init__()
        self.position = position
        self.formula, self.circuit = position.formula, position.circuit
        self.lit: Collection[int] = ()
        self._constraints = {abs(literal): literal for literal in self.circuit.constraints}
        self._true: Container[int] = ()
        self._rows: list[int | str] = [0]
        titles = gate_titles(self.formula)
        for number in sorted(self.circuit.gates, key=lambda gate: self.circuit.gates[gate].line):
            self._rows += [titles[number], number] if number in titles else [number]
        self._label_width = len(str(max((gate.line for gate in self.circuit.gates.values()), default=0)))

    def position_changed(self) -> None:
        """Update the gates' values, and scroll to the first constraint that is false."""
        position = self.position  # A solver's trail may also hold gates, and its word counts.
        self._true = position.values.difference([-literal for literal in position.true]).union(position.true)
        self.redraw()
        if broken := next((abs(literal) for literal in self.circuit.constraints if -literal in self._true), None):
            self.reveal(self._rows.index(broken) if broken in self.circuit.gates else 0)

    def light(self, variables: Collection[int], clause: int | None = None, scroll: bool = True) -> None:
        """Highlight these variables, and scroll to a gate with one of them if none is visible."""
        self.lit = variables
        visible = range(self.scroll_offset.y, min(self.scroll_offset.y + self.size.height, self.count()))
        if scroll and visible and variables and not any(self._row_mentions(row, variables) for row in visible):
            self.reveal(self.row_with(min(variables), -1) or self.cursor)
        self.refresh()

    def _row_mentions(self, row: int, variables: Collection[int]) -> bool:
        gate = self.circuit.gates.get(number) if isinstance(number := self._rows[row], int) else None
        return bool(gate and (number in variables or any(abs(literal) in variables for literal in gate.inputs)))

    def count(self) -> int:
        return len(self._rows)

    def summary(self) -> str:
        holding = sum(literal in self._true for literal in self.circuit.constraints)
        return f"{holding:,} of {len(self.circuit.constraints):,} constraints hold"

    def _wire(self, literal: int) -> Line:
        """Return an input of a gate, styled by its value."""
        style = "$foreground" if abs(literal) in self.circuit.gates else ""
        return [term(self.formula, self.formula.show_literal(literal), (literal,), self._true, self.lit, style)]

    def _glyph(self, wanted: int | None) -> Piece:
        """Return ✓, ✗ or ○ for a literal that must be true, or a blank if there is none."""
        if not wanted or (wanted not in self._true and -wanted not in self._true):
            return Piece("○ " if wanted else "  ", DIM)
        return Piece("✓ ", GOOD) if wanted in self._true else Piece("✗ ", f"bold {BAD}")

    def _value(self, gate: int) -> Piece:
        return Piece(" = 1", GOOD) if gate in self._true else Piece(" = 0" * (-gate in self._true), DIM)

    def row(self, index: int) -> Line:
        number = self._rows[index]
        if isinstance(number, str):
            return [Piece(f" # {number}", f"italic {WARN}")]
        if not number:
            output, margin = self.circuit.output, Piece(" " * (self._label_width + 2))
            return [margin, self._glyph(output), Piece("output ", BOLD), *self._wire(output)]
        gate = self.circuit.gates[number]
        pointer = Piece("▸" if self._row_mentions(index, self.lit) else " ", BOLD)
        name = Piece(self.formula.name(number), LIT if number in self.lit else "", f"select({number})")
        label = Piece(f"{gate.line:>{self._label_width}} ", DIM)
        glyph = self._glyph(self._constraints.get(number))
        return [pointer, label, glyph, name, self._value(number), Piece(": ", DIM), *self._body(gate)]

    def _body(self, gate: Gate) -> Iterable[Piece]:
        """Return a gate's definition: its inputs, joined by its operator."""
        wires = [self._wire(literal) for literal in gate.inputs[:MOST_TERMS]]
        if gate.kind == "ite":
            words = (Piece(word, FAINT) for word in ("if ", " then ", " else "))
            return [piece for word, wire in zip(words, wires, strict=True) for piece in (word, *wire)]
        operator = {"and": " ∧ ", "or": " ∨ ", "xor": " xor "}[gate.kind]
        return joined(wires, Piece(operator, DIM)) or [Piece("1" if gate.kind == "and" else "0")]

    def detail(self, row: int) -> str:
        """Return a sentence on the gate in a row, with its value."""
        number = self._rows[row]
        if isinstance(number, str) or not number:
            return self.text(row).strip()
        gate = self.circuit.gates[number]
        value = "is true" if number in self._true else "is false" if -number in self._true else "is open"
        inputs = ", ".join(map(self.formula.show_literal, gate.inputs))
        return f"Gate {self.formula.cite_constraint(number)} {value}: {gate.kind}({inputs})"

    def row_with(self, variable: int, after: int) -> int | None:
        rows = (row % self.count() for row in range(after + 1, after + 1 + self.count()))
        return next((row for row in rows if self._row_mentions(row, (variable,))), None)
