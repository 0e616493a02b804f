"""A strategy as people read it: a formula where a short one exists, else a few rules, else what it depends on."""

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import NamedTuple

from solvers.formula import Formula, Value
from solvers.strategy.logic import TRUE, Node
from solvers.strategy.strategy import Strategy
from solvers.strategy.tables import Cube, Tables
from solvers.strategy.value_tables import value_table
from solvers.text import counted, listed

_MOST_TABLE_VARIABLES = 14
_MOST_WIRES_FOLLOWED = 400_000
_MOST_RULES = 16  # Enough for any function of five moves.
_LONGEST_FORMULA = 4


class Reading(NamedTuple):
    """How a variable is played.

    With `expression` it equals that. With `rules` it is `value` when one of those cubes holds, and otherwise
    the opposite. With neither, `depends_on` is what it is wired to, which may be more than it needs.

    Over domains, a domain's first variable stands for it, and `labels` has a value for each rule and a last one.
    """

    variable: int
    depends_on: tuple[int, ...]
    expression: str = ""
    rules: tuple[Cube, ...] = ()
    value: bool = True
    labels: tuple[str, ...] = ()

    @property
    def is_spelled_out(self) -> bool:
        return bool(self.expression or self.rules)

    def headline(self, formula: Formula) -> str:
        name = formula.move_name(self.variable)
        if self.expression:
            return f"{name} = {self.expression}"
        if self.rules:
            return f"{name} is" if self.labels else f"{name} = {int(self.value)} when"
        names = [*map(formula.move_name, self.depends_on[:8])]
        if len(self.depends_on) > len(names):
            return f"{name} follows {counted(len(self.depends_on), 'move')}: {', '.join(names)}, …"
        return f"{name} follows {listed(names, 8)}"

    def rule_lines(self, formula: Formula) -> list[str]:
        """A line for each rule, and a last one for when none holds."""
        lines = [show_cube(formula, cube) for cube in self.rules]
        if self.labels:
            return [*map("{} when {}".format, self.labels, lines), f"{self.labels[-1]} otherwise"]
        return [*lines, f"otherwise {int(not self.value)}"] if lines else []

    def firing(self, true: Collection[int]) -> int | None:
        """Which of the rule lines applies, once that is settled."""
        for place, cube in enumerate(self.rules):
            if all(literal in true for literal in cube):
                return place
        ruled_out = all(any(-literal in true for literal in cube) for cube in self.rules)
        return len(self.rules) if self.rules and ruled_out else None


def show_cube(formula: Formula, cube: Iterable[int]) -> str:
    if not formula.domains:
        return " ∧ ".join(map(formula.show_literal, cube))
    return " ∧ ".join(term.replace(" ≠ ", " = ") for term, _ in formula.terms(tuple(-literal for literal in cube)))


def read_strategy(
    formula: Formula, strategy: Strategy, tick: Callable[[], None] = lambda: None, most_rules: int = _MOST_RULES
) -> list[Reading]:
    """A reading for each of the player's variables, in the order of play."""
    reader = _Reader(formula, strategy, most_rules)
    readings = []
    for variable in formula.game_prefix.variables_of(strategy.player):
        tick()
        if not (domain := formula.domain_of.get(variable)):
            readings.append(reader.read(strategy.function(variable))._replace(variable=variable))
        elif variable == domain.variables[0]:
            readings.append(_read_domain(formula, strategy, domain))
    return readings


def _read_domain(formula: Formula, strategy: Strategy, domain: Value) -> Reading:
    support = strategy.logic.support(map(strategy.function, domain.variables))
    wired = sorted({formula.domain_of[variable] for variable in support}, key=lambda each: each.variables)
    table = value_table(strategy, domain, wired)
    reading = Reading(domain.variables[0], tuple(each.variables[0] for each in (table.read if table else wired)))
    if table and table.exceptions:
        return reading._replace(rules=tuple(table.exceptions), labels=(*table.exceptions.values(), table.usual))
    return reading._replace(expression=table.usual) if table else reading


def reading_lines(formula: Formula, readings: Iterable[Reading]) -> Iterator[str]:
    for reading in readings:
        yield reading.headline(formula)
        yield from (f"    {line}" for line in reading.rule_lines(formula))


class _Reader:
    def __init__(self, formula: Formula, strategy: Strategy, most_rules: int) -> None:
        self.formula = formula
        self.logic = strategy.logic
        self.most_rules = most_rules
        self.inputs = formula.game_prefix.variables_of(strategy.player.opponent)
        self.wired_to = self._masks(strategy.functions.values())
        self.followed = 0
        self.readings: dict[Node, Reading] = {}
        self.tables: dict[int, tuple[Tables, dict[Node, int]]] = {}

    def _masks(self, roots: Iterable[Node]) -> dict[Node, int]:
        """For each node, a bit for every input that it is wired to."""
        places = {variable: place for place, variable in enumerate(self.inputs)}
        masks = {TRUE: 0}
        for node in self.logic.cone(roots):
            content = self.logic.nodes[node]
            masks[node] = 1 << places[content] if isinstance(content, int) else 0
            for part in () if isinstance(content, int) else content:
                masks[node] |= masks[abs(part)]
        return masks

    def read(self, node: Node) -> Reading:
        if node not in self.readings:
            mask = self.wired_to[abs(node)]
            wired = tuple(self.inputs[place] for place, bit in enumerate(bin(mask)[:1:-1]) if bit == "1")
            affordable = len(wired) <= 1 or self.followed < _MOST_WIRES_FOLLOWED
            small = len(wired) <= _MOST_TABLE_VARIABLES and affordable
            self.readings[node] = self._simplify(*self._table(node, mask, wired)) if small else Reading(0, wired)
        return self.readings[node]

    def _table(self, root: Node, mask: int, wired: tuple[int, ...]) -> tuple[Tables, int]:
        if mask not in self.tables:
            self.tables[mask] = Tables(wired), {}
        tables, known = self.tables[mask]
        waiting = [abs(root)]
        while waiting:
            node = waiting[-1]
            content = self.logic.nodes[node]
            parts = () if isinstance(content, int) or node in known else content
            if missing := [abs(part) for part in parts if part not in known]:
                waiting += missing
                continue
            if waiting.pop() not in known:
                table = tables.columns[content] if isinstance(content, int) else tables.full
                for part in parts:
                    table &= known[part]
                known[node], known[-node] = table, table ^ tables.full
                self.followed += len(parts)
        return tables, known[root]

    def _simplify(self, tables: Tables, table: int) -> Reading:
        support = tuple(tables.support(table))
        if not support:
            return Reading(0, (), "1" if table else "0")
        if len(support) > 1 and (difference := table ^ tables.parity(support)) in (0, tables.full):
            first = -support[0] if difference else support[0]
            return Reading(0, support, " xor ".join(map(self.formula.show_literal, (first, *support[1:]))))
        when_true = tables.cover(table, self.most_rules)
        when_false = tables.cover(table ^ tables.full, self.most_rules)
        self.followed += 10 * len(support)
        if when_true and _is_short(when_true):
            terms = (("({})" if len(when_true) > 1 < len(cube) else "{}", cube) for cube in when_true)
            return Reading(0, support, " ∨ ".join(form.format(show_cube(self.formula, cube)) for form, cube in terms))
        if when_false and (not when_true or len(when_false) < len(when_true)):
            return Reading(0, support, rules=tuple(when_false), value=False)
        return Reading(0, support, rules=tuple(when_true or ()))


def _is_short(cubes: list[Cube]) -> bool:
    length = sum(map(len, cubes))
    return length <= _LONGEST_FORMULA or len(cubes) in (1, length)
