"""The small changes that undo the usual mistakes in a statement."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from functools import partial
from itertools import chain
from typing import Literal, NamedTuple

from solvers.explaining.matrix import Changes, Row
from solvers.explaining.statements import RowGroup, Statements
from solvers.formula import FORALL
from solvers.outline.wording.plays import block_depths

EditKind = Literal["siblings", "sign", "step", "index", "addition", "operator", "excuse"]

_WIDEST_NEIGHBOUR = 6
_MOST_ADDITIONS = 32
_MOST_TERMS = 6


class Edit(NamedTuple):
    kind: EditKind
    changes: Changes


class EditProposer:
    def __init__(self, statements: Statements) -> None:
        self.statements = statements
        self.matrix = statements.matrix
        self._depths = block_depths(self.matrix.formula)
        peers = defaultdict(list)
        for variable in sorted(statements.kinds):
            peers[statements.kinds[variable], statements.time.places.get(variable, (0, None))[1]].append(variable)
        self._peers = {variable: (each, place) for each in peers.values() for place, variable in enumerate(each)}

    def replacements(self, statement: RowGroup) -> Iterator[Edit]:
        """Edits for a wrong sign, index or operator."""
        return self._sensible(statement, chain(self._replacements(statement), self._swaps(statement)))

    def additions(self, statement: RowGroup) -> Iterator[Edit]:
        """Edits for a dropped literal."""
        return self._sensible(statement, self._additions(statement))

    def _sensible(self, statement: RowGroup, edits: Iterator[Edit]) -> Iterator[Edit]:
        seen = set()
        for kind, changes in edits:
            self.matrix.tick()
            rows = self.matrix.rows
            changes = {key: row for key, row in changes.items() if row != rows[key] and self._is_sensible(row)}
            if self.matrix.has_stated_gates and self._respells_a_value(changes):
                continue
            if 2 * len(changes) >= len(statement.terms) and (identity := frozenset(changes.items())) not in seen:
                seen.add(identity)
                yield Edit(kind, changes)

    def _respells_a_value(self, changes: Changes) -> bool:
        """The bits of a stated value are the compiler's business, so its author cannot have got them wrong."""
        rows, bits = self.matrix.rows, self.matrix.outline.value_of
        differing = ({*rows[key].literals} ^ {*row.literals} for key, row in changes.items())
        return any(abs(literal) in bits for literals in differing for literal in literals)

    def _is_sensible(self, row: Row) -> bool:
        return len(set(row.variables)) == len(row.variables) and self.matrix.allows(row)

    def _replacements(self, statement: RowGroup) -> Iterator[Edit]:
        replacements: list[tuple[EditKind, Callable[[int], int | None]]] = [("sign", lambda literal: -literal)]
        for amount in (-1, 1):
            replacements.append(("step", partial(self.statements.time.shift, steps=amount)))
            replacements.append(("index", partial(self._peer, amount=amount)))
        for places in _parts(statement):
            for kind, replacement in replacements:
                yield Edit(kind, {key: self._replaced(key, places[key], replacement) for key in places})

    def _replaced(self, key: int, places: range, replacement: Callable[[int], int | None]) -> Row:
        row = self.matrix.rows[key]
        literals = list(row.literals)
        for place in places:
            literals[place] = replacement(literals[place]) or literals[place]
        return row._replace(literals=tuple(literals))

    def _peer(self, literal: int, amount: int) -> int | None:
        """A literal of the same kind and step, with the next index."""
        peers, place = self._peers[abs(literal)]
        return peers[place + amount] * (1 if literal > 0 else -1) if 0 <= place + amount < len(peers) else None

    def _additions(self, statement: RowGroup) -> Iterator[Edit]:
        found: defaultdict[Hashable, dict[int, Row]] = defaultdict(dict)
        time = self.statements.time
        for key in statement.terms:
            self.matrix.tick()
            row = self.matrix.rows[key]
            for way, literal in self._neighbours(key) if row.operator not in ("xor", "ite") else ():
                longer = row._replace(literals=(*row.literals, literal))
                if abs(literal) not in row.variables and (
                    len(row.literals) == 1 or time.step(longer) == time.step(row)
                ):
                    found[way].setdefault(key, longer)
        distinct = {frozenset(changes.items()): changes for changes in found.values()}
        for changes in sorted(distinct.values(), key=len, reverse=True)[:_MOST_ADDITIONS]:
            yield Edit("addition", changes)

    def _neighbours(self, key: int) -> Iterator[tuple[Hashable, int]]:
        """Literals that a row may have lost, each with the way to it, which is the same for all rows of a statement."""
        statements, rows = self.statements, self.matrix.rows
        row, terms = rows[key], statements.all[statements.of[key]].terms[key]
        for number, term in enumerate(terms):
            last = row.literals[term[-1]]
            stride = abs(last) - abs(row.literals[term[-2]]) if len(term) > 1 else 1
            if following := self._peer(last, stride):
                yield ("next", number), following
        if row.output:
            yield from self._unused_gates(key)
        ends = [row.literals[term[0]] for term in terms[:_MOST_TERMS]]
        for number, literal in enumerate([*ends, row.output] if row.output else ends):
            for way, neighbour in self._met_with(literal, key):
                for sign in (1, -1) if row.output else (-1,):
                    yield (number, way, sign), sign * neighbour
                if not row.output and (before := statements.time.shift(-neighbour, -1)):
                    yield (number, way, "a step before"), before

    def _met_with(self, literal: int, key: int) -> Iterator[tuple[Hashable, int]]:
        """The literals of the other short rows that clash with this literal, or in a circuit just mention it."""
        for other in self.matrix.mentions[abs(literal)]:
            row = self.matrix.rows[other]
            if other != key and len(row.literals) <= _WIDEST_NEIGHBOUR and (row.output or -literal in row.literals):
                yield from (((self.statements.of[other], place), each) for place, each in enumerate(row.literals))

    def _unused_gates(self, key: int) -> Iterator[tuple[Hashable, int]]:
        """Of each statement whose gates nothing reads, the one at this row's place, or else the last above it."""
        statements, matrix = self.statements, self.matrix
        own = statements.all[statements.of[key]].keys
        for number, unused in statements.unused_gates.items():
            above = [gate for gate in unused if matrix.places[gate] < matrix.places[key]]
            if above:
                gate = unused[own.index(key)] if len(unused) == len(own) else above[-1]
                yield from ((("unused", number, sign), sign * gate) for sign in (1, -1))

    def _swaps(self, statement: RowGroup) -> Iterator[Edit]:
        """`and` for `or`, also with one input negated: a duty of ∀ must be a condition, not a conjunct."""
        rows = {key: self.matrix.rows[key] for key in statement.terms}
        first = next(iter(rows.values()))
        if first.operator in ("and", "or"):
            swapped = {
                key: row._replace(operator="or" if row.operator == "and" else "and") for key, row in rows.items()
            }
            yield Edit("operator", swapped)
            for places in _parts(statement) if len(first.literals) == 2 else ():
                negated = {key: self._replaced(key, places[key], lambda literal: -literal) for key in rows}
                is_excuse = all(self._is_duty_of_forall(rows[key], places[key]) for key in rows)
                changes = {key: swapped[key]._replace(literals=negated[key].literals) for key in rows}
                yield Edit("excuse" if is_excuse else "operator", changes)

    def _is_duty_of_forall(self, row: Row, places: range) -> bool:
        """Whether a conjunct is settled by a move of ∀'s, while the game goes on in the other."""
        depths = [self._depths[abs(literal)] for literal in row.literals]
        blocks = self.matrix.formula.game_prefix.blocks
        is_earlier = len(places) == 1 and depths[places[0]] < max(depths)
        return row.operator == "and" and is_earlier and blocks[depths[places[0]]].player is FORALL


def _parts(statement: RowGroup) -> Iterator[dict[int, range]]:
    """Each term of all the rows; and where that is a run, its first and its last literal too."""
    for number in range(min(_MOST_TERMS, *map(len, statement.terms.values()))):
        whole = {key: terms[number] for key, terms in statement.terms.items()}
        yield whole
        if all(len(term) in (2, 3) for term in whole.values()):
            yield {key: term[:1] for key, term in whole.items()}
            yield {key: term[-1:] for key, term in whole.items()}
