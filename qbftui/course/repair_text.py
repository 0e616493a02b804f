"""A formula's text, cut into the parts that can be accused and rewritten."""

import re
from itertools import pairwise

from solvers.formula import Formula
from solvers.notation.errors import NOWHERE, NotationError
from solvers.notation.formula_text import VERSION, read_notation
from solvers.notation.tokens import STATEMENTS, Tokens

ORDER = 0
"""The first part is the order of play. One follows for each rule, assumption and `let`, and then an empty one."""

_LINE_END = re.compile(r"\r\n?|\n")


def parts_of(text: str, source: str) -> list[str]:
    """Lines that are only a comment are dropped: they may be the author's notes on the mistake."""
    tokens = Tokens(text, source)
    starts: list[tuple[int, str]] = []
    used = set()
    while (token := tokens.take()).kind != "end":
        used.add(token.place.line)
        if token.starts_line and token.kind in STATEMENTS:
            starts.append((token.place.line, token.kind))
    lines = ["", *_LINE_END.split(text)]
    declarations: list[str] = []
    others: list[str] = []
    for (first, keyword), (end, _) in pairwise([*starts, (len(lines), "")]):
        statement = "\n".join(lines[number].rstrip() for number in range(first, end) if number in used)
        (declarations if keyword in ("forall", "exists") else others).append(statement)
    return ["\n".join(declarations), *others, ""]


def read_with(parts: list[str], place: int, text: str) -> Formula:
    """The formula with `text` for one of its parts. An error's line is one of `text`, or none."""
    first = Tokens(text, "answer").next
    if first.kind not in (*STATEMENTS, "end"):  # It would run on from the part before.
        keywords = "forall or exists" if place == ORDER else "rule, assume or let"
        raise NotationError(first.place, f"start with {keywords}, not with {first}.")
    before = "\n".join([f"qbf {VERSION}", *parts[:place]])
    try:
        return read_notation("\n".join([before, text, *parts[place + 1 :]]))
    except NotationError as error:
        line = error.line - len(_LINE_END.split(before))
        if 0 < line <= len(_LINE_END.split(text)):
            raise NotationError(error.place._replace(line=line), error.problem) from None
        raise NotationError(NOWHERE, f"that upsets another line of the formula: {error.problem}") from None
