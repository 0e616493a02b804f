"""Builds a formula from declarations, definitions and rules, whether they come from a text or from Python."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from solvers.formula import EXISTS, FORALL, BinaryOptions, Circuit, Formula, Gate, Outline, Player, Prefix, Rule, Value
from solvers.formula.formula import PrefixLine
from solvers.notation.assembly import CompiledStatement, first_breach_loses, renumbered, with_clauses, with_titles
from solvers.notation.choices import Cases
from solvers.notation.compiler import Compiler
from solvers.notation.errors import NotationError, Place
from solvers.notation.expression import Expression
from solvers.notation.gates import TRUE, Gates, needed_by
from solvers.notation.limits import LARGEST_OPTION, MOST_OPTIONS
from solvers.notation.numbers import Number
from solvers.notation.printer import show, show_name
from solvers.notation.quantifiers import PrenexForm, player_at
from solvers.notation.scope import Meaning, Read, Scope, Term
from solvers.text import quoted

_LONGEST_TITLE = 60


class FormulaBuilder:
    """Compiles statements one at a time, and joins them into a circuit.

    `most_gates` limits the gates of all statements together, and `longest_text` the text that each rule keeps.
    """

    def __init__(self, source: str, most_gates: int | None = None, longest_text: int | None = None) -> None:
        self.source = source
        self.scope = Scope()
        self._gates = Gates(most=most_gates)
        self._compiler = Compiler(self.scope, self._gates)
        self._longest_text = longest_text
        self._players: list[Player] = []
        self._declarations: list[tuple[Player, int, tuple[int, ...]]] = []
        self._inner: list[tuple[int, int]] = []  # The level and number of each variable bound inside a statement.
        self._places: dict[str, Place] = {}
        self._names: dict[int, str] = {}
        self._values: list[Value] = []
        self._statements: list[CompiledStatement] = []
        self._roots: list[int] = []

    def declare(self, player: Player, name: str, options: Sequence[str] | range | None, place: Place) -> None:
        """Add the next move of the game: a variable, or with `options` a value."""
        if options is not None:
            _check_options(name, options, place)
        width = 0 if options is None else max(1, (len(options) - 1).bit_length())
        bit_names = [f"{name}.{bit}" for bit in range(width)]
        self._reserve([name, *bit_names], place)
        if self._players[-1:] != [player]:
            self._players.append(player)
        latest = Read(len(self._players) - 1, name)
        variables = tuple(self._gates.fresh() for _ in bit_names or [name])
        self._names.update(zip(variables, bit_names or [name], strict=True))
        self._declarations.append((player, place.line, variables))
        if options is None:
            self.scope.meanings[name] = Meaning(variables[0], latest)
        else:
            labels = options if isinstance(options, range) else tuple(options)
            self._values.append(Value(name, variables, BinaryOptions(variables, labels)))
            self.scope.add_value(self._values[-1], latest.depth)

    def define(self, name: str, expression: Expression, place: Place) -> None:
        """Give a name to an expression, as `let` does."""
        with self._compiler.statement(place):
            term, latest = self._compiler.compile(expression)
            self._reserve([name], place)
            gate = self._gates.own(term if isinstance(term, int) else TRUE)
        if isinstance(term, int):
            term = gate
            self._names[gate] = name
        self.scope.meanings[name] = Meaning(term, latest)
        self._roots += _literals(term)
        self._add_definition(name, expression, gate, latest, place)

    def require(self, duty: Player, title: str, expression: Expression, place: Place) -> None:
        """Add a condition that a player must keep: a rule for ∃, or an assumption for ∀."""
        with self._compiler.statement(place):
            term, latest = self._compiler.compile(expression)
            literal = self._compiler.condition(expression, term)
            if duty is FORALL and latest.depth >= 0 and self._players[latest.depth] is EXISTS:
                raise NotationError(place, _why_no_assumption(latest.name))
            holds = self._gates.own(literal)
        self._roots.append(holds)
        title = title or show(expression, most=_LONGEST_TITLE, names=self.scope)
        rule = Rule(title, (), text=self._text(expression), holds=holds, duty=duty, origin=self._origin(place))
        self._statements.append(CompiledStatement(rule, holds, latest.depth))

    def require_prenexed(self, duty: Player, title: str, form: PrenexForm, place: Place) -> None:
        """Add a rule or an assumption that had quantifiers inside it. Their variables are played after all others."""
        for level, name in form.variables:
            variable = self._gates.fresh()
            self._names[variable] = name
            self._inner.append((level, variable))
            self.scope.meanings[name] = Meaning(variable)
        self.require(duty, title, form.matrix, place)
        for _, name in form.variables:
            del self.scope.meanings[name]

    def define_quantified(self, name: str, expression: Expression, place: Place) -> None:
        """Record a `let` that has a quantifier inside it. It gets no gates, since it is copied wherever it is used."""
        self._reserve([name], place)
        with self._compiler.statement(place):
            self._add_definition(name, expression, self._gates.own(TRUE), Read(), place)

    def _add_definition(self, name: str, expression: Expression, gate: int, latest: Read, place: Place) -> None:
        self._roots.append(gate)
        rule = Rule(name, (), text=f"{show_name(name)} = {self._text(expression)}", origin=self._origin(place))
        self._statements.append(CompiledStatement(rule, gate, latest.depth))

    def _reserve(self, names: Sequence[str], place: Place) -> None:
        """Record where these names are declared. Raise `NotationError` if one already is."""
        for name in names:
            if earlier := self._places.get(name):
                raise NotationError(place, f"{quoted(name)} is already declared on line {earlier.line}. Rename one.")
        self._places.update(dict.fromkeys(names, place))

    def _text(self, expression: Expression) -> str:
        return show(expression, most=self._longest_text, names=self.scope)

    def _origin(self, place: Place) -> str:
        """Return the place as text if the statement was made in Python, and else ""."""
        return "" if place.column else str(place)

    def formula(self) -> Formula:
        """Return the formula so far. Variables are numbered from 1 in the order of play, and gates after them."""
        inner = [(player_at(level), variable) for level, variable in sorted(self._inner)]
        variables = [variable for _, _, members in self._declarations for variable in members]
        variables += (variable for _, variable in inner)
        needed = needed_by(self._roots, self._gates.made)
        new = {sign * old: sign * number for number, old in enumerate([*variables, *needed], 1) for sign in (1, -1)}
        gates = {
            new[old]: Gate(kind, tuple(new[each] for each in ins), line) for old, (kind, ins, line) in needed.items()
        }
        statements = [
            CompiledStatement(replace(rule, holds=new.get(rule.holds, 0)), new[last_gate], depth)
            for rule, last_gate, depth in self._statements
        ]
        joining = Gates(len(variables) + len(gates) + 1)
        output = joining.own(first_breach_loses(joining, statements))
        gates |= needed_by([output], joining.made)
        lines = [(player, line, tuple(new[each] for each in members)) for player, line, members in self._declarations]
        blocks = [(player, members) for player, _, members in lines]
        prefix = Prefix(blocks + [(player, (new[variable],)) for player, variable in inner])
        formula = Formula.of_circuit(prefix, Circuit(gates, output, words=frozenset(prefix.variables)))
        rules = with_clauses(statements, gates)
        taken = {*self._places, *self._names.values(), *self.scope.labels}
        return replace(
            formula,
            names=with_titles({new[old]: name for old, name in self._names.items()}, rules, taken),
            source=self.source,
            prefix_lines=[
                PrefixLine(line, tuple(variable for _, _, members in group for variable in members))
                for (_, line), group in groupby(lines, key=lambda each: each[:2])
            ],
            stated=Outline(rules, tuple(renumbered(value, new) for value in self._values)),
        )


def _check_options(name: str, options: Sequence[str] | range, place: Place) -> None:
    """Raise `NotationError` if a value's options are missing, empty, repeated or over the limits."""
    if not options:
        raise NotationError(place, f"{quoted(name)} has no options. A range runs upwards, as in 0..3.")
    if isinstance(options, range):
        if max(abs(options[0]), abs(options[-1])) > LARGEST_OPTION:
            raise NotationError(place, f"an option of {quoted(name)} is over the limit of {LARGEST_OPTION:,}.")
        if options[MOST_OPTIONS:]:
            raise NotationError(place, f"{quoted(name)} is over the limit of {MOST_OPTIONS:,} options.")
        return
    seen: set[str] = set()
    for label in options:
        if label in seen or not label:
            raise NotationError(
                place, f"{quoted(name)} has {f'{quoted(label)} twice' if label else 'an empty option'}."
            )
        seen.add(label)


def _why_no_assumption(name: str) -> str:
    return (
        f"an assumption is ∀'s duty, but the innermost thing that this one reads is ∃'s {quoted(name)}, "
        "so ∃ could win by breaking it. Make it a rule, or let ∀ move later."
    )


def _literals(term: Term) -> Sequence[int]:
    """Return the literals that encode a number or a `Cases`, and none for any other term."""
    return term.bits if isinstance(term, Number) else [*term.literals.values()] if isinstance(term, Cases) else ()
