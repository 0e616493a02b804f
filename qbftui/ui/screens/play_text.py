"""What the play screen says outside its panes."""

from collections.abc import Sequence

from qbftui.analysis.results import Reviewed, StrategyReport
from qbftui.analysis.worker import Worker
from qbftui.game.commentary import ending
from qbftui.game.setup import OPPONENTS
from qbftui.playing.session import Session
from qbftui.playing.store import Medal
from qbftui.ui.styled_text import (
    BAD,
    BOLD,
    CHOSEN,
    DIM,
    GOOD,
    PLAYER,
    WARN,
    Line,
    Piece,
    joined,
    offer,
    plain,
    symbol,
)
lazy from qbftui.ui.screens.dialogs import ReportEntry

ABOUT = (
    "Two players set the variables, block by block from the left. ∃ wins if every clause gets a true literal."
    " ∀ wins if one clause gets none. ¬a is true when a = 0.",
    "In the Formula pane ✓ is satisfied, ✗ is false, and ! has only ∀'s variables left, so ∀ can take it. False"
    " literals are struck out. When a clause leaves ∃ just one way, that value is forced: it is set for you.",
    "A large formula is shown by its rules, and played by its values. Enter on a row with ▸ opens it. Variables that"
    " only follow from the moves are set for you.",
)

_SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏"
_DOT = Piece(" · ", DIM)


def status(session: Session, width: int) -> Line:
    """Return the right part of the title line: the user's side, and how the game stands."""
    game = session.game
    name = game.setup.opponent_name
    name = f"a {name} player" if name in OPPONENTS else name
    if game.user:
        against = f" against {name}" if width >= 80 and game.has_opponent else ""
        sides = [Piece("You are "), symbol(game.user), Piece(against, DIM)]
    else:
        sides = [Piece("You play both sides" if game.side == "both" else f"{name} plays both sides")]
    return joined([sides, _outlook(session, width)], _DOT)


def _outlook(session: Session, width: int) -> Line:
    """Return the game's status: the open question, the engine's activity, the result, or who can win."""
    game, judgement = session.game, session.judgement
    if session.is_asking:
        return [Piece(f"question {len(session.quiz.answers) + 1} of {len(session.quiz.predictions)}")]
    if session.worker.activity:
        return [Piece(_work_in_progress(session.worker, width), WARN)]
    if winner := game.winner:
        if not game.user:
            return [Piece(f"{winner.symbol} won", BOLD)]
        return [Piece("you won", f"bold {GOOD}") if winner is game.user else Piece("you lost", f"bold {BAD}")]
    if not session.is_assisted:
        return [Piece("your move" if game.is_users_turn else "paused")]
    if not judgement or not judgement.winner:
        return [Piece("not known who can win", WARN)]
    if not game.user:
        return [symbol(judgement.winner), Piece(" can force a win")]
    if judgement.winner is game.user:
        return [Piece("you can still win", GOOD)]
    return [Piece(f"{judgement.winner.symbol} can force a win", BAD)]


def _work_in_progress(worker: Worker, width: int) -> str:
    """Return a spinner with the engine's activity, and after a second its time and first counter."""
    seconds = worker.seconds_busy
    text = f"{_SPINNER[int(seconds * 10) % len(_SPINNER)]} {worker.activity}"
    if seconds < 1:
        return text
    if not worker.counters or width < 100:
        return f"{text} {seconds:.0f} s"
    name, count = next(iter(worker.counters.items()))
    return f"{text} {seconds:.0f} s, {count:,} {name}"


def puzzle_lines(session: Session) -> list[Line]:
    """Return the lesson after a win, or else the coach's advice, or else the story and the rules."""
    game, puzzle = session.game, session.puzzle
    if not puzzle:
        return []
    if session.medal and puzzle.lesson:
        return [[Piece("Lesson: ", f"bold {GOOD}"), Piece(puzzle.lesson)]]
    if not game.winner and (advice := puzzle.coaching(game.formula, game.position.true)):
        return [[Piece("Coach: ", f"bold {WARN}"), Piece(advice)]]
    parts = [[Piece(text, style)] for text, style in ((puzzle.story, ""), (puzzle.rules, DIM)) if text]
    return [joined(parts, Piece(" "))] if parts else []


def strategy_or_excuse(session: Session) -> tuple[StrategyReport | None, str]:
    """Return the strategy that the Strategy pane may show, and the text to show if there is none."""
    report, judgement = session.report, session.judgement
    if session.hides_strategy:
        cost = "; that costs the star" if session.help_costs_star else ""
        return None, f"The winning strategy is hidden. Press s to see it{cost}."
    if judgement and not judgement.winner:
        return report, f"No strategy is known: {judgement.doubt}. --think allows more time."
    return report, "There is none to show here." if session.worker.is_idle else "Working it out…"


