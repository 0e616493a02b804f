"""The trace screen's keys."""

from qbftui.ui.screens.base import key
from qbftui.ui.screens.position import POSITION_KEYS

KEYS = (
    key("right", "step(1)", "step", "A step forwards or back", "←→"),
    key("left", "step(-1)", "", ""),
    key("right_square_bracket", "skip(False)", "over", "Over the propagation that follows", "]"),
    key("left_square_bracket", "skip(True)", "over", "Back over a propagation", "["),
    key("o", "leave(False)", "out", "Out of this branch"),
    key("O", "leave(True)", "out", "Back to where this branch began"),
    key("x", "outcome('conflict', False)", "conflict", "To the next conflict"),
    key("X", "outcome('conflict', True)", "conflict", "To the previous conflict"),
    key("j", "outcome('solution', False)", "solution", "To the next solution"),
    key("J", "outcome('solution', True)", "solution", "To the previous solution"),
    key("full_stop", "run(False)", "run", "Run to the next breakpoint, or to the end", "."),
    key("comma", "run(True)", "run back", "Run back to a breakpoint, or to the start", ","),
    key("Y", "unsound", "unsound", "To a recording's first unsound step, or the next beyond the textbook"),
    key("g", "go_to", "go to", "Go to a step"),
    key("space", "toggle_pause", "play", "Play or pause"),
    key("plus,equals_sign", "speed(1)", "faster", "Play faster", "+"),
    key("minus", "speed(-1)", "slower", "Play more slowly", "-"),
    key("b", "breakpoint", "break", "Set or remove a breakpoint"),
    key("w", "why", "why", "Why? For this step, or for the row selected in another pane"),
    key("e", "engine", "engine", "Trace this formula with another engine"),
    key("percent_sign", "profile", "profile", "Where the whole run's effort goes; again to close", "%"),
    *POSITION_KEYS,
    key("k", "filter", "filter", "Show only some kinds of events"),
    key("p", "take_over", "play from here", "Take over and play from this step; Esc comes back"),
    key("P", "challenge", "play against it", "Play against the strategy that the proof or the run ends with"),
    key("d", "parting", "parting", "To the first decision where the two engines part"),
    key("a", "swap", "other engine", "Look at the other engine's run"),
    key("D", "export", "export", "Write the search tree and the implication graph as DOT"),
)
