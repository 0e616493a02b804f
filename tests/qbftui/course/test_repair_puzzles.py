"""The bundled repairs, and how a repair is judged."""

from functools import cache
from itertools import permutations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from puzzles.catalogue import bundled_set, find_puzzle
from qbftui import solve
from qbftui.course.repair_text import ORDER
from qbftui.playing.attempts import open_attempt
from solvers.runs.run import Limits
from tests.support.oracle import matrix_holds

PUZZLES = (*bundled_set("repairs").retired, *bundled_set("repairs").puzzles)
each_puzzle = pytest.mark.parametrize("puzzle", PUZZLES, ids=lambda puzzle: puzzle.id)


@cache
def task_of(name):
    puzzle = find_puzzle(f"repairs/{name.removeprefix('repairs/')}")
    return open_attempt(puzzle).task


def judged(task, text):
    return task.judge(text, Limits(jobs=1))


def exists_wins(model, labels):
    play = [each for move in model.moves for each in move.value.labelled(str(labels[move.name])).literals]
    return matrix_holds(model.formula, play)


def first_breach(*duties):
    """Whether ∃ wins, from each duty in order as a player and whether they keep it."""
    return next((player == "∀" for player, is_kept in duties if not is_kept), True)


def has_pair(*marks):
    return any(one + 1 == other for one, other in permutations(marks, 2))


def fair_marks(*marks):
    return [("∃∀"[turn % 2], mark not in marks[:turn]) for turn, mark in enumerate(marks)]


def fair_takes(*takes):
    return [("∃∀"[turn % 2], sum(takes[: turn + 1]) <= 5) for turn in range(len(takes))]


def purse_is_sound(add1, spend1, add2, spend2, add3, spend3):
    changes = [add1 - spend1, add2 - spend2, add3 - spend3]
    return all(1 <= 2 + sum(changes[:days]) <= 4 for days in (1, 2, 3))


def robot_succeeds(door0, lamp0, act, door1, lamp1):
    follows = (door1, lamp1) == (door0 or act == "push", lamp0 != (act == "flick"))
    return follows and door1 and lamp1


def lights_are_right(north, east, siren, green_north, green_east):
    wanted = {(1, 0)} if siren else {each for each, waits in (((1, 0), north), ((0, 1), east)) if waits} or {(0, 0)}
    return first_breach(("∀", north or not siren), ("∃", (green_north, green_east) in wanted))


def auction_is_won(bid1, offer1, bid2, offer2):
    paying = ("∃", bid1 <= 3), ("∀", offer1 <= 4), ("∃", bid1 + bid2 <= 3), ("∀", offer1 + offer2 <= 4)
    return first_breach(*paying, ("∃", bid1 > offer1 or bid2 > offer2))


STORIES = {
    "umbrella": lambda rain, umbrella: rain == umbrella,
    "turnstile": lambda ticket, full, open: open == (ticket and not full),
    "lift": lambda adults, children, go: go == (0 < 2 * adults + children <= 6),
    "alarm": lambda armed, door, window, siren: siren == (armed and (door or window)),
    "night-shift": lambda ill, weekend, ann, bob, cy: ann + bob + cy == 1 and ill + ann < 2 and weekend + cy < 2,
    "snow-in-summer": lambda snow, heat, boots: first_breach(("∀", snow + heat < 2), ("∃", snow <= boots <= 1 - heat)),
    "shell-game": lambda ball, point: ball == point,
    "fair-weather": lambda reef, lamp, wind, fog: (wind and fog) or (reef >= wind and lamp >= fog),
    "bridge": lambda beams, lorries: lorries <= beams <= 3,
    "high-card": lambda mine, theirs: mine >= theirs,
    "poltergeist": robot_succeeds,
    "savings": purse_is_sound,
    "claimed-win": lambda a, b, c, won: won and a + b + c == 2,
    "early-helper": lambda mode, note, a, b, out: note == (a and b) and out == (min if mode else max)(a, b),
    "too-late": lambda x1, o2, x3, o4, x5: first_breach(*fair_takes(x1, o2, x3, o4, x5)),
    "pairs-1": lambda x1, o2, x3: True,
    "pairs-2": lambda x1, o2, x3: x3 not in (x1, o2),
    "pairs-3": lambda x1, o2, x3: first_breach(*fair_marks(x1, o2, x3)),
    "pairs-4": lambda x1, o2, x3: first_breach(*fair_marks(x1, o2, x3), ("∃", has_pair(x1, x3))),
    "pairs-5": lambda x1, o2, x3, o4, x5: first_breach(
        *fair_marks(x1, o2, x3, o4, x5),
        ("∀", not has_pair(x1, x3)),
        ("∃", not has_pair(o2, o4)),
        ("∃", has_pair(x1, x3, x5)),
    ),
    "crossing": lights_are_right,
    "auction": auction_is_won,
}
"""Whether ∃ wins a play, written from each story and not from its formula."""


