"""How much a formula looks like a right encoding, judged without solving it.

Many edits make a false formula true, most of them by letting ∃ cheat. The one that undoes the mistake leaves no
fault, and any other leaves two. So the ills that a fault brings are counted, over random plays that are all computed
at once: bit i of a number is a value in play i.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Sequence
from functools import reduce
from itertools import combinations, product
from operator import and_, or_, xor
from random import Random

from solvers.explaining.axis import Axis
from solvers.explaining.matrix import Changes, Row, RowMatrix
from solvers.formula import BinaryOptions

_PLAYS = 4096
_ALL = (1 << _PLAYS) - 1
_WIDEST_PAIRED = 6

Ills = Counter[str]
"""How many there are of each:

constant    variables or gates with one value in all plays
torn        variables that are forced both ways in some play
loose       variables that clauses set both ways, yet leave open in some play
one-sided   variables that clauses do not set both ways
idle        clauses that never force anything
pure        literals that are in no clause
implied     clauses that a shorter one implies
crossed     pairs of literals that meet elsewhere with one sign turned
unmirrored  pairs that do not meet elsewhere with both turned
hidden      gates that never make a difference
unread      gates that nothing reads
"""


class Health:
    def __init__(self, matrix: RowMatrix, time: Axis) -> None:
        self.matrix = matrix
        prefix, random = matrix.formula.game_prefix, Random(0)
        self._chance = {variable: random.getrandbits(_PLAYS) for variable in prefix.variables}
        for value in matrix.outline.values:
            if not isinstance(value.options, BinaryOptions):
                matrix.tick()
                self._chance.update(_one_in_each_play(value.variables, random))
        self._pairs: Counter[tuple[int, int]] = Counter()
        self._uses: Counter[int] = Counter()
        self._short: dict[frozenset[int], int] = {}
        for key, row in matrix.rows.items():
            matrix.tick()
            self._pairs.update(_pairs(row))
            self._uses.update(row.literals)
            if len(row.literals) <= 2 and not row.output:
                self._short[frozenset(row.literals)] = key
        first_mention = {variable: place for place, variable in enumerate(matrix.mentions)}
        ties = [prefix.variables, sorted(prefix.variables, key=lambda each: first_mention.get(each, 0))]
        orders = [sorted(tie, key=lambda each: (prefix.depth(each), time.places.get(each, (0, 0))[1])) for tie in ties]
        self._ills = self._adopt(min(orders, key=lambda order: self._adopt(order).total()))

    def _adopt(self, order: list[int]) -> Ills:
        """Compute the variables in this order from now on. The right order shows the fewest ills."""
        self._order = order
        self._rank = {sign * variable: rank for rank, variable in enumerate(order) for sign in (1, -1)}
        self._ending_in: defaultdict[int, dict[int, Row]] = defaultdict(dict)
        for key, row in self.matrix.rows.items():
            self.matrix.tick()
            if row.literals and not row.output:
                self._ending_in[self._head(row)][key] = row
        return self._count({})

    def _head(self, row: Row) -> int:
        """The literal that a clause is taken to compute: its last."""
        return max(row.literals, key=self._rank.__getitem__)

    def relief(self, changes: Changes) -> Ills:
        """How many fewer of each ill there are after these changes."""
        self.matrix.tick()
        relief = self._ills.copy()
        relief.subtract(self._count(changes))
        old = [self.matrix.rows[key] for key in changes]
        others = self._pairs.copy()
        others.subtract(pair for row in old for pair in _pairs(row))
        relief["pure"] = -self._newly_pure(old, [*changes.values()])
        relief["implied"] = self._implied(old, changes) - self._implied(changes.values(), changes)
        relief.update(_discord(old, others))
        relief.subtract(_discord(changes.values(), others))
        return relief

    def _newly_pure(self, old: list[Row], new: list[Row]) -> int:
        """How many more literals of the players' are in no clause, so that one value is always the better."""
        gained = Counter(literal for row in new if not row.output for literal in row.literals)
        gained.subtract(literal for row in old if not row.output for literal in row.literals)
        return sum((self._uses[each] + gain == 0) - (self._uses[each] == 0) for each, gain in gained.items())

    def _implied(self, rows: Iterable[Row], changed: Container[int]) -> int:
        """How many of these clauses say no more than a short one that stays."""
        count = 0
        for row in rows:
            parts = [*_pairs(row), *([literal] for literal in row.literals)]
            keys = (self._short.get(frozenset(part)) for part in parts)
            count += any(key is not None and key not in changed for key in keys)
        return count

    def _count(self, changes: Changes) -> Ills:
        return self._count_in_gates(changes) if self.matrix.formula.circuit else self._count_in_clauses(changes)

    def _count_in_clauses(self, changes: Changes) -> Ills:
        """Variables are set in order, by the clauses that end in them.

        One that some clause could make true is false unless one does, as state is. The others are left to chance.
        """
        ending_in = self._regrouped(changes)
        ills: Ills = Counter()
        false: dict[int, int] = {}
        for variable in self._order:
            false[variable] = false[-variable] = _ALL
            raising, lowering = ending_in[variable].values(), ending_in[-variable].values()
            ups, downs = ([_all_false(row, false) for row in rows] for rows in (raising, lowering))
            up, down = reduce(or_, ups, 0), reduce(or_, downs, 0)
            chance = up & down if raising or self._ending_in[variable] else _ALL ^ down
            true = up & ~down | self._chance[variable] & chance
            false[variable], false[-variable] = _ALL ^ true, true

            is_two_sided = bool(raising) and any(max(row.literals) > 0 for row in lowering)
            is_given = any(len(row.literals) == 1 for row in (*raising, *lowering))
            ills["idle"] += ups.count(0) + downs.count(0)
            ills["torn"] += bool(up & down)
            ills["loose"] += is_two_sided and up | down != _ALL
            ills["one-sided"] += not (is_two_sided or is_given)
            ills["constant"] += true in (0, _ALL)
        return ills

    def _regrouped(self, changes: Changes) -> defaultdict[int, dict[int, Row]]:
        """The clauses that end in each literal, after these changes."""
        ending_in = self._ending_in.copy()
        touched = [*changes.values(), *(self.matrix.rows[key] for key in changes)]
        for head in {self._head(row) for row in touched if row.literals}:
            ending_in[head] = {key: row for key, row in ending_in[head].items() if key not in changes}
        for key, row in changes.items():
            ending_in[self._head(row)][key] = row
        return ending_in

    def _count_in_gates(self, changes: Changes) -> Ills:
        """Gates are computed forwards. Then it is traced backwards in which plays each one makes a difference."""
        circuit = self.matrix.formula.circuit
        assert circuit
        rows = [changes.get(key, row) for key, row in self.matrix.rows.items()]
        true = self._chance | {-variable: _ALL ^ plays for variable, plays in self._chance.items()}
        ills: Ills = Counter()
        for row in rows:
            plays = _computed(row.operator, [true[literal] for literal in row.literals])
            true[row.output], true[-row.output] = plays, _ALL ^ plays
            ills["constant"] += plays in (0, _ALL)
        matters = defaultdict(int, {abs(literal): _ALL for literal in (circuit.output, *circuit.constraints)})
        for row in reversed(rows):
            ills["unread"] += row.output not in matters
            ills["hidden"] += not matters[row.output]
            for literal, plays in zip(row.literals, _decisive(row, true), strict=True):
                matters[abs(literal)] |= plays & matters[row.output]
        return ills


