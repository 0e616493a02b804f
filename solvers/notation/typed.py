"""Reads a formula with no header, as a textbook, LaTeX or limboole writes it: `∀x ∃y (x ∨ y) ∧ (¬x ∨ ¬y)`."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from unicodedata import normalize

from solvers.errors import located
from solvers.formula import EXISTS, Clause, Formula, Outline, Player, Prefix
from solvers.formula.formula import TypedText
from solvers.notation.builder import FormulaBuilder
from solvers.notation.errors import NotationError, Place
from solvers.notation.expression import QUANTIFIERS, Expression, flattened, is_literal
from solvers.notation.limits import LONGEST_TEXT, MOST_GATES
from solvers.notation.parser import Parser
from solvers.notation.printer import show, show_prenex
from solvers.notation.quantifiers import FreshNames, binders, free_uses, has_quantifier, player_at, prenex_form
from solvers.notation.spellings import LATEX, LIMBOOLE, LIMBOOLE_NAME, TYPED, Dialect
from solvers.notation.tokens import Tokens
from solvers.text import listed, printable

_CONNECTIVES = ("&", "|", "^", "->", "<-", "<->", "==", "!=", ":=")
_QUANTIFIER_WORD = re.compile(r"[∀∃]|\b(?:for ?all|exists?)\b", re.IGNORECASE)
_LIMBOOLE_FORALL = re.compile(rf"#(\s*)({LIMBOOLE_NAME})(?:\s*[#?(!~]|\s+-?{LIMBOOLE_NAME}\s*(?:[&|/<]|->|$))")
_BRACKETED_QUANTIFIER = re.compile(r"\((\s*(?:[∀∃]|\\?(?:forall|exists)\s)\s*[\w{}']+(?:\s*,\s*[\w{}']+)*\s*)\)")
"""As in `(∀x)(∃y) …`. The brackets become blanks, so that errors keep their columns."""
_LATEX_COMMAND = re.compile(r"(?<!/)\\[A-Za-z]{2}")
_STATEMENT = re.compile(r"^[ \t]*(?:rule|assume|let)\b", re.MULTILINE)
_MOST_GUESSES = 5


def looks_typed(text: str) -> bool:
    """Return whether a text starts like a formula: with a quantifier, or with a name and a connective."""
    with suppress(NotationError):
        tokens = Tokens(text, "", dialect=_dialect_of(text))
        while tokens.next.kind in ("(", "[", "{", "!", "-"):
            tokens.take()
        is_nested = tokens.last.width > 0
        first = tokens.take()
        if first.kind in (*QUANTIFIERS, "if", "true", "false") or (first.text, tokens.next.kind) == ("count", "("):
            return True
        while tokens.next.kind in (")", "]", "}") or (tokens.next.kind == "-" and tokens.second.kind == "name"):
            if tokens.take().kind == "-":  # limboole allows hyphens in a name.
                tokens.take()
        is_joined = tokens.next.kind in _CONNECTIVES or (is_nested and tokens.next.kind == "end")
        return first.kind == "name" and (is_joined or (is_nested and tokens.next.text in ("v", "V")))
    return text.lstrip().startswith(("∀", "∃", "\\", "forall ", "exists "))


def read_typed(text: str, source: str) -> Formula:
    """Read a formula that has no header."""
    dialect = _dialect_of(text)
    try:
        return _read(text, source, dialect)
    except NotationError as error:
        if statement := _STATEMENT.search(text):
            problem = f"a formula with '{statement[0].strip()}' lines starts with the line 'qbf 1'."
            raise NotationError(Place(source, 1, 1), problem) from None
        if dialect is TYPED and not _QUANTIFIER_WORD.search(text):
            with suppress(NotationError):  # With no quantifier, only its names show that a text is limboole's.
                return _read(text, source, LIMBOOLE)
        raise error


def _dialect_of(text: str) -> Dialect:
    """Tell limboole and LaTeX from plain text. A first `#` may be limboole's ∀, or may start a comment."""
    code = re.sub("%.*", "", text).strip()
    if code.startswith("?"):
        return LIMBOOLE
    if (forall := _LIMBOOLE_FORALL.match(code)) and not _QUANTIFIER_WORD.search(code):
        space, name = forall.groups()
        if not space or re.findall(LIMBOOLE_NAME, code).count(name) > 1:
            return LIMBOOLE
    return LATEX if _LATEX_COMMAND.search(code) and not re.search(r"(?<!\\)[&|!]", code) else TYPED


