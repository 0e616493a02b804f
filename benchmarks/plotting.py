"""Plots as small SVG files that come out the same for the same figures."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

_STYLE = {"svg.fonttype": "none", "svg.hashsalt": "qbftui", "axes.spines.top": False, "axes.spines.right": False}


@contextmanager
def panels(path: Path, count: int, columns: int | None = None) -> Iterator[list[Axes]]:
    """Yield `count` axes, by default in one row, and save the figure at the end."""
    columns = columns or count
    rows = math.ceil(count / columns)
    with matplotlib.rc_context(_STYLE):  # type: ignore[arg-type]
        figure = Figure(figsize=(4.4 * columns, 3.6 * rows), layout="constrained")
        yield [figure.add_subplot(rows, columns, place + 1) for place in range(count)]
        path.parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(path, metadata={"Date": None, "Creator": None})


def draw_lines(axes: Axes, xs: Sequence[float], lines: Mapping[str, Sequence[float]], **labels: str) -> None:
    """Plot named lines. One whose name ends in `bound` is dashed, in the colour of the line before it."""
    colour = None
    for name, ys in lines.items():
        if name.endswith("bound"):
            axes.plot(xs, ys, "--", label=name, color=colour, linewidth=4, alpha=0.3)
        else:
            (line,) = axes.plot(xs, ys, "o-", label=name, markersize=3)
            colour = line.get_color()
    axes.set(**labels)
    if axes.get_yscale() == "linear":
        axes.set_ylim(bottom=0)
    if all(isinstance(x, int) for x in xs):
        axes.set_xticks(xs)
    axes.legend(frameon=False, fontsize="small")
