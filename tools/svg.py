"""Finishing Textual's SVG screenshots: solid block characters, and several screenshots as one animation."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise

_COLUMN, _ROW, _ABOVE_BASELINE = 12.2, 24.4, 18.5
"""The grid of a screenshot, in pixels."""

_QUADRANTS = "\N{NO-BREAK SPACE}▘▝▀▖▌▞▛▗▚▐▜▄▙▟█"
"""Indexed by four bits: top left, top right, bottom left and bottom right, from the lowest."""

_TEXT = re.compile(r'<text class="([^"]+)" x="([\d.]+)" y="([\d.]+)"[^>]*>([^<]*)</text>')
_NEEDLESS = re.compile(
    r'@font-face \{.*?\}| clip-path="[^"]*-line-\d+\)"|<clipPath id="[^"]*-line-\d+">.*?</clipPath>', re.DOTALL
)


def finished(screenshot: str) -> str:
    """Draw block characters as shapes, since fonts leave gaps between them, and drop the links to web fonts."""
    return _TEXT.sub(_solid, _NEEDLESS.sub("", screenshot))


def animation(frames: Sequence[tuple[str, float]]) -> str:
    """Combine screenshots of one size, each with the seconds for which it shows, into a looping SVG."""
    edges = [*accumulate((seconds for _, seconds in frames), initial=0.0)]
    styles, groups = [], []
    for number, (start, end) in enumerate(pairwise(100 * edge / edges[-1] for edge in edges)):
        steps = f"0% {{ opacity: 0 }} {start:.2f}% {{ opacity: 1 }} {end:.2f}%, 100% {{ opacity: 0 }}"
        styles.append(f"@keyframes frame{number} {{ {steps} }}")
        styles.append(f"#frame{number} {{ animation: frame{number} {edges[-1]:g}s step-end infinite }}")
        groups.append(f'<g id="frame{number}">{frames[number][0]}</g>')
    opening = frames[0][0].partition(">")[0]
    return f"{opening}><style>{' '.join(styles)}</style>{''.join(groups)}</svg>"


def _solid(text: re.Match[str]) -> str:
    characters = text[4].replace("&#160;", _QUADRANTS[0])
    if not set(characters) <= set(_QUADRANTS):
        return text[0]
    outline = "".join(_rectangles(characters, float(text[2]), float(text[3]) - _ABOVE_BASELINE))
    return f'<path class="{text[1]}" d="{outline}" shape-rendering="crispEdges"/>' if outline else ""


def _rectangles(characters: str, left: float, top: float) -> Iterator[str]:
    """Yield the path of each run of filled quadrants, first in the upper half of the row and then in the lower."""
    for half in (0, 1):
        quadrants = [_QUADRANTS.index(each) >> (2 * half + side) & 1 for each in characters for side in (0, 1)]
        x = left
        for is_filled, run in groupby(quadrants):
            width = len([*run]) * _COLUMN / 2
            if is_filled:
                yield f"M{x:.1f} {top + half * _ROW / 2:.1f}h{width:.1f}v{_ROW / 2 + 0.25:g}h{-width:.1f}z"
            x += width
