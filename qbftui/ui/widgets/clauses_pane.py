"""The Formula pane for clauses, as they stand in a position."""

from bisect import bisect_right
from collections.abc import Collection, Sequence
from functools import cached_property
from itertools import accumulate
from textwrap import wrap

from textual.geometry import Size

from qbftui.game.outlines import is_small
from qbftui.game.position import ClausePosition
from qbftui.ui.styled_text import BAD, BOLD, DIM, FAINT, GOOD, WARN, Line, Piece, joined, width_of
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.terms import MOST_TERMS, term
from solvers.formula import Clause
from solvers.formula.trail import Trail

_CHUNK = 1024
_BORDER, _MARGINS = 2, 6
_SHORTEST_NAME = 10
_OPEN, _SATISFIED, _LOST = 0, 1, 2


class _ClauseOrder:
    """Maps rows to clauses: lost ones first, then open, then satisfied, or else in the file's order.

    It counts in chunks, which is quicker than sorting.
    """

    def __init__(self, trail: Trail, open_first: bool) -> None:
        self._states = states = bytearray(trail.satisfied if open_first else len(trail.satisfied))
        for index in trail.conflicts if open_first else ():
            states[index] = _LOST
        self._starts = range(0, len(states), _CHUNK)
        counts = (states.count(state, at, at + _CHUNK) for state in (_LOST, _OPEN, _SATISFIED) for at in self._starts)
        self._rows_before = list(accumulate(counts, initial=0))

    def clause_in(self, row: int) -> int:
        """Return the index of the clause that is shown in a row."""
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


class _HeadedOrder:
    """Maps rows to clauses in the file's order, with each rule's name on rows of its own above its clauses."""

    def __init__(self, names: Sequence[str], width: int) -> None:
        self.rows: list[tuple[int, str]] = []
        """For each row its clause, and a piece of the heading or else an empty text."""
        for index, name in enumerate(names):
            heading = [] if index and name == names[index - 1] else wrap(name, max(width, 1))
            self.rows += ((index, text) for text in (*heading, ""))

    def clause_in(self, row: int) -> int:
        return self.rows[row][0]

    def row_of(self, index: int) -> int:
        return self.rows.index((index, ""))


