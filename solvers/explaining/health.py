"""Measuring how much a formula looks like a right encoding, without solving it.

The edit that undoes a mistake leaves no fault, and any other edit leaves two. So the defects that faults cause are
counted over random plays. All plays are simulated at once: bit i of a number is a value in play i.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Sequence
from enum import Enum
from functools import reduce
from itertools import combinations, product
from operator import and_, or_, xor
from random import Random

from solvers.explaining.matrix import Changes, Row, RowMatrix
from solvers.formula import EXISTS, BinaryOptions, Gate
from solvers.sat import Sat

_PLAYS = 4096
_ALL = (1 << _PLAYS) - 1
_WIDEST_PAIRED = 6


class Defect(Enum):
    """Something that right encodings have little of, with its weight. See `repairs.py` for how those were fitted."""

    CONSTANT = 0.4, "a variable or gate with one value in all plays"
    CONTRADICTED = 0.45, "a variable that is forced both ways in some play"
    UNDETERMINED = 0.6, "a variable that clauses set both ways, yet leave open in some play"
    ONE_SIDED = 0.6, "a variable that clauses do not set both ways"
    IDLE = 0.45, "a clause that never forces anything"
    PURE = 0.5, "a literal that is in no clause"
    SUBSUMED = 0.3, "a clause that a shorter one implies"
    CROSSED = 0.25, "a pair of literals that also occurs with one of them negated"
    UNMIRRORED = 0.4, "a pair of literals that never occurs with both negated"
    UNOBSERVABLE = 0.3, "a gate that never makes a difference to a constraint"
    UNREAD = 1.6, "a gate that nothing reads"

    def __init__(self, weight: float, meaning: str) -> None:
        self.weight = weight


Defects = Counter[Defect]


class Health:
    """Counts a formula's defects, and how an edit changes them."""

    def __init__(self, matrix: RowMatrix) -> None:
        self.matrix = matrix
        time = matrix.outline.time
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
        self._defects = self._adopt(min(orders, key=lambda order: self._adopt(order).total()))

    def _adopt(self, order: list[int]) -> Defects:
        """Compute the variables in this order from now on, and count the defects. The right order shows fewest."""
        self._order = order
        self._rank = {sign * variable: rank for rank, variable in enumerate(order) for sign in (1, -1)}
        self._ending_in: defaultdict[int, dict[int, Row]] = defaultdict(dict)
        for key, row in self.matrix.rows.items():
            self.matrix.tick()
            if row.literals and not row.output:
                self._ending_in[self._head(row)][key] = row
        return self._count({})

    def _head(self, row: Row) -> int:
        """Return the literal that a clause is taken to compute, which is its last in the order."""
        return max(row.literals, key=self._rank.__getitem__)

    def relief(self, changes: Changes) -> Defects:
        """Return by how much these changes lower the count of each defect."""
        self.matrix.tick()
        relief = self._defects.copy()
        relief.subtract(self._count(changes))
        old = [self.matrix.rows[key] for key in changes]
        others = self._pairs.copy()
        others.subtract(pair for row in old for pair in _pairs(row))
        relief[Defect.PURE] = -self._newly_pure(old, [*changes.values()])
        relief[Defect.SUBSUMED] = self._implied(old, changes) - self._implied(changes.values(), changes)
        relief.update(_pair_defects(old, others))
        relief.subtract(_pair_defects(changes.values(), others))
        return relief

    def _newly_pure(self, old: list[Row], new: list[Row]) -> int:
        """Return how many more literals occur in no clause when the `new` rows replace the `old`."""
        gained = Counter(literal for row in new if not row.output for literal in row.literals)
        gained.subtract(literal for row in old if not row.output for literal in row.literals)
        return sum((self._uses[each] + gain == 0) - (self._uses[each] == 0) for each, gain in gained.items())

    def _implied(self, rows: Iterable[Row], changed: Container[int]) -> int:
        """Count the clauses that are subsumed by an unchanged clause of one or two literals."""
        count = 0
        for row in rows:
            parts = [*_pairs(row), *([literal] for literal in row.literals)]
            keys = (self._short.get(frozenset(part)) for part in parts)
            count += any(key is not None and key not in changed for key in keys)
        return count

    def _count(self, changes: Changes) -> Defects:
        """Count the defects that the formula has with these changes."""
        return self._count_in_gates(changes) if self.matrix.formula.circuit else self._count_in_clauses(changes)

    def _count_in_clauses(self, changes: Changes) -> Defects:
        """Count defects while setting each variable by the clauses that end in it.

        One that some clause could make true is false unless one does, as state is. The others are set at random.
        """
        ending_in = self._regrouped(changes)
        defects: Defects = Counter()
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
            defects[Defect.IDLE] += ups.count(0) + downs.count(0)
            defects[Defect.CONTRADICTED] += bool(up & down)
            defects[Defect.UNDETERMINED] += is_two_sided and up | down != _ALL
            defects[Defect.ONE_SIDED] += not (is_two_sided or is_given)
            defects[Defect.CONSTANT] += true in (0, _ALL)
        return defects

    def _regrouped(self, changes: Changes) -> defaultdict[int, dict[int, Row]]:
        """Return the clauses that end in each literal, after these changes."""
        ending_in = self._ending_in.copy()
        touched = [*changes.values(), *(self.matrix.rows[key] for key in changes)]
        for head in {self._head(row) for row in touched if row.literals}:
            ending_in[head] = {key: row for key, row in ending_in[head].items() if key not in changes}
        for key, row in changes.items():
            ending_in[self._head(row)][key] = row
        return ending_in

    def _count_in_gates(self, changes: Changes) -> Defects:
        """Count defects by computing the gates forwards, and tracing backwards when each makes a difference."""
        circuit = self.matrix.formula.circuit
        assert circuit
        rows = [changes.get(key, row) for key, row in self.matrix.rows.items()]
        true = self._chance | {-variable: _ALL ^ plays for variable, plays in self._chance.items()}
        defects: Defects = Counter()
        for row in rows:
            plays = _computed(row.operator, [true[literal] for literal in row.literals])
            true[row.output], true[-row.output] = plays, _ALL ^ plays
            defects[Defect.CONSTANT] += plays in (0, _ALL)
        matters = defaultdict(int, {abs(literal): _ALL for literal in (circuit.output, *circuit.constraints)})
        for row in reversed(rows):
            defects[Defect.UNREAD] += row.output not in matters
            defects[Defect.UNOBSERVABLE] += not matters[row.output]
            for literal, plays in zip(row.literals, _decisive(row, true), strict=True):
                matters[abs(literal)] |= plays & matters[row.output]
        return defects


