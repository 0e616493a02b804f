"""Searching for one small change to a statement of the generator that makes a false formula true.

Many changes do, mostly by letting ∃ cheat. So they are ranked by how much the result looks like a right encoding.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property, partial
from itertools import chain, product
from typing import NamedTuple

from solvers.errors import LimitReached
from solvers.explaining.budget import VariantSolver
from solvers.explaining.calls import stated_statements
from solvers.explaining.diagnosis import Diagnosis, Evidence
from solvers.explaining.health import Defect, Defects, Health, share_of_free_state
from solvers.explaining.matrix import Changes, Row, RowMatrix
from solvers.formula import FORALL, RuleKind
from solvers.notation.gates import needed_by
from solvers.outline.forwards import block_depths
from solvers.outline.siblings import SiblingRows, variable_kind


class EditKind(Enum):
    """The mistake that an edit undoes."""

    SIGN = auto()
    STEP = auto()
    INDEX = auto()
    DROPPED_LITERAL = auto()
    OPERATOR = auto()
    UNEXCUSED_DUTY = auto()
    """A rule for ∀ is a conjunct, where it should be a condition."""


_WIDEST_NEIGHBOUR = 6
_MOST_ADDITIONS = 32
_MOST_TERMS = 6
_MOST_EDITS_TRIED = 100
_MOST_REPAIRS = 16
_MOST_REPAIRS_OF_A_STATEMENT = 2
_STEPS_TO_SCORE_A_ROW = 0.2

# The weights are rounded from a fit to the mistakes planted in the `TUNED` generators of `benchmarks.planted`.
_SCORE_OF_REMOVAL = 1.0
_SCORE_OF_REPAIR = 6.0
_BEST_EDIT = 4.5
_OF_EFFORT = 1.4
_OF_HARM = 1.5
_OF_FREE_STATE = 4.0
_OF_LOOSENING = 2.5
_OF_KIND = {
    EditKind.SIGN: 0.8,
    EditKind.STEP: 0.8,
    EditKind.INDEX: 0.3,
    EditKind.DROPPED_LITERAL: -0.4,
    EditKind.OPERATOR: -0.7,
    EditKind.UNEXCUSED_DUTY: 2.5,
}


@dataclass(frozen=True)
class RemovableStatement(Evidence):
    """The rows that one statement wrote at all steps. Without them the formula is true."""


@dataclass(frozen=True)
class Repair(Evidence):
    """Changed rows with which the formula is true."""

    changes: Changes


class Edit(NamedTuple):
    """A change to the rows of one statement."""

    kind: EditKind
    changes: Changes


def find_removable_statements(diagnosis: Diagnosis, solver: VariantSolver) -> Iterator[RemovableStatement]:
    """Yield the statements without which the formula is true, and record the rows of the others as cleared."""
    matrix = diagnosis.matrix
    if matrix.has_stated_rules:
        calls = (rules for rules in stated_statements(matrix) if not set(rules).isdisjoint(diagnosis.core))
        groups = [[key for rule in rules for key in matrix.removable[rule]] for rules in calls]
    else:
        groups = [list(statement) for statement in _suspect_statements(diagnosis)]
    for keys in groups:
        solved = solver.attempt(matrix.without(keys))
        if solved and solved.truth:
            yield RemovableStatement(keys, _SCORE_OF_REMOVAL)
        elif solved:
            diagnosis.cleared.update(keys)


def find_repairs(diagnosis: Diagnosis, solver: VariantSolver, effort: int) -> Iterator[Repair]:
    """Yield edits that make the formula true, trying the most promising first. `effort` is that of the verdict."""
    matrix, found = diagnosis.matrix, Counter[int]()
    for score, number, edit in _scored_edits(diagnosis, solver)[:_MOST_EDITS_TRIED]:
        if found[number] == _MOST_REPAIRS_OF_A_STATEMENT or found.total() == _MOST_REPAIRS:
            continue
        if (solved := solver.attempt(matrix.changed(edit.changes))) and solved.truth:
            found[number] += 1
            # A formula in which ∃ can cheat is solved with less effort than the one that was meant.
            harder = math.tanh(math.log(solved.effort / effort) / 2) if solved.effort and effort else 0
            score += _OF_EFFORT * harder - _OF_FREE_STATE * share_of_free_state(matrix, edit.changes)
            yield Repair(list(edit.changes), _SCORE_OF_REPAIR + score, edit.changes)


def _suspect_statements(diagnosis: Diagnosis) -> Iterator[SiblingRows]:
    """Yield the statements that are not cleared, and that reach into the core or into what no core can hold."""
    matrix = diagnosis.matrix
    innocent = set(matrix.constraints).difference(diagnosis.core)
    for statement in matrix.statements:
        rules = [
            rule for rule in matrix.rules_with(statement) if matrix.outline.rules[rule].kind is not RuleKind.JOINING
        ]
        is_open = (
            all(statement.values())
            and matrix.top_rows.isdisjoint(statement)
            and not diagnosis.cleared.issuperset(statement)
        )
        if is_open and not innocent.issuperset(rules):
            yield statement


def _scored_edits(diagnosis: Diagnosis, solver: VariantSolver) -> list[tuple[float, int, Edit]]:
    """List edits with their scores and the numbers of their statements, the best first."""
    matrix, budget = diagnosis.matrix, solver.budget
    proposer, health = EditProposer(matrix), Health(matrix)
    statements = list(_suspect_statements(diagnosis))
    proposers = [proposer.replacements] if matrix.has_stated_rules else [proposer.replacements, proposer.additions]
    scored = []
    with suppress(LimitReached), budget.share(0.6):
        for propose in proposers:
            for number, statement in enumerate(statements):
                for edit in propose(statement):
                    budget.charge(_STEPS_TO_SCORE_A_ROW * len(matrix.rows))
                    score = _score(edit, health.relief(edit.changes)) - _OF_LOOSENING * _only_loosens(edit, matrix)
                    scored.append((score, number, edit))
    return sorted(scored, key=lambda each: -each[0])


def _score(edit: Edit, relief: Defects) -> float:
    """Weigh the defects that an edit removes and adds. The right edit seldom adds any, so those count more."""
    if edit.kind is EditKind.DROPPED_LITERAL:
        del relief[Defect.UNMIRRORED]  # Added literals are chosen for being mirrored.
    changes = (defect.weight * math.copysign(math.log1p(abs(count)), count) for defect, count in relief.items())
    total = _OF_KIND[edit.kind] + sum(change if change > 0 else _OF_HARM * change for change in changes)
    return _BEST_EDIT * math.tanh(total / _BEST_EDIT)


def _only_loosens(edit: Edit, matrix: RowMatrix) -> bool:
    """Return whether an edit makes many facts true or weakens an "at most one", which is seldom meant."""
    rows = edit.changes.values()
    if edit.kind is EditKind.SIGN:
        are_facts = all(not row.output and len(row.literals) == 1 for row in rows)
        return are_facts and sum(row.literals[0] > 0 for row in rows) > 2
    kinds = (matrix.outline.rules[rule].kind for rule in matrix.rules_with(edit.changes))
    return edit.kind is EditKind.DROPPED_LITERAL and RuleKind.AT_MOST_ONE in kinds


class EditProposer:
    """Proposes the edits that undo the usual mistakes in a statement."""

    def __init__(self, matrix: RowMatrix) -> None:
        self.matrix = matrix
        self.time = matrix.outline.time
        self._depths = block_depths(matrix.formula)
        peers = defaultdict(list)
        for variable in sorted(matrix.formula.prefix.variables):
            kind = variable_kind(matrix.formula, matrix.outline, variable)
            statement = matrix.statement_of.get(variable) if matrix.formula.circuit else None
            peers[kind, statement, self.time.step_of(variable)].append(variable)
        self._peers = {variable: (each, place) for each in peers.values() for place, variable in enumerate(each)}

    def replacements(self, statement: SiblingRows) -> Iterator[Edit]:
        """Yield edits for a wrong sign, index or operator."""
        if self._comparing.keys() >= statement.keys():
            return self._sensible(statement, self._other_operands(statement))
        return self._sensible(statement, chain(self._replacements(statement), self._swaps(statement)))

    def additions(self, statement: SiblingRows) -> Iterator[Edit]:
        """Yield edits for a dropped literal."""
        return self._sensible(
            statement, iter(()) if self._comparing.keys() >= statement.keys() else self._additions(statement)
        )

    def _sensible(self, statement: SiblingRows, edits: Iterator[Edit]) -> Iterator[Edit]:
        """Yield the distinct edits that are well formed, and that change at least half of the statement's rows."""
        seen = set()
        for kind, changes in edits:
            self.matrix.tick()
            rows = self.matrix.rows
            changes = {key: row for key, row in changes.items() if row != rows[key] and self._is_sensible(row)}
            is_guarded = self.matrix.has_stated_rules or (self.matrix.formula.circuit and kind is EditKind.SIGN)
            if is_guarded and self._respells_a_value(changes):
                continue
            if 2 * len(changes) >= len(statement) and (identity := frozenset(changes.items())) not in seen:
                seen.add(identity)
                yield Edit(kind, changes)

    def _respells_a_value(self, changes: Changes) -> bool:
        """Return whether the changes touch the bits of a value. Their signs are data, and not part of a statement."""
        rows, bits = self.matrix.rows, self.matrix.outline.spelled_by
        differing = ({*rows[key].literals} ^ {*row.literals} for key, row in changes.items())
        return any(abs(literal) in bits for literals in differing for literal in literals)

    def _is_sensible(self, row: Row) -> bool:
        """Return whether a changed row is well formed, and has no variable twice."""
        return len(set(row.variables)) == len(row.variables) and self.matrix.allows(row)

    def _replacements(self, statement: SiblingRows) -> Iterator[Edit]:
        """Yield edits that negate a term of each row, or shift it by one time step or one index."""
        replacements: list[tuple[EditKind, Callable[[int], int | None]]] = [(EditKind.SIGN, lambda literal: -literal)]
        for amount in (-1, 1):
            replacements.append((EditKind.STEP, partial(self.time.shift, steps=amount)))
            replacements.append((EditKind.INDEX, partial(self._peer, amount=amount)))
        whole = {key: range(len(self.matrix.rows[key].literals)) for key in statement}
        for kind, replacement in replacements[1::2] if self.matrix.formula.circuit else ():
            yield Edit(kind, {key: self._replaced(key, whole[key], replacement) for key in whole})
        rows = self.matrix.rows
        reads_gates = self.matrix.formula.circuit and abs(rows[min(statement)].literals[0]) in rows
        for places in _parts(statement, 2 if reads_gates else 3):
            for kind, replacement in replacements:
                yield Edit(kind, {key: self._replaced(key, places[key], replacement) for key in places})

    @cached_property
    def _comparing(self) -> dict[int, int]:
        """For each gate inside a comparison of two vectors, the literal of that comparison."""
        matrix = self.matrix
        comparisons = matrix.outline.comparisons if matrix.formula.circuit and not matrix.has_stated_rules else {}
        gates = matrix.outline.definitions
        return {
            gate: each for each, pairs in comparisons.items() if len(pairs) > 1 for gate in needed_by([each], gates)
        }

    def _other_operands(self, statement: SiblingRows) -> Iterator[Edit]:
        """Yield edits that compare with the next or the previous vector. A comparison's gates are otherwise right."""
        comparisons, rows = self.matrix.outline.comparisons, self.matrix.rows
        roots = {self._comparing[key] for key in statement if abs(self._comparing[key]) == key}
        for side, direction in product((0, 1), (1, -1)) if roots else ():
            changes = {}
            for key, root in self._comparing.items():
                bits = {pair[side] for pair in comparisons[root]} if root in roots else set()
                moved = {
                    each: self._peer(each, direction * len(bits)) for each in rows[key].literals if abs(each) in bits
                }
                changes[key] = rows[key]._replace(
                    literals=tuple(moved.get(each) or each for each in rows[key].literals)
                )
            yield Edit(EditKind.INDEX, changes)

    def _replaced(self, key: int, places: range, replacement: Callable[[int], int | None]) -> Row:
        """Return a row with `replacement` applied to the literals at these positions, where it gives one."""
        row = self.matrix.rows[key]
        literals = list(row.literals)
        for place in places:
            literals[place] = replacement(literals[place]) or literals[place]
        return row._replace(literals=tuple(literals))

    def _peer(self, literal: int, amount: int) -> int | None:
        """Return the literal of the same kind and step that is `amount` places further on, if there is one."""
        peers, place = self._peers[abs(literal)]
        return peers[place + amount] * (1 if literal > 0 else -1) if 0 <= place + amount < len(peers) else None

    def _additions(self, statement: SiblingRows) -> Iterator[Edit]:
        """Yield edits that add a corresponding literal to each row, those that change most rows first."""
        found: defaultdict[Hashable, dict[int, Row]] = defaultdict(dict)
        for key in statement:
            self.matrix.tick()
            row = self.matrix.rows[key]
            for way, literal in self._neighbours(key) if row.operator not in ("xor", "ite") else ():
                longer = row._replace(literals=(*row.literals, literal))
                if abs(literal) not in row.variables and (
                    len(row.literals) == 1 or self.matrix.step(longer) == self.matrix.step(row)
                ):
                    found[way].setdefault(key, longer)
        distinct = {frozenset(changes.items()): changes for changes in found.values()}
        for changes in sorted(distinct.values(), key=len, reverse=True)[:_MOST_ADDITIONS]:
            yield Edit(EditKind.DROPPED_LITERAL, changes)

    def _neighbours(self, key: int) -> Iterator[tuple[Hashable, int]]:
        """Yield literals that a row may have lost, each with a key that is equal for its like in the other rows."""
        matrix = self.matrix
        row, terms = matrix.rows[key], matrix.statements[matrix.statement_of[key]][key]
        for number, term in enumerate(terms):
            last = row.literals[term[-1]]
            stride = abs(last) - abs(row.literals[term[-2]]) if len(term) > 1 else 1
            if following := self._peer(last, stride):
                yield ("next", number), following
        if row.output:
            yield from self._unread_neighbours(key)
        ends = [row.literals[term[0]] for term in terms[:_MOST_TERMS]]
        for number, literal in enumerate([*ends, row.output] if row.output else ends):
            for way, neighbour in self._met_with(literal, key):
                for sign in (1, -1) if row.output else (-1,):
                    yield (number, way, sign), sign * neighbour
                if not row.output and (before := self.time.shift(-neighbour, -1)):
                    yield (number, way, "a step before"), before

    def _met_with(self, literal: int, key: int) -> Iterator[tuple[Hashable, int]]:
        """Yield the literals of other short rows that have this literal negated or, in a circuit, at all."""
        for other in self.matrix.mentions[abs(literal)]:
            row = self.matrix.rows[other]
            if other != key and len(row.literals) <= _WIDEST_NEIGHBOUR and (row.output or -literal in row.literals):
                yield from (((self.matrix.statement_of[other], place), each) for place, each in enumerate(row.literals))

    def _unread_neighbours(self, key: int) -> Iterator[tuple[Hashable, int]]:
        """Yield one unread gate of each statement: that of this row's step, or else the last one above it."""
        matrix = self.matrix
        own = list(matrix.statements[matrix.statement_of[key]])
        for number, unused in self._unread_gates.items():
            above = [gate for gate in unused if matrix.places[gate] < matrix.places[key]]
            if above:
                gate = unused[own.index(key)] if len(unused) == len(own) else above[-1]
                yield from ((("unused", number, sign), sign * gate) for sign in (1, -1))

    @cached_property
    def _unread_gates(self) -> dict[int, list[int]]:
        """For each statement, its gates that nothing reads."""
        matrix, unread = self.matrix, defaultdict(list)
        for gate in matrix.rows.keys() - matrix.top_rows:
            if len(matrix.mentions[gate]) == 1:
                unread[matrix.statement_of[gate]].append(gate)
        return {number: sorted(gates, key=matrix.places.__getitem__) for number, gates in sorted(unread.items())}

    def _swaps(self, statement: SiblingRows) -> Iterator[Edit]:
        """Yield edits that exchange `and` and `or`, also with one input negated."""
        rows = {key: self.matrix.rows[key] for key in statement}
        first = next(iter(rows.values()))
        if first.operator in ("and", "or"):
            swapped = {
                key: row._replace(operator="or" if row.operator == "and" else "and") for key, row in rows.items()
            }
            yield Edit(EditKind.OPERATOR, swapped)
            for places in _parts(statement) if len(first.literals) == 2 else ():
                negated = {key: self._replaced(key, places[key], lambda literal: -literal) for key in rows}
                is_excuse = all(self._is_duty_of_forall(rows[key], places[key]) for key in rows)
                changes = {key: swapped[key]._replace(literals=negated[key].literals) for key in rows}
                yield Edit(EditKind.UNEXCUSED_DUTY if is_excuse else EditKind.OPERATOR, changes)

    def _is_duty_of_forall(self, row: Row, places: range) -> bool:
        """Return whether a conjunct is settled by a move of ∀'s, while the game goes on in the other."""
        depths = [self._depths[abs(literal)] for literal in row.literals]
        blocks = self.matrix.formula.game_prefix.blocks
        is_earlier = len(places) == 1 and depths[places[0]] < max(depths)
        return row.operator == "and" and is_earlier and blocks[depths[places[0]]].player is FORALL


def _parts(statement: SiblingRows, longest_run: int = 2) -> Iterator[dict[int, range]]:
    """Yield the positions of each term in all the rows and, for a short run, of its first and last literal."""
    for number in range(min(_MOST_TERMS, *map(len, statement.values()))):
        whole = {key: terms[number] for key, terms in statement.items()}
        yield whole
        if all(2 <= len(term) <= longest_run for term in whole.values()):
            yield {key: term[:1] for key, term in whole.items()}
            yield {key: term[-1:] for key, term in whole.items()}
