"""The Formula pane: clauses or gates, as they stand in a position."""

from bisect import bisect_right
from collections.abc import Collection, Container, Iterable
from itertools import accumulate

from qbftui.game.position import CircuitPosition, ClausePosition, Position
from qbftui.ui.ink import BAD, BOLD, DIM, FAINT, GOOD, LIT, PLAYER, WARN, Line, Piece, joined, width_of
from qbftui.ui.widgets.pane import Pane
from solvers.formula import Clause, Formula, Gate
from solvers.formula.trail import Trail

_MOST_TERMS = 80
_CHUNK = 1024
_OPEN, _SATISFIED, _LOST = 0, 1, 2


def formula_pane(position: Position, open_first: bool) -> "ClausesPane | GatesPane":
    if isinstance(position, CircuitPosition):
        return GatesPane(position)
    assert isinstance(position, ClausePosition)
    return ClausesPane(position, open_first)


def term(
    formula: Formula, text: str, literals: tuple[int, ...], true: Container[int], lit: Container[int], ink: str = ""
) -> Piece:
    """A literal: struck out when false, bold when true, underlined when its variable is selected."""
    if any(literal in true for literal in literals):
        ink = f"bold {GOOD}"
    elif all(-literal in true for literal in literals):
        ink = f"strike {FAINT}"
    else:
        ink = ink or PLAYER[formula.prefix.owner(literals[0])]
    variable = abs(literals[0])
    return Piece(text, f"{ink} {LIT}" if variable in lit else ink, f"select({variable})")


class _ClauseOrder:
    """Lost clauses, then open, then satisfied, or else the file's order. Counting in chunks is quicker than sorting."""

    def __init__(self, trail: Trail, open_first: bool) -> None:
        self._states = states = bytearray(trail.satisfied if open_first else len(trail.satisfied))
        for index in trail.conflicts if open_first else ():
            states[index] = _LOST
        self._starts = range(0, len(states), _CHUNK)
        counts = (states.count(state, at, at + _CHUNK) for state in (_LOST, _OPEN, _SATISFIED) for at in self._starts)
        self._rows_before = list(accumulate(counts, initial=0))

    def clause_in(self, row: int) -> int:
        part = bisect_right(self._rows_before, row) - 1
        group, chunk = divmod(part, len(self._starts))
        index = self._starts[chunk] - 1
        for _ in range(row - self._rows_before[part] + 1):
            index = self._states.index((_LOST, _OPEN, _SATISFIED)[group], index + 1)
        return index

    def row_of(self, index: int) -> int:
        state, chunk = self._states[index], index // _CHUNK
        part = (_LOST, _OPEN, _SATISFIED).index(state) * len(self._starts) + chunk
        return self._rows_before[part] + self._states.count(state, chunk * _CHUNK, index)