def _parse(
    text: str, source: str, dialect: Dialect, run_together: Mapping[str, list[str]]
) -> tuple[Expression, list[str]]:
    """Return the expression, and the warnings on how it was read."""
    text = _BRACKETED_QUANTIFIER.sub(r" \1 ", text)
    tokens = Tokens(text, source, dialect=dialect)
    parser = Parser(tokens, run_together=run_together)
    if _is_title(tokens, text):
        title, _ = tokens.take(), tokens.take()
        parser.note_reading(title.place, f"{title} is read as the name of the formula, and not as a variable.")
    expression = parser.expression()
    tokens.accept(".")
    tokens.expect("end", "an operator")
    return expression, parser.readings


def _run_together(expression: Expression) -> dict[str, list[str]]:
    """Find the quantified names that are never used and that spell several free ones, as in `∀xy (x ∨ y)`."""
    free = {str(use.atom) for use in free_uses(expression)}
    if not free:
        return {}
    bound, split = binders(expression), _splitter(free)
    used = {part.atom for part in expression.parts() if part.operator == "name" and part not in bound}
    unused = {str(binder.atom) for binder in bound} - used
    return {name: words for name in sorted(unused) if (words := split(name))}


def _read(text: str, source: str, dialect: Dialect) -> Formula:
    """Parse a text in one dialect and build its formula, with warnings on free names and ambiguous readings."""
    expression, warnings = _parse(text, source, dialect, {})
    if dialect is not LIMBOOLE and (run_together := _run_together(expression)):
        expression, warnings = _parse(text, source, dialect, run_together)
        readings = (f"{name} is read as {', '.join(words)}" for name, words in run_together.items())
        warnings.append(located(source, None, f"after a quantifier, {'; '.join(readings)}."))
    if dialect is LATEX and "~" in text:
        warnings.append(located(source, None, "'~' is read as a space, as in LaTeX. Write \\neg for not."))
    free: dict[str, Place] = {}
    for use in free_uses(expression):
        free.setdefault(str(use.atom), use.place)
    if free:
        warnings.append(_free_warning(free, {str(each.atom) for each in binders(expression)}, dialect))
    formula = formula_of(expression, free, source, len(text))
    assert formula.typed
    code = re.sub("%.*" if dialect is LIMBOOLE else "[#%].*", "", text)
    typed = formula.typed._replace(as_typed=printable(" ".join(code.split())[:LONGEST_TEXT]))
    return replace(formula, free_variables=tuple(range(1, len(free) + 1)), warnings=tuple(warnings), typed=typed)


def _is_title(tokens: Tokens, text: str) -> bool:
    """Return whether the text starts by naming the formula, as in `Φ = ∀x …`."""
    if tokens.next.kind != "name" or tokens.second.text not in ("=", ":=", "≔"):
        return False
    rest = Tokens(text, tokens.next.place.source, dialect=tokens.dialect)
    title, sign = rest.take(), rest.take()
    if sign.kind != ":=" and rest.next.kind not in (*QUANTIFIERS, "(", "[", "!"):
        return False
    while rest.next.kind != "end" and rest.next.text != title.text:
        rest.take()
    return rest.next.kind == "end"


def _splitter(words: Collection[str]) -> Callable[[str], list[str]]:
    """Return a function that splits a name into these words, or gives nothing if they do not spell it."""
    word = re.compile("|".join(map(re.escape, sorted(words, key=len, reverse=True))))

    def split(name: str) -> list[str]:
        parts = word.findall(name)
        return parts if "".join(parts) == name else []

    return split


