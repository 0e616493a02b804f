"""How names, operators and comments are spelled in each dialect that the parser reads."""

import re
from typing import NamedTuple

STATEMENTS = ("forall", "exists", "let", "rule", "assume")

_SPELLINGS = {
    "forall": r"∀ \forall",
    "exists": r"∃ \exists",
    "!": r"¬ ~ ∼ ￢ \neg \lnot \sim \bar \overline",
    "&": r"∧ ⋀ && /\ \land \wedge \&",
    "^": r"⊕ ⊻ \oplus \veebar",
    "|": r"∨ ⋁ || \/ \lor \vee",
    "->": r"→ ⇒ ⟶ ⟹ ⊃ => ==> --> \to \rightarrow \Rightarrow \longrightarrow \Longrightarrow \implies \supset",
    "<-": r"← ⇐ \gets \leftarrow \Leftarrow \impliedby",
    "<->": r"↔ ⇔ ⟷ ⟺ ≡ <=> <==> <--> \iff \equiv"
    r" \leftrightarrow \Leftrightarrow \longleftrightarrow \Longleftrightarrow",
    "!=": r"≠ \ne \neq",
    "<=": r"≤ \le \leq",
    ">=": r"≥ \ge \geq",
    "-": "−",
    "true": r"⊤ \top",
    "false": r"⊥ \bot",
    ":": r"\colon",
    "{": r"\{",
    "}": r"\}",
}
_SIGNS = {sign: sign for sign in ("==", "..", *"-+*<>=()[]{},:.")}
_SIGNS |= {kind: kind for kind in _SPELLINGS if not kind.isalpha() and kind != "<-"}  # `n<-1` is a comparison.
_SIGNS |= {spelling: kind for kind, spellings in _SPELLINGS.items() for spelling in spellings.split()}

_WORDS = {"not": "!", "and": "&", "xor": "^", "or": "|", "implies": "->", "iff": "<->"}
_WORDS |= {word: word for word in (*STATEMENTS, "if", "then", "else", "true", "false")}

MISTAKEN = {"=<": "<=", "<>": "!=", "/=": "!=", "===": "=="}
"""Operators of other languages, each with the one to suggest."""

PLAIN_NAME = r"[^\W\d]\w*(?:[.@]\w+|\[[\w,-]+\]\w*|')*"
LIMBOOLE_NAME = r"[\w.\[\]$@](?:-*[\w.\[\]$@])*"

_GREEK = "alpha beta gamma delta epsilon theta lambda mu pi rho sigma tau phi chi psi omega"
_LATEX_NAME = (
    r"\\(?:bar|overline|math[a-z]{2}|text[a-z]{0,2})\{[^\W\d]\w*\}"
    rf"|\\(?:var)?(?i:{'|'.join(_GREEK.split())})(?![A-Za-z])"
)
# A dot or a square bracket continues a name only before a digit, since `∀x.x` and `∃y[y]` are formulas.
_TYPED_NAME = (
    rf"(?:{_LATEX_NAME}|[^\W\d])"
    r"(?:[_^]\{[\w, +-]+\}|[\w'′\u0304\u0305]|\.(?=[0-9])|[@^](?=[0-9])|\[[0-9][\w,]*\])*"
)
_LAYOUT = (
    r"\\[,;:!\s\\\[\]()]|\\$|\$|\\(?:q?quad|left|right|[bB]igg?[lr]?|displaystyle)(?![A-Za-z])"
    r"|\\(?:begin|end)\{[a-z*]+\}|(?:∈|\\in|in)\s*(?:\\?\{\s*0\s*,\s*1\s*\\?\}|𝔹|\\mathbb\{B\})"
)


class Dialect(NamedTuple):
    """The tokens of one way to write formulas. `words` and `signs` give the kind of token for each spelling."""

    pattern: str
    words: dict[str, str]
    signs: dict[str, str]


def _dialect(name: str, ignored: str, words: dict[str, str], signs: dict[str, str]) -> Dialect:
    """Build a dialect's token pattern from its patterns for names and ignored text, and from its signs."""
    longest_first = sorted((sign for sign in signs if not sign[1:].isalpha()), key=len, reverse=True)
    groups = {
        "ignored": ignored,
        "name": name,
        "number": r"[0-9]\w*",
        "mistaken": "|".join(map(re.escape, MISTAKEN)),
        "sign": "|".join([r"\\[A-Za-z]+", *map(re.escape, longest_first)]),
        "backticks": r"`[^`]*(?:``[^`]*)*`",
        "string": r'"[^"\\]*(?:\\.[^"\\]*)*"|“[^”]*”',
        "stray": r"\S",
    }
    return Dialect("|".join(f"(?P<{group}>{pattern})" for group, pattern in groups.items()), words, signs)


NOTATION = _dialect(PLAIN_NAME, "#.*", _WORDS | {"in": "in"}, _SIGNS)
"""`qbf 1` files, strategies and assertions. It is the only dialect in which line ends matter."""

_TYPED_SIGNS = _SIGNS | {"=": "==", ":=": ":=", "≔": ":=", "<-": "<-", "/": "|", ";": "."}
_PHRASES = {"for all": "forall", "there exists": "exists", "there exist": "exists", "exist": "exists"}
_TYPED_WORDS = {
    spelling: kind
    for word, kind in (_WORDS | _PHRASES | {"such that": ":"}).items()
    for spelling in (word, word.upper(), word.capitalize(), word.title())
} | {"ForAll": "forall"}
_TYPED_WORD = rf"(?i:for all|there exists?|such that)\b|{_TYPED_NAME}"

TYPED = _dialect(_TYPED_WORD, f"[#%].*|//.*|{_LAYOUT}", _TYPED_WORDS, _TYPED_SIGNS)
"""A formula with no header, as a textbook prints it."""

LATEX = _dialect(_TYPED_WORD, f"[#%].*|~|{_LAYOUT}", _TYPED_WORDS, _TYPED_SIGNS)
"""The same, except that `~` is a space."""

LIMBOOLE = _dialect(LIMBOOLE_NAME, "%.*", {}, _SIGNS | {"#": "forall", "?": "exists", "<-": "<-", "/": "|"})
"""The input language of the limboole solver. It has no keywords and no numbers."""
