"""Recorded runs: JSON Lines with a header that holds the formula, then an event a line. See `docs/recordings.md`."""

import json
from collections.abc import Container, Iterable, Iterator
from contextlib import suppress
from typing import Any

from solvers.errors import InputError, located
from solvers.files.encodings import decode
from solvers.files.output import open_output, write_errors
from solvers.formula import Formula, Player
from solvers.runs.events import ASSIGNMENTS, KINDS, Event, EventKind
from solvers.text import printable, quoted
lazy from solvers.formats.formula_json import formula_from_json, formula_to_json, whole_numbers

FORMAT = "qbftui-run"
VERSION = 1


def is_recording(start: bytes) -> bool:
    return start.lstrip().startswith(b"{")


class Recorder:
    """Writes a run's events to a file.

    Each batch of events is on disk before the next is asked for, so a kill loses at most part of a line.
    """

    def __init__(self, path: str, formula: Formula, engine: str) -> None:
        self._path = path
        self._file = open_output(path)
        self._write([{"format": FORMAT, "version": VERSION, "engine": engine, "formula": formula_to_json(formula)}])

    def record(self, events: Iterable[Event]) -> None:
        """Append events to the file, one JSON object a line, without their empty fields."""
        fields = ({name: value for name, value in event._asdict().items() if value or value == 0} for event in events)
        self._write(fields)

    def _write(self, records: Iterable[dict[str, Any]]) -> None:
        lines = "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in records)
        with write_errors(self._path):
            self._file.write(lines.encode(errors="replace"))
            self._file.flush()

    def close(self) -> None:
        with suppress(OSError):  # A failed write has been reported already.
            self._file.close()


class Recording:
    """Reads the header at once, and the events as they are asked for."""

    def __init__(self, lines: Iterable[bytes], source: str) -> None:
        self.source = source
        self.warnings: list[str] = []
        self._lines = ((number, line) for number, line in enumerate(lines, 1) if line.strip())
        number, line = next(self._lines)
        try:
            header = self._parse(number, line)
        except ValueError, RecursionError:
            raise self._error(number, "the header of this run is not whole JSON. Is the file cut off?") from None
        if header.get("format") != FORMAT:
            raise self._error(number, f'this is JSON, but no recorded run: it lacks "format": "{FORMAT}".')
        if header.get("version") != VERSION:
            raise self._error(number, f"this qbftui reads runs of version {VERSION}, and this is another. Upgrade it.")
        try:
            self.formula = formula_from_json(header.get("formula"))
        except ValueError as error:
            raise self._error(number, f"the formula is damaged: {printable(str(error))}.") from None
        self.engine = printable(str(header.get("engine", "a solver")))

    def _error(self, line: int, message: str) -> InputError:
        return InputError(located(self.source, line, message))

    def _parse(self, number: int, line: bytes) -> Any:
        """Parse one line as JSON. Raise `InputError` if a complete line is not UTF-8."""
        if line.isascii():
            return json.loads(line.rstrip(b"\x1a\0").decode())
        decoded = decode(line)
        if decoded.guessed and line.endswith(b"\n"):  # The last line may be cut off inside a character.
            raise self._error(number, "this is not UTF-8. Save the file as UTF-8.")
        return json.loads(decoded.text)

    def _warn_if_mistyped(self, line: int, event: Event) -> None:
        """Warn of a kind that is unknown, and that has literals and no note, as a remark would not."""
        if event.literals and not event.note:
            advice = "To set its literals, use decide, force or infer."
            self.warnings.append(located(self.source, line, f"{quoted(event.kind)} is read as a remark. {advice}"))

    def events(self) -> Iterator[Event]:
        """Yield the recording's events. Raise an `InputError` at the first damaged line."""
        validator, known = _Validator(self.formula), set(KINDS)
        for number, line in self._lines:
            try:
                record = self._parse(number, line)
            except ValueError, RecursionError:
                if next(self._lines, None):
                    raise self._error(number, "this line is not JSON.") from None
                warning = "the run is cut off here; what came before is shown."
                self.warnings.append(located(self.source, number, warning))
                return
            try:
                event = validator.event(record)
            except ValueError as error:
                raise self._error(number, f"this event is damaged: {error}.") from None
            if event.kind not in known:
                known.add(event.kind)
                self._warn_if_mistyped(number, event)
            yield event
            if event.kind == EventKind.RESULT:
                return
        self.warnings.append(located(self.source, None, "the recording stops before the run's result."))


