"""The play screen's keys. Where two bindings share a key, the first that is possible gets it."""

from dataclasses import replace

from textual.binding import Binding

from qbftui.ui.screens.base import key
from qbftui.ui.screens.position import POSITION_KEYS


def urgent(binding: Binding) -> Binding:
    """Return a binding that is tried before those of the focused pane."""
    return replace(binding, priority=True)


KEYS = (
    key("1", "predict(1)", "predict", "Answer the question by its number", "1 2 …"),
    *(key(f"{number}", f"predict({number})", "", "") for number in (2, 3, 4)),
    key("0", "type_digit('0')", "number", "Select a number by typing it", "0-9"),
    *(key(f"{digit}", f"type_digit('{digit}')", "", "") for digit in range(1, 10)),
    key("backspace", "erase_digit", "", ""),
    key("t,1", "set_value(True)", "true", "Set the selected variable true"),
    key("f,0", "set_value(False)", "false", "Set the selected variable false"),
    key("space", "switch", "switch", "Switch the selected variable in a draft of your turn, which Enter then plays"),
    key("right", "step(1, 0)", "choose", "Select another move; on a picture, the next one in that direction", "arrows"),
    key("left", "step(-1, 0)", "", ""),
    urgent(key("up", "step(0, -1)", "", "")),
    urgent(key("down", "step(0, 1)", "", "")),
    key("right_square_bracket", "choose(1)", "next", "Select the previous or the next move in the prefix", "[ ]"),
    key("left_square_bracket", "choose(-1)", "", ""),
    urgent(key("enter", "confirm", "play it", "Play the selected move or the draft")),
    urgent(key("enter", "go_on", "next puzzle", "After a win, open the next puzzle")),
    key("m", "type_move", "move", "Type a move of any length"),
    key("e", "finish_block", "engine", "Have the engine finish your turn"),
    key("u", "undo", "undo", "Take back your last move, or clear the draft"),
    key("r", "redo", "redo", "Make a move again that you took back"),
    key("h", "hint", "hint", "Get a hint; press it again for a stronger one"),
    key("s", "strategy", "solution", "Show the solution: the winning strategy"),
    key("w", "why", "why", "Ask why the position is won or lost; after losing a puzzle, replay the move that lost it"),
    key("v", "review", "review", "Review the moves, see what would have won, and retry from any of them"),
    key("i", "inspect", "inspect", "Ask why each value is so, and follow a wrong one back to the encoding's mistake"),
    key("A", "toggle_assist", "assist", "Show or hide what each move leads to, and who can force a win"),
    *POSITION_KEYS,
    key("V", "name_variables", "name variables", "Group variables into values or hide them, and save the outline"),
    key("S", "save_strategy", "save", "Save the winning strategy as text"),
    key("l", "reload", "reload", "Read the file again, and replay the moves that are still legal"),
    key("a", "other_side", "other side", "Start again on the other side"),
    key("space", "toggle_pause", "pause", "Pause or go on, when the engine plays both sides"),
    key("F", "toggle_propagation", "forcing", "Switch unit propagation, which sets ∃'s forced values, on or off"),
    key("R", "restart", "restart", "Start again"),
    key("U", "resume", "resume", "Resume the game of this puzzle that you left unfinished"),
    key("N", "next_puzzle", "next", "Open the next puzzle"),
    key("T", "trace", "trace", "Watch an engine solve this formula"),
)
