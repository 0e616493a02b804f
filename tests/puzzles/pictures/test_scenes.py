import shutil
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from textual.geometry import Size

from puzzles.catalogue import path_puzzles
from puzzles.manifest import read_set
from puzzles.pictures.figures import Disc, Label, Polygon, Scale
from puzzles.pictures.lookup import find_picture
from puzzles.pictures.picture_file import read_picture
from qbftui.ui.styled_text import width_of
from qbftui.ui.widgets.picture_frames import fitted_frame, fitted_lines, fitted_size
from qbftui.ui.widgets.picture_lines import Highlights
from solvers.errors import InputError
from solvers.formula import EXISTS, Formula, Prefix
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


def lamps(folder, shapes, parts=""):
    """A picture of the variables on1 and on2, whose scene has these shapes."""
    path = folder / "lamps.picture.toml"
    path.write_text(f'version = 2\n[[view]]\nrows = ["."]\n[scene]\nshape = [{shapes}]\n[scene.part]\n{parts}')
    return read_picture(path, Formula(Prefix([(EXISTS, [1, 2])]), [], {1: "on1", 2: "on2"}))


def shown(picture, true):
    return [*picture.scene.visible(picture.facts(true)).values()]


def test_a_repeated_shape_steps_on_and_fills_in_its_index(tmp_path):
    picture = lamps(tmp_path, '{ for = "n in 1..2", at = [1, 0], step = [3, 1], text = "$n is {on$n}" }')
    assert [(each.at, each.figure.text) for each in shown(picture, {1, -2})] == [((1, 0), "1 is 1"), ((4, 1), "2 is 0")]


def test_a_group_passes_on_its_place_size_colour_and_condition(tmp_path):
    group = '{ group = "lamp", at = [5, 0], size = 2, colour = "red", when = "on1 | on2" }'
    picture = lamps(tmp_path, group, 'lamp = [{ at = [0, 1], disc = 1 }, { disc = 3, colour = "dim", when = "!on2" }]')
    (bulb,) = shown(picture, {1, 2})
    assert (bulb.at, bulb.figure, bulb.colour) == ((5, 0), Disc(2, centre=(0, 2)), "red")
    assert [each.colour for each in shown(picture, {1, -2})] == ["red", "dim"]
    assert shown(picture, {-1, -2}) == []


@pytest.mark.parametrize(
    ("shapes", "complaint"),
    [
        ('{ group = "lump" }', "'lump' is not in"),
        ('{ group = "itself" }', "inside too many others"),
        ('{ for = "n in 1..x", disc = 1 }', "'for' takes a letter"),
        ('{ for = "n in 1..3", disc = 1, when = "on$n" }', "'on3' is no variable"),
        ('{ for = "n in 1..999", group = [{ for = "m in 1..999", group = [] }] }', "at most 10,000 shapes"),
    ],
)
def test_a_faulty_group_or_repetition_is_refused(tmp_path, shapes, complaint):
    with pytest.raises(InputError, match=complaint):
        lamps(tmp_path, shapes, 'itself = [{ group = "itself" }]')


def test_a_preview_differs_from_a_move_in_its_characters_alone(tmp_path):
    picture = lamps(tmp_path, '{ box = [2, 2], colour = "tile", cell = "on1" }, { disc = 0.7, when = "on1" }')

    def characters(true, after, chosen=()):
        return set(text_of(fitted_frame(picture, Size(40, 12), true, after).lines(Highlights(chosen))))

    assert characters({1}, None) & set("█·╱▶◀") == {"█"}
    assert characters((), {1}, {"on1"}) & set("█·╱▶◀") == set("·▶◀")
    assert characters({1}, {-1}) & set("█·╱▶◀") == {"╱"}


DRAWN = {puzzle.id: puzzle for puzzle in path_puzzles() if puzzle.picture}


@pytest.mark.parametrize("puzzle", DRAWN.values(), ids=DRAWN)
def test_a_picture_file_on_the_path_has_a_scene_that_fits_a_small_screen(puzzle):
    scene = find_picture(*puzzle.load(), puzzle).scene
    assert scene.fitted(37, 11 if puzzle.kind == "play" else 8)


def test_the_row_of_coins_adds_up_what_each_player_takes():
    puzzle = DRAWN["strategies/coin-row"]
    picture = find_picture(*puzzle.load(), puzzle)
    values = {value.name: value for value in (*picture.formula.domains, *picture.formula.stated.values)}
    laid = {"a": 1, "b": 2, "c": 4, "d": 4}
    coins = {lit for name, worth in laid.items() for lit in values[name].move(values[name].labelled(str(worth)))}
    for ends in product((True, False), repeat=3):
        row = [*laid.values()]
        mine = sum([row.pop(0 if left else -1) for left in ends][::2])
        turns = {picture.formula.find_literal(f"left{n}") * (1 if left else -1) for n, left in enumerate(ends, 1)}
        labels = {each.figure.text for each in shown(picture, coins | turns) if isinstance(each.figure, Label)}
        assert {f"you have {mine}", f"∀ has {11 - mine}"} <= labels
