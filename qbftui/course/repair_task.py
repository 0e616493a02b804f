"""A repair puzzle: a formula with a mistake or a gap, and the one that was meant. Answers are judged by meaning."""

from copy import copy

from puzzles.puzzle import Puzzle
from puzzles.toml_reader import TomlTable
from qbftui.course.notation_help import REFERENCE, WHO_WINS
from qbftui.course.repair_comparison import misplaced_move, require_same_moves, same_play, telling_play
from qbftui.course.repair_text import ORDER, parts_of, read_with
from qbftui.course.task import AnswerVerdict, Task, TaskFormula
from solvers.errors import InputError, located
from solvers.files.input import read_text, source_name
from solvers.formula import Formula, Player
from solvers.notation.errors import NotationError
from solvers.notation.formula_text import read_notation
from solvers.runs.run import Limits, Run
from solvers.text import listed, quoted

_SECONDS_TO_OPEN = 20


class RepairTask(Task):
    """A faulty formula and the intended one. An answer replaces the part `accused`, by default the first fault."""

    reference = REFERENCE["repair"]
    notes = (WHO_WINS,)

    def __init__(self, puzzle: Puzzle, formula: Formula) -> None:
        table = puzzle.task
        table.allow("fault", "answer", "hunt")
        self.parts = parts_of(_notation_of(puzzle), puzzle.id)
        self.model = read_with(self.parts, ORDER, self.parts[ORDER])
        self.suspects = ["order", *(rule.name for rule in self.model.outline.rules), "missing"]
        """A word for each part."""
        self.faults = [self._part_called(word, table) for word in table.lines("fault") or ["missing"]]
        self.accused = self.faults[0]
        self.start = self.parts[self.accused]
        self.is_hunt = table.get("hunt", bool) is not False
        """Whether the mistake is to be found and accused first."""
        self.answer = "\n".join(table.lines("answer"))
        try:
            self.meant = read_with(self.parts, self.accused, self.answer)
            require_same_moves(self.meant, self.model)
        except NotationError as error:
            raise table.error("answer", f"in line {error.line or 1} of it, {error.problem.rstrip('.')}") from None
        self.evidence = telling_play(self.model, self.meant, Run(Limits(seconds=_SECONDS_TO_OPEN)).tick)
        """A play that shows the mistake. One in the order of play may have none."""
        if not (self.evidence or misplaced_move(self.model, self.meant)):
            raise table.error("answer", "a repair needs an 'answer' that changes what the formula means")

    def _part_called(self, word: str, table: TomlTable) -> int:
        """Return the index of the part that a manifest's `fault` names. Titles win over `order` and `missing`."""
        places = [*range(1, len(self.suspects)), ORDER]
        if (place := next((each for each in places if self.suspects[each] == word), None)) is None:
            raise table.error("fault", f"{quoted(word)} is none of {listed([*map(quoted, self.suspects)], most=12)}")
        return place

    def blaming(self, part: int) -> RepairTask:
        """Return a copy of this task in which the answer replaces `part`."""
        task = copy(self)
        task.accused, task.start = part, self.parts[part]
        return task

    def describe(self, part: int) -> str:
        """Return a part's name as a phrase for messages."""
        if part == ORDER:
            return "the order of play"
        return f"“{self.suspects[part]}”" if self.parts[part] else "a missing rule"

    def rightful_winner(self, play: tuple[int, ...]) -> Player:
        return self.meant.winner(same_play(play, self.model, self.meant))

    def check(self, text: str) -> AnswerVerdict:
        self._read(text)
        return AnswerVerdict("readable")

    def test(self, text: str, limits: Limits) -> AnswerVerdict:
        """Judge whether the formula with this answer means the same as the intended one."""
        written = self._read(text)
        if complaint := misplaced_move(written, self.meant):
            return AnswerVerdict("wrong", complaint, model=written)
        if (play := telling_play(written, self.meant, Run(limits).tick)) is None:
            return AnswerVerdict("right", "It agrees with the story on every play.", model=written)
        rightful = self.meant.ending(same_play(play, written, self.meant))
        message = f"This play tells the two apart. As written, {written.ending(play)}. By the story, {rightful}."
        return AnswerVerdict("wrong", message, play=play, model=written)

    def _read(self, text: str) -> TaskFormula:
        written = read_with(self.parts, self.accused, text)
        require_same_moves(written, self.meant)
        return written


def _notation_of(puzzle: Puzzle) -> str:
    """Return the text of the puzzle's file, which must be a formula in the notation."""
    refusal = InputError(located(puzzle.id, None, "a repair needs a 'file' in the notation, which starts 'qbf 1'."))
    if not puzzle.file:
        raise refusal
    text = read_text(puzzle.file).certain(source_name(puzzle.file))
    try:
        read_notation(text)
    except NotationError:
        raise refusal from None
    return text
