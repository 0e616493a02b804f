"""Comments as people write them: above a run of clauses or gates, or above lines of the prefix."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from solvers.formula import Comment, Formula, Player
from solvers.text import printable

_DECORATION = "#-=*~_+/%<>|─═━ \t"
_NO_HEADING = re.compile(r"[-+\d\s]*$|qcir|varname\b|qbftui:|\S+\s*=\s*(?:and|or|xor|ite)\s*\(", re.IGNORECASE)
_CLOSING = re.compile(r"end(?:$|\s+of\b(?!\s+(?:the\s+)?game))", re.IGNORECASE)
_INDEXED_WORD = re.compile(r"[A-Za-z]?\d+")
_LONGEST_TITLE = 100
_MANY_HEADINGS = 30
_FEW_CLAUSES = 16
_MANY_ALIKE = 3

_MOVE_WORDS = re.compile(
    r"\b(?:move|action|choice|choose|decision|decide|pick|play|turn|repl(?:y|ie)|answer|response)s?\b", re.IGNORECASE
)
_HELPER_WORDS = re.compile(
    r"\b(?:aux\w*|helpers?|tseit\w+|gates?|indicators?|defin\w+|derived|decoded|internal|temporary)\b", re.IGNORECASE
)
_STATE_WORDS = re.compile(r"\b(?:states?|board|predicates?|fluents?)\b", re.IGNORECASE)


class Heading(NamedTuple):
    title: str
    outer: str = ""
    """The heading of a longer stretch, where comments are stacked."""

    @property
    def path(self) -> str:
        return f"{self.outer} › {self.title}" if self.outer else self.title


class PrefixNotes(NamedTuple):
    """What the comments in the prefix say about its variables."""

    moves: dict[str, tuple[int, ...]]
    """The lines that are said to be moves, by names such as `move1`."""
    helpers: set[int]


NO_HEADING = Heading("")


def clause_headings(formula: Formula) -> list[Heading]:
    """Return, for each clause, the heading of the run of clauses that it is in."""
    stacks = list(_stacks_above_clauses(formula)) if len(formula.lines) == len(formula.clauses) else []
    if not stacks:
        return [NO_HEADING] * len(formula.clauses)
    starts = [line for line, _ in stacks]
    headings = _headings([titles for _, titles in stacks])
    if len(stacks) > _MANY_HEADINGS and len(formula.clauses) < _FEW_CLAUSES * len(stacks):
        headings = _without_indices(headings)
    headings.insert(0, NO_HEADING)
    return [headings[bisect_right(starts, line)] for line in formula.lines]


def gate_titles(formula: Formula) -> dict[int, str]:
    """Return the nearest comment above each gate that has one."""
    if not formula.circuit:
        return {}
    gates = formula.circuit.gates
    by_line = {line: titles[-1] for line, titles in _stacks_above_clauses(formula) if titles}
    return {number: by_line[gate.line] for number, gate in gates.items() if gate.line in by_line}


def prefix_notes(formula: Formula) -> PrefixNotes:
    """Read the comments in the prefix. If they mark both players' moves, the lines after the last move are helpers."""
    lines = list(titled_prefix_lines(formula))
    notes = PrefixNotes({}, set())
    last_move = 0
    for place, (title, variables) in enumerate(lines):
        if word := _move_word(title):
            noun = word.removesuffix("s") if word.startswith(("action", "choice", "decision")) else "move"
            notes.moves[f"{noun}{len(notes.moves) + 1}"] = variables
            last_move = place
        is_helper = _HELPER_WORDS.search(title) or (notes.moves and _STATE_WORDS.search(title))
        if is_helper and not _MOVE_WORDS.search(title) and formula.prefix.is_existential(variables[0]):
            notes.helpers.update(variables)
    if len({formula.prefix.owner(variables[0]) for variables in notes.moves.values()}) == 2:
        notes.helpers.update(variable for _, variables in lines[last_move + 1 :] for variable in variables)
    return notes


def _move_word(title: str) -> str:
    """Return the word by which a title says that its variables are moves, or nothing if it does not."""
    move, state = _MOVE_WORDS.search(title), _STATE_WORDS.search(title)
    if not move or _HELPER_WORDS.search(title) or (state and state.start() < move.start()):
        return ""
    return move[0].lower()


