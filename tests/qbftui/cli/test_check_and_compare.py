import json

import pytest
from click.testing import CliRunner

import qbftui
from qbftui.cli import check, compare
from solvers.checking.strategy_files import load_strategy
from tests.solvers.notation.test_formula_text import COAT
from tests.support.oracle import beats_every_reply
from tests.support.outside import CORPUS, needs_corpus

AUTHORED = CORPUS / "authored"


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a command among files that are given as keywords."""
    monkeypatch.chdir(tmp_path)

    def run(module, arguments, **files):
        for name, text in {"coat": COAT, **files}.items():
            (tmp_path / name).write_text(text.replace(" / ", "\n"), encoding="utf-8")
        return CliRunner().invoke(module.command, arguments.split(), catch_exceptions=False)

    return run


@pytest.mark.parametrize(
    ("arguments", "plan", "status", "starts"),
    [
        ("coat plan", "coat = light / layers = 2", 0, ["winning"]),
        ("coat plan", "coat = none", 3, ["losing", "play"]),
        ("coat plan", "rain = coat == none", 3, ["illegal"]),
        ("coat plan --assert expected", "coat = light / layers = 2", 0, ["winning", "holds"]),
        ("coat plan --assert expected", "coat = heavy / layers = 2", 3, ["winning", "broken", "play"]),
        ("coat plan --assert expected", "coat = none", 3, ["losing", "play"]),
        ("coat --assert expected --every-win", "", 3, ["broken", "play"]),
        ("coat --assert plan", "rain & !windy -> coat != none", 0, ["holds"]),
        ("coat --assert plan", "!rain", 3, ["broken", "play"]),
        ("coat", "", 2, []),
        ("coat plan --every-win", "coat = light", 2, []),
    ],
)
def test_check_exits_and_speaks_as_the_contract_says(run, arguments, plan, status, starts):
    outcome = run(check, arguments, plan=plan, expected="coat != heavy")
    results = [line.partition(":")[0] for line in outcome.stdout.splitlines() if not line.startswith(" ")]
    assert (outcome.exit_code, results) == (status, starts)


def test_a_partial_strategy_is_loaded_whole_for_play(tmp_path):
    (tmp_path / "plan").write_text("coat = heavy", encoding="utf-16")
    formula = qbftui.loads(COAT)
    assert beats_every_reply(formula, load_strategy(tmp_path / "plan", formula))


OTHER = "qbf 1 / forall windy rain / exists coat in heavy none light / exists hat / rule hat == windy / rule "


@pytest.mark.parametrize(
    ("other", "options", "status"),
    [
        (f"{OTHER} coat == (if rain then light else none)", "", 0),
        (f"{OTHER} coat != none", "", 3),
        (f"{OTHER} coat != none", "--on rain,windy", 0),
        (f"{OTHER} rain == (coat == light)", "--on coat", 0),
        ("qbf 1 / exists coat in none light heavy / forall rain windy", "", 3),
    ],
)
def test_compare_matches_moves_by_name_and_options_by_label(run, other, options, status):
    plan = "coat = if rain then light else none"
    assert run(compare, f"coat other --strategy plan {options}", other=other, plan=plan).exit_code == status


@pytest.mark.parametrize(
    ("options", "other", "words"),
    [
        ("--on cot", COAT, "Did you mean 'coat'"),
        ("--on coat", "qbf 1 / exists coat in red green", "options are not the same"),
        ("--on rain", "qbf 1 / exists rain", "∀'s in coat and ∃'s in other"),
        ("", "qbf 1 / exists x", "share no move"),
        ("--strategy plan", COAT, "does not win coat"),
    ],
)
def test_compare_refuses_what_cannot_be_compared(run, options, other, words):
    with pytest.raises(qbftui.QbfError, match=words):
        run(compare, f"coat other {options}", other=other, plan="coat = none")


def test_compare_goes_by_numbers_where_there_are_no_names(run):
    prefix = "p cnf 2 2 / a 1 0 / e 2 0"
    files = {"copy": f"{prefix} / 1 -2 0 / -1 2 0", "flip": f"{prefix} / 1 2 0 / -1 -2 0", "on": "1 2 0"}
    assert run(compare, "copy copy", **files).exit_code == 0
    assert run(compare, "copy flip", **files).exit_code == 3
    assert run(compare, "copy flip --on on", **files).exit_code == 3


@needs_corpus
def test_a_strategy_of_one_public_encoding_wins_the_other(run):
    shared = f"--on {AUTHORED / 'shared_variables.txt'}"
    assert run(compare, f"{AUTHORED / 'BOW_0.qdimacs'} {AUTHORED / 'BOW_1.qdimacs'} {shared}").exit_code == 0


def test_a_strategy_that_would_have_to_see_the_future_of_the_other_encoding_is_illegal_there(run):
    late = "qbf 1 / forall a / exists x / rule: x == a"
    early = "qbf 1 / exists x / forall a / exists y / rule: y == a"
    outcome = run(compare, "late early", late=late, early=early)
    assert (outcome.exit_code, "x reads a, which is played later" in outcome.output) == (3, True)


PLAYS = "plays 1 / forall rain -windy / exists coat=none / winner "


def test_check_plays_prints_json_and_exits_with_3_on_a_failure(run):
    assert json.loads(run(check, "coat --plays p --json", p=PLAYS + "forall").stdout) == {"ok": True, "failures": []}
    outcome = run(check, "coat --plays p --json", p=PLAYS + "exists")
    (failure,) = json.loads(outcome.stdout)["failures"]
    assert (outcome.exit_code, failure["kind"], failure["line"], failure["variable"]) == (3, "rejected", 3, "coat")
    assert [rule["name"] for rule in failure["rules"]] == ["stay dry", "soaked"]
