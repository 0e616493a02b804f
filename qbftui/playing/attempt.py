"""An attempt at a strategy, a repair or a proof. Both front ends call it, and it scores and saves every change."""

from collections.abc import Sequence
from dataclasses import replace

from puzzles.pictures.picture import Picture
from puzzles.puzzle import Puzzle
from qbftui.course.task import AnswerVerdict, Task, TaskFormula
from qbftui.playing.answer_judge import AnswerJudge
from qbftui.playing.draft import AttemptStage, Draft, load_draft, save_draft
from qbftui.playing.store import Medal, Store
from solvers.runs.run import Limits
from solvers.text import counted


class Attempt:
    """A user's attempt at a puzzle that is answered in writing, with its draft, verdict and medal.

    It may be made in any thread. `start` ties it to the store, in the thread that uses it.
    """

    store: Store

    def __init__(self, puzzle: Puzzle, task: Task, picture: Picture | None) -> None:
        self.puzzle = puzzle
        self.task = task
        self.judge = AnswerJudge(task)
        self.draft = self.fresh_draft()
        self.verdict: AnswerVerdict | None = None
        """On the text as it is now."""
        self.tested: AnswerVerdict | None = None
        """The latest test's, which stays in sight while the text is mended."""
        self.medal = Medal.NONE
        self._picture = picture
        self._keeps_draft = False

    def fresh_draft(self) -> Draft:
        return Draft(AttemptStage.WRITE, self.task.start)

    def start(self, store: Store, keeps_draft: bool = True) -> None:
        """Connect to the store, and resume the saved draft. Without `keeps_draft`, only medals are saved."""
        self.store, self._keeps_draft = store, keeps_draft
        if keeps_draft and (saved := load_draft(store, self.puzzle.address)):
            self.resume(saved)

    def resume(self, saved: Draft) -> None:
        self.draft = replace(saved, step=AttemptStage.WRITE)

    def save(self) -> None:
        if self._keeps_draft:
            save_draft(self.store, self.puzzle.address, self.draft)

    def restart(self) -> None:
        """Start again with a fresh draft, keeping only the size of the best answer."""
        self.judge.close()
        self.draft = replace(self.fresh_draft(), best=self.draft.best)
        self.verdict = self.tested = None
        self.medal = Medal.NONE
        self.save()

    def close(self) -> None:
        self.judge.close()

    # What is to be shown

    @property
    def model(self) -> TaskFormula:
        """The formula, with the repair that was last tested."""
        return self.tested.model if self.tested and self.tested.model else self.task.model

    @property
    def play(self) -> tuple[int, ...]:
        return self.tested.play if self.tested else ()

    @property
    def picture(self) -> Picture | None:
        return self._picture and replace(self._picture, formula=self.model.formula)

    @property
    def is_won(self) -> bool:
        return self.verdict is not None and self.verdict.kind == "right"

    @property
    def is_helped(self) -> bool:
        return bool(self.why_no_star)

    @property
    def why_no_star(self) -> str:
        """The reason why a win would now earn no star, or nothing if it would earn one."""
        if self.puzzle.is_lesson:
            return "you had help or guessed wrongly. Start again for it" * self.draft.slipped
        if self.store.has_seen_answer(self.puzzle.address):
            return "you have seen this puzzle’s hint or answer"
        return "you made a wrong claim. Start again for it" * self.draft.slipped

    @property
    def cost_of_help(self) -> str:
        """What a hint or the answer would cost now, as a sentence, or nothing if there is nothing to lose."""
        if self.store.medal(self.puzzle.address) is Medal.CLEAN:
            return ""
        if self.puzzle.is_lesson:
            return "That costs the ★ of this try. You can start again for it." * (not self.draft.slipped)
        return "That costs this puzzle’s ★ for good." * (not self.store.has_seen_answer(self.puzzle.address))

    @property
    def instruction(self) -> str:
        return self.task.instruction

    def sizes(self) -> str:
        """Return the known sizes as text, such as `yours: 7 symbols · shortest known: 5 symbols`."""
        size = self.verdict.size if self.verdict else None
        best = None if self.is_won and self.draft.best == size else self.draft.best
        sizes = {"yours:": size, "your best:": best, "shortest known:": self.task.smallest}
        return " · ".join(
            f"{word} {counted(number, self.task.unit)}" for word, number in sizes.items() if number is not None
        )

    def praise(self) -> str:
        """Return the message for a right answer, which compares its size with the shortest known."""
        assert self.verdict
        size, smallest = self.verdict.size, self.task.smallest
        if size is None or smallest is None:
            return self.verdict.message
        lead = f"{self.verdict.message} It has {counted(size, self.task.unit)}"
        if size > smallest:
            return f"{lead}, and {smallest} can be done."
        return f"{lead}: the shortest known." if size == smallest else f"{lead}: below the shortest known, {smallest}."

    # Writing

    def write(self, text: str) -> None:
        """Save the answer's text, and have its notation checked."""
        if text != self.draft.text:
            self.draft.text = text
            self.save()
        self.verdict = None
        self.judge.ask(text, is_test=False)

    def test(self) -> None:
        """Start testing the current text. `poll` returns the verdict."""
        self.verdict = None
        self.judge.ask(self.draft.text, is_test=True)

    def poll(self, timeout: float = 0) -> AnswerVerdict | None:
        """Return the awaited verdict if it has arrived, and score it if the answer is right."""
        if not (verdict := self.judge.poll(timeout)):
            return None
        self.verdict = verdict
        if verdict.kind in ("wrong", "right"):
            self.tested = verdict
        if verdict.kind == "right":
            self._score(verdict)
        return verdict

    def answer_lines(self) -> list[str]:
        """Return the answer as the record of a win keeps it."""
        return self.draft.text.strip().split("\n")

    def judge_again(self, lines: Sequence[str], limits: Limits) -> AnswerVerdict:
        """Judge the lines of a recorded win again, in this process."""
        return self.task.judge("\n".join(lines), limits)

    def _score(self, verdict: AnswerVerdict) -> None:
        """Award the medal for a right answer, and record its size if it is the user's best."""
        self.medal = max(self.medal, Medal.WON if self.is_helped else Medal.CLEAN)
        self.store.award(self.puzzle.address, self.medal, self.answer_lines())
        self.draft.best = min((size for size in (verdict.size, self.draft.best) if size is not None), default=None)
        self.save()

    # Help, at the price of the star

    def _note_help(self) -> None:
        """Give up the star: in a lesson until the next restart, and elsewhere for good."""
        if self.puzzle.is_lesson:
            self.draft.slipped = True
            self.save()
        else:
            self.store.note_answer_seen(self.puzzle.address)

    def hint(self) -> str:
        """Return the puzzle's hint. If there is one, that gives up the star."""
        if not self.puzzle.hint:
            return "This puzzle has no hint."
        self._note_help()
        return self.puzzle.hint

    def reveal(self) -> list[str]:
        """Return the lines of the model answer, and give up the star."""
        if not self.task.answer:
            return ["This puzzle comes with no answer."]
        self._note_help()
        return self.task.answer.split("\n")
