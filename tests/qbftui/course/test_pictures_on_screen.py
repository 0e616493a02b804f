import re
from itertools import pairwise

import pytest

from qbftui.playing.store import Medal, Store
from qbftui.ui.widgets import scene_lines
from tests.support.screens import SMALL, click_on, play_app, press, running, screen_text


async def test_a_click_on_a_place_names_it():
    async with running(app := play_app("boards/geography-world"), SMALL) as pilot:
        await click_on(pilot, "Luanda")
        assert app.screen.game.position.board.state(app.screen.game.position.true).history[0][1].label == "Luanda"


async def test_a_click_on_a_hole_puts_the_pigeon_there():
    async with running(app := play_app("bug-hunts/five-pigeons"), SMALL) as pilot:
        await click_on(pilot, "· │ · │  ")
        assert app.screen.formula.find_literal("ada@3") in app.screen.game.assignment


async def test_the_chosen_move_is_drawn_before_it_is_made():
    async with running(app := play_app("boards/edge-reply"), SMALL) as pilot:
        before = app.export_screenshot()
        await press(pilot, "down")
        assert app.export_screenshot() != before
        assert not app.screen.game.moves


async def test_the_graph_follows_a_draft_of_the_switches():
    async with running(app := play_app("implications/sabotage"), SMALL) as pilot:

        def has_arrow():
            graph = app.screen.panes.stage
            return any(re.search(r" lamp → (\S+, )*fan", graph.text(row)) for row in range(graph.count()))

        assert not has_arrow()
        await press(pilot, "space")
        assert has_arrow()
        assert not app.screen.game.moves


async def test_a_papers_game_starts_after_its_questions():
    async with running(app := play_app("papers/apt-figure"), SMALL) as pilot:
        await press(pilot, "t", "m", "e")
        assert app.screen.game.assignment == ()
        await press(pilot, "3", "2", "t", "t", "f")
    assert Store().medals() == {"papers/apt-figure": Medal.CLEAN}


async def test_the_panes_show_the_position_that_a_question_is_about():
    async with running(app := play_app("papers/qcdcl-learns"), SMALL) as pilot:
        for _ in range(2):
            assert app.screen.game.moves == []
            assert "∃ a=0 b=0  ▸  ∀ u=0  ▸  ∃ c d" in screen_text(app)
            assert "3 ✓ ¬a ∨ ¬u ∨ d" in screen_text(app)
            await press(pilot, "1", "1", "1")
            assert app.screen.game.moves[0].player == "exists"
            await press(pilot, "R")


def formula_pane(app):
    pane = app.screen.panes.formula
    return " ".join(" ".join(map(pane.text, range(pane.count()))).split())


@pytest.mark.parametrize(
    ("puzzle", "sentences"),
    [
        ("boards/edge-reply", ["X1:c1 means “X plays c1 in move 1”", "O does not play c1", "X marks an empty cell."]),
        ("boards/edge-reply", ["If X plays c1, then c1 is taken", "free@c1/2 means “c1 is free", "won/1 means “X has"]),
        ("boards/nim-two-heaps", ["X is you, and O is ∀."]),
        ("boards/chomp-two-rows", ["X leaves only the poison by move 5.", "X bites a square that is there."]),
        ("refutations/stable", ["▸ the ant gets a stall that it likes", "stall 4 holds one animal at most"]),
        ("riddles/two-eggs", ["answer 2 fits the earlier ones", "floor 10 is not in doubt"]),
    ],
)
async def test_beside_a_picture_the_formula_is_told_in_whole_sentences(puzzle, sentences):
    async with running(app := play_app(puzzle), SMALL):
        assert [each for each in sentences if each not in formula_pane(app)] == []
        assert not re.search(r"bits|gates|\w\.\d|\w…", screen_text(app))


async def test_on_a_narrow_screen_the_board_has_all_the_room():
    async with running(app := play_app("boards/edge-reply"), (64, 24)):
        assert "Board │ Formula │ Trail" in screen_text(app)


async def test_the_graph_shows_the_loop_that_was_built_and_only_arrows_that_exist():
    async with running(app := play_app("implications/vicious-circle"), (140, 30)) as pilot:
        assert "Loop" not in screen_text(app)
        await press(pilot, "right", "right", "space", "enter")
        graph = app.screen.panes.stage
        rows = [graph.text(row).strip() for row in range(graph.count())]
    loop = rows[0].removeprefix("Loop: ").split(" → ")
    assert (loop[0], loop[-1], "¬horn" in loop, len(loop)) == ("horn", "horn", True, 5)
    switched_on = ["fan ∨ horn", "¬fan ∨ horn", "¬bell ∨ ¬horn", "¬horn ∨ bell"]
    clauses = [{*clause.split(" ∨ ")} for clause in switched_on]
    arrows = [
        *pairwise(loop),
        *((row.split()[0], end) for row in rows[2:] for end in re.findall(r"[→,] ([^ ,]+)", row)),
    ]
    assert len(arrows) == len(loop) - 1 + 8
    assert all({f"¬{start}".replace("¬¬", ""), end} in clauses for start, end in arrows)


@pytest.mark.parametrize("name", ["forced-moves", "universal-reduction", "pure-literals", "the-bridge"])
async def test_a_lessons_captions_are_whole_on_a_small_screen(name):
    async with running(app := play_app(f"tutorial/{name}"), SMALL):
        beside_the_picture = " ".join(" ".join(re.findall(r"[│╮╯]│(.*)│", screen_text(app))).split())
        assert [rule.name for rule in app.screen.formula.stated.rules if rule.name not in beside_the_picture] == []


def test_a_label_stays_visible_where_the_shape_behind_it_is_too_small():
    ground, dark = (scene_lines._GROUND,) * 2, scene_lines._COLOURS["background"]
    (piece,) = scene_lines._row(ground, ground, ((0, ("a", dark)),))
    assert (piece.text, piece.style) == ("a", "bold $foreground 100% on $background")
