"""The Formula pane of a game that is played on its picture: whole sentences, in the game's words."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from qbftui.game.commentary import goal_of, implied_helpers, stated_fact
from qbftui.game.position import ClausePosition, Position
from qbftui.game.rule_states import RuleStates
from qbftui.ui.styled_text import BAD, BOLD, DIM, GOOD, KEY, Line, Piece, joined, plain, width_of, wrapped
from qbftui.ui.widgets.pane import LinesPane
from qbftui.ui.widgets.terms import term
from solvers.formula import EXISTS, FORALL, Player, Rule

MOST_RULES = 200
"""Every row is built on every key, so a formula with more rules gets the ordinary pane."""
_LONGEST_TEXT = 100
_MOST_CLAUSES, _MOST_LITERALS = 4, 3
_MARK = Piece("▸", KEY)


class _Paragraph(NamedTuple):
    margin: Line
    text: Line


class GameRulesPane(LinesPane):
    """Lists the rules, wrapped. On a board it shows the goal, and what the formula says about the selected move."""

    heading = "Formula"

    def __init__(self, position: Position, user: Player | None) -> None:
        super().__init__()
        self.position, self.formula = position, position.formula
        self._user = user
        self.draft: frozenset[int] = frozenset()
        """Literals that the user is trying out. The rules are ticked off as if they were true."""
        self._states = RuleStates(position, blames=True)
        self._variables: Collection[int] = ()
        self._move: Sequence[int] = ()

    def position_changed(self) -> None:
        if self._states.outline is self.position.outline:
            self._states.position_changed()
        else:
            self._states = RuleStates(self.position, blames=True)
        self.put_first(())

    def put_first(self, variables: Collection[int], move: Sequence[int] = ()) -> None:
        """Show what bears on these variables. `move` is the selected option's literals."""
        self._variables, self._move = variables, move
        goal = goal_of(self.formula) if self.position.board else None
        paragraphs = self._about_the_move(goal) if goal else self._rules()
        rows = [row for paragraph in paragraphs for row in _hanging(paragraph, self.size.width - 2)]
        marked = next((index for index, row in enumerate(rows) if row[0] == _MARK), None)
        name = self.position.move_name(next(iter(variables))) if variables else ""
        self.show_lines(rows, f"▸ mentions {name}" if marked is not None else "")
        self.reveal(marked or 0)

    def on_resize(self) -> None:
        self.put_first(self._variables, self._move)

    # A list of rules

    def _rules(self) -> Iterator[_Paragraph]:
        """Yield the rules: the broken ones, then those about the selected move, and last those that are settled."""
        states, rules = self._states, self._states.outline.rules
        bearing = {place for place in states.bearing_on(self._variables) if states.standing(place).open}
        places = list(range(len(rules)))
        if not self.draft:  # A list that is being ticked off should hold still.
            places.sort(key=lambda at: (at not in states.broken, at not in bearing, not states.standing(at).open))
        for place in places:
            rule = rules[place]
            text = rule.text if len(rule.text) <= _LONGEST_TEXT else ""
            mark = _MARK if place in bearing else Piece(" ")
            if rule.holds or not self.formula.circuit:
                detail = f": {text}" if text and text != rule.name else ""
                name = Piece(rule.name, BOLD if place in bearing else "")
                yield _Paragraph([mark, self._tick(place), Piece(" ")], [name, Piece(detail, DIM)])
            elif text and place in bearing:
                yield _Paragraph([mark, Piece("  ")], [Piece(text, DIM)])

    def _tick(self, place: int) -> Piece:
        """Return ✓ or ✗ if a rule is settled, or would be by the draft."""
        standing = self._states.standing(place)
        is_kept, is_broken = not standing.open, standing.is_broken
        if self.draft and not self.formula.circuit:
            true = self.draft.union(self.position.true)
            clauses = [self.formula.clauses[index] for index in self._states.outline.rules[place].clauses]
            is_kept = not any(map(true.isdisjoint, clauses))
            is_broken = any(all(-literal in true for literal in clause) for clause in clauses)
        return Piece("✗", f"bold {BAD}") if is_broken else Piece("✓", GOOD) if is_kept else Piece(" ")

    # One move on a board

    def _about_the_move(self, goal: Rule) -> Iterator[_Paragraph]:
        """Yield the game's goal, and the meaning and some clauses of the selected move's helper."""
        position = self.position
        outcome = {None: "", EXISTS: " That is reached.", FORALL: " That has failed."}[position.winner]
        x, o = ("you" if player is self._user else player.symbol for player in (EXISTS, FORALL))
        yield _Paragraph([Piece(" ")], [Piece(f"Here X is {x}, and O is {o}.", DIM)])
        yield _Paragraph([Piece(" ")], [Piece("X’s goal: ", BOLD), Piece(f"{goal.name}.{outcome}")])
        for helper in implied_helpers(position, self._move)[:1]:
            if meaning := stated_fact(self.formula, helper):
                words = [
                    Piece("The variable "),
                    self._literal(helper),
                    Piece(f" means “{meaning}”. Among its clauses:"),
                ]
                yield _Paragraph([Piece(" ")], words)
                yield from self._clauses_with(helper)

    def _clauses_with(self, helper: int) -> Iterator[_Paragraph]:
        """Yield the clause that offers a move's variable as a choice, and some that it triggers, in words.

        The first variable of each other kind is explained below its clause.
        """
        assert isinstance(self.position, ClausePosition)
        trail, formula = self.position.trail, self.formula
        turn = formula.name(helper).partition(":")[0]

        def others(index: int) -> list[int]:
            return [literal for literal in trail.remainder(index) if abs(literal) != helper]

        condition = stated_fact(formula, helper).partition(" in move ")[0]
        readings: dict[str, list[int]] = {}
        for index in trail.open_clauses_with(helper):
            if all(formula.name(literal).startswith(f"{turn}:") for literal in others(index)):
                name = self.position.outline.rule_of[index].name
                readings[name[0].upper() + name[1:]] = [helper, *others(index)]
        for rest in sorted(map(others, trail.open_clauses_with(-helper)), key=len):
            facts = [stated_fact(formula, literal) for literal in rest]
            is_plain = len(rest) == 1 or (len(rest) == 2 and formula.name(rest[1]).startswith("won/"))
            if is_plain and all(facts) and len(readings) < _MOST_CLAUSES:
                readings[f"If {condition}, then {', unless '.join(facts)}"] = [-helper, *rest]
        explained = {_kind(formula.name(helper))}
        for sentence, literals in readings.items():
            shown = [[self._literal(literal)] for literal in literals[:_MOST_LITERALS]]
            more = [[Piece("…", DIM)]] * (len(literals) > _MOST_LITERALS)
            yield _Paragraph([Piece(" • ")], [Piece(f"{sentence}.")])
            yield _Paragraph([Piece("     ")], joined([*shown, *more], Piece(" ∨ ", DIM)))
            for variable in map(abs, literals[:_MOST_LITERALS]):
                name, meaning = formula.name(variable), stated_fact(formula, variable)
                if meaning and _kind(name) not in explained:
                    explained.add(_kind(name))
                    yield _Paragraph([Piece("     ")], [Piece(f"{name} means “{meaning}”", DIM)])

    def _literal(self, literal: int) -> Piece:
        return term(self.formula, self.formula.show_literal(literal), (literal,), (), ())._replace(action="")

    # What the screen asks of any Formula pane

    def light(self, variables: Collection[int], clause: int | None = None, scroll: bool = True) -> None:
        """Do nothing: this pane follows the selected move, which `put_first` is given."""

    def detail(self, index: int) -> str:
        return plain(self.row(index)).strip()

    def row_with(self, variable: int, after: int) -> int:
        """Show what bears on a variable, and return the row where that begins."""
        self.put_first([variable])
        return self.cursor

    def shows_cursor(self) -> bool:
        return False

    def action_move(self, rows: int) -> None:
        self.scroll_relative(y=rows, animate=False)


def _kind(name: str) -> str:
    """Return the part of a helper's name before its cell or move: `free` of `free@c1/2`."""
    return re.split(r"[@:/]", name)[0]


def _hanging(paragraph: _Paragraph, width: int) -> list[Line]:
    """Wrap a paragraph, with its margin on the first row and blanks on the others."""
    indent = width_of(paragraph.margin)
    first, *rest = wrapped(paragraph.text, width - indent)
    return [[*paragraph.margin, *first], *([Piece(" " * indent), *row] for row in rest)]
