"""`play --plain` in values."""

from tests.support.outside import ENCODINGS, run_qbftui

TIC_TAC_TOE = ENCODINGS / "right-7.qdimacs"


def test_a_play_is_told_in_moves_and_in_what_became_true():
    output = run_qbftui("play", TIC_TAC_TOE, "--as", "both", stdin="mx1=b2\no2 = 0\nc3\n").stdout
    assert "exists plays mx1 = b2\n  X1_b2 true, by “X move at 1" in output
    assert "forall plays o2 = 0\n  mo2_a1, O2_a1 true" in output
    assert "exists plays mx3 = c3" in output
    assert "= 0 is forced" not in output


def test_a_bare_number_is_still_a_variable_and_not_an_option():
    output = run_qbftui("play", TIC_TAC_TOE, "--as", "both", stdin="23\n46 -47\n").stdout
    assert {"23", "46", "-47"} <= set(output.splitlines()[-2].split())


HELPERS = "c move variables\ne 1 2 0\nc state\ne 3 4 0\na 5 0\ne 6 0\n"
CLAUSES = "1 3 4 0\n" * 10 + "5 6 -3 0\n-5 -6 -4 0\n" * 6


def test_a_script_sets_helpers_itself_until_it_names_a_value(tmp_path):
    (tmp_path / "f").write_text(f"p cnf 6 22\n{HELPERS}{CLAUSES}")
    (tmp_path / "outline").write_text("outline 1\nnumber m = 1 2\nhelpers 3 4\n")

    def assignment(moves):
        process = run_qbftui("play", tmp_path / "f", "--as", "both", "--outline", tmp_path / "outline", stdin=moves)
        assert process.stderr == ""
        return {abs(int(word)) for word in process.stdout.splitlines()[-2].split()[1:]}

    assert assignment("f\nf\n") == {1, 2}
    assert assignment("m=0\n") >= {1, 2, 3, 4}


def test_a_board_needs_no_manifest(tmp_path):
    run_qbftui("generate", "nim", "--heaps", "1,2", "-o", tmp_path / "f", "--board", tmp_path / "board")
    assert "exists plays b2" in run_qbftui("play", tmp_path / "f", "--board", tmp_path / "board", stdin="b2\n").stdout
