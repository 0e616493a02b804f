"""How long an answer takes to be judged in each bundled strategy and repair, through the process that judges it.

python -m benchmarks.judging
"""

from collections.abc import Iterator
from contextlib import closing
from functools import partial
from statistics import median

from benchmarks.measuring import milliseconds, print_table, seconds_for, with_progress
from puzzles.catalogue import bundled_set
from qbftui.course.strategy_task import StrategyTask
from qbftui.course.task import Task
from qbftui.playing.answer_judge import AnswerJudge
from qbftui.playing.attempts import open_attempt

_TARGET = 0.3


def _wrong_answer(task: Task) -> str:
    """Return a wrong answer to a task: each move's first option, or the formula unrepaired."""
    if isinstance(task, StrategyTask):
        return "\n".join(f"{move.name} = {move.value.options[0].label}" for move in task.wanted)
    return task.start


def _judge(judge: AnswerJudge, text: str, expected: str) -> None:
    judge.ask(text, is_test=expected != "readable")
    while not (verdict := judge.poll(timeout=1)):
        pass
    assert verdict.kind == expected, verdict


def _times(set_name: str) -> Iterator[tuple[str, float, str]]:
    """Yield the time to judge each puzzle's answers. The first also starts the judging process."""
    for puzzle in with_progress(bundled_set(set_name).puzzles, set_name):
        task = open_attempt(puzzle).task
        cases = [("start", task.answer, "readable"), ("wrong answer", _wrong_answer(task), "wrong")]
        with closing(AnswerJudge(task)) as judge:
            for name, text, expected in [*cases, ("right answer", task.answer, "right")]:
                yield name, seconds_for(partial(_judge, judge, text, expected)), puzzle.id


def main() -> None:
    rows = []
    for set_name in ("strategies", "repairs"):
        measured = list(_times(set_name))
        for case in ("right answer", "wrong answer", "start"):
            times = [(seconds, puzzle) for name, seconds, puzzle in measured if name == case]
            worst, where = max(times)
            middle = median(seconds for seconds, _ in times)
            late = sum(seconds > _TARGET for seconds, _ in times)
            rows.append([set_name, case, len(times), milliseconds(middle), f"{milliseconds(worst)} ({where})", late])
    print_table(["set", "", "puzzles", "median", "slowest", f"over {milliseconds(_TARGET)}"], rows)


if __name__ == "__main__":
    main()
