"""The play screen's keys."""

from qbftui.ui.screens.base import key
from qbftui.ui.screens.position import POSITION_KEYS

KEYS = (
    key("1", "predict(1)", "predict", "Answer the question by its number", "1 2 …"),
    *(key(f"{number}", f"predict({number})", "", "") for number in (2, 3, 4)),
    key("t,1", "set_value(True)", "true", "Set the selected variable true"),
    key("f,0", "set_value(False)", "false", "Set the selected variable false"),
    key("right", "choose(1)", "choose", "Select another variable or move", "←→"),
    key("left", "choose(-1)", "", ""),
    key("enter", "confirm", "play it", "Make the selected move; after a win, open the next puzzle"),
    key("m", "type_move", "move", "Type a move of any length"),
    key("e", "finish_block", "engine", "Have the engine finish this block"),
    key("u", "undo", "undo", "Undo"),
    key("r", "redo", "redo", "Redo"),
    key("h", "hint", "hint", "A hint; again for a stronger one"),
    key("s", "strategy", "strategy", "Show the strategy"),
    key("w", "why", "why", "Why is this position won or lost?"),
    key("v", "review", "review", "Review the moves, and retry from one"),
    key("A", "toggle_assist", "assist", "Show or hide outcomes and the live verdict; in a puzzle it costs the star"),
    *POSITION_KEYS,
    key(
        "V",
        "name_variables",
        "name variables",
        "Group variables into values or hide them, and save the outline",
    ),
    key("S", "save_strategy", "save", "Save the winning strategy as text"),
    key("l", "reload", "reload", "Read the file again, and replay the moves that are still legal"),
    key("space", "toggle_pause", "pause", "Pause or go on, when the engine plays both sides"),
    key("F", "toggle_propagation", "forcing", "Switch forced values on or off"),
    key("R", "restart", "restart", "Start again"),
    key("N", "next_puzzle", "next puzzle", "Open the next puzzle"),
    key("T", "trace", "trace", "Watch an engine solve this formula"),
)
