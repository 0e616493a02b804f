"""Help with the notation while a puzzle is open: a short reference, and the words that may complete a name."""

import re

from qbftui.course.task import TaskFormula
from solvers.formula import BinaryOptions
from solvers.notation.printer import show_name

_EXPRESSIONS = (
    ("true  false", "also 1 and 0"),
    ("!a", "not a"),
    ("a & b   a | b", "and, or"),
    ("a ^ b", "xor: one, but not both"),
    ("a -> b", "if a holds, so does b"),
    ("a <-> b", "both or neither"),
    ("coat == heavy", "also !=, for “is not”"),
    ("m + 2 * n <= 7", "also - < > >="),
    ("count(a, b, c)", "how many of them hold"),
    ("if a then 1 else n", "one of two"),
    ("(a | b) & c", "tightest first: ! & ^ | ->"),
    ("let both = a & b", "a name for a part"),
)
_DUTIES = (('rule "title": a', "∃ loses if it is false"), ('assume "title": a', "∀ loses if it is false"))
REFERENCE = {
    "strategy": (("x = a", "how you play your move x"), *_EXPRESSIONS, *_DUTIES),
    "repair": (*_DUTIES, ("forall a", "∀ moves next"), ("exists n in 0..3", "∃ moves next"), *_EXPRESSIONS),
}
"""For each kind of puzzle, examples and what they mean."""

WHO_WINS = (
    "A rule or an assumption is judged as soon as the last move that it reads is made. Whoever breaks one first"
    " loses. If nobody does, ∃ wins."
)
SIZE = "A strategy's symbols are the names, numbers and operators to the right of its = signs. Any number of them wins."

KEYWORDS = ("if", "then", "else", "true", "false", "count", "let", "rule", "assume", "forall", "exists", "in")
_LAST_WORD = re.compile(r"(?:`[^`]*|[^\W\d][\w.@\[\],']*)$")
_OWN_NAME = re.compile(r"^\s*let\s+(\w+)", re.MULTILINE)
_LONGEST_WORD = 100


def vocabulary(model: TaskFormula) -> list[str]:
    """Return the words to complete, as they are written: moves, then `let`s, options and keywords."""
    words = [move.name for move in model.moves]
    words += [rule.name for rule in model.formula.stated.rules if rule.text and not rule.holds]
    for options in (move.value.options for move in model.moves):
        is_range = isinstance(options, BinaryOptions) and isinstance(options.labels, range)
        words += [] if is_range else [option.label for option in options if not option.label.isdecimal()]
    return list(dict.fromkeys([*map(show_name, words), *KEYWORDS]))


def completions(words: list[str], text: str, before_cursor: str) -> tuple[str, list[str]]:
    """Return the word that is being typed, and the longer words that start with it. A whole word has none."""
    is_prose = "#" in before_cursor or before_cursor.count('"') % 2
    match = None if is_prose else _LAST_WORD.search(before_cursor[-_LONGEST_WORD:])
    if not match:
        return "", []
    start = match[0] if "[" in match[0] or "`" in match[0] else match[0].rpartition(",")[2]
    known = list(dict.fromkeys([*words, *_OWN_NAME.findall(text)]))
    if not start or start in known:
        return start, []
    return start, [word for word in known if word.startswith((start, f"`{start}"))]
