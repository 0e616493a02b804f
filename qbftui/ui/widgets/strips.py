"""From pieces to the terminal's cells."""

from collections.abc import Iterable

from rich.segment import Segment
from rich.style import Style
from textual.strip import Strip
from textual.style import Style as VisualStyle
from textual.widget import Widget

from qbftui.ui.styled_text import Piece

_styles: dict[tuple[str, VisualStyle, str, str], Style] = {}


def paint(widget: Widget, line: Iterable[Piece], ground: str = "") -> Strip:
    """A line in the widget's colours and width, on the background `ground`."""
    theme, base = widget.app.theme, widget.visual_style

    def resolve(style: str) -> Style:
        if (key := (theme, base, ground, style)) not in _styles:
            parse = widget.app.stylesheet.parse_style
            _styles[key] = (base + parse(ground) + parse(style)).rich_style
        return _styles[key]

    segments = [Segment(piece.text, resolve(piece.style)) for piece in line]
    return Strip(segments).adjust_cell_length(widget.size.width, resolve(""))
