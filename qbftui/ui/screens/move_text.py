"""What the play screen says of the selected move, and of how each value came to be set."""

from bisect import bisect_right
from operator import attrgetter

from qbftui.game.commentary import plain_preview, preview, purity, solo_preview
from qbftui.game.game import GameState
from qbftui.game.history import Cause
from qbftui.game.moves import Author, show_move
from qbftui.game.outlines import speaks_in_rules
from qbftui.game.position import Literals
from qbftui.game.turn_draft import TurnDraft
from qbftui.playing.session import Session
from qbftui.ui.screens.move_cursor import MoveCursor
from qbftui.ui.styled_text import BOLD, CHOSEN, DIM, KEY, PLAYER, WARN, Line, Piece, clipped, joined, symbol, width_of
from qbftui.ui.widgets.trail_pane import Origin
from solvers.outline.wording.clauses import show_clause
from solvers.text import listed
lazy from solvers.notation.moves import show_range


def cause(game: GameState, place: int) -> Cause:
    """Return whether the literal at this place of the trail was chosen, or which clause forced it."""
    reason = game.position.steps[place].reason
    return Cause(reason is None, reason)


def origin(game: GameState, place: int) -> Origin:
    """Describe how the literal at this place of the trail was set: by whom, or by which clause."""
    formula, position = game.formula, game.position
    if (reason := position.steps[place].reason) is not None:
        if speaks_in_rules(formula, position.outline):
            clause = show_clause(formula, position.outline, reason)
        else:
            clause = formula.show_clause(formula.clauses[reason], 20)
        return Origin(False, f"forced by clause {reason + 1}: {clause}", reason)
    move = game.moves[bisect_right(game.moves, place, key=attrgetter("start")) - 1]
    if move.author is not Author.PLAYER:
        words = "played by the engine, for you"
    elif game.is_users(move.player):
        words = "played by you"
    else:
        words = "opponent’s move" if game.user else "played by the engine"
    return Origin(True, move.note or words, is_doubtful=bool(move.note))


def in_words(session: Session, move: Literals) -> str:
    """Return a move as the game names it. Of several switches, only those that are on are listed."""
    position, words = session.game.position, session.picture.words if session.picture else {}
    if session.is_played_on_picture and len(move) > 1 and position.outline.value_of.keys().isdisjoint(map(abs, move)):
        return listed([position.formula.name(literal) for literal in move if literal > 0], 6) or "all off"
    shown = show_move(move, position)
    return words.get(shown, shown)


def move_lines(session: Session, cursor: MoveCursor, width: int) -> list[Line]:
    """Return lines that say what the selected move would do, or why it cannot be made now."""
    if not cursor.variable:
        return []
    if cursor.typed and not cursor.is_on_typed_number and (value := cursor.value):
        typed = [Piece("enter  ", KEY, "confirm"), Piece(f"{value.name} = {cursor.typed}", BOLD, "confirm")]
        return [typed, [Piece(f"It can be {show_range(value)}.", DIM if value.labelled(cursor.typed) else WARN)]]
    if cursor.options:
        return _option_lines(session, cursor, width)
    if cursor.is_typed and (value := cursor.value):
        typing = [Piece("enter  ", KEY), Piece(value.name, BOLD), Piece(f"  type one of {show_range(value)}")]
        return [[piece._replace(action="confirm") for piece in typing]]
    if obstacle := _obstacle(session.game, cursor.variable):
        return [obstacle]
    if cursor.draft:
        return [clipped(line, width) for line in _draft_lines(session, cursor.variable, cursor.draft)]
    return _variable_lines(session, cursor.variable, width)


def _effect(session: Session, move: Literals) -> Piece:
    """Return the preview of a move, with only as much as the user may see without assistance."""
    game = session.game
    if session.puzzle and session.puzzle.is_lesson and not session.is_assisted:
        return Piece("")  # In so small a formula, the clauses that a move satisfies tell which move wins.
    if not session.is_assisted:
        return Piece(plain_preview(game.position, move))
    solo = solo_preview(game.position, move) if session.puzzle and game.user and not game.has_opponent else ""
    return Piece(solo or preview(game.position, move, game.propagate))


