"""The dialog for choosing a formula file, or a folder to play as a set of puzzles."""

from collections.abc import Iterable
from pathlib import Path
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widgets import DirectoryTree

from puzzles.manifest import FORMULA_SUFFIX
from qbftui.ui.screens.dialogs import Dialog
from solvers.files.input import source_name
from solvers.text import printable


class FormulaTree(DirectoryTree):
    """A directory tree without hidden files, in which the names of formula files are bold."""

    ICON_NODE, ICON_NODE_EXPANDED, ICON_FILE = "▸ ", "▾ ", "  "

    def filter_paths(self, paths: Iterable[Path]) -> Iterable[Path]:
        return [path for path in paths if not path.name.startswith(".")]

    def process_label(self, label: str | Text) -> Text:
        name = printable(str(label))
        return Text(name, "bold" if FORMULA_SUFFIX.search(name) else "")


class FilePicker(Dialog[Path]):
    """Closes with the chosen file or folder."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("backspace,left", "go_up"), Binding("p", "play_folder")]

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._files = FormulaTree(folder, classes="box")
        self._files.border_subtitle = "Enter: open · ←: up · p: play the folder as a set · Esc: cancel"
        self._files.border_title = Content(source_name(folder))

    def compose(self) -> ComposeResult:
        yield self._files

    def action_go_up(self) -> None:
        """Show the parent of the folder that is on show."""
        parent = self._files.path = Path(self._files.path).parent
        self._files.border_title = Content(source_name(parent))

    def action_play_folder(self) -> None:
        """Choose the folder under the cursor, or the one that holds the file under it."""
        if (node := self._files.cursor_node) and node.data:
            self.close(node.data.path if node.allow_expand else node.data.path.parent)

    def on_directory_tree_file_selected(self, message: DirectoryTree.FileSelected) -> None:
        self.close(message.path)
