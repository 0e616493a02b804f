"""What the screens on which the user writes say in their title, their message area and their help."""

from collections.abc import Sequence

from textual.binding import Binding

from qbftui.playing.attempt import Attempt
from qbftui.playing.attempt_at_repair import RepairAttempt
from qbftui.playing.draft import AttemptStage
from qbftui.playing.store import MEDAL_GLYPHS, Medal
from qbftui.ui.screens.dialogs import ReportEntry
from qbftui.ui.screens.editor_keys import ABOUT
from qbftui.ui.styled_text import BAD, BOLD, DIM, FAINT, GOOD, KEY, WARN, Line, Piece, clipped, joined, spread, symbol
from qbftui.ui.widgets.editor_panes import reference_lines
from solvers.formula import EXISTS

_STEP_WORDS = {AttemptStage.FIND: "find", AttemptStage.ACCUSE: "accuse", AttemptStage.WRITE: "rewrite"}
_HOW = {
    AttemptStage.FIND: "←→ select a move, ↑↓ change it, and Enter claims the play; ! claims that there is none.",
    AttemptStage.ACCUSE: "↑↓ select, and Enter accuses. While the ★ is at stake, y confirms.",
    AttemptStage.WRITE: "Ctrl+R tests it, and ? shows the notation.",
}


def title_line(attempt: Attempt, width: int) -> Line:
    """Return the title line: the puzzle's name, and the task, its current step or its medal."""
    puzzle = attempt.puzzle
    if attempt.medal:
        state = [Piece(f"{MEDAL_GLYPHS[attempt.medal]} solved", f"bold {GOOD}")]
    elif not isinstance(attempt, RepairAttempt):
        state = [Piece("you write "), symbol(puzzle.side or EXISTS), Piece(f"'s {puzzle.kind}")]
    elif attempt.task.is_hunt:
        steps = ([Piece(word, BOLD if step is attempt.draft.step else FAINT)] for step, word in _STEP_WORDS.items())
        state = joined(steps, Piece(" → ", FAINT))
    else:
        state = [Piece("you write the formula")]
    if attempt.is_helped and not attempt.medal:
        state.append(Piece(" · no star", DIM))
    return spread([Piece(puzzle.title, BOLD), Piece(f"  {puzzle.id}", DIM)], state, width)


def candidates_line(candidates: Sequence[str], width: int) -> Line:
    return clipped(
        [Piece("tab ", KEY), Piece(candidates[0], BOLD), Piece(f"  {'  '.join(candidates[1:40])}", DIM)], width
    )


def is_worth_telling(attempt: Attempt, was_asked: bool) -> bool:
    """Return whether to show the verdict. An unfinished text gets none, unless the user asked for a test."""
    verdict = attempt.verdict
    if not verdict or verdict.kind == "readable":
        return False
    lines = attempt.draft.text.split("\n")
    is_past_the_end = 0 < verdict.line <= len(lines) and verdict.column > len(lines[verdict.line - 1].rstrip())
    return was_asked or not is_past_the_end


def message_lines(attempt: Attempt, was_asked: bool) -> list[Line]:
    """Return the text under the editor: the praise for a win, or else the verdict, or else the instruction."""
    verdict = attempt.verdict
    if attempt.judge.is_testing:
        return [[Piece("Testing…", DIM)]]
    if attempt.is_won:
        lesson = [[Piece(attempt.puzzle.lesson)]] if attempt.puzzle.lesson else []
        no_star = [Piece(f" No ★: {attempt.why_no_star}.", DIM)] if attempt.medal is Medal.WON else []
        return [[Piece(attempt.praise(), f"bold {GOOD}"), *no_star], *lesson]
    if verdict and is_worth_telling(attempt, was_asked):
        return [[Piece(verdict.words, BAD if was_asked else WARN)]]
    is_new_rule = isinstance(attempt, RepairAttempt) and not attempt.task.parts[attempt.task.accused]
    duty = " If it binds ∀, change rule to assume." * (is_new_rule and attempt.draft.step is AttemptStage.WRITE)
    return [[Piece(attempt.instruction + duty), Piece(f" {_HOW[attempt.draft.step]}", DIM)]]


def help_entries(attempt: Attempt, keys: Sequence[Binding]) -> list[ReportEntry]:
    """Return the help page: the notation, the keys, and the story, which a small screen may cut short."""
    puzzle = attempt.puzzle
    lines = [[Piece("The notation", BOLD)], *reference_lines(attempt.task.reference), []]
    for paragraph in (*attempt.task.notes, *ABOUT):
        lines += [[Piece(paragraph)], []]
    lines += [[Piece(puzzle.title, BOLD)], [Piece(puzzle.story)], [], [Piece("Keys", BOLD)]]
    lines += ([Piece(f"  {each.key_display:10}", KEY), Piece(each.tooltip)] for each in keys if each.tooltip)
    return [*map(ReportEntry, lines)]
