"""What the panes above the editor share, and the one that shows the notation."""

from collections.abc import Sequence

from qbftui.ui.styled_text import (
    DIM,
    Line,
    Piece,
    width_of,
    wrapped,
)
from qbftui.ui.widgets.pane import LinesPane


class SteeredPane(LinesPane):
    """A pane in which ↑ and ↓ run the screen's `change` action if that is possible, and otherwise scroll."""

    def shows_cursor(self) -> bool:
        return False

    async def action_move(self, rows: int) -> None:  # type: ignore[override]
        if not await self.app.run_action(f"change({rows})", self.screen):
            self.scroll_relative(y=rows, animate=False)

    def action_page(self, pages: int) -> None:
        self.scroll_relative(y=pages * max(1, self.size.height - 1), animate=False)

    def on_resize(self) -> None:
        self.lay_out()

    def lay_out(self) -> None:
        """Rebuild the rows for the pane's current size."""
        raise NotImplementedError


def hanging(lead: Line, chunks: Sequence[Line], width: int) -> list[Line]:
    """Arrange chunks in rows to the right of a lead. Only a chunk that is wider than a row is broken."""
    indent = width_of(lead) + 1
    rows = [[*lead]]
    for place, chunk in enumerate(part for each in chunks for part in wrapped(each, width - indent - 1)):
        if place and width_of([*rows[-1], *chunk]) + 1 > width:
            rows.append([Piece(" " * indent)])
        rows[-1] += [Piece(" "), *chunk]
    return rows


def apart(chunks: Sequence[Line]) -> list[Line]:
    """Add a blank to each chunk but the last, to set them further apart."""
    return [*([*chunk, Piece(" ")] for chunk in chunks[:-1]), *chunks[-1:]]


def reference_lines(reference: Sequence[tuple[str, str]]) -> list[Line]:
    width = max(len(example) for example, _ in reference)
    return [[Piece(f" {example:{width}}  "), Piece(meaning, DIM)] for example, meaning in reference]


class ReferencePane(SteeredPane):
    """Lists examples of the notation with their meanings."""

    heading = "Notation"

    def __init__(self, reference: Sequence[tuple[str, str]]) -> None:
        super().__init__()
        self._reference = reference

    def lay_out(self) -> None:
        self.show_lines(
            [row for line in reference_lines(self._reference) for row in wrapped(line, self.size.width - 1)]
        )