class _Validator:
    """Checks a recording's events against its formula and its trail.

    Everything downstream can then trust a recording as it trusts an engine.
    """

    def __init__(self, formula: Formula) -> None:
        self.literals = formula.prefix.depths
        self.block_count = len(formula.prefix.blocks)
        self.clause_count = self.constraint_count = len(formula.clauses)
        self.trail: dict[int, None] = {}

    def event(self, record: Any) -> Event:
        """Check a line's JSON, and return it as an event."""
        _require(isinstance(record, dict) and isinstance(record.get("kind"), str), 'it needs a "kind"')
        literals, clause = whole_numbers(record.get("literals") or []), record.get("clause")
        note, data = record.get("note") or "", record.get("data") or {}
        _require(isinstance(note, str) and isinstance(data, dict), '"note" must be text and "data" an object')
        _require(all(literal in self.literals for literal in literals), "a literal is not in the formula")
        event = Event(printable(record["kind"]).strip().lower(), literals, clause, printable(note), data)
        if event.kind == EventKind.LEARN:
            _require(self.are_known(whole_numbers(data.get("parents", []))), "a parent is no earlier constraint")
            _require(clause == self.constraint_count, f'the next learned "clause" is {self.constraint_count}')
            self.constraint_count += 1
        _require(clause is None or self.are_known(whole_numbers([clause])), '"clause" is no known constraint')
        self.follow(event)
        return event._replace(data={key: value for key, value in data.items() if self.is_usable(key, value)})

    def is_usable(self, key: str, value: Any) -> bool:
        """Return whether an entry of an event's `data` has the form that qbftui expects for its key.

        Another solver may mean something else by the same key, and such an entry is dropped.
        """

        def is_list_from(values: Any, allowed: Container[int]) -> bool:
            return isinstance(values, list) and all(type(each) is int and each in allowed for each in values)

        match key:
            case "block":
                return is_list_from([value], range(self.block_count))
            case "number":
                return is_list_from([value], range(1, 1 << 63))
            case "clauses":
                return is_list_from(value, range(self.clause_count))
            case "parents":
                return is_list_from(value, range(self.constraint_count))
            case "gates" | "pivots":
                return is_list_from(value, self.literals)
            case "simplified":
                return isinstance(value, list) and all(is_list_from(clause, self.literals) for clause in value)
        return True

    def are_known(self, indices: Iterable[int]) -> bool:
        return all(0 <= index < self.constraint_count for index in indices)

    def follow(self, event: Event) -> None:
        """Check that an event fits the trail so far, and apply it."""
        data = event.data
        if event.kind in ASSIGNMENTS:
            _require(bool(event.literals), 'it needs "literals"')
            _require(event.kind != EventKind.FORCE or event.clause is not None, 'it needs the "clause" that forces')
            for literal in event.literals:
                _require(abs(literal) not in self.trail, f"variable {abs(literal)} is already set")
                self.trail[abs(literal)] = None
        elif event.kind == EventKind.BACKTRACK:
            size = data.get("size")
            complaint = f'"size" must be a length of the trail, from 0 to {len(self.trail)}'
            _require(type(size) is int and 0 <= size <= len(self.trail), complaint)
            _require(data.get("winner") in (None, *Player), '"winner" must be "exists", "forall" or null')
            while len(self.trail) > data["size"]:
                self.trail.popitem()
        elif event.kind == EventKind.RULE:
            _require(data.get("player") in tuple(Player), '"player" must be "exists" or "forall"')
        elif event.kind == EventKind.RESULT:
            _require(isinstance(data.get("truth"), bool | None), '"truth" must be true, false or null')
            _require(isinstance(data.get("stats", {}), dict), '"stats" must be an object')
            _require(isinstance(data.get("strategy", []), list), '"strategy" is a list')


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise ValueError(complaint)