class ClausesPane(Pane):
    heading = "Formula"
    placeholder = "There are no clauses."

    def __init__(self, position: ClausePosition, open_first: bool) -> None:
        super().__init__()
        self.formula, self.trail = position.formula, position.trail
        self.lit: Collection[int] = ()
        self.marked: int | None = None
        self._open_first = open_first
        self._order = _ClauseOrder(self.trail, self._open_first)

    def position_changed(self) -> None:
        self._order = _ClauseOrder(self.trail, self._open_first)
        self.redraw()
        if self.trail.conflicts and self._open_first:
            self.reveal(0)

    def light(self, variables: Collection[int], clause: int | None = None, scroll: bool = True) -> None:
        """Light the variables' clauses, and above all `clause`. Scroll if none of them can be seen."""
        self.lit, self.marked = variables, clause if clause is not None and clause < self.count() else None
        holding = (self.trail.occurrences.get(sign * variable, [])[:50] for variable in variables for sign in (1, -1))
        indices = [self.marked] if self.marked is not None else [index for each in holding for index in each]
        rows = [self._order.row_of(index) for index in indices[:200]] if scroll and self.size.height else []
        if rows and not any(map(self.is_visible, rows)):
            self.reveal(min(rows))
        self.refresh()

    def count(self) -> int:
        return len(self.formula.clauses)

    def summary(self) -> str:
        still_open = self.trail.open_count
        return f"{still_open:,} open · {self.count() - still_open:,} satisfied"

    def clause_in(self, row: int) -> int | None:
        return self._order.clause_in(row)

    def row(self, index: int) -> Line:
        number = self._order.clause_in(index)
        clause, trail = self.formula.clauses[number], self.trail
        is_lit = any(abs(literal) in self.lit for literal in clause[:1000])
        pointer = Piece("▶" if number == self.marked else "▸" if is_lit and not trail.satisfied[number] else " ", BOLD)
        label = Piece(f"{number + 1:>{len(str(self.count()))}} ", BOLD if is_lit else DIM)
        ink = DIM if trail.satisfied[number] else ""
        head = [pointer, label, self._glyph(number)]
        line = [*head, *self._terms(clause[:_MOST_TERMS], ink)]
        if width_of(line) <= self.scrollable_content_region.width or self.formula.domains:
            return line
        # Where the whole clause does not fit, show what satisfies it or what is left of it.
        telling = [literal for literal in clause if literal in trail.true] or [
            x for x in clause if -x not in trail.true
        ]
        if not 0 < len(telling) < len(clause):
            return line
        return [*head, *self._terms(tuple(telling[:_MOST_TERMS]), ink), Piece(" ∨ …", FAINT)]

    def _terms(self, clause: Clause, ink: str) -> Line:
        terms = ([term(self.formula, *each, self.trail.true, self.lit, ink)] for each in self.formula.terms(clause))
        return joined(terms, Piece(" ∨ ", DIM)) or [Piece("⊥", BAD)]

    def _glyph(self, number: int) -> Piece:
        if self.trail.satisfied[number]:
            return Piece("✓ ", GOOD)
        if number not in self.trail.conflicts:
            return Piece("  ")
        return Piece("! ", f"bold {WARN}") if self.trail.remainder(number) else Piece("✗ ", f"bold {BAD}")

    def text(self, index: int) -> str:
        return self.formula.show_clause(self.formula.clauses[self._order.clause_in(index)])

    def detail(self, row: int) -> str:
        number = self._order.clause_in(row)
        state = {"✓": "is satisfied", "!": "is ∀'s for the taking", "✗": "is false", " ": "is open"}
        return f"{self.formula.cite(number).capitalize()} {state[self._glyph(number).text[0]]}: {self.text(row)}"

    def row_with(self, variable: int, after: int) -> int | None:
        """The next row, going round, whose clause holds a variable."""
        indices = [index for sign in (1, -1) for index in self.trail.occurrences.get(sign * variable, ())]
        return min(map(self._order.row_of, indices[:20_000]), key=lambda row: (row <= after, row), default=None)

    def row_of(self, clause: int) -> int:
        return self._order.row_of(clause)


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
        for number in sorted(self.circuit.gates, key=lambda gate: self.circuit.gates[gate].line):
            self._rows += [self.circuit.headings[number], number] if number in self.circuit.headings else [number]
        self._label_width = len(str(max((gate.line for gate in self.circuit.gates.values()), default=0)))

    def position_changed(self) -> None:
        position = self.position  # A solver's trail may also hold gates, and its word counts.
        self._true = position.values.difference([-literal for literal in position.true]).union(position.true)
        self.redraw()
        if broken := next((abs(literal) for literal in self.circuit.constraints if -literal in self._true), None):
            self.reveal(self._rows.index(broken) if broken in self.circuit.gates else 0)

    def light(self, variables: Collection[int], clause: int | None = None, scroll: bool = True) -> None:
        self.lit = variables
        visible = range(self.scroll_offset.y, min(self.scroll_offset.y + self.size.height, self.count()))
        if scroll and visible and variables and not any(self._holds(row, variables) for row in visible):
            self.reveal(self.row_with(min(variables), -1) or self.cursor)
        self.refresh()

    def _holds(self, row: int, variables: Collection[int]) -> bool:
        gate = self.circuit.gates.get(number) if isinstance(number := self._rows[row], int) else None
        return bool(gate and (number in variables or any(abs(literal) in variables for literal in gate.inputs)))

    def count(self) -> int:
        return len(self._rows)

    def summary(self) -> str:
        holding = sum(literal in self._true for literal in self.circuit.constraints)
        return f"{holding:,} of {len(self.circuit.constraints):,} constraints hold"

    def clause_in(self, row: int) -> int | None:
        return None

    def _wire(self, literal: int) -> Line:
        ink = "$foreground" if abs(literal) in self.circuit.gates else ""
        return [term(self.formula, self.formula.show_literal(literal), (literal,), self._true, self.lit, ink)]

    def _glyph(self, wanted: int | None) -> Piece:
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
            output = self.circuit.output
            return [
                Piece(" " * (self._label_width + 2)),
                self._glyph(output),
                Piece("output ", BOLD),
                *self._wire(output),
            ]
        gate = self.circuit.gates[number]
        pointer = Piece("▸" if self._holds(index, self.lit) else " ", BOLD)
        name = Piece(self.formula.name(number), LIT if number in self.lit else "", f"select({number})")
        label = Piece(f"{gate.line:>{self._label_width}} ", DIM)
        return [
            pointer,
            label,
            self._glyph(self._constraints.get(number)),
            name,
            self._value(number),
            Piece(": ", DIM),
            *self._body(gate),
        ]

    def _body(self, gate: Gate) -> Iterable[Piece]:
        wires = [self._wire(literal) for literal in gate.inputs[:_MOST_TERMS]]
        if gate.kind == "ite":
            return [
                Piece("if ", FAINT),
                *wires[0],
                Piece(" then ", FAINT),
                *wires[1],
                Piece(" else ", FAINT),
                *wires[2],
            ]
        operator = {"and": " ∧ ", "or": " ∨ ", "xor": " xor "}[gate.kind]
        return joined(wires, Piece(operator, DIM)) or [Piece("1" if gate.kind == "and" else "0")]

    def detail(self, row: int) -> str:
        number = self._rows[row]
        if isinstance(number, str) or not number:
            return self.text(row).strip()
        gate = self.circuit.gates[number]
        value = "is true" if number in self._true else "is false" if -number in self._true else "is open"
        inputs = ", ".join(map(self.formula.show_literal, gate.inputs))
        return f"Gate {self.formula.cite_constraint(number)} {value}: {gate.kind}({inputs})"

    def row_with(self, variable: int, after: int) -> int | None:
        rows = (row % self.count() for row in range(after + 1, after + 1 + self.count()))
        return next((row for row in rows if self._holds(row, (variable,))), None)
