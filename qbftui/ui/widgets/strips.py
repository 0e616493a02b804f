"""Turning a line of styled pieces into the strip that Textual displays."""

from collections.abc import Iterable
from dataclasses import replace

from rich.segment import Segment
from rich.style import Style
from textual.strip import Strip
from textual.style import Style as VisualStyle
from textual.widget import Widget

from qbftui.ui.styled_text import Piece

_styles: dict[tuple[str, VisualStyle, str, str], Style] = {}


def paint(widget: Widget, line: Iterable[Piece], ground: str = "") -> Strip:
    """Render a line in the widget's colours and width, on the background `ground`.

    A translucent text colour is mixed with the widget's background, even if its piece has another. So a colour
    looks the same as text and as background, which pictures made of block characters rely on.
    """
    theme, base = widget.app.theme, widget.visual_style

    def resolve(style: str) -> Style:
        """Convert a Textual style to a Rich style on the widget's background, and cache it."""
        if (key := (theme, base, ground, style)) not in _styles:
            parse = widget.app.stylesheet.parse_style
            own = parse(style)
            if own.foreground and own.background and base.background:
                own = replace(own, foreground=base.background + own.foreground)
            _styles[key] = (base + parse(ground) + own).rich_style
        return _styles[key]

    segments = [Segment(piece.text, resolve(piece.style)) for piece in line]
    return Strip(segments).adjust_cell_length(widget.size.width, resolve(""))