def question_lines(shows_values: bool) -> list[Line]:
    """Return what to say while a question is open. `shows_values` is whether it names any values."""
    values = " The formula is drawn with the values that it names." if shows_values else ""
    return [[Piece(f"Answer the question by its number.{values}")], [Piece("The game starts after the last one.", DIM)]]


def waiting_lines(is_paused: bool) -> list[Line]:
    return [[Piece("Paused: space goes on." if is_paused else "The engine is to move. Esc makes it guess now.", DIM)]]


def opening_remark(session: Session, can_resume: bool) -> Line:
    """Return what to offer before the user's first move: an unfinished game, or in a forced game the other side."""
    game, formula = session.game, session.game.formula
    if game.has_user_moved or not game.user:
        return []
    if can_resume:
        return [Piece("You left a game of this puzzle unfinished. ", WARN), *offer("U", "resume", "resumes it.")]
    if session.puzzle or session.request.certificate:
        return []
    other_side = offer("a", "other_side", f"plays {game.user.opponent.symbol} instead.")
    if game.winner:
        return [Piece("The game was over before you had a move. ", WARN), *other_side]
    if not game.withheld:
        is_hopeless = session.is_assisted and session.judgement and session.judgement.winner is game.user.opponent
        return [Piece("This side cannot force a win. ", WARN), *other_side] if is_hopeless else []
    forced = [f"{formula.show_value(literal)} by {formula.cite(clause or 0)}" for literal, clause in game.withheld[:3]]
    more = f" and {len(game.withheld) - 3:,} more" if len(game.withheld) > 3 else ""
    return [Piece(f"Forced already: {', '.join(forced)}{more}. ", WARN), *other_side]


def with_trouble(lines: list[Line], session: Session, is_stale: bool) -> list[Line]:
    """Return these lines, followed by any warning of a failed engine, a guessed move or an edited file."""
    guess = next((f"The last move was {move.note}." for move in session.game.moves[-1:] if move.note), "")
    edited = "The file has changed. Press l to read it again and replay your moves." if is_stale else ""
    if trouble := session.worker.trouble or edited or guess:
        return [*filter(plain, lines), [Piece(trouble, WARN)]]
    return lines


def ending_lines(session: Session) -> list[Line]:
    """Return the message for a finished game: who won, why, and what the user can do next."""
    game, winner = session.game, session.game.winner
    assert winner
    if not game.user:
        headline = Piece(f" {winner.symbol} wins ", f"{PLAYER[winner]} {CHOSEN}")
    elif winner is game.user:
        headline = Piece(" ★ You win " if session.medal is Medal.CLEAN else " ✓ You win ", f"{GOOD} {CHOSEN}")
    else:
        headline = Piece(f" ✗ {winner.symbol} wins " if game.has_opponent else " ✗ Not solved ", f"{BAD} {CHOSEN}")
    is_bundled = bool(session.puzzle and session.puzzle.is_bundled)
    lines = [[headline, Piece(f" {ending(game.position, by_title=is_bundled)}")]]
    if session.medal is Medal.WON:
        reason = session.score.why_no_star(game)
        lines.append([Piece(f"No ★: {reason}." if reason else "For the ★, start again and answer the questions.", DIM)])
    if shared := session.share_line:
        lines.append([Piece("To share: ", DIM), Piece(shared, GOOD)])
    if session.is_lost_puzzle:
        lines.append([*offer("w", "why", "shows the move that lost, and lets you try again from there. It is free.")])
    elif game.user and winner is not game.user and game.has_user_moved:
        offers = offer("w", "why", "says why,"), offer("v", "review", "reviews your moves,")
        lines.append(joined([*offers, offer("u", "undo", "takes a move back.")], Piece(" ")))
    if not session.puzzle and not game.formula.typed:
        lines.append(
            [Piece("Is that the wrong winner? ", DIM), *offer("i", "inspect", "finds the encoding's mistake.")]
        )
    return lines


def review_entries(moves: Sequence[Reviewed]) -> list[ReportEntry]:
    """Return the rows of the review dialog, one for each move and one for each mistake."""
    entries = []
    for count, (number, move, shown, winner, mistake) in enumerate(moves, 1):
        verdict = Piece(f"{winner.symbol} can win", PLAYER[winner]) if winner else Piece("not known who can win", WARN)
        head = [Piece(f"{count:>3} ", DIM), symbol(move.player), Piece(f" {shown:24} "), verdict]
        entries.append(ReportEntry([*head, Piece("  ✗ throws the win away" * bool(mistake), f"bold {BAD}")], number))
        if mistake:
            entries.append(ReportEntry([Piece(f"      {mistake}")], number))
    if not any(move.mistake for move in moves):
        is_known = all(move.winner for move in moves)
        summary = "No move threw a win away." if is_known else "No mistake was found in the time allowed."
        entries.append(ReportEntry([Piece(summary, DIM)]))
    return entries