class ClausesPane(Pane):
    """Lists the clauses, with each literal's value."""

    heading = "Formula"
    placeholder = "There are no clauses."

    def __init__(self, position: ClausePosition, open_first: bool) -> None:
        super().__init__()
        self.formula, self.trail = position.formula, position.trail
        self._clause_count = len(self.formula.clauses)
        self._is_small = is_small(self.formula)
        self.lit: Collection[int] = ()
        self.marked: int | None = None
        self.draft: frozenset[int] = frozenset()
        """Literals that the user is trying out. They are drawn as if they were true."""
        self._open_first = open_first
        self._order: _ClauseOrder | _HeadedOrder = _ClauseOrder(self.trail, self._open_first)

    def fit(self, room: Size) -> None:
        """Put the rules' names above their clauses if they would be cut off beside them, and there are enough rows."""
        self._order = _ClauseOrder(self.trail, self._open_first)
        if self._is_small and self.preferred_width() > room.width:
            headed = _HeadedOrder([*map(self._rule_name, range(self._clause_count))], room.width - _MARGINS + 1)
            if len(headed.rows) + _BORDER <= room.height:
                self._order = headed
        self.redraw()

    def position_changed(self) -> None:
        if isinstance(self._order, _ClauseOrder):
            self._order = _ClauseOrder(self.trail, self._open_first)
        self.redraw()
        if self.trail.conflicts and self._open_first:
            self.reveal(0)

    def light(self, variables: Collection[int], clause: int | None = None, scroll: bool = True) -> None:
        """Light the variables' clauses, and above all `clause`. Scroll if none of them can be seen."""
        self.lit, self.marked = variables, clause if clause is not None and clause < self._clause_count else None
        holding = (self.trail.occurrences.get(sign * variable, [])[:50] for variable in variables for sign in (1, -1))
        indices = [self.marked] if self.marked is not None else [index for each in holding for index in each]
        rows = [self._order.row_of(index) for index in indices[:200]] if scroll and self.size.height else []
        if rows and not any(map(self.is_visible, rows)):
            self.reveal(min(rows))
        self.refresh()

    def count(self) -> int:
        return len(self._order.rows) if isinstance(self._order, _HeadedOrder) else self._clause_count

    def summary(self) -> str:
        still_open = self.trail.open_count
        if self.draft:
            drafted = {index for literal in self.draft for index in self.trail.occurrences[literal]}
            still_open -= sum(not self.trail.satisfied[index] for index in drafted)
        worst = f"{len(self.trail.conflicts):,} lost" if self.trail.conflicts else f"{still_open:,} open"
        return f"{worst} · {self._clause_count - still_open:,} satisfied"

    def clause_in(self, row: int) -> int:
        return self._order.clause_in(row)

    def row(self, index: int) -> Line:
        if isinstance(self._order, _HeadedOrder) and (heading := self._order.rows[index][1]):
            return [Piece(f" {heading}", f"italic {DIM}")]
        number = self._order.clause_in(index)
        clause, trail = self.formula.clauses[number], self.trail
        is_lit = any(abs(literal) in self.lit for literal in clause[:1000])
        pointer = Piece("▶" if number == self.marked else "▸" if is_lit and not trail.satisfied[number] else " ", BOLD)
        label = Piece(f"{number + 1:>{len(str(self._clause_count))}} ", BOLD if is_lit else DIM)
        style = DIM if trail.satisfied[number] else ""
        head = [pointer, label, self._glyph(number)]
        line = [*head, *self._terms(clause[:MOST_TERMS], style)]
        room = self.scrollable_content_region.width - width_of(line)
        if isinstance(self._order, _ClauseOrder) and (name := self._rule_name(number)) and room > _SHORTEST_NAME:
            gap = max(2, min(self._widest - width_of(line[len(head) :]) + 3, room - len(name)))
            return [*line, Piece(" " * gap + name, f"italic {DIM}")]
        if room >= 0 or self.formula.domains:
            return line
        # Where the whole clause does not fit, show what satisfies it or what is left of it.
        telling = [x for x in clause if x in trail.true] or [x for x in clause if -x not in trail.true]
        if not 0 < len(telling) < len(clause):
            return line
        return [*head, *self._terms(tuple(telling[:MOST_TERMS]), style), Piece(" ∨ …", FAINT)]

    def _rule_name(self, number: int) -> str:
        """Return the author's words for the rule that a clause of a small formula belongs to."""
        rule = self.formula.stated.rule_of.get(number) if self._is_small else None
        return rule.name if rule else ""

    def preferred_width(self) -> int:
        """Return the width, border included, at which every clause fits beside the name of its rule."""
        longest_name = max((len(self._rule_name(number)) for number in range(self._clause_count)), default=0)
        return len(str(self._clause_count)) + self._widest + 3 + longest_name + _MARGINS

    @cached_property
    def _widest(self) -> int:
        return max((len(self.formula.show_clause(clause)) for clause in self.formula.clauses), default=0)

    def _terms(self, clause: Clause, style: str) -> Line:
        true = {literal for each in clause for literal in (each, -each) if self._is_true(literal)}
        terms = ([term(self.formula, *each, true, self.lit, style)] for each in self.formula.terms(clause))
        return joined(terms, Piece(" ∨ ", DIM)) or [Piece("⊥", BAD)]

    def _is_true(self, literal: int) -> bool:
        return literal in self.trail.true or literal in self.draft

    def _glyph(self, number: int) -> Piece:
        """Return a clause's mark: ✓ if satisfied, ✗ if false, ! if only ∀'s literals are left, or a blank."""
        clause = self.formula.clauses[number]
        if self.trail.satisfied[number] or not self.draft.isdisjoint(clause):
            return Piece("✓ ", GOOD)
        if self.draft and all(self._is_true(-literal) for literal in clause):
            return Piece("✗ ", BAD)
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
        """Return the next row whose clause contains a variable, wrapping at the end."""
        indices = [index for sign in (1, -1) for index in self.trail.occurrences.get(sign * variable, ())]
        return min(map(self._order.row_of, indices[:20_000]), key=lambda row: (row <= after, row), default=None)

    def row_of(self, clause: int) -> int:
        return self._order.row_of(clause)
