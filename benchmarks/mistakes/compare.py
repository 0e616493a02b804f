"""How often `compare` names a mistake, given the right version: python -m benchmarks.mistakes.compare"""

import re
from collections import Counter, defaultdict

import click
from click.testing import CliRunner

from benchmarks.measuring import print_table, with_progress
from benchmarks.mistakes.corpus import FaultyEncoding, read_cases
from qbftui.cli.compare import command

COLUMNS = ("cases", "strategy beaten", "with a faulty line", "that line named", "without one", "a difference named")


def outcome_of(case: FaultyEncoding) -> dict[str, bool]:
    """Compare the right version with the faulty one, and look for the mistake among the differences."""
    result = CliRunner().invoke(command, [str(case.right_path), str(case.path)], catch_exceptions=True)
    own = re.search(rf"Only {re.escape(str(case.path))} has:\n((?:    .*\n)+)", result.stdout)
    cited = set(map(int, re.findall(r"(?m)^    line (\d+):", own[1]))) if own else set()
    is_named = bool(re.search(r"(?m)^  Only .* has:|'s in block|is played later", result.stdout))
    if case.faulty_lines:
        found = {"with a faulty line": True, "that line named": bool(cited & case.faulty_lines)}
    else:
        found = {"without one": True, "a difference named": is_named}
    return {"cases": True, "strategy beaten": result.exit_code == 3} | found


@click.command(help=__doc__)
@click.option("--held-out", is_flag=True, help="Also run the generator that shapes no code.")
@click.option("--each", is_flag=True, help="Print the result of each case.")
def main(held_out: bool, each: bool) -> None:
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    for case in with_progress(read_cases(held_out), "mistakes"):
        found = [column for column, is_so in outcome_of(case).items() if is_so]
        totals[case.generator].update(found)
        if each:
            print(f"{case.name}: {', '.join(found[1:])} ({case.mistake})", flush=True)
    print_table(["generator", *COLUMNS], ([name, *(total[key] for key in COLUMNS)] for name, total in totals.items()))


if __name__ == "__main__":
    main()
