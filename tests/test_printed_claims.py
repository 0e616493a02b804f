"""What `explain`, `check` and `compare` print is read back, and checked by enumeration or by the text's meaning."""

import json
import re
from dataclasses import replace
from itertools import product

import pytest
from click.testing import CliRunner
from hypothesis import assume, given, settings

from qbftui import check, load, loads
from qbftui.cli.main import qbftui
from tests.solvers.notation.meaning import random_game
from tests.support.formulas import named_text, rngs
from tests.support.oracle import matrix_holds, truth_by_enumeration
from tests.support.outside import CORPUS, needs_corpus


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("claims")

    def save(text, name="a"):
        (folder / name).write_text(text, encoding="utf-8")
        return folder / name

    return save


def run(*words):
    result = CliRunner().invoke(qbftui, [*map(str, words)], catch_exceptions=False)
    assert "bug in qbftui" not in result.stdout
    return result


def with_clauses(formula, numbers):
    return replace(formula, clauses=[formula.clauses[number - 1] for number in numbers])


def printed_moves(lines):
    """The `name = value` pairs of the lines of a play."""
    moves = (line.split("→")[0] for line in lines if re.match(r"\s*[∃∀] \S+ = ", line))
    return dict(pair for line in moves for pair in re.findall(r"(\S+) = ([^\s,]+)", line))


def as_game_moves(game, moves):
    def option(move):
        text = moves[move.name]
        return next(each for each in move.options if str(each) == text) if move.options else text == "1"

    return {move.name: option(move) for move in game.moves if move.name in moves}


def completions(game, played):
    rest = [move for move in game.moves if move.name not in played]
    for options in product(*(move.options or (False, True) for move in rest)):
        yield played | {move.name: option for move, option in zip(rest, options, strict=True)}


def winner_with(game, titles, fixed):
    """The winner if only these of ∃'s rules bind, and the fixed moves are known from the start."""
    duties = [duty for duty in game.duties if duty[1] == "forall" or duty[2] in titles]
    moves = [move for move in game.moves if move.name not in fixed]
    duties = [(*duty[:3], lambda played, holds=duty[3]: holds(played | fixed)) for duty in duties]
    return game._replace(duties=duties, moves=moves).winner()


@settings(max_examples=80)
@given(rngs())
def test_explain_on_named_clauses(saved, rng):
    formula = load(path := saved(named_text(rng)))
    assumed = [rng.choice((each, -each)) for each in rng.sample(formula.prefix.variables, rng.choice((0, 1, 2)))]
    answer = json.loads(run("explain", path, "--json", "--assume", " ".join(map(str, assumed))).stdout)
    assert answer["truth"] == truth_by_enumeration(formula, assumed)
    if answer["truth"]:
        moves = (answer["first_moves"] or {}).get("winning", [])
        assert all(truth_by_enumeration(formula, [*assumed, *move]) for move in moves)
        assert len(set(map(tuple, moves))) == len(moves)
        return
    everything, listed = range(1, len(formula.clauses) + 1), [set(rule["clauses"]) for rule in answer["rules"]]
    core = {member["clause"] for member in answer["core"]}
    for groups in (listed, [{number} for number in core]):
        whole = set().union(*groups)
        assert not truth_by_enumeration(with_clauses(formula, whole), assumed)
        assert all(truth_by_enumeration(with_clauses(formula, whole - group), assumed) for group in groups)
    for rule in (each for each in answer["rules"] if each["true_without"] is not None):
        rest = with_clauses(formula, set(everything).difference(rule["clauses"]))
        assert truth_by_enumeration(rest, assumed) == rule["true_without"]
    play = answer["play"]
    assert set(assumed) <= set(play)
    assert len(set(map(abs, play))) == len(play)
    assert not matrix_holds(with_clauses(formula, core), play)


