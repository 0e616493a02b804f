"""A small graph without cycles, drawn from left to right. Lines that merely cross do not touch."""

from collections.abc import Collection, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from statistics import fmean
from typing import NamedTuple

from puzzles.pictures.canvas import Canvas, Glyph, columns

Edges = Mapping[int, Collection[int]]

_JOINTS = {"lr": "─", "ud": "│", "ld": "╮", "lu": "╯", "rd": "╭", "ru": "╰", "lud": "┤", "rud": "├"}
_JOINTS |= {"lrd": "┬", "lru": "┴", "lrud": "┼"}


class _Stop(NamedTuple):
    """A node in its own layer, or the line that carries its edges through a later layer."""

    node: int
    layer: int


def draw_graph(labels: Mapping[int, str], edges: Edges) -> list[Canvas]:
    """Draw each connected part of a graph on its own canvas. A label's glyphs have the node's number as their cell."""
    return [_Drawing(labels, {node: edges[node] for node in part}).canvas for part in _connected_parts(edges)]


def _connected_parts(edges: Edges) -> list[list[int]]:
    """Return the nodes of each weakly connected component, sorted."""
    parts: list[set[int]] = []
    for node, targets in edges.items():
        joined = {node, *targets}
        touched = [part for part in parts if part & joined]
        parts = [*(part for part in parts if part not in touched), joined.union(*touched)]
    return sorted(sorted(part) for part in parts)


def _layers_of(edges: Edges) -> dict[int, int]:
    """Assign each node its leftmost possible layer, but put a node without predecessors next to its first target."""
    layers = dict.fromkeys(edges, 0)
    for node in reversed([*TopologicalSorter(edges).static_order()]):
        for target in edges[node]:
            layers[target] = max(layers[target], layers[node] + 1)
    for node in [node for node, layer in layers.items() if layer == 0 and edges[node]]:
        layers[node] = min(layers[target] for target in edges[node]) - 1
    return layers


class _Drawing:
    def __init__(self, labels: Mapping[int, str], edges: Edges) -> None:
        self.canvas = Canvas()
        self.labels = labels
        self.layers = _layers_of(edges)
        self.rows: dict[_Stop, int] = {}
        self.sources: dict[_Stop, list[_Stop]] = {_Stop(node, layer): [] for node, layer in self.layers.items()}
        for node, targets in edges.items():
            for target in targets:
                for layer in range(self.layers[node] + 1, self.layers[target]):
                    self.sources[_Stop(node, layer)] = [_Stop(node, layer - 1)]
                self.sources[_Stop(target, self.layers[target])].append(_Stop(node, self.layers[target] - 1))
        x = 0
        for layer in range(max(self.layers.values()) + 1):
            x = self.draw_layer([stop for stop in self.sources if stop.layer == layer], x)

    def draw_layer(self, stops: list[_Stop], x: int) -> int:
        """Draw one layer and the edges out of it, starting at column `x`. Return the column of the next layer.

        Each edge ends on a row of its own, and each source that has to turn gets a column of its own.
        """
        stops.sort(key=self.rank)
        try:
            ends = self.place(stops, keep_clear=False)
            turning = self.in_order_of_turning(ends)
        except CycleError:
            ends = self.place(stops, keep_clear=True)
            turning = self.in_order_of_turning(ends)
        x += bool(turning)
        arrival = x + len(turning) + 1 if ends else x - 2
        for source, rows in ends.items():
            self.draw_edges(
                self.rows[source],
                rows,
                x - bool(turning),
                x + turning.index(source) if source in turning else x,
                arrival,
            )
        width = max(len(columns(self.labels[stop.node])) for stop in stops if self.layers[stop.node] == stop.layer)
        for stop in stops:
            self.draw_stop(stop, ends, arrival, arrival + width + 3)
        return arrival + width + 3

    def rank(self, stop: _Stop) -> tuple[float, ...]:
        """Return a sort key that puts a node level with its predecessors, or else near its siblings."""
        if self.sources[stop]:
            return 0, fmean(self.rows[source] for source in self.sources[stop])
        return 1, min((target.node for target, sources in self.sources.items() if stop in sources), default=0)

    def place(self, stops: Sequence[_Stop], keep_clear: bool) -> dict[_Stop, dict[_Stop, int]]:
        """Choose the row on which each source reaches each target. With `keep_clear`, avoid other sources' rows."""
        ends: dict[_Stop, dict[_Stop, int]] = {}
        taken = {self.rows[source] for stop in stops for source in self.sources[stop]} if keep_clear else set()
        row = 0
        for stop in stops:
            rows: list[int] = []
            for source in sorted(self.sources[stop], key=self.rows.__getitem__):
                row = row if rows else max(row, self.rows[source])
                while row in taken and row != self.rows[source]:
                    row += 1
                ends.setdefault(source, {})[stop] = row
                rows.append(row)
                row += 1
            self.rows[stop] = rows[0] if rows else row
            row += not rows
        return ends

    def in_order_of_turning(self, ends: Mapping[_Stop, Mapping[_Stop, int]]) -> list[_Stop]:
        """Order the sources so that each leaves its row before another's edge runs along it."""
        turning = [source for source, rows in ends.items() if set(rows.values()) != {self.rows[source]}]
        earlier = {
            source: [other for other in turning if other != source and self.rows[other] in ends[source].values()]
            for source in turning
        }
        return [*TopologicalSorter(earlier).static_order()]

    def draw_edges(self, start: int, ends: Mapping[_Stop, int], left: int, turn: int, right: int) -> None:
        """Draw the lines from one row to the rows of its successors, with the bend at column `turn`."""
        rows = set(ends.values())
        top, bottom = min(start, *rows), max(start, *rows)
        self.draw_across(range(left, turn), start)
        for y in range(top, bottom + 1):
            ways = "l" * (y == start) + "r" * (y in rows) + "u" * (y > top) + "d" * (y < bottom)
            if ways != "lr" or (turn, y) not in self.canvas:
                self.canvas[turn, y] = Glyph(_JOINTS[ways])
        for y in rows:
            self.draw_across(range(turn + 1, right), y)

    def draw_across(self, xs: range, y: int) -> None:
        for x in xs:
            self.canvas.setdefault((x, y), Glyph("─"))

    def draw_stop(self, stop: _Stop, ends: Mapping[_Stop, Mapping[_Stop, int]], left: int, right: int) -> None:
        """Draw a node's label in its own layer, or a straight line where an edge only passes through."""
        row = self.rows[stop]
        if self.layers[stop.node] != stop.layer:
            self.draw_across(range(left, right), row)
            return
        label = self.labels[stop.node]
        self.canvas.write(left + 2, row, label, cell=str(stop.node))
        if any(stop in sources for sources in self.sources.values()):
            self.draw_across(range(left + 3 + len(columns(label)), right), row)
        arriving = [ends[source][stop] for source in self.sources[stop]]
        if arriving:
            self.canvas.write(left, row, "▸")
        for y in range(row + 1, max(arriving, default=row) + 1):
            self.canvas.write(left, y, "──╯" if y == max(arriving) else "──┤" if y in arriving else "  │")
