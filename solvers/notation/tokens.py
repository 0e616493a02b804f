"""The tokenizer: splits a text into names, numbers and operators, each with its position."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from unicodedata import normalize

from solvers.notation.errors import NotationError, Place, closest
from solvers.notation.spellings import LIMBOOLE, MISTAKEN, NOTATION, PLAIN_NAME, STATEMENTS, Dialect
from solvers.text import printable, quoted

__all__ = ["STATEMENTS", "Token", "Tokens", "is_keyword", "is_plain_name"]

_NAME = re.compile(PLAIN_NAME)


class Token(NamedTuple):
    """A word or sign. `kind` is `name`, `number`, `string`, `end`, or the plain spelling of a keyword or sign."""

    kind: str
    text: str
    place: Place
    width: int
    starts_line: bool

    def __str__(self) -> str:
        return quoted(self.text)


def is_keyword(word: str) -> bool:
    """Return whether the notation reserves this word."""
    return word in NOTATION.words


def is_plain_name(word: str) -> bool:
    """Return whether a name can be written without backticks."""
    return not is_keyword(word) and _NAME.fullmatch(word) is not None


class Tokens:
    """A stream of tokens with two of lookahead. The text is scanned lazily, so errors come in reading order."""

    def __init__(self, text: str, source: str, first_line: int = 1, dialect: Dialect = NOTATION) -> None:
        self.dialect = dialect
        self._rest = _scan(text, source, first_line, dialect)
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
        """Consume the next token and return it."""
        self.last, self.next, self._second = self.next, self.second, None
        return self.last

    def accept(self, kind: str) -> bool:
        """Consume the next token if it is of this kind, and return whether it was."""
        if found := self.next.kind == kind:
            self.take()
        return found

    def expect(self, kind: str, wanted: str = "") -> Token:
        """Consume a token of this kind, or raise an error that says what was `wanted`."""
        if self.next.kind != kind:
            raise self.unexpected(wanted or f"'{kind}'")
        return self.take()

    def expect_line_end(self, wanted: str = "the end of the line") -> None:
        """Raise an error if there is another token on this line."""
        if not self.next.starts_line:
            raise self.unexpected(wanted)

    @property
    def at_statement(self) -> bool:
        """Whether the next token starts a new statement or ends the text."""
        if not self.next.starts_line:
            return False
        return self.next.kind in ("end", *STATEMENTS) or (self.second.kind == "=" and not self.second.starts_line)

    def unexpected(self, wanted: str) -> NotationError:
        """Return the error for finding the next token where something else was `wanted`."""
        if self.next.kind == "end" or (self.last.width and self.at_statement):
            return self.missing(wanted)
        advice = ""
        if self.next.kind == "=":
            advice = " To compare, write '=='."
        elif self.next.text in ("v", "V") and "operator" in wanted:
            advice = " Write '|' for or, and '&' for and."
        elif is_keyword(self.next.text) and self.next.kind != "name" and "name" in wanted:
            advice = f" That is a keyword: as a name, write `{self.next.text}`."
        return NotationError(self.next.place, f"expected {wanted}, not {self.next}.{advice}")

    def missing(self, wanted: str) -> NotationError:
        """Return the error for something that is missing just after the last token."""
        place = self.last.place._replace(column=self.last.place.column + self.last.width)
        return NotationError(place, f"expected {wanted}{f' after {self.last}' if self.last.width else ''}.")


def _scan(text: str, source: str, first_line: int, dialect: Dialect) -> Iterator[Token]:
    """Yield the tokens of a text, without comments and layout."""
    pattern = re.compile(dialect.pattern)
    for line, content in enumerate(re.split(r"\r\n?|\n", text.removeprefix("\ufeff")), first_line):
        for count, match in enumerate(pattern.finditer(content)):
            if match.lastgroup == "ignored":
                continue
            place = Place(source, line, match.start() + 1)
            kind, meaning = _read(match.lastgroup or "", match[0], place, dialect)
            if kind == "name" == match.lastgroup and dialect not in (NOTATION, LIMBOOLE):
                meaning, is_negated = _typeset_name(meaning, place)
                if is_negated:
                    yield Token("!", "¬", place, 1, False)
            yield Token(kind, meaning, place, len(match[0]), count == 0 and dialect is NOTATION)


def _typeset_name(text: str, place: Place) -> tuple[str, bool]:
    """Return a name without its LaTeX markup, and whether it has a bar over it, which means negation."""
    if text.isascii() and text.isidentifier():
        return text, False
    letters = normalize("NFD", text)
    if re.search("[A-Za-z][\u0304\u0305]", letters[1:]):
        raise NotationError(place, f"{quoted(text)} is one name. For a product, write '∧' between its variables.")
    is_negated = text.startswith(("\\bar", "\\overline")) or letters[1:2] in ("\u0304", "\u0305")
    name = normalize("NFC", re.sub("[\u0304\u0305 ]", "", letters) if is_negated else text.replace(" ", ""))
    name = re.sub(r"\\[a-z]+\{(\w+)\}", r"\1", name).removeprefix("\\").replace("′", "'")
    name = re.sub(r"\{(\w+)\}", r"\1", name)
    return re.sub(r"_\{([^}]*)\}", r"[\1]", name), is_negated


def _read(group: str, text: str, place: Place, dialect: Dialect) -> tuple[str, str]:
    """Return the kind and the text of the token that this group of the dialect's pattern matched."""
    match group:
        case "name":
            return dialect.words.get(text, "name"), text
        case "sign" if text in dialect.signs:
            return dialect.signs[text], text
        case "sign":
            problem = f"the LaTeX command {quoted(text)} is not supported."
            raise NotationError(place, problem, closest(text, dialect.signs))
        case "number" if text.isascii() and text.isdecimal():
            return "number", text
        case "number":
            raise NotationError(place, f"{quoted(text)} is not a whole number. As a name, it needs backticks.")
        case "backticks" if text == "``":
            raise NotationError(place, "there is no name between these backticks.")
        case "backticks":
            return "name", printable(text[1:-1].replace("``", "`"))
        case "string":
            return "string", printable(re.sub(r'\\(["\\])', r"\1", text[1:-1]))
        case "mistaken":
            raise NotationError(place, f"{quoted(text)} is not an operator.", MISTAKEN[text])
    if text in '`"':
        raise NotationError(place, f"this {text} is not closed on its line.")
    raise NotationError(place, f"{quoted(text)} means nothing here. A name that holds it needs backticks.")
