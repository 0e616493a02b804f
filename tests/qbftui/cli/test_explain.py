import csv
import json

import pytest
from click.testing import CliRunner

import qbftui
from qbftui.cli.explain import command
from tests.support.outside import ENCODINGS, run_qbftui

with (ENCODINGS / "expected.tsv").open(encoding="utf-8") as table:
    FAULTY_LINES = {row["file"]: {*map(int, row["lines"].split())} for row in csv.DictReader(table, delimiter="\t")}


def printed(*arguments):
    return CliRunner().invoke(command, [*map(str, arguments), "--timeout", "120"], catch_exceptions=False).stdout


@pytest.mark.parametrize("suffix", ["qdimacs", "qcir"])
@pytest.mark.parametrize("name", ["wrong-sign", "illegal-move-not-excused"])
def test_the_faulty_rule_comes_first_with_a_proved_cure(name, suffix):
    lines = printed(ENCODINGS / f"{name}.{suffix}").splitlines()
    first = next(place for place, line in enumerate(lines) if line.startswith("   1."))
    assert int(lines[first].split("line ")[1].split(":")[0]) in FAULTY_LINES[f"{name}.{suffix}"]
    assert any("Proved: true if" in line for line in lines[first + 1 : first + 3])
    assert len(lines) <= 40


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("wrong-block.qdimacs", "mx5 (line 231) may belong after ∀'s o4 (line 232)"),
        ("wrong-block.qcir", "m5 (line 5) may belong after ∀'s m4 (line 6)"),
        ("missing-frame.qdimacs", "A rule may be missing: X4_a1 → X3_a1"),
        ("missing-frame.qcir", "Proved: false if line 151 reads  O4_a1 ↔ O2_a1 ∨ put4_a1"),
        ("right-7.qdimacs", "No slack was found"),
        ("right-7.qcir", "No slack was found"),
    ],
)
def test_what_is_said_of_a_block_and_of_slack(name, advice):
    assert advice in printed(ENCODINGS / name)


def test_json_has_rules_that_are_false_together_and_a_core_within_them():
    formula = qbftui.load(ENCODINGS / "wrong-sign.qdimacs")
    answer = json.loads(printed(ENCODINGS / "wrong-sign.qdimacs", "--json"))
    numbers = [number for rule in answer["rules"] for number in rule["clauses"]]
    kept = type(formula)(formula.prefix, [formula.clauses[number - 1] for number in numbers])
    assert qbftui.solve(kept, "expansion").truth is False
    assert {formula.line(number - 1) for number in answer["rules"][0]["clauses"]} == FAULTY_LINES["wrong-sign.qdimacs"]
    assert {member["clause"] for member in answer["core"]} <= set(numbers)
    assert (answer["minimal"], answer["checked"]) == (True, True)


def test_clauses_lists_the_core():
    assert "clauses are enough, and none of them can go:" in printed(ENCODINGS / "right-5.qdimacs", "--clauses")


def test_a_line_that_the_author_believes_in_is_played_in_values():
    text = printed(ENCODINGS / "right-7.qdimacs", "--assume", "mx1=a1, o2=4; mx3 = a1")
    assert "With mx1 = a1, o2 = 4, mx3 = a1 fixed" in text
    assert "mx3[c] → ¬X2[c]" in text


@pytest.mark.parametrize(
    ("file", "moves", "complaint"),
    [
        ("right-7.qdimacs", "mx1=z9", "mx1 cannot be 'z9'"),
        ("right-7.qdimacs", "mx1=a1 mx1=a2", "two different values"),
        ("right-7.qcir", "legal1", "computed, not played"),
    ],
)
def test_an_impossible_assumption_is_refused(file, moves, complaint):
    with pytest.raises(qbftui.IllegalMove, match=complaint):
        qbftui.explain(qbftui.load(ENCODINGS / file), assume=moves)


def test_with_no_time_at_all_nothing_is_claimed():
    process = run_qbftui("explain", ENCODINGS / "wrong-sign.qdimacs", "--timeout", 0, "--json")
    answer = json.loads(process.stdout)
    assert (process.returncode, answer["truth"], answer["rules"]) == (0, None, [])


def test_a_rule_of_a_model_is_cited_by_its_call():
    model = qbftui.Model()
    rain, coat, hat = model.forall("rain"), model.exists("coat"), model.exists("hat")
    model.rule("stay dry", ~rain | coat)
    model.rule("look good", hat)
    model.rule("stay cool", ~coat)
    explanation = qbftui.explain(model.formula())
    assert {rule.name for rule in explanation.rules} == {"stay dry", "stay cool"}
    assert all("test_explain.py, line" in rule.origin and rule.origin in str(explanation) for rule in explanation.rules)


def test_the_rules_of_one_call_are_compared_with_each_other():
    model = qbftui.Model()
    signals = [model.forall(f"in{step}") for step in range(12)]
    lamps = [model.exists(f"lamp{step}") for step in range(12)]
    for step, (signal, lamp) in enumerate(zip(signals, lamps, strict=True)):
        model.rule(f"lit {step}", signal | lamp if step == 7 else ~signal | lamp)
    model.rule("dark when idle", model.any(signals) | ~model.any(lamps))
    first = qbftui.explain(model.formula(), 120).rules[0]
    assert (first.name, first.true_without) == ("lit 7", True)
    assert "differs from the rules like it" in first.evidence[0]
