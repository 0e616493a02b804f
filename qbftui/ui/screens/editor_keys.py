"""The keys of the screens on which the user writes. In the editor letters are text, so some have a second key."""

from qbftui.ui.screens.base import key

KEYS = (
    key("ctrl+r,f5", "test", "test", "Test your answer; so does Enter on an empty last line", "^r"),
    key(
        "i",
        "edit",
        "edit",
        "Go to the editor. There Tab completes a name, Shift+Tab leaves, and PgDn scrolls the formula",
    ),
    key("enter", "confirm", "next puzzle", "After a win, open the next puzzle"),
    key("right", "choose(1)", "step", "Step through the play, or select another move", "←→"),
    key("left", "choose(-1)", "", ""),
    key("h,f2", "hint", "hint", "A hint, which costs the star; F2 in the editor"),
    key("s,f3", "reveal", "solution", "Show the solution, which costs the star; F3 in the editor"),
    key("R,f4", "restart", "restart", "Start again; F4 in the editor, where Ctrl+Z brings your text back"),
    key("N,ctrl+n", "next_puzzle", "next", "Open the next puzzle; Ctrl+N in the editor"),
)
HUNT_KEYS = (
    key("enter", "claim", "this one", "Claim this play, or accuse this part of the formula"),
    key("space", "change(1)", "change", "Another option for the selected move, or another part to accuse", "↑↓"),
    key("t,1", "set_value(1)", "true", "Set the selected variable true"),
    key("f,0", "set_value(0)", "false", "Set the selected variable false"),
    key("m", "type_option", "type", "Type the selected move's option"),
    key(
        "exclamation_mark",
        "claim_no_play",
        "no such play",
        "Claim that no play shows it, at the risk of the star",
        "!",
    ),
)

IN_THE_EDITOR = {
    "hint": "F2",
    "reveal": "F3",
    "restart": "F4",
    "next_puzzle": "^n",
    "app.quit": "^q",
    "cycle_pane(1)": "shift+tab",
}
"""The keys that the bar shows while letters are text."""

ABOUT = (
    "A win is marked ✓. It is marked ★ if you have never taken this puzzle's hint or seen its solution, and have"
    " accused nothing wrongly since you last started again. Testing is free, and your text is saved as you type.",
)
