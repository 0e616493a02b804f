"""The Formula pane by rule: sections, their rules, and under each rule its clauses or gates, all folded."""

from collections.abc import Collection, Container, Sequence
from itertools import groupby
from typing import NamedTuple

from qbftui.game.position import Position
from qbftui.ui.styled_text import BAD, BOLD, DIM, FAINT, GOOD, LIT, WARN, Line, Piece, plain, spread
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.terms import statement
from solvers.formula import Rule
from solvers.outline.wording.clauses import row_tokens, rule_rows, where
from solvers.text import counted
lazy from qbftui.game.rule_states import RuleStates, Standing

_MOST_CLAUSES_SORTED = 100_000
_MOST_UNFOLDED = 2_000
_MOST_SECTIONS_OPENED = 3


class _Section(NamedTuple):
    """Neighbouring rules under one heading. A rule with no heading is a section of its own."""

    title: str
    places: range


class _RuleRow(NamedTuple):
    """A section's heading, one of its rules, or that rule's clause or gate `item`."""

    section: _Section
    place: int | None = None
    item: int | None = None


class RulesPane(Pane):
    """Lists the rules by section, with how much of each is still open."""

    heading = "Formula"
    placeholder = "There are no rules."

    def __init__(self, position: Position, open_first: bool) -> None:
        super().__init__()
        self.position, self.formula = position, position.formula
        self.lit: Collection[int] = ()
        self.draft: frozenset[int] = frozenset()
        """Literals that the user is trying out. They are drawn as if they were true."""
        self._open_first = open_first
        self._states: RuleStates | None = None
        self._sections: list[_Section] = []
        self._rows: list[_RuleRow] = []
        self._bearing: set[int] = set()
        self._leading: set[int] = set()
        """The rules that bear on the selected move."""
        self._marked: int | None = None
        self._toggled: dict[_RuleRow, bool] = {}
        """What the user has opened or closed."""
        self._opened: set[_RuleRow] = set()

    @property
    def states(self) -> RuleStates:
        """The state of each rule in the position. It is rebuilt, with the sections, when the outline changes."""
        if not self._states or self._states.outline is not self.position.outline:
            self._states = RuleStates(self.position, blames=self._open_first)
            self._sections, self._toggled = _sections(self.position.outline.rules), {}
            self._bearing, self._leading = set(), set()
        return self._states

    def position_changed(self) -> None:
        self.states.position_changed()
        self._lay_out()
        if self.states.broken and self._open_first:
            self.reveal(0)

    def light(self, variables: Collection[int], clause: int | None = None, scroll: bool = True) -> None:
        """Mark the rules that bear on these variables, and above all the one that holds `clause`."""
        states = self.states
        self.lit, self._bearing = variables, states.bearing_on(variables)
        is_known = clause is not None and clause < len(self.formula.clauses)
        self._marked = min(states.holding_clauses([clause])) if clause is not None and is_known else None
        if self._marked is not None:
            self._lay_out()
        wanted = self._bearing if self._marked is None else {self._marked}
        rows = [row for row, each in enumerate(self._rows) if not wanted.isdisjoint(self._places_in(each))]
        if scroll and rows and self.size.height and not any(map(self.is_visible, rows)):
            self.reveal(rows[0])
        self.refresh()

    def put_first(self, variables: Collection[int], move: Sequence[int] = ()) -> None:
        """Bring the rules that mention these variables to the top, whichever of their options `move` is."""
        self._leading = self.states.bearing_on(variables)
        self._lay_out()
        self.reveal(0)

    def _places_in(self, row: _RuleRow) -> Sequence[int]:
        """Return the indices of the rules that a row stands for."""
        if row.place is None:
            return () if row in self._opened else row.section.places
        return [row.place] if row.item is None else []

    def _lay_out(self) -> None:
        """Rebuild the rows, and unfold the first sections that hold a broken, marked or selected rule."""
        states, sections = self.states, self._sections
        if self._open_first and not self.draft:  # A list that is being ticked off should hold still.
            sections = sorted(sections, key=lambda section: self._urgency(section.places))
        telling = states.broken | self._leading | ({self._marked} if self._marked is not None else set())
        opened = [_RuleRow(each) for each in sections if not telling.isdisjoint(each.places)][:_MOST_SECTIONS_OPENED]
        self._opened = {row for row in opened if self._toggled.get(row, True)}
        self._opened.update(row for row, is_open in self._toggled.items() if is_open)
        self._rows = [row for section in sections for row in self._section_rows(section)]
        self.redraw()

    def _urgency(self, places: Sequence[int]) -> tuple[bool, ...]:
        """Return a sort key that puts broken rules first, then those of the selected move, and settled ones last."""
        states = self.states
        is_counted = len(self.formula.clauses) <= _MOST_CLAUSES_SORTED
        is_settled = is_counted and not any(states.standing(place).open for place in places)
        return states.broken.isdisjoint(places), self._leading.isdisjoint(places), is_settled

    def _section_rows(self, section: _Section) -> list[_RuleRow]:
        """Return a section's heading, and if it is unfolded its rules and their unfolded clauses or gates."""
        rows = [_RuleRow(section)] if section.title else []
        if rows and rows[0] not in self._opened:
            return rows
        places = sorted(section.places, key=lambda each: self._urgency([each])) if self._open_first else section.places
        for place in places:
            rows.append(_RuleRow(section, place))
            if rows[-1] in self._opened:
                rows += (_RuleRow(section, place, item) for item in self._items(self.states.outline.rules[place]))
        return rows

    def _items(self, rule: Rule) -> Sequence[int]:
        """Return a rule's clauses or gates. In a game, false clauses come first and satisfied ones last."""
        items = rule_rows(self.formula, rule)
        if self._open_first and not self.formula.circuit:
            states = self.states
            items = sorted(items, key=lambda index: (not states.is_false(index), states.is_satisfied(index)))
        return items[:_MOST_UNFOLDED]

    def toggle_fold(self, row: int) -> bool:
        """Open or close a row. Return False if there is nothing under it."""
        if (folded := self._rows[row]).item is not None:
            return False
        self._toggled[folded] = folded not in self._opened
        self._lay_out()
        return True

    def count(self) -> int:
        return len(self._rows)

    def summary(self) -> str:
        bare = "gates" if self.formula.circuit else "clauses"
        return f"{counted(len(self.position.outline.rules), 'rule')} · c for {bare}"

    def rule_in(self, row: int) -> Rule | None:
        place = self._rows[row].place
        return None if place is None else self.states.outline.rules[place]

    def row(self, index: int) -> Line:
        row, width = self._rows[index], self.scrollable_content_region.width
        if row.item is not None:
            return self._item_line(row, row.item)
        places = row.section.places if row.place is None else [row.place]
        standing = Standing.of_all(map(self.states.standing, places))
        tally = self._draft_tally(places) or self._tally(standing, width)
        return spread(self._title(row, places, standing), tally, width)

    def _draft_tally(self, places: Sequence[int]) -> Line:
        """Return ✓ or ✗ if the draft would settle these rules."""
        if not self.draft or self.formula.circuit:
            return []
        true, rules = self._true, self.states.outline.rules
        clauses = [self.formula.clauses[index] for place in places for index in rules[place].clauses]
        if any(all(-literal in true for literal in clause) for clause in clauses):
            return [Piece("✗", BAD)]
        return [Piece("✓", GOOD)] if all(any(literal in true for literal in clause) for clause in clauses) else []

    @property
    def _true(self) -> Container[int]:
        return self.draft.union(self.position.true) if self.draft else self.states.true

    def _title(self, row: _RuleRow, places: Sequence[int], standing: Standing) -> Line:
        """Return the left part of a section's or a rule's row: its fold arrow and its name."""
        is_settled = not standing.open and not standing.is_broken
        style = DIM if is_settled else ""
        if self._marked in places or not self._bearing.isdisjoint(places):
            style = LIT if self._marked in places and row.place is not None else BOLD
        indent = "  " if row.section.title and row.place is not None else ""
        arrow = Piece(f"{indent}{'▾' if row in self._opened else '▸'} ", FAINT)
        if row.place is None:
            return [arrow, Piece(row.section.title, f"{style} italic")]
        rule = self.states.outline.rules[row.place]
        text = rule.text.removeprefix(rule.name) if rule.is_named_in_text else f"  {rule.text}".rstrip()
        return [arrow, Piece(rule.name, style), Piece(text, DIM)]

    def _tally(self, standing: Standing, width: int) -> Line:
        """Return the right part of a row: a mark if its rules are broken or kept, or else how much is open."""
        if standing.is_broken:
            is_false = self.position.winner or self.formula.circuit
            return [Piece("✗", f"bold {BAD}") if is_false else Piece("!", f"bold {WARN}")]
        if not standing.open:
            return [Piece("✓", GOOD)]
        if standing.size == 1:
            return [Piece("open", DIM)]
        whole = f" of {standing.size:,}" if width >= 50 else ""
        return [Piece(f"{standing.open:,} open{whole}", DIM)]

    def _item_line(self, row: _RuleRow, item: int) -> Line:
        """Return the row of one clause or gate, with its value."""
        states = self.states
        assert row.place is not None
        rule = states.outline.rules[row.place]
        if self.formula.circuit and rule.gates:
            glyph = Piece("1 ", GOOD) if item in states.true else Piece("0 " if -item in states.true else "  ", DIM)
        elif states.is_satisfied(item):
            glyph = Piece("✓ ", GOOD)
        else:
            glyph = Piece("✗ " if states.is_false(item) else "  ", f"bold {BAD}")
        tokens = row_tokens(self.formula, states.outline, rule, item)
        indent = Piece("    " if row.section.title else "  ")
        return [indent, glyph, *statement(self.formula, tokens, self._true, self.lit)]

    def detail(self, index: int) -> str:
        """Return a sentence on the section, rule, clause or gate in a row."""
        row, formula = self._rows[index], self.formula
        if row.place is None:
            return f"{row.section.title}: {counted(len(row.section.places), 'rule')}. Enter opens or closes it."
        rule = self.states.outline.rules[row.place]
        are_gates = bool(formula.circuit and rule.gates)
        if row.item is None:
            size = counted(len(rule_rows(formula, rule)), "gate" if are_gates else "clause")
            return f"{rule.name}{f': {rule.text}' if rule.text else ''} ({size}, from {where(formula, rule)})"
        cited = f"Gate {formula.cite_constraint(row.item)}" if are_gates else formula.cite(row.item).capitalize()
        return f"{cited}: {plain(self._item_line(row, row.item)[2:])}"

    def row_with(self, variable: int, after: int) -> int | None:
        """Return the next row with a rule that contains a variable, wrapping at the end."""
        wanted = self.states.bearing_on([variable])
        rows = [row for row, each in enumerate(self._rows) if not wanted.isdisjoint(self._places_in(each))]
        return min(rows, key=lambda row: (row <= after, row), default=None)


def _sections(rules: Sequence[Rule]) -> list[_Section]:
    """Group neighbouring rules by their heading. A rule with none is a section of its own."""
    sections = []
    for title, run in groupby(range(len(rules)), key=lambda place: rules[place].section):
        places = list(run)
        if title:
            sections.append(_Section(title, range(places[0], places[-1] + 1)))
        else:
            sections += (_Section("", range(place, place + 1)) for place in places)
    return sections
