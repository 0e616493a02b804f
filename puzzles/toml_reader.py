"""Reading TOML files so that every fault gets a message with its file and its place."""

import re
from pathlib import Path
from typing import Any
lazy import tomllib

from solvers.errors import InputError, located
from solvers.files.input import read_text, source_name
from solvers.text import printable, quoted

VERSIONS = (1, 2)

_TYPE_NAMES = {str: "text in quotes", int: "a whole number", bool: "true or false", list: "a list", dict: "a table"}


class TomlTable:
    """A TOML table. Text that comes out of it is printable."""

    def __init__(
        self, data: dict[str, Any], path: Path, version: int, place: str = "", lines: tuple[str, ...] = ()
    ) -> None:
        self.data = {key.lower(): value for key, value in data.items()}
        self.path = path
        self.source = source_name(path)
        self.version = version
        self._place = place
        self._lines = lines

    @staticmethod
    def read(path: Path, versions: tuple[int, ...] = VERSIONS) -> TomlTable:
        """Read a TOML file, and check that its `version` is one of these."""
        source = source_name(path)
        text = read_text(path).certain(source).replace("\xa0", " ")
        try:
            table = TomlTable(tomllib.loads(text), path, 0, lines=tuple(text.split("\n")))
        except (ValueError, RecursionError) as error:
            raise InputError(located(source, None, f"this is not TOML: {printable(str(error))}.")) from None
        if table.data.get("version") not in versions:
            known = " or ".join(f"'version = {version}'" for version in versions)
            raise table.error("version", f"this qbftui reads files that start with {known}")
        table.version = int(table.data["version"])
        return table

    @property
    def folder(self) -> Path:
        """Where the files that it names are."""
        return self.path.parent

    def error(self, key: str, message: str) -> InputError:
        """Return an error that cites the line on which a key, or a table of that name, is written."""
        mention = re.compile(rf"\s*(?:{re.escape(key)}\s*=|\[+\s*(?:\w+\.)*{re.escape(key)}\s*[].])")
        starts = (number for number, line in enumerate(self._lines, 1) if mention.match(line))
        head = next((number for number, line in enumerate(self._lines, 1) if line and self._place), None)
        return InputError(located(self.source, next(starts, head), f"{self._place}{message}."))

    def allow(self, *keys: str, from_version_2: tuple[str, ...] = ()) -> None:
        """Raise an error if the table has a key other than these, or one that its file's version lacks."""
        for key in self.data:
            if key in from_version_2 and self.version < 2:
                raise self.error(key, f"{quoted(key)} needs 'version = 2' at the top of the file")
            if key not in keys + from_version_2:
                raise self.error(key, f"{quoted(key)} is no key here. Choose from {', '.join(keys + from_version_2)}")

    def get[T](self, key: str, kind: type[T]) -> T | None:
        """Return a key's value, or None if it is missing. Raise an error if it is of another type."""
        value = self.data.get(key)
        if value is not None and type(value) is not kind:
            raise self.error(key, f"'{key}' must be {_TYPE_NAMES[kind]}")
        return value

    def text(self, key: str, default: str | None = "") -> str:
        """Return a key's text on one line. With `default` None, the key is required."""
        if (value := self.get(key, str)) is None and default is None:
            raise self.error(key, f"'{key}' is missing")
        return printable(" ".join((default or "" if value is None else value).split()))

    def texts(self, key: str) -> list[str]:
        """Return a key's list of texts, which is empty if the key is missing."""
        values = self.get(key, list) or []
        if not all(isinstance(value, str) for value in values):
            raise self.error(key, f"'{key}' must be a list of texts in quotes")
        return [*map(printable, values)]

    def lines(self, key: str) -> list[str]:
        """Return a key's text, or list of texts, as a list. Blanks are kept."""
        text = self.data.get(key)
        return [printable(text)] if isinstance(text, str) else self.texts(key)

    def mapping(self, key: str) -> dict[str, str]:
        """Return a key's table of texts, which is empty if the key is missing."""
        values = self.get(key, dict) or {}
        if not all(isinstance(value, str) for value in values.values()):
            raise self.error(key, f"the values of '{key}' must be texts in quotes")
        return {printable(name): printable(value) for name, value in values.items()}

    def table(self, key: str) -> TomlTable | None:
        data = self.get(key, dict)
        return None if data is None else TomlTable(data, self.path, self.version, f"{self._place}{key}: ", self._lines)

    def tables(self, key: str) -> list[TomlTable]:
        """Return the tables in a key's list, each with its place in the file for error messages."""
        values = self.get(key, list) or []
        if not all(isinstance(value, dict) for value in values):
            raise self.error(key, f"'{key}' must be a list of tables")
        head = re.compile(rf"\s*\[\[\s*(?:\w+\.)*{re.escape(key)}\s*\]\]")
        heads = [number for number, line in enumerate(self._lines) if head.match(line)]
        spans = list(zip(heads, [*heads[1:], len(self._lines)], strict=False))
        tables = []
        for place, value in enumerate(values):
            start, end = spans[place] if len(spans) == len(values) else (0, len(self._lines) * bool(self._place))
            lines = ("",) * start + self._lines[start:end]
            tables.append(TomlTable(value, self.path, self.version, f"{self._place}{key} {place + 1}: ", lines))
        return tables
