"""An ending names the rule that was broken."""

from qbftui import Game, load
from qbftui.game.commentary import ending
from qbftui.game.outlines import outline_for_play
from qbftui.sources import open_source
from solvers.formats.formulas import parse_formula
from solvers.formats.qdimacs import write_qdimacs


def ended(formula, user, play):
    game = Game(formula, user, "random")
    game.position.outline = outline_for_play(formula)
    while game.reply() is not None and not game.winner:
        game.play(*play(game))
    return game


def by_hints(game):
    return [literal for literal in game.hint().move if abs(literal) in game.position.open_moves()] or game.hint().move


def test_an_unsorted_input_breaks_the_goal_and_no_comparator():
    game = ended(load("refutations/almost-sorted"), "forall", by_hints)
    assert "the wires end up sorted" in ending(game.position)


def test_a_robot_that_misses_its_room_breaks_the_goal_and_no_rule_of_movement():
    formula = load("planning/blind-robot")
    game = Game(formula, "both")
    game.position.outline = outline_for_play(formula)
    while not game.winner:
        options = game.position.options()
        game.play(*next((each for each in options if each.label.endswith("right")), options[0]).literals)
    assert "the robot ends in room" in ending(game.position)


def test_without_a_stated_outline_the_wires_are_still_computed_forwards():
    formula = parse_formula(write_qdimacs(load("refutations/almost-sorted")))
    game = ended(formula, "forall", by_hints)
    broken, definitions = game.position.broken(), game.position.outline.definitions
    assert definitions
    for output, gate in definitions.items():
        assert gate.value(broken.true) in (None, output in broken.true) or -output not in broken.true
    defining = [set(clause) for output, gate in definitions.items() for clause in gate.definition(output)]
    assert set(formula.clauses[broken.clause]) not in defining


def test_a_plan_that_cannot_be_finished_blames_no_move_that_was_never_made():
    opened = open_source("planning/blocks-tower")
    game = Game(opened.formula, "both", board=opened.board)
    game.position.outline = outline_for_play(opened.formula)
    for move in ("A table to B", "A B to table"):
        game.play(move)
    assert (game.winner, ending(game.position).startswith("The moves that are left")) == ("forall", True)
