import shutil
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from textual.geometry import Size

from puzzles.manifest import read_set
from puzzles.pictures.figures import Disc, Polygon, Scale
from puzzles.pictures.lookup import find_picture
from qbftui.ui.styled_text import width_of
from qbftui.ui.widgets.picture_frames import fitted_frame, fitted_lines, fitted_size
from solvers.errors import InputError
from tests.puzzles.pictures.test_pictures import picture_of

STORED = Path(__file__).parents[2] / "fixtures" / "v3" / "scene"


def signal(folder=STORED):
    (puzzle,) = read_set(folder).puzzles
    return find_picture(*puzzle.load(), puzzle)


def text_of(lines):
    return "\n".join("".join(piece.text for piece in line) for line in lines)


def colours_of(lines):
    return {word for line in lines for piece in line for word in piece.style.split()}


def test_a_stored_scene_shows_the_shapes_whose_conditions_hold():
    before, after = (fitted_lines(signal(), Size(40, 20), true) for true in ({1}, {1, 2}))
    assert ("gate ?" in text_of(before), "gate 1" in text_of(after)) == (True, True)
    assert colours_of(before) & {"$accent", "$primary"} == {"$accent"}
    assert colours_of(after) & {"$accent", "$primary"} == {"$accent", "$primary"}


def test_a_room_too_small_for_the_scene_gets_the_text_view():
    assert text_of(fitted_lines(signal(), Size(40, 3), {1, -2})) == "train 1, gate 0"


@given(st.integers(20, 200), st.integers(8, 60))
def test_a_scene_fits_its_room_and_a_click_on_a_cell_finds_it(width, height):
    picture, room = signal(), Size(width, height)
    lines, frame = fitted_lines(picture, room), fitted_frame(picture, room, ())
    assert fitted_size(picture, room) == (max(map(width_of, lines)), len(lines))
    assert (max(map(width_of, lines)) <= width, len(lines) <= height) == (True, True)
    assert all(frame.cell_at(*place) == cell for cell, place in frame.places.items())


def test_a_board_grows_with_its_room():
    picture = picture_of("hex", position=".../.../...")
    heights = [fitted_size(picture, Size(3 * rows, rows)).height for rows in (12, 20, 30, 44)]
    assert heights == sorted(set(heights))
    assert heights[-1] > 33


@pytest.mark.parametrize(
    ("figure", "area"), [(Disc(1), 3.14), (Disc(1, hole=0.5), 2.36), (Polygon(((0, 0), (2, 0), (0, 1))), 1)]
)
def test_a_figure_covers_its_area(figure, area):
    pixels = sum(span.right - span.left for span in figure.spans(Scale(28, 14)))
    assert pixels / (56 * 28) == pytest.approx(area, rel=0.05)


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        (("disc = 0.4", "disc = -1"), "'disc' must be a number"),
        (("disc = 0.4, hole = 0.2,", ""), "a shape needs one of"),
        (("[1, 2]", "[1, nan]"), "'at' takes pairs"),
        (("[[0, 1], [2, 1]]", "[[0, 1]]"), "at least 2 points"),
        (('"gate {gate}"', '"gate {door}"'), "'door' is no variable"),
        (("smallest = 2", "smallest = 99"), "'smallest' runs from"),
    ],
)
def test_a_faulty_scene_is_refused_with_its_place(tmp_path, change, complaint):
    path = shutil.copytree(STORED, tmp_path / "set") / "signal.picture.toml"
    path.write_text(path.read_text().replace(*change))
    with pytest.raises(InputError, match=rf"line \d+: .*{complaint}"):
        signal(tmp_path / "set")
