"""Reading a file of example plays. `docs/checking.md` describes the format."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property

from solvers.checking.plays.examples import ExamplePlay, Examples, PlayLine
from solvers.checking.plays.writer import HEADER, VERSION
from solvers.errors import InputError, located
from solvers.files.input import DEFAULT_SIZE_LIMIT, Source, read_text, source_name
from solvers.formula import EXISTS, FORALL, Formula, Gate, Outline, Player, Rule
from solvers.notation.compiler import Compiler
from solvers.notation.conditions import compile_condition, compiler_for
from solvers.notation.errors import NotationError, Place, closest
from solvers.notation.moves import IllegalMove, MoveParser, UnknownName, split_words
from solvers.notation.printer import show_name
from solvers.notation.scope import FormulaScope
from solvers.sat import Sat
from solvers.text import printable, quoted

_PLAYERS = {"exists": EXISTS, "∃": EXISTS, "forall": FORALL, "∀": FORALL}
_KEYWORDS = ("exists", "forall", "expect", "assert", "winner")
_LINE = re.compile(r"\s*([∃∀]|[^\s(]+|\S)\s*(.*)", re.DOTALL)
_BEFORE_COMMENT = re.compile(r'(?:`[^`]*`|"[^"]*"|(?<=\S)#|[^#])*')


def load_plays(source: Source, formula: Formula, outline: Outline, size_limit: int = DEFAULT_SIZE_LIMIT) -> Examples:
    """Read a file of plays. A mistake in it raises an `InputError` with its line."""
    return parse_plays(read_text(source, size_limit).text, formula, outline, source_name(source))


def parse_plays(text: str, formula: Formula, outline: Outline, source: str = "plays") -> Examples:
    """Read plays from a text. A mistake in it raises an `InputError` with its line."""
    reader = _PlaysReader(formula, outline, source, len(text))
    plays = list(reader.plays(text))
    if not plays:
        raise InputError(located(source, None, "there is no play in it. A play ends with a line `winner exists`."))
    return Examples(formula, outline, source, plays, dict(sorted(reader.gates.items())))


class _PlaysReader:
    """Reads lines as literals. A simulator repeats itself, so each distinct line and expression is read once."""

    def __init__(self, formula: Formula, outline: Outline, source: str, characters: int) -> None:
        self.formula = formula
        self.scope = FormulaScope(formula, outline)
        self.moves = MoveParser(formula, outline.all_values)
        self.source = source
        self.characters = characters
        self.gates: dict[int, Gate] = {}
        self.number = 0
        self._lines: dict[str, PlayLine] = {}
        self._lets: dict[int, list[Rule]] = {}
        self._sat = Sat(lambda: None)
        self._expressions: dict[str, int] = {}

    def plays(self, text: str) -> Iterator[ExamplePlay]:
        """Yield each play as its `winner` line is reached."""
        lines: list[PlayLine] = []
        for self.number, whole in enumerate(re.split(r"\r\n?|\n", text.removeprefix("\ufeff")), 1):
            line = _without_comment(whole).rstrip()
            if not (match := _LINE.fullmatch(line)):
                continue
            keyword, rest = match[1].lower(), match[2]
            if keyword == "plays":  # It may come again, so that files can be joined.
                self._check_version(rest)
            elif keyword == "winner":
                self._refuse_opposite_literals(lines)
                self._refuse_false_assertions(lines)
                yield ExamplePlay(tuple(lines), self._winner(rest), self.number)
                lines = []
            else:
                if line not in self._lines:
                    literals = self._literals(keyword, rest, match.start(2))
                    lets = tuple(rule for literal in literals for rule in self._lets.get(literal, ()))
                    self._lines[line] = PlayLine(_PLAYERS.get(keyword), literals, 0, printable(line.strip()), lets)
                lines.append(self._lines[line]._replace(number=self.number))
        if lines:
            self.number = lines[0].number
            raise self._error("the play that starts here has no end. Add `winner exists` or `winner forall`.")

    def _error(self, problem: str, suggestion: str = "") -> NotationError:
        return NotationError(Place(self.source, self.number), problem, suggestion)

    def _check_version(self, version: str) -> None:
        if version.isdecimal() and version != str(VERSION):
            raise self._error(f"this qbftui reads version {VERSION} of the format, not {quoted(version)}. Upgrade it.")
        if not version.isdecimal():
            raise self._error(f"the header of a file of plays is `{HEADER}`.")

    def _winner(self, word: str) -> Player:
        if word.lower() not in _PLAYERS:
            raise self._error(f"the winner is `exists` or `forall`, not {quoted(word)}.", closest(word, _KEYWORDS[:2]))
        return _PLAYERS[word.lower()]

    def _literals(self, keyword: str, text: str, column: int) -> tuple[int, ...]:
        """Return what a line says is true. Its `text` follows the keyword, after `column` characters."""
        if keyword == "assert":
            return (self._expression(text, column),)
        if keyword == "expect":
            return tuple(self._expected(text))
        if keyword not in _PLAYERS:
            problem = f"a line starts with {', '.join(_KEYWORDS[:-1])} or winner, not with {quoted(keyword)}."
            raise self._error(problem, closest(keyword, _KEYWORDS))
        literals = self._typed(text)
        if gate := next((literal for literal in literals if literal not in self.formula.game_prefix.depths), 0):
            raise self._error(f"{quoted(self.formula.name(gate))} is computed, and is no move. State it with `expect`.")
        return tuple(literals)

    def _typed(self, text: str) -> list[int]:
        """Return the literals of typed moves, or raise an error that names the line."""
        try:
            return self.moves.parse(text) if text else []
        except UnknownName as unknown:
            name = unknown.word.lstrip("-−¬!~+").partition("=")[0].rstrip(",")
            problem = f"{quoted(name or unknown.word, 80)} is no variable or value of {self.formula.source}."
            if name in self.scope:
                raise self._error(f"{quoted(unknown.word, 80)} is no way to set {quoted(name, 80)}.") from None
            raise self._error(problem, closest(name, [*self.scope.names, *self.formula.names.values()])) from None
        except IllegalMove as illegal:
            raise self._error(str(illegal)) from None

    def _expected(self, text: str) -> list[int]:
        """Return the literals of an `expect` line, in which `total=3` may also speak of a `let` that is no bit."""
        try:
            return self._typed(text)
        except NotationError:
            return [literal for word in split_words(text) for literal in self._expected_word(word)]

    def _expected_word(self, word: str) -> list[int]:
        """Return the literals for one word of an `expect` line: a typed move, or `name=value` for a `let`."""
        name, _, label = word.rstrip(",").partition("=")
        if not label or name not in self.scope or name in self.moves.values or self.scope.variable(name):
            return self._typed(word)
        try:
            return [self._expression(f"{show_name(name)} == {label}", 0)]
        except NotationError as error:
            raise self._error(error.problem) from None

    @cached_property
    def _compiler(self) -> Compiler:
        return compiler_for(self.scope, self.characters)

    def _expression(self, text: str, column: int) -> int:
        """Return the literal of the gate that computes an expression."""
        if text not in self._expressions:
            holds, gates, _ = compile_condition(self._compiler, " " * column + text, self.source, self.number)
            self._expressions[text] = holds
            self._lets[holds] = self._lets_read(text)
            for number in gates.keys() - self.gates.keys():
                self._sat.add_all(gates[number].definition(number))
            self.gates.update(gates)
        return self._expressions[text]

    def _lets_read(self, text: str) -> list[Rule]:
        """Return the formula's definitions of numbers and options that an expression reads, directly or not."""
        found: list[Rule] = []
        texts = [text]
        for each in texts:
            for rule in self._numeric_lets:
                if rule not in found and re.search(rf"(?<!\w){re.escape(show_name(rule.name))}(?![\w.\[])", each):
                    found.append(rule)
                    texts.append(rule.text)
        return found

    @cached_property
    def _numeric_lets(self) -> list[Rule]:
        stated = (rule for rule in self.formula.stated.rules if rule.text and not rule.holds)
        return [rule for rule in stated if not self.scope.variable(rule.name)]

    def _refuse_false_assertions(self, lines: list[PlayLine]) -> None:
        """Raise an error if the play's assertions and literals cannot hold together, whatever the formula says."""
        own = [line for line in lines if not line.lets]

        def contradict(count: int) -> bool:
            return not self._sat.solve([self._sat.literal(each) for line in own[:count] for each in line.literals])

        if self.gates and contradict(len(own)):
            self.number = own[bisect_left(range(len(own)), True, key=contradict) - 1].number
            raise self._error("this play contradicts itself: this line cannot hold along with those before it.")

    def _refuse_opposite_literals(self, lines: list[PlayLine]) -> None:
        """Raise an error if the play gives a variable both values."""
        stated: dict[int, int] = {}
        for line in lines:
            for literal in line.literals:
                if -literal in stated:
                    self.number = line.number
                    name = self.scope.latest(literal).name if literal in self.formula.game_prefix.depths else ""
                    other = "this line" if stated[-literal] == line.number else f"line {stated[-literal]}"
                    problem = f"{other} gives {name or self.formula.name(literal)} another value"
                    raise self._error(f"this play contradicts itself: {problem}.")
                stated.setdefault(literal, line.number)


def _without_comment(line: str) -> str:
    """Return a line up to a `#` that starts a word and is not inside quotes."""
    match = _BEFORE_COMMENT.match(line) if "#" in line else None
    return match[0] if match else line
