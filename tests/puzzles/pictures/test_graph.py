"""A drawn graph is read back as a person would read it: by following its lines."""

from hypothesis import given
from hypothesis import strategies as st

from puzzles.pictures.graph import draw_graph

LEFT, RIGHT, UP, DOWN = (-1, 0), (1, 0), (0, -1), (0, 1)
OPENINGS = {LEFT: "─╮╯┤┬┴┼", RIGHT: "─╭╰├┬┴┼", UP: "│╯╰┤├┴┼", DOWN: "│╮╭┤├┬┼"}


def followed(canvas, at, way):
    """The labels that a line leads to. It never runs to the left, and passes under any line that it crosses."""
    at = at[0] + way[0], at[1] + way[1]
    glyph = canvas.get(at)
    if not glyph:
        return set()
    if glyph.cell:
        return {int(glyph.cell)}
    if glyph.text == "▸":
        return followed(canvas, (at[0] + 1, at[1]), way)
    if way == RIGHT and glyph.text == "│":
        return followed(canvas, at, way)
    onward = [each for each in (RIGHT, UP, DOWN) if glyph.text in OPENINGS[each] and each != (-way[0], -way[1])]
    ends = {each: followed(canvas, at, each) for each in onward if each == UP or not is_below_a_label(canvas, at)}
    return set().union(*ends.values())


def is_below_a_label(canvas, at):
    x, y = at
    while (x, y) in canvas and canvas[x, y].text in "│┤╯":
        y -= 1
    return y < at[1] and (x, y) in canvas and bool(canvas[x, y].cell)


@given(st.sets(st.tuples(st.integers(0, 7), st.integers(0, 7)).filter(lambda pair: pair[0] < pair[1]), max_size=14))
def test_the_lines_join_exactly_the_nodes_that_edges_join(pairs):
    nodes = {node for pair in pairs for node in pair}
    edges = {node: {target for source, target in pairs if source == node} for node in nodes}
    read = {}
    for canvas in draw_graph({node: "n" * (1 + node % 3) for node in nodes}, edges):
        for node in {glyph.cell for glyph in canvas.values() if glyph.cell}:
            x, y = max(at for at, glyph in canvas.items() if glyph.cell == node)
            read[int(node)] = followed(canvas, (x + 1, y), RIGHT)
    assert read == edges
