"""A strategy as people read it: in the notation and in values, where that is short. The lines can be read back."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import reduce
from math import prod
from typing import NamedTuple

from solvers.formula import Formula, Outline, Player
from solvers.strategy.logic import TRUE, Node
from solvers.strategy.strategy import Strategy
from solvers.strategy_text.rows import Rows, Table, TableMove
from solvers.text import listed
lazy from solvers.notation.choices import Spelled
lazy from solvers.notation.expression import Expression, apply
lazy from solvers.notation.printer import show, show_name
lazy from solvers.notation.scope import FormulaScope
lazy from solvers.strategy_text.bit_cases import MOST_TESTS_ON_A_LINE, cases_of_bit, count_tests
lazy from solvers.strategy_text.cases import Case, CaseFinder, option, passing
lazy from solvers.strategy_text.helpers import in_moves

_MOST_ROWS = 1 << 14
_MOST_OPTIONS = 1 << 10
_MOST_WORK = 400_000
_MOST_RULES = 16  # Enough for any function of five bits.


class Reading(NamedTuple):
    """How a variable or a value is played. A move is known by its first variable, also in `depends_on`.

    It equals `expression`, or else the `outcome` of the first of the `rules` that holds, or else the last outcome.
    With neither it is not short, and `depends_on` may be more than it needs.
    """

    variable: int
    name: str
    depends_on: tuple[int, ...]
    reads: str = ""
    """The first few of those, by name."""
    expression: str = ""
    rules: tuple[str, ...] = ()
    outcomes: tuple[str, ...] = ()
    rows: Rows | None = None
    deciding: tuple[int, ...] = ()
    """For each outcome, the `rows` in which it counts."""

    @property
    def is_short(self) -> bool:
        return bool(self.expression or self.rules)

    def headline(self) -> str:
        """Return the line that gives the move, or a comment if it has no short rule."""
        if self.is_short:
            return f"{self.name} = {self.expression}".rstrip()
        return f"# {self.name} has no short rule. It reads {self.reads or 'nothing'}."

    def rule_lines(self) -> list[str]:
        """Return a line for each rule, and a last one for when none holds."""
        lines = [f"if {rule} then {outcome}" for rule, outcome in zip(self.rules, self.outcomes, strict=False)]
        return [lines[0], *(f"else {line}" for line in (*lines[1:], self.outcomes[-1]))] if lines else []

    def firing(self, true: Collection[int]) -> int | None:
        """Return the index of the rule line that applies, or None while that is not settled."""
        possible = self.rows.agreeing(true) if self.rows else 0
        return next((place for place, rows in enumerate(self.deciding) if not possible & ~rows), None)


def read_strategy(
    formula: Formula,
    strategy: Strategy,
    tick: Callable[[], None] = lambda: None,
    most_rules: int = _MOST_RULES,
    outline: Outline | None = None,
) -> list[Reading]:
    """Return a reading for each of the player's moves, in the order of play. Helpers are left out, unless all are such.

    The outline may be that of a formula which this one is a position of. By default it is what the formula states.
    """
    outline = outline or Outline(values=formula.stated.values or formula.domains, helpers=formula.stated.helpers)
    strategy = in_moves(formula, outline, strategy, tick)
    reader = _StrategySummariser(FormulaScope(formula, outline), strategy, most_rules, tick)
    moves = moves_of(reader.scope, strategy.player)
    chosen = [move for move in moves if not outline.helpers.issuperset(move.value.variables)]
    return [reader.read(move) for move in chosen or moves]


def reading_lines(readings: Iterable[Reading]) -> Iterator[str]:
    for reading in readings:
        yield reading.headline()
        yield from (f"    {line}" for line in reading.rule_lines())


def moves_of(scope: FormulaScope, player: Player) -> list[TableMove]:
    """Return a player's moves in the order of play, with each value as one move."""
    values = {variable: value for value in scope.values.values() for variable in value.variables}
    moves = []
    for variable in scope.formula.game_prefix.variables_of(player):
        if not (value := values.get(variable)):
            moves.append(TableMove.of_variable(scope.word(variable), variable))
        elif variable == value.variables[0]:
            moves.append(TableMove(value.name, value))
    return moves


