"""Example plays against brute force, and the blame for mistakes that were planted by hand."""

from itertools import product

import pytest
from hypothesis import given, settings

import qbftui
from qbftui import Play
from solvers.checking.plays import referee
from solvers.checking.plays.checker import check_plays
from solvers.checking.plays.failures import ClueKind, FailureKind
from solvers.checking.plays.reader import parse_plays
from solvers.checking.plays.wording import failure_lines
from solvers.checking.plays.writer import plays_text
from solvers.outline.inference.finder import find_outline
from solvers.runs.run import Run
from tests.support.encodings import encodings
from tests.support.formulas import rngs
from tests.support.oracle import matrix_holds, order_of_play


def exists_wins(formula, fixed, conditions=()):
    """Whether ∃ wins with some literals fixed, if it must also satisfy these clauses."""
    order = [(player, v) for player, v in order_of_play(formula) if v not in fixed and -v not in fixed]

    def value(literals):
        if len(literals) == len(fixed) + len(order):
            return matrix_holds(formula, literals) and all(set(literals) & set(clause) for clause in conditions)
        player, variable = order[len(literals) - len(fixed)]
        return (any if player == "exists" else all)(value([*literals, each]) for each in (variable, -variable))

    return value(list(fixed))


def random_play(rng, formula):
    """Return a play, its moves, and its expectations as clauses by the number of their line within the play."""
    play, moves, expected = Play(), [], {}
    unstated = []
    for player, variable in order_of_play(formula):
        literal, dice = rng.choice((variable, -variable)), rng.random()
        if dice < 0.5:
            getattr(play, player)(literal)
            moves.append(literal)
        elif dice < 0.75 and player == "exists":
            play.expect(literal)
            expected[len(moves) + len(expected)] = [literal]
        elif dice < 0.9 and player == "exists" and unstated:
            other = rng.choice(unstated)
            play.expect_that(f"`+{other}` -> {'!' * (literal < 0)}`+{variable}`")
            expected[len(moves) + len(expected)] = [-other, literal]
        else:
            unstated.append(variable)
    return play, moves, expected