def _title(comment: Comment) -> str:
    """Return a comment's text without its decoration, or nothing for a banner or a line that is commented out."""
    text = comment.text.strip(_DECORATION).rstrip(": \t")
    if _NO_HEADING.match(text) or _NO_HEADING.match(comment.text.strip()):
        return ""
    text = printable(" ".join(text.split()))
    return text if len(text) <= _LONGEST_TITLE else f"{text[: _LONGEST_TITLE - 1]}…"


def _stacks_above_clauses(formula: Formula) -> Iterator[tuple[int, list[str]]]:
    """Yield the titles that stand together above a clause or gate, with that one's line."""
    if not formula.comments or not formula.clauses:
        return
    lines = sorted(set(formula.lines))
    top = max((each.line for each in formula.prefix_lines if each.line < lines[0]), default=0)
    top = top or _top_of_stack(formula.comments, lines[0]) - 1
    below = (comment for comment in formula.comments if top < comment.line < lines[-1])
    on_a_line = set(lines)
    above = (comment for comment in below if comment.line not in on_a_line)
    for place, comments in groupby(above, lambda comment: bisect_right(lines, comment.line)):
        if titles := _last_paragraph(comments):
            yield lines[place], [title for title in titles if not _CLOSING.match(title)]


def _last_paragraph(comments: Iterable[Comment]) -> list[str]:
    """Return the titles below the last banner that has any. Those above it head nothing."""
    paragraphs = [list(titles) for has_title, titles in groupby(map(_title, comments), bool) if has_title]
    if len(paragraphs) > 1 and len(paragraphs[-1]) == len(paragraphs[-2]) == 1:
        return paragraphs[-2] + paragraphs[-1]
    return paragraphs[-1] if paragraphs else []


def _top_of_stack(comments: Sequence[Comment], line: int) -> int:
    """Return the first of the comment lines that stand right above this line."""
    commented = {comment.line for comment in comments}
    while line - 1 in commented:
        line -= 1
    return line


def _headings(stacks: Sequence[Sequence[str]]) -> list[Heading]:
    """Turn stacks of titles into headings. A title that recurs is qualified by the last unique one above it."""
    uses = Counter(title for titles in stacks for title in titles)
    headings = []
    outer = ""
    for titles in stacks:
        if not titles:
            headings.append(NO_HEADING)
            continue
        unique = [title for title in titles if uses[title] == 1]
        if titles[-1] in unique:
            headings.append(Heading(titles[-1], titles[0] if len(titles) > 1 else ""))
            outer = titles[0] if len(titles) > 1 else ""
        else:
            outer = unique[-1] if unique else outer
            headings.append(Heading(titles[-1], outer))
    return headings


def _without_indices(headings: Sequence[Heading]) -> list[Heading]:
    """Replace the indices in headings by `·`, as in `frame · at ·`, if that joins many of them."""
    general = [Heading(_INDEXED_WORD.sub("·", heading.title)) for heading in headings]
    titles = {heading.title for heading in headings}
    return general if _MANY_ALIKE * len(set(general)) <= len(titles) else list(headings)


def titled_prefix_lines(formula: Formula) -> Iterator[tuple[str, tuple[int, ...]]]:
    """Yield the variables of each line of the prefix, with the last title above it.

    A generator may title its moves only once. So a line that is unlike the first under its title, and has the player
    and the width of an earlier move, gets the title of that move.
    """
    if not formula.comments or not formula.prefix_lines:
        return
    top = _top_of_stack(formula.comments, formula.prefix_lines[0].line)
    bottom = formula.prefix_lines[-1].line
    titled = [(each.line, title) for each in formula.comments if top <= each.line <= bottom and (title := _title(each))]
    starts = [line for line, _ in titled]
    depths = formula.game_prefix.depths
    firsts: dict[int, tuple[Player, int]] = {}
    move_titles: dict[tuple[Player, int], str] = {}
    for line, written in formula.prefix_lines:
        place = bisect_right(starts, line)
        if place and (variables := tuple(variable for variable in written if variable in depths)):
            title, form = titled[place - 1][1], (formula.prefix.owner(variables[0]), len(variables))
            if _move_word(title):
                move_titles[form] = title
            elif firsts.setdefault(place, form) != form:
                title = move_titles.get(form, title)
            yield title, variables
