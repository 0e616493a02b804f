"""The file picker."""

import os
from pathlib import Path

from textual.app import ComposeResult

from puzzles.manifest import FORMULA_SUFFIX, MANIFEST
from qbftui.ui.screens.dialogs import Dialog
from qbftui.ui.styled_text import BOLD, DIM, GOOD, KEY, Line, Piece
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.shelf_panes import ListPane
from solvers.files.input import source_name
from solvers.text import printable


class FilePicker(Dialog[Path]):
    """Closes with a file, or with a folder that is to be played as a set."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._rows: list[tuple[Line, Path, bool]] = []
        """Each row, its path, and whether to go into it."""
        self.pane = ListPane("", lambda: len(self._rows), lambda index, width: self._rows[index][0])
        self.pane.footnote = "Enter: open · Esc: cancel"
        self._folder = folder

    def compose(self) -> ComposeResult:
        yield self.pane

    def on_mount(self) -> None:
        self.enter(self._folder)

    def enter(self, folder: Path) -> None:
        try:
            names = sorted((name for name in os.listdir(folder) if not name.startswith(".")), key=str.casefold)
        except OSError:
            names = []
        folders = [name for name in names if os.path.isdir(folder / name)]
        files = sorted(set(names) - set(folders), key=lambda name: (not FORMULA_SUFFIX.search(name), name.casefold()))
        self._rows = [([Piece(" ../", KEY)], folder.parent, True)]
        if MANIFEST in files or any(map(FORMULA_SUFFIX.search, files)):
            self._rows.append(([Piece(" Play this folder as a set", GOOD)], folder, False))
        self._rows += (([Piece(f" {printable(name)}/", KEY)], folder / name, True) for name in folders)
        for name in files:
            style = BOLD if FORMULA_SUFFIX.search(name) else DIM
            self._rows.append(([Piece(f" {printable(name)}", style)], folder / name, False))
        self.pane.heading = source_name(folder)
        self.pane.set_tabs([self.pane])
        self.pane.redraw()
        self.pane.reveal(0)

    def on_pane_picked(self, message: Pane.Picked) -> None:
        if message.opened and message.row < len(self._rows):
            _, path, goes_in = self._rows[message.row]
            if goes_in:
                self.enter(path)
            else:
                self.close(path)
