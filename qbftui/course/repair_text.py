"""A formula's text, cut into the parts that can be accused and rewritten."""

import re
from itertools import pairwise

from qbftui.course.task import TaskFormula
from solvers.notation.errors import NOWHERE, NotationError
from solvers.notation.formula_text import VERSION, read_notation
from solvers.notation.tokens import STATEMENTS, Tokens
from solvers.text import printable

ORDER = 0
"""The first part is the order of play. One follows for each rule, assumption and `let`, and then an empty one."""

_LINE_END = re.compile(r"\r\n?|\n")


def parts_of(text: str, source: str) -> list[str]:
    """Split a formula's text into its order of play, its other statements, and an empty last part.

    Comments are dropped, since they may be the author's notes on the mistake.
    """
    tokens = Tokens(text, source)
    starts: list[tuple[int, str]] = []
    ends: dict[int, int] = {}
    while (token := tokens.take()).kind != "end":
        ends[token.place.line] = token.place.column - 1 + token.width
        if token.starts_line and token.kind in STATEMENTS:
            starts.append((token.place.line, token.kind))
    lines = ["", *_LINE_END.split(text)]
    declarations: list[str] = []
    others: list[str] = []
    for (first, keyword), (end, _) in pairwise([*starts, (len(lines), "")]):
        statement = "\n".join(lines[number][: ends[number]] for number in range(first, end) if number in ends)
        (declarations if keyword in ("forall", "exists") else others).append(statement)
    return ["\n".join(declarations), *others, ""]


def read_with(parts: list[str], place: int, text: str) -> TaskFormula:
    """Read the formula with `text` in the place of one part. An error's line number refers to `text`."""
    first = Tokens(text, "answer").next
    if first.kind not in (*STATEMENTS, "end"):  # It would run on from the part before.
        keywords = "forall or exists" if place == ORDER else "rule, assume or let"
        raise NotationError(first.place, f"start with {keywords}, not with {first}.")
    before = "\n".join([f"qbf {VERSION}", *parts[:place]])
    whole = "\n".join([before, text, *parts[place + 1 :]])
    try:
        formula = read_notation(whole)
    except NotationError as error:
        line = error.line - len(_LINE_END.split(before))
        if 0 < line <= len(_LINE_END.split(text)):
            raise NotationError(error.place._replace(line=line), error.problem) from None
        raise NotationError(NOWHERE, f"that upsets another line of the formula: {error.problem}") from None
    statements = [" ".join(part.split()) for part in parts_of(whole, "answer")[1:-1]]
    return TaskFormula(formula, formula.stated, tuple(map(printable, statements)))