@settings(max_examples=120)
@given(rngs())
def test_explain_on_the_notation(saved, rng):
    game = random_game(rng)
    path, choices = saved(game.text), [move for move in game.moves if move.options and len(move.options) > 1]
    fixed = {move.name: rng.choice(move.options) for move in rng.sample(choices, min(len(choices), rng.randint(0, 1)))}
    assumption = " ".join(f"{name}={option}" for name, option in fixed.items())
    answer = json.loads(run("explain", path, "--json", "--assume", assumption).stdout)
    lines = run("explain", path, "--assume", assumption).stdout.splitlines()
    binding = {title for _, whose, title, _ in game.duties if whose == "exists"}
    winner = winner_with(game, binding, fixed)
    assert answer["truth"] == (winner == "exists")
    assert all(f"{name} = {option}" in lines[0] for name, option in fixed.items())
    played = as_game_moves(game, printed_moves(answer["moves"]))
    assert all(played.get(name, option) == option for name, option in fixed.items())
    assert all(game.first_broken(whole)[0] != winner for whole in completions(game, played | fixed))
    if winner == "exists":
        return
    listed = {rule["name"] for rule in answer["rules"]} & binding
    assert winner_with(game, listed, fixed) == "forall"
    assert all(winner_with(game, listed - {title}, fixed) == "exists" for title in listed)
    for rule in (each for each in answer["rules"] if each["true_without"] is not None):
        assert (winner_with(game, binding - {rule["name"]}, fixed) == "exists") == rule["true_without"]
    broken = re.search(r"\br\d", answer["reasons"][-1])[0]
    holds = next(holds for _, _, title, holds in game.duties if title == broken)
    assert broken in listed
    assert not any(map(holds, completions(game, played | fixed)))


@settings(max_examples=120)
@given(rngs())
def test_check_names_the_first_rule_that_its_play_breaks(rng):
    game, player = random_game(rng), rng.choice(["exists", "forall"])
    own = [move for move in game.moves if move.player == player]
    assume(own)
    choices = {
        move.name: rng.choice(move.options or (False, True)) for move in rng.sample(own, rng.randint(1, len(own)))
    }
    text = "\n".join(f"{name} = {json.dumps(choice)}" for name, choice in choices.items())
    report = check(loads(game.text), text)
    fixed = {name: lambda played, choice=choice: choice for name, choice in choices.items()}
    assert report.ok == (game.winner(fixed=fixed) == player)
    if not report.ok:
        moves = {name: str(int(each) if isinstance(each, bool) else each) for name, each in report.moves.items()}
        for played in completions(game, as_game_moves(game, moves)):
            whose, title = game.first_broken(played)
            assert (whose, title) == (player, report.rule if title else None)


def assert_the_blamed_clause_is_false(formula, output):
    play = [*map(int, output.splitlines()[-1].split()[1:])]
    assert sorted(map(abs, play)) == sorted(formula.prefix.variables)
    is_satisfied = "That satisfies the formula" in output
    assert matrix_holds(formula, play) == is_satisfied
    if not is_satisfied:
        number = int(re.search(r"clause (\d+) \(line \d+\) is false", output)[1])
        assert set(play).isdisjoint(formula.clauses[number - 1])
    return play


@settings(max_examples=80)
@given(rngs())
def test_compare_on_two_versions_of_named_clauses(saved, rng):
    lines = named_text(rng).splitlines()
    place = rng.choice([place for place, line in enumerate(lines) if re.match(r"-?\d", line)])
    first, *rest = lines[place].split()
    edited = [*lines[:place], " ".join([str(-int(first)), *rest]), *lines[place + 1 :]]
    paths = saved("\n".join(lines)), saved("\n".join(edited), "b")
    one, other = map(load, paths)
    result = run("compare", *paths, "--on", " ".join(one.names.values()))
    if result.exit_code == 0:
        assert truth_by_enumeration(one) == truth_by_enumeration(other)
        return
    play = assert_the_blamed_clause_is_false(other, result.stdout)
    assert matrix_holds(one, play) == truth_by_enumeration(one) != matrix_holds(other, play)
    assert set(re.findall(r"(?m)^    line (\d+): .*← false", result.stdout)) == {str(place + 1)}


@needs_corpus
def test_compare_blames_the_dropped_rule_of_a_public_encoding():
    paths = [CORPUS / "mistakes" / "bule" / f"{name}-F.qdimacs.xz" for name in ("p12", "right")]
    output = run("compare", *paths, "--on", " ".join(load(paths[0]).names.values())).stdout
    play = assert_the_blamed_clause_is_false(load(paths[1]), output)
    assert matrix_holds(load(paths[0]), play)
    assert re.search(r"\(line (\d+)\) is false", output)[1] == re.search(r"line (\d+): .*← false", output)[1]
