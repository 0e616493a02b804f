from pathlib import Path

import pytest

from solvers.checking.plays.checker import check_plays
from solvers.checking.plays.reader import load_plays, parse_plays
from solvers.checking.plays.writer import Play, plays_text
from solvers.errors import InputError
from solvers.formats.formulas import parse_formula
from solvers.formula import EXISTS, FORALL
from solvers.outline.inference.finder import find_outline
from solvers.runs.run import Run

COAT = """qbf 1
forall rain
exists coat in none light heavy
let dry = !rain | coat != none
rule "stay dry": dry
"""
FIXTURE = Path(__file__).parents[2] / "fixtures" / "v3" / "coat.plays"


def read(text, formula=COAT):
    formula = parse_formula(formula)
    return parse_plays(text, formula, find_outline(formula))


def test_the_stored_sample_opens_and_passes():
    formula = parse_formula(COAT)
    examples = load_plays(FIXTURE, formula, find_outline(formula))
    assert [(play.first_line, play.winner) for play in examples.plays] == [(3, EXISTS), (9, FORALL)]
    assert [line.player for line in examples.plays[0].lines] == [FORALL, EXISTS, None, None]
    assert examples.plays[1].moves == [1, -2, -3]
    assert check_plays(examples, Run()) == []


def test_a_play_built_in_python_reads_back():
    play = (
        Play("two\nlines").forall({"rain": True}).exists(coat="light").expect("dry").expect_that("rain").winner(EXISTS)
    )
    (first, second) = read(plays_text([play, play])).plays
    assert first.moves == second.moves == [1, 2, -3]
    assert [line.text for line in first.expectations] == ["expect dry", "assert rain"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("plays 2", "line 1: this qbftui reads version 1"),
        ("plays 1\n# nothing", "there is no play in it"),
        ("plays 1\nforall rian\nwinner exists", "line 2: 'rian' is no variable .* Did you mean 'rain'"),
        ("plays 1\nexists coat=havy\nwinner exists", "line 2: coat cannot be 'havy'"),
        ("plays 1\nexist coat=none\nwinner exists", "line 2: .* Did you mean 'exists'"),
        ("plays 1\n\nassert dyr | rain\nwinner exists", "line 3, column 8: .* Did you mean 'dry'"),
        ("plays 1\nforall rain\nwinner nobody", "line 3: the winner is"),
        ("plays 1\nforall rain\nexpect dry", "line 2: the play that starts here has no end"),
        ("plays 1\nexists dry\nwinner exists", "line 2: 'dry' is computed"),
        (
            "plays 1\nforall rain\nexpect -rain\nwinner exists",
            "line 3: this play contradicts itself: line 2 gives rain",
        ),
    ],
)
def test_a_mistake_in_the_file_gets_its_line(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