def plays_of(model):
    options = [[int(o.label) if o.label.isdecimal() else o.label for o in move.value.options] for move in model.moves]
    return [dict(zip((move.name for move in model.moves), labels, strict=True)) for labels in product(*options)]


def test_there_are_enough_and_the_last_give_only_the_story():
    assert len(PUZZLES) >= 16
    assert [task_of(puzzle.id).model.outline.rules for puzzle in PUZZLES[-2:]] == [(), ()]


@each_puzzle
def test_the_intended_formula_says_what_the_story_says(puzzle):
    meant, story = task_of(puzzle.id).meant, STORIES[puzzle.id.removeprefix("repairs/")]
    for labels in plays_of(meant):
        assert exists_wins(meant, labels) == bool(story(**labels)), labels
    assert solve(puzzle.load()[0], "cegar").truth is puzzle.truth


@each_puzzle
def test_the_answer_passes_and_the_unrepaired_the_empty_and_the_trivial_fail(puzzle):
    task = task_of(puzzle.id)
    assert judged(task, task.answer).kind == "right"
    for blamed in map(task.blaming, task.faults):
        assert judged(blamed, blamed.start).kind == "wrong"
        for text in ("", "# gone", "true", "| true", "rule: true", "rule: false", "assume: true", "assume: false"):
            assert judged(blamed, text).kind in ("wrong", "unreadable"), text


@each_puzzle
def test_whatever_may_be_accused_can_be_mended_and_the_evidence_is_real(puzzle):
    task = task_of(puzzle.id)
    for blamed in map(task.blaming, task.faults[1:]):
        assert judged(blamed, f"{blamed.start}\n{task.answer}").kind == "right"
    if task.evidence:
        labels = {move.name: move.label(task.evidence) for move in task.model.moves}
        assert exists_wins(task.model, labels) != exists_wins(task.meant, labels)
    else:
        assert task.faults == [ORDER]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("umbrella", "let wet = rain & !umbrella\nrule: !wet"),
        ("umbrella", "rule: rain == umbrella"),
        ("high-card", 'assume "apart": mine - theirs != 0'),
        ("early-helper", "exists mode\nforall b\nforall a\nexists out\nexists note"),
    ],
)
def test_any_answer_that_means_the_same_passes(name, text):
    assert judged(task_of(name), text).kind == "right"


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("high-card", "rule: theirs != mine", "By the story, ∃ wins: ∀ breaks “another card”"),
        ("too-late", "assume: o4 <= left3 & o2 <= left1", "∀ breaks “move 2”"),
        ("shell-game", "forall ball in 1..3\nexists point in 1..3", "∀ chooses ball before ∃ chooses point"),
        ("shell-game", "exists point ball in 1..3", "∃ chooses ball"),
        ("shell-game", "exists point in 1..2\nforall ball in 1..3", "must have the options 1..3"),
        ("pairs-1", "exists x1 x3 in 1..5", "Nobody plays 'o2'"),
        ("pairs-1", "exists x1 x3 in 1..5\nforall o2 in 1..5", "∃ chooses x3 before ∀ chooses o2"),
        ("umbrella", "exists cheat\nrule: cheat", "'cheat' is no move"),
        ("alarm", "let other = door", "upsets another line"),
        ("umbrella", "\nrule: rain -> umbrela", "Line 2, column 15"),
    ],
)
def test_a_wrong_answer_is_told_why(name, text, words):
    verdict = judged(task_of(name), text)
    assert verdict.kind != "right"
    assert words in verdict.words


@given(st.sets(st.tuples(*[st.booleans()] * 3), max_size=3), st.sets(st.tuples(st.booleans(), st.booleans())))
def test_a_verdict_agrees_with_trying_every_play(forbidden, excused):
    def cube(values):
        return " & ".join(
            "!" * (not value) + name for name, value in zip(("snow", "heat", "boots"), values, strict=False)
        )

    def wins_as_written(snow, heat, boots):
        return (snow, heat) in excused or ((snow, heat, boots) not in forbidden and snow <= boots <= 1 - heat)

    lines = [*(f"rule: !({cube(each)})" for each in forbidden), *(f"assume: !({cube(each)})" for each in excused)]
    task = task_of("snow-in-summer")
    telling = [play for play in plays_of(task.meant) if wins_as_written(**play) != STORIES["snow-in-summer"](**play)]
    verdict = judged(task, "\n".join(lines))
    assert verdict.kind == ("wrong" if telling else "right")
    assert not telling or {move.name: int(move.label(verdict.play)) for move in task.model.moves} in telling