def share_of_free_state(matrix: RowMatrix, changes: Changes) -> float:
    """Return the share of a changed circuit's state variables that its constraints leave undetermined by the moves.

    A right encoding computes its state. An edit that frees some of it lets ∃ cheat.
    """
    formula, circuit = matrix.formula, matrix.formula.circuit
    state = {each for each in matrix.outline.time.places if each in matrix.outline.helpers}
    state.intersection_update(formula.game_prefix.variables_of(EXISTS))
    if not circuit or not state:
        return 0
    sat, offset = Sat(matrix.tick), max(formula.prefix.variables)

    def twin(literal: int) -> int:
        is_copied = abs(literal) in state or abs(literal) in circuit.gates
        return literal + (offset if literal > 0 else -offset) * is_copied

    changed = {key: Gate(row.operator, row.literals) for key, row in changes.items() if row.operator != "clause"}
    clauses = [clause for key, gate in {**circuit.gates, **changed}.items() for clause in gate.definition(key)]
    clauses += [(circuit.output,), *((key,) for key in matrix.top_rows - {abs(circuit.output)})]
    sat.add_all([*clauses, *(tuple(map(twin, clause)) for clause in clauses)])
    return sum(sat.solve([sat.literal(each), sat.literal(-twin(each))]) for each in state) / len(state)


def _all_false(row: Row, false: dict[int, int]) -> int:
    """Return the plays in which all of a clause's literals are false."""
    plays = _ALL
    for literal in row.literals:
        plays &= false[literal]
    return plays


def _one_in_each_play(variables: Sequence[int], random: Random) -> dict[int, int]:
    """Return random values with exactly one variable true in each play, so that the moves are legal."""
    plays = dict.fromkeys(variables, 0)
    for play, variable in enumerate(random.choices(variables, k=_PLAYS)):
        plays[variable] |= 1 << play
    return plays


def _computed(operator: str, inputs: list[int]) -> int:
    """Return the plays in which a gate is true, given those of its inputs."""
    if operator == "ite":
        test, then, otherwise = inputs
        return test & then | ~test & otherwise
    return reduce(and_, inputs, _ALL) if operator == "and" else reduce(or_ if operator == "or" else xor, inputs, 0)


def _decisive(row: Row, true: dict[int, int]) -> list[int]:
    """Return, for each input of a gate, the plays in which the gate would change with it."""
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
    """Return the pairs of literals in a clause. Of a wide clause, only those with one of its first two."""
    literals = () if row.output else row.literals
    if len(literals) > _WIDEST_PAIRED:
        return [(min(pair), max(pair)) for pair in product(literals[:2], literals[2:])]
    return list(combinations(sorted(literals), 2))


def _pair_defects(rows: Iterable[Row], others: Counter[tuple[int, int]]) -> Defects:
    """Count the unusual pairs. Variables mostly meet with the same signs or both negated: `a → b`, `b → a ∨ c`."""
    defects: Defects = Counter()
    for row in rows:
        for one, other in _pairs(row):
            defects[Defect.UNMIRRORED] -= others[-other, -one] > 0
            defects[Defect.CROSSED] += any(others[min(pair), max(pair)] > 0 for pair in ((-one, other), (one, -other)))
    return defects
