import shutil
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from puzzles.drawings.registry import DRAWINGS
from puzzles.manifest import read_set
from puzzles.pictures.facts import Facts
from puzzles.pictures.lookup import find_picture
from puzzles.puzzle import Puzzle
from puzzles.recipes import encode
from qbftui.course.glance import Glance
from solvers.errors import InputError
from solvers.formula import EXISTS, Formula, Prefix
from solvers.notation.parser import parse_expression

STORED = Path(__file__).parents[2] / "fixtures" / "v2" / "set"


def picture_of(family, **parameters):
    recipe = {"family": family, **parameters}
    return find_picture(*encode(recipe), Puzzle("some/id", "some/id", "", None, recipe=recipe))


def drawn_after(picture, **labels):
    """With only the moves set: a picture needs no propagation."""
    values = {value.name: value for value in picture.formula.stated.values}
    return picture.lines(
        {lit for name, label in labels.items() for lit in values[name].move(values[name].labelled(label))}
    )


def test_a_stored_set_keeps_its_picture_its_rules_and_its_questions():
    stored = read_set(STORED)
    (crates,), (towers,) = stored.puzzles, stored.retired
    formula, board = crates.load()
    picture = find_picture(formula, board, crates)
    assert picture.lines(()) == ["[box]  [?]", "----- -----  ? kg"]
    assert picture.lines({-1, 2}) == [" [1]", "[box]", "----- -----  1 kg"]
    assert picture.variables_of(picture.views[0], "crate") == {1, 2}
    assert [rule.name for rule in formula.stated.rules] == ["a full crate stays down", "an empty crate goes up"]
    assert (crates.rules, crates.assist, crates.predictions[0].choices) == (
        "Nothing heavy goes on top.",
        True,
        ("full", "up"),
    )
    assert len(towers.load()[1].turns) == 3


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        (("version = 1", "version = 3"), "line 1: this qbftui reads files that start with 'version = 1' or"),
        (("if full", "if ful"), "line 4: 'ful' is no variable"),
        (("1 + (", "1 + (("), "line 4: .*never closed"),
        (("{weight} kg", "{mass} kg"), "line 7: view 1: 'mass' is no variable"),
        (('"green"', '"link=x"'), "cell 3: cases 1: 'link=x' is no colour"),
        (('on = "left"', 'on = "shelf"'), "line 24: view 1: cell 4: 'shelf' is no cell to rest on"),
        (('name = "box"', 'name = "left"'), "line 23: .*a name of its own"),
    ],
)
def test_a_faulty_picture_is_refused_with_its_place(tmp_path, change, complaint):
    shutil.copytree(STORED, tmp_path / "set")
    path = tmp_path / "set" / "crates.picture.toml"
    path.write_text(path.read_text().replace(*change))
    puzzle = read_set(tmp_path / "set").puzzles[0]
    with pytest.raises(InputError, match=complaint):
        find_picture(*puzzle.load(), puzzle)


CONDITIONS = st.recursive(
    st.sampled_from("abc").map(lambda name: (name, name)),
    lambda parts: st.builds(
        lambda form, x, y, z: (form[0].format(x[0], y[0], z[0]), form[1].format(x[1], y[1], z[1])),
        st.sampled_from(
            [
                ("({} & {})", "({} and {})"),
                ("({} | !{})", "({} or not {})"),
                ("({} ^ {})", "({} != {})"),
                ("({} -> {})", "({} <= {})"),
                ("(if {} then {} else {})", "({1} if {0} else {2})"),
                ("(count({}, {}) * 2 > 1 + {})", "(({} + {}) * 2 > 1 + {})"),
            ]
        ),
        parts,
        parts,
        parts,
    ),
    max_leaves=8,
)


@given(CONDITIONS, st.lists(st.sampled_from([(True,), (False,), (True, False)]), min_size=3, max_size=3))
def test_what_is_known_holds_however_the_rest_is_set(condition, possible):
    formula = Formula(Prefix([(EXISTS, [1, 2, 3])]), [], {1: "a", 2: "b", 3: "c"})
    true = {variable if values[0] else -variable for variable, values in enumerate(possible, 1) if len(values) == 1}
    outcomes = {eval(condition[1], dict(zip("abc", values, strict=True))) for values in product(*possible)}
    fact = Facts(formula, true, {}, {}).evaluate(parse_expression(condition[0]))
    assert outcomes == {fact} or (fact is None and len(true) < 3)


@pytest.mark.parametrize("family", DRAWINGS)
def test_every_drawing_follows_a_game_to_its_end(family):
    picture = picture_of(family)
    glance = Glance(picture.formula, picture.board)
    at_first = [picture.draw(view, ()) for view in picture.views]
    while not glance.winner:
        glance.play(glance.decisions()[0][-1])
    assert all(
        picture.draw(view, glance.trail.true) != first for view, first in zip(picture.views, at_first, strict=True)
    )


def test_discs_rest_on_each_other():
    lines = drawn_after(picture_of("hanoi", start="AAB", steps=5), move1="1:AB")
    assert lines[2:5] == ["   │      ▆▆▆      │", " ▆▆▆▆▆  ▆▆▆▆▆▆▆    │", "▀▀▀▀▀▀▀ ▀▀▀▀▀▀▀ ▀▀▀▀▀▀▀"]


def test_blocks_are_stacked_beside_their_goal():
    lines = drawn_after(picture_of("blocks", start="AC,B", goal="CBA"), move1="C A to B")
    assert [line.split() for line in lines[:3]] == [["[A]"], ["[C]", "[B]"], ["[A]", "[B]", "[C]"]]


def test_the_robot_may_be_wherever_some_start_leads():
    picture = picture_of("corridor", rooms=4, goal=2, steps=4)

    def rooms(**labels):
        return "".join(char for char in drawn_after(picture, **labels)[2] if char in "●·")

    assert [rooms(), rooms(step1="left", step2="left"), rooms(step1="left", start="4")] == ["●●●●", "●●··", "··●·"]


def test_a_product_is_written_out():
    assert "5 × 7 = 35" in drawn_after(picture_of("prime", number=35, bits=3), p="5", q="7")


def test_a_cell_of_a_board_stands_for_the_variables_that_are_named_after_it():
    picture = picture_of("tic-tac-toe", position="X../.O./..X", turns=2)
    names = set(map(picture.formula.name, picture.variables_of(picture.views[0], "b1")))
    assert {"O1:b1", "X2:b1"} <= names
    assert all("b1" in name for name in names)