def _all_false(row: Row, false: dict[int, int]) -> int:
    plays = _ALL
    for literal in row.literals:
        plays &= false[literal]
    return plays


def _one_in_each_play(variables: Sequence[int], random: Random) -> dict[int, int]:
    """Tossing a coin for each variable would hardly ever make a legal move."""
    plays = dict.fromkeys(variables, 0)
    for play, variable in enumerate(random.choices(variables, k=_PLAYS)):
        plays[variable] |= 1 << play
    return plays


def _computed(operator: str, inputs: list[int]) -> int:
    if operator == "ite":
        test, then, otherwise = inputs
        return test & then | ~test & otherwise
    return reduce(and_, inputs, _ALL) if operator == "and" else reduce(or_ if operator == "or" else xor, inputs, 0)


def _decisive(row: Row, true: dict[int, int]) -> list[int]:
    """For each input of a gate, the plays in which the gate would change with it."""
    if row.operator == "xor":
        return [_ALL, _ALL]
    if row.operator == "ite":
        test, then, otherwise = row.literals
        return [true[then] ^ true[otherwise], true[test], true[-test]]
    deciding = [true[literal if row.operator == "or" else -literal] for literal in row.literals]
    once = twice = 0
    for plays in deciding:
        twice |= once & plays
        once |= plays
    return [_ALL ^ once | plays & ~twice for plays in deciding]


def _pairs(row: Row) -> list[tuple[int, int]]:
    """Pairs of literals that stand in a clause together."""
    literals = () if row.output else row.literals
    if len(literals) > _WIDEST_PAIRED:
        return [(min(pair), max(pair)) for pair in product(literals[:2], literals[2:])]
    return list(combinations(sorted(literals), 2))


def _discord(rows: Iterable[Row], others: Counter[tuple[int, int]]) -> Ills:
    """Two variables mostly meet with the same signs, or with both turned, as in `a → b` and `b → a ∨ c`."""
    ills: Ills = Counter()
    for row in rows:
        for one, other in _pairs(row):
            ills["unmirrored"] -= others[-other, -one] > 0
            ills["crossed"] += any(others[min(pair), max(pair)] > 0 for pair in ((-one, other), (one, -other)))
    return ills