@pytest.mark.parametrize("branches", [32, 0], ids=["expanded", "by an engine"])
@settings(max_examples=60, derandomize=True, deadline=None)
@given(sample=encodings(most_variables=8), rng=rngs())
def test_verdicts_and_evidence_agree_with_enumeration(branches, sample, rng):
    formula = sample.formula
    drawn = [(*random_play(rng, formula), rng.choice(["exists", "forall"])) for _ in range(5)]
    examples = parse_plays(
        plays_text(play.winner(winner) for play, *_, winner in drawn), formula, find_outline(formula)
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(referee, "_BRANCHES_PER_ENGINE_CALL", branches)
        failures = [each for each in check_plays(examples, Run()) if each.kind is not FailureKind.ORDER]
    for play, (_, moves, expected, winner) in zip(examples.plays, drawn, strict=True):
        failure = next((each for each in failures if each.play is play), None)
        if winner == "exists":
            assert (failure is None) == exists_wins(formula, moves, expected.values())
        else:
            assert (failure is None) != exists_wins(formula, moves)
        if failure:
            assert failure_lines(examples, failure)[0].startswith(f"{failure.kind}: plays, line {failure.line_number}")
        if failure and winner == "forall":
            clauses = list(expected.values())
            lost = (at for count, at in enumerate(expected, 1) if not exists_wins(formula, moves, clauses[:count]))
            assert failure.line_number == play.first_line + next(lost, len(play.lines))
        if failure and winner == "exists" and sample.form == "clauses":
            broken = [clue.demands[0].clause for clue in failure.clues if clue.kind is ClueKind.BROKEN]
            gates = [index for rule in examples.outline.rules if rule.gates for index in rule.clauses]
            blamed = type(formula)(formula.prefix, [formula.clauses[index] for index in broken + gates])
            assert not exists_wins(blamed, moves, expected.values())


LAMP = """c 1 on0 / c 2 press1 / c 3 on1 / c 4 press2 / c 5 on2 / p cnf 5 10 / e 1 2 3 0 / a 4 0 / e 5 0 / -1 0
-1 2 3 0 / 1 -2 3 0 / -1 -2 -3 0 / 1 2 -3 0
-3 4 5 0 / 3 -4 5 0 / -3 -4 -5 0 / 3 4 -5 0 / 5 0""".replace(" / ", "\n")


def lamp_plays():
    """Each player may press a switch, and ∃ wins if the lamp ends up on."""
    for first, second in product((False, True), repeat=2):
        play = Play().expect(on0=False).exists(press1=first).expect(on1=first)
        yield play.forall(press2=second).expect(on2=first != second).winner("exists" if first != second else "forall")


def first_failure(text, plays):
    return qbftui.check(qbftui.loads(text), plays=plays).failures[0]


def test_a_right_formula_passes():
    assert str(qbftui.check(qbftui.loads(LAMP), plays=lamp_plays())) == "passed: 4 plays (2 won by ∃, 2 by ∀)"


def test_a_rejected_play_names_the_clause_and_the_value():
    failure = first_failure(LAMP.replace("3 -4 5 0", "3 -4 -5 0"), lamp_plays())
    assert (failure.kind, failure.variable) == ("rejected", "on2")
    assert [7 in rule.clauses for rule in failure.rules] == [True]


def test_an_accepted_play_names_the_value_that_nothing_sets():
    report = qbftui.check(qbftui.loads(LAMP.replace("1 2 -3 0", "1 2 -3 -2 0")), plays=lamp_plays())
    assert [(each.kind, each.variable, each.line) for each in report.failures] == [("accepted", "on1", 4)]
    assert "let off by on0 = 0, press1 = 0" in str(report)


def test_a_weak_goal_is_shown_with_what_meets_it():
    report = qbftui.check(qbftui.loads(LAMP.replace("\n5 0", "\n5 3 0")), plays=lamp_plays())
    (failure,) = report.failures
    assert (failure.kind, failure.variable, failure.rules[0].clauses) == ("accepted", None, [10])
    assert "met by on1 = 1" in str(report)


@pytest.mark.parametrize(
    ("prefix", "variable", "message"),
    [
        ("e 1 2 3 4 5 0", "press2", "press2 is a move of ∀, but the prefix gives it to ∃"),
        ("e 1 0\na 4 0\ne 2 3 5 0", "press2", "press2 is played after press1, but the prefix has it before"),
        ("e 1 2 3 5 0\na 4 0", "on2", "on2 depends on ∀'s move press2"),
    ],
)
def test_a_wrong_prefix_names_the_move(prefix, variable, message):
    text = LAMP.replace("e 1 2 3 0\na 4 0\ne 5 0", prefix).replace("\n5 0", "\n5 -5 0")
    plays = [str(play).replace("winner forall", "winner exists") for play in lamp_plays()]
    failure = first_failure(text, plays)
    assert (failure.kind, failure.variable) == ("order", variable)
    assert message in failure.message


LIFTED = """qbf 1
exists move in 0..3
forall position in 0..3
exists occupied
rule "placed": position == move -> occupied
rule "empty elsewhere": position != move -> !occupied
rule "goal": position == 2 -> occupied
"""
LIFTED_PLAYS = [
    Play().exists(move=move).expect_that(f"position == {move} <-> occupied").winner(winner)
    for move, winner in enumerate(["forall", "forall", "exists", "forall"])
]


def test_a_lifted_encoding_is_checked_at_every_position():
    assert qbftui.check(qbftui.loads(LIFTED), plays=LIFTED_PLAYS)
    report = qbftui.check(qbftui.loads(LIFTED.replace("position != move", "position < move")), plays=LIFTED_PLAYS)
    assert (report.failures[0].variable, report.rule) == ("occupied", "empty elsewhere")
    assert "∀ picks position = 2" in str(report)


def test_an_existential_position_is_named():
    assert first_failure(LIFTED.replace("forall position", "exists position"), LIFTED_PLAYS).variable == "position"


def test_an_assumption_that_is_too_strong_is_blamed():
    text = 'qbf 1\nforall a b\nassume "not both": !a\nrule "goal": b'
    assert first_failure(text, "forall a -b\nwinner forall").rules[0].name == "not both"


def test_a_wrong_number_is_the_mistake_of_its_definition_and_not_of_the_play():
    text = 'qbf 1\nexists a b in 0..3\nlet total = a - b\nrule "goal": total < 9'
    failure = first_failure(text, "exists a=2 b=1\nexpect total=3\nwinner exists")
    assert (failure.kind, failure.line, failure.rules[0].name) == ("rejected", 2, "total")


def test_a_gate_that_was_not_conjoined_is_found():
    text = "#QCIR-G14\nexists(a, b)\noutput(top)\ngoal = or(a, b)\nforgotten = or(-a, -b)\ntop = and(goal)"
    failure = first_failure(text, "exists a b\nwinner forall\nexists a -b\nwinner exists")
    assert failure.rules[0].evidence[0].startswith("line 5: forgotten")


def test_an_assertion_that_contradicts_the_moves_is_refused():
    with pytest.raises(qbftui.QbfError, match="line 2: this play contradicts itself"):
        qbftui.check(qbftui.loads(LIFTED), plays="exists move=1\nassert move > 1\nwinner forall")