def _obstacle(game: GameState, variable: int) -> Line:
    """Return a line that says why a variable cannot be played now, or an empty one if it can."""
    position, formula = game.position, game.formula
    owner = formula.prefix.owner(variable)
    value = position.outline.value_of.get(variable)
    option = value.option(position.true) if value else None
    is_whole = option or not position.is_set(variable)
    name = Piece(position.move_name(variable) if is_whole else formula.name(variable), f"bold {PLAYER[owner]}")
    if variable not in position.prefix.depths:
        return [name, Piece(" is a gate: it is computed, not played.")]
    if position.is_set(variable):
        literal = variable if variable in position.true else -variable
        place = max(position.true.get(each, 0) for each in option.literals) if option else position.true[literal]
        return [name, Piece(f" = {option.label if option else int(literal > 0)}: {origin(game, place).words}")]
    if position.prefix.depth(variable) != position.depth:
        return [name, Piece(" is set later, by "), symbol(owner), Piece(". The arrow keys go back to the move.")]
    return []


def _draft_lines(session: Session, variable: int, draft: TurnDraft) -> list[Line]:
    """Return the lines that offer to switch a variable in the draft, and to play the draft."""
    position = session.game.position
    name = Piece(position.formula.name(variable), f"bold {PLAYER[position.prefix.owner(variable)]}")
    switching = [Piece("space  ", KEY), Piece("switch "), name, Piece(" off" if variable in draft.on else " on")]
    on = [position.formula.name(each) for each in draft.variables if each in draft.on]
    turn = f"{listed(on, 6)} on{', the rest off' * (len(on) < len(draft.variables))}" if on else "all off"
    playing = [Piece("enter  ", KEY), Piece("play the turn: "), Piece(turn, BOLD)]
    return [
        [piece._replace(action="switch") for piece in switching],
        [piece._replace(action="confirm") for piece in playing],
        [Piece(preview(position, draft.literals) if session.is_assisted else "Until then, switch freely.", DIM)],
    ]


def _variable_lines(session: Session, variable: int, width: int) -> list[Line]:
    """Return a line for each value of a variable, with its key and effect, and a remark if it is pure."""
    position = session.game.position
    name = Piece(position.formula.name(variable), f"bold {PLAYER[position.prefix.owner(variable)]}")
    lines = []
    for key, literal in (("t", variable), ("f", -variable)):
        line = [Piece(f"{key}  ", KEY), name, Piece(f" = {int(literal > 0)}  ", BOLD), _effect(session, (literal,))]
        lines.append(clipped([piece._replace(action=f"set_value({literal > 0})") for piece in line], width))
    advice = purity(position, variable) if session.is_assisted else ""
    return [*lines, [Piece(advice, DIM)]]


def _option_lines(session: Session, cursor: MoveCursor, width: int) -> list[Line]:
    """Return a line that lists the options, and one that says what the selected option would do."""
    option = cursor.options[cursor.chosen]
    common = f"{cursor.value.name} = " if cursor.value and option.label.startswith(f"{cursor.value.name} = ") else ""
    labels = [
        [Piece(each.label.removeprefix(common), CHOSEN if each is option else "", f"take_option({place})")]
        for place, each in enumerate(cursor.options)
    ]
    before, after = (each and session.game.position.move_name(each) for each in cursor.neighbours())
    lead = [Piece("arrows ", KEY), Piece(f"{before} ‹  " if before else "", DIM), Piece(common, DIM)]
    if width_of([*lead, *joined(labels, Piece("  "))]) > width and cursor.chosen > 3:
        labels = [[Piece("…", DIM)], *labels[cursor.chosen - 3 :]]
    in_full = session.picture.words.get(option.label, option.label) if session.picture else option.label
    playing = [Piece("enter  ", KEY, "confirm"), Piece(f"{in_full}  ", BOLD, "confirm")]
    choosing = [*lead, *joined(labels, Piece("  ")), Piece(f"  › {after}" if after else "", DIM)]
    return [clipped(choosing, width), [*playing, _effect(session, option.literals)]]
