"""Strategies and repairs in lines."""

import pytest
from click.testing import CliRunner

from qbftui.cli.play import command
from qbftui.playing.store import Medal, Store


def played(address, typed, *options):
    result = CliRunner().invoke(command, [address, "--plain", *options], input=typed, catch_exceptions=False)
    assert result.exit_code == 0
    return result


def test_a_mistake_goes_to_standard_error_and_a_counter_play_is_told_and_drawn():
    result = played("strategies/eight-stones", "reply1 = tak1\nreply2 = 1\n\nreply1 = 1\ntest\nkeep\nreply2 = 1\n")
    assert "Line 1, column 10: 'tak1' is not declared" in result.stderr
    assert "no line yet for reply2" in result.stderr
    assert "  ∃ reply1 = 1\n  ∀ take2 = " in result.stdout
    assert "∀ ∃ ∀" in result.stdout
    assert result.stdout.endswith("result: unfinished\n")


def test_a_mistake_in_the_order_is_repaired_and_a_script_leaves_the_draft_alone():
    Store.shared().set_setting("draft repairs/shell-game", "mine")
    result = played("repairs/shell-game", "ball=2 point = 2\nball=9\nnone\n7\norder\n∃ point in 1..3\n∀ ball in 1..3\n")
    assert [line.split()[1] for line in result.stderr.splitlines()] == ["∃", "'9'", "type"]
    assert result.stdout.endswith("result: solved\n")
    assert Store.shared().medals() == {"repairs/shell-game": Medal.CLEAN}
    assert Store.shared().setting("draft repairs/shell-game") == "mine"


@pytest.mark.parametrize("name", ["turnstile", "early-helper"])
def test_the_answers_of_the_steps_can_be_asked_for(name):
    assert played(f"repairs/{name}", "answer\nnotation\nshow\nquit\n").stderr == ""
    assert Store.shared().has_seen_answer(f"repairs/{name}")


def test_winning_one_game_of_its_formula_earns_nothing():
    assert played("strategies/contrary", "", "--as", "none").stdout.endswith("result: forall wins\n")
    assert played("strategies/fox", "look1=2 look2=3 look3=3 look4=2\n", "--as", "exists").stdout.endswith(
        "exists wins\n"
    )
    assert Store.shared().medals() == {}
