"""Text as words and signs, each with its place."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from solvers.notation.errors import NotationError, Place
from solvers.text import printable, quoted

STATEMENTS = ("forall", "exists", "let", "rule", "assume")

_WORDS = {"not": "!", "and": "&", "xor": "^", "or": "|", "implies": "->", "iff": "<->"}
_WORDS |= {word: word for word in (*STATEMENTS, "in", "if", "then", "else", "true", "false")}
_SIGNS = {"¬": "!", "~": "!", "∧": "&", "⊕": "^", "∨": "|", "→": "->", "↔": "<->", "≠": "!=", "≤": "<=", "≥": ">="}
_SIGNS |= {"−": "-", "∀": "forall", "∃": "exists", "⊤": "true", "⊥": "false"}
_MISTAKEN = {"&&": "&", "||": "|", "=>": "->", "<=>": "<->", "=<": "<=", "<>": "!=", "/=": "!=", "===": "=="}

_NAME = re.compile(r"[^\W\d]\w*(?:[.@]\w+|\[[\w,-]+\]\w*|')*")
_TOKEN = re.compile(
    rf"""(?P<name>{_NAME.pattern})
    |(?P<number>[0-9]\w*)
    |(?P<mistaken>{"|".join(map(re.escape, _MISTAKEN))})
    |(?P<sign><->|->|[=!<>]=|\.\.|[-+*!&^|<>=(),:{"".join(_SIGNS)}])
    |(?P<backticks>`[^`]*(?:``[^`]*)*`)
    |(?P<string>"[^"\\]*(?:\\.[^"\\]*)*"|“[^”]*”)
    |(?P<comment>\#.*)
    |(?P<stray>\S)""",
    re.VERBOSE,
)


class Token(NamedTuple):
    """`kind` is `name`, `number`, `string`, `end`, or the plain spelling of a keyword or a sign."""

    kind: str
    text: str
    place: Place
    width: int
    starts_line: bool

    def __str__(self) -> str:
        return quoted(self.text)


def is_keyword(word: str) -> bool:
    return word in _WORDS


def is_plain_name(word: str) -> bool:
    """Whether a name can do without backticks."""
    return not is_keyword(word) and _NAME.fullmatch(word) is not None


class Tokens:
    """A text that is read from left to right, and no further than its first mistake."""

    def __init__(self, text: str, source: str, first_line: int = 1) -> None:
        self._rest = _scan(text, source, first_line)
        self._end = Token("end", "", Place(source, first_line, 1), 0, True)
        self._second: Token | None = None
        self.last = self._end
        self.next = next(self._rest, self._end)

    @property
    def second(self) -> Token:
        """The token after the next."""
        self._second = self._second or next(self._rest, self._end)
        return self._second

    def take(self) -> Token:
        self.last, self.next, self._second = self.next, self.second, None
        return self.last

    def accept(self, kind: str) -> bool:
        if found := self.next.kind == kind:
            self.take()
        return found

    def expect(self, kind: str, wanted: str = "") -> Token:
        if self.next.kind != kind:
            raise self.unexpected(wanted or f"'{kind}'")
        return self.take()

    def expect_line_end(self, wanted: str = "the end of the line") -> None:
        if not self.next.starts_line:
            raise self.unexpected(wanted)

    @property
    def at_statement(self) -> bool:
        """Whether the next token cannot belong to what came before."""
        if not self.next.starts_line:
            return False
        return self.next.kind in ("end", *STATEMENTS) or (self.second.kind == "=" and not self.second.starts_line)

    def unexpected(self, wanted: str) -> NotationError:
        if self.next.kind == "end" or (self.last.width and self.at_statement):
            return self.missing(wanted)
        advice = ""
        if self.next.kind == "=":
            advice = " To compare, write '=='."
        elif is_keyword(self.next.text) and self.next.kind != "name" and "name" in wanted:
            advice = f" That is a keyword: as a name, write `{self.next.text}`."
        return NotationError(self.next.place, f"expected {wanted}, not {self.next}.{advice}")

    def missing(self, wanted: str) -> NotationError:
        """An error just after the last token."""
        place = self.last.place._replace(column=self.last.place.column + self.last.width)
        return NotationError(place, f"expected {wanted}{f' after {self.last}' if self.last.width else ''}.")


def _scan(text: str, source: str, first_line: int) -> Iterator[Token]:
    for line, content in enumerate(re.split(r"\r\n?|\n", text.removeprefix("\ufeff")), first_line):
        for count, match in enumerate(_TOKEN.finditer(content)):
            if match.lastgroup != "comment":
                place = Place(source, line, match.start() + 1)
                kind, meaning = _read(match.lastgroup or "", match[0], place)
                yield Token(kind, meaning, place, len(match[0]), count == 0)


def _read(group: str, text: str, place: Place) -> tuple[str, str]:
    """A token's kind and text."""
    match group:
        case "name":
            return _WORDS.get(text, "name"), text
        case "sign":
            return _SIGNS.get(text, text), text
        case "number" if text.isascii() and text.isdecimal():
            return "number", text
        case "number":
            raise NotationError(place, f"{quoted(text)} is no whole number. As a name, it needs backticks.")
        case "backticks" if text == "``":
            raise NotationError(place, "there is no name between these backticks.")
        case "backticks":
            return "name", printable(text[1:-1].replace("``", "`"))
        case "string":
            return "string", printable(re.sub(r'\\(["\\])', r"\1", text[1:-1]))
        case "mistaken":
            raise NotationError(place, f"{quoted(text)} is no operator.", _MISTAKEN[text])
    if text in '`"':
        raise NotationError(place, f"this {text} is not closed on its line.")
    raise NotationError(place, f"{quoted(text)} means nothing here. A name that holds it needs backticks.")
