"""Plots as small SVG files that come out the same for the same figures."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

_STYLE = {"svg.fonttype": "none", "svg.hashsalt": "qbftui", "axes.spines.top": False, "axes.spines.right": False}


@contextmanager
def panels(path: Path, count: int) -> Iterator[list[Axes]]:
    """Axes side by side, which are saved at the end."""
    with matplotlib.rc_context(_STYLE):  # type: ignore[arg-type]
        figure = Figure(figsize=(4.4 * count, 3.6), layout="constrained")
        yield [figure.add_subplot(1, count, place + 1) for place in range(count)]
        path.parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(path, metadata={"Date": None, "Creator": None})


def draw_lines(axes: Axes, xs: Sequence[float], lines: Mapping[str, Sequence[float]], **labels: str) -> None:
    """A line whose name ends in `bound` is dashed."""
    for name, ys in lines.items():
        axes.plot(xs, ys, "--" if name.endswith("bound") else "o-", label=name, markersize=3)
    axes.set(**labels)
    axes.legend(frameon=False)