class _StrategySummariser:
    def __init__(self, scope: FormulaScope, strategy: Strategy, most_rules: int, tick: Callable[[], None]) -> None:
        self.scope = scope
        self.strategy = strategy
        self.logic = strategy.logic
        self.most_rules = most_rules
        self.tick = tick
        self.inputs = moves_of(scope, strategy.player.opponent)
        self.wired_to = self._masks(strategy.functions.values())
        self.work = 0
        self.readings_of_bits: dict[Node, Reading] = {}
        self.tables: dict[int, tuple[Rows, dict[Node, int]]] = {}

    def spend(self, work: int) -> None:
        self.tick()
        self.work += work

    def _masks(self, roots: Iterable[Node]) -> dict[Node, int]:
        """Return, for each node, a bit mask of the opponent's moves that it reads."""
        places = {variable: place for place, move in enumerate(self.inputs) for variable in move.value.variables}
        masks = {TRUE: 0}
        for node in self.logic.cone(roots):
            content = self.logic.nodes[node]
            masks[node] = 1 << places[content] if isinstance(content, int) else 0
            for part in () if isinstance(content, int) else content:
                masks[node] |= masks[abs(part)]
        return masks

    def read(self, move: TableMove) -> Reading:
        """Return the shortest description found for one of the player's moves."""
        self.tick()
        nodes = [self.strategy.function(variable) for variable in move.value.variables]
        if move.is_bit and nodes[0] not in self.readings_of_bits:
            self.readings_of_bits[nodes[0]] = self._read(move, nodes)
        reading = self.readings_of_bits[nodes[0]] if move.is_bit else self._read(move, nodes)
        return reading._replace(variable=move.value.variables[0], name=show_name(move.word))

    def _read(self, move: TableMove, nodes: Sequence[Node]) -> Reading:
        """Tabulate a move over the moves that it reads, and return a short rule for it if one is found."""
        mask = reduce(int.__or__, (self.wired_to[abs(node)] for node in nodes))
        wired = [self.inputs[place] for place, bit in enumerate(bin(mask)[:1:-1]) if bit == "1"]
        sizes = [len(each.value.options) for each in wired]
        is_small = prod(sizes[: _MOST_ROWS.bit_length()]) <= _MOST_ROWS and max(sizes, default=0) <= _MOST_OPTIONS
        if not is_small or (len(wired) > 1 and self.work > _MOST_WORK):
            return _reading_without_rule(wired)
        if mask not in self.tables:
            self.tables[mask] = Rows(wired), {}
            self.spend(sum(sizes))
        rows, known = self.tables[mask]
        bits = [self._evaluate(node, rows, known) for node in nodes]
        places = [place for place in range(len(wired)) if any(rows.matters(place, bit) for bit in bits)]
        if move.is_bit:
            cases = cases_of_bit(rows, places, bits[0], self.most_rules, self.spend)
        else:
            cases = self._cases(move, rows, places, bits)
        reading = _reading_without_rule([wired[place] for place in places])
        return self._written(reading, rows, cases) if cases else reading

    def _evaluate(self, root: Node, rows: Rows, known: dict[Node, int]) -> int:
        """Return a node's truth table over the rows, caching those of its cone in `known`."""
        waiting = [abs(root)]
        while waiting:
            node = waiting[-1]
            content = self.logic.nodes[node]
            parts = () if isinstance(content, int) or node in known else content
            if missing := [abs(part) for part in parts if part not in known]:
                waiting += missing
                continue
            if waiting.pop() not in known:
                table = rows.columns[content] if isinstance(content, int) else rows.full
                for part in parts:
                    table &= known[part]
                known[node], known[-node] = table, table ^ rows.full
                self.work += len(parts)
        return known[root]

    def _cases(self, move: TableMove, rows: Rows, places: list[int], bits: list[int]) -> list[Case] | None:
        """Return the shortest list of cases found for a value whose bits have these truth tables, or None."""
        if not (table := _options_played(move, rows, bits)):
            return None
        is_numeric = Spelled(move.value).is_numeric
        if len(table) == 1:
            return [Case((), option(next(iter(table)), is_numeric))]
        finder = CaseFinder(rows, places, self.spend)
        return finder.shortest(table, is_numeric, self.most_rules)

    def _written(self, reading: Reading, rows: Rows, cases: list[Case]) -> Reading:
        """Fill a reading with its cases as text: one expression if they are short, or else a list of rules."""
        *rules, last = cases
        if len(rules) <= 1 and count_tests(rules) <= MOST_TESTS_ON_A_LINE:
            whole = apply("if", rules[0].condition, rules[0].outcome, last.outcome) if rules else last.outcome
            return reading._replace(expression=self._show(whole))
        deciding, left = [], rows.full
        for case in cases:
            deciding.append(passing(case.tests, left))
            left ^= deciding[-1]
        return reading._replace(
            rules=tuple(self._show(case.condition) for case in rules),
            outcomes=tuple(self._show(case.outcome) for case in cases),
            rows=rows,
            deciding=tuple(deciding),
        )

    def _show(self, expression: Expression) -> str:
        return show(expression, symbols=True, names=self.scope)


def _reading_without_rule(moves: Sequence[TableMove]) -> Reading:
    reads = listed([move.word for move in moves[:7]], 6, len(moves))
    return Reading(0, "", tuple(move.value.variables[0] for move in moves), reads)


def _options_played(move: TableMove, rows: Rows, bits: Sequence[int]) -> Table | None:
    """Return the rows in which each option is played, or None if in some row the bits spell no option."""
    spellings: dict[tuple[int, ...], int] = {(): rows.full}
    for variable, bit in zip(move.value.variables, bits, strict=True):
        halves = ((-variable, ~bit), (variable, bit))
        spellings = {(*old, new): each & half for old, each in spellings.items() for new, half in halves if each & half}
    table: dict[str, int] = {}
    for literals, played in spellings.items():
        if not (spelled := move.value.option(set(literals))):
            return None
        table[spelled.label] = table.get(spelled.label, 0) | played
    return table