def _likely_meaning(free: str, bound: Collection[str]) -> str:
    """Return advice on a free name that looks like a way to write something else of the bound ones, or ""."""

    def plain(name: str) -> str:
        return normalize("NFKC", name).replace("_", "")

    if free in bound:
        return f"Here {free} stands outside the scope of its quantifier."
    if same := [name for name in sorted(bound) if plain(name) == plain(free)]:
        return f"Did you mean {same[0]}?"
    if parts := _splitter([*bound, *(f"{name}'" for name in bound)])(free):
        literals = (part if part in bound else f"¬{part[:-1]}" for part in parts)
        return f"If {free} means {' ∧ '.join(literals)}, write that."
    return ""


def _free_warning(free: Mapping[str, Place], bound: Collection[str], dialect: Dialect) -> str:
    """Return the warning that these names are free, with a guess at what was meant."""
    place = next(iter(free.values()))
    message = f"{listed([*free])} {'is' if len(free) == 1 else 'are'} free, so existential and outermost."
    if advice := next(filter(None, (_likely_meaning(name, bound) for name in islice(free, _MOST_GUESSES))), ""):
        message += f" {advice}"
    if dialect is LIMBOOLE:
        message += " limboole reads it that way only with -s; otherwise it checks validity."
    return located(place.source, place.line, message)


def formula_of(expression: Expression, outermost: Mapping[str, Place], source: str, characters: int) -> Formula:
    """Return the formula that an expression states, with the `outermost` names as existential variables in front.

    A prenex CNF becomes exactly its clauses. Otherwise each top-level conjunct is a rule of a circuit.
    `characters` is the length of the text, which raises the limit on gates.
    """
    variables = {name: (EXISTS, place) for name, place in outermost.items()}
    matrix = expression
    while matrix.operator in QUANTIFIERS:
        block = {str(each.atom): (Player(matrix.operator), each.place) for each in matrix.operands[:-1]}
        if len(block) < len(matrix.operands) - 1 or not variables.keys().isdisjoint(block):
            break  # A repeated name needs renaming, which prenexing does.
        variables |= block
        matrix = matrix.operands[-1]
    if has_quantifier(matrix):
        inner, matrix = prenex_form(matrix, FreshNames(variables))
        variables |= {name: (player_at(level), matrix.place) for level, name in inner}
    conjuncts = flattened(matrix, "&")
    players = {name: player for name, (player, _) in variables.items()}
    if not (formula := _as_clauses(players, conjuncts, source)):
        builder = FormulaBuilder(source, MOST_GATES + characters, LONGEST_TEXT)
        for name, (player, place) in variables.items():
            builder.declare(player, name, None, place)
        for conjunct in conjuncts:
            builder.require(EXISTS, "", conjunct, conjunct.place)
        formula = builder.formula()
        assert formula.circuit
        whole = {formula.circuit.output: FreshNames(variables).like("matrix")}
        formula = replace(formula, names={**whole, **formula.names})
    as_typed = show(expression, symbols=True, most=LONGEST_TEXT)
    return replace(formula, typed=TypedText(as_typed, show_prenex(players, [matrix])))


def _as_clauses(players: Mapping[str, Player], conjuncts: Iterable[Expression], source: str) -> Formula | None:
    """Return the formula whose clauses are these conjuncts, or None if one of them is not a clause."""
    numbers = {name: number for number, name in enumerate(players, 1)}
    clauses: list[Clause] = []
    lines = []
    for conjunct in conjuncts:
        literals = []
        for literal in flattened(conjunct, "|"):
            if not is_literal(literal):
                return None
            sign, atom = (-1, literal.operands[0]) if literal.operator == "!" else (1, literal)
            literals.append(sign * numbers[str(atom.atom)])
        clauses.append(tuple(literals))
        lines.append(conjunct.place.line)
    prefix = Prefix((player, [numbers[name]]) for name, player in players.items())
    names = {number: name for name, number in numbers.items()}
    return Formula(prefix, clauses, names, source=source, lines=lines, stated=Outline(moves=frozenset(names)))
