"""The same key does the same thing on every screen."""

from collections import defaultdict

from qbftui.ui.screens.base import SHARED_KEYS
from qbftui.ui.screens.browser import BrowserScreen
from qbftui.ui.screens.play import PlayScreen
from qbftui.ui.screens.repair_screen import RepairScreen
from qbftui.ui.screens.trace import TraceScreen

ON_THE_SELECTION = {"enter", "left", "right", "space", "0", "1", "left_square_bracket", "right_square_bracket"}
SYNONYMS = {"answer": "strategy", "type": "move", "other side": "other engine"}


def test_no_key_has_two_meanings_but_one_that_is_for_puzzles_here_and_for_files_there():
    meanings = defaultdict(set)
    for screen in (BrowserScreen, PlayScreen, RepairScreen, TraceScreen):
        for binding in (*screen.KEYS, *SHARED_KEYS):
            for key in set(binding.key.split(",")) - ON_THE_SELECTION:
                meanings[key].add(SYNONYMS.get(binding.description, binding.description))
    assert {key: words for key, words in meanings.items() if len(words) > 1} == {"i": {"edit", "inspect"}}
