"""The play that shows a verdict, and why ∃ loses it."""

from collections.abc import Iterator
from dataclasses import replace

from qbftui.analysis.explanation_text.layout import Section, cite, section, show_literals, show_row, show_rule
from solvers.explaining.diagnosis import Diagnosis
from solvers.explaining.matrix import RowMatrix
from solvers.explaining.story import Reason, Story
from solvers.formula import Outline
from solvers.outline.wording.plays import show_play, show_values
from solvers.text import shortened

_MOST_REASONS = 7
_FEWEST_REASONS = 3
_WIDEST = 118


def play_sections(diagnosis: Diagnosis, is_true: bool, room: int) -> Iterator[Section]:
    """Yield the section that shows a play, in at most `room` lines with the blank line above it."""
    if not (story := diagnosis.story):
        return
    matrix = diagnosis.matrix
    play = story.decisive or story.play
    moves = [shortened(line, _WIDEST) for line in show_play(matrix.formula, outline_showing(matrix), play)]
    reasons = [*reason_lines(matrix, story)]
    room -= 2
    reasons = _abridged(reasons, min(_MOST_REASONS, max(_FEWEST_REASONS, room - len(moves))), last=1)
    room -= len(reasons)
    moves = _abridged(moves, room, last=max(1, room // 2))
    if moves or reasons:
        yield section(f"A play that {'∃' if is_true else '∀'} wins", [*moves, *reasons])


def outline_showing(matrix: RowMatrix) -> Outline:
    """Return the outline in which the variables that were given are no helpers, so that a play shows them."""
    return replace(matrix.outline, helpers=matrix.outline.helpers.difference(map(abs, matrix.played)))


def _abridged(lines: list[str], most: int, last: int) -> list[str]:
    """Return at most `most` lines: the first ones, an ellipsis, and the `last` ones."""
    if len(lines) <= most:
        return lines
    return [*lines[: max(0, most - 1 - last)], "…", *lines[-last:]]


def reason_lines(matrix: RowMatrix, story: Story) -> Iterator[str]:
    """Yield the chain of reasons that leads to the broken rule, and then that rule."""
    for reason in story.reasons:
        yield shortened(f"{_statement(matrix, reason)} ({cite(matrix, [reason.key])})", _WIDEST)
    if story.broken is None:
        return
    if matrix.has_stated_rules:
        yield f"That breaks {show_rule(matrix, matrix.rule_of[story.broken])}"
    else:
        yield f"That breaks {cite(matrix, [story.broken])}: {show_row(matrix, matrix.rows[story.broken])}"


def _statement(matrix: RowMatrix, reason: Reason) -> str:
    """Return a sentence on why a literal holds: it is given, carried on, or follows from others."""
    formula, outline = matrix.formula, matrix.outline
    effect = formula.show_literal(reason.literal)
    if not reason.causes:
        return f"{effect} is given"
    if reason.is_carried:
        return f"{effect} is carried on from {formula.show_literal(reason.causes[0])}"
    value = outline.value_of.get(abs(reason.causes[0]))
    if value and {*map(abs, reason.causes)} == set(value.variables) and value.option(reason.causes):
        return f"{effect} follows from {show_values(formula, outline, reason.causes)}"
    return f"{effect} follows from {show_literals(matrix, reason.causes)}"
