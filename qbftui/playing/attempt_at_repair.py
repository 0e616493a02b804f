"""The two steps before a repair is written: find a play that shows the mistake, and accuse what is to blame."""

from collections.abc import Sequence

from qbftui.course.repair_task import RepairTask
from qbftui.course.repair_text import ORDER
from qbftui.course.task import AnswerVerdict
from qbftui.course.task_moves import TaskMove, told
from qbftui.playing.answer_judge import AnswerJudge
from qbftui.playing.attempt import Attempt
from qbftui.playing.draft import AttemptStage, Draft
from solvers.errors import QbfError
from solvers.runs.run import Limits
from solvers.text import quoted


def _replaces(part: int) -> str:
    """Return the comment that says which part of the formula an answer replaces."""
    return f"# in place of part {part + 1}"


class RepairAttempt(Attempt):
    """An attempt at a repair puzzle. A wrong claim raises a `QbfError` that says why."""

    task: RepairTask

    def fresh_draft(self) -> Draft:
        return Draft(AttemptStage.FIND, "") if self.task.is_hunt else Draft(AttemptStage.WRITE, self.task.start)

    def resume(self, saved: Draft) -> None:
        """Go on from a saved draft, even if the puzzle has been edited since."""
        if not self.task.is_hunt:
            super().resume(saved)
            return
        self.draft = saved
        if saved.step is AttemptStage.WRITE:
            parts = [part for part in self.task.faults if self.task.suspects[part] == saved.accused]
            self._blame((parts or self.task.faults)[0])

    def _blame(self, part: int) -> None:
        """Make the answer replace this part of the formula, and start a new judge for that."""
        self.judge.close()
        self.task = self.task.blaming(part)
        self.judge = AnswerJudge(self.task)

    @property
    def instruction(self) -> str:
        """The sentence that tells the user what to do in the current step."""
        if self.draft.step is AttemptStage.FIND:
            return "Set up a play that the formula gives to the wrong winner."
        if self.draft.step is AttemptStage.ACCUSE:
            return "Accuse the part of the formula that is to blame."
        if self.task.accused == ORDER:
            return "Write the order of play."
        return f"Rewrite {self.task.describe(self.task.accused)}." if self.task.start else "Write what is missing."

    @property
    def play(self) -> tuple[int, ...]:
        """The play to show: the one that the user has set up, until a repair is tested."""
        is_of_use = self.draft.step is AttemptStage.FIND or self.task.evidence
        if self.tested or not (self.task.is_hunt and is_of_use):
            return super().play
        return tuple(literal for move in self.model.moves for literal in move.literals(self._place(move)))

    def _place(self, move: TaskMove) -> int:
        """Return the index of the option that the user has set for a move, by default 0."""
        return move.place_of(self.draft.play.get(move.name, "")) or 0

    def set_move(self, move: TaskMove, label: str) -> None:
        if move.place_of(label) is None:
            raise QbfError(f"{quoted(label)} is no option of {move.name}, which takes {move.options or '0 or 1'}.")
        self.draft.play[move.name] = label
        self.save()

    def turn_move(self, move: TaskMove, step: int) -> None:
        """Change a move to its next option, or with -1 its previous one, wrapping round."""
        options = move.value.options
        self.set_move(move, options[(self._place(move) + step) % len(options)].label)

    def claim_play(self) -> str:
        """Claim that the current play has the wrong winner, and return a message.

        A wrong claim raises a `QbfError`, but does not cost the star.
        """
        winner, rightful = self.model.winner(self.play), self.task.rightful_winner(self.play)
        if winner is rightful:
            raise QbfError(f"{winner.symbol} wins this play by the story too. Try another.")
        self._go_on(AttemptStage.ACCUSE)
        return f"Found. By the story {rightful.symbol} should win this play, but the formula lets {winner.symbol} win."

    def claim_no_play(self) -> str:
        """Claim that no play shows the mistake, and return a message. A wrong claim costs the star."""
        if self.task.evidence:
            raise self._penalised_error("there is such a play. Look again.")
        self._go_on(AttemptStage.ACCUSE)
        return "Right: every play has the winner that it should have. And yet the formula is wrong."

    def accuse(self, part: int) -> str:
        """Blame a part of the formula. If that is right, go on to rewriting it and return a message."""
        if part not in self.task.faults:
            raise self._penalised_error(f"the mistake is not {self.task.describe(part)}.")
        self._blame(part)
        self.draft.accused, self.draft.text = self.task.suspects[part], self.task.start
        self._go_on(AttemptStage.WRITE)
        return f"Yes, it is {self.task.describe(part)}."

    def answer_lines(self) -> list[str]:
        """Return the answer after a comment with the number of the part that it replaces."""
        return [_replaces(self.task.accused), *super().answer_lines()]

    def judge_again(self, lines: Sequence[str], limits: Limits) -> AnswerVerdict:
        """Judge a recorded answer in the place of the part that its first line names."""
        part = next((part for part in self.task.faults if _replaces(part) in lines[:1]), self.task.faults[0])
        return self.task.blaming(part).judge("\n".join(lines), limits)

    def _go_on(self, step: AttemptStage) -> None:
        self.draft.step = step
        self.save()

    def _penalised_error(self, message: str) -> QbfError:
        self.draft.slipped = True
        self.save()
        return QbfError(message)

    def reveal(self) -> list[str]:
        """Return the answer to the current step, and give up the star."""
        task, answer = self.task, super().reveal()
        if self.draft.step is AttemptStage.FIND:
            return told(self.model.moves, task.evidence) if task.evidence else ["No play shows this mistake."]
        fault = task.describe(task.faults[0])
        if self.draft.step is AttemptStage.ACCUSE:
            return [f"It is {fault}."]
        return answer if task.accused == task.faults[0] else [f"# For {fault}:", *answer]
